"""Names for the array types, and checks of the numbers that users pass."""

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.errors import InputError

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Indices = NDArray[np.intp]


def triangular_factor(rows: Floats) -> Floats:
    """Give the R of a QR decomposition."""
    return np.asarray(np.linalg.qr(rows, mode="r"))


def wrapped(angles: Floats) -> Floats:
    """Give angles in radians less their whole turns, from -pi to pi."""
    result: Floats = angles - math.tau * np.rint(angles / math.tau)
    return result


def check_number(
    name: str,
    value: float,
    *,
    above: float | None = None,
    least: float = -math.inf,
    most: float = math.inf,
) -> None:
    """Refuse what is no finite number, or is out of range."""
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if above is not None and value <= above:
        raise InputError(f"{name} must be above {above:g}, not {value:g}.")
    if not least <= value <= most:
        bound = f"at least {least:g}" if value < least else f"at most {most:g}"
        raise InputError(f"{name} must be {bound}, not {value:g}.")


def check_generator(rng: object) -> None:
    """Refuse a seed, or anything else, in place of a random generator."""
    if not isinstance(rng, np.random.Generator):
        raise InputError(f"rng must be a generator, as np.random.default_rng(0) is, not {rng!r}.")
