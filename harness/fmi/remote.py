"""An instance in a child process, so that the FMU's crash is an error and not ours.

Run as a module, this is the child. Calls and answers pass over its standard input and output.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from harness.arrays import Floats
from harness.errors import HarnessError, RunError
from harness.fmi.description import Description, Kind, Variable
from harness.fmi.exchange import Exchange
from harness.fmi.instance import Instance, Port
from harness.fmi.native import CoSimulation


def instantiate(folder: Path, description: Description, kind: Kind) -> Instance:
    """Make an instance in this process."""
    return (CoSimulation if kind == "cosimulation" else Exchange)(folder, description)


class Remote:
    """Stands for an instance in a child process. `Instance` describes the methods."""

    def __init__(self, folder: Path, description: Description, kind: Kind) -> None:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        weakref.finalize(self, _stop, self._child)
        self._call("instantiate", folder, description, kind)

    def _call(self, *request: object) -> Any:
        assert self._child.stdin
        assert self._child.stdout
        try:
            pickle.dump(request, self._child.stdin)
            self._child.stdin.flush()
            answer = pickle.load(self._child.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            status = self._child.wait()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            raise RunError(f"the FMU crashed its process ({cause}).") from None
        if isinstance(answer, HarnessError):
            raise answer
        return answer

    def reporting(self) -> contextlib.AbstractContextManager[None]:  # noqa: D102
        return contextlib.nullcontext()

    def start(self, values: Mapping[Variable, float]) -> list[str]:  # noqa: D102
        return list(self._call("start", values))

    def reset(self) -> None:  # noqa: D102
        self._call("reset")

    def port(self, variables: Sequence[Variable]) -> Port:  # noqa: D102
        number, values = self._call("port", variables), np.zeros(len(variables))

        def read() -> None:
            values[:] = np.frombuffer(self._call("read", number))

        return Port(
            values, read, lambda: len(values) and self._call("write", number, values.tobytes())
        )

    def step(self, time: float, length: float) -> None:  # noqa: D102
        self._call("step", time, length)

    def evaluate(  # noqa: D102
        self,
        time: float,
        states: Floats,
        inputs: Mapping[Variable, float],
        outputs: Sequence[Variable],
    ) -> Floats:
        return np.asarray(self._call("evaluate", time, states, inputs, outputs))

    def jacobian(self, unknowns: Sequence[Variable], knowns: Sequence[Variable]) -> Floats:  # noqa: D102
        return np.asarray(self._call("jacobian", unknowns, knowns))


def _stop(child: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(BrokenPipeError), child:
        child.kill()


def serve() -> None:
    """Answer calls until the parent goes."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what the FMU prints must not mix with the answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    instance: Any = None
    ports: list[Port] = []

    def answer(name: str, *arguments: Any) -> object:
        if name == "port":
            ports.append(instance.port(*arguments))
            return len(ports) - 1
        if name == "read":
            ports[arguments[0]].read()
            return ports[arguments[0]].values.tobytes()
        if name == "write":
            ports[arguments[0]].values[:] = np.frombuffer(arguments[1])
            return ports[arguments[0]].write()
        if name == "reset":
            ports.clear()
        return getattr(instance, name)(*arguments)

    with contextlib.suppress(EOFError, BrokenPipeError):
        while request := pickle.load(sys.stdin.buffer):
            try:
                if instance is None:
                    instance, result = instantiate(*request[1:]), None
                else:
                    with instance.reporting():
                        result = answer(*request)
            except HarnessError as error:
                result = error
            pickle.dump(result, answers)
            answers.flush()
    os._exit(0)
