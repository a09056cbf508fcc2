"""What an instance has logged."""

import contextlib
import ctypes
import weakref
from collections import deque
from typing import Any

from fmpy import calloc, fmi1, fmi2, free


class Log:
    """The last messages of one instance."""

    def __init__(self) -> None:
        self._messages = deque[tuple[int, str]](maxlen=1000)

    def add(self, status: int, message: bytes | None) -> None:
        """Keep a message, as one line."""
        self._messages.append((status, " ".join((message or b"").decode(errors="replace").split())))

    def clear(self) -> None:
        """Forget all."""
        self._messages.clear()

    def warnings(self) -> list[str]:
        """Give the warnings."""
        return [message for status, message in self._messages if status == fmi2.fmi2Warning]

    def last_note(self) -> str:
        """Give the last message that is neither a warning nor an error, if there is one."""
        notes = [message for status, message in self._messages if status == fmi2.fmi2OK]
        return notes[-1] if notes else ""

    def worst(self, otherwise: str) -> str:
        """Give the last of the gravest messages, as a sentence."""
        worst = max((status for status, _ in self._messages), default=0)
        said = [message for status, message in self._messages if status == worst][-3:]
        return (" ".join(dict.fromkeys(said)) or otherwise).rstrip(".")[:1000] + "."

    def arguments(self, version: int) -> dict[str, Any]:
        """Give the arguments of fmpy's ``instantiate`` that make an instance write here."""
        if version == 3:
            return {"logMessage": lambda _, status, __, message: self.add(status, message)}
        _logs[id(self)] = self
        callbacks = fmi2.fmi2CallbackFunctions()
        callbacks.logger, callbacks.componentEnvironment = _route, id(self)
        callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(calloc)
        callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(free)
        # fmpy has no proxy for Linux on ARM. Messages then keep their %s and %g.
        with contextlib.suppress(ImportError, OSError):
            from fmpy.logging import addLoggerProxy

            addLoggerProxy(ctypes.byref(callbacks))
        return {"callbacks": callbacks}


# FMI 2.0 logs a format and its arguments, which only fmpy's proxy can expand. That proxy has one
# receiver for the whole process, so the receiver must last, and hand each message to its owner.
_logs: weakref.WeakValueDictionary[int, Log] = weakref.WeakValueDictionary()


def _receive(owner: int, name: bytes, status: int, category: bytes, message: bytes) -> None:
    if log := _logs.get(owner):
        log.add(status, message)
    else:
        fmi1.printLogMessage(owner, name, status, category, message)


_route = fmi2.fmi2CallbackLoggerTYPE(_receive)
