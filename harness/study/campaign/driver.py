"""Beginning, resuming and extending a campaign."""

import json
import math
import numbers
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import cloudpickle
import filelock
import numpy as np

from harness.arguments import check_mapping, check_path
from harness.arrays import check_number
from harness.cosim.fmu_provider import Request, provide
from harness.errors import DiskFullError, HarnessError, InputError
from harness.files import PathLike, check_writable, needing_room
from harness.progress import progress_bar
from harness.provenance import argument, now, versions
from harness.study import stored_tables
from harness.study.campaign import store
from harness.study.campaign.plan import Plan
from harness.study.campaign.results import Campaign
from harness.study.experiment import Experiment, Runnable
from harness.study.fingerprints import fingerprints

MAX_RUNS = 1_000_000
TIMEOUT = 3600.0


def run_campaign(
    experiment: Runnable,
    runs: int,
    folder: PathLike,
    *,
    seed: int = 0,
    grid: Mapping[str, object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    keep: bool = False,
    timeout: float = TIMEOUT,
) -> Campaign:
    """Run an experiment over seeds and a grid of parameters, or go on with such a campaign.

    A run that fails is recorded with its cause, and the others go on.

    Parameters
    ----------
    experiment
        A shipped experiment's name, a ``.py`` file, or a function as for `run`. A function may come
        from a notebook. Each run gets a fresh copy of it and of the variables that it uses.
    runs
        For each point of the grid. Raise it to add runs to a finished campaign.
    folder
        Where the results are stored as they arrive. Runs that it holds already are not repeated.
    seed
        With a run's index, it gives that run's seed.
    grid
        For each parameter a list of values, or one value.
    workers
        How many runs at a time, on this machine; by default one for each core.
    scheduler
        The address of a Dask scheduler, to use in place of this machine.
    keep
        Whether to store each run's recordings.
    timeout
        Seconds after which a run counts as hung.

    Returns
    -------
    Campaign
        All the runs in the folder.

    Examples
    --------
    >>> def study(seed, gain=1.0):
    ...     return {"twice": 2 * gain}
    >>> run_campaign(study, 2, "gains", grid={"gain": [1, 3]}, workers=1)["twice"]
    array([2., 6., 2., 6.])
    """
    check_path("folder", folder)
    check_mapping("grid", {} if grid is None else grid)
    for name, value, least in (
        ("runs", runs, 1),
        ("seed", seed, 0),
        ("workers", 1 if workers is None else workers, 1),
    ):
        if not isinstance(value, numbers.Integral) or value < least:
            raise InputError(f"{name} must be a whole number from {least} up, not {value!r}.")
    check_number("timeout", timeout, above=0, most=1e9)
    if workers and scheduler:
        raise InputError("A scheduler has its own workers. Give one of the two.")
    loaded, folder = Experiment.load(experiment), Path(folder)
    plan = Plan(loaded.name, loaded.code, int(seed), _grid(loaded, grid or {}), keep)
    source: Path | bytes = loaded.path.absolute()
    if not loaded.has_file:
        source = _packed(loaded)
        plan = replace(plan, fingerprints=fingerprints(loaded.function))
    if (total := runs * math.prod(map(len, plan.grid.values()))) > MAX_RUNS:
        raise InputError(f"That is {total} runs, and the limit is {MAX_RUNS}.")

    with _resumable(), _owning(folder):
        contents = (
            _resumed(folder, plan, loaded)
            if (folder / store.FILE).exists()
            else store.Contents(plan)
        )
        contents.grow(max(total, len(contents.arrays.get("status", ()))), contents.names)
        missing = np.flatnonzero(contents.arrays["status"] == b"").tolist()
        about, points = contents.about, len(plan.points)
        about.command = _command(loaded, plan, len(contents.arrays["status"]) // points, timeout)
        if missing:
            about.started, about.versions, about.tables = about.started or now(), versions(), []
        resumed = len(contents.arrays["status"]) - len(missing)
        with closing(store.Store(folder, contents)) as results:
            try:
                if missing:
                    _run(results, loaded.title, source, missing, workers, scheduler, timeout)
                about.tables = _summarized(loaded, Campaign(folder, contents, resumed))
            finally:
                results.rewrite()
    return Campaign(folder, contents, resumed)


def _packed(experiment: Experiment) -> bytes:
    """Serialize a function for the workers, as Dask does. These bytes are never stored."""
    try:
        return bytes(cloudpickle.dumps(experiment))
    except Exception as error:  # each object chooses what it raises
        raise InputError(
            f"{experiment.name}() uses something that cannot be sent to a worker ({error}). "
            "Make or open that inside the function."
        ) from error


def _command(experiment: Experiment, plan: Plan, runs: int, timeout: float) -> list[str] | None:
    """Give the command that makes the same campaign in another folder, if there is one."""
    if not experiment.has_file:
        return None
    words = ["harness", "campaign", argument(experiment.name)]
    words += ["--runs", str(runs), "--seed", str(plan.seed)]
    for name, values in plan.grid.items():
        written = [experiment.texts(plan.points[0] | {name: value}) for value in values]
        texts = [each[name] for each in written if each and "," not in each[name]]
        if len(texts) < len(values):
            return None
        words += ["--set", f"{name}={','.join(texts)}"]
    words += ["--keep"] * plan.keep + ["--timeout", str(timeout)] * (timeout != TIMEOUT)
    return [*words, "-o", argument(f"{experiment.path.stem}-again")]


def _summarized(experiment: Experiment, campaign: Campaign) -> list[dict[str, Any]]:
    try:
        return stored_tables.to_json(experiment.tables(campaign))
    except HarnessError as error:
        warnings.warn(f"The runs are kept, but summarize() failed: {error}", stacklevel=3)
        return []


def _run(
    results: store.Store,
    title: str,
    source: Path | bytes,
    missing: list[int],
    workers: int | None,
    scheduler: str | None,
    timeout: float,
) -> None:
    from harness.study.campaign import cluster, worker

    def supply(request: Request) -> tuple[str, bytes]:
        label, fmu = provide(request)
        results.contents.plan = results.contents.plan.with_model(request, fmu.sha256)
        results.rewrite()
        return label, fmu.archive

    job = worker.Job(results.contents.plan, source, timeout)
    with (
        closing(cluster.outcomes(workers, scheduler, job, missing, supply)) as arriving,
        progress_bar(title, len(missing)) as show,
    ):
        for done, (index, outcome) in enumerate(arriving, start=1):
            results.add(index, outcome)
            show(done)


def _grid(experiment: Experiment, given: Mapping[str, object]) -> dict[str, list[object]]:
    """Give the values as the experiment's types, and as they will be after storing."""
    lists = {
        name: list(v) if isinstance(v, list | tuple | range | np.ndarray) else [v]
        for name, v in sorted(given.items())
    }
    if empty := [name for name, values in lists.items() if not values]:
        raise InputError(f"The grid has no values for {empty[0]}.")
    first = {name: values[0] for name, values in lists.items()}
    experiment.arguments(first)
    typed = {
        name: [experiment.arguments(first | {name: v})[name] for v in values]
        for name, values in lists.items()
    }

    def plain(value: object) -> object:
        if isinstance(value, np.generic | Path):
            return value.item() if isinstance(value, np.generic) else str(value)
        raise InputError(
            f"A parameter is a number, a text or a list of them, not {type(value).__name__}."
        )

    stored: dict[str, list[object]] = json.loads(json.dumps(typed, default=plain))
    return stored


@contextmanager
def _resumable() -> Iterator[None]:
    """Add to the message for a full disk that nothing is lost."""
    try:
        yield
    except DiskFullError as error:
        error.args = (f"{error} The stored runs are kept, and the same command goes on from here.",)
        raise


@contextmanager
def _owning(folder: Path) -> Iterator[None]:
    """Keep other campaigns out of a folder, if its file system can."""
    check_writable(folder / store.FILE, overwrite=True)
    with ExitStack() as held:
        try:
            with needing_room(lock := folder / ".lock"):
                held.enter_context(filelock.FileLock(lock).acquire(timeout=0))
        except filelock.Timeout:
            raise InputError(f"Another campaign is running in {folder}.") from None
        except DiskFullError:
            raise
        except (OSError, NotImplementedError) as error:
            warnings.warn(
                f"{folder} cannot be locked ({getattr(error, 'strerror', None) or error}). "
                "See to it that no other campaign runs there at the same time.",
                stacklevel=4,
            )
        yield


def _resumed(folder: Path, plan: Plan, experiment: Experiment) -> store.Contents:
    contents = store.load(folder)
    for name in ("seed", "grid", "keep"):
        if (old := getattr(contents.plan, name)) != getattr(plan, name):
            raise InputError(
                f"{folder} holds a campaign with {name} = {old}. Give the same, or another folder."
            )
    contents.plan.check_unchanged(experiment)
    return contents
