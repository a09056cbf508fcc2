"""The conditions of pmu_wadc, its score from the linearization, its labels and its figure."""

from dataclasses import dataclass, field

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import linear_sum_assignment

import harness
from harness import drawing
from harness.modal import Modes

SCORED_HZ = (0.2, 0.8)
FASTEST_HZ = 3.0
ENOUGH = 0.10
"""A mode that keeps this damping ratio may lose some."""
GROWING = 1e-5
"""In 1/s. Real parts under this are round-off in those of the common angle and speed."""
LABELS = {
    "min_damping_open": "Least damping ratio from 0.2 to 0.8 Hz, with no control",
    "min_damping_closed": "Least damping ratio from 0.2 to 0.8 Hz, with the loop closed",
    "promised_damping": "Assured damping ratio of the controller",
    "warnings": "Number of warnings during the learning and the design",
    "worst_loss": "Largest drop of damping ratio among the other modes under 3 Hz "
    "that end under 0.1",
    "max_real_closed": "Largest real part of a closed-loop eigenvalue (1/s)",
    "still_probing": "The probe is still on at the end of the learning (1 = yes)",
    "final_command_rms": "Rms command in the last 60 s of the learning (unit of the driven inputs)",
    "min_damping_open_after_outage": "Least damping ratio from 0.2 to 0.8 Hz after the outage, "
    "with no control",
    "min_damping_closed_after_outage": "Least damping ratio from 0.2 to 0.8 Hz after the outage, "
    "with the loop closed",
    "promised_damping_after_outage": "Assured damping ratio of the controller after the outage",
    "max_real_closed_after_outage": "Largest real part of a closed-loop eigenvalue after the "
    "outage (1/s)",
}


@dataclass(frozen=True)
class Actuators:
    """Where a shipped network is probed and damped."""

    drives: str
    probe: float
    parameters: dict[str, float] = field(default_factory=dict)


ACTUATORS = {
    "ieee68_vsc": Actuators("vsc*_p_ref", 0.1),
    "kundur_hvdc": Actuators("probe", 20),
    "kundur_inverters": Actuators("plant2_p_ref,plant4_p_ref", 0.03, {"pss_gain": 4}),
    "nordic44": Actuators("probe", 0.1),
}


def least_damping(modes: Modes) -> float:
    """Give the least damping ratio in the scored band."""
    low, high = SCORED_HZ
    return float(
        modes[(modes.frequency_hz > low) & (modes.frequency_hz < high)].damping_ratio.min()
    )


def worst_loss(opened: Modes, closed: Modes) -> float:
    """Give the most damping that a mode under 3 Hz loses, of those that end under 10 %.

    Each open-loop mode is paired with a closed-loop one, so that the squared distances are least.
    """
    hz = opened.frequency_hz
    before = opened[(hz > 0) & (hz < FASTEST_HZ) & ((hz < SCORED_HZ[0]) | (hz > SCORED_HZ[1]))]
    rows, columns = linear_sum_assignment(
        np.abs(before.eigenvalues[:, None] - closed.eigenvalues) ** 2
    )
    old, new = before.damping_ratio[rows], closed.damping_ratio[columns]
    return float((old - new)[new < ENOUGH].max(initial=0))


def draw(
    figure: Figure, modes: dict[str, Modes], runs: dict[str, harness.Recording], target: float
) -> None:
    """Draw the true modes, the swing after a pulse, and the commands that damp it."""
    figure.set_size_inches(10, 4.2)
    axes = figure.subplot_mosaic([["modes", "swing"], ["modes", "commands"]])
    styles = [(drawing.ORANGE, "o"), (drawing.BLUE, "s")]
    for (label, each), (colour, marker) in zip(modes.items(), styles, strict=True):
        shown = each[(each.frequency_hz > 0.1) & (each.frequency_hz < 2)]
        points = shown.frequency_hz, 100 * shown.damping_ratio
        axes["modes"].plot(*points, marker, color=colour, fillstyle="none", label=label)
    axes["modes"].plot(SCORED_HZ, [100 * target] * 2, "--", color=drawing.BLACK, label="target")
    axes["modes"].set(xlabel="frequency (Hz)", ylabel="damping (%)", ylim=(0, 200 * target))
    axes["modes"].set_title("Modes of the linearization")
    axes["modes"].legend(loc="upper right")

    for (label, run), (colour, _) in zip(runs.items(), styles, strict=True):
        first, second = run.channels[:2]
        swing = np.unwrap(run[first] - run[second])
        axes["swing"].plot(run.time, np.degrees(swing - swing[0]), "-", color=colour, label=label)
    between = " and ".join(drawing.literal(name.removesuffix(".phase")) for name in (first, second))
    axes["swing"].set(ylabel="phase (degrees)", title=f"After a pulse of load, between {between}")
    for name in run.inputs:
        if not name.endswith("_noise"):
            axes["commands"].plot(run.time, run[name], label=drawing.literal(name))
    axes["commands"].set(xlabel="time (s)", ylabel="command")
    axes["commands"].legend(loc="upper right")
