"""Following a plant's modes over the values of a parameter."""

import warnings
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from harness.arguments import check_kind
from harness.arrays import Floats
from harness.cosim.band import Band, checked_band, modes_in_band
from harness.cosim.guesses import guesses_among
from harness.cosim.plant import Plant
from harness.cosim.variants import checked_values, is_compiled_in, variant
from harness.errors import InputError, ModelError, RunError
from harness.modal import Modes
from harness.modal.locus import SURE, Sweep, successors
from harness.modal.modes import GROWING
from harness.names import listed
from harness.progress import progress_bar

_HALVINGS = 4
"""How often a step may be halved. It then costs 15 more linearizations at most."""

Pairs = dict[int, tuple[int, float]]
"""For the place of a mode, its place one step later, and the likeness of the two."""


def sweep(plant: Plant, name: str, values: Iterable[float], *, band: Band | None = None) -> Sweep:
    """Follow the modes of a plant while a parameter takes some values.

    At each value the power flow is solved again, and the plant is linearized. A mode is known
    again by its eigenvectors, so it keeps its column when its frequency crosses another's. Where
    they change much from one value to the next, values in between are tried too.

    Parameters
    ----------
    plant
        It keeps its other parameters, and is not changed.
    name
        A parameter or an input, or a pattern of several that all get the same value. One that is
        compiled in takes a compilation for each value.
    values
        In the parameter's unit, and in the order in which to follow the modes.
    band
        Follow the modes between these two frequencies, in Hz, while they have under 30 % damping.
        By default, follow every mode that is electromechanical or unstable at any of the values
        or, if none is ever electromechanical, all modes.

    Returns
    -------
    Sweep
        The eigenvalues, with a row for each value and a column for each mode. A value at which
        the model cannot start has NaN, and a reason.

    Raises
    ------
    ModelError
        If there are no modes at any of the values.

    Notes
    -----
    The likeness of two modes, with the shapes a and b and the participation factors p and q, is

        |a* b|^2 / (|a|^2 |b|^2) * sum_k sqrt(p_k q_k)

    From one value to the next, the modes are paired so that the sum of likenesses is largest.

    Examples
    --------
    >>> import harness
    >>> locus = harness.sweep(harness.Plant("kundur"), "pss_gain", [0, 10, 20])
    >>> (locus.damping_ratio[:, 0] > 0).tolist()  # the inter-area mode needs the stabilizers
    [False, True, True]
    """
    check_kind("plant", plant, Plant)
    band = None if band is None else checked_band(band)
    steps = _checked_steps(plant, name, values)

    if guesses := guesses_among(checked_values(plant, {name: steps[0]}), plant._setup):
        text = f"Only guesses that start the power flow, which move no mode: {listed(guesses)}."
        warnings.warn(text, stacklevel=2)

    def modes_at(value: float) -> Modes:
        return modes_in_band(variant(plant, {name: value}), band)

    found: list[Modes | None] = []
    reasons: list[str] = []
    with progress_bar(f"Sweeping {name}", len(steps)) as show:
        for value in steps.tolist():
            try:
                modes, reason = modes_at(value), ""
            except (ModelError, RunError) as error:
                modes, reason = None, f"No modes at {value:g}: {error}"
            found.append(modes)
            reasons.append(reason)
            show(len(found))
    if all(reasons):
        raise ModelError(reasons[0])

    is_gradual = all(
        plant._setup.variables[each].is_real
        and not is_compiled_in(plant, each)
        and not each.endswith("_open")
        for each in checked_values(plant, {name: steps[0]})
    )
    has_swings = any(modes is not None and len(modes.electromechanical()) for modes in found)
    wanted = _swinging_or_growing if band is None and has_swings else _every_place
    follower = _Follower(modes_at, wanted, _HALVINGS if is_gradual else 0)
    eigenvalues, likeness = follower.tracks(steps, found)
    return Sweep(name, steps, eigenvalues, likeness, tuple(found), tuple(reasons))


def _checked_steps(plant: Plant, name: str, values: Iterable[float]) -> Floats:
    """Refuse a wrong name or value before any is tried."""
    if not isinstance(name, str):
        raise InputError(f"name must be one name or pattern, such as 'G*.H', not {name!r}.")
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"values must be a list of numbers, such as [0, 10, 20], not {values!r}.")
    steps = list(values)
    if not steps:
        raise InputError(f"Give at least one value for {name}.")
    for value in steps:
        checked_values(plant, {name: value})
    return np.array(steps, float)


def _every_place(modes: Modes) -> set[int]:
    return set(range(len(modes)))


def _swinging_or_growing(modes: Modes) -> set[int]:
    is_swing = np.isin(modes.eigenvalues, modes.electromechanical().eigenvalues)
    return set(np.flatnonzero(is_swing | (modes.eigenvalues.real > GROWING)).tolist())


class _Follower:
    """Joins the modes at successive values into tracks.

    `wanted` gives the places of the modes that must be followed. Their tracks are kept whole.
    """

    def __init__(
        self,
        modes_at: Callable[[float], Modes],
        wanted: Callable[[Modes], set[int]],
        halvings: int,
    ) -> None:
        self._modes_at, self._wanted, self._halvings = modes_at, wanted, halvings

    def tracks(self, values: Floats, found: Sequence[Modes | None]) -> tuple[np.ndarray, Floats]:
        """Give the eigenvalues and the likenesses, with a row for a value and a column a track."""
        points: list[tuple[int, int, complex, float]] = []
        kept: set[int] = set()
        last: tuple[float, Modes] | None = None
        track_at: dict[int, int] = {}
        count = 0
        for step, (value, modes) in enumerate(zip(values.tolist(), found, strict=True)):
            if modes is None:
                continue
            pairs = self._pairs(last, (value, modes), self._halvings) if last else {}
            going_on = {new: (track_at[old], alike) for old, (new, alike) in pairs.items()}
            track_at = {}
            for place, eigenvalue in enumerate(modes.eigenvalues):
                track, alike = going_on.get(place, (count, np.nan))
                count = max(count, track + 1)
                track_at[place] = track
                points.append((step, track, eigenvalue, alike))
            kept |= {track_at[place] for place in self._wanted(modes)}
            last = value, modes

        eigenvalues = np.full((len(values), count), complex(np.nan, np.nan))
        likeness = np.full((len(values), count), np.nan)
        for step, track, eigenvalue, alike in points:
            eigenvalues[step, track], likeness[step, track] = eigenvalue, alike
        return eigenvalues[:, sorted(kept)], likeness[:, sorted(kept)]

    def _pairs(self, start: tuple[float, Modes], end: tuple[float, Modes], halvings: int) -> Pairs:
        """Pair the modes at two values, by way of the value halfway if any pair is in doubt."""
        pairs = successors(start[1], end[1])
        sure = {old: new for old, (new, alike) in pairs.items() if alike >= SURE}
        is_clear = self._wanted(start[1]) <= set(sure) and self._wanted(end[1]) <= {*sure.values()}
        if is_clear or not halvings:
            return pairs
        halfway = (start[0] + end[0]) / 2
        try:
            middle = halfway, self._modes_at(halfway)
        except (ModelError, RunError):
            return pairs
        first = self._pairs(start, middle, halvings - 1)
        second = self._pairs(middle, end, halvings - 1)
        return {
            old: (second[place][0], min(alike, second[place][1]))
            for old, (place, alike) in first.items()
            if place in second
        }
