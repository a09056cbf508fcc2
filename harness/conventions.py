"""Conventions that all packages share: the electromechanical band, and the units of angles."""

import math

ELECTROMECHANICAL_BAND = (0.1, 3.0)
"""The frequencies at which rotors swing against each other, in Hz. Inter-area modes lie at the
lower end, and those between the units of one plant at the upper."""

FULL_TURN = {"deg": 360.0, "rad": 2 * math.pi}
"""The units of an angle, and one revolution in each."""

RADIANS_PER_UNIT = {unit: 2 * math.pi / turn for unit, turn in FULL_TURN.items()}
"""The factor that converts an angle from each of those units to radians."""
