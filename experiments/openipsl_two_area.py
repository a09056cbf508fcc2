"""Probe OpenIPSL's two-area example, identify it, and damp its inter-area mode with a battery.

The Modelica file beside this one extends the unchanged example with load noise and the battery.
The design sees the probed recording only; the linearization of the FMU serves the score. The
manual's page on OpenIPSL defines each metric.
"""

import warnings
from pathlib import Path

import numpy as np

import harness
from harness import BinaryProbe, LoadNoise, Pmu, damping, identify

MODEL = Path(__file__).with_suffix(".mo")
DRIVE = "battery_p_ref"
PMU = Pmu({"g?.*.angle": 1e-3, "g?.*.speed": 1e-6})
BASE_MW = 100
"""The example's system base."""
INTER_AREA_HZ = 0.1, 0.8
"""The band that holds the inter-area mode. The two local modes lie near 1 Hz."""
FAULT = {"fault_at": 1, "fault_length": 0.1}
FAULT_SECONDS = 20
TAIL_FROM = 5
"""The ringdown is identified from this many seconds on, when the swing is small and linear."""
LABELS = {
    "inter_area_damping_open": "Inter-area damping ratio, with no control",
    "inter_area_damping_estimated": "Inter-area damping ratio, with no control, as identified",
    "promised_damping": "Assured damping ratio of the design",
    "inter_area_damping_closed": "Inter-area damping ratio, with the loop closed",
    "inter_area_damping_ringdown": "Inter-area damping ratio, from the closed loop's ringdown",
    "min_local_damping_open": "Least damping ratio above 0.8 Hz, with no control",
    "min_local_damping_closed": "Least damping ratio above 0.8 Hz, with the loop closed",
    "max_real_closed": "Largest real part of a closed-loop eigenvalue (1/s)",
    "battery_rms_mw": "Rms power of the battery under load noise (MW)",
    "battery_peak_mw": "Peak power of the battery under load noise (MW)",
    "battery_peak_fault_mw": "Peak power of the battery in the run with the fault (MW)",
    "delay_margin": "Delay margin (s)",
}


def experiment(
    seed: int,
    libraries: str | None = None,
    noise: float = 0.01,
    duration: float = 300,
    probe: float = 0.1,
    rating: float = 0.5,
    target: float = 0.10,
) -> harness.Result:
    """Record under load noise and a probe, design from that, and try the loop closed.

    `libraries` is the folder of OpenIPSL and the Modelica Standard Library. The battery's `probe`
    and `rating` are in pu of 100 MW, and `noise` is a share of each load.
    """
    plant = two_areas(libraries, {"rating": rating})
    sources = [LoadNoise(noise), BinaryProbe(DRIVE, probe)]
    probed = harness.simulate(plant, duration, sources=sources, pmu=PMU, seed=seed)
    law = design(probed, target, rating)

    # The loop is tried under other noise than it was learnt from.
    fresh = int(np.random.default_rng([seed, 1]).integers(2**31))
    ambient = {"sources": [LoadNoise(noise)], "pmu": PMU, "seed": fresh}
    quiet = harness.simulate(plant, duration, controllers=[law], **ambient)
    faulted = two_areas(libraries, {"rating": rating, **FAULT})
    faults = {
        name: harness.simulate(faulted, FAULT_SECONDS, controllers=loop)
        for name, loop in (("open", []), ("closed", [law]))
    }

    opened, estimated = plant.modes().electromechanical(), law.model.modes().electromechanical()
    closed = plant.modes(law)
    ringdown = identify.estimate(faults["closed"].select("*.speed"), start=TAIL_FROM).modes
    loop = damping.assess(plant.linearize(law.drives, law.measures), law)
    metrics = {
        "inter_area_damping_open": least(inter_area(opened)),
        "inter_area_damping_estimated": least(inter_area(estimated)),
        "promised_damping": law.promise,
        "inter_area_damping_closed": least(inter_area(closed)),
        "inter_area_damping_ringdown": least(inter_area(ringdown)),
        "min_local_damping_open": least(local(opened)),
        "min_local_damping_closed": least(local(closed)),
        "max_real_closed": closed.max_real,
        "battery_rms_mw": BASE_MW * np.sqrt(np.mean(quiet["battery_p"] ** 2)),
        "battery_peak_mw": BASE_MW * np.abs(quiet["battery_p"]).max(),
        "battery_peak_fault_mw": BASE_MW * np.abs(faults["closed"]["battery_p"]).max(),
        "delay_margin": loop.delay_margin,
    }
    modes = {"open loop": opened, "closed loop": closed.electromechanical(), "estimated": estimated}
    return harness.Result(
        metrics,
        recordings={
            "probed": probed,
            "closed": quiet,
            **{f"fault_{name}": run for name, run in faults.items()},
        },
        figures={"openipsl_two_area": lambda figure: draw(figure, modes, faults, target)},
        tables={
            "The estimate beside the linearization": harness.compare(estimated, opened),
            "With the loop closed": loop,
            "The closed-loop ringdown beside the linearization": harness.compare(
                inter_area(ringdown), inter_area(closed)
            ),
        },
        truth={
            "inter_area_damping_estimated": metrics["inter_area_damping_open"],
            "inter_area_damping_ringdown": metrics["inter_area_damping_closed"],
        },
        finding=(
            f"Learnt from {duration:g} s with a probe of {BASE_MW * probe:g} MW, a battery of "
            f"{BASE_MW * rating:g} MW takes the inter-area mode from "
            f"{100 * metrics['inter_area_damping_open']:.1f} % damping to "
            f"{100 * metrics['inter_area_damping_closed']:.1f} %, against a target of "
            f"{100 * target:g} %." + (" The closed loop is unstable." * (closed.max_real > 0))
        ),
        labels=LABELS,
    )


def two_areas(libraries, parameters):
    """Give the extended example, or say in one line where to get a library that is missing."""
    with warnings.catch_warnings():
        # The example's power flow is typed in with few digits, which leaves rates of 2e-6 pu/s.
        warnings.filterwarnings("ignore", r".* does not start at rest: .*e-06\.")
        try:
            return harness.Plant(MODEL, parameters, libraries=[libraries] if libraries else [])
        except harness.HarnessError as error:
            _, found, advice = str(error).partition(" Get ")
            if not found:
                raise
            advice = advice.replace("--library", "--set libraries=DIR")
            raise harness.InputError(f"A Modelica library is missing. Get {advice}") from error


def design(recording, target, rating):
    """Give a regulator from a recording alone."""
    model = identify.state_matrix(recording, inputs=DRIVE, refine=True)
    return damping.modal_lqr(model, target, limits=(-rating, rating))


def inter_area(modes):
    """Keep every mode of the inter-area band, the controller's own too."""
    low, high = INTER_AREA_HZ
    return modes[(modes.frequency_hz > low) & (modes.frequency_hz < high)]


def local(modes):
    """Keep every mode above that band."""
    return modes[modes.frequency_hz >= INTER_AREA_HZ[1]]


def least(modes):
    """Give the least damping ratio, or NaN if there is no mode."""
    return modes.damping_ratio.min() if len(modes) else np.nan


def draw(figure, modes, faults, target):
    """Draw the modes, and beside them the swing after the fault and the battery's power."""
    figure.set_size_inches(11, 5)
    axes = figure.subplot_mosaic([["modes", "swing"], ["modes", "power"]], width_ratios=(2, 3))
    for label, each in modes.items():
        marker = {"marker": "+"} if label == "estimated" else {}
        each.plot(axes["modes"], damping=[0.05, target], label=label, **marker)
    axes["modes"].set_title("Swing modes")
    for name, run in faults.items():
        apart = run["g1.gENSAL.speed"] - run["g3.gENSAL.speed"]
        axes["swing"].plot(run.time, apart, label=f"{name} loop")
        axes["power"].plot(run.time, BASE_MW * run["battery_p"])
    axes["swing"].set(title="Fault of 0.1 s at bus 8", ylabel="g1 - g3 speed (pu)")
    axes["swing"].legend(loc="upper right")
    axes["power"].set(xlabel="time (s)", ylabel="battery power (MW)")
