"""Solving a case once, for the start values and the set-points of its model.

The model states its own power flow. This one adds what only a case has, and a solver that needs no
good guess: reactive limits, voltage-dependent loads, and Newton's method in polar form.
"""

import cmath
import warnings

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from harness.arrays import Complexes, Floats
from harness.cases.case import BusId, Case
from harness.cases.topology import islands, regulating
from harness.errors import InputError
from harness.names import listed


def solve(case: Case) -> None:
    """Put a solution's voltages and powers into a case. Taps and switched shunts stay as stored."""
    _drop_dead_islands(case)
    flow = _Flow(case)
    mismatch = np.abs(flow.mismatch())
    # A stored voltage has five decimals, which is what its mismatch can be held to.
    solved = (mismatch < 2e-5 * abs(flow.Y).sum(axis=1) + 1e-3).all()
    if solved:
        _note_off_schedule(case)
        flow.newton()
    else:
        worst = list(case.buses)[int(mismatch.argmax())]
        size = mismatch.max() * case.base
        case.notes.append(
            f"The RAW is not a solved case ({size:.3g} MVA off at bus {worst}), and was solved."
        )
        flow.solve_for_setpoints()
    flow.store()


def _drop_dead_islands(case: Case) -> None:
    generating = {unit.bus for unit in case.units}
    dead: set[BusId] = set()
    for number, bus in case.buses.items():
        if bus.is_swing and number not in generating:
            raise InputError(f"{case.file}: the swing bus {number} has no unit in service.")
    for island in islands(case):
        if not generating.intersection(island):
            dead.update(island)
        elif not any(case.buses[bus].is_swing for bus in island):
            raise InputError(
                f"{case.file}: the island of buses {listed(map(str, island))} has no swing bus."
            )
    if dead:
        which = listed(str(bus) for bus in case.buses if bus in dead)
        case.notes.append(
            f"Buses with no path to a generator are left out, with their loads: {which}."
        )
        case.buses = {number: bus for number, bus in case.buses.items() if number not in dead}
        case.branches = [branch for branch in case.branches if branch.ends[0] not in dead]
        case.loads = [load for load in case.loads if load.bus not in dead]
        case.shunts = {bus: shunt for bus, shunt in case.shunts.items() if bus not in dead}
    for unit in case.units:
        unit.regulates = unit.bus if unit.regulates in dead else unit.regulates


def _note_off_schedule(case: Case) -> None:
    off = [
        str(bus)
        for bus, group in regulating(case.units).items()
        if all(abs(abs(case.buses[bus].voltage) - unit.setpoint) > 1e-3 for unit in group)
        and any(
            unit.q_limits[0] + 1e-3 < unit.power.imag < unit.q_limits[1] - 1e-3 for unit in group
        )
    ]
    if off:
        case.notes.append(
            f"The stored solution is kept, though it is off schedule at bus {listed(off)}."
        )


def admittances(case: Case) -> sparse.csr_array:
    """Give the bus admittance matrix of the branches and shunts, in the order of the buses."""
    index = {bus: k for k, bus in enumerate(case.buses)}
    entries = [(index[bus], index[bus], shunt) for bus, shunt in case.shunts.items()]
    for branch in case.branches:
        (a, b), y, ratio = (
            map(index.__getitem__, branch.ends),
            1 / branch.impedance,
            branch.ratio or 1,
        )
        entries += [
            (a, a, y / abs(ratio) ** 2 + branch.shunts[0] + 0.5j * branch.charging),
            (b, b, y + branch.shunts[1] + 0.5j * branch.charging),
            (a, b, -y / ratio.conjugate()),
            (b, a, -y / ratio),
        ]
    rows, columns, values = zip((0, 0, 0j), *entries, strict=True)
    return sparse.csr_array((values, (rows, columns)), shape=(len(index),) * 2)


class _Flow:
    """The unknowns are the angles, the free magnitudes, and each group's extra reactive power."""

    def __init__(self, case: Case) -> None:
        self._case, self.Y = case, admittances(case)
        self._index = index = {bus: k for k, bus in enumerate(case.buses)}
        self._groups = regulating(case.units)
        voltages = np.array([bus.voltage for bus in case.buses.values()])
        self._size, self._angle = np.abs(voltages), np.angle(voltages)
        self._swing = np.array([bus.is_swing for bus in case.buses.values()])
        self._regulated = np.array([index[bus] for bus in self._groups])
        self._extra = np.zeros(len(self._groups))
        self._holding = np.ones(len(self._groups), bool)

        self._drawn = np.zeros((3, len(index)), complex)
        for load in case.loads:
            self._drawn[:, index[load.bus]] += load.power, load.current, load.impedance
        shares = sparse.lil_array((len(index), len(self._groups)))
        for k, group in enumerate(self._groups.values()):
            for unit, share in group.items():
                self._drawn[0, index[unit.bus]] -= unit.power
                shares[index[unit.bus], k] += share
        self._shares = shares.tocsc()

    def mismatch(self) -> Complexes:
        """Give the power that leaves each bus, beyond what comes in."""
        v = self._size * np.exp(1j * self._angle)
        drawn = self._drawn[0] + self._drawn[1] * self._size + self._drawn[2] * self._size**2
        mismatch: Complexes = v * (self.Y @ v).conj() + drawn - 1j * (self._shares @ self._extra)
        return mismatch

    def newton(self) -> None:
        """Iterate, with steps short enough not to jump to a solution of low voltage."""
        free = np.ones(len(self._size), bool)
        free[self._regulated[self._holding]] = False
        turning = ~self._swing
        for _ in range(60):
            mismatch = self.mismatch()
            residual = np.r_[mismatch.real[turning], mismatch.imag]
            if np.abs(residual).max() < 1e-8:
                return
            v = self._size * np.exp(1j * self._angle)
            own = sparse.diags_array(v * (self.Y @ v).conj())
            mutual = sparse.diags_array(v) @ (self.Y @ sparse.diags_array(v)).conj()
            by_size = (own + mutual) @ sparse.diags_array(1 / self._size)
            by_size += sparse.diags_array(self._drawn[1] + 2 * self._drawn[2] * self._size)
            columns = [
                1j * (own - mutual)[:, turning],
                by_size[:, free],
                -1j * self._shares[:, self._holding],
            ]
            J = sparse.hstack(columns, format="csr")
            with warnings.catch_warnings(action="ignore"):  # a singular matrix gives NaN
                step = spsolve(sparse.vstack([J.real[turning], J.imag], format="csc"), -residual)
            if not np.isfinite(step).all() or self._size.min() < 0.1:
                break
            angle, size, extra = np.split(step, np.cumsum([turning.sum(), free.sum()]))
            damping = 1 / max(
                1, np.abs(angle).max(initial=0) / 0.5, np.abs(size).max(initial=0) / 0.1
            )
            self._angle[turning] += damping * angle
            self._size[free] += damping * size
            self._extra[self._holding] += damping * extra
        worst = list(self._case.buses)[
            int(np.abs(mismatch.real * turning + 1j * mismatch.imag).argmax())
        ]
        raise InputError(
            f"{self._case.file}: the power flow has no solution; bus {worst} is furthest off."
        )

    def solve_for_setpoints(self) -> None:
        """Hold the scheduled voltages, as far as the reactive limits of each group allow."""
        groups = list(self._groups.values())
        setpoints = np.array([next(iter(group)).setpoint for group in groups])
        room: Floats = np.array(
            [np.sum([np.subtract(u.q_limits, u.power.imag) for u in g], axis=0) for g in groups]
        )
        room[self._swing[self._regulated]] = -np.inf, np.inf
        for _ in range(30):
            self._size[self._regulated[self._holding]] = setpoints[self._holding]
            self.newton()
            limited = np.clip(self._extra, *room.T)
            error = self._size[self._regulated] - setpoints
            released = np.where(self._extra >= room[:, 1], error > 1e-6, error < -1e-6)
            holding = np.where(
                self._holding,
                np.abs(limited - self._extra) < 1e-6,
                released & (room[:, 0] < room[:, 1]),
            )
            if (holding == self._holding).all():
                break
            self._extra, self._holding = limited, holding
        else:
            raise InputError(
                f"{self._case.file}: the reactive limits of the power flow do not settle."
            )
        if at_limit := [
            str(bus) for bus, holds in zip(self._groups, holding, strict=True) if not holds
        ]:
            self._case.notes.append(f"Reactive limits keep bus {listed(at_limit)} off schedule.")

    def store(self) -> None:
        """Write the solution back. The units of a swing bus share its balance by their ratings."""
        balance = self.mismatch().real
        for bus, size, angle in zip(
            self._case.buses.values(), self._size, self._angle, strict=True
        ):
            bus.voltage = cmath.rect(size, angle)
        for extra, group in zip(self._extra, self._groups.values(), strict=True):
            for unit, share in group.items():
                k = self._index[unit.bus]
                unit.power += share * complex(balance[k] * self._swing[k], extra)
