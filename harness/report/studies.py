"""The reports of a run and of a campaign."""

import functools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from harness.drawing import on_axes, picture
from harness.errors import InputError
from harness.files import read_bytes
from harness.report.page import Page, Picture, number
from harness.study import Campaign, run_folder
from harness.study.labels import label
from harness.tables import Table

MAX_DISTRIBUTIONS = 12

_IN_FINDING = 3


def run_page(folder: Path) -> Page:
    """Give the report of a run's folder."""
    run = run_folder.read(folder)
    values = {
        name: number(value, run.standard_errors.get(name, math.nan))
        for name, value in run.metrics.items()
    }
    columns = {"value": values}
    if run.standard_errors:
        columns["standard error"] = {n: number(e, digits=2) for n, e in run.standard_errors.items()}
    if run.truth:
        columns["true"] = {name: number(value) for name, value in run.truth.items()}
    rows = [
        [label(name, run.labels), *(each.get(name, "") for each in columns.values()), name]
        for name in run.metrics
    ]
    first = ", ".join(f"{title} = {value}" for title, value, *_ in rows[:_IN_FINDING])
    beside = [
        [label(n, run.labels), values[n], text] for n, text in run.published.items() if n in values
    ]
    return _study_page(
        run.provenance,
        folder,
        kind="Run",
        finding=run.finding or f"The run gave {first or 'no metrics'}.",
        tables=_joined(run.tables, {"Metrics": Table(("metric", *columns, "key"), rows)}),
        figures={name: Picture.of(read_bytes(path), path) for name, path in run.figures.items()},
        published=Table(("metric", "here", "published"), beside) if beside else None,
    )


def campaign_page(campaign: Campaign, truth: Mapping[str, float] | None = None) -> Page:
    """Give the report of a campaign, as far as it has come."""
    summary = campaign.summary(truth)
    cited = {name for each in campaign.published for name in each}
    figures = summary["metrics"]

    place = {name: k for k, name in enumerate(campaign.labels)}  # the experiment's own order

    def interest(name: str) -> tuple[int, ...]:
        is_constant = not figures[name]["std"] > 0
        return (
            is_constant,
            place.get(name, len(place)),
            name not in cited,
            "bias" not in figures[name],
        )

    leading = sorted((name for name in figures if figures[name]["count"]), key=interest)
    note = "The mean lies between its low and its high bound with 95 % confidence."
    if len(leading) > MAX_DISTRIBUTIONS:
        note += f" {MAX_DISTRIBUTIONS} of the {len(leading)} metrics are drawn."
    statistics = campaign.table(truth)
    own = {"Metrics": _plain(statistics, campaign.labels, note)} if statistics.rows else {}
    if campaign.errors:
        rows = [(str(k), campaign.status[k], cause) for k, cause in campaign.errors.items()]
        own["Failed runs"] = Table(("run", "status", "cause"), rows, "harness replay repeats one.")
    return _study_page(
        campaign.provenance,
        campaign.folder,
        kind="Campaign",
        finding=_counts(summary) + _means(summary, leading[:_IN_FINDING], campaign.labels),
        failed=bool(campaign.errors),
        tables=_joined(campaign.tables, own),
        figures={
            _caption(name, campaign.labels): Picture.of(
                picture(on_axes(functools.partial(campaign.plot, name)))
            )
            for name in leading[:MAX_DISTRIBUTIONS]
        },
        published=_published(summary["points"], campaign),
    )


def _plain(statistics: Table, labels: Mapping[str, str], note: str) -> Table:
    """Give a campaign's statistics under the metrics' labels, and with their keys last."""
    at = len(statistics.header) - 1 - [*statistics.header][::-1].index("metric")
    rows = [[*row[:at], label(row[at], labels), *row[at + 1 :], row[at]] for row in statistics.rows]
    header = [*statistics.header[:at], *(each.replace("_", " ") for each in statistics.header[at:])]
    return Table([*header, "key"], rows, note)


def _caption(name: str, labels: Mapping[str, str]) -> str:
    return f"{labels[name]} ({name})" if name in labels else name


def _study_page(provenance: Mapping[str, Any], folder: Path, **parts: Any) -> Page:
    facts = dict(provenance)
    command, code = facts.pop("command", None), facts.pop("code", {})
    if not isinstance(command, list | None) or not isinstance(code, dict):
        raise InputError(f"{folder}: its provenance is damaged.")
    title = Path(str(facts.get("experiment", ""))).stem or folder.resolve().name
    return Page(title=title, command=command, facts=facts, code=code, **parts)


def _joined(
    experiments: Mapping[str, Table | str], own: Mapping[str, Table]
) -> dict[str, Table | str]:
    """Add our tables after the experiment's, and lose none of those to a title of ours."""
    tables = dict(experiments)
    for title, table in own.items():
        while title in tables:
            title += " (all)"
        tables[title] = table
    return tables


def _counts(summary: Mapping[str, Any]) -> str:
    runs, failed, pending = (summary[key] for key in ("runs", "failed", "pending"))
    causes = ", ".join(f"{cause}: {count}" for cause, count in summary["causes"].items())
    parts = [f"{runs - failed - pending} of {runs} runs succeeded"]
    parts += [f"{failed} failed ({causes})"] * bool(failed)
    parts += [f"{pending} not done yet"] * bool(pending)
    return "; ".join(parts) + "."


def _means(summary: Mapping[str, Any], metrics: list[str], labels: Mapping[str, str]) -> str:
    told = []
    for metric in metrics:
        each = [point["metrics"][metric] for point in summary["points"]]
        means, std = [figures["mean"] for figures in each if figures["count"]], each[0]["std"]
        name = label(metric, labels) + ":" * bool(labels)
        if len(each) > 1:
            told.append(f"{name} from {min(means):.4g} to {max(means):.4g}")
        else:
            told.append(f"{name} {means[0]:.4g}" + f" (std {std:.2g})" * math.isfinite(std))
    title = "Means over the grid" if len(summary["points"]) > 1 else "Means"
    if labels and told:  # labels are too long to share a line
        return "\n".join([f" {title}:", *told])
    return f" {title}: {'; '.join(told)}." * bool(told)


def _published(points: list[dict[str, Any]], campaign: Campaign) -> Table | None:
    rows = [
        [
            *map(str, point["parameters"].values()),
            label(name, campaign.labels),
            number(point["metrics"][name]["mean"]),
            number(point["metrics"][name]["std"], digits=2),
            text,
        ]
        for point, cited in zip(points, campaign.published, strict=True)
        for name, text in cited.items()
        if name in point["metrics"]
    ]
    header = (*points[0]["parameters"], "metric", "mean here", "std", "published")
    return Table(header, rows) if rows else None
