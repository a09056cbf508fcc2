"""What an experiment gives back."""

import json
import math
import numbers
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from harness import names
from harness.errors import InputError
from harness.files import PathLike, check_writable, writing
from harness.recording import Recording
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Result(Tabular):
    """The outcome of one run of an experiment. Only the metrics are required."""

    metrics: Mapping[str, float]
    """Numbers that depend on the seed and the parameters alone."""
    recordings: Mapping[str, Recording] = field(default_factory=dict)
    figures: Mapping[str, Callable[["Figure"], object]] = field(default_factory=dict)
    """Functions that draw on the figure that they are given. They run only if it is wanted."""
    tables: Mapping[str, object] = field(default_factory=dict)
    """Things to print, by their titles."""
    truth: Mapping[str, float] = field(default_factory=dict)
    """For the metrics that are estimates: the true value. A campaign then gives bias and MSE."""
    standard_errors: Mapping[str, float] = field(default_factory=dict)
    """Of those estimates. A campaign then tells how often their 95 % intervals hold the truth."""
    finding: str = ""
    """What the run showed, in a sentence or two."""
    published: Mapping[str, str] = field(default_factory=dict)
    """For the metrics that a publication gives: its figure, as text, in the metric's unit."""

    def __post_init__(self) -> None:
        for name, value in self.metrics.items():
            if not isinstance(name, str) or not (
                isinstance(value, numbers.Real) or getattr(value, "shape", None) == ()
            ):
                raise InputError(
                    f"The metric {name!r} must be a number, not {type(value).__name__}."
                )
        for table in ("truth", "standard_errors", "published"):
            for name in getattr(self, table).keys() - self.metrics.keys():
                raise names.unknown(f"metric for the {table} named", name, self.metrics)
        for table in ("metrics", "truth", "standard_errors"):
            object.__setattr__(
                self, table, {name: float(v) for name, v in getattr(self, table).items()}
            )
        for name in (*self.recordings, *self.figures):
            if not re.fullmatch(r"\w[\w .-]*", name):
                raise InputError(f"{name!r} cannot name a file. Use letters, digits, - and _.")

    def table(self) -> Table:
        """Give the metrics, beside the published figures if there are any."""
        rows = [(name, f"{value:.6g}") for name, value in self.metrics.items()]
        if not self.published:
            return Table(("metric", "value"), rows)
        beside = [(*row, self.published.get(row[0], "")) for row in rows]
        return Table(("metric", "value", "published"), beside)

    def save(self, folder: PathLike, *, overwrite: bool = False) -> None:
        """Write ``metrics.json``, an HDF5 file for each recording, and a PNG for each figure."""
        folder = Path(folder)
        files = [f"{name}.h5" for name in self.recordings] + [
            f"{name}.png" for name in self.figures
        ]
        for name in ("metrics.json", *files):
            check_writable(folder / name, overwrite)
        with writing(folder / "metrics.json", overwrite) as scratch:
            metrics = {name: v if math.isfinite(v) else None for name, v in self.metrics.items()}
            scratch.write_text(
                json.dumps({"format_version": 1, "metrics": metrics}, indent=2) + "\n"
            )
        for name, recording in self.recordings.items():
            recording.save(folder / f"{name}.h5", overwrite=overwrite)
        for name, draw in self.figures.items():
            from harness.drawing import save_figure

            save_figure(draw, folder / f"{name}.png", overwrite)
