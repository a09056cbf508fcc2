"""Campaigns among faults of their cluster and their file system. All traffic is on loopback."""

import errno
import json
import logging
import os
import random
import shutil
import subprocess
import sys
import time
import warnings
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np
import psutil
import pytest
from distributed import LocalCluster

import harness
from harness import Campaign, run_campaign
from harness.export.toolchain import find_compiler
from harness.study.campaign import cluster, plan

STORED = Path(__file__).parents[1] / "release" / "stored" / "0.1.0"

HANGS_ONCE = """
import os, pathlib, time

def experiment(seed: int):
    calls = pathlib.Path(__file__).with_name("calls")
    with calls.open("a") as file:
        print(os.getpid(), file=file)
    if len(calls.read_text().split()) == 2:
        time.sleep(600)
    return {"x": seed, "hash": hash("a text") % 2**50}
"""


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def when_there_are_no_workers(act):
    def show(message, *_):
        if "The cluster has no workers" in str(message):
            act()

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = show
        yield


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_COUNT_SECONDS", 0.1)
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    (tmp_path / "calls").touch()
    (tmp_path / "hangs.py").write_text(HANGS_ONCE)
    return tmp_path / "hangs.py"


@pytest.fixture
def far():
    with LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as started:
        yield started


def test_a_killed_client_no_workers_and_a_broken_connection(experiment, tmp_path, far):
    def calls():
        return (tmp_path / "calls").read_text().split()

    address, folder = far.scheduler_address, tmp_path / "c"
    command = ["harness", "campaign", experiment, "--runs", "3", "--scheduler", address]
    with subprocess.Popen([sys.executable, "-m", *command, "-o", folder]) as client:
        try:
            wait_for(lambda: len(calls()) == 2 and Campaign.load(folder).resumed == 1)
            runner = psutil.Process(int(calls()[1]))
        finally:
            client.kill()
    wait_for(lambda: not any(name.startswith("harness") for name in far.scheduler.plugins))
    assert not runner.is_running()
    assert not far.scheduler.worker_plugins.keys() - {"shuffle", "spans"}
    assert len(calls()) == 2  # the run that was ended got no second try

    def break_the_connection_and_add_a_worker():
        for stream in list(far.scheduler.client_comms.values()):
            far.loop.add_callback(stream.comm.abort)
        far.scale(1)

    far.scale(0)
    wait_for(lambda: not far.scheduler.workers and not far.workers)
    with when_there_are_no_workers(break_the_connection_and_add_a_worker):
        campaign = run_campaign(experiment, 3, folder, scheduler=address)
    assert campaign["x"].tolist() == campaign.columns()["seed"].tolist()
    assert len(set(calls())) > 1
    assert len(set(campaign["hash"])) == 1  # so sets have one order in all runners


def test_a_campaign_that_was_swept_off_its_worker_is_sent_again(tmp_path, far, monkeypatch):
    (tmp_path / "draws.py").write_text(DRAWS)
    submit = cluster._Dispatcher._submit

    def sweep_and_submit(dispatcher, batch):
        monkeypatch.undo()
        dispatcher._client.unregister_worker_plugin(dispatcher._name)
        submit(dispatcher, batch)

    monkeypatch.setattr(cluster._Dispatcher, "_submit", sweep_and_submit)
    done = run_campaign(tmp_path / "draws.py", 1, tmp_path / "c", scheduler=far.scheduler_address)
    assert done.status == ["ok"]


def test_a_killed_scheduler_is_named(experiment, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    file = tmp_path / "address"
    options = ["--host", "127.0.0.1", "--port", "0", "--scheduler-file", file]
    options += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", "dask", "scheduler", *options]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as scheduler:

        def kill():
            monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
            scheduler.kill()

        try:
            wait_for(lambda: file.exists() and file.read_text().endswith("}"))
            address = json.loads(file.read_text())["address"]
            with when_there_are_no_workers(kill), pytest.raises(harness.RunError) as caught:
                run_campaign(experiment, 1, tmp_path / "c", scheduler=address)
        finally:
            scheduler.kill()
    said = f"The cluster at {address} was lost. The same command goes on from here."
    assert str(caught.value) == said
    assert "Traceback" not in caplog.text
    assert Campaign.load(tmp_path / "c").status == ["pending"]


PAUSES = """
import os, signal, time
import harness

def experiment(seed: int):
    os.kill(os.getppid(), signal.SIGSTOP)  # the campaign's process, which holds the worker
    time.sleep(2.1)
    os.kill(os.getppid(), signal.SIGCONT)
    time.sleep(0.1)
    return harness.Result({"x": 1}, {"run": harness.Recording([0, 1], [[2], [3]], ["x"])})
"""
NO_LOCKS = "#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it replaces flock through LD_PRELOAD")
def test_a_pause_is_not_a_timeout_and_a_file_system_needs_no_locks(tmp_path):
    (tmp_path / "pauses.py").write_text(PAUSES)
    (source := tmp_path / "no_locks.c").write_text(NO_LOCKS)
    library = tmp_path / "no_locks.so"
    subprocess.run([*find_compiler(), "-shared", "-fPIC", source, "-o", library], check=True)
    script = (
        "import harness; harness.run_campaign('pauses.py', 1, 'c', workers=1, timeout=2, keep=True)"
    )
    answer = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env={**os.environ, "LD_PRELOAD": str(library)},
        capture_output=True,
        text=True,
    )
    assert answer.returncode == 0, answer.stderr
    assert f"c cannot be locked ({os.strerror(errno.ENOLCK)}). See to it" in answer.stderr
    assert "Traceback" not in answer.stderr
    campaign = Campaign.load(tmp_path / "c")
    assert campaign.status == ["ok"]
    assert campaign.recordings(0)["run"]["x"].tolist() == [2, 3]


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_campaign_opens_while_h5py_has_it_open(tmp_path, mode):
    folder = shutil.copytree(STORED / "campaign", tmp_path / "c")
    with h5py.File(folder / "campaign.h5", mode):
        assert Campaign.load(folder).status == ["ok", "diverged"] * 2


def test_a_campaign_of_an_earlier_release_says_why_it_cannot_go_on(tmp_path, monkeypatch):
    folder = shutil.copytree(STORED / "campaign", tmp_path / "c")
    (tmp_path / "study.py").write_text(Campaign.load(folder).provenance["code"]["study"])
    grid, seed = (Campaign.load(folder).provenance[key] for key in ("parameters", "seed"))
    monkeypatch.setattr(plan, "versions", lambda: {"grid-harness": "9.0"})
    with pytest.raises(harness.InputError, match=r"began with grid-harness 0\.1\.0, and 9\.0 may"):
        run_campaign(tmp_path / "study.py", 3, folder, grid=grid, seed=seed)
    assert (folder / "campaign.h5").read_bytes() == (STORED / "campaign/campaign.h5").read_bytes()


DRAWS = """
import random
import numpy as np

def experiment(seed: int):
    return {"numpy": np.random.random(), "python": random.random()}
"""


def test_the_global_generators_follow_a_runs_seed_and_are_then_put_back(tmp_path):
    (path := tmp_path / "draws.py").write_text(DRAWS)
    first, other = harness.run(path, 1).metrics, harness.run(path, 2).metrics
    np.random.seed(7)
    random.seed(7)
    assert harness.run(path, 1).metrics == first
    assert not set(first.values()) & set(other.values())
    assert np.random.random() == np.random.RandomState(7).random()
    assert random.random() == random.Random(7).random()
