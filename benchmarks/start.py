"""How soon the command line answers. The bar for --help is 0.3 s."""

import resource
import statistics
import subprocess
import sys
import time

REPEATS = 15


def main():
    """Print the median times of a whole process, beside those of Python alone."""
    for arguments in ("-c pass", "-m harness --help", "-m harness identify --help"):
        clock, cpu = zip(*(_timed(arguments.split()) for _ in range(REPEATS)), strict=True)
        print(
            f"python {arguments}: {statistics.median(clock):.3f} s on the clock, "
            f"{statistics.median(cpu):.3f} s of CPU"
        )


def _timed(arguments):
    before, began = _children_cpu(), time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began, _children_cpu() - before


def _children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
