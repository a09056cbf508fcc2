"""A probe that is redesigned in mid-run."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import full_turns, unwrap
from harness.probing.multisine import Multisine
from harness.probing.verification import Goal, Verdict, review
from harness.recording import Recording

_BLOCK = 4096
"""Samples of a probe that are worked out at once."""


class TwoStage:
    """A controller for `simulate`: one probe until `switch`, and then probes made from its record.

    With a `Goal`, it fits the whole record after each stage. It stops when the damping of the
    critical mode is known well enough, or at the deadline. Otherwise it designs the next probe, for
    the input and the output that need the least power.

    Parameters
    ----------
    input
        The name of what is probed, or a list of names to choose from, all in one unit.
    output
        The name of what is measured, or a list to choose from. In the list, a pair of names stands
        for their difference, as of two bus angles.
    first
        The probe of the first stage; see `Multisine.detuned`. Several inputs each get all of it,
        at frequencies that are shifted to lie between those of the others.
    switch
        When the second stage begins, in seconds.
    redesign
        A `Goal`. Or a function that takes the recording of the first stage and gives the probe for
        the rest of the run, whose time starts at 0; then there is one input.
    period
        Seconds between samples.

    Attributes
    ----------
    verdicts : list of Verdict
        With a goal, one for each stage that has ended. The last has the result.

    References
    ----------
    Boersma and others (2021), section 4.2, listing 3, which has two stages and one input.

    Examples
    --------
    >>> first = Multisine.flat(0.02, np.random.default_rng(0))
    >>> angles = [("bus68.phase", "bus17.phase"), ("bus41.phase", "bus17.phase")]
    >>> loop = TwoStage(["vsc54_p_ref", "vsc20_p_ref"], angles, first, 120, Goal(1e-3, finish=420))
    >>> loop.measures
    ['bus68.phase', 'bus17.phase', 'bus41.phase']
    """

    def __init__(
        self,
        input: str | Sequence[str],
        output: str | Sequence[str | tuple[str, str]],
        first: Multisine,
        switch: float,
        redesign: Goal | Callable[[Recording], Multisine],
        period: float = 0.02,
    ) -> None:
        check_number("period", period, above=0)
        check_number("switch", switch, least=period)
        outputs = [output] if isinstance(output, str) else output
        self._outputs = [(each,) if isinstance(each, str) else tuple(each) for each in outputs]
        self.drives = [input] if isinstance(input, str) else list(dict.fromkeys(input))
        self.measures = list(dict.fromkeys(name for each in self._outputs for name in each))
        self.period = period
        if not self.drives or {len(each) for each in self._outputs} not in ({1}, {2}, {1, 2}):
            raise InputError(
                "Probing needs an input, and outputs that are names or pairs of names."
            )
        if isinstance(redesign, Goal):
            check_number("The goal's finish", redesign.finish, above=switch)
        elif len(self.drives) > 1:
            raise InputError("Only a Goal can choose among several inputs.")
        self._redesign, self._switch = redesign, round(switch / period)
        self._first = _interleaved(first, self.drives)
        self._restart()

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the next value of the probe on each input.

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
        k = round(time / self.period)
        if k == 0:
            self._restart()
        if k == self._review_at:
            self._review(k)
        place = (k - self._start) % _BLOCK
        if place == 0:
            times = self.period * (k - self._start + np.arange(_BLOCK))
            self._block = np.zeros((_BLOCK, len(self.drives)))
            for name, probe in self._probes.items():
                self._block[:, self.drives.index(name)] = probe(times)
        if self._review_at > k:
            self._measured.append(np.array(measured))
            self._commands.append(self._block[place])
        return np.asarray(self._block[place])

    def _restart(self) -> None:
        self.verdicts: list[Verdict] = []
        self._measured: list[Floats] = []
        self._commands: list[Floats] = []
        self._probes, self._start, self._review_at = self._first, 0, self._switch

    def _review(self, k: int) -> None:
        """Choose the probes from sample `k` on, and the sample at which to look again."""
        self._start = k
        if not isinstance(self._redesign, Goal):
            self._probes = {self.drives[0]: self._redesign(self._recording())}
            return
        verdict, seconds = review(self._recording(), self._redesign, k * self.period)
        self._review_at = k + round(seconds / self.period)
        if verdict.design is not None and verdict.input is not None:
            self._probes = {verdict.input: verdict.design.probe}
        elif seconds:
            self._probes = self._first
        else:
            self._probes = {}
            if not verdict.reached and self.verdicts:  # the last plan says what held it back
                before = f"At {self.verdicts[-1].time:g} s: {self.verdicts[-1].reason}"
                verdict = replace(verdict, reason=f"{verdict.reason} {before}")
        self.verdicts.append(verdict)

    def _recording(self) -> Recording:
        measured = np.array(self._measured)
        unwrap(measured, full_turns(self.measures, [""] * len(self.measures)))
        by_name = dict(zip(self.measures, measured.T, strict=True))
        outputs = {
            f"{first} difference to {rest[0]}" if rest else first: (
                by_name[first] - by_name[rest[0]] if rest else by_name[first]
            )
            for first, *rest in self._outputs
        }
        columns = np.column_stack([*outputs.values(), np.array(self._commands)])
        times = self.period * np.arange(len(columns))
        return Recording(times, columns, [*outputs, *self.drives], inputs=self.drives)


def _interleaved(probe: Multisine, inputs: Sequence[str]) -> dict[str, Multisine]:
    """Give each input the probe at frequencies of its own, so that a fit can tell them apart."""
    hz = probe.frequencies_hz
    shift = hz.max(initial=0) / max(len(hz), 1) / len(inputs)
    return {name: replace(probe, frequencies_hz=hz + k * shift) for k, name in enumerate(inputs)}
