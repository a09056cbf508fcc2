"""Find the inter-area damping of Kundur's system with the least probing through its HVDC link.

After Boersma and others, "Probing signal design for enhanced damping estimation in power networks".
"""

import _probing
from _probing_results import table

import harness
from harness import probing

STUDY = _probing.Study(
    "kundur_hvdc",
    switch=60,
    amplitude=0.03,
    noise=harness.Noise("noise", 5e-4, hold=0.005),
    goal=probing.Goal(
        4.4e-4, finish=120, deadline=180, max_power=0.098 * _probing.base_power(0.03)
    ),
    units=("MW", "deg"),
    paper={"orders": (4, 4, 2, 1), "band": (0.1, 6.0)},
    published_damping=0.015,
    published={
        None: (0.018, 4.6e-7, 9.5e-6, 1, 1),
        (1, 0): (0.016, 1.8e-6, 2.8e-6, 0.1, 0.85),
        (0.5, 2500): (0.017, 9.9e-7, 5.0e-6, 0.3, 0.6),
    },
)


def experiment(
    seed: int,
    paper: bool = False,
    c1: float = 1,
    c2: float = 0,
    flat: bool = False,
    base: bool = True,
    limited: bool = False,
    spectrum: str = "designed",
) -> harness.Result:
    """Probe with 30 equal sinusoids for 120 s, and again with a design for the last 60 s.

    `c1` and `c2` weigh the power of the probe and of the output; the paper also has 0.5 and 2500.
    With `paper`, the orders, the frequencies, the bound and the combining are the paper's. With
    `flat`, a third run spreads the design's power over the 30 sinusoids. With `limited`, the
    output's power is limited to the base procedure's, and so are the first stage and the length.
    Otherwise probing may go on for 60 s more. With the `spectrum` "flat", the later stages only
    scale the first probe. Without `base`, the base procedure is left out.
    """
    procedures = ["base"] * base + ["flat"] * flat
    return _probing.run(
        STUDY, seed, (c1, c2), procedures, paper=paper, spectrum=spectrum, limited=limited
    )


def summarize(campaign: harness.Campaign) -> dict:
    """Give the paper's table 2."""
    return {"The damping ratio of the inter-area mode": table(campaign, STUDY.published)}
