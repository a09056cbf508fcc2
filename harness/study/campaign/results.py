"""A stored campaign."""

import csv
import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arguments import check_kind, check_mapping, check_path
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.files import PathLike, writing
from harness.recording import Recording
from harness.study import stored_tables
from harness.study.campaign import store
from harness.study.campaign.statistics import describe
from harness.study.experiment import Experiment, Runnable
from harness.study.result import Result
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN = ("mean", "mean_low", "mean_high", "std", "q05", "median", "q95", "bias", "mse", "coverage")


class Campaign(Tabular):
    """The runs of a campaign, as `run_campaign` and `Campaign.load` give them.

    ``campaign["damping"]`` gives that metric for each run, with NaN for one that failed. The runs
    go round the grid: with g points, run k is of point ``k % g``.

    Attributes
    ----------
    folder
        Where it is stored.
    metrics
        The names of the metrics that the runs gave.
    status
        For each run: ``ok``, ``error``, ``diverged``, ``timeout``, ``crashed``, or ``pending``.
    errors
        Why a run failed, by its index.
    resumed
        How many runs were found already done.
    tables
        What the experiment's function ``summarize`` made of the runs, by title.
    published
        For each point of the grid, the published figures that its runs gave.
    labels
        What its report calls the metrics, where the runs have said so.
    provenance
        The experiment, its code, seed and grid, the command that repeats it, and the versions.

    Examples
    --------
    >>> def study(seed):
    ...     return {"draw": np.random.default_rng(seed).normal()}
    >>> campaign = run_campaign(study, 3, "draws", workers=1)
    >>> Campaign.load("draws").status
    ['ok', 'ok', 'ok']
    >>> bool(campaign.replay(2, study).metrics["draw"] == campaign["draw"][2])
    True
    """

    def __init__(self, folder: Path, contents: store.Contents, resumed: int) -> None:
        self.folder, self.resumed = folder, resumed
        self._plan, self._arrays, self.metrics = (
            contents.plan,
            contents.arrays,
            tuple(contents.names),
        )
        self.status = [status.decode() or "pending" for status in self._arrays["status"]]
        self.errors = {
            index: self._arrays["error"][index].decode(errors="ignore")
            for index, status in enumerate(self.status)
            if status not in ("ok", "pending")
        }
        plan, about = contents.plan, contents.about
        self.tables = stored_tables.from_json(about.tables)
        self.labels = about.labels
        self.published = [about.published.get(str(k), {}) for k in range(len(plan.points))]
        self.provenance: dict[str, Any] = {
            "experiment": plan.experiment,
            "seed": plan.seed,
            "parameters": plan.grid,
            "command": about.command,
            "started": about.started,
            "models": [{"name": each.model, "fmu_sha256": sha256} for each, sha256 in plan.models],
            "versions": about.versions,
            "code": plan.code,
        }

    @classmethod
    def load(cls, folder: PathLike) -> "Campaign":
        """Open a campaign's folder, also while it runs.

        Parameters
        ----------
        folder
            The one that `run_campaign` was given.

        Returns
        -------
        Campaign
            The runs as they are stored now. Those that are not done are ``pending``.
        """
        check_path("folder", folder)
        contents = store.load(Path(folder))
        return cls(Path(folder), contents, int((contents.arrays["status"] != b"").sum()))

    def __len__(self) -> int:
        return len(self.status)

    def __getitem__(self, metric: str) -> Floats:
        return self._column("metrics", metric)

    def standard_errors(self, metric: str) -> Floats:
        """Give the standard error that each run stated for a metric.

        Parameters
        ----------
        metric
            One of `metrics`.

        Returns
        -------
        ndarray
            In the metric's unit, (runs,). It is NaN where a run failed or stated none.
        """
        return self._column("standard_errors", metric)

    def _column(self, table: str, metric: str) -> Floats:
        check_kind("metric", metric, str)
        if metric not in self.metrics:
            raise names.unknown("metric", metric, self.metrics)
        return np.where(
            self._arrays["status"] == b"ok",
            self._arrays[table][:, self.metrics.index(metric)],
            np.nan,
        )

    def columns(self) -> dict[str, Any]:
        """Give a row for each run, as columns, which ``pandas.DataFrame`` takes."""
        runs = np.arange(len(self))
        table: dict[str, Any] = {"run": runs, "seed": self._plan.seeds(runs), "status": self.status}
        table |= {
            "error": [self.errors.get(k, "") for k in range(len(self))],
            "seconds": self._arrays["seconds"],
        }
        for name in self._plan.grid:
            table[f"parameter.{name}" if name in table else name] = [
                self._plan.parameters(k)[name] for k in range(len(self))
            ]
        for name in self.metrics:
            table[f"metric.{name}" if name in table else name] = self[name]
        return table

    def _columns(self) -> dict[str, Any]:
        return self.columns()

    def summary(self, truth: Mapping[str, float] | None = None) -> dict[str, Any]:
        """Give counts and statistics, over all runs and for each point of the grid.

        Parameters
        ----------
        truth
            True values by metric, in place of those in each run's `Result`.

        Returns
        -------
        dict
            The counts ``runs``, ``failed``, ``pending`` and ``resumed``, the ``causes`` of failure,
            and ``metrics``. Each metric has its ``count``, ``mean``, the mean's 95 % interval from
            ``mean_low`` to ``mean_high``, ``std``, ``min``, ``q05``, ``median``, ``q95`` and
            ``max``. One with a truth has ``bias`` and ``mse`` too and, with standard errors,
            ``coverage``: the share of runs whose 95 % interval holds the truth. ``points`` lists
            the same for each point of the grid, with its ``parameters``.
        """
        check_mapping("truth", {} if truth is None else truth)
        if unknown := [name for name in truth or () if name not in self.metrics]:
            raise names.unknown("metric", unknown[0], self.metrics)
        data = {
            name: [self._column(table, name) for table in store.TABLES] for name in self.metrics
        }
        for name, value in (truth or {}).items():
            data[name][1][:] = value

        def over(runs: slice) -> dict[str, Any]:
            counts = Counter(self.status[runs])
            total, pending, ok = counts.total(), counts.pop("pending", 0), counts.pop("ok", 0)
            metrics = {
                name: describe(*(each[runs] for each in arrays)) for name, arrays in data.items()
            }
            return {
                "runs": total,
                "failed": total - pending - ok,
                "pending": pending,
                "causes": dict(counts),
                "metrics": metrics,
            }

        points = self._plan.points
        each = [
            {"parameters": point} | over(slice(k, None, len(points)))
            for k, point in enumerate(points)
        ]
        return over(slice(None)) | {"resumed": self.resumed, "points": each}

    def table(self, truth: Mapping[str, float] | None = None) -> Table:
        """Give the `summary` as a table.

        Parameters
        ----------
        truth
            As for `summary`.

        Returns
        -------
        Table
            A row for each point of the grid and each metric.
        """
        summary = self.summary(truth)
        varied = [name for name, values in self._plan.grid.items() if len(values) > 1]
        shown = [key for key in _SHOWN if any(key in each for each in summary["metrics"].values())]
        rows = [
            [
                *(str(point["parameters"][name]) for name in varied),
                metric,
                f"{figures['count']}/{point['runs']}",
                *(f"{figures[key]:.4g}" if key in figures else "-" for key in shown),
            ]
            for point in summary["points"]
            for metric, figures in point["metrics"].items()
        ]
        causes = "".join(f", {count} {cause}" for cause, count in summary["causes"].items())
        earlier = f", {self.resumed} of them done earlier" * bool(self.resumed)
        notes = [f"{len(self)} runs{earlier}; {summary['failed']} failed{causes}"]
        notes += [f"{summary['pending']} are not done yet"] * bool(summary["pending"])
        notes += [f"run {index}: {error}" for index, error in list(self.errors.items())[:3]]
        return Table([*varied, "metric", "runs", *shown], rows, "\n".join(notes))

    def plot(self, metric: str, ax: "Axes | None" = None) -> "Axes":
        """Draw a metric's distribution: a histogram or, over a grid, a box for each point.

        Parameters
        ----------
        metric
            One of `metrics`.
        ax
            The axes to draw on, or None for a new figure.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes
        from harness.study.campaign import figures

        varied = [name for name, values in self._plan.grid.items() if len(values) > 1]
        points = [", ".join(f"{k}={point[k]}" for k in varied) for point in self._plan.points]
        values, truth = self[metric], self._column("truth", metric)
        figures.distribution(ax := axes(ax), metric, points, values, truth)
        return ax

    def to_csv(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write `columns` as a CSV file, with a row for each run.

        Text that a spreadsheet would run as a formula gets an apostrophe before it.

        Parameters
        ----------
        path
            The file to write.
        overwrite
            Whether to replace a file that exists.
        """
        check_path("path", path)
        table = self.columns()
        with (
            writing(Path(path), overwrite) as scratch,
            scratch.open("w", newline="", encoding="utf-8") as file,
        ):
            writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
            writer.writerows(
                map(_cell, row) for row in [list(table), *zip(*table.values(), strict=True)]
            )

    def recordings(self, index: int) -> dict[str, Recording]:
        """Give the recordings of a run, if the campaign kept them.

        Parameters
        ----------
        index
            The run's.

        Returns
        -------
        dict
            Each `Recording` by its name in the run's `Result`. It is empty without ``keep=True``.
        """
        files = sorted((self.folder / "runs" / str(index)).glob("[!.]*.h5"))
        return {file.stem: Recording.load(file) for file in files}

    def replay(self, index: int, experiment: Runnable | None = None) -> Result:
        """Do one run again, alone and in this process.

        Parameters
        ----------
        index
            The run's.
        experiment
            The function, for a campaign that was given one: a folder holds nothing that is run.
            Function or file, it must be unchanged.

        Returns
        -------
        Result
            With its recordings and figures.
        """
        check_number("The run's index", index, least=0, most=len(self) - 1)
        if experiment is None and self._plan.fingerprints:
            raise InputError(
                "This campaign ran a function, which its folder does not hold. In Python, give it "
                f"again: campaign.replay({index}, {self._plan.experiment})."
            )
        loaded = Experiment.load(self._plan.experiment if experiment is None else experiment)
        self._plan.check_unchanged(loaded)
        return loaded.run_alone(int(self._plan.seeds(index)), self._plan.parameters(index))


def _cell(value: Any) -> object:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, list | dict):
        return json.dumps(value)
    if isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@"):
        return f"'{value}"
    return "" if value != value else value
