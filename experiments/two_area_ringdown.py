"""Identify the three swing modes of the two-area system from a ringdown of its four bus angles.

After Shetty and Prabhu, "Performance analysis of data-driven techniques for detection and
identification of low frequency oscillations in multimachine power system".
"""

import numpy as np

import harness
from harness import Step, identify

BUSES = {"bus1": "G1", "bus2": "G2", "bus11": "G3", "bus12": "G4"}
MODES = ("inter_area", "area2", "area1")
# The paper's errors of the damping ratios, in percent.
PUBLISHED = {"clean": ("0.40", "0.59", "0.48"), "denoised": ("3.4", "9.5", "7.6")}


def experiment(
    seed: int, size: float = 0.01, snr: float = 50, with_mean: bool = False, method: str = "pem"
) -> harness.Result:
    """Identify from clean angles, from noisy ones, and from those after wavelet denoising.

    For 0.1 s, the turbine of G1 gives `size` more and that of G3 as much less. The noise lies
    `snr` dB under each angle's swing or, `with_mean`, under its rms about zero.
    """
    plant = harness.Plant("two_area", {"solver.max_step": 0.002})
    true = plant.modes().electromechanical()
    pulse = [
        Step(f"{machine}_p_ref", at, sign * edge * size * 7)
        for machine, sign in (("G1", 1), ("G3", -1))
        for at, edge in ((0.5, 1), (0.6, -1))
    ]
    run = harness.simulate(plant, 20, dt=0.01, events=pulse)
    rng = np.random.default_rng(seed)

    def measured(angles):
        values = angles.values
        rms = np.sqrt(values.var(axis=0) + with_mean * values.mean(axis=0) ** 2)
        return angles.with_values(rng.normal(values, 10 ** (-snr / 20) * rms))

    clean = run.select([f"{bus}.phase" for bus in BUSES])
    noisy = measured(clean)
    cases = {"clean": clean, "noisy": noisy, "denoised": identify.denoise(noisy)}
    found = {case: identify.estimate(each, method, start=0.7) for case, each in cases.items()}
    metrics, truth, errors, published = {}, {}, {}, {}
    for case, estimate in found.items():
        for k, mode in enumerate(MODES):
            paired = harness.compare(estimate.modes, true).of(true[k])
            error = 100 * abs(paired.damping_ratio / true.damping_ratio[k] - 1)
            metrics[f"{case}_error_{mode}"] = error
            if case in PUBLISHED:
                published[f"{case}_error_{mode}"] = PUBLISHED[case][k]
            if case == "noisy":
                for name in ("damping_ratio", "frequency_hz"):
                    key, std = f"{name}_{mode}", name.partition("_")[0] + "_std"
                    metrics[key], errors[key] = getattr(paired, name), getattr(paired, std)
                    truth[key] = getattr(true, name)[k]

    # Terminal angles mix the machines, so the parts that these take come from the rotors' angles.
    comparison = harness.compare(found["noisy"].modes, true)
    groups = [[BUSES[bus] for bus in group] for group in found["noisy"].modes.coherent_groups()]
    rotors = identify.estimate(measured(run.select("G*.angle")), method, start=0.7)
    metrics["inter_area_mac"] = comparison.of(true[0]).mac
    metrics["same_groups"] = groups == true.coherent_groups()
    metrics["same_leaders"] = harness.compare(rotors.modes, true).same_leader.sum() / len(true)
    metrics["spurious"] = len(comparison.spurious)

    swings = noisy.with_values(noisy.values - clean.values[0])
    worst = [np.max([metrics[f"{case}_error_{mode}"] for mode in MODES]) for case in cases]
    off = ["a missed mode" if np.isnan(each) else f"{each:.2g} %" for each in worst]

    def shape(k):
        return lambda figure: comparison.estimated.plot_shape(k, figure.subplots())

    return harness.Result(
        metrics,
        recordings={"clean": clean, "noisy": noisy},
        figures={
            "change_of_the_angles": lambda figure: swings.plot("*", figure.subplots()),
            "modes": lambda figure: comparison.plot(figure.subplots()),
            "stabilization_diagram": lambda figure: found["noisy"].plot(figure.subplots()),
            **{f"shape_{k + 1}": shape(k) for k in range(len(comparison.estimated))},
        },
        tables={"From the noisy angles": found["noisy"], "Beside the linearization": comparison},
        truth=truth,
        standard_errors=errors,
        finding=f"The noisy angles show {len(comparison.true)} of the {len(true)} swing modes. "
        f"The worst relative error of a damping ratio is {off[0]} without noise, {off[1]} with it, "
        f"and {off[2]} after denoising.",
        published=published,
    )
