"""How everything here is timed."""

import statistics
import time


def cpu_seconds(work, repeats=5):
    """Give the median CPU time of a function."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return statistics.median(times)
