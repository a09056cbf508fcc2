"""A model that is ready to run."""

import functools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from harness import fmi, names
from harness.arguments import check_kind, check_mapping, check_path
from harness.arrays import check_number
from harness.cosim import linear
from harness.cosim.arguments import as_events, as_laws
from harness.cosim.band import Band, checked_band, open_loop_modes, within
from harness.cosim.controllers import LinearController
from harness.cosim.equilibrium import settled
from harness.cosim.events import Event, Step
from harness.cosim.fmu_checks import check_start
from harness.cosim.fmu_provider import Request, supplier
from harness.cosim.guesses import warn_of_guesses
from harness.cosim.islands import Wiring, following_trips, wiring_of
from harness.cosim.network import network_of, power_flow_of
from harness.cosim.pmu import Pmu
from harness.cosim.setup import OPEN, Setup, renamed, with_recognised
from harness.cosim.variables import Variables, variables_of
from harness.errors import InputError, ModelError
from harness.export.libraries import as_entries
from harness.files import PathLike
from harness.fmi.instance import read
from harness.modal import Modes
from harness.network import Network, PowerFlow
from harness.recording import Change

if TYPE_CHECKING:
    import control


class Plant:
    """An FMU with values for its parameters. It holds no running state, and it pickles.

    Parameters
    ----------
    model
        A shipped network's name, ``FILE.mo``, ``FILE.mo:Class``, ``FOLDER:Class``, the full name of
        a class in a library, or ``FILE.fmu``. Modelica is compiled, unless its FMU is in the cache.
    parameters
        Values by name or pattern, such as ``{"load7.P": 10, "G*.H": 6}``. A value for an input
        holds from the start, so ``{"line7_8_1_open": 1}`` gives the steady state without that
        line. A parameter that the FMU cannot change, because it shapes the equations or follows
        from another, is changed in the Modelica, which is then compiled again.
    compiler, libraries
        As for `build`.
    channel_map
        New names for variables, such as ``{"*.machine.w": "*.speed"}``. The methods know speeds
        and angles as ``*.speed`` and ``*.angle``. A variable that is named here is an output.
        OpenIPSL needs no map: its machines have those two outputs, and its buses ``*.voltage`` and
        ``*.phase``, unless a map renames these variables or gives such names itself.
    interface
        ``"cosimulation"``, the default where the FMU has it, or ``"exchange"`` under CVODE.
    isolated
        Run the FMU in a child process, so that its crash is an error like any other.

    Attributes
    ----------
    name
        The model's name, as messages and recordings give it.
    parameters
        The values that were given, by full name, with the patterns expanded.
    inputs, outputs, states
        The names of each, as tuples.

    Warns
    -----
    UserWarning
        If the model does not start at rest.

    Examples
    --------
    >>> plant = Plant("kundur", {"pss_gain": 0})
    >>> inter_area = plant.modes().electromechanical()[0]
    >>> inter_area.frequency_hz.round(1), inter_area.damping_ratio < 0  # it needs stabilizers
    (array([0.6]), array([ True]))
    """

    def __init__(
        self,
        model: PathLike,
        parameters: Mapping[str, float] | None = None,
        *,
        compiler: Literal["builtin", "openmodelica"] = "builtin",
        libraries: Sequence[PathLike] = (),
        channel_map: Mapping[str, str] | None = None,
        interface: Literal["cosimulation", "exchange"] | None = None,
        isolated: bool = False,
    ) -> None:
        check_path("model", model)
        check_mapping("parameters", parameters := {} if parameters is None else parameters)
        check_mapping("channel_map", channel_map := {} if channel_map is None else channel_map)
        request = Request(str(model), compiler, as_entries(libraries))
        self.name, fmu = supplier.get()(request)
        variables, states = renamed(fmu.description, channel_map)
        self.parameters = expanded_values(parameters, variables, fmu.description)

        fixed = {name: v for name, v in self.parameters.items() if not variables[name].settable}
        if fixed:
            if request.is_fmu:
                raise InputError(f"{model} cannot change {names.listed(fixed)}: it is compiled in.")
            modifiers = tuple((name, _literal(variables[name], v)) for name, v in fixed.items())
            request = request._replace(modifiers=modifiers)
            try:
                _, fmu = supplier.get()(request)
            except ModelError as error:
                raise ModelError(f"Cannot set {names.listed(fixed)}: {error}") from error
            variables, states = renamed(fmu.description, channel_map)
        kind: fmi.Kind = next(iter(fmu.description.identifiers)) if interface is None else interface
        if kind not in fmu.description.identifiers:
            raise names.unknown(
                f"interface of {self.name} named", kind, fmu.description.identifiers
            )
        values = {variables[name]: v for name, v in self.parameters.items() if name not in fixed}
        setup = with_recognised(Setup(fmu, variables, states, values, kind, isolated))
        self._setup, self._request, self._channel_map = setup, request, dict(channel_map)
        # The breakers come last even in a model that takes its inputs from several classes.
        self.inputs = (*setup.ordinary_inputs, *setup.breakers.values())
        self.outputs, self.states = setup.having("output"), tuple(setup.states)
        try:
            check_start(setup, self.name)
        except ModelError as error:
            given = names.listed(f"{name}={value:g}" for name, value in self.parameters.items())
            context = f"{self.name} with {given}" if given else self.name
            raise ModelError(f"{context} cannot start: {error}{_hint(setup)}") from error

    def __repr__(self) -> str:
        sizes = f"{len(self.states)} states, {len(self.inputs)} inputs, {len(self.outputs)} outputs"
        return f"<Plant {self.name}: {sizes}>"

    @functools.cached_property
    def network(self) -> Network | None:
        """The buses, branches and devices, or None if the FMU does not show them."""
        return network_of(self._setup)

    def variables(self, patterns: names.Patterns = "*") -> Variables:
        """List variables and parameters, with their values at the start.

        Parameters
        ----------
        patterns
            Names or patterns, such as ``"G1.*"``.

        Returns
        -------
        Variables
            The name, kind, value, unit and description of each.

        Examples
        --------
        >>> Plant("kundur").variables("G1.*")["G1.H"].value
        6.5
        """
        return variables_of(self._setup, patterns)

    def select_inputs(self, patterns: names.Patterns) -> list[str]:
        """Give the inputs that match, as a source or a step finds them.

        Parameters
        ----------
        patterns
            Names or patterns. The breaker of a unit matches only one that ends in ``open``.

        Returns
        -------
        list of str
            In the order of the patterns. It is an error if one matches nothing.

        Examples
        --------
        >>> Plant("kundur").select_inputs("G1_*")
        ['G1_v_ref', 'G1_p_ref']
        """
        return self._setup.select_inputs(patterns)

    def power_flow(self, *, after: Sequence[Event] = ()) -> PowerFlow:
        """Give the voltage of each bus, and the power of each branch and device, at the start.

        Parameters
        ----------
        after
            Give the steady state that these events lead to, as for `modes`.

        Returns
        -------
        PowerFlow
            Per unit on the system base, with phases in radians.

        Raises
        ------
        InputError
            If the plant has no `network`.

        Examples
        --------
        >>> Plant("kundur").power_flow().mismatch < 1e-8
        True
        """
        return power_flow_of(self._after(after), self.network, self.name)

    def start_values(self, variables: names.Patterns = "*") -> dict[str, float]:
        """Give the value at the start of any variables.

        Parameters
        ----------
        variables
            Names or patterns, such as ``"bus*.voltage"``.

        Returns
        -------
        dict
            Each value by its variable's name, in that variable's unit.

        Warns
        -----
        UserWarning
            For a variable that is only a guess for the power flow, such as ``bus8.V``.

        Examples
        --------
        >>> round(Plant("kundur").start_values("bus8.voltage")["bus8.voltage"], 3)
        0.949
        """
        variables = [variables] if isinstance(variables, str) else list(variables)
        chosen = names.select(variables, self._setup.variables, "variable")
        warn_of_guesses(variables, self._setup)
        with self._setup.started() as instance:
            return dict(
                zip(chosen, read(instance, self._setup.named(chosen)).tolist(), strict=True)
            )

    def system(self) -> "control.NonlinearIOSystem":
        """Give the FMU's equations as a system of `control`, with dots in signal names as ``_``."""
        return linear.nonlinear_system(
            self._setup, self._real(self._setup.ordinary_inputs), self._real(self.outputs)
        )

    def linearize(
        self,
        inputs: names.Patterns | None = None,
        outputs: names.Patterns | None = None,
        *,
        after: Sequence[Event] = (),
    ) -> "control.StateSpace":
        """Linearize the plant at its start, or in the steady state after some events.

        With x, u and y as the changes of the states, the inputs and the outputs from there:

            dx/dt = A x + B u,    y = C x + D u

        Parameters
        ----------
        inputs
            Names or patterns of real inputs; by default all the continuous ones. The breakers of
            units and loads are inputs only if they are asked for.
        outputs
            Names or patterns of any real variables; by default the real outputs. OpenIPSL's bus
            voltages are outputs only if they are asked for, since they take finite differences.
        after
            As for `modes`. A unit that is open has no states.

        Returns
        -------
        control.StateSpace
            Continuous, with time in seconds and each signal in its own unit. `control` allows no
            dots in the names of inputs and outputs, so ``G1.speed`` is ``G1_speed`` there.

        Examples
        --------
        >>> Plant("kundur").linearize("G1_v_ref", ["G1.speed", "G3.speed"]).output_labels
        ['G1_speed', 'G3_speed']
        """
        if inputs is None:
            inputs = self._real(self._setup.ordinary_inputs)
            inputs = [name for name in inputs if self._setup.variables[name].is_continuous]
        else:
            inputs = self._setup.select_inputs(inputs, only_real=True)
        if outputs is None:
            outputs = self._linear_outputs
        else:
            outputs = names.select(
                outputs, self._real(list(self._setup.variables)), "real variable"
            )
            warn_of_guesses(outputs, self._setup)
        return linear.linearize(self._after(after), inputs, outputs).state_space()

    def linear(self) -> "Plant":
        """Give the linearization at the start as a plant of its own, for `simulate`.

        It has the same names and start values, and takes the same steps, sources, PMUs and
        controllers. Its inputs are held between instants, so its steps are exact. A run refuses a
        fault, a trip, and any other change of an input that is a switch.

        Returns
        -------
        Plant
            Whose channels are ``y0 + C x + D (u - u0)``, with ``dx/dt = A x + B (u - u0)``.

        Raises
        ------
        ModelError
            If the model starts far from rest, cannot be linearized, or has over 4,000 states.

        Warns
        -----
        UserWarning
            If the model drifts slowly or has events of its own. Both are left out.

        Examples
        --------
        >>> from harness import Step, compare_responses, simulate
        >>> plant, step = Plant("kundur"), Step("G1_v_ref", at=1, size=0.001)
        >>> linear, run = (simulate(each, 5, events=[step]) for each in (plant.linear(), plant))
        >>> bool(compare_responses(linear, run, "*.speed").relative_error.max() < 0.01)
        True
        """
        from harness.cosim.linear_plant import LinearPlant

        return LinearPlant(self)

    def modes(
        self,
        controller: LinearController | Sequence[LinearController] | None = None,
        *,
        delay: float = 0,
        after: Sequence[Event] = (),
        pmu: Pmu | None = None,
        dt: float = 0.02,
        band: Band | None = None,
    ) -> Modes:
        """Give the modes of the linearization, all but that of the angle reference.

        Parameters
        ----------
        controller
            Closes the loop as `simulate` does, with its sampling and hold. It may be a list of
            controllers. If their periods differ, their turns must coincide at least six times a
            second, and there can be no `pmu`.
        delay
            Of the controller's measurements, in seconds. Without a `pmu` it is a whole number of
            the controller's periods. With one, any but zero replaces the PMU's delay and jitter.
        after
            Linearize in the steady state that these events lead to, with all set-points kept and
            no command from the controller. It is found even if it is unstable. A unit that is
            open there has no modes.
        pmu
            The controller measures through it, as in `simulate`: with its delays, and the filter of
            the frequencies that it derives. Under jitter, each age of a frame counts by its
            probability. Noise and lost frames are left out.
        dt
            Seconds between the frames of the `pmu`, as given to `simulate`. The controller's period
            is a whole number of them.
        band
            Give only the modes between these two frequencies, in Hz, that have under 30 % damping.
            Without a controller, those of a large plant are found without computing the others.

        Returns
        -------
        Modes
            By rising frequency, with shapes on the real outputs, and participation factors.

        Examples
        --------
        >>> Plant("kundur").modes(band=(0.1, 0.8)).frequency_hz.round(1).tolist()
        [0.6]
        """
        band = None if band is None else checked_band(band)
        setup, outputs = self._after(after), self._linear_outputs
        if pmu is not None:
            check_kind("pmu", pmu, Pmu)
        given = [] if controller is None else controller
        controllers = as_laws(given if isinstance(given, Sequence) else [given])
        if not controllers:
            return open_loop_modes(setup, outputs, band)
        team = linear.team_at(setup, controllers, pmu, dt)
        drives = names.select(team.drives, self.inputs, "input")
        if pmu is not None:
            pmu = replace(pmu, delay=delay, jitter=0) if delay else pmu
            return within(linear.modes_through_pmu(setup, drives, outputs, team, pmu, dt), band)
        outputs = names.select([*outputs, *team.measures], self._setup.variables, "variable")
        return within(linear.linearize(setup, drives, outputs).closed_loop_modes(team, delay), band)

    def _changes(
        self, events: Sequence[Event], driven: Collection[str] = ()
    ) -> tuple[list[Change], list[str]]:
        """Give what events do to the inputs, with the trips that follow from them.

        The second list holds the devices that should trip too, but have no breaker. `driven` are
        the inputs that something else moves.
        """
        changes = self._own_changes(events)
        if not any(change.input.endswith("_open") for change in changes) or not self._wiring:
            return sorted(changes), []
        following, unprotected = following_trips(self._setup, self._wiring, changes, driven)
        return sorted(changes + following), unprotected

    def _own_changes(self, events: Sequence[Event]) -> list[Change]:
        changes = []
        for event in events:
            changes += event.changes(
                self._setup.select_inputs(event.inputs) if isinstance(event, Step) else self.inputs
            )
        return changes

    def _after(self, events: Sequence[Event]) -> Setup:
        return settled(self._setup, self._changes(as_events("after", events))[0])

    @functools.cached_property
    def _wiring(self) -> Wiring | None:
        return wiring_of(self._setup, self.network)

    @property
    def _linear_outputs(self) -> list[str]:
        """The real outputs, but for those recognised ones of which the FMU has no derivatives."""
        rotors = [name for name in self._setup.recognised if name in self._setup.states]
        return self._real([*self._setup.own_outputs, *rotors])

    def _real(self, among: Sequence[str]) -> list[str]:
        return [name for name in among if self._setup.variables[name].is_real]


def setup_of(plant: Plant) -> Setup:
    """Give the FMU of a plant with its names and values, for the packages that build on plants.

    It is a function so that it is no part of the public `Plant`.
    """
    return plant._setup


def _hint(setup: Setup) -> str:
    """Give the likely cause of a failed start, if a unit or a branch is open."""
    if any(f"{unit}.slack" in setup.variables for unit in setup.open_units):
        return (
            " The power flow needs its slack closed, and a voltage at each unit that is open."
            " Trip the unit in the run, or give the trip to modes(after=...)."
        )
    opened = [v.name for v, x in setup.values.items() if v.name.endswith("_open") and x > OPEN]
    if not opened:
        return ""
    return (
        " With a breaker open from the start, the power flow is solved again, and each island needs"
        " a slack. To keep the set-points instead, as a trip does, use"
        f" modes(after=[Trip('{opened[0].removesuffix('_open')}', 0)])."
    )


def expanded_values(
    given: Mapping[str, float], variables: Mapping[str, fmi.Variable], description: fmi.Description
) -> dict[str, float]:
    """Give a checked value for each name that matches. A start is set by its full name only."""
    if not given:
        return {}
    kinds = ("parameter", "calculatedParameter", "structuralParameter", "input")
    changeable = {
        n: None for n, v in variables.items() if v.causality in kinds or n in description.constants
    }
    values = {}
    for pattern, value in given.items():
        is_start = pattern in variables and variables[pattern].settable
        for name in (
            [pattern] if is_start else names.select(pattern, changeable, "parameter or input")
        ):
            if variables[name].type == "Boolean" and value not in (0, 1):
                raise InputError(f"{name} is Boolean, so it cannot be {value!r}.")
            check_number(name, value)
            if not variables[name].is_real and value != int(value):
                raise InputError(f"{name} is an integer, so it cannot be {value!r}.")
            values[name] = float(value)
    return values


def _literal(variable: fmi.Variable, value: float) -> str:
    """Write a number as Modelica."""
    if variable.type == "Boolean":
        return str(bool(value)).lower()
    return repr(value if variable.is_real else int(value))
