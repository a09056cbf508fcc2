"""A state-space model from known inputs to outputs, in an open or a closed loop (SSARX).

The model is in innovations form:

    x(k+1) = A x(k) + B u(k) + K e(k),    y(k) = C x(k) + e(k).

Under feedback, future inputs depend on future noise, which biases the usual subspace methods. So
their effect is removed first. Let z stack u and y, and the past p(k) stack z(k-h) ... z(k-1).

1. A long autoregression, y(k) = G_1 z(k-1) + ... + G_h z(k-h) + e(k), gives the Markov parameters
   G_i of the Kalman predictor.
2. Each future output loses what the samples from now on add to it:
   f_j(k) = y(k+j) - G_1 z(k+j-1) - ... - G_j z(k), for j = 0 ... h-1. What is left is a linear
   function of x(k), plus e(k+j).
3. The canonical correlations of f and p give the state, x(k) = J p(k), as in `projection`.
4. The regression of y(k) on x(k) gives C and e. That of x(k+1) on x(k), u(k) and e(k) gives A, B
   and K.

Every step works on one matrix, the covariance of z(k-h) ... z(k+h-1).

References
----------
Jansson (2003).
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg

from harness import names
from harness.arguments import check_kind
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.recording import Recording

if TYPE_CHECKING:
    import control

MAX_REGRESSORS = 1500
"""The most numbers in the past. The covariance then takes 72 MB."""
_RIDGE = 1e-11
"""Added to the unit variances, so that data without noise have a Cholesky factor."""
_ROWS = 4096
"""So many windows are copied at a time, which bounds the memory."""
_WINDOWS_PER_REGRESSOR = 4
"""The least data. With under two, some canonical correlations are 1 whatever the system."""


@dataclass(frozen=True, eq=False)
class Innovations:
    """``x[k+1] = A x + B u + K e`` and ``y = C x + e``, where e is what the past does not tell."""

    A: Floats
    B: Floats
    C: Floats
    K: Floats
    period: float

    def continuous(self) -> tuple[Floats, Floats, Floats]:
        """Give the A, B and C that have the same samples under a held input.

        In modal coordinates a pole z becomes s = log(z) / period, and its row of B is multiplied
        by s / (z - 1).
        """
        z, right = linalg.eig(self.A)
        kept = z.imag >= 0
        B = np.linalg.solve(right, self.B)[kept]
        z, C = z[kept], (self.C @ right * np.where(z.imag > 0, 2, 1))[:, kept]
        # A negative pole becomes a pair at the Nyquist frequency.
        value = np.log(z.real + 1j * np.abs(z.imag) + 1e-300) / self.period
        B = B * np.divide(value, z - 1, out=np.full_like(z, 1 / self.period), where=z != 1)[:, None]
        sigma, omega = np.diag(value.real), np.diag(value.imag)
        used = np.r_[np.ones(len(z), bool), value.imag != 0]
        A = np.block([[sigma, -omega], [omega, sigma]])[np.ix_(used, used)]
        return A, np.vstack([B.real, B.imag])[used], np.hstack([C.real, -C.imag])[:, used]


def state_space(
    recording: Recording,
    inputs: names.Patterns,
    outputs: names.Patterns,
    *,
    order: int | None = None,
    past: float = 1.2,
) -> "control.StateSpace":
    """Identify a continuous model of how probed inputs move the outputs.

    This is the subspace method SSARX. A long autoregression takes the effect of future inputs out
    of the future outputs, and what the past then predicts of those is the state. So a controller
    may act during the record, provided that a probe is added to its command.

    Parameters
    ----------
    recording
        Of one operating point. Stretches with a lost frame are skipped.
    inputs
        The channels u, which are held from sample to sample. They must act through some lag,
        since the model has no direct term.
    outputs
        The channels y. Those that show more of the state make the model better on all.
    order
        The number of states. By default Akaike's criterion chooses it.
    past
        The seconds of history from which the state is estimated.

    Returns
    -------
    control.StateSpace
        ``dx/dt = A x + B u`` and ``y = C x``, for deviations from the mean, in the units of the
        recording. The states have no physical meaning.

    Raises
    ------
    InputError
        If a channel does not move, the record is too short, or the past holds over 1,500 values.

    References
    ----------
    Jansson (2003).

    Examples
    --------
    >>> import control
    >>> true = control.ss([[0, 1], [-16, -0.4]], [[0], [1]], [[1, 0]], 0)  # poles -0.2 ± 3.99j
    >>> u, noise = np.random.default_rng(0).normal(size=(2, 3000))
    >>> run = control.forced_response(true.sample(0.1), inputs=u)
    >>> record = Recording(run.time, np.c_[u, run.outputs + 1e-4 * noise], ["probe", "angle"])
    >>> pole = state_space(record, "probe", "angle", order=2).poles()[0]
    >>> print(f"{pole.real:.1f} ± {abs(pole.imag):.1f}j")
    -0.2 ± 4.0j
    """
    import control

    check_kind("recording", recording, Recording)
    check_number("past", past, above=0)
    u, y = recording.select(inputs), recording.select(outputs)
    if both := [name for name in u.channels if name in y]:
        raise InputError(f"{names.listed(both)} cannot be both input and output.")
    for part in (u, y):
        spread = np.fmax.reduce(part.values) - np.fmin.reduce(part.values)
        if still := [n for n, size in zip(part.channels, spread, strict=True) if not size > 0]:
            raise InputError(
                f"Nothing can be estimated from what does not move: {names.listed(still)}."
            )
    model = innovations(u.values, y.values, recording.dt, past, order)
    labels = {"inputs": names.signal_labels(u.channels), "outputs": names.signal_labels(y.channels)}
    return control.ss(*model.continuous(), 0, **labels)


def innovations(
    u: Floats, y: Floats, period: float, past: float, order: int | None = None
) -> Innovations:
    """Fit the sampled model to u and y, which have a row for each sample.

    `period` and `past` are in seconds. The numbered steps are those of the module's docstring.
    """
    data = np.hstack([u, y])
    m, width, lags = u.shape[1], data.shape[1], _lags(past, period)
    half = lags * width
    moments, count, scale = _moments(data, 2 * lags, samples_needed(width, past, period))

    # 1. The rows of `autoregression` are (G_h ... G_1).
    L_p = linalg.cholesky(moments[:half, :half], lower=True)
    autoregression = linalg.cho_solve((L_p, True), moments[:half, half + m : half + width]).T

    # 2. Each row of `future` gives one entry of f from a window of z.
    free = np.zeros((lags, width - m, 2 * half))
    for k, rows in enumerate(free):
        now = half + k * width
        rows[:, now + m : now + width] = np.eye(width - m)
        rows[:, half:now] = -autoregression[:, half - k * width :]
    future = free.reshape(-1, 2 * half)

    # 3. The canonical correlations, and Akaike's criterion on them.
    L_f = linalg.cholesky(future @ moments @ future.T, lower=True)
    cross = linalg.solve_triangular(L_p, moments[:half] @ future.T, lower=True)
    _, correlations, Vt = linalg.svd(linalg.solve_triangular(L_f, cross.T, lower=True))
    if order is None:
        gain = -count * np.cumsum(np.log1p(-(np.minimum(correlations, 1 - 1e-12) ** 2)))
        orders = np.arange(1, len(gain) + 1)
        order = int(orders[np.argmax(gain - 2 * orders * (half + len(future) - orders))])
    check_number("order", order, least=1, most=len(correlations))
    J = linalg.solve_triangular(L_p, Vt[: int(order)].T, lower=True, trans="T").T

    # 4. The states have the covariance I. `regressors` gives x, u and e from z(k-h) ... z(k).
    C = moments[half + m : half + width, :half] @ J.T
    regressors = linalg.block_diag(J, np.eye(width))
    regressors[len(J) + m :, :half] = -C @ J
    with_window = moments[:, : half + width] @ regressors.T
    gram = regressors @ with_window[: half + width]
    fitted = np.linalg.solve(gram, (J @ with_window[width : half + width]).T).T
    A, B, K = np.split(fitted, [len(J), len(J) + m], axis=1)
    return Innovations(A, B / scale[:m], C * scale[m:, None], K / scale[m:], period)


def samples_needed(width: int, past: float, period: float) -> int:
    """Give the length of the shortest record of so many channels that can be fitted."""
    lags = _lags(past, period)
    if lags * width > MAX_REGRESSORS:
        raise InputError(
            f"The past holds {lags * width} values, and at most {MAX_REGRESSORS} can be fitted. "
            "Take fewer channels, a lower rate or a shorter past."
        )
    return _WINDOWS_PER_REGRESSOR * lags * width + 2 * lags - 1


def _lags(past: float, period: float) -> int:
    return max(round(past / period), 2)


def _moments(data: Floats, length: int, needed: int) -> tuple[Floats, int, Floats]:
    """Give the covariance of the whole stretches of scaled samples, their count, and the scales."""
    size, whole = length * data.shape[1], np.isfinite(data).all(axis=1)
    lost = np.r_[0, np.cumsum(~whole)]
    starts = np.flatnonzero(lost[length:] == lost[:-length])
    if len(starts) + length - 1 < needed:
        raise InputError(
            f"Too little data: {needed - length + 1} stretches of {length} samples with no lost "
            f"frame are needed, and there are {len(starts)}. Record for longer."
        )
    scale = np.maximum(data[whole].std(axis=0), 1e-300)
    scaled = (data - data[whole].mean(axis=0)) / scale
    windows = sliding_window_view(scaled.ravel(), size)[:: data.shape[1]]
    moments, mean = np.zeros((size, size)), np.zeros(size)
    for first in range(0, len(starts), _ROWS):
        rows = windows[starts[first : first + _ROWS]]
        moments += rows.T @ rows / len(starts)
        mean += rows.sum(axis=0) / len(starts)
    return moments - np.outer(mean, mean) + _RIDGE * np.eye(size), len(starts), scale
