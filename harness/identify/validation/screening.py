"""Telling modes from spurious poles."""

import numpy as np

from harness.arrays import Floats
from harness.identify.candidates import Candidates
from harness.identify.preprocessing.decimation import Band

MAX_DAMPING = 0.3
"""A pole with more loses 86 % of its size each cycle, and cannot be told from coloured noise."""

_MAX_ERROR = 0.04
"""Of a damping ratio, and of a frequency relative to itself."""
_FAINT = 1e-5
"""Of the strongest pole's energy. That is 0.3 % of its amplitude, as its distortions may have."""
_WORTH_A_NOTE = 0.1
"""If all poles are rejected, a note names the strongest whose damping has a smaller error."""
_SAME_POLE = 0.02
"""Two poles are one if they differ by less than this share of their size."""
_HARMONICS = (2, 3)
"""The multiples of a sinusoidal probe that a grid's nonlinearity makes in earnest."""
_OVER_HARMONIC = 30
"""A pole has harmonics only among those that have so many times less energy."""
_OVER_ECHO, _ECHO_DISTANCE, _ECHO_LIKENESS = 20, 0.1, 0.8
"""An echo is a pole that a fit adds beside a mode to correct that mode's decay. It has 20 times
less energy, lies within 10 % of the frequency, and has a modal assurance criterion over 0.8."""
_AMBIENT_ECHO_DECAY = 10
"""In ambient data it also decays so many times faster than the mode."""


def screen(
    found: Candidates, scales: Floats, band: Band, notes: list[str], *, ringdown: bool = False
) -> np.ndarray:
    """Give the places of the poles that are modes, by rising frequency.

    Only a ringdown, or the response to a narrow probe, swings widely enough to have harmonics. Only
    a ringdown has echoes that die nearly as slowly as their modes.
    """
    s = found.eigenvalues
    hz, damping = s.imag / (2 * np.pi), -s.real / np.abs(s)
    left = (hz >= band[0]) & (hz <= band[1])
    tests = {
        f"damped by over {MAX_DAMPING:.0%}": np.abs(damping) > MAX_DAMPING,
        "too uncertain": ~(np.maximum(found.damping_std, found.frequency_std / hz) < _MAX_ERROR),
        "gone at other orders": ~(_persistent(found) | found.order_tested),
        "too faint": found.energy < _FAINT * found.energy[left].max(initial=0),
        "harmonics": _harmonic(found) & ringdown,
        "harmonics of the probe": recurs(hz, np.outer(found.narrow_probe_hz, _HARMONICS).ravel()),
        "echoes of stronger modes": _echo(found, scales, 1 if ringdown else _AMBIENT_ECHO_DECAY),
    }
    is_plausible = (np.abs(damping) < MAX_DAMPING) & (found.damping_std < _WORTH_A_NOTE)
    doubtful = np.flatnonzero(left & is_plausible)
    causes = []
    for cause, failed in tests.items():
        if count := int((left & failed).sum()):
            causes.append(f"{count} {cause}")
        left &= ~failed
    if causes:
        notes.append(f"Rejected poles: {', '.join(causes)}.")
    if len(doubtful) and not left.any():
        k = doubtful[found.energy[doubtful].argmax()]
        notes.append(
            f"The strongest of them is at {hz[k]:.3g} Hz, with {damping[k]:.0%} damping "
            f"(standard error {100 * found.damping_std[k]:.2g} points)."
        )
    if widened := sorted(hz[k] for k in found.widened if left[k]):
        listed = ", ".join(f"{each:.3g}" for each in widened)
        notes.append(f"Widened the error bars at {listed} Hz, where the model does not hold.")
    return np.flatnonzero(left)[np.argsort(hz[left])]


def recurs(poles: np.ndarray, among: np.ndarray, slack: np.ndarray | float = 0) -> np.ndarray:
    """Tell which poles have a twin: within 2 % of their size, plus `slack` in 1/s."""
    nearest = np.abs(poles[:, None] - among).min(axis=1, initial=np.inf)
    return np.asarray(nearest <= _SAME_POLE * np.abs(poles) + slack)


def _persistent(found: Candidates) -> np.ndarray:
    """Tell which poles recur at half or more of the higher orders."""
    s = found.eigenvalues
    slack = 2 * np.hypot(2 * np.pi * found.frequency_std, np.abs(s) * found.damping_std)
    votes = [recurs(s, poles, slack) for n, poles in found.by_order.items() if n > found.order]
    return np.asarray(np.mean(votes, axis=0) >= 0.5 if votes else np.ones(len(s), bool))


def _harmonic(found: Candidates) -> np.ndarray:
    """Tell which poles are the sum of two much stronger ones, as a large swing makes them."""
    harmonic = np.zeros(len(found.eigenvalues), bool)
    for k, energy in enumerate(found.energy):
        strong = found.eigenvalues[found.energy > _OVER_HARMONIC * energy]
        others = found.eigenvalues[found.energy > energy]
        sums = strong[:, None] + np.r_[others, others.conj()]
        harmonic[k] = recurs(found.eigenvalues[[k]], (sums.real + 1j * abs(sums.imag)).ravel())[0]
    return harmonic


def _echo(found: Candidates, scales: Floats, sooner: float) -> np.ndarray:
    """Tell which poles only correct a much stronger one: close to it, alike, and dying sooner."""
    s, shapes = found.eigenvalues, found.amplitudes / scales[:, None]
    shapes = shapes / np.maximum(np.linalg.norm(shapes, axis=0), 1e-300)
    alike = np.abs(shapes.conj().T @ shapes) ** 2 > _ECHO_LIKENESS
    close = np.abs(s.imag[:, None] - s.imag) < _ECHO_DISTANCE * s.imag
    dies_sooner = s.real[:, None] < sooner * s.real
    weak = _OVER_ECHO * found.energy[:, None] < found.energy
    return np.asarray((alike & close & dies_sooner & weak).any(axis=1))
