"""What all figures share."""

from matplotlib.axes import Axes


def axes(ax: Axes | None) -> Axes:
    """Give the axes to draw on: those given, or those of a new figure."""
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(layout="constrained")
    ax.grid(alpha=0.3)
    return ax
