"""Find the weakest inter-area damping of the 68-bus system by probing with one converter.

No publication has this study. The mode has two close neighbours, and all 35 loads are noisy, so the
first stage tells little and the probe has to be redesigned on the way.
"""

import _probing
from _probing_results import table

import harness
from harness import probing

STUDY = _probing.Study(
    "ieee68_vsc",
    switch=120,
    amplitude=0.02,
    noise=harness.LoadNoise(0.01),
    # The converter's limit is 1 pu, and it stops being linear somewhat below that.
    goal=probing.Goal(
        1e-3, finish=420, deadline=720, check_every=150, mode_band=(0.1, 0.8), max_peak=0.7
    ),
    units=("pu", "rad"),
    input="vsc54_p_ref",
    output=("bus68.phase", "bus17.phase"),
    pmu=harness.Pmu(noise={"*.phase": 1e-4}),
)


def experiment(seed: int, base: bool = True, spectrum: str = "designed") -> harness.Result:
    """Probe with 30 equal sinusoids for 120 s, and then with designs of 150 s each.

    The standard error that is asked for is 0.1 points, by 420 s and at the latest by 720 s. With
    `base`, another run keeps the equal sinusoids for 420 s. With the `spectrum` "flat", the later
    stages only scale the first probe.
    """
    return _probing.run(STUDY, seed, (1, 0), ["base"] * base, spectrum=spectrum)


def summarize(campaign: harness.Campaign) -> dict:
    """Give the mean, the variance and the mean square error of each procedure."""
    return {"The damping ratio of the weakest inter-area mode": table(campaign, {})}
