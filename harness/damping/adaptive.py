"""Model-free wide-area damping control, as one controller that learns while it runs."""

import functools
import math
import warnings
from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from harness import identify
from harness.arguments import check_list
from harness.arrays import Floats, check_generator, check_number
from harness.damping.change_detection import Misfit
from harness.damping.lqr import INTER_AREA_BAND, check_design, checked_design
from harness.damping.regulator import BRIDGED, Regulator, check_limits
from harness.errors import HarnessError, InputError, RunError
from harness.identify.regression.latent_states import rotor_order
from harness.identify.regression.state_model import Evidence
from harness.modal.sampled import delay_periods
from harness.recording import Recording
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control

PROBE_HOLD = 0.2
"""Seconds for which the probe keeps a value. Its spectrum is then nearly flat up to 2 Hz."""
FADE = 5.0
"""Seconds over which one gain gives way to the next, so that the switch starts no swing."""
MISFIT = 4.0
"""A second whose mean square prediction error is this many times the usual is left out of the
record. It holds a disturbance, or the grid has changed."""
LASTING = 20
"""So many such seconds in a row are a changed grid, and no passing disturbance."""
_GAP = 2
"""Seconds without a frame, from which the record pauses."""


class AdaptiveRegulator(Tabular):
    """Probes the grid, designs a `Regulator`, checks and retunes it, and watches for a change.

    It adds a random binary probe to each actuator and takes a record. From all records of the
    present grid it estimates ``dx/dt = A x + B u`` with `identify.state_matrix`, designs a gain
    with `modal_lqr`, and fades that gain in. When the model's prediction error stays far above its
    usual size, the grid has changed, and the cycle begins again under the old gain.

    It prints as its log. A run goes on from where the last one ended, so that what was learnt in
    one can be tried in the next.

    Parameters
    ----------
    measures
        Each machine's ``.angle`` and ``.speed``.
    drives
        The actuators' inputs.
    rng
        Draws the probe.
    probe
        The amplitude of the binary probe, in the actuators' unit, while a record is taken.
    record
        Seconds in a record. After each, the gain is designed from all records of this grid.
    records
        How many records are taken of one grid before the probe ends.
    period
        Seconds between frames.
    target, sigmas, floor, delay, limits
        As for `modal_lqr`. The limits hold for the command and the probe together.

    Warns
    -----
    UserWarning
        As `modal_lqr` does, and if a record gives no design. A gain that the second model of
        `modal_lqr` finds unstable is not taken.

    References
    ----------
    Guo, Zenelis, Wang and Ooi, section IV and figure 2. They find B from a step of the gain,
    which drowns in the noise of the loads. A known probe takes its place here.

    Examples
    --------
    Until its first record is complete, it commands only the probe:

    >>> rotors = ["G1.angle", "G2.angle", "G1.speed", "G2.speed"]
    >>> wadc = AdaptiveRegulator(rotors, ["vsc_p_ref"], np.random.default_rng(0), probe=0.05)
    >>> abs(wadc.step(0.0, np.array([0.3, 0.0, 1.0, 1.0]))), wadc.designs
    (array([0.05]), [])
    """

    def __init__(
        self,
        measures: Sequence[str],
        drives: Sequence[str],
        rng: np.random.Generator,
        *,
        probe: float = 0.1,
        record: float = 300,
        records: int = 3,
        period: float = 0.02,
        target: float = 0.10,
        sigmas: float = 2.0,
        floor: float = 0,
        delay: float = 0,
        limits: tuple[float, float] = (-math.inf, math.inf),
    ) -> None:
        check_list("measures", measures, of=str)
        check_list("drives", drives, of=str)
        check_generator(rng)
        check_number("probe", probe, above=0)
        check_number("record", record, least=30, most=7200)
        check_number("records", records, least=1, most=20)
        check_number("period", period, least=0.001, most=0.1)
        check_limits(limits)
        check_design(target, sigmas=sigmas, floor=floor)
        self.measures, self.drives, self.period = rotor_order(measures), list(drives), period
        self.designs: list[Regulator] = []
        """Each design so far. The last one runs."""
        self.log: list[tuple[float, str]] = []
        """What happened, and when."""
        self._rng, self._amplitude, self._limits = rng, probe, limits
        self._record_seconds, self._wanted_records = round(record), records
        self._design = functools.partial(
            checked_design, target=target, sigmas=sigmas, floor=floor, delay=delay, limits=limits
        )

        m, lag = len(drives), delay_periods(delay, period)
        self._sent: deque[tuple[Floats, Floats]] = deque([(np.zeros(m),) * 2] * lag, lag + 1)
        self._second = np.empty((round(1 / period), len(measures) + 2 * m))
        self._steps, self._hold = 0, max(round(PROBE_HOLD / period), 1)
        self._probe: Floats = np.zeros(m)
        self._fading, self._last_frame_time = 0.0, -math.inf
        self._forget_records()

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the commands, with the probe while a record is taken.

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
        n, m = len(self.measures), len(self.drives)
        if math.isfinite(measured.dot(measured)):
            self._last_frame_time = time
        elif time < self._last_frame_time:  # a new run
            self._last_frame_time = -math.inf
        if self._steps % self._hold == 0:
            frames_come = time - self._last_frame_time <= BRIDGED
            probing = len(self._records) < self._wanted_records and frames_come
            self._probe = probing * self._amplitude * np.sign(self._rng.random(m) - 0.5)
        command = self._feedback(time, measured) + self._probe
        command = np.minimum(np.maximum(command, self._limits[0]), self._limits[1])

        self._sent.append((command, self._probe))  # a frame belongs with what was sent in its time
        row = self._second[self._steps % len(self._second)]
        row[:n], (row[n : n + m], row[n + m :]) = measured, self._sent[0]
        self._steps += 1
        if self._steps % len(self._second) == 0:
            self._take_second(time, self._second.copy())
        return command

    def system(self) -> "control.StateSpace":
        """Give the latest design's law."""
        if not self.designs:
            seconds = self._record_seconds
            why = self.log[-1][1] if self.log else f"Its first record takes {seconds} s."
            raise RunError(f"The regulator has no design yet. {why}")
        return self.designs[-1].system()

    def table(self) -> Table:
        """Give the log."""
        return Table(("time (s)", "event"), [(f"{time:.0f}", text) for time, text in self.log])

    def _feedback(self, time: float, measured: Floats) -> Floats | float:
        command = self.designs[-1].step(time, measured) if self.designs else 0.0
        if self._fading <= 0:
            return command
        former = self.designs[-2].step(time, measured) if len(self.designs) > 1 else 0.0
        share, self._fading = self._fading, self._fading - self.period / FADE
        return (1 - share) * command + share * former

    def _forget_records(self) -> None:
        self._records: list[Recording] = []
        self._taken: list[Floats] = []
        self._misfit: Misfit | None = None
        self._misfits = 0

    def _take_second(self, time: float, second: Floats) -> None:
        """Watch a second of frames, and add it to the record."""
        n, m = len(self.measures), len(self.drives)
        if time - self._last_frame_time > _GAP:
            return  # the record waits for frames, and a second without any marks the gap
        misfit = self._misfit.of(second[:, : n + m]) if self._misfit else 0
        if misfit > MISFIT:
            second[:, :n], self._misfits = np.nan, self._misfits + 1
        elif misfit <= MISFIT:  # lost frames give NaN, and leave the count as it is
            self._misfits = 0
        if self._misfits >= LASTING:
            self.log.append((time, "The grid has changed. The gain stays while it is learnt anew."))
            self._forget_records()
        elif len(self._records) < self._wanted_records:
            self._taken.append(second)
        if len(self._taken) == self._record_seconds:
            rows, self._taken = np.vstack(self._taken), []
            channels = [*self.measures, *self.drives, *(f"probe {name}" for name in self.drives)]
            self._records.append(Recording(self.period * np.arange(len(rows)), rows, channels))
            entries = len(self.log)
            try:
                self._retune(time)
            except HarnessError as error:
                self.log.append((time, f"No new design, so the gain stays. {error}"))
                # With what the records show of that gain, which may be less than it promised.
                messages = [text for _, text in self.log[entries:]]
                warnings.warn(" ".join(messages), stacklevel=2)

    def _retune(self, time: float) -> None:
        model = identify.state_matrix(
            self._records, states=self.measures, inputs=self.drives, probes="probe *", refine=True
        )
        if self.designs:
            self.log.append((time, self._achieved_damping(model.evidence)))
        rows = np.vstack(
            [each.select([*self.measures, *self.drives]).values for each in self._records]
        )
        self._misfit = Misfit(model, rows)
        designed, warning = self._design(model)
        if designed.promise < 0:
            raise RunError(warning)
        self.designs.append(designed)
        self._fading = 1.0
        count = f"{len(self._records)} of {self._wanted_records} records"
        self.log.append((time, f"A design from {count} promises {designed.promise:.1%}."))
        if warning:
            self.log.append((time, warning))
            warnings.warn(warning, stacklevel=2)

    def _achieved_damping(self, records: Sequence[Evidence]) -> str:
        """Say what the running gain gives, by a model of another kind than its own."""
        try:
            found = self.designs[-1].tried_on(records, INTER_AREA_BAND)
        except (InputError, np.linalg.LinAlgError) as error:
            return f"The records do not show what the gain that ran gives. {error}"
        return f"The records show {found} under the gain that ran."
