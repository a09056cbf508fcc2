"""A linear filter between measurements and limited commands."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from harness.arrays import Complexes, Floats, check_number
from harness.errors import InputError
from harness.names import select, signal_labels
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control

DRIFT = 0.01
"""In 1/s. Eigenvalues nearer to the origin are those of the common angle and speed."""
FRAME_TIMEOUT = 0.25
"""Seconds without a frame, after which a controller commands nothing. An older frame is far out of
phase with the swing that it is to damp."""


class Compensator(Tabular):
    """A discrete linear law with a washout, as a controller. It prints as its settings.

    `tuned_pss` and `statcom_modulation` make these. With y0 the first frame of a run,

        u(k)   = clip(C w(k) + D (y(k) - y0), -limit, limit),
        w(k+1) = A w(k) + B (y(k) - y0),    w(0) = 0.

    It bridges lost frames with the last one for a quarter of a second; then it commands nothing,
    and starts afresh on the next that arrives.

    Parameters
    ----------
    law
        The discrete system (A, B, C, D), from the measurements to the commands.
    measures, drives
        The names of the measured variables, and of the actuators' inputs.
    limit
        Of each command, either way, in the actuators' unit.
    settings
        For each device, its tuned values by their names.
    floor
        For all measurements or for each: a frame with a value under it counts as lost.
    note
        Is printed under the settings.

    Attributes
    ----------
    period
        Seconds between the steps, which is the law's sampling period.

    Examples
    --------
    >>> import control
    >>> washout = control.ss(control.tf([10, 0], [10, 1])).sample(0.02)
    >>> law = Compensator(washout, ["G1.speed"], ["G1_v_ref"], 0.1, {"G1": {"gain": 1.0}})
    >>> law.step(0.0, np.array([1.0])), law.step(0.02, np.array([1.5]))
    (array([0.]), array([0.1]))
    """

    def __init__(
        self,
        law: "control.StateSpace",
        measures: Sequence[str],
        drives: Sequence[str],
        limit: float,
        settings: Mapping[str, Mapping[str, float]],
        *,
        floor: Sequence[float] | float = -np.inf,
        note: str = "",
    ) -> None:
        check_number("limit", limit, above=0)
        self.measures, self.drives, self.period = tuple(measures), tuple(drives), float(law.dt)
        self.limit, self.settings, self._floor, self._note = limit, settings, floor, note
        self._matrices = law.A, law.B, law.C, law.D
        self._last_frame_time = -np.inf
        self._state = np.zeros(law.nstates)
        self._operating_point = self._frame = np.zeros(len(measures))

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
        A, B, C, D = self._matrices
        if time == 0:
            self._last_frame_time = -np.inf
        timed_out = time - self._last_frame_time > FRAME_TIMEOUT + self.period
        if (np.isfinite(measured) & (measured >= self._floor)).all():
            self._last_frame_time, self._frame = time, np.array(measured)
            if timed_out:
                self._state, self._operating_point = np.zeros(len(A)), self._frame
        elif timed_out:
            return np.zeros(len(self.drives))
        deviation = self._frame - self._operating_point
        command: Floats = C @ self._state + D @ deviation
        self._state = A @ self._state + B @ deviation
        return command.clip(-self.limit, self.limit)

    def system(self) -> "control.StateSpace":
        """Give the law as a discrete system of `control`."""
        import control

        inputs, outputs = map(signal_labels, (self.measures, self.drives))
        return control.ss(*self._matrices, dt=self.period, inputs=inputs, outputs=outputs)

    def table(self) -> Table:
        """Give the settings of each device."""
        rows = [(name, *(f"{v:.4g}" for v in own.values())) for name, own in self.settings.items()]
        return Table(("device", *next(iter(self.settings.values()))), rows, self._note)


def sampled(
    system: "control.StateSpace", drives: Sequence[str], measures: Sequence[str], period: float
) -> tuple[Floats, Floats, Floats]:
    """Give A, B and C from held commands to the samples that are taken just before the next."""
    check_number("period", period, above=0)
    if system.isdtime(strict=True) and abs(system.dt - period) > 1e-9:
        raise InputError(f"The model must be continuous, or sampled every {period:g} s.")
    columns = [system.input_index[n] for n in select(drives, system.input_labels, "model input")]
    labels = select(signal_labels(measures), system.output_labels, "model output")
    rows = [system.output_index[name] for name in labels]
    held = system if system.isdtime(strict=True) else system.sample(period)
    A, B, C, D = held.A, held.B[:, columns], held.C[rows], held.D[np.ix_(rows, columns)]
    if not D.any():
        return A, B, C
    m = len(columns)
    A = np.block([[A, np.zeros_like(B)], [np.zeros((m, len(A) + m))]])
    return A, np.vstack([B, np.eye(m)]), np.hstack([C, D])


def closed_loop(A: Floats, B: Floats, C: Floats, law: "control.StateSpace") -> Floats:
    """Give the transition matrix of a `sampled` model under a law."""
    return np.block([[A + B @ law.D @ C, B @ law.C], [law.B @ C, law.A]])


def continuous(poles: Complexes, period: float) -> Complexes:
    """Give discrete poles in 1/s."""
    return np.asarray(np.log(poles + 1e-300) / period)
