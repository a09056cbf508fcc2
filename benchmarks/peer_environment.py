"""ANDES and TOPS, in an environment of their own, which is made on first use."""

import functools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

TOOLS = Path(__file__).parent / "peer_tools"


@functools.cache
def python():
    """Give the peers' interpreter. PEERS_ENVIRONMENT chooses its folder."""
    folder = Path(os.environ.get("PEERS_ENVIRONMENT", Path(__file__).parent / ".peers"))
    if not (folder / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        install = ["-m", "pip", "install", "--quiet", "--requirement", TOOLS / "requirements.txt"]
        subprocess.run([folder / "bin" / "python", *install], check=True)
        (folder / "installed").touch()
    return folder / "bin" / "python"


def wecc179(dyr):
    """Give the RAW and a DYR of the case that comes with ANDES."""
    (folder,) = python().parents[1].glob("lib/*/site-packages/andes/cases/wecc")
    return [str(folder / "wecc.raw"), str(folder / dyr)]


def run(tool, **request):
    """Give a peer's speeds at each 20 ms, and its CPU seconds for the set-up and for the run."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "request.json").write_text(json.dumps(request))
        command = [python(), "-W", "ignore", TOOLS, tool, "request.json", "result.npz"]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        with np.load(Path(folder, "result.npz")) as result:
            return result["speeds"], float(result["setup"]), float(result["seconds"])
