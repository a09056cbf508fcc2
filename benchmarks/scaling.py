"""Cold builds, cached loads and steps: nordic44, and chains of ieee68 written as one flat model."""

import itertools
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness
from benchmarks.timing import cpu_seconds
from harness.export.source import LIBRARY
from harness.tables import Table

_COMPONENT = r"\b(bus|line|transformer|load|G)(?=\d)"


def main():
    """Print a row for each model."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        models = {"nordic44": "nordic44"}
        for copies in (1, 3, 10):
            models[f"{copies} x ieee68"] = path = Path(folder, f"Chain{copies}.mo")
            path.write_text(_chain(copies))
        usual, os.environ["HARNESS_CACHE"] = dict(os.environ), folder
        for name, model in models.items():
            began = time.monotonic()
            build = subprocess.Popen(
                [sys.executable, "-m", "harness", "build", model], stdout=subprocess.DEVNULL
            )
            usage = os.wait4(build.pid, 0)[2]
            built = time.monotonic()
            plant = harness.Plant(model)
            loaded = time.monotonic()
            steps = [_step(plant, noise) for noise in (0.0001, 0.01)]
            figures = (
                built - began,
                usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss / 1e3,
                loaded - built,
                *steps,
            )
            rows.append((name, str(len(plant.states)), *(f"{each:.3g}" for each in figures)))
        os.environ.clear()
        os.environ.update(usual)
    print(
        Table(
            (
                "model",
                "states",
                "build s",
                "its CPU s",
                "its peak MB",
                "cached load s",
                "20 ms at noise 0.0001, in microseconds",
                "at 0.01",
            ),
            rows,
        )
    )


def _step(plant, noise):
    """Give the microseconds for 20 ms. Weak noise meets no limit, and needs one step."""
    sources = [harness.LoadNoise(noise)]
    return 5e3 * cpu_seconds(lambda: harness.simulate(plant, 4, sources=sources), 3)


def _chain(copies):
    """Join copies of ieee68 by ties that carry nothing. Each keeps its slack."""
    text = (LIBRARY / "Networks" / "IEEE68.mo").read_text()
    declarations, connections = text[
        text.index("  // 1 applies") : text.rindex("  annotation (")
    ].split("\nequation\n")
    letters = "abcdefghij"[:copies]
    ties = list(itertools.pairwise(letters))
    return "\n".join(
        [
            "model Chain import GridHarness.*; inner System system;",
            *(re.sub(_COMPONENT, rf"{each}\1", declarations) for each in letters),
            *(f"Grid.Line tie{a}(X=0.05);" for a, _ in ties),
            "equation",
            *(re.sub(_COMPONENT, rf"{each}\1", connections) for each in letters),
            *(
                f"connect({a}bus18.pin, tie{a}.from); connect(tie{a}.to, {b}bus18.pin);"
                for a, b in ties
            ),
            "end Chain;",
        ]
    )
