"""Estimate all 15 swing modes of the 68-bus system under random load, and see a gain lift one.

After Guo, Wang and Ooi, "Measurement-based estimation of system state matrix for AC power systems
with integrated VSCs".
"""

import numpy as np

import harness
from harness import LoadNoise, damping, identify

ROTORS = ["G*.angle", "G*.speed"]
TERMINALS = ["G*.p", "G*.q", *(f"bus{k}.{x}" for k in range(1, 17) for x in ("voltage", "phase"))]
UNMEASURED = ("G3.", "G7.", "G11.")
# For the paper's own network, whose data are not public. The errors are the worst, in percent.
PUBLISHED = {
    "state_matrix_found": "15",
    "state_matrix_frequency_error": "1.3",
    "state_matrix_damping_error": "14.1",
    "damping_3": "0.048 (true: 0.051)",
    "lifted_damping": "0.093 (true: 0.091)",
}
# The standard deviations of the paper's measurement noise, in rad and per unit.
MEASUREMENT_NOISE = {"angle": 1e-3, "speed": 1e-6}
# Its Tables II and III: the worst errors of frequency and of damping with the gain, in percent.
PUBLISHED_WITH_GAIN = {"clean": ("1.40", "14.07"), "noisy": ("1.36", "20.83")}
WORST_HEADER = ("found", "worst frequency error %", "worst damping error %")
RECORDS = {"clean": "with the gain", "noisy": "with the gain and measurement noise"}
SCORES = {
    "found": "number of swing modes found",
    "frequency_error": "largest relative error of a frequency (%)",
    "damping_error": "largest relative error of a damping ratio (%)",
}
LABELS = {
    "found": "Number of swing modes found by the subspace method",
    "spurious": "Number of estimated modes that match no true one",
    "frequency_*": "Estimated frequency of mode * (Hz)",
    "damping_*": "Estimated damping ratio of mode *",
    "mac_*": "Modal assurance criterion of the shape of mode * (1 = exact)",
    "same_leaders": "Share of the four inter-area modes whose most participating machine is found",
    "same_groups": "The coherent groups are the true ones (1 = yes)",
    "lifted_damping": "Estimated damping ratio of mode 3 with the gain",
    **{
        f"state_matrix_{key}": f"By the state matrix method: {text}" for key, text in SCORES.items()
    },
    **{
        f"{case}_*_{key}": f"By the * method, {record}: {text}"
        for case, record in RECORDS.items()
        for key, text in SCORES.items()
    },
}


def experiment(
    seed: int,
    noise: float = 0.05,
    duration: float = 300,
    gain: float = 300,
    variants: bool = True,
    measurement_noise: float = 0,
) -> harness.Result:
    """Estimate by subspace and by the paper's state matrix.

    With `variants`, also from terminal phasors, with three PMUs missing, and with the converter
    at bus 54 feeding back the speed of G6 against G13, with `gain`. With `measurement_noise`, the
    record under that gain is also estimated with so many times the paper's noise added to it.
    """
    if measurement_noise < 0:
        raise harness.InputError(f"measurement_noise must be 0 or more, not {measurement_noise}.")
    plant = harness.Plant("ieee68_vsc")
    true = plant.modes().electromechanical()

    def record(number, channels, *controllers):
        options = {"sources": [LoadNoise(noise)], "controllers": controllers, "channels": channels}
        return harness.simulate(plant, duration, seed=2 * seed + number, **options)

    ambient = record(0, ROTORS + TERMINALS * variants)
    best = identify.estimate(ambient, "subspace")
    found = {"subspace": best, "state matrix": identify.estimate(ambient, "state-matrix")}
    if variants:
        data = plant.start_values(["G*.Xq", "G*.rating"])
        machines = {
            f"G{k}": (f"bus{k}", data[f"G{k}.Xq"] * 100 / data[f"G{k}.rating"])
            for k in range(1, 17)
        }
        rotors = identify.rotor_states(ambient, machines)
        found["state matrix, from phasors"] = identify.estimate(rotors, "state-matrix")
        some = [name for name in rotors.channels if not name.startswith(UNMEASURED)]
        found["state matrix, 13 PMUs"] = identify.estimate(
            ambient, "state-matrix", channels=some, order=4 * len(some)
        )
    compared = {name: harness.compare(each.modes, true) for name, each in found.items()}
    rows = [(name, *_worst_cells(each)) for name, each in compared.items()]
    metrics, truth, errors = _scores(compared["subspace"], true)
    metrics["same_groups"] = best.modes.coherent_groups() == true.coherent_groups()
    metrics["state_matrix_found"] = len(compared["state matrix"].true)
    keys = "state_matrix_frequency_error", "state_matrix_damping_error"
    metrics |= zip(keys, _worst(compared["state matrix"]), strict=True)
    hz, ratio = _worst(compared["subspace"])
    finding = (
        f"{duration:g} s of ambient data show {metrics['found']} of the {len(true)} swing modes, "
        f"within {hz:.1f} % in frequency and {ratio:.0f} % of the damping ratio. The paper's "
        f"method finds {metrics['state_matrix_found']} here; its own figures are for other data."
    )
    tables = {
        "By subspace": compared["subspace"],
        "Of 15 modes": harness.Table(("method", *WORST_HEADER), rows),
    }
    if variants or measurement_noise:
        gains = np.array([[-gain, gain]])
        feedback = damping.StateFeedback(
            gains, np.ones(2), ["G13.speed", "G6.speed"], ["vsc54_p_ref"], 0.02
        )
        closed = plant.modes(feedback).electromechanical()
        controlled = record(1, ROTORS, feedback).select(ROTORS)
    if variants:
        third = closed[np.abs(closed.frequency_hz - true.frequency_hz[2]).argmin()]
        after = identify.estimate(controlled, "subspace").modes
        metrics["lifted_damping"] = harness.compare(after, closed).of(third).damping_ratio
        truth["lifted_damping"] = third.damping_ratio[0]
        finding += (
            f" The gain takes the third mode from {100 * truth['damping_3']:.1f} % to "
            f"{100 * truth['lifted_damping']:.1f} % damping, estimated as "
            f"{100 * metrics['lifted_damping']:.1f} %."
        )

    pairs = compared["subspace"]

    def third_shape(modes):
        k = np.abs(pairs.true.frequency_hz - true.frequency_hz[2]).argmin()
        return lambda figure: modes.plot_shape(k, figure.subplots())

    figures = {
        "modes": lambda figure: pairs.plot(figure.subplots()),
        "stabilization_diagram": lambda figure: best.plot(figure.subplots()),
        "true_participation": lambda figure: true.plot_participation(figure.subplots()),
        "spectra": lambda figure: ambient.plot_spectrum(
            ["G5.speed", "G13.speed"], figure.subplots()
        ),
    }
    if metrics["found"]:
        figures["true_shape"] = third_shape(pairs.true)
        figures["estimated_shape"] = third_shape(pairs.estimated)
    published = {name: text for name, text in PUBLISHED.items() if name in metrics}
    if measurement_noise:
        noisy = _under_noise(controlled, closed, measurement_noise, np.random.default_rng(seed))
        metrics |= noisy.metrics
        figures |= noisy.figures
        tables |= noisy.tables
        published |= noisy.published
        finding += f" {noisy.finding}"
    return harness.Result(
        metrics, {"ambient": ambient}, figures, tables, truth, errors, finding, published, LABELS
    )


def _under_noise(clean, true, scale, rng):
    """Estimate from one record, as it is and with `scale` times the paper's measurement noise."""
    sigmas = [scale * MEASUREMENT_NOISE[name.partition(".")[2]] for name in clean.channels]
    records = {"clean": clean, "noisy": clean.with_values(rng.normal(clean.values, sigmas))}
    methods = {"state_matrix": "state-matrix", "subspace": "subspace"}
    compared = {
        (case, key): harness.compare(identify.estimate(record, method).modes, true)
        for case, record in records.items()
        for key, method in methods.items()
    }
    metrics, published, rows = {}, {}, []
    for (case, key), comparison in compared.items():
        names = [f"{case}_{key}_{name}" for name in ("found", "frequency_error", "damping_error")]
        metrics |= zip(names, [len(comparison.true), *_worst(comparison)], strict=True)
        rows.append((case, methods[key], *_worst_cells(comparison)))
        if key == "state_matrix" and (case == "clean" or scale == 1):
            paper = "15", *PUBLISHED_WITH_GAIN[case]
            published |= zip(names, paper, strict=True)
            rows.append((case, "published", *paper))

    def draw(figure):
        figure.set_size_inches(10, 4)
        axes = figure.subplots(1, len(methods), sharey=True)
        for ax, key in zip(axes, methods, strict=True):
            for case, marker in zip(records, "o+", strict=True):
                pairs = compared[case, key]
                errors = 100 * pairs.damping_error
                ax.plot(pairs.true.frequency_hz, errors, marker, fillstyle="none", label=case)
            worst = float(PUBLISHED_WITH_GAIN["noisy"][1])
            ax.axhspan(-worst, worst, color="gray", alpha=0.15, label="published worst, noisy")
            ax.set(title=methods[key], xlabel="true frequency (Hz)")
        axes[0].set(ylabel="error of the damping ratio (% of it)")
        axes[0].legend()

    def outcome(key):
        before, after = (metrics[f"{case}_{key}_damping_error"] for case in records)
        return (
            f"{methods[key]} finds {metrics[f'noisy_{key}_found']} modes for "
            f"{metrics[f'clean_{key}_found']}, and its worst damping error goes from "
            f"{before:.0f} % to {after:.0f} %"
        )

    table = harness.Table(("record", "method", *WORST_HEADER), rows)
    return harness.Result(
        metrics,
        figures={"measurement_noise": draw},
        tables={"With the gain, and measurement noise": table},
        finding=f"Under measurement noise, {'; '.join(map(outcome, methods))}.",
        published=published,
    )


def _worst_cells(comparison):
    return str(len(comparison.true)), *(f"{error:.1f}" for error in _worst(comparison))


def _worst(comparison):
    """Give the largest relative errors of frequency and of damping, in percent."""
    errors = comparison.frequency_error, comparison.damping_error
    return [100 * max(np.abs(each), default=np.nan) for each in errors]


def _scores(comparison, true):
    """Give the metrics of an estimate, their true values, and their standard errors."""
    metrics = {"found": len(comparison.true), "spurious": len(comparison.spurious)}
    truth, errors = {}, {}
    pairs = [comparison.of(true[k]) for k in range(len(true))]
    for k, pair in enumerate(pairs):
        metrics[key := f"frequency_{k + 1}"] = pair.frequency_hz
        truth[key], errors[key] = true.frequency_hz[k], pair.frequency_std
        metrics[key := f"damping_{k + 1}"] = pair.damping_ratio
        truth[key], errors[key] = true.damping_ratio[k], pair.damping_std
    metrics |= {f"mac_{k + 1}": pair.mac for k, pair in enumerate(pairs[:4])}
    metrics["same_leaders"] = comparison.same_leader[comparison.true.frequency_hz < 0.8].sum() / 4
    return metrics, truth, errors
