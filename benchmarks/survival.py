"""Whether a campaign keeps its bits through a pause, a killed worker and a killed scheduler."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil

import harness

PAUSE_SECONDS = 360
"""Longer than the five minutes after which Dask gives a silent worker up."""
TIMEOUT_SECONDS = 120
"""For one run. It is shorter than the pause, which must not count as the run's time."""
PATIENCE_SECONDS = 300
RUNS = 30
RUNS_BEFORE_A_FAULT = 4

EXPERIMENT = """
import time
import zlib
import harness

def experiment(seed: int):
    run = harness.simulate(harness.Plant("k.fmu"), 2, sources=[harness.LoadNoise(0.01)], seed=seed)
    time.sleep(0.3)
    return {"checksum": zlib.crc32(run.values.tobytes())}
"""
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def main():
    """Print a line for each trial. The others take place during the pause."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as processes:
        trials = _Trials(Path(folder), processes)
        local = trials.campaign("paused local cluster", "--workers", "2")
        paused = _suspended([local])
        address, cluster = trials.cluster("paused")
        separate = trials.campaign("paused separate cluster", "--scheduler", address)
        paused += _suspended([separate, *cluster])
        wake = time.monotonic() + PAUSE_SECONDS

        expected = trials.checksums("undisturbed", trials.campaign("undisturbed", "--workers", "1"))
        if len(set(expected)) != RUNS:
            raise RuntimeError("The runs of the undisturbed campaign do not all differ.")

        def judge(name, campaign):
            found = trials.checksums(name, campaign)
            same = sum(a == b for a, b in zip(found, expected, strict=True))
            print(f"{name}: {same} of {RUNS} runs have the undisturbed bits", flush=True)

        address, (scheduler, worker, _) = trials.cluster("killed", "--no-nanny")
        campaign = trials.campaign("killed worker", "--scheduler", address)
        worker.kill()
        judge("killed worker", campaign)

        campaign = trials.campaign("killed scheduler", "--scheduler", address)
        scheduler.kill()
        print(f"killed scheduler: exit status {campaign.wait(PATIENCE_SECONDS)}, having said:")
        print(trials.log("killed scheduler").read_text(encoding="utf-8"), end="")
        address, _ = trials.cluster("new", "--no-nanny")
        judge("killed scheduler", trials.campaign("killed scheduler", "--scheduler", address))

        time.sleep(max(wake - time.monotonic(), 0))
        for process in reversed(paused):  # children first, since a parent that wakes may end them
            process.resume()
        judge("paused local cluster", local)
        judge("paused separate cluster", separate)


class _Trials:
    """Starts processes in one folder, and ends them with an exit stack."""

    def __init__(self, folder, processes):
        self._folder, self._processes = folder, processes
        (folder / "noisy.py").write_text(EXPERIMENT, encoding="utf-8")
        harness.build("kundur", folder / "k.fmu")

    def log(self, name):
        return self._folder / f"{name}.log"

    def cluster(self, name, *worker_options):
        """Give the address of a new scheduler with two workers, and the three processes."""
        file = self._folder / f"{name}.json"
        common = *LOOPBACK, "--scheduler-file", file
        started = [self._start(name, "dask", "scheduler", "--port", "0", *common)]
        for _ in range(2):
            options = "--nthreads", "1", *common, *worker_options
            started.append(self._start(name, "dask", "worker", *options))
        _wait_for(lambda: self.log(name).read_text(encoding="utf-8").count("Registered to") == 2)
        return json.loads(file.read_text(encoding="utf-8"))["address"], started

    def campaign(self, name, *options):
        """Start or resume a campaign, and give its process when the first runs are stored."""
        limits = "--runs", RUNS, "--timeout", TIMEOUT_SECONDS
        command = "harness", "campaign", "noisy.py", *limits, "-o", name, *options
        process = self._start(name, *command)
        _wait_for(lambda: self._stored(name) >= RUNS_BEFORE_A_FAULT)
        if self._stored(name) == RUNS:
            raise RuntimeError(f"The campaign '{name}' ended before its fault.")
        return process

    def checksums(self, name, campaign):
        """Wait for a campaign's end."""
        if campaign.wait(PATIENCE_SECONDS):
            raise RuntimeError(self.log(name).read_text(encoding="utf-8"))
        return harness.Campaign.load(self._folder / name)["checksum"].tolist()

    def _stored(self, name):
        folder = self._folder / name
        return harness.Campaign.load(folder).resumed if (folder / "campaign.h5").exists() else 0

    def _start(self, name, *command):
        with self.log(name).open("ab") as log:
            words = [sys.executable, "-m", *map(str, command)]
            process = psutil.Popen(words, cwd=self._folder, stdout=log, stderr=subprocess.STDOUT)
        self._processes.callback(_kill, process)
        return process


def _suspended(parents):
    """Stop some processes and all that they started, as SIGSTOP does."""
    family = [each for parent in parents for each in (parent, *parent.children(recursive=True))]
    for process in family:
        process.suspend()
    return family


def _kill(parent):
    with suppress(psutil.NoSuchProcess):
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                process.kill()
    parent.wait()


def _wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("A process did not get as far as it should.")
        time.sleep(0.2)
