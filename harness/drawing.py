"""What all figures share."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.files import writing


def axes(ax: Axes | None) -> Axes:
    """Give the axes to draw on: those given, or those of a new figure."""
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(layout="constrained")
    ax.grid(alpha=0.3)
    return ax


def save_figure(draw: Callable[[Figure], object], path: Path, overwrite: bool) -> None:
    """Let a function draw on a new figure, and write that. It needs no display."""
    draw(figure := Figure(layout="constrained"))
    with writing(path, overwrite) as scratch:
        figure.savefig(scratch, dpi=130)
