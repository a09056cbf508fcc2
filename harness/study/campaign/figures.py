"""Drawing the distribution of a metric."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from harness.arrays import Floats
from harness.drawing import BLACK, BLUE, literal

_MOST_NAMES = 20
_MOST_BOXES = 200


def distribution(
    ax: Axes, metric: str, points: Sequence[str], values: Floats, truth: Floats
) -> None:
    """Draw the finite values and their mean truth. The runs go round the points of the grid."""
    shown = range(min(len(points), _MOST_BOXES))
    samples, truths = ([_finite(x[k :: len(points)]) for k in shown] for x in (values, truth))
    means = [each.mean() if len(each) else np.nan for each in truths]
    if len(points) == 1:
        ax.hist(samples[0], _edges(samples[0]), color=BLUE, alpha=0.6, edgecolor="white")
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        ax.set_ylabel("runs")
        ax.axvline(means[0], color=BLACK, linestyle="--", label="true")
    else:
        style: dict[str, Any] = {"boxprops": {"color": BLUE}, "medianprops": {"color": BLUE}}
        ax.boxplot(samples, orientation="horizontal", positions=shown, whis=(5, 95), **style)
        ax.plot(means, shown, "D", color=BLACK, markersize=5, label="true")
        named = shown[:: math.ceil(len(shown) / _MOST_NAMES)]
        ax.set_yticks(named, [literal(points[k]) for k in named])
        ax.set_ylim(len(shown) - 0.5, -0.5)
        if len(shown) < len(points):
            ax.set_title(f"The first {len(shown)} of {len(points)} points")
    ax.locator_params(axis="x", nbins=5)
    ax.set_xlabel(literal(metric))
    if np.isfinite(means).any():
        ax.legend()


def _finite(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def _edges(values: Floats) -> list[float]:
    """Give bins, and a narrow one where the values differ by round-off only."""
    low, high = (values.min(), values.max()) if len(values) else (0, 0)
    if high - low <= 1e-9 * abs(high):
        return list(low + (abs(low) or 1) * np.array([-0.1, -0.01, 0.01, 0.1]))
    return list(np.linspace(low, high, min(max(math.isqrt(2 * len(values)), 5), 50) + 1))
