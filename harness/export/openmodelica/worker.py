"""A process that owns omc and its scratch folder, and outlives a caller that is killed.

It reads one command a line and writes one answer a line, both as JSON. When its input closes, for
whatever reason, it ends omc with all that omc started, and removes the folder.
"""

import json
import os
import queue
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

START_SECONDS = 15


def answer(**fields: object) -> None:
    """Write to the caller, if it is still there."""
    with suppress(OSError):
        print(json.dumps(fields), flush=True)


def start(omc: str, folder: Path) -> subprocess.Popen[bytes]:
    """Start omc as a server, with all its files in the folder."""
    # omc downloads a package index when the libraries in its home are on its search path, or when
    # there are none. So it gets a home that is neither searched nor empty.
    (folder / ".openmodelica" / "libraries" / "none").mkdir(parents=True)
    places = dict.fromkeys(("HOME", "APPDATA", "TMPDIR", "TEMP", "TMP"), str(folder))
    with (folder / "omc.log").open("wb") as log:
        return subprocess.Popen(
            [omc, "--locale=C", "--interactive=zmq"],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            cwd=folder,
            env=os.environ | places,
            start_new_session=True,
        )


def stop(server: subprocess.Popen[bytes]) -> None:
    """End omc, and the compilers that it runs."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(server.pid)], capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(server.pid, signal.SIGKILL)
    server.wait()


def address(log: Path) -> str:
    """Wait until omc tells where it listens."""
    deadline = time.monotonic() + START_SECONDS
    while time.monotonic() < deadline:
        found = re.search(r"port in file: (.+)", log.read_text(errors="replace"))
        if found and Path(found[1]).is_file() and (port := Path(found[1]).read_text()):
            return port
        time.sleep(0.02)
    raise TimeoutError(f"no answer within {START_SECONDS} s")


def serve(folder: Path, commands: queue.SimpleQueue[str]) -> None:
    """Pass each command on through OMPython."""
    try:
        from OMPython import OMCSessionPort

        session = OMCSessionPort(address(folder / "omc.log"))
        answer(result=str(folder))
        while True:
            answer(result=session.sendExpression(commands.get(), parsed=False))
    except Exception as error:
        answer(failure=str(error))


def last_words(log: Path, status: int) -> str:
    """Say why omc ended."""
    lines = log.read_text(errors="replace").splitlines()
    said = " ".join(line.strip() for line in lines if not re.search("ZeroMQ|port in file", line))
    how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return f"{said.strip()[:400].rstrip('.')} ({how})" if said.strip() else str(how)


def main(omc: str) -> None:
    """Serve until the caller or omc has gone."""
    commands: queue.SimpleQueue[str] = queue.SimpleQueue()
    finished = threading.Event()

    def listen() -> None:
        for line in sys.stdin:
            commands.put(json.loads(line))
        finished.set()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: finished.set())
    with tempfile.TemporaryDirectory(prefix="harness-omc-") as scratch:
        tempfile.tempdir = scratch  # for OMPython's own log
        folder = Path(scratch)
        server = start(omc, folder)
        try:
            threading.Thread(target=listen, daemon=True).start()
            threading.Thread(target=serve, args=(folder, commands), daemon=True).start()
            while not finished.is_set() and server.poll() is None:
                time.sleep(0.02)
            if server.returncode is not None:
                answer(failure=last_words(folder / "omc.log", server.returncode))
        finally:
            stop(server)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except OSError as error:
        answer(failure=error.strerror)
    os._exit(0)  # OMPython would otherwise wait to say goodbye to an omc that has gone
