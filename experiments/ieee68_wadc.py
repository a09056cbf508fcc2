"""Learn the IEEE 68-bus system from measurements, and damp its inter-area modes with three VSCs.

After Guo, Zenelis, Wang and Ooi, "WAMS-based model-free wide-area damping control by voltage
source converters". The estimator and the design see the two recordings only; the linearization
of the FMU is used for nothing but the score.
"""

import harness
from harness import BinaryProbe, Fault, LoadNoise, damping, identify

VSCS = "vsc*_p_ref"
MEASURED = ["G*.angle", "G*.speed", "vsc*.p"]


def experiment(
    seed: int,
    noise: float = 0.05,
    duration: float = 300,
    probe: float = 0.1,
    limit: float = 1.0,
    target: float = 0.10,
    margin: float = 0.06,
    model: str = "ieee68_vsc",
) -> harness.Result:
    """Record, estimate, design, and try a fault with the loop open and closed.

    The design aims at `target` plus `margin`, which covers the error of the estimate.
    """
    plant = harness.Plant(model, {"vsc*.P_max": limit})

    def record(number, *sources):
        sources = [LoadNoise(noise), *sources]
        return harness.simulate(
            plant, duration, sources=sources, seed=2 * seed + number, channels=MEASURED
        )

    ambient, probed = record(0), record(1, BinaryProbe(VSCS, probe))
    learnt = identify.state_matrix([ambient, probed], inputs=VSCS)
    inter_area = learnt.modes().electromechanical()[:4]
    wadc = damping.modal_lqr(learnt, target + margin, modes=inter_area)

    fault = [Fault(54, at=1, length=0.0833)]
    fault_open, fault_closed = (
        harness.simulate(plant, 20, events=fault, controllers=loop, channels=MEASURED)
        for loop in ([], [wadc])
    )

    # Every closed-loop mode in the inter-area band counts, wherever it came from.
    true, closed = plant.modes().electromechanical(), plant.modes(wadc)
    band = closed[
        (closed.frequency_hz > 0.1) & (closed.frequency_hz < true.frequency_hz[3:5].mean())
    ]
    estimated = harness.compare(learnt.modes().electromechanical(), true)
    from_ambient = harness.compare(identify.state_matrix(ambient).modes().electromechanical(), true)

    def draw(figure):
        figure.set_size_inches(11, 5)
        axes = figure.subplot_mosaic([["modes", "swing"], ["modes", "power"]], width_ratios=(2, 3))
        true.plot(axes["modes"], marker="o", fillstyle="none", color="C0", label="open loop")
        estimated.estimated.plot(axes["modes"], marker="+", color="k", label="estimated")
        closed.electromechanical().plot(axes["modes"], marker="s", color="C1", label="closed loop")
        slope = -((1 - target**2) ** 0.5) / (6.2832 * target)
        axes["modes"].axline(
            (0, 0), slope=slope, color="gray", linestyle=":", label=f"{target:.0%}"
        )
        axes["modes"].set_title("Modes")
        axes["modes"].legend(loc="lower left")
        for run, style, label in (
            (fault_open, "--", "open loop"),
            (fault_closed, "-", "closed loop"),
        ):
            axes["swing"].plot(run.time, run["G5.angle"] - run["G13.angle"], style, label=label)
        axes["swing"].set(title="Fault at bus 54", ylabel="G5 - G13 angle (rad)")
        axes["swing"].grid(alpha=0.3)
        axes["swing"].legend()
        fault_closed.plot("vsc*.p", axes["power"])

    return harness.Result(
        metrics={
            "min_inter_area_damping_open": true[:4].damping_ratio.min(),
            "min_inter_area_damping_closed": band.damping_ratio.min(),
            "max_real_closed": closed.max_real,
        },
        recordings={
            "ambient": ambient,
            "probed": probed,
            "fault_open": fault_open,
            "fault_closed": fault_closed,
        },
        figures={"ieee68_wadc": draw},
        tables={
            "Estimated from the ambient record alone": from_ambient,
            "Estimated from both records": estimated,
            "Inter-area modes with the loop closed": band.electromechanical(),
        },
    )
