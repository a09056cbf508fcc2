"""Runs the benchmarks that are named, each of which is a module with a ``main``."""

import importlib
import os
import sys

NAMES = (
    "start",
    "real_time",
    "loop",
    "scaling",
    "peers",
    "compiled_peers",
    "against_release",
    "agreement",
    "campaigns",
    "survival",
    "wadc",
    "wadc_seeds",
    "pmu_wadc",
    "promises",
    "reading",
    "archives",
    "identification",
    "identification_peers",
    "ringdowns",
    "growing",
    "long_identification",
    "probing",
    "oscillations",
    "locating",
    "locating_weights",
    "monitoring",
    "inverters",
    "controls",
    "trips",
    "power_flows",
    "linear_plant",
    "stabilizers",
    "modal",
    "bands",
    "streams",
    "stream_fuzz",
)

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads spin, and would count as CPU time
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(NAMES)}.")
    for name in sys.argv[1:] or NAMES:
        module = importlib.import_module(f"benchmarks.{name}")
        print(f"\n{name}: {module.__doc__}")
        module.main()
