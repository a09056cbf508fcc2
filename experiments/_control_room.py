"""The process in which wire_loop's controller runs. It knows the grid only by its stream."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import harness


@contextmanager
def running(controller: harness.Controller, address: str) -> Iterator[None]:
    """Run a controller on a stream, in a process of its own, until that stream ends."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, __file__, address]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
    ) as process:
        try:
            pickle.dump(controller, process.stdin)
            process.stdin.close()
            if not process.stdout.readline():
                raise harness.RunError("The controller's process did not start.")
            yield
            if process.wait(timeout=30):
                raise harness.RunError("The controller's process failed.")
        finally:
            process.kill()


if __name__ == "__main__":
    law, client = pickle.load(sys.stdin.buffer), harness.stream.Client(sys.argv[1], patience=10)
    print("ready", flush=True)
    client.control(law)
