"""The communication step of an FMU that cannot take steps of every length."""

import math
import warnings
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from harness.cosim.setup import Setup
from harness.errors import InputError

MAX_PARTS = 1000
"""The most steps that one sample is divided into, so that no run is slow without a sign."""

Stepper = Callable[[float, float], None]
"""Advances an instance from a time, by a length."""


def communication_step(
    setup: Setup, name: str, dt: float, instants: Sequence[float]
) -> float | None:
    """Choose the one length for all steps of a run, or None if the FMU can take any.

    It is the step that the FMU declares if that meets every instant, else the longest that does.

    Parameters
    ----------
    instants
        The times of the events, and the periods of the sources and the controllers.

    Raises
    ------
    InputError
        If an instant lies between two samples, and no step that suits the FMU meets it.
    """
    own = setup.own_step
    missed = [time for time in (dt, *instants) if own and not _is_multiple(time, own)]
    if not setup.has_fixed_step:
        if missed:
            _warn_of_own_step(name, own, missed[0])
        return None
    if own and not missed and round(dt / own) <= MAX_PARTS:
        return own
    parts = parts_of_sample(dt, instants)
    if parts == 1:
        if missed:
            _warn_of_own_step(name, own, missed[0])
        return dt
    if parts is None or missed:
        between = next(time for time in [*missed, *instants] if not _is_multiple(time, dt))
        raise InputError(
            f"{name} cannot vary its communication step, and {between:.9g} s is no multiple of "
            f"dt = {dt:g} s. Put events, holds and periods on multiples of dt."
        )
    if not own:
        warnings.warn(
            f"{name} cannot vary its communication step, so all its steps are {dt / parts:g} s "
            "long, to meet the instants between the samples.",
            stacklevel=3,
        )
    return dt / parts


def parts_of_sample(dt: float, instants: Iterable[float]) -> int | None:
    """Give the fewest equal parts of `dt` whose ends meet all instants, or None if too many."""
    instants = list(instants)
    parts = math.lcm(*(Fraction(t / dt).limit_denominator(MAX_PARTS).denominator for t in instants))
    if parts <= MAX_PARTS and all(_is_multiple(time, dt / parts) for time in instants):
        return parts
    return None


def in_steps_of(length: float | None, step: Stepper) -> Stepper:
    """Give a stepper that passes on only steps of exactly one length, if one is given."""
    if length is None:
        return step

    def equal_steps(time: float, span: float) -> None:
        for k in range(round(time / length), round((time + span) / length)):
            step(k * length, length)

    return equal_steps


def _is_multiple(time: float, step: float) -> bool:
    """Allow for round-off only, since the error of a period adds up over a run."""
    return math.isclose(time / step, round(time / step), rel_tol=1e-13, abs_tol=1e-13)


def _warn_of_own_step(name: str, own: float | None, missed: float) -> None:
    warnings.warn(
        f"{name} declares steps of {own:g} s, and {missed:.9g} s is no multiple of that. "
        "Its values may belong to other times than those logged.",
        stacklevel=4,
    )
