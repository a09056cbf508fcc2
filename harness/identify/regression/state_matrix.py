"""The state matrix from ambient data, and the input matrix from a probe.

Over a lag tau, the model dx/dt = A x + B u + noise with a steady input moves as

    x(t + tau) = F x(t) + G u + noise,    [[F, G], [0, I]] = exp([[A, B], [0, 0]] tau).

The change of x over the lag is regressed on x(t) and on the mean of u, which gives F - I and G. The
matrix logarithm then gives A and B. Without inputs, F is the papers' R(tau) C^-1.

With the regressors in the rows of X, their instruments in Z and the changes in Y, the coefficients
are Y'Z (X'Z)^-1. Ordinary least squares has Z = X. The errors come from what each block of the
record adds to that sum, so they hold although the rows overlap.

References
----------
Guo, Wang and Ooi, section III, eq. 11 to 14, where A is called A_c. Eq. 14 divides by the
sampling period, which is right only for a lag of one sample.
Guo, Zenelis, Wang and Ooi, eq. 19 to 25: the same estimate, and B from a step of a gain.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg

from harness import names
from harness.arguments import check_kind, check_list, check_one_or_more
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.identify.regression.latent_states import extended, rotor_order, truncation
from harness.identify.regression.logarithm import logarithm
from harness.identify.regression.state_model import Evidence, StateModel
from harness.modal.modes import ROTOR
from harness.recording import Recording

_BLOCKS = 48
"""The most stretches whose scatter gives the error of an estimate."""
_LAGS_PER_BLOCK = 10
"""The shortest such stretch. Rows within one lag share their noise, and blocks should not."""
_SAMPLES_PER_REGRESSOR = 10
"""Fewer are refused."""
_STILL = 1e-12
"""A channel with a smaller standard deviation moves only by round-off."""
_COLLINEAR = 1e-13
"""The ratio of the eigenvalues of the correlation matrix at which three digits are left."""
_LONG_LAG = 3
"""Samples. With a longer lag, the instrumental-variable fit takes only every second row."""


def state_matrix(
    recordings: Recording | Sequence[Recording],
    *,
    states: names.Patterns = ROTOR,
    inputs: names.Patterns = (),
    probes: names.Patterns | None = None,
    lag: float = 0.1,
    refine: bool = False,
) -> StateModel:
    """Estimate a linear model from rotor angles and speeds under random load.

    Under random load the states follow an Ornstein-Uhlenbeck process, dx/dt = A x + noise. Their
    covariance C and their correlation R(tau) at a lag tau then give

        A = log(R(tau) C^-1) / tau.

    R(tau) C^-1 is the regression of x(t + tau) on x(t). With a probe, its mean over the lag is a
    further regressor, and B comes out of the same logarithm. Absolute angles wander and have no
    covariance, so only their differences are regressors.

    Parameters
    ----------
    recordings
        One or several, of the same operating point. Lost frames are skipped.
    states
        The channels that make up the state. Those named ``*.angle`` are in radians, and turn
        together.
    inputs
        The channels of what drives the actuators. They should change more slowly than `lag`. A
        recording that lacks them counts as not driven.
    probes
        If a feedback loop was closed: for each input, the channel of its part that does not depend
        on the states. These serve as instruments, and the model is still that of the open loop.
    lag
        tau, in seconds. Modes above 1 / (2 tau) Hz are aliased.
    refine
        Go beyond the paper, given each machine's angle and speed. The speeds' recent past stands
        in for fields and regulators, and the sample before is the instrument for the state, so that
        neither these nor the PMUs' noise bias the modes.

    Returns
    -------
    StateModel
        A and B, in the units of the recording and in seconds, with their errors.

    Raises
    ------
    InputError
        If there are too few data, channels stand still or move together, or the lag is too long.

    References
    ----------
    Guo, Wang and Ooi, eq. 12.

    Examples
    --------
    A machine against an infinite bus, with a mode of 0.64 Hz, under a random torque:

    >>> import control
    >>> true = control.ss([[0, 1], [-16, -0.4]], [[0], [1]], np.eye(2), 0)
    >>> torque = np.random.default_rng(0).normal(size=5000)
    >>> run = control.forced_response(true.sample(0.05), inputs=torque)
    >>> record = Recording(run.time, run.outputs.T, ["delta", "omega"])
    >>> model = state_matrix(record, states=["delta", "omega"])
    >>> print(f"{model.A[1, 0]:.0f}, {model.modes().frequency_hz[0]:.1f} Hz")
    -16, 0.6 Hz
    """
    check_one_or_more("recordings", recordings, Recording)
    records = [recordings] if isinstance(recordings, Recording) else list(recordings)
    if not records:
        raise InputError("There is no recording to estimate from.")
    dt = records[0].dt
    if any(abs(record.dt - dt) > 1e-6 * dt for record in records):
        raise InputError("The recordings must have the same sampling period.")
    check_number("lag", lag, above=0)
    steps = max(round(lag / dt), 1)
    x_names = names.select(states, records[0].channels, "channel")
    x_names = rotor_order(x_names) if refine else x_names
    channels = dict.fromkeys(name for record in records for name in record.channels)
    u_names = names.select(inputs, channels, "channel")
    r_names = u_names if probes is None else names.select(probes, channels, "channel")
    if len(r_names) != len(u_names):
        raise InputError(f"There are {len(u_names)} inputs, but {len(r_names)} probes.")
    angles = names.matching("*.angle", x_names)
    n, is_angle = len(x_names), np.isin(x_names, angles)
    labels = x_names + [f"{name} smoothed" for name in x_names[n // 2 :] if refine]

    # `relative` takes the first angle from all angles, which leaves its own row empty.
    relative = np.eye(len(labels) + len(u_names))
    relative[:n, is_angle.argmax()] -= is_angle
    used = relative.any(axis=1)
    trajectories = [_unwrapped(record.select(x_names).values, is_angle) for record in records]
    parts, evidence = [], []
    for x, record in zip(trajectories, records, strict=True):
        u, probe = _driven(record, u_names), _driven(record, r_names)
        evidence.append(Evidence(x, u, closed_loop=probes is not None))
        for span, part in extended(x, dt) if refine else [(slice(None), x)]:
            parts.append(_rows(part, u[span], probe[span], relative[used], steps, int(refine)))
    if (count := sum(len(part[0]) for part in parts)) < (
        needed := _SAMPLES_PER_REGRESSOR * used.sum()
    ):
        raise InputError(
            f"Too little data: {used.sum()} channels need at least {needed} whole "
            f"samples, and there are {count}."
        )
    changes, regressors, instruments = (np.vstack(each) for each in zip(*parts, strict=True))
    _check(regressors, np.array(labels + u_names)[used])
    if probes is not None:
        _check(instruments[:, -len(r_names) :], np.array(r_names))
    coefficients, errors = _regress(changes, regressors, instruments, _LAGS_PER_BLOCK * steps)
    transition = np.eye(len(labels), len(relative)) + coefficients @ relative[used]
    errors = errors @ relative[used]
    if refine:
        down, up = truncation(transition[:, : len(labels)])
        up = linalg.block_diag(up, np.eye(len(u_names)))
        transition, errors = down @ transition @ up, down @ errors @ up

    tau = steps * dt
    generator = _logarithm(np.vstack([transition, np.eye(n + len(u_names))[n:]])) / tau
    # An error of the transition counts as one of the generator, made halfway through the lag.
    back = linalg.expm(-generator * tau / 2)
    A, B, errors = generator[:n, :n], generator[:n, n:], back[:n, :n] @ errors @ back / tau
    operating_point = relative[:n, :n] @ np.nanmean(np.vstack(trajectories), axis=0)
    signals = tuple(x_names), tuple(u_names), tuple(angles)
    return StateModel(A, B, *signals, operating_point, dt, errors, tuple(evidence))


def gain_step(
    before: StateModel, after: StateModel, gains: tuple[Floats, Floats], inputs: Sequence[str]
) -> StateModel:
    """Tell A from B by a step of a feedback gain.

    Under u = -K x, ambient data give the closed loop's matrix A - B K. Two estimates A_1 and A_2,
    at the gains K_1 and K_2, then give

        B = (A_1 - A_2) pinv(K_2 - K_1),    A = A_1 + B K_1.

    No input acts on an angle directly, so those rows of B are zero. This needs no probe, but B
    drowns in noise unless the step is large.

    Parameters
    ----------
    before, after
        Estimates of the closed loop, with no inputs.
    gains
        K_1 and K_2, each (inputs, states). Their difference must have independent rows.
    inputs
        The names of the inputs.

    Returns
    -------
    StateModel
        The open loop, without errors.

    References
    ----------
    Guo, Zenelis, Wang and Ooi, eq. 20 to 25. Their gain has the opposite sign, and acts on
    the speeds alone.

    Examples
    --------
    >>> A, B = np.array([[0, 1], [-16, -0.4]]), np.array([[0], [2]])
    >>> gains = np.array([[0, 0.1]]), np.array([[0, 0.6]])
    >>> before, after = (
    ...     StateModel(A - B @ K, B[:, :0], ["delta", "omega"], [], [], np.zeros(2), 0.02)
    ...     for K in gains
    ... )
    >>> gain_step(before, after, gains, ["power"]).B.round(6).tolist()
    [[0.0], [2.0]]
    """
    check_kind("before", before, StateModel)
    check_kind("after", after, StateModel)
    check_list("gains", gains)
    check_list("inputs", inputs, of=str)
    first, second = (np.asarray(gain, dtype=float) for gain in gains)
    shape = len(inputs), len(before.states)
    if before.states != after.states or not first.shape == second.shape == shape:
        raise InputError(f"The models must have the same states, and the gains the shape {shape}.")
    if np.linalg.matrix_rank(second - first) < len(inputs):
        raise InputError("The step of the gain must move each input in a way of its own.")
    B = (before.A - after.A) @ linalg.pinv(second - first)
    B[np.isin(before.states, before.angles)] = 0
    A = before.A + B @ first
    return replace(before, A=A, B=B, inputs=tuple(inputs), errors=None, evidence=())


def _unwrapped(x: Floats, is_angle: np.ndarray) -> Floats:
    x, whole = x.copy(), np.isfinite(x).all(axis=1)
    x[~whole] = np.nan
    angles = x[whole][:, is_angle]
    if (np.abs(np.diff(angles, axis=0)) > np.pi).any():
        x[np.ix_(whole, is_angle)] = np.unwrap(angles, axis=0)
    return x


def _driven(record: Recording, inputs: Sequence[str]) -> Floats:
    columns = [record[name] if name in record else np.zeros(len(record)) for name in inputs]
    return np.reshape(columns, (len(inputs), len(record))).T


def _rows(
    x: Floats, u: Floats, probe: Floats, relative: Floats, steps: int, back: int
) -> list[Floats]:
    """Give the rows of Y, X and Z, less their means.

    The lag is `steps` samples, and the instrument for the state lies `back` samples before it.
    """
    whole = np.isfinite(x[:, 0] + u.sum(axis=1) + probe.sum(axis=1))
    # Over a long lag, neighbouring rows share most of their samples and so add little but work.
    stride = 1 + back if steps > _LONG_LAG else 1
    now = np.arange(back, len(x) - steps, stride)
    mean_u, mean_probe = (v[now + np.arange(steps)[:, None]].mean(axis=0) for v in (u, probe))
    kept = whole[now] & whole[now - back] & whole[now + steps]
    kept &= np.isfinite(mean_u.sum(axis=1) + mean_probe.sum(axis=1))
    now = now[kept]
    parts = [
        x[now + steps] - x[now],
        np.hstack([x[now], mean_u[kept]]) @ relative.T,
        np.hstack([x[now - back], mean_probe[kept]]) @ relative.T,
    ]
    return [part - part.sum(axis=0) / max(len(part), 1) for part in parts]


def _regress(
    targets: Floats, regressors: Floats, instruments: Floats, shortest: int
) -> tuple[Floats, Floats]:
    """Give the coefficients, and what each block of `shortest` rows or more adds to their error."""
    moments = instruments.T @ regressors
    scale = np.sqrt(np.abs(moments.diagonal()))
    inverse = linalg.inv(moments / np.outer(scale, scale)).T / np.outer(scale, scale)
    coefficients = targets.T @ instruments @ inverse
    residuals = targets - regressors @ coefficients.T
    count = min(max(len(targets) // shortest, 2), _BLOCKS)
    blocks = zip(*(np.array_split(each, count) for each in (residuals, instruments)), strict=True)
    return coefficients, np.array([left.T @ right for left, right in blocks]) @ inverse


def _check(regressors: Floats, labels: np.ndarray) -> None:
    """Refuse regressors that stand still or move together."""
    gram = regressors.T @ regressors / len(regressors)
    scale = np.sqrt(gram.diagonal())
    if still := [label for label, size in zip(labels, scale, strict=True) if size < _STILL]:
        raise InputError(
            f"Nothing can be estimated from what does not move: {names.listed(still)}."
        )
    spread, directions = linalg.eigh(gram / np.outer(scale, scale))
    if spread[0] < _COLLINEAR * spread[-1]:
        tied = labels[np.abs(directions[:, 0]) > 0.1 * np.abs(directions[:, 0]).max()]
        raise InputError(
            f"These channels move together, and cannot be told apart: {names.listed(tied)}."
        )


def _logarithm(transition: Floats) -> Floats:
    values = linalg.eigvals(transition)
    if ((values.imag == 0) & (values.real <= 0)).any():
        raise InputError(
            "The lag is too long for these channels: some part of them has no memory that far "
            "back, or is only noise. Take a shorter lag, or leave out the fast channels."
        )
    return logarithm(transition)
