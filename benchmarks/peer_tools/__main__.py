"""Runs in the peers' own environment: ``python peer_tools TOOL REQUEST.json RESULT.npz``."""

import importlib
import json
import sys
import time
from pathlib import Path

import numpy as np

tool, request_file, result_file = sys.argv[1:]
request = json.loads(Path(request_file).read_text())
prepare = importlib.import_module(f"with_{tool}").prepare
setups, runs = [], []
for _ in range(request["repeats"]):
    began = time.process_time()
    run = prepare(request)
    ready = time.process_time()
    times, speeds = run()
    setups.append(ready - began)
    runs.append(time.process_time() - ready)
grid = np.arange(round(request["duration"] / 0.02) + 1) * 0.02
sampled = np.transpose([np.interp(grid, times, each) for each in np.transpose(speeds)])
np.savez(result_file, speeds=sampled, setup=np.median(setups), seconds=np.median(runs))
