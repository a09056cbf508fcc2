"""A pyc37 PMU on a free port of loopback. It prints the port, and sends until its input ends."""

import logging
import os
import sys
import threading
import time

from pyc37.frame import ConfigFrame2, DataFrame
from pyc37.pmu import Pmu

logging.disable()
is_polar, is_float = (each == "1" for each in sys.argv[1:])
number_format = (is_polar, is_float, is_float, False)
channels = ["VA", "I1", "MW", *(f"BREAKER {k}" for k in range(16))]
scales = [(200_000, "v"), (50_000, "i")], [(1, "pow")], [(0, 0xFFFF)]
described = ConfigFrame2(
    9, 10**6, 1, "Station A", 9, number_format, 2, 1, 1, channels, *scales, 50, 1, 100
)
phasors = {
    (False, False): [(3000, 4000), (0, -100)],
    (True, False): [(5000, 9273), (100, -15708)],
    (True, True): [(10000.0, 0.9273), (50.0, -1.5708)],
}[is_polar, is_float]

pmu = Pmu(9, 100, port=0, ip="127.0.0.1", set_timestamp=False)
described.set_time()
pmu.set_configuration(described)
pmu.run()
print(pmu.socket.getsockname()[1], flush=True)


def send():
    while not pmu.client_buffers:
        time.sleep(0.01)
    for k in range(1, 9):
        frame = DataFrame(
            9, 0, phasors, -20, 5, [k], [0x3C12], described, 1_700_000_000, k * 10_000
        )
        pmu.send(frame)


threading.Thread(target=send, daemon=True).start()
os.read(0, 1)  # sys.stdin would hold a lock that pyc37's forked handler needs
