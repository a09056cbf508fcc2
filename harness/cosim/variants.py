"""A plant like another, but for the values of some parameters."""

import copy
import functools
from collections.abc import Mapping
from dataclasses import replace

from harness import names
from harness.cosim.fmu_checks import check_start
from harness.cosim.fmu_provider import supplier
from harness.cosim.plant import Plant, expanded_values
from harness.errors import InputError, ModelError


def checked_values(plant: Plant, changes: Mapping[str, float]) -> dict[str, float]:
    """Give a value for each parameter or input that matches, or refuse the name or the value."""
    return expanded_values(changes, plant._setup.variables, plant._setup.fmu.description)


def is_compiled_in(plant: Plant, name: str) -> bool:
    """Tell whether a change of a parameter takes another compilation."""
    return not plant._setup.variables[name].settable


def variant(plant: Plant, changes: Mapping[str, float]) -> Plant:
    """Give the plant with some more parameters set, and its start solved again.

    It shares the FMU, unless one of them is compiled in.
    """
    values, setup = checked_values(plant, changes), plant._setup
    if any(is_compiled_in(plant, name) for name in values):
        return _compiled_again(plant, plant.parameters | values)

    changed = copy.copy(plant)
    for name in vars(plant):
        if isinstance(getattr(type(plant), name, None), functools.cached_property):
            delattr(changed, name)
    changed.parameters = plant.parameters | values
    starts = {**setup.values, **{setup.variables[name]: value for name, value in values.items()}}
    changed._setup = replace(setup, values=starts, checked_steps=set())
    try:
        check_start(changed._setup, plant.name)
    except ModelError as error:
        given = names.listed(f"{name}={value:g}" for name, value in values.items())
        raise ModelError(f"{plant.name} with {given} cannot start: {error}") from error
    return changed


def _compiled_again(plant: Plant, parameters: Mapping[str, float]) -> Plant:
    request, setup = plant._request, plant._setup
    if not request.is_fmu and supplier.get()(request)[1].sha256 != setup.fmu.sha256:
        raise InputError(f"The Modelica of {plant.name} has changed. Make the Plant again.")
    return Plant(
        request.model,
        parameters,
        compiler=request.compiler,
        libraries=request.libraries,
        channel_map=plant._channel_map,
        interface=setup.kind,
        isolated=setup.isolated,
    )
