"""Who takes part in a mode, judged from measured shapes alone."""

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.cleaning import Signals, full_turns
from harness.modal.eigen import normalized
from harness.modal.modes import swinging


def participation(signals: Signals, amplitudes: Complexes) -> tuple[tuple[str, ...], Floats]:
    """Give the channels that stand for the machines, and their participation, (channels, modes).

    The participation of state k in mode q is |M_kq G_qk|, for the right eigenvectors M and the left
    ones G. Measurements give only the shapes M at some channels, so G is taken as pinv(M). The
    result is a proxy. Each mode's column is scaled to a sum of one.

    References
    ----------
    Shetty and Prabhu, eq. 13, where G is gamma.
    """
    channels, units = list(signals.channels), np.array(signals.units)
    turns = full_turns(channels, units.tolist())
    rows = np.isin(channels, swinging(channels))
    in_step = not rows.all() or bool(names.matching("*.speed", channels)) or bool(turns.all())
    if not in_step and (units == "Hz").sum() > 1:
        rows, in_step = units == "Hz", True
    shapes = amplitudes[rows]
    if len(set(units[rows])) > 1:
        changes = np.nanstd(np.diff(signals.values[:, rows], axis=0), axis=0)
        shapes = shapes / np.where(changes > 0, changes, np.inf)[:, None]  # one may rest here
    shapes = normalized(shapes)
    # All speeds or angles can also move as one, and no swing takes part in that.
    together = np.ones((len(shapes), int(in_step and len(shapes) > 1)))
    left = (
        linalg.pinv(np.hstack([shapes, together]))[: shapes.shape[1]] if shapes.size else shapes.T
    )
    parts = np.abs(shapes * left.T)
    return tuple(np.array(channels)[rows].tolist()), parts / np.maximum(parts.sum(axis=0), 1e-300)
