"""Wide-area control of the exciters, which learns its model while it runs."""

import math
import warnings
from collections import deque
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness import names
from harness.arguments import check_system
from harness.arrays import Floats, check_generator, check_number
from harness.damping.compensator import FRAME_TIMEOUT
from harness.damping.cross_check import Law, cross_check
from harness.damping.diagnosis import ADVICE
from harness.damping.energy import inertias, relative
from harness.damping.energy_lqr import BAND, Design, design, with_kalman_gain
from harness.errors import InputError, RunError
from harness.identify.regression.state_model import Evidence
from harness.identify.subspace.ssarx import innovations, samples_needed
from harness.modal.modes import damping_ratio
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control

DISTURBED = 1e-3
"""The speed against the centre of inertia, in per unit, from which a swing is a disturbance."""

_PAST = 0.6
"""Seconds of the past from which the identification predicts the speeds."""
_UPDATES = 4
"""New models in the time of one window."""
_PROBE_BAND = 6
"""In rad/s. A rougher probe would drive a regulator with a derivative into its limits."""
_ENERGY_MEMORY = 2
"""Seconds in which the memory of a swing's energy falls by the factor e."""
_OUTLIER = 50
"""Frames with this many times the median energy are not learnt from, since they are not linear."""
_OUT_OF_STEP = 0.01
"""In per unit. No grid in step has such speeds against its centre for a twentieth of a window."""
_REPLAY = 10
"""Seconds of the past that a new observer is run over, so that its state has settled."""
_SHOWN_MODES = 5
"""Rows of the table, which begins with the least damped mode."""


class ExciterControl(Tabular):
    """Damps the rotors' swings through a few voltage set-points, from all the speeds.

    It probes every set-point, identifies a model from the last `window` seconds, and does so anew
    four times a window. The model is in innovations form,

        x(k+1) = A x(k) + B u(k) + K e(k),    y(k) = C x(k) + e(k),

    where u holds the set-points, and the outputs y are combinations of the speeds whose squares sum
    to the kinetic energy of the swings. An observer follows x, and a linear-quadratic regulator
    minimizes

        J = sum over k of  y(k)' y(k) + rho u(k)' u(k).

    The weight rho is the largest that gives the model's modes the target. The generators with the
    highest controllability of the weak modes act at all times. In a disturbance, those with the
    most kinetic energy for their inertia join.

    It keeps its model from one run to the next. It bridges lost frames by prediction for a quarter
    of a second, and then commands nothing.

    Parameters
    ----------
    inertia
        H in seconds by generator, on a common base. ``G1`` has ``G1.speed`` and ``G1_v_ref``.
    rng
        Draws the probe, if there is one.
    target
        The damping ratio that the model is to have. An estimate needs a margin.
    count
        How many generators act at all times, and how many may join them.
    model
        From the set-points to the speeds, to start with. Further inputs count as disturbances.
    probe
        Its rms, in per unit of voltage. With zero, which may be set later, nothing is learnt.
    window
        Seconds of data for a model. With no `model` it only probes for that long.
    period
        Seconds between the steps.
    limit
        Of each command, either way, in per unit of voltage.

    Warns
    -----
    UserWarning
        If a window gives no model. The last one then stays. Also if a model does not explain
        its window: a second model, with a longer memory and the common speed too, finds the loop
        unstable or well short of what the first one has. The design is taken all the same.

    References
    ----------
    Al Hasnain, sections 4.5 and 5.3.2: J is eq. 5.30 over an infinite horizon, and the steps
    are those of algorithm 5, with Q = C' C and the gain negated once. The dissertation takes the
    terminal voltages as the model's inputs. They depend on the swings and bias the model, so the
    probed set-points take their place.

    Examples
    --------
    With a known model and no probe, it is designed at once:

    >>> linear = Plant("kundur").linearize("G*_v_ref", "G*.speed")
    >>> inertia = {"G1": 58.5, "G2": 58.5, "G3": 55.575, "G4": 55.575}
    >>> wadc = ExciterControl(inertia, model=linear, probe=0, target=0.15)
    >>> modes = assess(linear, wadc).modes.electromechanical()
    >>> wadc.generators, bool(modes.damping_ratio.min() > 0.14)
    (['G1', 'G2', 'G3', 'G4'], True)
    """

    def __init__(
        self,
        inertia: Mapping[str, float],
        rng: np.random.Generator | None = None,
        *,
        target: float = 0.10,
        count: int = 4,
        model: "control.StateSpace | None" = None,
        probe: float = 0.003,
        window: float = 120,
        period: float = 0.1,
        limit: float = 0.1,
    ) -> None:
        if model is not None:
            check_system("model", model)
        self._H = H = inertias(inertia)
        check_number("target", target, above=0, most=0.6)
        check_number("count", count, least=1)
        check_number("period", period, least=0.01, most=0.15)
        check_number("limit", limit, above=0)
        check_number("probe", probe, least=0, most=limit)
        if probe:
            check_generator(rng)
        if count % 1:
            raise InputError(f"count must be a whole number, not {count:g}.")
        samples = samples_needed(2 * len(H) - 1, _PAST, period) if probe else _UPDATES
        check_number("window", window, least=samples * period, most=1e6 * period)
        if not probe and model is None:
            raise InputError("With no probe there is nothing to learn from. Give a model.")
        self._names, self._target, self._count = list(inertia), target, int(count)
        self.measures = tuple(f"{name}.speed" for name in inertia)
        self.drives = tuple(f"{name}_v_ref" for name in inertia)
        self.probe, self.period, self.limit = probe, period, limit
        # The squares of these combinations of the speeds sum to the kinetic energy of the swings.
        self._outputs = linalg.null_space([np.sqrt(H)]).T * np.sqrt(H)
        self._rng, self._window = np.random.default_rng(rng), round(window / period)
        self._design: Design | None = None
        self._acting: list[int] = []
        self._warning = ""
        self._probe_noise: Floats
        self._restart()
        if model is not None:
            try:
                known = with_kalman_gain(model, self.drives, self.measures, self._outputs, period)
                self._adopt(design(known, H.mean(), target, self._count))
            except linalg.LinAlgError as error:
                raise RunError("The set-points cannot make this model stable.") from error

    @property
    def generators(self) -> list[str]:
        """The names of the generators that act now."""
        return [self._names[k] for k in self._acting]

    @property
    def model(self) -> "control.StateSpace":
        """The model in use, from the set-points to the speeds against the centre of inertia."""
        import control

        if self._design is None:
            raise RunError("There is no model yet. Let the controller run for its window.")
        A, B, C = self._design.model.continuous()
        labels = {"inputs": self.drives, "outputs": names.signal_labels(self.measures)}
        return control.ss(A, B, (self._outputs / self._H).T @ C, 0, **labels)

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the commands.

        Parameters
        ----------
        time
            In seconds from the start of the run.
        measured
            The values of `measures`, (measures,). A lost frame is NaN.

        Returns
        -------
        numpy.ndarray
            The command for each of `drives`, (drives,), in the unit of that input.
        """
        if time == 0:
            self._restart()
        y, command = self._outputs @ measured, np.zeros(len(self.drives))
        if np.isfinite(y).all():
            self._last_frame_time = time
            self._select_generators(measured)
        timed_out = time - self._last_frame_time > FRAME_TIMEOUT
        if self.probe and not timed_out:
            kept = math.exp(-_PROBE_BAND * self.period)
            fresh = math.sqrt(1 - kept**2) * self._rng.standard_normal(len(command))
            self._probe_noise = kept * self._probe_noise + fresh
            command += self.probe * self._probe_noise
        if self._design and not timed_out:
            self._state = self._unforced(self._design, y)
            command -= self._gain @ self._state
        command = command.clip(-self.limit, self.limit)
        if self._design:
            self._state = self._state + self._design.model.B @ command
            self._state *= not timed_out  # an unstable model would run away
        if self.probe:
            self._learn(command, measured, time)
        return command

    def system(self) -> "control.StateSpace":
        """Give the law as it is now, without the probe, as a discrete system of `control`."""
        import control

        labels = {"inputs": names.signal_labels(self.measures), "outputs": self.drives}
        if self._design is None:
            return control.ss([], [], [], np.zeros(2 * self._H.shape), dt=self.period, **labels)
        return control.ss(*self._law(self._design), dt=self.period, **labels)

    def table(self) -> Table:
        """Give the weakest modes that the model has under control, and who acts."""
        header = ("Hz", "damping %")
        if self._design is None:
            return Table(header, [], "There is no model yet.")
        values = self._design.swings()
        hz, ratios = values.imag / (2 * np.pi), damping_ratio(values)
        note = f"On a model of order {len(self._state)}, with {names.listed(self.generators)}."
        if len(short := hz[ratios < self._target]):
            note += f" The target is out of reach at {names.listed(f'{f:.3f} Hz' for f in short)}."
        rows = [(f"{f:.4f}", f"{100 * ratio:.2f}") for f, ratio in zip(hz, ratios, strict=True)]
        return Table(header, rows[:_SHOWN_MODES], f"{note} {self._warning}".strip())

    def _law(self, design: Design) -> Law:
        model = design.model
        A, B = model.A - model.K @ model.C, model.K @ self._outputs
        forced = np.eye(len(A)) - model.B @ self._gain
        return Law(forced @ A, forced @ B, -self._gain @ A, -self._gain @ B)

    def _restart(self) -> None:
        self._history: deque[Floats] = deque(maxlen=self._window)
        self._due, self._last_frame_time = self._window, -math.inf
        self._probe_noise = np.zeros(len(self._H))
        self._energy: Floats = np.zeros(len(self._H))
        if self._design:
            self._adopt(self._design)

    def _adopt(self, new: Design) -> None:
        """Take a design. Its state has a basis of its own, so the observer replays the past."""
        self._design, self._state = new, np.zeros(len(new.model.A))
        self._acting = list(new.chosen)
        self._gain: Floats = new.gain(new.chosen)
        for row in list(self._history)[-round(_REPLAY / self.period) :]:
            command, speeds = np.split(row, 2)
            self._state = self._unforced(new, self._outputs @ speeds) + new.model.B @ command

    def _unforced(self, design: Design, y: Floats) -> Floats:
        """Give the next state if nothing were commanded."""
        model = design.model
        innovation = y - model.C @ self._state if np.isfinite(y).all() else np.zeros_like(y)
        return np.asarray(model.A @ self._state + model.K @ innovation)

    def _select_generators(self, speeds: Floats) -> None:
        """Keep each rotor's recent peak of energy for its inertia, and let the highest act."""
        faded = math.exp(-self.period / _ENERGY_MEMORY) * self._energy
        self._energy = np.maximum(faded, relative(speeds, self._H) ** 2)
        if self._design:
            disturbed = np.flatnonzero(self._energy > DISTURBED**2)
            most = disturbed[np.argsort(-self._energy[disturbed])[: self._count]]
            if (acting := sorted({*self._design.chosen, *most.tolist()})) != self._acting:
                self._acting, self._gain = acting, self._design.gain(acting)

    def _learn(self, command: Floats, measured: Floats, time: float) -> None:
        self._history.append(np.r_[command, measured])
        self._due -= 1
        if self._due > 0:
            return
        self._due = self._window // _UPDATES
        u, speeds = np.hsplit(np.array(self._history), 2)
        y = speeds @ self._outputs.T
        energy = (y**2).sum(axis=1)
        known_energy = energy[np.isfinite(energy)]
        usual, high = np.quantile(known_energy, [0.5, 0.95]) if len(known_energy) else (0, 0)
        outliers = energy > _OUTLIER * usual
        y[outliers] = speeds[outliers] = np.nan
        try:
            if high > self._H.sum() * _OUT_OF_STEP**2:
                raise InputError("The machines are out of step, or their speeds not in per unit.")
            model = innovations(u, y, self.period, _PAST)
            if np.abs(linalg.eigvals(model.A - model.K @ model.C)).max() >= 1:
                raise InputError("Its observer would be unstable.")
            self._adopt(new := design(model, self._H.mean(), self._target, self._count))
        except (ValueError, linalg.LinAlgError) as error:
            warnings.warn(f"The window up to {time:g} s gave no model. {error}", stacklevel=2)
            return
        self._warning = self._cross_check(new, Evidence(speeds, u, closed_loop=True))
        if self._warning:
            warnings.warn(f"In the window up to {time:g} s: {self._warning}", stacklevel=2)

    def _cross_check(self, new: Design, window: Evidence) -> str:
        """Try the law on a second model of the window, and say if it fails there."""
        promise = damping_ratio(new.swings()).min(initial=self._target)
        is_speed = np.ones(len(self.measures), bool)
        try:
            found = cross_check(
                self._law(new), [window], is_speed, period=self.period, lag=0, band=BAND
            )
        except (InputError, linalg.LinAlgError) as error:
            return f"The design could not be checked. {error}"
        if not found.contradicts(promise):
            return ""
        return (
            f"The model does not explain its record. It promises {promise:.1%}. With this gain, a "
            f"model with a longer memory has {found}. Machines are likely missing, or the speeds "
            f"are too noisy for so short a window. {ADVICE}"
        )
