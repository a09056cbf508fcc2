"""A recording's other channels, which may show modes that the measured ones miss."""

import numpy as np

from harness.damping.output.record import MAX_CHANNELS, Record, lost_frames
from harness.damping.output.signals import Signals
from harness.damping.output.survey import components, usable
from harness.errors import InputError
from harness.identify.preprocessing.decimation import Band
from harness.identify.subspace.predictor import Moments
from harness.modal.modes import swinging
from harness.recording import Recording

MAX_OTHERS = 200
"""Of more channels than this, an even sample is taken, which bounds the time."""
COMPONENTS = 6
"""The other channels are condensed to so many signals, which keeps the check to about a second."""


def with_other_channels(
    recording: Recording, measured: Recording, driven: Recording, band: Band
) -> Moments | None:
    """Sum up a recording with the measured signals first, and then what its other channels show."""
    taken = {*measured.channels, *driven.channels, *recording.inputs}
    others = swinging([name for name in recording.channels if name not in taken])
    other_channels = usable(recording.select(others[:: len(others) // MAX_OTHERS + 1]))
    signals = Signals(measured.channels, measured.units).of(measured.values, recording.dt)
    room = min(COMPONENTS, MAX_CHANNELS - signals.shape[1] - len(driven.channels))
    if not other_channels.channels or room < 1:
        return None
    signals = np.hstack([signals, components(other_channels, band, room)])
    lost = lost_frames(measured.values) | lost_frames(other_channels.values)
    try:
        return Record(driven.values, signals, lost, recording.dt).moments
    except InputError:  # too few frames have all of those channels
        return None
