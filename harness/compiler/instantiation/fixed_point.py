"""The values of parameters whose bindings form a cycle.

The specification forbids that (4.4.3), but OpenIPSL's GENTPJ has it, and other tools solve it.
"""

import casadi as ca
import numpy as np

from harness.compiler.flat import column

_SWEEPS = 2000
_ACCURACY = 1e-14
_AGREEMENT = 1e-10
_GUESSES = (1.0, 0.9)
"""Per-unit values are near 1. Of ``p = p`` each guess is a solution, and so none is taken."""


def fixed_point(symbols: list[ca.SX], formulas: list[ca.SX]) -> list[float] | None:
    """Iterate ``symbols = formulas``. Give None unless two guesses lead to the same numbers."""
    step = ca.Function("step", [column(symbols)], [column(formulas)])
    first, second = (_iterated(step, np.full(len(symbols), guess)) for guess in _GUESSES)
    agree = np.allclose(first, second, rtol=_AGREEMENT, atol=_AGREEMENT)
    return [float(each) for each in first] if agree else None


def _iterated(step: ca.Function, values: np.ndarray) -> np.ndarray:
    for _ in range(_SWEEPS):
        new = step(values).full().ravel()
        if np.allclose(new, values, rtol=_ACCURACY, atol=_ACCURACY):
            return values
        values = np.where(np.isfinite(new), new, values)
    return np.full_like(values, np.nan)
