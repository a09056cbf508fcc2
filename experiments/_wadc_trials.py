"""Trying a wide-area regulator on the nonlinear FMU."""

import numpy as np
from _wadc import ROTORS, change, load_step

import harness
from harness import Fault, Step, identify

LOGGED = [*ROTORS, "vsc*.p", "standby56.p"]
FAULT = [Fault(54, at=1, length=0.0833)]


class FailingLink:
    """A controller that loses every frame from some time on."""

    def __init__(self, law, since):
        self.law, self.since = law, since
        self.measures, self.drives, self.period = law.measures, law.drives, law.period

    def step(self, time, measured):
        """Pass the frame on, or its loss."""
        return self.law.step(time, measured if time < self.since else measured * np.nan)


def responses(plant, condition, pss, learnt, pmu):
    """Run the paper's fault and load step or, in another condition, the change that leads there."""
    trials = {"fault": FAULT, "load_step": load_step(-0.1, 1)}
    trials = trials if condition == "base" else {"change": change(condition, 1)}
    loops = {"no control": ([], None), "PSS": ([pss], None), "learnt": ([learnt], pmu)}
    return {
        trial: {
            name: harness.simulate(
                plant, 20, events=events, controllers=loop, pmu=link, channels=LOGGED
            )
            for name, (loop, link) in loops.items()
        }
        for trial, events in trials.items()
    }


def ringdown(plant, condition, law, delay, true):
    """Let the grid settle with the loop closed, pulse each area, and identify the true modes."""
    start = 1 if condition == "base" else 150
    sizes = {"G13": 0.3, "G14": 0.3, "G15": -0.3, "G16": -0.3}
    pulses = [
        Step(f"{machine}_p_ref", start + at, edge * size)
        for machine, size in sizes.items()
        for at, edge in ((0, 1), (0.2, -1))
    ]
    events, pmu = change(condition, 1) + pulses, harness.Pmu(delay=delay)
    run = harness.simulate(
        plant, start + 20, events=events, controllers=[law], pmu=pmu, channels="G*.speed"
    )
    found = identify.estimate(run.select("G*.speed"), start=start + 0.5).modes
    true = true[true.damping_ratio < 0.28]  # the estimator rejects poles from 30 % on
    return harness.compare(found[found.frequency_hz < 0.8], true)


def swing_after_link_failure(plant, law, grid):
    """Lose every frame in the swing after a fault. Gives the swing over that with no control."""
    swings = []
    for loop in ([FailingLink(law, since=3)], []):
        run = harness.simulate(plant, 30, events=FAULT, controllers=loop, **grid)
        swings.append(np.nanmean(run.between(3).select("G*.speed").values.var(axis=1)))
    return np.sqrt(swings[0] / swings[1])


def draw(figure, modes, responses, drives, target):
    """Draw the modes, and beside them each trial's swing and the converters' power."""
    figure.set_size_inches(12, 5)
    rows = [["modes", *(f"{what} {trial}" for trial in responses)] for what in ("swing", "power")]
    axes = figure.subplot_mosaic(rows)
    for label, each in modes.items():
        marker = {"marker": "+"} if label == "estimated" else {}
        each.plot(axes["modes"], damping=[target], label=label, **marker)
    axes["modes"].set_title("Swing modes")
    for trial, runs in responses.items():
        swing, power = axes[f"swing {trial}"], axes[f"power {trial}"]
        for label, run in runs.items():
            run.plot("G5.angle", swing, reference="G13.angle", label=label)
        low, high = swing.get_ylim()
        if high - low > 2 * np.pi:  # a pole has slipped
            swing.set_ylim(0, np.pi)
        swing.set(title=trial.replace("_", " ").capitalize(), ylabel="G5 - G13 angle (rad)")
        runs["learnt"].plot(drives, power)
        power.set_ylabel("command (pu)")
        power.legend(loc="lower right")
