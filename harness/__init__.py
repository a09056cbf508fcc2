"""Power grid oscillations: Modelica to FMU, closed-loop simulation, identification and damping.

Names are imported when first used, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from harness import damping, identify, locate, monitor, probing, stream
    from harness.cases import import_case
    from harness.cosim import (
        BinaryProbe,
        Controller,
        Fault,
        FmuController,
        Forcing,
        LinearFeedback,
        LoadNoise,
        Noise,
        Plant,
        Pmu,
        Signal,
        SimulationError,
        Step,
        Trip,
        critical_clearing_time,
        outages,
        residues,
        sensitivities,
        simulate,
        sweep,
    )
    from harness.errors import HarnessError, InputError, ModelError, RunError
    from harness.export import build, networks
    from harness.modal import Comparison, Modes, Outages, Residues, Sensitivities, Sweep, compare
    from harness.network import Network, PowerFlow
    from harness.recording import Recording, ResponseComparison, compare_responses
    from harness.report import write_report
    from harness.study import Campaign, Check, Result, check, run, run_campaign
    from harness.tables import Table

__version__ = "0.2.0"

__all__ = [
    "BinaryProbe",
    "Campaign",
    "Check",
    "Comparison",
    "Controller",
    "Fault",
    "FmuController",
    "Forcing",
    "HarnessError",
    "InputError",
    "LinearFeedback",
    "LoadNoise",
    "ModelError",
    "Modes",
    "Network",
    "Noise",
    "Outages",
    "Plant",
    "Pmu",
    "PowerFlow",
    "Recording",
    "Residues",
    "ResponseComparison",
    "Result",
    "RunError",
    "Sensitivities",
    "Signal",
    "SimulationError",
    "Step",
    "Sweep",
    "Table",
    "Trip",
    "build",
    "check",
    "compare",
    "compare_responses",
    "critical_clearing_time",
    "damping",
    "identify",
    "import_case",
    "locate",
    "monitor",
    "networks",
    "outages",
    "probing",
    "residues",
    "run",
    "run_campaign",
    "sensitivities",
    "simulate",
    "stream",
    "sweep",
    "write_report",
]

_PACKAGES = ("damping", "identify", "locate", "monitor", "probing", "stream")
# Searched in this order, which is that of their cost to import.
_HOMES = (
    "errors",
    "tables",
    "export",
    "recording",
    "modal",
    "cases",
    "network",
    "cosim",
    "study",
    "report",
)

if not TYPE_CHECKING:

    def __getattr__(name):
        if name in _PACKAGES:
            return importlib.import_module(f"harness.{name}")
        for home in _HOMES if name in __all__ else ():
            if hasattr(module := importlib.import_module(f"harness.{home}"), name):
                return getattr(module, name)
        raise AttributeError(f"module 'harness' has no attribute '{name}'")

    def __dir__():
        return __all__
