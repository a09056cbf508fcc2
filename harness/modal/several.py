"""Several sampled controllers on one plant, of one period or of different ones.

Controllers of one period are one law. With different periods the loop is periodic in the least
time T that is a whole number of each, and its modes are ``log(z) / T`` for the eigenvalues z of its
transition matrix over T.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Floats
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.modal.sampled import (
    SAME_TIME,
    Law,
    Matrices,
    delay_periods,
    discrete_law,
    held,
    law_of,
)

if TYPE_CHECKING:
    import control

MAX_COMMON_PERIOD = 1 / (2 * ELECTROMECHANICAL_BAND[1])
"""In seconds. Over a longer one, swings of up to 3 Hz would show at false frequencies."""
MAX_TURNS = 200
"""Of one controller within the common period. Each costs a product of two state matrices."""


class Member(Law, Protocol):
    """A law that names its signals."""

    @property
    def measures(self) -> Sequence[str]:
        """Names of the variables that it reads."""

    @property
    def drives(self) -> Sequence[str]:
        """Names of the inputs to which its commands are added."""


class Team:
    """Controllers that act at once. If they have one period, the team is a `Law` itself."""

    def __init__(self, members: Sequence[Member]) -> None:
        if isinstance(members, str) or not members:
            raise InputError(f"Give a controller or a list of them, not {members!r}.")
        self._laws = [law_of(each) for each in members]
        self._members, self.period = members, members[0].period
        self.measures = list(dict.fromkeys(name for each in members for name in each.measures))
        self.drives = [name for each in members for name in each.drives]
        if twice := [name for name, count in Counter(self.drives).items() if count > 1]:
            raise InputError(f"Only one controller may drive {names.listed(twice)}.")
        for member, law in zip(members, self._laws, strict=True):
            if (law.ninputs, law.noutputs) != (len(member.measures), len(member.drives)):
                raise InputError(
                    f"The system of {type(member).__name__} takes {law.ninputs} measurements and "
                    f"gives {law.noutputs} commands, but it measures {len(member.measures)} "
                    f"variables and drives {len(member.drives)} inputs."
                )

    @property
    def has_one_period(self) -> bool:
        """Whether all take their turns together."""
        return all(math.isclose(each.period, self.period, rel_tol=1e-12) for each in self._members)

    def require_one_period(self, purpose: str) -> None:
        """Refuse different periods for a purpose that needs one."""
        if not self.has_one_period:
            raise InputError(
                f"For {purpose}, the controllers need one period, and they have {self._periods}. "
                "plant.modes(controllers, delay=...) takes different periods."
            )

    def system(self) -> "control.StateSpace":
        """Give the laws side by side, from `measures` to `drives`."""
        A, B, C, D = (linalg.block_diag(*(getattr(law, m) for law in self._laws)) for m in "ABCD")
        spread = np.eye(len(self.measures))[[k for each in self._members for k in self._rows(each)]]
        return discrete_law((A, B @ spread, C, D @ spread), self.period, self.measures, self.drives)

    def transition(self, plant: Matrices, delay: float) -> tuple[Floats, float]:
        """Give the closed loop's transition matrix over the common period, and that period.

        The plant is continuous, from `drives` to `measures`. As in `cut_loop`, the delay is put on
        the commands. The state is the plant's, then the controllers', then the commands under way.
        """
        A, B, C, D = plant
        tick, strides = self._ticks()
        lags = [delay_periods(delay, each.period) for each in self._members]
        sizes = [len(A), *(law.nstates for law in self._laws)]
        sizes += [law.noutputs * (lag + 1) for law, lag in zip(self._laws, lags, strict=True)]
        # Each part of the state is carried along as its rows of the transition matrix.
        x: Floats
        x, *rest = np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1])
        own, under_way = rest[: len(lags)], rest[len(lags) :]

        def applied() -> Floats:
            lines = zip(under_way, self._laws, strict=True)
            return np.vstack([line[-law.noutputs :] for line, law in lines])

        common = math.lcm(*strides)
        instants = sorted({k for stride in strides for k in range(0, common, stride)})
        gaps = np.diff([*instants, common]).tolist()
        holds = {gap: held(A, B, gap * tick) for gap in set(gaps)}
        for instant, gap in zip(instants, gaps, strict=True):
            measured = C @ x + D @ applied()
            for k, (member, law) in enumerate(zip(self._members, self._laws, strict=True)):
                if instant % strides[k] == 0:
                    y = measured[self._rows(member)]
                    command = law.C @ own[k] + law.D @ y
                    own[k] = law.A @ own[k] + law.B @ y
                    under_way[k] = np.vstack([command, under_way[k][: -law.noutputs]])
            x = holds[gap] @ np.vstack([x, applied()])
        return np.vstack([x, *own, *under_way]), common * tick

    def _ticks(self) -> tuple[float, list[int]]:
        """Give the longest time of which each period is a whole number, and those numbers."""
        periods = [each.period for each in self._members]
        shortest = min(periods)
        ratios = [Fraction(period / shortest).limit_denominator(MAX_TURNS) for period in periods]
        parts = math.lcm(*(ratio.denominator for ratio in ratios))
        tick, strides = shortest / parts, [int(ratio * parts) for ratio in ratios]
        common = math.lcm(*strides)
        if (
            not np.allclose(np.multiply(strides, tick), periods, rtol=1e-9, atol=0)
            or common * tick > MAX_COMMON_PERIOD + SAME_TIME
            or common > MAX_TURNS * parts
        ):
            raise InputError(
                f"Controllers with periods of {self._periods} have closed-loop modes only if their "
                f"turns coincide every {MAX_COMMON_PERIOD:.3f} s or sooner, and within {MAX_TURNS} "
                "turns. Simulate the closed loop, and give the run to identify.estimate."
            )
        return tick, strides

    def _rows(self, member: Member) -> list[int]:
        return [self.measures.index(name) for name in member.measures]

    @property
    def _periods(self) -> str:
        return names.listed(f"{each.period:g} s" for each in self._members)
