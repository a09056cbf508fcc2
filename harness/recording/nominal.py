"""Holding a stated nominal frequency against the frequencies that a recording measures."""

import warnings

import numpy as np

from harness.recording.recording import Recording

_NOMINAL_HZ = (50, 60)
_TOLERANCE = 0.05
"""Of the nominal frequency. Protection disconnects generators before a grid strays so far."""


def check_nominal_frequency(recording: Recording, frequency: float) -> None:
    """Warn if a channel in Hz shows a grid of 50 or 60 Hz, and `frequency` is another."""
    for name, unit in zip(recording.channels, recording.units, strict=True):
        known = recording[name][np.isfinite(recording[name])] if unit == "Hz" else ()
        if not len(known):
            continue
        measured = np.median(known)
        for nominal in _NOMINAL_HZ:
            if abs(measured - nominal) < _TOLERANCE * nominal < abs(frequency - nominal):
                warnings.warn(
                    f"{name} is near {nominal} Hz, but the nominal frequency is taken as "
                    f"{frequency:g} Hz. Give frequency={nominal}.",
                    stacklevel=3,
                )
                return
