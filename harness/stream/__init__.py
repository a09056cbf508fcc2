"""Live PMU streams of IEEE C37.118.2, in and out."""

from harness.c37118.counts import Counts
from harness.stream.client import Client
from harness.stream.server import Served, Server

__all__ = ["Client", "Counts", "Served", "Server"]
