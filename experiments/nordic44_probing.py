"""Find the weakest damping of the Nordic 44 system with the least probing of reactive power.

After Boersma and others, "Probing signal design for enhanced damping estimation in power networks".
"""

import _probing
from _probing_results import table

import harness
from harness import probing

PUBLISHED = {
    None: (0.013, 1.7e-8, 9.0e-6, 1, 1),
    (1, 0): (0.014, 4.0e-8, 1.6e-5, 0.82, 1.17),
    (0.75, 0.25): (0.012, 3.4e-7, 4.3e-6, 1.5, 0.92),
}


def study(seconds=900, hold=0.1):
    """Give the set-up."""
    return _probing.Study(
        "nordic44",
        switch=seconds / 2,
        amplitude=0.01,
        noise=harness.Noise("noise", 0.02 * (0.01 / hold) ** 0.5, hold),
        goal=probing.Goal(8e-5, seconds, 1.25 * seconds, max_power=0.9 * _probing.base_power(0.01)),
        units=("pu", "deg"),
        paper={"orders": (6, 3, 3, 0)},
        published_damping=0.01,
        published=PUBLISHED,
    )


def experiment(
    seed: int,
    paper: bool = False,
    c1: float = 1,
    c2: float = 0,
    unprobed: bool = True,
    seconds: float = 900,
    hold: float = 0.1,
    base: bool = True,
    spectrum: str = "designed",
) -> harness.Result:
    """Probe with 30 equal sinusoids, again with a design for the second half, and not at all.

    `c1` and `c2` weigh the power of the probe and of the output; the paper also has 0.75 and 0.25.
    With `paper`, the orders, the frequencies, the bound and the combining are the paper's. The
    noise is held for `hold` seconds, at the spectral density of the paper's, which is 0.02 held for
    0.01 s. Probing may go on for a quarter of `seconds` more. With the `spectrum` "flat", the later
    stages only scale the first probe. Without `base`, the base procedure is left out.
    """
    procedures = ["base"] * base + ["none"] * unprobed
    return _probing.run(
        study(seconds, hold), seed, (c1, c2), procedures, paper=paper, spectrum=spectrum
    )


def summarize(campaign: harness.Campaign) -> dict:
    """Give the paper's table 4."""
    return {"The damping ratio of the 0.4 Hz mode": table(campaign, PUBLISHED)}
