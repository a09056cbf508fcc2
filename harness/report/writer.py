"""Which report a subject gets, and where it goes."""

from pathlib import Path
from typing import Any

from harness.errors import InputError
from harness.files import PathLike, check_writable
from harness.report.checks import check_page
from harness.report.page import FILE, Page, check_replaceable
from harness.report.recordings import recording_page
from harness.report.studies import campaign_page, run_page
from harness.study import Campaign, Check, run_folder
from harness.study.campaign import store


def write_report(
    subject: PathLike | Check,
    output: PathLike | None = None,
    *,
    overwrite: bool = False,
    **reading: Any,
) -> Path:
    """Write one HTML file: the finding and its figure, then the tables, and how to repeat it.

    Parameters
    ----------
    subject
        The folder of a run or a campaign, a recording, or the outcome of `check`.
    output
        The file. By default it is ``report.html`` in the folder, the recording's name with
        ``.html`` added, or ``results/check/NAME.html``. An earlier report there is replaced.
    overwrite
        Whether any other file may be replaced.
    **reading
        For a recording: the options of `Recording.load`.

    Returns
    -------
    Path
        The file.

    Examples
    --------
    >>> Result({"damping": 0.05}, finding="The mode is well damped.").save("study")
    >>> write_report("study").name
    'report.html'
    """
    if not isinstance(subject, Check):
        subject = Path(subject)
        if not subject.exists():
            raise InputError(f"{subject}: no such file or folder.")
        if subject.is_dir():
            indices = (subject / name for name in (store.FILE, run_folder.FILE))
            subject = next(filter(Path.exists, indices), subject)
    if output is None:
        check_replaceable(output := _usual_place(subject), overwrite)
    elif (output := Path(output)).suffix.lower() in (".html", ".htm"):
        check_writable(output, overwrite)
    else:
        raise InputError(f"{output}: a report's name must end in .html.")
    given = {name: value for name, value in reading.items() if value is not None}
    _page(subject, given).save(output, overwrite=True)
    return output


def _usual_place(subject: Path | Check) -> Path:
    if isinstance(subject, Check):
        return Path("results", "check", f"{subject.name}.html")
    if subject.name in (store.FILE, run_folder.FILE):
        return subject.with_name(FILE)
    named = subject.resolve() if subject.name in ("", "..") else subject
    return Path(f"{named}.html")


def _page(subject: Path | Check, reading: dict[str, Any]) -> Page:
    if isinstance(subject, Path) and subject.name not in (store.FILE, run_folder.FILE):
        return recording_page(subject, reading)
    if reading:
        raise InputError(f"Only a recording takes {', '.join(reading)}.")
    if isinstance(subject, Check):
        return check_page(subject)
    if subject.name == store.FILE:
        return campaign_page(Campaign.load(subject.parent))
    return run_page(subject.parent)
