"""An output feedback that learns while it runs, and checks itself."""

import math
from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from harness.arguments import check_list
from harness.arrays import Floats, check_generator, check_number
from harness.damping.adaptive import FADE
from harness.damping.output.goal import BAND, Goal
from harness.damping.output.law import OutputFeedback
from harness.damping.output.learning import Learning
from harness.damping.output.record import SHORTEST, check_size
from harness.damping.output.signals import Signals
from harness.damping.output.watch import BLOCK, FAST_BLOCKS, Watch
from harness.damping.regulator import BRIDGED
from harness.errors import InputError, RunError
from harness.identify.preprocessing.decimation import Band
from harness.names import signal_labels
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control

PROBE_CYCLES = 0.32
"""The probe holds each value for this share of a cycle at the top of the band. Its power there is
then still 70 % of that at the bottom."""
_SHORTEST_RECORD = 1.2 * SHORTEST
"""Seconds. The start of a record, and lost frames, cannot be learnt from."""


class AdaptiveOutputFeedback(Tabular):
    """Probes the grid, designs an `OutputFeedback`, measures what that gives, and keeps watch.

    After each change of gain, an estimator that knows nothing of the design measures the damping
    in a new record. If that falls short, the gain is designed again from all records. If it is
    worse than before, or a swing grows, the gain before comes back. Once the target is assured the
    probe ends, and the measuring goes on. A loss of damping or a new operating point starts it all
    again, under the old gain.

    It prints as its log. A run goes on from where the last one ended.

    Parameters
    ----------
    measures
        The names of a few variables. Those that end in ``phase`` or ``.angle`` are taken as phases.
    drives
        The actuators' inputs.
    rng
        Draws the probe.
    probe
        The amplitude of the binary probe on each actuator, in the actuators' unit.
    record
        Seconds in a record.
    records
        The most records that are probed of one grid.
    period
        Seconds between frames.
    target, band, sigmas, delay, limits
        As for `output_feedback`. The limits hold for the command and the probe together.

    Warns
    -----
    UserWarning
        If it rolls back, if the grid changes under its gain, or if it ends short of the target.

    Examples
    --------
    A mode at 0.5 Hz with 1.6 % of damping is probed for one record, which gives a first design:

    >>> rng, y = np.random.default_rng(0), [0.0, 0.0]
    >>> wadc = AdaptiveOutputFeedback(["flow"], ["u"], rng, probe=1, record=150, period=0.1)
    >>> for k in range(1500):
    ...     (u,) = wadc.step(k / 10, np.array(y[-1:]))
    ...     y.append(1.893 * y[-1] - 0.99 * y[-2] + u + 0.2 * rng.normal())
    >>> len(wadc.designs), wadc.promise >= 0.10
    (1, True)
    """

    def __init__(
        self,
        measures: Sequence[str],
        drives: Sequence[str],
        rng: np.random.Generator,
        *,
        probe: float = 0.1,
        record: float = 300,
        records: int = 4,
        period: float = 0.02,
        target: float = 0.10,
        band: Band = BAND,
        sigmas: float = 2.0,
        delay: float = 0,
        limits: tuple[float, float] = (-math.inf, math.inf),
    ) -> None:
        check_list("measures", measures, of=str)
        check_list("drives", drives, of=str)
        if not len(measures) or not len(drives):
            raise InputError("The measures and the drives are lists of one or more names.")
        check_generator(rng)
        check_number("probe", probe, above=0)
        check_number("record", record, least=_SHORTEST_RECORD)
        check_number("records", records, least=1, most=20)
        check_number("period", period, least=0.001)
        check_size(round(record / period), len(measures) + len(drives))
        self.measures, self.drives, self.period = list(measures), list(drives), period
        self._goal, signals = Goal(period, target, band, sigmas, delay, limits), Signals(measures)
        self._rng, self._amplitude = rng, probe
        self._learning = Learning(signals, self.drives, self._goal, int(records), rng.spawn(1)[0])
        self._watch = Watch(signals, record)

        lag, self._zeros = self._goal.lag, np.zeros(len(drives))
        self._sent: deque[tuple[Floats, Floats]] = deque(
            [(self._zeros, self._zeros)] * lag, lag + 1
        )
        """The commands under way, each with the probe in it."""
        self._block = np.empty((round(BLOCK / period), len(measures) + 2 * len(drives)))
        self._blocks: list[Floats] = []
        self._record_blocks = round(record / BLOCK)
        self._hold = round(PROBE_CYCLES / band[1] / period)
        self._steps, self._time, self._last_frame_time = 0, -math.inf, -math.inf
        self._probe: Floats = self._zeros
        self._running: OutputFeedback | None = None
        self._fading: OutputFeedback | None = None
        self._share = 1.0
        """Of the running law in the command. The rest is the fading one's."""

    @property
    def designs(self) -> list[OutputFeedback]:
        """Each design so far. The last one runs, unless it was rolled back."""
        return self._learning.designs

    @property
    def log(self) -> list[tuple[float, str]]:
        """What happened, and when."""
        return self._learning.log

    @property
    def promise(self) -> float:
        """The damping ratio that the running gain is sure of now, or NaN while none is known."""
        return self._learning.promise

    @property
    def probing(self) -> bool:
        """Whether it is still learning."""
        return self._learning.probing

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the commands, with the probe while it learns.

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
        if time <= self._time:
            self._begin_run()
        self._time = time
        if math.isfinite(measured.dot(measured)):
            self._last_frame_time = time
        if time - self._last_frame_time > BRIDGED or not self._learning.probing:
            self._probe = self._zeros
        elif self._steps % self._hold == 0:
            self._probe = self._amplitude * np.sign(self._rng.random(len(self.drives)) - 0.5)
        command = self._command(time, measured)

        self._sent.append((command, self._probe))  # a frame belongs with what was sent in its time
        np.concatenate((measured, *self._sent[0]), out=self._block[self._steps % len(self._block)])
        self._steps += 1
        if self._steps % len(self._block) == 0:
            self._take(time, self._block.copy())
        return command

    def system(self) -> "control.StateSpace":
        """Give the law that runs, as a discrete system of `control`. It is zero if none does."""
        import control

        if not self.designs:
            seconds = self._record_blocks * BLOCK
            why = self.log[-1][1] if self.log else f"Its first record takes {seconds:g} s."
            raise RunError(f"The controller has no design yet. {why}")
        if self._running:
            return self._running.system()
        inputs, outputs = signal_labels(self.measures), signal_labels(self.drives)
        gain = np.zeros((len(outputs), len(inputs)))
        return control.ss([], [], [], gain, dt=self.period, inputs=inputs, outputs=outputs)

    def table(self) -> Table:
        """Give the log."""
        return Table(("time (s)", "event"), [(f"{time:.0f}", text) for time, text in self.log])

    def _begin_run(self) -> None:
        """Drop an unfinished record, since a new run starts the plant afresh."""
        self._steps, self._last_frame_time, self._blocks = 0, -math.inf, []
        self._sent.extend([(self._zeros, self._zeros)] * len(self._sent))

    def _command(self, time: float, measured: Floats) -> Floats:
        """Both laws observe all that is sent, so that one takes over from the other smoothly."""
        command = self._probe
        if self._running:
            command = command + self._share * self._running.observe(time, measured)
        if self._fading:
            command = command + (1 - self._share) * self._fading.observe(time, measured)
        command = np.minimum(np.maximum(command, self._goal.limits[0]), self._goal.limits[1])
        for law in (self._running, self._fading):
            if law:
                law.note_sent(command)
        if self._share < 1:
            self._share = min(self._share + self.period / FADE, 1)
        else:
            self._fading = None
        return command

    def _take(self, time: float, block: Floats) -> None:
        """Watch a block, add it to the record, and act on what follows from either."""
        learning, watch, width = self._learning, self._watch, len(self.measures)
        if time - self._last_frame_time > 2 * BLOCK:
            return  # the record waits for frames, and the first block without any marks the gap
        self._blocks.append(block)
        watch.take(block[:, :width])
        if watch.has_moved:
            learning.begin_again(time, "The operating point has moved")
            watch.forget_operating_point()
        elif watch.grows:
            learning.swing_grows(time)
            watch.set_baseline(FAST_BLOCKS)
        elif len(self._blocks) == self._record_blocks:
            learning.take(time, *np.hsplit(np.vstack(self._blocks), [width, -len(self.drives)]))
            watch.set_baseline()
        else:
            return
        self._blocks = []
        if learning.law is not self._running:
            is_new = learning.law is self.designs[-1]
            # A law that is rolled back goes at once.
            self._fading, self._share = self._running if is_new else None, 0.0
            self._running = learning.law
