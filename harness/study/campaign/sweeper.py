"""What the scheduler holds for a campaign, so that nothing of it outlives its client."""

import asyncio
from contextlib import suppress
from typing import Any

from distributed import SchedulerPlugin


class Sweeper(SchedulerPlugin):  # type: ignore[misc]
    """Takes a campaign's plugins off the workers when its client leaves, or is killed.

    Dask keeps a worker's plugins for good, and with them the runners and the FMUs. Those of a
    campaign have names that begin with its `name`.
    """

    def __init__(self, name: str, client: str) -> None:
        self.name, self._client = name, client

    def remove_client(self, scheduler: Any, client: str) -> None:
        """Begin to sweep, if it is the campaign's client that has left."""
        if client == self._client:
            self._sweeping = asyncio.create_task(self._sweep(scheduler))

    async def _sweep(self, scheduler: Any) -> None:
        for name in [each for each in scheduler.worker_plugins if each.startswith(self.name)]:
            with suppress(OSError, RuntimeError):  # a worker is gone, or the scheduler is closing
                await scheduler.unregister_worker_plugin(None, name)
        scheduler.remove_plugin(self.name)
