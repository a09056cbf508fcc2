"""The style that all figures share.

Colours are Okabe and Ito's, which the colour-blind tell apart. Each comes with a dash pattern or a
marker of its own, so that nothing is lost in grey.
"""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from harness.files import writing

Draw = Callable[[Figure], object]

BLUE, ORANGE, BLACK, GREY = "#0072B2", "#E69F00", "#000000", "#777777"
DPI = 130

_COLOURS = (BLUE, ORANGE, BLACK, "#009E73", "#D55E00", "#56B4E9", "#CC79A7")
_DASHES = ("-", "--", "-.", ":")
_CYCLE = cycler(color=_COLOURS * len(_DASHES), linestyle=_DASHES * len(_COLOURS))
_STYLE: dict[str, Any] = {
    "figure.figsize": (6, 4),
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.prop_cycle": _CYCLE,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.alpha": 0.3,
    "lines.linewidth": 1.3,
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "image.cmap": "cividis",
    "agg.path.chunksize": 10_000,  # long noisy lines otherwise overflow the renderer
}
_LONGEST_NAME = 40


def axes(ax: Axes | None) -> Axes:
    """Give the axes to draw on: those given, or those of a new figure. Empty ones get the style."""
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=_STYLE["figure.figsize"], layout="constrained")
    if not ax.has_data():
        ax.set_prop_cycle(_CYCLE)
        ax.grid(True, alpha=_STYLE["grid.alpha"])
        ax.set_axisbelow(True)
        for side in {"top", "right"}.intersection(ax.spines):
            ax.spines[side].set_visible(False)
    return ax


def literal(name: str) -> str:
    """Give a name as Matplotlib must get it to show it as it is, but on one short line.

    Dollars would begin a formula, and a legend leaves out what begins with an underscore.
    """
    name = "".join(each if each.isprintable() else " " for each in name)
    if len(name) > _LONGEST_NAME:
        half = _LONGEST_NAME // 2
        name = f"{name[:half]}\N{HORIZONTAL ELLIPSIS}{name[1 - half :]}"
    return " " * name.startswith("_") + name.replace("$", r"\$")


def on_axes(plot: Callable[[Axes], object]) -> Draw:
    """Turn a function that takes axes into one that takes a figure."""
    return lambda figure: plot(figure.add_subplot())


def picture(draw: Draw, kind: str = "png") -> bytes:
    """Let a function draw on a new figure in the style, and give the file. It needs no display."""
    with matplotlib.style.context(["default", _STYLE]):
        draw(figure := Figure(layout="constrained"))
        figure.savefig(file := io.BytesIO(), format=kind, dpi=DPI)
    return file.getvalue()


def save_figure(draw: Draw, path: Path, overwrite: bool) -> None:
    """Write a `picture`, of the kind that the file's name says."""
    content = picture(draw, path.suffix[1:].lower())
    with writing(path, overwrite) as scratch:
        scratch.write_bytes(content)
