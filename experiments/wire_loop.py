"""Damp kundur_hvdc in real time, from another process that sees only its PMU stream.

The frames and the commands travel over TCP on loopback. The server measures how old a frame is when
the command that answers it acts. The same law then runs inside the simulation with that delay, and
the two ringdowns are compared.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import _control_room
import numpy as np

import harness
from harness import BinaryProbe, LoadNoise, Pmu, Step, damping, identify

PHASES, DRIVE = ["bus7.phase", "bus9.phase"], "probe"
FRAME = 0.02
"""Seconds between frames. A command acts with the next frame at the soonest."""
PROBE, LIMITS = 20, (-100, 100)
"""MW through the link."""
PULSE = [Step("load7_noise", 2, 0.02), Step("load7_noise", 2.2, -0.02)]
RINGDOWN_START = 3.5
"""Seconds. By then the fast modes that the pulse has stirred are gone."""
INTER_AREA_HZ = (0.5, 0.75)
LABELS = {
    "delay": "Mean delay from a frame to the command that answers it (s)",
    "longest_delay": "Longest delay from a frame to the command that answers it (s)",
    "late_commands": "Number of commands that came too late to be obeyed",
    "damping_open": "Inter-area damping ratio in the ringdown, with no control",
    "damping_in_process": "Inter-area damping ratio in the ringdown, with control in process",
    "damping_wire": "Inter-area damping ratio in the ringdown, with control over the wire",
    "damping_linearized": "Inter-area damping ratio of the linearized closed loop",
}


def experiment(
    seed: int, delay: float = 0.08, speed: float = 1, duration: float = 30, learning: float = 900
) -> harness.Result:
    """Design a law from `learning` seconds of probing, and try it on a pulse of load.

    `delay` is added to that of the wire, as a data concentrator's would be.
    """
    plant = harness.Plant("kundur_hvdc")
    sources = [LoadNoise(0.01), BinaryProbe(DRIVE, PROBE)]
    record = harness.simulate(
        plant, learning, sources=sources, pmu=Pmu({"*.phase": 1e-4}), seed=seed, channels=PHASES
    )
    law = damping.output_feedback(record, PHASES, DRIVE, delay=delay + FRAME, limits=LIMITS)

    server = harness.stream.Server(0, speed=speed, wait=True)
    with TemporaryDirectory() as folder, _control_room.running(law, server.address):
        log = Path(folder, "wire.h5")
        served = server.simulate(
            plant, duration, events=PULSE, pmu=Pmu(delay=delay), allow=DRIVE, log=log
        )
        over_the_wire = harness.Recording.load(log).select([*PHASES, DRIVE])

    link = Pmu(delay=FRAME * round(served.delay / FRAME))
    same = {"events": PULSE, "channels": PHASES}
    runs = {
        "no control": harness.simulate(plant, duration, **same),
        "in process": harness.simulate(plant, duration, controllers=[law], pmu=link, **same),
        "over the wire": over_the_wire,
    }
    opened, in_process, wire = map(ringdown_damping, runs.values())
    metrics = {
        "delay": served.delay,
        "longest_delay": served.longest_delay,
        "late_commands": served.late_commands,
        "damping_open": opened,
        "damping_in_process": in_process,
        "damping_wire": wire,
        "damping_linearized": inter_area_damping(plant.modes(law, pmu=link)),
    }

    def draw(figure):
        upper, lower = figure.subplots(2, sharex=True)
        for (label, run), style in zip(runs.items(), ("-", "-", "--"), strict=True):
            upper.plot(run.time, np.degrees(swing(run)), style, label=label)
            lower.plot(run.time, run[DRIVE] if DRIVE in run else 0 * run.time, style)
        upper.set(ylabel="angle (degrees)", title="From bus 7 to bus 9, after a pulse of load")
        figure.legend(loc="outside lower center", ncols=3)
        lower.set(xlabel="time (s)", ylabel="command (MW)")

    return harness.Result(
        metrics,
        {label.replace(" ", "_"): run for label, run in runs.items()},
        {"wire_loop": draw},
        {"The stream": served},
        finding=f"Over the wire, with a delay of {1000 * served.delay:.0f} ms, the inter-area mode "
        f"goes from {100 * opened:.1f} % damping to {100 * wire:.1f} %. In process it reaches "
        f"{100 * in_process:.1f} %.",
        labels=LABELS,
    )


def swing(run):
    """Give the change of the angle across the tie, in radians."""
    across = np.unwrap(run[PHASES[0]] - run[PHASES[1]])
    return across - across[0]


def ringdown_damping(run):
    """Estimate the damping ratio of the inter-area mode from the swing after the pulse."""
    ringdown = harness.Recording(run.time, swing(run)[:, None], ["swing"]).between(RINGDOWN_START)
    return inter_area_damping(identify.estimate(ringdown, method="pencil").modes)


def inter_area_damping(modes):
    """Give the least damping ratio near the inter-area mode's frequency."""
    low, high = INTER_AREA_HZ
    ratios = modes.damping_ratio[(modes.frequency_hz > low) & (modes.frequency_hz < high)]
    return float(ratios.min()) if len(ratios) else np.nan
