"""Where an actuator does most."""

import numpy as np

from harness.arguments import check_kind
from harness.damping.coordinates import Coordinates
from harness.identify import StateModel
from harness.modal import Modes
from harness.tables import Table


def rank_sites(model: StateModel, modes: Modes) -> Table:
    """Rank a model's inputs by their controllability of some of its modes, the best first.

    The controllability of mode i from input j is ``|l_i b_j|``, where l_i is the mode's left
    eigenvector and b_j the input's column of B. The inputs should share one unit.

    Parameters
    ----------
    model
        With the candidate actuators as its inputs.
    modes
        Oscillatory modes of that model, such as ``model.modes().electromechanical()``.

    Returns
    -------
    Table
        A row for each input. For each mode it has the controllability over that of the best input,
        and before those their mean, by which the rows are ranked.

    References
    ----------
    Kundur (1994), chapter 12, on the mode controllability matrix.

    Examples
    --------
    >>> A, B = np.array([[0, 377], [-0.04, -0.1]]), np.array([[0, 0], [0.005, 0.02]])
    >>> states, inputs = ["G1.angle", "G1.speed"], ["far", "near"]
    >>> model = identify.StateModel(A, B, states, inputs, [], np.zeros(2), dt=0.02)
    >>> [row[:2] for row in rank_sites(model, model.modes()).rows]
    [('near', '1.00'), ('far', '0.25')]
    """
    check_kind("model", model, StateModel)
    check_kind("modes", modes, Modes)
    controllability = Coordinates.of(model, modes.eigenvalues).controllability()
    controllability /= np.maximum(
        controllability.max(axis=1, keepdims=True, initial=0), np.finfo(float).tiny
    )
    rows = [
        (
            model.inputs[k],
            *(f"{part:.2f}" for part in (controllability[:, k].mean(), *controllability[:, k])),
        )
        for k in np.argsort(-controllability.mean(axis=0))
    ]
    return Table(("input", "mean", *(f"{hz:.3f} Hz" for hz in modes.frequency_hz)), rows)
