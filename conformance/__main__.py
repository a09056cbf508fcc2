"""Runs the outside suites, each of which is a module with a ``main``."""

import argparse
import importlib
import os
import sys
from pathlib import Path

NAMES = ("compliance", "openipsl")

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the cases run side by side
    parser = argparse.ArgumentParser(prog="python -m conformance", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"of {', '.join(NAMES)}; by default all")
    parser.add_argument("--libraries", type=Path, required=True, help="a folder of libraries")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(NAMES):
        parser.error(f"there is no suite {', '.join(unknown)}")
    if not options.libraries.is_dir():
        parser.error(f"{options.libraries} is no folder; docs/compiler.md says what it must hold")
    results = []
    for name in options.suites or NAMES:
        module = importlib.import_module(f"conformance.{name}")
        print(f"\n{name}: {module.__doc__.splitlines()[0]}")
        results.append(module.main(options.libraries.resolve()))
    sys.exit(0 if all(results) else 1)
