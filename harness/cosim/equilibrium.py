"""The steady state that events lead to, stable or not."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.cosim.derivatives import jacobian
from harness.cosim.setup import Setup
from harness.errors import ModelError, RunError
from harness.fmi.instance import read
from harness.recording import Change

_ITERATIONS = 40
"""Newton's method needs a handful near a solution. The rest are for steps that are cut short."""
_AT_REST = 1e-8
"""The largest rate of any state, in its unit per second, at which the search ends."""
_SINGULAR = 1e-12
"""Singular values of the Jacobian under this share of the largest count as zero. A common turn of
the angles changes no rate, so the Jacobian of a grid is singular."""
_LONGEST_STEP = 0.3
"""Of a state's size. A longer one may leap to a steady state that no run would reach."""


def settled(setup: Setup, changes: Sequence[Change]) -> Setup:
    """Move a set-up to where nothing changes after some steps on its inputs, by Newton's method.

    The angles may go on turning together, since the frequency need not return. The states of a
    unit that is open stay as they are at the start.

    For ``dx/dt = f(x, u)``, let P subtract from each angle's rate the mean of all angles' rates.
    The steady state solves ``P f(x, u) = 0``. Each step d is the shortest least-squares solution of

        P (df/dx) d = -P f(x, u)

    and is scaled down until no state moves by more than `_LONGEST_STEP`.
    """
    if not changes:
        return setup
    if "exchange" not in setup.fmu.description.identifiers:
        raise ModelError("The FMU does not offer model exchange, so it has no state to settle.")
    with setup.started("exchange") as instance:
        x = read(instance, setup.named(setup.states)).copy()
        changed = setup.named(change.input for change in changes)
        inputs = dict(zip(changed, read(instance, changed).tolist(), strict=True))
    for variable, change in zip(changed, changes, strict=True):
        inputs[variable] += change.size
    states = replace(setup, point=(x, inputs)).live_states
    live = np.isin(list(setup.states), states)
    # The only angle of a model is measured against an infinite bus, and so must come to rest.
    turning = np.isin(states, setup.angles if len(setup.angles) > 1 else [])

    def rates(x: Floats) -> Floats:
        with setup.started("exchange") as instance:
            found = instance.evaluate(0, x, inputs, [])[live]
        return found - turning * (found[turning].mean() if turning.any() else 0)

    hint = _hint(changes)
    try:
        for _ in range(_ITERATIONS):
            moved, residual = replace(setup, point=(x, inputs)), rates(x)
            if np.abs(residual).max(initial=0) < _AT_REST:
                return moved
            A = jacobian(moved, [], [])[np.ix_(live, live)]
            A[turning] -= A[turning].mean(axis=0) if turning.any() else 0
            step = np.zeros_like(x)
            step[live] = linalg.lstsq(A, -residual, cond=_SINGULAR)[0]
            x = x + step / max(1, (np.abs(step) / np.maximum(np.abs(x), 1)).max() / _LONGEST_STEP)
    except RunError as error:
        raise ModelError(f"No steady state was found after the events: {error}{hint}") from error
    worst = states[np.abs(residual).argmax()]
    raise ModelError(
        f"No steady state was found after the events: {worst} keeps moving. With no governors and "
        f"no damping, a grid whose power is out of balance has none.{hint}"
    )


def _hint(changes: Sequence[Change]) -> str:
    """Point to the other way of opening a breaker, if the events open one."""
    opened = [each.input for each in changes if each.input.endswith("_open") and each.size > 0]
    if not opened:
        return ""
    return (
        " after= keeps every set-point. To solve the power flow again, with the slack making up "
        f"the balance, open it from the start: Plant(model, {{'{opened[0]}': 1}})."
    )
