"""What the probing studies show: their finding, labels, figures and table."""

import contextlib
import math

import numpy as np

import harness

# {probe} and {output} stand for the units of those two signals.
LABELS = {
    "damping_true": "True damping ratio of the weakest mode",
    "damping_base": "Damping ratio estimated by the base procedure",
    "damping_optimal": "Damping ratio estimated by the two-stage procedure",
    "damping_flat": "Damping ratio estimated with equal sinusoids of the design's power",
    "damping_none": "Damping ratio estimated with no probe",
    "variance_asked": "Variance of the estimated damping ratio, as the goal asks",
    "variance_promised": "Variance of the estimated damping ratio, as the last design predicts",
    "variance_verified": "Variance of the estimated damping ratio, as the final fit gives it",
    "seconds": "Length of the two-stage procedure (s)",
    "probe_power": "Variance of the probe after the first stage ({probe}²)",
    "output_power": "Variance of the angle difference after the first stage ({output}²)",
    "*_power_ratio": "Variance of the * after the first stage (multiple of the base procedure's)",
    "*_power_ratio_whole": "Variance of the * over all stages (multiple of the base procedure's)",
}


def labels(probe_unit, output_unit):
    """Give the labels in the units of a study's probe and output."""
    return {
        key: label.format(probe=probe_unit, output=output_unit) for key, label in LABELS.items()
    }


def finding(metrics, errors):
    """Compare the procedures in words."""

    def estimate(key):
        if math.isnan(metrics[key]):
            return "no estimate"
        return f"{100 * metrics[key]:.2f} % (standard error {100 * errors[key]:.2g})"

    text = (
        f"The weakest mode has {100 * metrics['damping_true']:.2f} % damping. The two-stage "
        f"procedure gives {estimate('damping_optimal')} after {metrics['seconds']:.0f} s."
    )
    if "damping_base" not in metrics:
        return text
    return (
        f"{text} The base procedure gives {estimate('damping_base')}. After the first stage, the "
        f"probe has {100 * metrics['probe_power_ratio']:.0f} % of the base's power, and the "
        f"response {100 * metrics['output_power_ratio']:.0f} %."
    )


def published(rows, damping, weights, metrics):
    """Give the paper's figures for the base procedure and, if it has them, for these weights."""
    if not rows:
        return {}
    figures = {"damping_true": str(damping), "damping_base": f"{rows[None][0]} (mean)"}
    if weights in rows:
        mean, _, _, probe, output = rows[weights]
        figures["damping_optimal"] = f"{mean} (mean)"
        figures |= {"probe_power_ratio": str(probe), "output_power_ratio": str(output)}
    return {name: figure for name, figure in figures.items() if name in metrics}


def figures(linearize, models, design, runs, study, output):
    """Give the probe in time, the frequency responses, the spectra, and the last design."""

    def bode(figure):
        gain, phase = figure.subplots(2, sharex=True)
        hz = np.linspace(0.1, 2, 1500)
        systems = {"linearization": linearize()}
        systems |= {name: models[name].system() for name in ("base", "optimal") if name in models}
        for name, system in systems.items():
            response = _response(system, hz)
            gain.semilogy(hz, np.abs(response), label=name)
            phase.plot(hz, np.angle(response, deg=True))
        gain.set(title="From the probe to the angle difference", ylabel="gain")
        gain.legend()
        phase.set(xlabel="frequency (Hz)", ylabel="phase (degrees)")

    def spectra(figure):
        ax = figure.subplots()
        for name, run in runs.items():
            second_stage = run.between(study.switch)
            second_stage.plot_spectrum(output, ax, band=(0, 2), label=name)
        ax.set_title("The angle difference after the first stage")

    def sinusoids(figure):
        design.plot(figure.subplots()).set(title="The last stage's probe", xlim=(0, 2))

    def waveform(figure):
        runs["optimal"].plot(study.input, figure.subplots()).set_title("The probe in all stages")

    drawn = {"probe": waveform, "bode": bode, "spectra": spectra, "design": sinusoids}
    if design is None:
        del drawn["design"]
    return drawn


def table(campaign, published):
    """Give the paper's table, with a row for each of our procedures and grid points."""
    rows = [
        (f"published, {f'c = {weights}' if weights else 'base'}", *map(str, row))
        for weights, row in published.items()
    ]
    for point in campaign.summary()["points"]:
        figures = point["metrics"]
        label = " ".join(f"{k}={v}" for k, v in point["parameters"].items())
        for name in ("base", "optimal", "flat", "none"):
            with contextlib.suppress(KeyError):
                each = figures[f"damping_{name}"]
                ratios = [
                    figures.get(f"{x}_power_ratio", {}).get("mean", np.nan)
                    for x in ("probe", "output")
                ]
                ratios = {"base": (1, 1), "optimal": ratios}.get(name, (np.nan, np.nan))
                numbers = each["mean"], each["std"] ** 2, each["mse"], *ratios
                cells = ["-" if math.isnan(x) else f"{x:.3g}" for x in numbers]
                rows.append((f"{name} {label} ({each['count']} runs)", *cells))
    header = ("procedure", "mean", "variance", "MSE", "probe power", "output power")
    return harness.Table(header, rows)


def _response(system, hz):
    """Give a frequency response. By its eigenvectors, that is quick for a thousand states.

    Of a system with two outputs, it is that of their difference.
    """
    weights = np.array([1, -1])[: len(system.C)]
    s = 2j * np.pi * hz
    poles, vectors = np.linalg.eig(system.A)
    residues = (weights @ system.C @ vectors) * np.linalg.solve(vectors, system.B)[:, 0]
    return (
        residues @ (1 / ((np.exp(s * system.dt) if system.dt else s) - poles[:, None]))
        + weights @ system.D
    )
