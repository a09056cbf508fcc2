"""What an experiment gives back."""

import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness import names
from harness.arguments import check_kind, check_mapping, check_path
from harness.errors import InputError
from harness.files import PathLike
from harness.recording import Recording
from harness.study import run_folder
from harness.study.labels import expanded
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Result(Tabular):
    """The outcome of one run of an experiment. Only the metrics are required.

    Parameters
    ----------
    metrics
        Numbers by their names. They depend on the seed and the parameters alone.
    recordings
        By the names of their files.
    figures
        Functions that draw on the Matplotlib figure that they are given. They run only if it is
        wanted. The first is shown beside the finding.
    tables
        Things to print, by their titles.
    truth
        For the metrics that are estimates: the true value. A campaign then gives bias and MSE.
    standard_errors
        Of those estimates. A campaign then tells how often their 95 % intervals hold the truth.
    finding
        What the run showed, in a sentence or two.
    published
        For the metrics that a publication gives: its figure, as text, in the metric's unit.
    labels
        What a report calls each metric, with its unit. A key may be a pattern, and each ``*`` of
        its label then stands for what that ``*`` matched.

    Attributes
    ----------
    provenance
        Filled in by `run`: the experiment, its seed, parameters and code, and the versions.

    Examples
    --------
    >>> result = Result({"hz_1": 0.62, "hz_2": 1.1}, labels={"hz_*": "Frequency of mode * (Hz)"})
    >>> result.metrics["hz_2"], result.labels["hz_2"]
    (1.1, 'Frequency of mode 2 (Hz)')
    """

    metrics: Mapping[str, float]
    recordings: Mapping[str, Recording] = field(default_factory=dict)
    figures: Mapping[str, Callable[["Figure"], object]] = field(default_factory=dict)
    tables: Mapping[str, object] = field(default_factory=dict)
    truth: Mapping[str, float] = field(default_factory=dict)
    standard_errors: Mapping[str, float] = field(default_factory=dict)
    finding: str = ""
    published: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    provenance: Mapping[str, Any] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        for name in ("metrics", "recordings", "figures", "tables", "truth", "standard_errors"):
            check_mapping(name, getattr(self, name))
        check_mapping("published", self.published)
        check_mapping("labels", self.labels)
        for name, recording in self.recordings.items():
            check_kind(f"recordings[{name!r}]", recording, Recording)
        for name, value in self.metrics.items():
            if not isinstance(name, str) or not (
                isinstance(value, numbers.Real) or getattr(value, "shape", None) == ()
            ):
                raise InputError(
                    f"The metric {name!r} must be a number, not {type(value).__name__}."
                )
        for table in ("truth", "standard_errors", "published"):
            if unknown := [name for name in getattr(self, table) if name not in self.metrics]:
                raise names.unknown(f"metric for the {table} named", unknown[0], self.metrics)
        for table in run_folder.NUMBERS:
            object.__setattr__(
                self, table, {name: float(v) for name, v in getattr(self, table).items()}
            )
        object.__setattr__(self, "published", {k: str(v) for k, v in self.published.items()})
        object.__setattr__(self, "labels", expanded(self.labels, self.metrics))
        run_folder.check_names(self.recordings)
        run_folder.check_names(self.figures)

    def table(self) -> Table:
        """Give the metrics, beside the published figures if there are any."""
        rows = [(name, f"{value:.6g}") for name, value in self.metrics.items()]
        if not self.published:
            return Table(("metric", "value"), rows)
        beside = [(*row, self.published.get(row[0], "")) for row in rows]
        return Table(("metric", "value", "published"), beside)

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {"metric": [*self.metrics], "value": [*self.metrics.values()]}
        for title, known, absent in (
            ("truth", self.truth, math.nan),
            ("standard_error", self.standard_errors, math.nan),
            ("published", self.published, ""),
        ):
            if known:
                columns[title] = [known.get(name, absent) for name in self.metrics]
        return columns

    def save(self, folder: PathLike, *, overwrite: bool = False) -> None:
        """Write ``run.json``, an HDF5 file for each recording, and a PNG for each figure.

        `write_report` makes a page of that folder.

        Parameters
        ----------
        folder
            It is made if it is not there.
        overwrite
            Whether to replace files that exist.
        """
        check_path("folder", folder)
        run = run_folder.Run(*(getattr(self, name) for name in run_folder.Run._fields))
        run_folder.write(run, Path(folder), overwrite)
