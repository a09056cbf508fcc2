"""The process in which runs happen. A worker keeps one for each thread, and outlives its crash."""

import functools
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import cloudpickle

from harness.child import Channel
from harness.cosim import SimulationError
from harness.cosim.fmu_provider import Request, supplier
from harness.errors import HarnessError
from harness.files import is_disk_full
from harness.fmi import Fmu
from harness.provenance import versions
from harness.recording import Recording
from harness.study.campaign.plan import Plan
from harness.study.campaign.store import TABLES, Outcome
from harness.study.experiment import Experiment


@dataclass(frozen=True)
class Hindrance:
    """A fault of the worker's machine. It is no outcome of the run, which remains to be done."""

    cause: str


class _NotHere(BaseException):
    """Ends a run that needs a model which the worker lacks. An experiment cannot catch it."""


class _NotUnpackedError(Exception):
    """The worker lacks a module that a function needs, or has another version of Python."""


def serve(channel: Channel) -> None:
    """Take a plan, and then answer each index with an `Outcome`, asking for models on the way."""
    plan, source = channel.receive()

    @functools.cache
    def ask(request: Request) -> tuple[str, Fmu]:
        channel.send(request)
        if (model := channel.receive()) is None:
            raise _NotHere
        return model[0], Fmu(model[1])

    supplier.set(ask)
    warnings.simplefilter("once")
    with tempfile.TemporaryDirectory(prefix="harness-runner-") as scratch:
        load: Callable[[], Experiment]
        if isinstance(source, bytes):  # anew for each run, which may change the variables it uses
            load = functools.partial(_unpacked, source)
        else:
            load = functools.cache(lambda: _load(plan, source, Path(scratch)))
        channel.send("ready")
        while True:
            index = channel.receive()
            try:
                channel.send(_answer(plan, load, index, Path(scratch)))
            except _NotHere:
                pass
            except (HarnessError, OSError) as error:
                if not is_disk_full(error):
                    raise
                channel.send(Hindrance(str(error)))


def _answer(
    plan: Plan, load: Callable[[], Experiment], index: int, scratch: Path
) -> Outcome | Hindrance:
    if plan.version != (here := versions()["grid-harness"]):
        return Hindrance(f"It has grid-harness {here}, not {plan.version}")
    began = time.monotonic()
    try:
        result = load().run(int(plan.seeds(index)), plan.parameters(index))
        recordings = _files(result.recordings, scratch) if plan.keep else {}
    except _NotUnpackedError as error:
        return Hindrance(f"It cannot load the function ({error})")
    except HarnessError as error:
        if is_disk_full(error):
            raise
        seconds = time.monotonic() - began
        if not isinstance(error, SimulationError):
            return Outcome("error", str(error), seconds)
        logged = {"stopped": error.recording} if plan.keep and error.recording else {}
        return Outcome("diverged", str(error), seconds, {}, _files(logged, scratch))
    tables = {key: getattr(result, key) for key in TABLES}
    seconds = time.monotonic() - began
    return Outcome("ok", "", seconds, tables, recordings, result.published, result.labels)


def _unpacked(source: bytes) -> Experiment:
    """Load the function that the campaign's own client has sent."""
    try:
        experiment: Experiment = cloudpickle.loads(source)
    except Exception as error:
        raise _NotUnpackedError(f"{type(error).__name__}: {error}") from error
    return experiment


def _load(plan: Plan, path: Path, scratch: Path) -> Experiment:
    for name, text in plan.code.items():
        if name != path.stem:
            (scratch / f"{name}.py").write_text(text, encoding="utf-8")
    sys.path.insert(0, str(scratch))
    return Experiment.from_text(path, plan.code[path.stem])


def _files(recordings: Mapping[str, Recording], scratch: Path) -> dict[str, bytes]:
    files = {}
    for name, recording in recordings.items():
        recording.save(scratch / "recording.h5", overwrite=True)
        files[name] = (scratch / "recording.h5").read_bytes()
    return files
