"""OpenIPSL's examples, unchanged, through `Plant` and `simulate` at their default settings.

An example passes if it builds, and runs to its stop time or to 20 s. ``openipsl.tsv`` lists the
examples, with the cause for each that is known to fail or to differ. Some are compared with
OpenModelica's own simulation; ``openipsl_reference.md`` says how those numbers were made.
"""

import csv
import os
import sys
import tempfile
import threading
import warnings
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import fmpy
import numpy as np

import harness
from harness.child import Channel, Child, DiedError
from harness.progress import progress_bar

EXAMPLES = Path(__file__).with_name("openipsl.tsv")
REFERENCE = Path(__file__).with_name("openipsl_reference.npz")

LONGEST_RUN = 20
"""Simulated seconds."""
TIME_LIMIT = 900
"""Seconds of the clock for one example, with its build."""
AGREEMENT = 0.01
"""The largest difference from OpenModelica, as a share of a channel's peak swing."""
LEAST_SWING = 1e-6
"""Per unit. A channel that moves less, as an infinite bus does, is judged by this instead."""


@dataclass(frozen=True)
class Outcome:
    """What became of an example."""

    error: str = ""
    differences: dict[str, float] | None = None
    """For each channel of the reference, the largest difference over the peak swing."""


def examples(column: str = "fails") -> dict[str, str]:
    """Give each example's name within OpenIPSL, and the known cause if it `fails`, or `differs`."""
    with EXAMPLES.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["example"]: row[column] or "" for row in rows}


def plant(libraries: Path, name: str) -> harness.Plant:
    """Build an example."""
    return harness.Plant(_model(libraries, name), libraries=[libraries])


def run(libraries: Path, name: str) -> Outcome:
    """Build and run an example, and compare it if it has a reference."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            built = plant(libraries, name)
            fmu = harness.build(_model(libraries, name), libraries=[libraries])
            stop = fmpy.read_model_description(fmu, validate=False).defaultExperiment.stopTime
            harness.simulate(built, min(float(stop or 1), LONGEST_RUN))
            return Outcome(differences=_differences(built, name))
        except harness.HarnessError as error:
            return Outcome(str(error))


def _model(libraries: Path, name: str) -> str:
    return f"{libraries / 'OpenIPSL'}:OpenIPSL.{name}"


def _differences(built: harness.Plant, name: str) -> dict[str, float] | None:
    with np.load(REFERENCE) as references:
        if name not in references:
            return None
        reference = references[name]
    # Its times are the odd multiples of the first, which miss the times of the faults.
    times, channels = reference["time"], list(reference.dtype.names[1:])
    ours = harness.simulate(built, times[-1], dt=times[0], channels=channels)
    differences = {}
    for channel in channels:
        theirs = reference[channel]
        swing = max(np.abs(theirs - theirs[0]).max(), LEAST_SWING)
        differences[channel] = float(np.abs(ours[channel][1::2] - theirs).max() / swing)
    return differences


def serve(channel: Channel) -> None:
    """Run one example in a child process."""
    channel.send(run(*channel.receive()))


def _run_apart(libraries: Path, name: str, cache: str) -> Outcome:
    child = Child(serve, {"HARNESS_CACHE": cache})
    limit = threading.Timer(TIME_LIMIT, child.process.kill)
    limit.start()
    try:
        child.send((libraries, name))
        return child.receive()
    except DiedError as error:
        return Outcome(f"its process died, or took more than {TIME_LIMIT} s: {error}")
    finally:
        limit.cancel()
        child.stop()


def main(libraries: Path) -> bool:
    """Print the tallies, and tell whether all that is known to pass still does."""
    known, outcomes = examples(), {}
    with (
        tempfile.TemporaryDirectory() as cache,
        progress_bar("OpenIPSL", len(known)) as show,
        ThreadPoolExecutor(os.cpu_count()) as pool,
    ):
        running = pool.map(lambda name: _run_apart(libraries, name, cache), known)
        for name, outcome in zip(known, running, strict=True):
            outcomes[name] = outcome
            show(len(outcomes))
    return all([_report_runs(known, outcomes), _report_agreement(outcomes)])


def _report_runs(known: dict[str, str], outcomes: dict[str, Outcome]) -> bool:
    failed = defaultdict(list)
    for name, outcome in outcomes.items():
        if outcome.error:
            failed[known[name]].append(name)
        elif known[name]:
            print(f"NOW PASSES: {name}")
    for name in failed.get("", []):
        print(f"NO LONGER PASSES: {name}: {outcomes[name].error}", file=sys.stderr)
    passed = sum(not outcome.error for outcome in outcomes.values())
    print(f"{passed} of {len(outcomes)} examples run. The rest:")
    for cause, names in failed.items():
        print(f"  {len(names):3} {cause or 'not known'}: {', '.join(names)}")
    return "" not in failed


def _report_agreement(outcomes: dict[str, Outcome]) -> bool:
    with np.load(REFERENCE) as references:
        compared = list(references)
    print("The largest difference from OpenModelica, over the channel's peak swing:")
    causes, agreeing = examples("differs"), set()
    for name in compared:
        if differences := outcomes[name].differences:
            worst = max(differences, key=differences.__getitem__)
            if all(each <= AGREEMENT for each in differences.values()):
                agreeing.add(name)
            print(f"  {differences[worst]:8.3%} {name}, in {worst}. {causes[name]}".rstrip())
        else:
            print(f"  no result {name}")
    print(f"{len(agreeing)} of {len(compared)} agree within {AGREEMENT:.0%}.")
    return all(name in agreeing or causes[name] for name in compared)
