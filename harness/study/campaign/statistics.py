"""What the runs say about one metric."""

import math

import numpy as np
from scipy import special

from harness.arrays import Floats


def describe(values: Floats, truth: Floats, standard_errors: Floats) -> dict[str, float]:
    """Summarize the finite values. With a truth, also their errors.

    The intervals are for 95 %: Student's for the mean, and 1.96 standard errors for the coverage.
    """
    finite = np.isfinite(values)
    x, n = values[finite], int(finite.sum())
    mean = x.mean() if n else math.nan
    std = x.std(ddof=1) if n > 1 else math.nan
    half = special.stdtrit(n - 1, 0.975) * std / math.sqrt(n) if n > 1 else math.nan
    quantiles = np.quantile(x, [0, 0.05, 0.5, 0.95, 1]) if n else [math.nan] * 5
    summary = {"mean": mean, "std": std, "mean_low": mean - half, "mean_high": mean + half}
    summary |= dict(zip(("min", "q05", "median", "q95", "max"), quantiles, strict=True))
    known = finite & np.isfinite(truth)
    if known.any():
        errors, spread = values[known] - truth[known], standard_errors[known]
        summary |= {"bias": errors.mean(), "mse": np.mean(errors**2)}
        if np.isfinite(spread).any():
            summary["coverage"] = np.mean(np.abs(errors) <= special.ndtri(0.975) * spread)
    return {"count": n} | {name: float(value) for name, value in summary.items()}
