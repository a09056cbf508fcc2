"""Which part of a record to fit, and as what: a growth, a ringdown or ambient swings."""

import functools
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from harness.errors import InputError
from harness.identify import unstable
from harness.identify.ambient import fitting as ambient
from harness.identify.episodes import Episode
from harness.identify.evidence import Evidence
from harness.identify.fits import fit_ambient, fit_ringdown, no_modes
from harness.identify.growth import Growth
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.decimation import Band
from harness.identify.preprocessing.event_detection import LONGEST, Ringdown, after_switching
from harness.identify.result import Estimate, Event
from harness.identify.ringdown import fitting as ringdown
from harness.identify.ringdown.driven import DRIVEN
from harness.identify.spectrum import spectrum
from harness.identify.validation.residuals import WHITE
from harness.identify.verdict import has_strong_peak, judge, of_largest_event
from harness.recording.clock_time import clock_time

_ONE_RINGDOWN = 0.8
"""A long record counts as a ringdown only if the fit explains this much of its window."""
_SHORTER, _CLEAN = (0.7, 0.5), 0.9
"""Where it does not, these shares of the window are tried, and must be explained so much better."""
_NO_FIT = 0.2
"""A fit that explains less, and leaves residuals that are not white, has found no modes."""
_FEWEST_CYCLES = 15
"""Of the band's highest frequency, in a window that was shortened."""
_LONGEST_FIT = 60.0
"""Seconds that are fitted as a ringdown where no event and no `end` says how many."""
_OUTWEIGHS = 20.0
"""An event of this many times the ambient amplitude has 400 times its power."""
_MARGIN = 2.0
"""Seconds that are left out on either side of such an event."""
_MOSTLY_COVERED = 300.0
"""Seconds of which the fit of an event, with a minute on either side, takes in half."""


@dataclass(eq=False)
class Survey:
    """Prepared signals with their events, each of which is fitted when it is first asked for."""

    signals: Signals
    method: str
    band: Band
    order: int | None
    notes: list[str]
    episodes: list[Episode]
    zero: object
    """The clock time of time zero, as the recording's provenance has it."""
    _fitted: dict[int, Estimate] = field(default_factory=dict)

    def as_a_whole(self, largest: Ringdown | None, has_start: bool, has_end: bool) -> Estimate:
        """Analyse a growth; or else the largest event, the ambient swings, or the given window."""
        signals, notes = self.signals, list(self.notes)
        if growths := [k for k, each in enumerate(self.episodes) if each.growth]:
            return self.of_event(max(growths, key=lambda k: self.episodes[k].size))
        may_be_ambient = self.method == "auto" and signals.seconds() >= ambient.SHORTEST
        if may_be_ambient and not (largest and largest.dominant):
            return self._as_ambient("Found no event that outweighs the ambient swings.")

        if largest and may_be_ambient and self._is_overtaken(largest):
            return self._as_ambient("The largest event is cut short by a more violent one.")
        if largest and (may_be_ambient or not has_start):
            found = self._after(largest)
        else:
            found = self._without_event(has_start, has_end)
        if may_be_ambient and not (len(found.modes) and found.fit > _ONE_RINGDOWN):
            return self._as_ambient(f"The event at {found.window[0]:.4g} s is no clean ringdown.")
        is_ambient = found.fit < _ONE_RINGDOWN and DRIVEN in found.notes
        is_vague = is_ambient and not has_strong_peak(found, signals, self.band)
        if self.method == "auto" and not largest and (is_vague or not len(found.modes)):
            needed = f"{ambient.SHORTEST:g} s"
            notes.append(f"Found no ringdown, and too little data for ambient modes ({needed}).")
            return self._judged(no_modes(signals, "ambient", notes), excited=False)
        return self._judged(found, excited=largest is not None)

    def of_event(self, place: int) -> Estimate:
        """Analyse one event."""
        episode = self.episodes[place]
        found = self._fit(place)
        return self._judged(found, excited=True, growth=episode.growth, rows=episode.rows)

    def _without_event(self, has_start: bool, has_end: bool) -> Estimate:
        """Fit the longest stretch, less what the user has not asked for and would spoil the fit."""
        signals, notes = self.signals, list(self.notes)
        rows = signals.longest()
        if not has_start and (later := after_switching(signals, rows)) != rows:
            rows = later
            notes.append(self._ends(rows))
        if has_end:
            return fit_ringdown(signals, rows, self.method, self.band, self.order, notes)
        stop = min(rows.stop, rows.start + round(_LONGEST_FIT / signals.dt))
        return self._while_linear(slice(rows.start, stop), notes)

    def _while_linear(self, rows: slice, notes: list[str]) -> Estimate:
        """Fit a ringdown, or only its beginning if no linear system explains all of it.

        The machines may be about to slip, or another event may have gone unnoticed.
        """
        signals = self.signals
        whole = fit_ringdown(signals, rows, self.method, self.band, self.order, list(notes))
        if whole.fit > _ONE_RINGDOWN or whole.whiteness >= WHITE or self.order is not None:
            return whole
        for share in _SHORTER:
            early = slice(rows.start, rows.start + round(share * (rows.stop - rows.start)))
            if (early.stop - early.start) * signals.dt * self.band[1] < _FEWEST_CYCLES:
                break
            until = f"No linear system fits the data after {signals.time[early.stop]:.1f} s."
            found = fit_ringdown(signals, early, self.method, self.band, None, [*notes, until])
            if found.fit > _CLEAN and len(found.modes):
                return found
        if whole.fit < _NO_FIT and self.method not in ringdown.METHODS:
            notes = [*whole.notes, "Dropped all poles, since they do not explain the swing."]
            return no_modes(signals.rows(rows), "ringdown", notes)
        return whole

    def _is_overtaken(self, largest: Ringdown) -> bool:
        return any(
            first.rows.start == largest.rows.start
            and second.onset < largest.rows.stop
            and second.size > first.size
            for first, second in pairwise(self.episodes)
        )

    def _after(self, largest: Ringdown) -> Estimate:
        for place, episode in enumerate(self.episodes):
            if episode.rows.start == largest.rows.start:
                return self._fit(place)
        notes = [*self.notes, self._ends(largest.rows)]
        return self._while_linear(largest.rows, notes)

    def _ends(self, rows: slice) -> str:
        return f"Found an event that ends at {round(self.signals.time[rows.start], 2):g} s."

    def _fit(self, place: int) -> Estimate:
        if place not in self._fitted:
            episode = self.episodes[place]
            if episode.growth:
                self._fitted[place] = self._growing(episode.growth)
            else:
                self._fitted[place] = self._free(
                    episode.rows, [*self.notes, self._ends(episode.rows)]
                )
        return self._fitted[place]

    def _free(self, rows: slice, notes: list[str]) -> Estimate:
        """Fit a ringdown. One event that is too short must not hide the others."""
        try:
            return self._while_linear(rows, notes)
        except InputError as error:
            if self.order is not None:
                raise
            notes.append(str(error))
        return no_modes(self.signals.rows(rows), "ringdown", notes)

    def _growing(self, growth: Growth) -> Estimate:
        signals, rows = self.signals, growth.rows
        notes = [*self.notes, f"Found a swing that grows from {signals.time[rows.start]:.1f} s on."]
        latest = slice(max(rows.start, rows.stop - round(LONGEST / signals.dt)), rows.stop)
        found = self._free(latest, list(notes))
        if (place := unstable.matching(found, growth)) is not None:
            return unstable.without_distortion(found, growth, place, signals)
        if self.method in ringdown.METHODS:
            return found
        notes.append("No sum of modes fits it, so its own envelope gives the mode.")
        return unstable.from_envelope(signals, growth, self.band, notes)

    def _as_ambient(self, why: str) -> Estimate:
        """Fit the ambient swings, and hold them against the largest event."""
        notes = [*self.notes, why]
        found = fit_ambient(self._calm(notes), "subspace", self.band, self.order, notes)
        if not self.episodes:
            return self._judged(found, excited=False)
        place = max(range(len(self.episodes)), key=lambda k: self.episodes[k].size)
        event = self._fit(place)
        if self._tells_more(event, found):
            return self.of_event(place)
        found = self._judged(found, excited=False)
        return replace(found, finding=f"{found.finding} {of_largest_event(found.events, event)}")

    def _calm(self, notes: list[str]) -> Signals:
        """Leave out the large events: their few seconds would outweigh all the others."""
        large = [
            each
            for each in self.episodes
            if each.kind in ("transient", "step") and each.size > _OUTWEIGHS
        ]
        margin, kept = round(_MARGIN / self.signals.dt), ~np.isnan(self.signals.values[:, 0])
        for episode in large:
            kept[max(episode.onset - margin, 0) : episode.calm + margin] = False
        seconds = self.signals.dt * kept.sum()
        if not large or seconds < max(ambient.SHORTEST, self.signals.seconds() / 2):
            return self.signals
        notes.append(f"Left out the {self.signals.seconds() - seconds:.0f} s of the large events.")
        return replace(self.signals, values=np.where(kept[:, None], self.signals.values, np.nan))

    def _tells_more(self, event: Estimate, ambient_fit: Estimate) -> bool:
        """Tell whether an event's fit holds, and shows modes that the ambient fit has missed."""
        if len(event.modes) <= len(ambient_fit.modes):
            return False
        if not len(ambient_fit.modes):
            return event.fit > _ONE_RINGDOWN or event.whiteness >= WHITE
        return event.whiteness >= WHITE and self.signals.seconds() < _MOSTLY_COVERED

    def _judged(
        self,
        found: Estimate,
        excited: bool,
        growth: Growth | None = None,
        rows: slice | None = None,
    ) -> Estimate:
        events = []
        for place, episode in enumerate(self.episodes):
            time, channel = (
                float(self.signals.time[episode.onset]),
                self.signals.channels[episode.channel],
            )
            fit = functools.partial(self.of_event, place)
            events.append(
                Event(time, clock_time(self.zero, time), episode.kind, episode.size, channel, fit)
            )
        found = replace(found, events=tuple(events))
        return judged(found, self.signals, self.band, excited, growth, rows)


def judged(
    found: Estimate,
    signals: Signals,
    band: Band,
    excited: bool = False,
    growth: Growth | None = None,
    rows: slice | None = None,
) -> Estimate:
    """Hold an estimate against the spectrum of some rows.

    By default those are the ones that its modes come from. To deny any oscillation takes all.
    """
    if rows is None and found.kind == "ringdown" and len(found.modes):
        first, last = np.searchsorted(signals.time, found.window)
        rows = slice(first, last + 1)
    part = signals.rows(rows or slice(None))
    spectra = spectrum(part, band)
    verdict, finding = judge(found, part, spectra, band, growth, excited)
    evidence = Evidence.of(found, signals, spectra, band)
    return replace(found, verdict=verdict, finding=finding, _evidence=evidence)
