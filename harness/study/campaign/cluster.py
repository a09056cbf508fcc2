"""Handing runs to a Dask cluster, a few at a time."""

import itertools
import logging
import os
import uuid
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import dask
from distributed import Client, KilledWorker, LocalCluster, as_completed

from harness.cosim.supply import Request
from harness.errors import InputError, RunError
from harness.study.campaign.store import Outcome
from harness.study.campaign.worker import Job, Model, run_one

_LOOPBACK = "127.0.0.1"
# The history that Dask keeps by default would grow with the runs.
_SETTINGS = {
    "distributed.admin.low-level-log-length": 100,
    "distributed.admin.log-length": 100,
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.profile.enabled": False,
}


@contextmanager
def connect(workers: int | None, scheduler: str | None) -> Iterator[Client]:
    """Reach a scheduler, or start a local cluster that listens on loopback only."""
    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_SETTINGS))
        # Runs happen in child processes, so local workers can be threads, which start at once.
        address = scheduler or stack.enter_context(
            LocalCluster(
                n_workers=workers or os.cpu_count(),
                threads_per_worker=1,
                processes=False,
                protocol="tcp",
                host=_LOOPBACK,
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},
                worker_dashboard_address=None,
                memory_limit=None,
                silence_logs=logging.CRITICAL,
            )
        )
        try:
            client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {scheduler}: {error}.") from error
        yield stack.enter_context(client)


def outcomes(
    client: Client, job: Job, indices: Iterable[int], supply: Callable[[Request], tuple[str, bytes]]
) -> Generator[tuple[int, Outcome], None, None]:
    """Run, and give each outcome when it arrives. Models are supplied when a run first asks."""
    name = f"harness-{uuid.uuid4().hex}"
    plugins: dict[Request | None, str] = {None: name}
    waiting, arriving, index_of = iter(indices), as_completed(loop=client.loop), {}
    attempts, room = itertools.count(), 0

    def submit(index: int) -> None:
        future = client.submit(run_one, name, index, key=("run", name, next(attempts)))
        index_of[future.key] = index
        arriving.add(future)

    try:
        client.register_plugin(job, name=name)
        for count in itertools.count():
            if count % 50 == 0:  # a cluster may grow
                room = 3 * max(sum(client.nthreads().values()), 16)
            for index in itertools.islice(waiting, max(room - len(index_of), 0)):
                submit(index)
            if not index_of:
                return
            future = next(arriving)
            index = index_of.pop(future.key)
            try:
                answer = future.result()
            except KilledWorker:
                answer = Outcome("crashed", "The run took down each worker that it was given to.")
            if isinstance(answer, Outcome):
                yield index, answer
                continue
            if answer not in plugins:
                model = Model(name, answer, *supply(answer))
                plugins[answer] = f"{name}-{len(plugins)}"
                client.register_plugin(model, name=plugins[answer])
            submit(index)
    except OSError as error:
        raise RunError(
            f"The cluster was lost ({error}). The same command goes on from here."
        ) from error
    finally:
        with suppress(Exception):  # the cluster may be gone
            client.cancel(list(arriving.futures))
            for plugin in plugins.values():
                client.unregister_worker_plugin(plugin)
