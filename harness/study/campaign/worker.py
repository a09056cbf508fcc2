"""What a Dask worker holds for a campaign, and the task that it runs."""

import signal
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from distributed import WorkerPlugin, get_worker

from harness.child import Child, DiedError
from harness.cosim.fmu_provider import Request
from harness.study.campaign import runner
from harness.study.campaign.plan import Plan
from harness.study.campaign.store import Outcome

BATCH_SECONDS = 0.5
"""Short runs go out in tasks of about this length, since each task costs Dask some 10 ms."""

_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass
class Job(WorkerPlugin):  # type: ignore[misc]
    """The experiment. As a plugin it reaches each worker once, those that join later too."""

    plan: Plan
    path: Path
    timeout: float
    runners: dict[int, Child] = field(default_factory=dict)

    def teardown(self, worker: Any) -> None:
        """End the runners."""
        for child in list(self.runners.values()):
            child.stop()

    def runner(self) -> Child:
        """Give this thread's runner, which is new after a crash."""
        child = self.runners.get(thread := threading.get_ident())
        if child is None or child.process.poll() is not None:
            child = self.runners[thread] = Child(runner.serve, _ONE_THREAD | {"MPLBACKEND": "Agg"})
            child.send((self.plan, self.path))
            child.receive()
        return child


@dataclass
class Model(WorkerPlugin):  # type: ignore[misc]
    """An FMU that the client has built."""

    job: str
    request: Request
    label: str
    archive: bytes


def run_batch(name: str, indices: list[int]) -> tuple[list[Outcome], Request | None]:
    """Do some runs, and stop early if they take long, or if one needs a model that is not here."""
    plugins, began = get_worker().plugins, time.monotonic()
    models = {
        p.request: p for p in list(plugins.values()) if isinstance(p, Model) and p.job == name
    }
    done: list[Outcome] = []
    for index in indices:
        answer, killed = _attempt(plugins[name], models, index)
        if killed:  # that comes from outside, and need not be this run's doing
            answer, _ = _attempt(plugins[name], models, index)
        if isinstance(answer, Request):
            return done, answer
        done.append(answer)
        if time.monotonic() > began + 4 * BATCH_SECONDS:
            break
    return done, None


def _attempt(job: Job, models: dict[Request, Model], index: int) -> tuple[Outcome | Request, bool]:
    try:
        child = job.runner()
    except DiedError as error:
        return Outcome("crashed", f"The run's process did not start ({error})."), True
    late = threading.Event()

    def give_up() -> None:
        late.set()
        child.process.kill()

    timer = threading.Timer(job.timeout, give_up)
    timer.daemon = True
    timer.start()
    try:
        child.send(index)
        while isinstance(answer := child.receive(), Request):
            model = models.get(answer)
            child.send(model and (model.label, model.archive))
            if model is None:
                break
        return answer, False
    except DiedError as error:
        if late.is_set():
            return Outcome("timeout", f"The run took over {job.timeout:g} s.", job.timeout), False
        killed = -child.process.returncode in (signal.SIGTERM, getattr(signal, "SIGKILL", None))
        return Outcome("crashed", f"The run crashed its process ({error})."), killed
    finally:
        timer.cancel()
