"""The sensitivities and the residues of one of a plant's modes."""

import warnings
from collections.abc import Callable

import numpy as np

from harness import names
from harness.arguments import check_kind
from harness.cosim.guesses import guesses_among
from harness.cosim.linear import linearize
from harness.cosim.plant import Plant
from harness.cosim.variants import checked_values, is_compiled_in, variant
from harness.errors import InputError, ModelError, RunError
from harness.modal import Modes
from harness.modal.sensitivity import Residues, Sensitivities, check_one_mode, simple_eigenvectors
from harness.progress import progress_bar

_STEPS = (1e-3, 1e-4, 1e-5)
"""Relative to a parameter, or absolute if that is zero. The first is far above the tolerance of the
power flow, and leaves a central difference off by about 1e-6. The others are for sharp bends."""
_BEND = 0.02
"""How much the slopes on the two sides may differ from their mean, relative to it."""
_NEGLIGIBLE = 1e-5
"""A relative change of the eigenvalue, for one of the parameter, that is lost in the tolerances."""
_MOST_COMPILED = 16
"""The most parameters that are compiled in. Each takes two compilations, of seconds each."""


def sensitivities(plant: Plant, mode: Modes, parameters: names.Patterns) -> Sensitivities:
    """Give the derivative of a mode by each of some parameters.

    With the mode's right and left eigenvectors v and w, scaled so that ``w v = 1``, the derivative
    of its eigenvalue by a parameter p is ``w (dA/dp) v``. That of the state matrix A is a central
    difference between two plants whose power flow is solved again. So it includes the move of the
    operating point, as for a load or a line's reactance.

    Parameters
    ----------
    plant
        Where the parameters stand.
    mode
        One of ``plant.modes()``, such as ``plant.modes().electromechanical()[0]``.
    parameters
        Names or patterns of real parameters or inputs. Each is changed alone. One that is compiled
        in takes two compilations, so a pattern takes those only if it matches no others.

    Returns
    -------
    Sensitivities
        The derivatives of the eigenvalue, the frequency and the damping ratio. They are NaN, with
        a note, for a parameter that cannot change both ways, or at which the mode has a kink.

    Raises
    ------
    InputError
        If the mode is not the plant's, or its eigenvalue is repeated.

    References
    ----------
    Kundur (1994), chapter 12, for the sensitivity of an eigenvalue.

    Examples
    --------
    >>> import harness
    >>> plant = harness.Plant("kundur")
    >>> mode = plant.modes().electromechanical()[0]
    >>> found = harness.sensitivities(plant, mode, ["pss_gain", "load*.P"])
    >>> found.parameters, bool(found.damping_ratio[0] > 0)
    (('pss_gain', 'load7.P', 'load9.P'), True)
    """
    check_kind("plant", plant, Plant)
    check_one_mode(mode)
    chosen, notes = _real_parameters(plant, parameters)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of guesses, which get a note instead
        values = plant.start_values(chosen)
    if guesses := guesses_among(chosen, plant._setup):
        notes.append(f"Only guesses that start the power flow: {names.listed(guesses)}.")
    base = linearize(plant._setup, [], [])
    eigenvalue, right, left = simple_eigenvectors(base.A, np.isin(base.states, base.angles), mode)

    def shift(name: str, value: float) -> complex:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they were given for the plant, which is all but this
            moved = linearize(variant(plant, {name: value})._setup, [], [])
        if moved.states != base.states:
            raise ModelError("a change gives the model other states.")
        return complex(left @ (moved.A - base.A) @ right)

    derivatives = np.full(len(chosen), complex(np.nan, np.nan))
    with progress_bar("Sensitivities", len(chosen)) as show:
        for k, name in enumerate(chosen):
            try:
                derivatives[k] = _slope(shift, name, values[name], abs(eigenvalue))
            except (ModelError, RunError) as error:
                notes.append(f"No derivative by {name}: {error}")
            show(k + 1)
    at = np.array([values[name] for name in chosen])
    return Sensitivities(eigenvalue, tuple(chosen), at, derivatives, tuple(notes))


def residues(
    plant: Plant, mode: Modes, inputs: names.Patterns, outputs: names.Patterns
) -> Residues:
    """Give a mode's residues, which rank inputs and outputs for a damping controller.

    With the mode's right and left eigenvectors v and w, scaled so that ``w v = 1``, the residues
    are ``R = (C v) (w B)``. Near the eigenvalue e, the transfer function is ``R / (s - e)``. So a
    weak feedback ``u = K(s) y`` from one output to one input moves e by ``R K(e)``.

    Parameters
    ----------
    plant
        It is linearized at its start.
    mode
        One of ``plant.modes()``, such as ``plant.modes().electromechanical()[0]``.
    inputs
        Names or patterns of real inputs.
    outputs
        Names or patterns of any real variables. A residue has the units of its signals, so only
        signals of one kind can be ranked against each other.

    Returns
    -------
    Residues
        One for each output and input, and both rankings.

    Raises
    ------
    InputError
        If the mode is not the plant's, or its eigenvalue is repeated.

    References
    ----------
    Pagola, Pérez-Arriaga and Verghese (1989).

    Examples
    --------
    >>> import harness
    >>> plant = harness.Plant("kundur")
    >>> mode = plant.modes().electromechanical()[0]
    >>> next(iter(harness.residues(plant, mode, "G*_v_ref", "G*.speed").observability))
    'G3.speed'
    """
    check_kind("plant", plant, Plant)
    check_one_mode(mode)
    setup = plant._setup
    driven = setup.select_inputs(inputs, only_real=True)
    measured = names.select(outputs, plant._real(list(setup.variables)), "real variable")
    if not driven or not measured:
        raise InputError("Residues need at least one input and one output.")
    linear = linearize(setup, driven, measured)
    is_angle = np.isin(linear.states, linear.angles)
    eigenvalue, right, left = simple_eigenvectors(linear.A, is_angle, mode)
    values = np.outer(linear.C @ right, left @ linear.B)
    return Residues(eigenvalue, tuple(driven), tuple(measured), values)


def _real_parameters(plant: Plant, patterns: names.Patterns) -> tuple[list[str], list[str]]:
    """Give the parameters to differentiate by, and notes on what the patterns left out."""
    chosen: dict[str, None] = {}
    left_out: dict[str, None] = {}
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        matches = plant._real(list(checked_values(plant, {pattern: 0})))
        if pattern not in matches:  # the solver's settings move no mode
            matches = [name for name in matches if not name.startswith("solver.")] or matches
        if not matches:
            raise InputError(f"{pattern} is not real, so it has no derivative. Use sweep.")
        free = [name for name in matches if not is_compiled_in(plant, name)]
        chosen |= dict.fromkeys(free or matches)
        left_out |= dict.fromkeys(matches)
    if not chosen:
        raise InputError("Give at least one parameter.")
    compiled_in = [name for name in chosen if is_compiled_in(plant, name)]
    if len(compiled_in) > _MOST_COMPILED:
        raise InputError(
            f"{names.listed(compiled_in, most=3)} are compiled in, and each takes two "
            f"compilations. Ask for at most {_MOST_COMPILED} of those at once."
        )
    if rest := [name for name in left_out if name not in chosen]:
        note = f"Left out, as they are compiled in or follow from others: {names.listed(rest)}."
        return list(chosen), [f"{note} Give one by its name to have it."]
    return list(chosen), []


def _slope(shift: Callable[[str, float], complex], name: str, value: float, size: float) -> complex:
    """Give a central difference, at the first step at which both sides have the same slope."""
    for relative in _STEPS:
        step = relative * (abs(value) or 1)
        up, down = shift(name, value + step), shift(name, value - step)
        if abs(up + down) <= _BEND * abs(up - down) + _NEGLIGIBLE * relative * size:
            return (up - down) / (2 * step)
    raise ModelError(f"the mode moves differently on the two sides of {value:g}. Use sweep.")
