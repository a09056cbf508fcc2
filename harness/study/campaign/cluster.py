"""Handing runs to a Dask cluster, a few at a time."""

import logging
import math
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import dask
from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster, as_completed

from harness.cosim.fmu_provider import Request
from harness.errors import InputError, RunError
from harness.study.campaign.store import Outcome
from harness.study.campaign.worker import BATCH_SECONDS, Job, Model, run_batch

_LOOPBACK = "127.0.0.1"
# The history that Dask keeps by default would grow with the runs.
_SETTINGS = {
    "distributed.admin.low-level-log-length": 100,
    "distributed.admin.log-length": 100,
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.profile.enabled": False,
    # After a laptop's sleep, or Ctrl-Z, the local workers would be given up, and nothing would run.
    "distributed.scheduler.worker-ttl": None,
}


@contextmanager
def connect(workers: int | None, scheduler: str | None) -> Iterator[Client]:
    """Reach a scheduler, or start a local cluster that listens on loopback only."""
    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_SETTINGS))
        # It tells with a traceback of each connection that closes, also after the cluster has.
        logging.getLogger("distributed.batched").setLevel(logging.WARNING)
        # Runs happen in child processes, so local workers can be threads, which start at once.
        address = scheduler or stack.enter_context(
            LocalCluster(
                n_workers=workers or CPU_COUNT,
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
    waiting, arriving = deque(indices), as_completed(loop=client.loop)
    batches: dict[object, list[int]] = {}
    size, threads, counted = 1, 1, -math.inf
    try:
        client.register_plugin(job, name=name)
        while waiting or batches:
            if time.monotonic() > counted + 2:  # a cluster may grow
                threads, counted = max(sum(client.nthreads().values()), 1), time.monotonic()
            while waiting and len(batches) < 2 * threads:
                count = max(min(size, len(waiting) // (4 * threads)), 1)
                batch = [waiting.popleft() for _ in range(count)]
                arriving.add(future := client.submit(run_batch, name, batch, pure=False))
                batches[future.key] = batch
            future = next(arriving)
            batch = batches.pop(future.key)
            try:
                done, request = future.result()
            except KilledWorker:
                lost = Outcome("crashed", "The run took down each worker that it was given to.")
                done, request, size = [lost] * (len(batch) == 1), None, 1
            else:
                seconds = [each.seconds for each in done if each.status == "ok"]
                size = min(int(BATCH_SECONDS / max(*seconds, 1e-3)), 4 * size + 1) if seconds else 1
            waiting.extendleft(reversed(batch[len(done) :]))
            yield from zip(batch, done, strict=False)
            if request and request not in plugins:
                model = Model(name, request, *supply(request))
                plugins[request] = f"{name}-{len(plugins)}"
                client.register_plugin(model, name=plugins[request])
    except OSError as error:
        raise RunError(
            f"The cluster was lost ({error}). The same command goes on from here."
        ) from error
    finally:
        with suppress(Exception):  # the cluster may be gone
            client.cancel(list(arriving.futures))
            for plugin in plugins.values():
                client.unregister_worker_plugin(plugin)
