"""Runs the outside suites, each of which is a module with a ``main`` that takes a folder."""

import argparse
import importlib
import os
import sys
from pathlib import Path

FOLDER_OPTIONS = {
    "compliance": "libraries",
    "openipsl": "libraries",
    "twins": "libraries",
    "fmus": "fmus",
    "psse_runs": "psse_runs",
    "cases": "cases",
    "captures": "captures",
}
"""For each suite, the option that names its folder."""

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the cases run side by side
    parser = argparse.ArgumentParser(prog="python -m conformance", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"of {', '.join(FOLDER_OPTIONS)}; by default all")
    parser.add_argument("--libraries", type=Path, help="a folder as docs/compiler.md describes it")
    parser.add_argument("--fmus", type=Path, help="a folder of other tools' FMUs, at any depth")
    parser.add_argument("--psse-runs", type=Path, help="a folder of cases with PSS/E's own runs")
    parser.add_argument("--cases", type=Path, help="a folder of power flows and their DYR files")
    parser.add_argument("--captures", type=Path, help="a folder of pcap files of PMU streams")
    parser.add_argument(
        "--start-up-to",
        type=int,
        default=0,
        metavar="BUSES",
        help="also build, start and run the imported cases of up to this size",
    )
    options = parser.parse_args()
    if unknown := set(options.suites) - set(FOLDER_OPTIONS):
        parser.error(f"there is no suite {', '.join(unknown)}")
    for option in FOLDER_OPTIONS.values():
        if (folder := getattr(options, option)) and not folder.is_dir():
            parser.error(f"{folder} is no folder")
    results = []
    for name in options.suites or FOLDER_OPTIONS:
        option = FOLDER_OPTIONS[name]
        if (folder := getattr(options, option)) is None:
            flag = "--" + option.replace("_", "-")
            print(f"\n{name}: skipped. Name its folder with {option.upper()}=DIR or {flag}.")
            continue
        module = importlib.import_module(f"conformance.{name}")
        print(f"\n{name}: {module.__doc__.splitlines()[0]}")
        settings = {"start_up_to": options.start_up_to} if name == "cases" else {}
        results.append(module.main(folder.resolve(), **settings))
    sys.exit(0 if results and all(results) else 1)
