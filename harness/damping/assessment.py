"""What a controller does to a linear model: modes, effort and margins."""

import functools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from harness import names
from harness.arguments import check_kind
from harness.arrays import Complexes, Floats
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.modal import Modes
from harness.modal.eigen import eigenvectors, modes_of
from harness.modal.modes import ANGLES
from harness.modal.sampled import Law, cut_loop
from harness.modal.several import Member, Team
from harness.tables import Table, Tabular, columns_of

if TYPE_CHECKING:
    import control

_NEGLIGIBLE_RESIDUE = 1e-3
"""A residue under this part of the largest one counts as none."""
_AT_ONE = 1e-5
"""A discrete pole this near to 1 is that of the common angle or speed, moved by round-off."""
_NEUTRAL = 1e-7
"""In 1/s. A real part up to this is the round-off of a zero eigenvalue, and no instability."""
_RINGING = 0.3
"""A mode with a higher damping ratio is gone within two cycles, and is not worth a row."""
_RESONANT = 3
"""A pole gives the loop gain a peak if its imaginary part is this many times its real part."""
_AROUND_RESONANCE = (-3, -1.5, -0.7, 0, 0.7, 1.5, 3)
"""Where such a peak is sampled, in decay rates from its frequency. Its half-width is one."""
_LOWEST_OMEGA, _GRID_POINTS = 0.01, 200
"""Between the peaks, the loop gain is smooth. It is sampled at so many frequencies, on a
logarithmic scale that starts at this one, in rad/s."""


class Assessment(Tabular):
    """A closed loop, as `assess` gives it. Each figure is computed when it is first asked for.

    It prints as the closed loop's modes, with the effort and the margins in a note.

    Examples
    --------
    An integrator under ``u = -2 y`` crosses over at 2 rad/s with a phase margin of 90 degrees, so
    it bears a delay of pi/4 s. Under unit noise, y has the variance 1/4 and u an rms of 1.

    >>> import control
    >>> law = StateFeedback(np.array([[2.0]]), np.zeros(1), ["y"], ["u"], period=0.001)
    >>> loop = assess(control.ss(0, 1, 1, 0), law)
    >>> round(loop.effort, 2), round(loop.delay_margin, 1)
    (1.0, 0.8)
    """

    def __init__(self, system: "control.StateSpace", controller: Law, delay: float) -> None:
        self._system = system
        self._loop = cut_loop(system.A, system.B, system.C, system.D, controller, delay)
        self._angles = [x for each in ANGLES for x in names.matching(each, system.state_labels)]

    @functools.cached_property
    def modes(self) -> Modes:
        """The modes with the loop closed, the controller's own among them."""
        system = self._system
        return self._loop.closed_modes(
            system.state_labels, self._angles, system.C, system.output_labels
        )

    @functools.cached_property
    def effort(self) -> float:
        """The rms of the commands when white noise of unit density is added at each actuator.

        That is the H2 norm of the closed loop from those disturbances to the commands:

            effort^2 = E[u' u] = trace(B' W B) / h,    W = A' W A + C' C,

        where A is the closed loop's transition matrix, B its input matrix at the actuators, C gives
        the commands u, and h is the period. It is infinite if the loop is unstable.

        It is a property of the linear loop, not the size of the commands in any run. It compares
        laws on actuators of one kind. The ``effort_ratio`` of an experiment is the quotient of two
        such efforts: that of a learnt design over that of a design from the true model.
        """
        if not self._stable:
            return math.inf
        loop = self._loop
        closed, scale = linalg.matrix_balance(loop.A + loop.B @ loop.C, permute=False)
        # The common angle and speed may be on the unit circle, where no command shows them.
        closed, basis, neutral = linalg.schur(
            closed, sort=lambda x, y: math.hypot(x - 1, y) < _AT_ONE
        )
        closed, basis = closed[neutral:, neutral:], basis[:, neutral:]
        B, C = basis.T @ linalg.solve(scale, loop.B), loop.C @ scale @ basis
        gramian = linalg.solve_discrete_lyapunov(closed.T, C.T @ C)
        return math.sqrt(max(np.trace(B.T @ gramian @ B), 0) / loop.period)

    @functools.cached_property
    def disk_margin(self) -> float:
        """The least balanced disk margin of one actuator's loop, with the others closed.

        With S the sensitivity of that loop, it is ``d = 1 / max |S - 1/2|`` over frequency. It
        allows any gain between (2 - d)/(2 + d) and its inverse. It is 0 if the loop is unstable.
        """
        import control

        if not self._stable:
            return 0
        loop, margins = self._loop, []
        closed = loop.A + loop.B @ loop.C
        acting = loop.C.any(axis=1)
        for b, c in zip(loop.B.T[acting], loop.C[acting], strict=True):
            alone = control.ss(closed - np.outer(b, c), b[:, None], -c, 0, dt=loop.period)
            margins.append(control.disk_margins(alone, self._frequencies)[0])
        return float(min(margins, default=2))

    @functools.cached_property
    def delay_margin(self) -> float:
        """The seconds of further delay, on all measurements at once, that make the loop unstable.

        A delay turns each eigenvalue of the loop gain alike, so this is the least phase margin over
        frequency where one of them crosses the unit circle.
        """
        import control

        if not self._stable:
            return 0
        loop, omega = self._loop, self._frequencies
        gain = control.ss(loop.A, loop.B, -loop.C, 0, dt=loop.period)
        response = gain.frequency_response(omega, squeeze=False).frdata
        loci = _continuous_loci(np.linalg.eigvals(response.transpose(2, 0, 1)))
        above_unity = np.abs(loci) - 1
        k, locus = np.nonzero(above_unity[:-1] * above_unity[1:] < 0)
        fraction = above_unity[k, locus] / (above_unity[k, locus] - above_unity[k + 1, locus])
        phase_margin = np.angle(-loci[k, locus]) + fraction * np.angle(
            loci[k + 1, locus] / loci[k, locus]
        )
        crossover = omega[k] + fraction * np.diff(omega)[k]
        return float((phase_margin % (2 * np.pi) / crossover).min(initial=math.inf))

    @functools.cached_property
    def unreachable(self) -> Modes:
        """The open loop's swing modes that are uncontrollable or unobservable from these signals.

        Their residue ``|C v| |w B| / |w v|``, with v and w the right and left eigenvectors, is
        under a thousandth of the largest.
        """
        system, states = self._system, self._system.state_labels
        values, right, left = eigenvectors(system.A, np.isin(states, self._angles))
        swings = _swings(
            modes_of(
                system.A, states, angles=self._angles, C=system.C, channels=system.output_labels
            )
        )
        chosen = [np.abs(values - each).argmin() for each in swings.eigenvalues]
        right, left = right[:, chosen], left[chosen]
        residues = linalg.norm(system.C @ right, axis=0) * linalg.norm(left @ system.B, axis=1)
        residues /= np.abs((left * right.T).sum(axis=1))
        return swings[residues <= _NEGLIGIBLE_RESIDUE * residues.max(initial=0)]

    def table(self) -> Table:
        """Give the closed loop's swing modes and other slow ones that ring; the rest in a note."""
        table = self._shown.table()
        note = (
            f"Effort {self.effort:.3g}, disk margin {self.disk_margin:.2f}, "
            f"delay margin {1000 * self.delay_margin:.0f} ms."
            if self._stable
            else "The loop is unstable."
        )
        if len(self.unreachable):
            lost = names.listed(f"{hz:.3f} Hz" for hz in self.unreachable.frequency_hz)
            note += f" Out of reach: {lost}."
        return Table(table.header, table.rows, note)

    def _columns(self) -> dict[str, Any]:
        return columns_of(self._shown)

    @property
    def _shown(self) -> Modes:
        # An observer shares in the modes that it follows, so they may not count as the rotors'.
        modes = self.modes
        ringing = (
            (modes.damping_ratio < _RINGING)
            & (modes.frequency_hz <= ELECTROMECHANICAL_BAND[1])
            & (modes.frequency_hz > 0)
        )
        return modes[np.isin(modes.eigenvalues, _swings(modes).eigenvalues) | ringing]

    @property
    def _stable(self) -> bool:
        return self.modes.max_real < _NEUTRAL

    @functools.cached_property
    def _frequencies(self) -> Floats:
        """A grid that is fine wherever the open or the closed loop resonates."""
        poles = np.r_[linalg.eigvals(self._system.A), self.modes.eigenvalues]
        poles = poles[poles.imag > _RESONANT * np.abs(poles.real)]
        near = poles.imag + np.outer(_AROUND_RESONANCE, np.abs(poles.real))
        top = 0.999 * np.pi / self._loop.period  # just under the Nyquist frequency
        omega = np.unique(np.r_[np.geomspace(_LOWEST_OMEGA, top, _GRID_POINTS), near.ravel()])
        return np.asarray(omega[(omega >= _LOWEST_OMEGA) & (omega <= top)])


def assess(
    system: "control.StateSpace", controller: Law | Sequence[Member], delay: float = 0
) -> Assessment:
    """Close a loop on a linear model, with the controller's sampling and hold.

    Parameters
    ----------
    system
        Continuous, from the controller's `drives` to its `measures`: an identified model's
        ``system()``, or the truth from ``plant.linearize(controller.drives, controller.measures)``.
    controller
        Any that has a ``period`` and a discrete ``system()``, or a list of controllers of one
        period. For a list, the system's inputs and outputs are picked by their names. If they have
        other names, they must be all the `drives`, and each of the `measures` once, in order.
    delay
        Of the measurements, in seconds: a whole number of the controller's periods.

    Returns
    -------
    Assessment
        The closed loop's modes, effort and margins.

    Examples
    --------
    >>> import control, harness
    >>> half = control.tf(-0.5, 1)
    >>> laws = [harness.LinearFeedback(half, ["y"], [name], 0.001) for name in ("u1", "u2")]
    >>> integrator = control.ss(0, [[1, 1]], 1, 0, inputs=["u1", "u2"], outputs="y")
    >>> round(assess(integrator, laws).modes.max_real, 2)
    -1.0
    """
    import control

    check_kind("system", system, control.StateSpace)
    if system.isdtime(strict=True):
        raise InputError("The system must be continuous. The controller's period samples it.")
    if not isinstance(controller, Sequence):
        return Assessment(system, controller, delay)
    team = Team(controller)
    team.require_one_period("margins")
    inputs, outputs = names.signal_labels(team.drives), names.signal_labels(team.measures)
    if {*inputs} <= {*system.input_labels} and {*outputs} <= {*system.output_labels}:
        system = _between(system, inputs, outputs)
    return Assessment(system, team, delay)


def _between(
    system: "control.StateSpace", inputs: list[str], outputs: list[str]
) -> "control.StateSpace":
    """Keep some inputs and outputs. Indexing would lose the names of the states."""
    import control

    part = system[outputs, inputs]
    labels = {"inputs": inputs, "outputs": outputs, "states": system.state_labels}
    return control.ss(part.A, part.B, part.C, part.D, **labels)


def _swings(modes: Modes) -> Modes:
    """Give the electromechanical modes or, where no state is known as a rotor's, their band."""
    swings = modes.electromechanical()
    (low, high), hz = ELECTROMECHANICAL_BAND, modes.frequency_hz
    return swings if len(swings) else modes[(hz >= low) & (hz <= high)]


def _continuous_loci(rows: Complexes) -> Complexes:
    """Order each row of eigenvalues so that the columns are continuous."""
    loci = [rows[0]]
    for row in rows[1:]:
        loci.append(row[linear_sum_assignment(np.abs(loci[-1][:, None] - row) ** 2)[1]])
    return np.array(loci)
