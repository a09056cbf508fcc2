"""Handing runs to a Dask cluster, a few at a time."""

import asyncio
import functools
import logging
import queue
import time
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager
from typing import Any

import dask
from dask.system import CPU_COUNT
from distributed import Client, Future, KilledWorker, LocalCluster

from harness.cosim.fmu_provider import Request
from harness.errors import InputError, RunError
from harness.study.campaign.runner import Hindrance
from harness.study.campaign.store import Outcome
from harness.study.campaign.sweeper import Sweeper
from harness.study.campaign.worker import BATCH_SECONDS, Job, Model, run_batch

Supply = Callable[[Request], tuple[str, bytes]]

CONNECT_SECONDS = 10.0
"""How long a scheduler may take to answer, at first and after it was lost."""
_COUNT_SECONDS = 2.0
"""How often the workers are counted, since a cluster may grow and shrink."""
_FRUITLESS_CONNECTIONS = 3
"""So many connections in a row may break before any run has arrived over them."""
_GOES_ON = "The same command goes on from here."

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


class _LostError(Exception):
    """The connection to the scheduler broke, or that of the scheduler to a worker."""


def _is_news(record: logging.LogRecord) -> bool:
    """Drop the traceback that Dask logs of a client which is closed while it reconnects."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


@contextmanager
def _address_of(workers: int | None, scheduler: str | None) -> Iterator[str]:
    """Yield the scheduler's address, or that of a new cluster which listens on loopback only."""
    # It tells with a traceback of each connection that closes, also after the cluster has.
    logging.getLogger("distributed.batched").setLevel(logging.WARNING)
    logging.getLogger("distributed.client").addFilter(_is_news)
    with dask.config.set(_SETTINGS):
        if scheduler:
            yield scheduler
            return
        # Runs happen in child processes, so local workers can be threads, which start at once.
        with LocalCluster(
            n_workers=workers or CPU_COUNT,
            threads_per_worker=1,
            processes=False,
            protocol="tcp",
            host=_LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},
            # With None, older releases of Dask listen on all interfaces.
            worker_dashboard_address=f"{_LOOPBACK}:0",
            memory_limit=None,
            silence_logs=logging.CRITICAL,
        ) as cluster:
            yield cluster.scheduler_address


def outcomes(
    workers: int | None, scheduler: str | None, job: Job, indices: Iterable[int], supply: Supply
) -> Generator[tuple[int, Outcome], None, None]:
    """Run on a scheduler's cluster or on a local one, and give each outcome when it arrives."""
    with _address_of(workers, scheduler) as address:
        # A local cluster ends with the campaign, and a sweep would only race with its closing.
        dispatcher = functools.partial(_Dispatcher, job=job, supply=supply, sweep=bool(scheduler))
        yield from _reconnecting(address, dispatcher, indices)


def _reconnecting(
    address: str, dispatcher: Callable[[Client], "_Dispatcher"], indices: Iterable[int]
) -> Iterator[tuple[int, Outcome]]:
    """Give each run's outcome once, over as many connections as it takes."""
    missing, fruitless = dict.fromkeys(indices), 0
    try:
        client = _connect(address)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}.") from error
    while True:
        try:
            with closing(client):
                for index, outcome in dispatcher(client).outcomes(missing):
                    del missing[index]
                    fruitless = 0
                    yield index, outcome
            return
        except _LostError as error:
            lost = RunError(f"The cluster at {address} was lost. {_GOES_ON}")
            if (fruitless := fruitless + 1) > _FRUITLESS_CONNECTIONS:
                raise lost from error
            try:
                client = _connect(address)
            except OSError:
                raise lost from error


def _connect(address: str) -> Client:
    return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)


class _Dispatcher:
    """Hands out runs over one connection. Models are supplied when a run first asks."""

    def __init__(self, client: Client, job: Job, supply: Supply, sweep: bool) -> None:
        self._client, self._job, self._supply, self._sweep = client, job, supply, sweep
        self._name = f"harness-{uuid.uuid4().hex}"
        self._supplied: set[Request] = set()
        self._arrived: queue.SimpleQueue[tuple[list[int], Any]] = queue.SimpleQueue()
        """Each batch with its result, or with the exception in its place."""
        self._threads, self._counted = 0, time.monotonic()
        self._warned = False

    def outcomes(self, indices: Iterable[int]) -> Iterator[tuple[int, Outcome]]:
        """Keep two batches in flight for each thread, and size them by the time that runs take."""
        waiting, in_flight, size = deque(indices), 0, 1
        with self._talking():
            if self._sweep:
                self._client.register_plugin(Sweeper(self._name, self._client.id), name=self._name)
            self._client.register_plugin(self._job, name=self._name)
            self._threads = sum(self._client.nthreads().values())
        while waiting or in_flight:
            threads = max(self._count_threads(), 1)
            while waiting and in_flight < 2 * threads:
                count = max(min(size, len(waiting) // (4 * threads)), 1)
                self._submit([waiting.popleft() for _ in range(count)])
                in_flight += 1
            try:
                batch, result = self._arrived.get(timeout=_COUNT_SECONDS)
            except queue.Empty:
                continue
            in_flight -= 1
            done, obstacle = self._unpacked(batch, result)
            seconds = [each.seconds for each in done if each.status == "ok"]
            size = min(int(BATCH_SECONDS / max(*seconds, 1e-3)), 4 * size + 1) if seconds else 1
            waiting.extendleft(reversed(batch[len(done) :]))
            yield from zip(batch, done, strict=False)
            if isinstance(obstacle, Hindrance):
                raise RunError(f"A worker cannot go on. {obstacle.cause.rstrip('.')}. {_GOES_ON}")
            if obstacle and obstacle not in self._supplied:
                self._send_model(obstacle)

    def _count_threads(self) -> int:
        """Give the number of the workers' threads, and tell the user if it stays at zero."""
        if time.monotonic() >= self._counted + _COUNT_SECONDS:
            with self._talking():
                before, self._threads = self._threads, sum(self._client.nthreads().values())
            self._counted = time.monotonic()
            is_deserted = not before and not self._threads
            if is_deserted and not self._warned:
                message = "The cluster has no workers. The campaign waits until one joins."
                warnings.warn(message, stacklevel=1)
            self._warned = is_deserted
        return self._threads

    def _submit(self, batch: list[int]) -> None:
        with self._talking():
            future = self._client.submit(run_batch, self._name, batch, pure=False)
        self._client.loop.add_callback(self._fetch, batch, future)

    async def _fetch(self, batch: list[int], future: Future) -> None:
        """Wait in Dask's own thread, since a result that is lost with its worker may take long."""
        try:
            result = await self._client.gather(future, asynchronous=True)
        except (Exception, asyncio.CancelledError) as error:
            result = error
        self._arrived.put((batch, result))

    def _unpacked(
        self, batch: list[int], result: Any
    ) -> tuple[list[Outcome], Request | Hindrance | None]:
        if isinstance(result, KilledWorker):  # the runs of a longer batch are tried one by one
            lost = Outcome("crashed", "The run took down each worker that it was given to.")
            return [lost] if len(batch) == 1 else [], None
        if isinstance(result, BaseException):
            with self._talking():
                raise result
        done, obstacle = result
        return done, obstacle

    def _send_model(self, request: Request) -> None:
        model = Model(self._name, request, *self._supply(request))
        self._supplied.add(request)
        with self._talking():
            self._client.register_plugin(model, name=f"{self._name}-{len(self._supplied)}")

    @contextmanager
    def _talking(self) -> Iterator[None]:
        """Know a broken connection, for which Dask has many exceptions."""
        try:
            yield
        except (OSError, CancelledError, asyncio.CancelledError) as error:
            raise _LostError from error
        except Exception as error:
            if self._client.status == "running":
                raise
            raise _LostError from error
