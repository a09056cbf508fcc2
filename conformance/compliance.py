"""The Modelica Association's compliance suite, through `Plant` and `simulate`.

A valid model passes if it runs to its stop time, since it checks its own values with assertions.
An invalid one passes if it is refused, or warned of, for the rule that it breaks. No program can
judge that, so each message was held against its case, and ``compliance.tsv`` keeps the verdicts,
which are model-labelled. An invalid case passes only while it gives the message that was judged.
"""

import csv
import os
import re
import sys
import tempfile
import warnings
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import harness
from harness.progress import progress_bar

SUITE = "ModelicaCompliance"
VERDICTS = Path(__file__).with_name("compliance.tsv")
"""For each invalid case its message, and for each case that fails the cause."""

SAMPLES = 10
"""Of a run. The assertions are checked at every step of the integrator besides."""

_NAME = r"(\w+|'(?:[^'\\]|\\.)+')"


@dataclass(frozen=True)
class Case:
    """One model of the suite."""

    name: str
    """Its full name, without that of the suite."""
    is_valid: bool
    stop_time: float


@dataclass(frozen=True)
class Outcome:
    """What became of a case."""

    ran: bool
    said: list[str]
    """The warnings and then the error, without their places."""


def cases(libraries: Path) -> list[Case]:
    """List the suite's cases."""
    found = []
    for file in sorted((libraries / SUITE).rglob("*.mo")):
        text = file.read_text(encoding="utf-8-sig", errors="replace")
        if verdict := re.search(r"shouldPass\s*=\s*(true|false)", text):
            parts = list(file.relative_to(libraries / SUITE).with_suffix("").parts)
            if re.search(rf"^\s*package\s+{file.stem}\b", text, re.MULTILINE):
                parts.append(re.search(rf"\bend\s+{_NAME}\s*;", text[verdict.end() :])[1])
            stop = re.search(r"StopTime\s*=\s*([\d.e+-]+)", text)
            found.append(Case(".".join(parts), verdict[1] == "true", float(stop[1]) if stop else 1))
    return found


def run(libraries: Path, case: Case) -> Outcome:
    """Build and run a case. Any error but the product's own is passed on."""
    error = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            plant = harness.Plant(f"{libraries / SUITE}:{SUITE}.{case.name}")
            harness.simulate(plant, case.stop_time, dt=case.stop_time / SAMPLES)
        except harness.HarnessError as refusal:
            error = [str(refusal)]
    said = [
        str(each.message) for each in caught if "does not start at rest" not in str(each.message)
    ]
    return Outcome(not error, [without_places(each) for each in said + error])


def without_places(message: str) -> str:
    """Drop from a message what depends on where the suite lies, or on the integrator's steps."""
    message = re.sub(r"[^\s(]*\.mo:\d+: |( at )?[^\s(]*\.mo:\d+|at t = \S+ s: ", "", message)
    return message.removesuffix(" Try --compiler openmodelica.")


def verdicts() -> dict[str, tuple[str, str]]:
    """Give, for the cases that have them, the message that counts and the cause of a failure."""
    with VERDICTS.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["case"]: (row["message"] or "", row["fails"] or "") for row in rows}


def passes(case: Case, outcome: Outcome, message: str) -> bool:
    """Tell whether a case passes, given the message that counts for it if it is invalid."""
    if case.is_valid:
        return outcome.ran
    return bool(message) and any(message in each for each in outcome.said)


def main(libraries: Path) -> bool:
    """Print the tallies, and tell whether all that is known to pass still does."""
    suite, known = cases(libraries), verdicts()
    outcomes = []
    with tempfile.TemporaryDirectory() as cache, progress_bar(SUITE, len(suite)) as show:
        os.environ["HARNESS_CACHE"] = cache
        with ProcessPoolExecutor() as pool:
            for outcome in pool.map(run, [libraries] * len(suite), suite, chunksize=8):
                outcomes.append(outcome)
                show(len(outcomes))
    passed, failed, is_sound = defaultdict(int), defaultdict(list), True
    for case, outcome in zip(suite, outcomes, strict=True):
        message, cause = known.get(case.name, ("", ""))
        if passes(case, outcome, message):
            passed[case.is_valid] += 1
            continue
        failed[case.is_valid, cause].append(case.name)
        if not cause:
            print(f"NO LONGER PASSES: {case.name}: {outcome.said}", file=sys.stderr)
            is_sound = False
    for is_valid, title in ((True, "valid models run"), (False, "invalid models are caught")):
        total = sum(case.is_valid == is_valid for case in suite)
        print(f"{passed[is_valid]} of {total} {title}. The rest:")
        for (kind, cause), names in failed.items():
            if kind == is_valid:
                print(f"  {len(names):3} {cause or 'not known'}: {', '.join(names)}")
    return is_sound
