"""What the loop costs beyond the FMU, with a state feedback, noise and logging."""

import tempfile
from pathlib import Path

import numpy as np

import harness
from benchmarks.timing import cpu_seconds

STEPS = 50_000

# As many signals as kundur has, and next to nothing to compute.
MODEL = """
model Idle
  input Real noise[2], command[4];
  output Real x(start=0, fixed=true);
  output Real y[37] = {k*x for k in 1:37};
equation
  der(x) = sum(noise) + sum(command) - x;
end Idle;
"""


def main():
    """Print the whole time of a step, which is an upper bound: it has the idle FMU's time in it."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Idle.mo").write_text(MODEL)
        plant = harness.Plant(Path(folder, "Idle.mo"))
        feedback = harness.damping.StateFeedback(
            np.full((4, 8), 0.01), np.zeros(8), plant.outputs[:8], plant.inputs[2:], 0.02
        )
        options = {
            "sources": [harness.Noise("noise*", 0.01)],
            "log": Path(folder, "run.h5"),
            "overwrite": True,
        }
        for name, loop in (("open loop", []), ("closed loop", [feedback])):
            seconds = cpu_seconds(
                lambda loop=loop: harness.simulate(plant, 0.02 * STEPS, controllers=loop, **options)
            )
            print(f"{name}: {1e6 * seconds / STEPS:.1f} microseconds a step")
