import csv
import json
import os
import signal
import subprocess
import sys
import time

import h5py
import numpy as np
import psutil
import pytest

import harness
from harness import Campaign, run_campaign

SWING = """
import time
import harness
from beside import measure

def experiment(seed: int, gain: float = 20, pause: float = 0):
    run = harness.simulate(harness.Plant("k.fmu", {"pss_gain": gain}), 1, sources=[harness.LoadNoise(0.01)], seed=seed)
    time.sleep(pause)
    return harness.Result({"swing": measure(run)}, recordings={"run": run})
"""
BESIDE = 'def measure(run):\n    return run["G1.speed"].std()\n'
COMMAND = [
    sys.executable,
    "-m",
    "harness",
    "campaign",
    "swing.py",
    "--set",
    "pause=0.1",
    "--runs",
    "24",
    "--json",
]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "swing.py").write_text(SWING)
    (folder / "beside.py").write_text(BESIDE)
    harness.build("kundur", folder / "k.fmu")
    return folder


@pytest.fixture(scope="module")
def undisturbed(project):
    subprocess.run([*COMMAND, "--workers", "1", "-o", "one"], cwd=project, check=True)
    values = Campaign.load(project / "one")["swing"]
    assert len(set(values)) == 24
    return values.tolist()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def done(folder):
    return Campaign.load(folder).resumed if (folder / "campaign.h5").exists() else 0


def test_a_killed_campaign_on_two_workers_resumes_to_the_same_bits(project, undisturbed):
    command = [*COMMAND, "--workers", "2", "-o", "two"]
    with subprocess.Popen(command, cwd=project) as process:
        wait_for(lambda: done(project / "two") >= 4)
        client = psutil.Process(process.pid)
        listening = {c.laddr.ip for c in client.net_connections() if c.status == "LISTEN"}
        runners = client.children()
        process.kill()
    assert listening == {"127.0.0.1"}
    assert len(runners) == 2
    wait_for(lambda: not any(r.is_running() and r.status() != "zombie" for r in runners))
    summary = json.loads(subprocess.check_output(command, cwd=project))
    assert 4 <= summary["resumed"] < 24
    assert (summary["runs"], summary["failed"]) == (24, 0)
    assert summary["metrics"]["swing"]["std"] == np.std(undisturbed, ddof=1)
    assert Campaign.load(project / "two")["swing"].tolist() == undisturbed


def test_a_separate_cluster_without_files_or_compiler_that_loses_a_worker(
    project, undisturbed, tmp_path
):
    def start(name, *arguments):
        (tmp_path / name).mkdir()
        environment = {**os.environ, "CC": "none", "HARNESS_CACHE": str(tmp_path / "unused")}
        options = [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            tmp_path / "address",
        ]
        command = [sys.executable, "-m", "dask", *arguments, *options]
        return subprocess.Popen(
            command, cwd=tmp_path / name, env=environment, stderr=subprocess.DEVNULL
        )

    cluster = [start("scheduler", "scheduler", "--port", "0")]
    try:
        cluster += [start(name, "worker", "--no-nanny", "--nthreads", "1") for name in "ab"]
        wait_for(
            lambda: (
                (tmp_path / "address").exists() and (tmp_path / "address").read_text().endswith("}")
            )
        )
        address = json.loads((tmp_path / "address").read_text())["address"]
        with subprocess.Popen(
            [*COMMAND, "--scheduler", address, "-o", "far"], cwd=project
        ) as process:
            wait_for(lambda: done(project / "far") >= 4)
            cluster[1].send_signal(signal.SIGKILL)
        assert process.returncode == 0
    finally:
        for each in cluster:
            each.kill()
            each.wait()
    assert Campaign.load(project / "far")["swing"].tolist() == undisturbed
    assert not (tmp_path / "unused").exists()


def test_adding_runs_keeping_and_replaying_but_no_mixing(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("swing.py", "beside.py", "k.fmu"):
        (tmp_path / name).write_bytes((project / name).read_bytes())
    options = {"grid": {"gain": [0, "20"]}, "keep": True, "workers": 1}
    first, more = (run_campaign("swing.py", runs, "c", **options) for runs in (1, 2))
    assert (len(more), more.resumed) == (4, 2)
    assert more["swing"][:2].tolist() == first["swing"].tolist()
    assert more.columns()["gain"] == [0, 20, 0, 20]
    assert more.recordings(3)["run"].provenance["seed"] == more.columns()["seed"][3]
    assert (
        more.replay(2).metrics["swing"]
        == more["swing"][2]
        == more.recordings(2)["run"]["G1.speed"].std()
    )
    with h5py.File("c/campaign.h5") as file:
        assert file["metrics"][:, 0].tolist() == more["swing"].tolist()

    with pytest.raises(harness.InputError, match="seed = 0"):
        run_campaign("swing.py", 3, "c", seed=1, **options)
    (tmp_path / "beside.py").write_text(BESIDE.replace("G1", "G2"))
    harness.build("two_area", "k.fmu", overwrite=True)
    with pytest.raises(harness.InputError, match=r"beside\.py and the FMU of k\.fmu changed"):
        run_campaign("swing.py", 3, "c", **options)
    assert len(Campaign.load("c")) == 4


TROUBLE = """
import harness

def experiment(seed: int, fmu: str, way: int):
    if way == 5:
        raise ValueError("=1+1")
    run = harness.simulate(harness.Plant(fmu, {"failure": way}), 2, events=[harness.Step("u", 0, 1)])
    return {"x": run["x"][-1]}
"""


def test_a_run_that_fails_in_any_way_costs_that_run_only(faulty, cli, tmp_path):
    (tmp_path / "trouble.py").write_text(TROUBLE)
    arguments = [
        "--set",
        f"fmu={faulty}",
        "--set",
        "way=1,2,0,4,5,0",
        "--timeout",
        4,
        "--workers",
        1,
    ]
    answer = cli("campaign", "trouble.py", "--runs", 1, *arguments, "-o", "c", "--json")
    assert answer.returncode == 1
    assert json.loads(answer.stdout)["failed"] == 4
    campaign = Campaign.load(tmp_path / "c")
    assert campaign.status == ["diverged", "crashed", "ok", "timeout", "error", "ok"]
    assert "Abort" in campaign.errors[1]
    assert "trouble.py:6: ValueError" in campaign.errors[4]
    assert campaign["x"] == pytest.approx([np.nan, np.nan, 2, np.nan, np.nan, 2], nan_ok=True)
    assert "4 failed, 1 diverged, 1 crashed, 1 timeout, 1 error" in repr(campaign)
    assert "1 is too far" in cli("replay", "c", 0).stderr


NORMAL = """
import numpy as np
import harness

def experiment(seed: int, label: str = ""):
    x = np.random.default_rng(seed).normal(3.5, 2)
    return harness.Result({"x": x}, truth={"x": 3}, standard_errors={"x": 1})
"""


def test_the_summary_of_a_known_distribution_and_its_csv(tmp_path):
    (tmp_path / "normal.py").write_text(NORMAL)
    campaign = run_campaign(
        tmp_path / "normal.py", 600, tmp_path / "c", grid={"label": '=SUM(1,"2")\nä'}, workers=1
    )
    x = campaign.summary()["metrics"]["x"]
    assert (x["mean"], x["std"], x["median"], x["bias"]) == pytest.approx(
        (3.5, 2, 3.5, 0.5), abs=0.4
    )
    assert (x["q05"], x["q95"], x["mse"]) == pytest.approx((0.21, 6.79, 4.25), abs=0.9)
    assert x["coverage"] == pytest.approx(0.658, abs=0.08)
    assert x["mean_high"] - x["mean"] == pytest.approx(1.9639 * x["std"] / 600**0.5, rel=1e-4)
    assert campaign.summary({"x": 0})["metrics"]["x"]["bias"] == x["mean"]
    campaign.to_csv(tmp_path / "runs.csv")
    with (tmp_path / "runs.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows[7]["label"] == '\'=SUM(1,"2")\nä'
    assert [float(row["x"]) for row in rows] == campaign["x"].tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grid": {"nois": [1]}}, "Did you mean noise"),
        ({"grid": {"noise": ["a"]}}, "takes float"),
        ({"runs": 10**7}, "limit"),
        ({"scheduler": "no such://x"}, "No Dask scheduler"),
    ],
)
def test_bad_requests_are_refused(tmp_path, options, message):
    with pytest.raises(harness.InputError, match=message):
        run_campaign("ieee68_wadc", **{"runs": 1, "folder": tmp_path, **options})
