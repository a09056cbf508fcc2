"""The report of a regression check."""

import functools

import numpy as np
from matplotlib.axes import Axes

from harness.drawing import literal, on_axes, picture
from harness.provenance import now, versions
from harness.report.page import Page, Picture
from harness.study import Check
from harness.study.regression.baseline import Baseline, Response, Tolerances
from harness.study.regression.differences import excess
from harness.study.regression.measurement import MAX_DAMPING
from harness.tables import Table


def check_page(check: Check) -> Page:
    """Give what moved, with the modes and each response drawn beside the baseline's."""
    failed = {part: moved for part, moved in check.parts.items() if moved}
    finding = f"{check.name} agrees with its baseline."
    if failed:
        part = "modes" if "modes" in failed else next(iter(failed))
        finding = f"{check.name} failed {len(failed)} of {len(check.parts)} parts of its check. "
        finding += f"{part.capitalize()}: {failed[part][0].rstrip('.')}."
    verdicts = [
        (part, "FAILED" if moved else "passed", str(len(moved)))
        for part, moved in check.parts.items()
    ]
    tables = {"Parts": Table(("part", "outcome", "differences"), verdicts)}
    for part, moved in failed.items():
        tables[f"What moved: {part}"] = Table(("the worst first",), [[each] for each in moved])

    plots = {}
    if check.old and check.new:
        if check.old.modes or check.new.modes:
            plots["modes"] = functools.partial(_modes, check.old, check.new)
        for before, after in zip(check.old.responses, check.new.responses, strict=True):
            moved_by = {
                name: excess(values, after.changes[name], check.old.tolerances).max()
                for name, values in before.changes.items()
                if len(after.changes.get(name, ())) == len(values)
            }
            if worst := max(moved_by, key=moved_by.__getitem__, default=None):
                title = f"{before.name}: the channel that moved most"
                plots[title] = functools.partial(
                    _response, before, after, worst, check.old.tolerances
                )
    facts: dict[str, object] = {"baseline": check.path, "time": now(), "versions": versions()}
    return Page(
        "Check",
        check.name,
        finding,
        failed=bool(failed),
        tables=tables,
        figures={title: Picture.of(picture(on_axes(plot))) for title, plot in plots.items()},
        command=check.command,
        facts=facts | ({"tolerances": vars(check.old.tolerances)} if check.old else {}),
    )


def _modes(old: Baseline, new: Baseline, ax: Axes) -> None:
    for side, marker, label in ((old, "o", "baseline"), (new, "x", "now")):
        hz, ratio = np.reshape([m for m in side.modes or () if m[1] < MAX_DAMPING], (-1, 2)).T
        ax.plot(hz, 100 * ratio, marker, fillstyle="none", label=label)
    ax.set(xlabel="frequency (Hz)", ylabel="damping (%)")
    ax.legend()


def _response(old: Response, new: Response, channel: str, allowed: Tolerances, ax: Axes) -> None:
    time = old.dt * np.arange(len(old.changes[channel]))
    before, after = old.changes[channel], np.array(new.changes[channel])
    ax.plot(time, before, label="baseline")
    ax.plot(time, after, label="now")
    if (moved := excess(before, new.changes[channel], allowed) > 1).any():
        ax.plot(time[moved], after[moved], "o", fillstyle="none", label="beyond the tolerance")
    ax.set(xlabel="time (s)", ylabel=f"change of {literal(channel)}")
    ax.legend()
