"""Other tools' FMUs, run twice, against a fresh instance under FMPy.

Each interface of each FMU in a folder is one case. It runs in processes of its own: one for FMPy,
and one for both of our runs. The real inputs get a step, and the outputs are compared.
"""

import multiprocessing
import os
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fmpy
import numpy as np

import harness

TOLERANCE = 1e-3
"""Of a channel's largest magnitude."""
FLOOR = 1e-6
"""A channel that stays smaller is the noise of a solver, and is measured against this."""
SAMPLES, STEP_SAMPLE = 100, 10
STEP_SIZE = 0.125
"""A power of two, which FMPy's interpolation keeps exact. Some FMUs magnify the last bit."""
SOLVER_TOLERANCE = 1e-8
"""FMPy's CVODE gets the one that ours has."""
TIMEOUT = 120
"""Seconds for each side of a case."""

INTERFACES = {"cosimulation": "CoSimulation", "exchange": "ModelExchange"}


def main(folder: Path) -> bool:
    """Print a line for each case, and tell whether all that FMPy runs agree with it."""
    verdicts, tools = Counter[str](), Counter[str]()
    for path in sorted(folder.rglob("*.fmu")):
        try:
            model = fmpy.read_model_description(path, validate=False)
        except Exception as error:  # fmpy raises whatever its parser meets
            print(f"not compared  {path.relative_to(folder)}: {error}")
            continue
        offered = {"cosimulation": model.coSimulation, "exchange": model.modelExchange}
        if model.fmiVersion.startswith("1") or not any(offered.values()):
            continue
        tools[(model.generationTool or "unnamed").split()[0]] += 1
        for kind in filter(offered.get, offered):
            verdict, detail = _compare(path, kind)
            verdicts[verdict] += 1
            print(f"{verdict:13} {path.relative_to(folder)}, {kind}: {detail}", flush=True)
    print(f"{tools.total()} FMUs: {', '.join(f'{n} {tool}' for tool, n in tools.most_common())}")
    print(f"{verdicts.total()} cases: {', '.join(f'{n} {v}' for v, n in verdicts.most_common())}")
    return bool(verdicts["equal"]) and not verdicts["DIFFERENT"]


def _compare(path: Path, kind: str) -> tuple[str, str]:
    if not _Case(str(path), kind).outputs:
        return "not compared", "it has neither outputs nor states"
    expected, found = (_run_apart(side, path, kind) for side in (_under_fmpy, _under_harness))
    if isinstance(expected, str):
        ours = found if isinstance(found, str) else "it runs"
        return "not compared", f"FMPy: {expected} Here: {ours}"
    if isinstance(found, str):
        return "DIFFERENT", found
    worst, where = 0.0, ""
    for name in found:
        (first, second), (reference,) = found[name], expected[name]
        if not np.array_equal(first, second):
            return "DIFFERENT", f"{name} is not the same in the second run"
        if abs(len(first) - len(reference)) > 1:  # FMPy may lack the row at which an FMU ends
            return "DIFFERENT", f"{len(first)} rows for {len(reference)}"
        rows = min(len(first), len(reference))
        error = np.abs(first[:rows] - reference[:rows]).max() / max(np.abs(reference).max(), FLOOR)
        if not error < worst:
            worst, where = float(np.nan_to_num(error, nan=np.inf)), name
    return "equal" if worst <= TOLERANCE else "DIFFERENT", f"{worst:.1e} in {where}"


def _run_apart(side: "Side", path: Path, kind: str) -> dict[str, Any] | str:
    """Give each channel with a row for each run, or what went wrong."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    context.set_forkserver_preload([__name__, "harness.cosim", "fmpy.simulation"])
    with tempfile.TemporaryDirectory() as folder:
        process = context.Process(target=_run, args=(side, str(path), kind, folder))
        process.start()
        process.join(TIMEOUT)
        status = process.exitcode
        process.kill()
        process.join()
        if (result := Path(folder, "result.npz")).exists():
            with np.load(result) as stored:
                return dict(stored)
        if (error := Path(folder, "error.txt")).exists():
            return error.read_text(encoding="utf-8")
    return f"over {TIMEOUT} s." if status is None else f"exit status {status}."


def _run(side: "Side", path: str, kind: str, folder: str) -> None:
    """Be the process of one side. All that it and the FMU write stays in the folder."""
    os.chdir(folder)
    tempfile.tempdir = folder
    with Path("printed.txt").open("wb") as printed:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(printed.fileno(), stream.fileno())
    warnings.simplefilter("ignore")
    try:
        np.savez(Path(folder, "result.npz"), **side(_Case(path, kind)))
    except Exception as error:  # fmpy raises plain exceptions
        Path(folder, "error.txt").write_text(" ".join(str(error).split())[:200], encoding="utf-8")


class _Case:
    """What both sides are asked to do, worked out from FMPy's reading of the description."""

    def __init__(self, path: str, kind: str) -> None:
        self.path, self.kind = path, kind
        self.model = model = fmpy.read_model_description(path, validate=False)
        self.experiment = model.defaultExperiment or fmpy.model_description.DefaultExperiment()
        internal = model.coSimulation and model.coSimulation.fixedInternalStepSize
        self.dt = float(internal or self.experiment.stepSize or 0) or 0.01
        numbers = [v for v in model.modelVariables if v.type not in ("String", "Binary", "Clock")]
        self.outputs = [v for v in numbers if v.causality == "output"]
        self.outputs = self.outputs or [each.variable.derivative for each in model.derivatives]
        self.inputs = [
            v
            for v in numbers
            if v.causality == "input" and v.type in ("Real", "Float64") and not v.shape
        ]


Side = Callable[[_Case], dict[str, Any]]


def _elements(variable: Any) -> list[str]:
    if not variable.shape:
        return [variable.name]
    places = np.ndindex(*variable.shape)
    return [f"{variable.name}[{','.join(str(k + 1) for k in at)}]" for at in places]


def _under_fmpy(case: _Case) -> dict[str, Any]:
    at, end = STEP_SAMPLE * case.dt, SAMPLES * case.dt
    signals = np.zeros(4, [(name, float) for name in ("time", *(v.name for v in case.inputs))])
    signals["time"] = 0, at, at, end
    for variable in case.inputs:
        signals[variable.name] = float(variable.start or 0) + STEP_SIZE * np.array([0, 0, 1, 1])
    is_exchange = case.kind == "exchange"
    tolerance = min(float(case.experiment.tolerance or 1), SOLVER_TOLERANCE)
    result = fmpy.simulate_fmu(
        case.path,
        validate=False,
        fmi_type=INTERFACES[case.kind],
        start_time=0,
        stop_time=end,
        set_stop_time=False,
        output_interval=case.dt,
        relative_tolerance=tolerance if is_exchange else None,
        record_events=False,
        input=signals if case.inputs else None,
        output=[variable.name for variable in case.outputs],
    )
    return {
        name: [column]
        for variable in case.outputs
        for name, column in zip(
            _elements(variable),
            np.asarray(result[variable.name], float).reshape(len(result), -1).T,
            strict=True,
        )
    }


def _under_harness(case: _Case) -> dict[str, Any]:
    plant = harness.Plant(case.path, interface="exchange" if case.kind == "exchange" else None)
    names = [name for variable in case.outputs for name in _elements(variable)]
    steps = [harness.Step(each.name, STEP_SAMPLE * case.dt, STEP_SIZE) for each in case.inputs]
    runs = [
        harness.simulate(plant, SAMPLES * case.dt, dt=case.dt, events=steps, channels=names)
        for _ in range(2)
    ]
    return {name: [run[name] for run in runs] for name in names}
