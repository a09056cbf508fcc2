"""Identify the three swing modes of the two-area system from a ringdown of its four bus angles.

After Shetty and Prabhu, "Performance analysis of data-driven techniques for detection and
identification of low frequency oscillations in multimachine power system".
"""

import numpy as np

import harness
from harness import Step, damping, identify

BUSES = {"bus1": "G1", "bus2": "G2", "bus11": "G3", "bus12": "G4"}
MODES = ("inter_area", "area2", "area1")
# The paper's errors of the damping ratios, in percent.
PUBLISHED = {"clean": ("0.40", "0.59", "0.48"), "denoised": ("3.4", "9.5", "7.6")}
# Its Tables 4 and 5, by the real part that the STATCOM is tuned for: the eigenvalue that both of
# its methods identify, and the errors of the damping ratio and the frequency, in percent.
PUBLISHED_IN_SERVICE = {
    -0.25: ("-0.238", "4.39", "3.55", "0.99"),
    -0.5: ("-0.511", "4.41", "5.55", "0.65"),
}
# Its iterative approach, and its subspace method.
PAPER_METHODS = ("pem", "n4sid-moesp")
PERIOD = 0.01  # s: the paper's 100 frames a second
FIT_FROM = 0.7  # s: just after the pulse
MODE_NAMES = {
    "inter_area": "the inter-area mode",
    "area1": "area 1's local mode",
    "area2": "area 2's local mode",
}
QUANTITIES = {
    "*_error_{}": "Relative error of the damping ratio of {}, from * angles (%)",
    "damping_ratio_{}": "Damping ratio of {}, from noisy angles",
    "frequency_hz_{}": "Frequency of {}, from noisy angles (Hz)",
}
METHOD_NAMES = {"pem": "Prediction error", "n4sid": "N4SID"}
IN_SERVICE = {
    "real": "real part of the inter-area mode (1/s)",
    "imag": "imaginary part of the inter-area mode (rad/s)",
    "damping_error": "relative error of the inter-area damping ratio (%)",
    "frequency_error": "relative error of the inter-area frequency (%)",
}
LABELS = {
    **{
        pattern.format(mode): label.format(name)
        for mode, name in MODE_NAMES.items()
        for pattern, label in QUANTITIES.items()
    },
    "inter_area_mac": "Modal assurance criterion of the inter-area mode's shape (1 = exact)",
    "same_groups": "The coherent groups are the true ones (1 = yes)",
    "same_leaders": "Share of the modes whose most participating machine is found",
    "spurious": "Number of estimated modes that match no true one",
    **{
        f"{method}_{key}": f"{name}, with the STATCOM: {quantity}"
        for method, name in METHOD_NAMES.items()
        for key, quantity in IN_SERVICE.items()
    },
}


def experiment(
    seed: int,
    size: float = 0.01,
    snr: float = 50,
    with_mean: bool = False,
    method: str = "pem",
    statcom: float = 0,
    wavelet: str = "db10",
) -> harness.Result:
    """Identify from clean angles, from noisy ones, and from those after wavelet denoising.

    For 0.1 s, the turbine of G1 gives `size` more and that of G3 as much less. The noise lies
    `snr` dB under each angle's swing or, `with_mean`, under its rms about zero. With a negative
    `statcom`, the STATCOM is in service, tuned to give the inter-area mode that real part.
    """
    plant = harness.Plant("two_area", {"solver.max_step": 0.002})
    loop = []
    if statcom:
        model = plant.linearize("statcom3_i_ref", ["bus3.voltage", "statcom3.current"])
        loop = [damping.statcom_modulation(model, 3, statcom, period=PERIOD)]
    true = plant.modes(*loop).electromechanical()
    pulse = [
        Step(f"{machine}_p_ref", at, sign * edge * size * 7)
        for machine, sign in (("G1", 1), ("G3", -1))
        for at, edge in ((0.5, 1), (0.6, -1))
    ]
    run = harness.simulate(plant, 20, dt=PERIOD, events=pulse, controllers=loop)
    rng = np.random.default_rng(seed)

    def measured(angles):
        values = angles.values
        rms = np.sqrt(values.var(axis=0) + with_mean * values.mean(axis=0) ** 2)
        return angles.with_values(rng.normal(values, 10 ** (-snr / 20) * rms))

    clean = run.select([f"{bus}.phase" for bus in BUSES])
    noisy = measured(clean)
    cases = {"clean": clean, "noisy": noisy, "denoised": identify.denoise(noisy, wavelet)}
    found = {case: identify.estimate(each, method, start=FIT_FROM) for case, each in cases.items()}
    metrics, truth, errors, published = {}, {}, {}, {}
    for case, estimate in found.items():
        for k, mode in enumerate(MODES):
            paired = harness.compare(estimate.modes, true).of(true[k])
            error = 100 * abs(paired.damping_ratio / true.damping_ratio[k] - 1)
            metrics[f"{case}_error_{mode}"] = error
            if case in PUBLISHED and not statcom:
                published[f"{case}_error_{mode}"] = PUBLISHED[case][k]
            if case == "noisy":
                for name in ("damping_ratio", "frequency_hz"):
                    key, std = f"{name}_{mode}", name.partition("_")[0] + "_std"
                    metrics[key], errors[key] = getattr(paired, name), getattr(paired, std)
                    truth[key] = getattr(true, name)[k]

    # Terminal angles mix the machines, so their participation comes from the rotors' angles.
    comparison = harness.compare(found["noisy"].modes, true)
    groups = [[BUSES[bus] for bus in group] for group in found["noisy"].modes.coherent_groups()]
    rotors = identify.estimate(measured(run.select("G*.angle")), method, start=FIT_FROM)
    metrics["inter_area_mac"] = comparison.of(true[0]).mac
    metrics["same_groups"] = groups == true.coherent_groups()
    metrics["same_leaders"] = harness.compare(rotors.modes, true).same_leader.sum() / len(true)
    metrics["spurious"] = len(comparison.spurious)

    swings = noisy.with_values(noisy.values - clean.values[0])
    worst = [np.max([metrics[f"{case}_error_{mode}"] for mode in MODES]) for case in cases]
    off = ["a missed mode" if np.isnan(each) else f"{each:.2g} %" for each in worst]

    finding = (
        f"The noisy angles show {len(comparison.true)} of the {len(true)} swing modes. "
        f"The worst relative error of a damping ratio is {off[0]} without noise, {off[1]} with it, "
        f"and {off[2]} after denoising."
    )
    tables = {"From the noisy angles": found["noisy"], "Beside the linearization": comparison}
    if statcom:
        in_service = _in_service(clean, true, statcom)
        metrics |= in_service.metrics
        published |= in_service.published
        tables |= in_service.tables
        finding += f" {in_service.finding}"

    def shape(k):
        return lambda figure: comparison.estimated.plot_shape(k, figure.subplots())

    return harness.Result(
        metrics,
        recordings={"clean": clean, "noisy": noisy},
        figures={
            "modes": lambda figure: comparison.plot(figure.subplots()),
            "change_of_the_angles": lambda figure: swings.plot("*", figure.subplots()),
            "stabilization_diagram": lambda figure: found["noisy"].plot(figure.subplots()),
            **{f"shape_{k + 1}": shape(k) for k in range(len(comparison.estimated))},
        },
        tables=tables,
        truth=truth,
        standard_errors=errors,
        finding=finding,
        published=published,
        labels=LABELS,
    )


def _in_service(clean, true, real):
    """Identify the inter-area mode of the closed loop by both of the paper's methods."""
    mode, paper = true[0], PUBLISHED_IN_SERVICE.get(real)
    eigenvalue = mode.eigenvalues[0]
    rows = [("linearization", f"{eigenvalue.real:.4f}", f"{eigenvalue.imag:.4f}", "", "")]
    metrics, published = {}, {}
    for method in PAPER_METHODS:
        modes = identify.estimate(clean, method, start=FIT_FROM).modes
        found = harness.compare(modes, true).of(mode)
        imag = 2 * np.pi * found.frequency_hz
        figures = {
            "real": -imag * found.damping_ratio / np.sqrt(1 - found.damping_ratio**2),
            "imag": imag,
            "damping_error": 100 * abs(found.damping_ratio / mode.damping_ratio[0] - 1),
            "frequency_error": 100 * abs(found.frequency_hz / mode.frequency_hz[0] - 1),
        }
        rows.append((method, *(f"{figure:.4f}" for figure in figures.values())))
        keys = [f"{method.partition('-')[0]}_{name}" for name in figures]
        metrics |= zip(keys, figures.values(), strict=True)
        if paper:
            published |= zip(keys, paper, strict=True)
    if paper:
        rows.append(("published, both methods", *paper))
    header = "method", "real", "imag", "damping error %", "frequency error %"
    return harness.Result(
        metrics,
        tables={"The inter-area mode with the STATCOM, no noise": harness.Table(header, rows)},
        finding=f"With the STATCOM tuned for {real:g}, the clean angles give the inter-area mode a "
        f"real part of {metrics['pem_real']:.3f} by pem and {metrics['n4sid_real']:.3f} by N4SID.",
        published=published,
    )
