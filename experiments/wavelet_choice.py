"""Choose the wavelet, the level and the threshold that best denoise a bus angle's ringdown.

After Table 8 of Shetty and Prabhu, "Performance analysis of data-driven techniques for detection
and identification of low frequency oscillations in multimachine power system".
"""

import itertools

import numpy as np

import harness
from harness import Step, identify

WAVELETS, LEVELS, THRESHOLDS = ("sym8", "db10", "coif5"), range(5, 13), ("soft", "hard")
PAPER_CHOICE = "db10", 8, "soft"
# The paper's fit in percent, from level 5 to level 12.
PUBLISHED = {
    ("sym8", "soft"): (97.594, 98.45, 99.444, 99.74, 94.742, 66.895, 66.24, 64.924),
    ("sym8", "hard"): (97.646, 98.381, 99.161, 99.385, 93.528, 94.517, 91.163, 85.523),
    ("db10", "soft"): (97.411, 98.554, 99.367, 99.76, 96.893, 8.09, 2.46, -3.56),
    ("db10", "hard"): (97.565, 98.894, 99.18, 99.495, 97.336, 8.76, 2.2, -4.9395),
    ("coif5", "soft"): (97.607, 98.817, 91.798, 99.66, 97.493, 93.262, 90.239, 86.191),
    ("coif5", "hard"): (97.607, 97.994, 96.886, 99.422, 97.495, 96.995, 96.466, 95.685),
}
# The paper names 100 frames a second, but its Table 6 has Q = 8001 at the first lag of a smooth
# signal. That is the number of samples, which makes 500 a second from 4 s to 20 s.
PERIOD, WINDOW = 0.002, (4, 20)
PULSE = 0.7  # per unit: the paper's 10 % of a machine's power
LABELS = {
    "fit_*_*_*": "Fit with * at level * and a * threshold (% of the swing's variance)",
    "best_level": "Level of decomposition that fits best",
    "best_fit": "Best fit (% of the swing's variance)",
}


def experiment(seed: int, snr: float = 1) -> harness.Result:
    """Denoise the angle of bus 1 in 48 ways, and score each against the angle without noise.

    The noise lies `snr` dB under the swing. The default is what the paper's table implies: level 5
    keeps 1/32 of white noise and there leaves 2.4 % of the swing's variance. The fit is one minus
    the mean square error over that variance.
    """
    plant = harness.Plant("two_area", {"solver.max_step": 0.002})
    pulse = [
        Step(f"{machine}_p_ref", at, sign * edge * PULSE)
        for machine, sign in (("G1", 1), ("G3", -1))
        for at, edge in ((0.5, 1), (0.6, -1))
    ]
    run = harness.simulate(plant, WINDOW[1], dt=PERIOD, events=pulse, channels="bus1.phase")
    clean = run.between(*WINDOW).select("bus1.phase")
    sigma = 10 ** (-snr / 20) * clean.values.std()
    noisy = clean.with_values(np.random.default_rng(seed).normal(clean.values, sigma))

    denoised = {
        (wavelet, level, threshold): identify.denoise(
            noisy, wavelet, level=level, threshold=threshold, limit_level=False
        )
        for wavelet, level, threshold in itertools.product(WAVELETS, LEVELS, THRESHOLDS)
    }
    errors = {choice: each.values - clean.values for choice, each in denoised.items()}
    fits = {
        choice: 100 * (1 - np.mean(error**2) / clean.values.var())
        for choice, error in errors.items()
    }
    best = max(fits, key=fits.get)
    metrics = {_metric(choice): fit for choice, fit in fits.items()}
    metrics |= {"best_level": best[1], "best_fit": fits[best]}
    published = {_metric(choice): _published(choice) for choice in fits}
    published |= {"best_level": PAPER_CHOICE[1], "best_fit": _published(PAPER_CHOICE)}

    rows = [
        (
            *map(str, choice),
            f"{fits[choice]:.2f}",
            f"{_published(choice):.2f}",
            f"{np.corrcoef(denoised[choice].values[:, 0], clean.values[:, 0])[0, 1]:.4f}",
            f"{np.mean(error**2):.2e}",
            f"{np.mean(np.abs(error)):.2e}",
        )
        for choice, error in errors.items()
    ]
    header = "wavelet", "level", "threshold", "fit %", "published", "correlation", "MSE", "MAE"

    def draw(figure):
        figure.set_size_inches(11, 4)
        axes = figure.subplots(1, len(WAVELETS), sharey=True)
        for ax, wavelet in zip(axes, WAVELETS, strict=True):
            for threshold in THRESHOLDS:
                ours = np.array([fits[wavelet, level, threshold] for level in LEVELS])
                (line,) = ax.semilogy(LEVELS, 100 - ours, label=threshold)
                theirs = 100 - np.array(PUBLISHED[wavelet, threshold])
                label = f"{threshold}, published"
                ax.plot(LEVELS, theirs, "o", color=line.get_color(), label=label)
            ax.set(title=wavelet, xlabel="level")
        axes[0].set(ylabel="mean square error (% of the swing's variance)")
        axes[0].legend()

    return harness.Result(
        metrics,
        recordings={"clean": clean, "noisy": noisy, "best": denoised[best]},
        figures={"wavelet_choice": draw},
        tables={"Against the angle without noise, in rad": harness.Table(header, rows)},
        finding=f"With noise {snr:g} dB under the swing, {best[0]} at level {best[1]} with a "
        f"{best[2]} threshold fits best, by {fits[best]:.2f} %. The paper's choice, db10 at level "
        f"8 with a soft threshold, fits by {fits[PAPER_CHOICE]:.2f} %.",
        published=published,
        labels=LABELS,
    )


def _metric(choice):
    return "fit_{}_{}_{}".format(*choice)


def _published(choice):
    wavelet, level, threshold = choice
    return PUBLISHED[wavelet, threshold][LEVELS.index(level)]
