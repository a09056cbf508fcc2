"""The Yule-Walker equations, for several channels at once."""

import math
from typing import Literal

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.identify.candidates import Model, Models

Variant = Literal["plain", "modified", "least squares"]


def yule_walker(moments: Floats, width: int, variant: Variant = "plain") -> Models:
    """Fit a vector autoregression to the covariances R(k) = E[y(t) y(t-k)'].

    Multiplying y(t) = A_1 y(t-1) + ... + A_p y(t-p) + noise by y(t-k)' gives the equations

        R(k) = A_1 R(k-1) + ... + A_p R(k-p).

    They hold for every lag k that is longer than the noise's memory. The variants differ in the
    lags that they take, and so in the noise that they allow:

        plain            k = 1 ... p            white noise
        modified         k = p+1 ... 2p         a moving average of order p
        least squares    k = p+1 ... 2h-1       the same, with more equations than unknowns

    The state stacks the last p samples, so A is the companion matrix of the A_i. With p = 1 the
    plain equations give A = R(1) R(0)^-1, which is the transition matrix of `state_matrix`.

    Parameters
    ----------
    moments
        The covariance of 2 h successive samples, (2 h m, 2 h m), oldest first.
    width
        The number of channels, m.
    variant
        Which lags to take.

    Returns
    -------
    callable
        For an order, it gives the model. The order is rounded up to p m states.

    References
    ----------
    Al Hasnain, section 2.3.4. Its eq. 2.8, 2.9 and 2.10 are the three variants for one channel,
    with a_i = -A_i and d = q = p. As printed, eq. 2.8 and 2.9 lack the minus sign of eq. 2.10, and
    the right side of eq. 2.9 begins one lag too early.
    """
    half, newest = len(moments) // 2, len(moments) - width

    def model(order: int) -> Model:
        n = min(math.ceil(order / width) * width, newest if variant == "plain" else half - width)
        past = slice(newest - n, newest)
        first = {"plain": past.start, "modified": past.start - n, "least squares": 0}[variant]
        lags = slice(first, newest if variant == "plain" else past.start)
        coefficients = linalg.lstsq(
            moments[lags, past], moments[lags, newest:], lapack_driver="gelsy"
        )[0].T
        A = np.vstack([np.eye(n)[width:], coefficients])
        return Model(A, np.eye(n)[-width:], moments[past, past], coefficients)

    return model


def autoregressive_order(moments: Floats, width: int, count: int) -> int:
    """Give the number of states, p m, of the autoregression that Akaike's criterion prefers.

    For N = `count` samples whose prediction errors have the covariance E_p, half the criterion is

        (N / 2) log det E_p + p m^2.
    """
    # Each block on the diagonal of the factor is the error of a prediction from one more lag.
    errors = linalg.cholesky(moments).diagonal()[: len(moments) // 2].reshape(-1, width)
    criterion = count * np.log(errors).sum(axis=1) + width**2 * np.arange(len(errors))
    return width * int(criterion.argmin())
