"""Finding omc, and talking to it."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from harness.errors import InputError, ModelError

_STRING = re.compile(r'"((?:[^"\\]+|\\.)*+)"', re.DOTALL)
_HEAD = re.compile(
    r"^(?:\[(.*):(\d+):\d+-\d+:\d+:\w+\] )?(Error|Internal error|Warning|Notification):? ",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Message:
    """Something that omc has to say."""

    level: str
    file: str
    line: int
    text: str


class RefusalError(ModelError):
    """omc answered a command with errors."""

    def __init__(self, messages: list[Message]) -> None:
        super().__init__(*(message.text for message in messages))
        self.messages = messages


def find_omc() -> Path:
    """Give the omc under ``$OPENMODELICAHOME``, else the one on the path."""
    home = os.environ.get("OPENMODELICAHOME")
    if found := shutil.which("omc", path=str(Path(home, "bin")) if home else None):
        return Path(found).absolute()
    where = f"in {Path(home, 'bin')}" if home else "on the PATH"
    raise InputError(
        f"No omc {where}. Install OpenModelica from https://openmodelica.org/download, "
        "or set OPENMODELICAHOME to its folder."
    )


def quoted(text: str | Path) -> str:
    """Write a text or a path as a Modelica string."""
    text = text.absolute().as_posix() if isinstance(text, Path) else text
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class Session:
    """A running omc, in a folder of its own."""

    def __init__(self, omc: Path, commands: IO[str], answers: IO[str]) -> None:
        self._commands, self._answers = commands, answers
        self.warnings: list[str] = []
        self.folder = Path(self._receive(f"{omc} does not start"))

    def send(self, command: str) -> str:
        """Run a command of omc's scripting language, and give the answer as omc writes it."""
        # The messages are fetched here: OMPython garbles all but ASCII, and trips over some quotes.
        with suppress(OSError):  # if the worker has gone, its last answer says why
            print(json.dumps(f"{command}; getErrorString()"), file=self._commands, flush=True)
        answer = self._receive("omc stopped")
        if not (strings := list(_STRING.finditer(answer))):
            # omc answers nothing if its message would cut a character in two.
            reason = answer or "omc cannot read it. Look for a name that is not ASCII."
            raise RefusalError([Message("error", "", 0, reason)])
        messages = _messages(re.sub(r'\\(["\\])', r"\1", strings[-1][1]))
        if any(message.level == "error" for message in messages):
            raise RefusalError(messages)
        self.warnings += [message.text for message in messages if message.level == "warning"]
        return answer[: strings[-1].start()].strip()

    def _receive(self, trouble: str) -> str:
        answer = json.loads(self._answers.readline() or '{"failure": "it was killed"}')
        if "failure" in answer:
            raise ModelError(f"{trouble}: {answer['failure']}.")
        return str(answer["result"])


@contextmanager
def started(omc: Path, environment: Mapping[str, str]) -> Iterator[Session]:
    """Yield a session, of which no process and no file remains afterwards."""
    worker = subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("worker.py"), omc],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env={**os.environ, **environment},
        start_new_session=True,  # a signal to our whole group must leave it time to clean up
    )
    assert worker.stdin
    assert worker.stdout
    try:
        yield Session(omc, worker.stdin, worker.stdout)
    finally:
        worker.communicate()


def _messages(report: str) -> list[Message]:
    parts = _HEAD.split(report)[1:]
    return [
        Message(level.lower().removeprefix("internal "), file or "", int(line or 0), text)
        for file, line, level, text in zip(*(parts[k::4] for k in range(4)), strict=True)
    ]
