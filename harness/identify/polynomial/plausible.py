"""All that the design of a probe needs to know of an ARMAX fit.

This is the interface between `Armax` and `harness.probing`, which uses no private member.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.polynomial.fitting import Orders
from harness.identify.polynomial.model import Armax
from harness.identify.preprocessing.decimation import Decimator
from harness.modal import Modes

_MOST_RIVALS = 2
_MOST_ORDER_ERROR = 1.0
"""The error of the order is one noisy draw. A design expects it to stay in proportion to the error
from the noise, but to be no larger than that."""
_SPLIT = 3.0
"""A fit of a higher order whose standard error is this many times larger has split the mode."""


@dataclass(frozen=True, eq=False)
class PlausibleModel:
    """``A(q) y = B(q) u + C(q) e``, and what the record says of its n coefficients."""

    orders: Orders
    A: Floats
    B: Floats
    """A row for each input."""
    C: Floats
    noise_variance: float
    """Of the innovations e."""
    information_root: Floats
    """R, upper triangular and (n, n). R'R is the inverse of the coefficients' covariance."""
    damping_gradients: Floats
    """The derivatives of the critical damping ratios by the coefficients, (modes, n)."""
    margin: Floats
    """The factor on each damping ratio's standard error that allows for the model's own error."""
    past_inputs: Floats
    """As they were fitted, (samples, inputs)."""
    decimator: Decimator
    """The filter through which the model sees the signals."""


def plausible_models(model: Armax, modes: Modes) -> list[PlausibleModel]:
    """Give the estimate, and then other stable models that the record allows.

    Those are the estimate with the damping ratios one standard error higher and lower, and the
    fits of higher orders, which know that the mode's neighbours are uncertain too.
    """
    estimate = _described(model, modes.eigenvalues)
    errors = _damping_errors(estimate)
    of_order = np.array([model._order_error(each) for each in modes.eigenvalues]) / errors
    allowance = np.hypot(1, np.minimum(of_order, _MOST_ORDER_ERROR))
    # Of all steps that change a damping ratio by its standard error, P g / std is the likeliest.
    step = (model.covariance @ estimate.damping_gradients.T / errors).sum(axis=1)
    step = np.pad(step, (0, len(model._fit.theta) - len(step)))
    others = [
        replace(model, _fit=replace(model._fit, theta=model._fit.theta + sign * step))
        for sign in (1, -1)
    ]
    higher = [fit for fit in model._rivals() if fit.orders.na > model.orders[0]]
    others += [
        replace(model, _fit=fit, _root=fit.information_root()) for fit in higher[-_MOST_RIVALS:]
    ]

    found = [estimate]
    for other in others:
        matches = np.array([other._fit.nearest(each, model.period) for each in modes.eigenvalues])
        described = _described(other, matches)
        stable = (
            max(np.abs(np.roots(each)).max(initial=0) for each in (described.A, described.C)) < 1
        )
        if (
            stable
            and (matches.imag > 0).all()
            and (_damping_errors(described) < _SPLIT * errors).all()
        ):
            found.append(described)
    return [replace(each, margin=allowance * each.margin) for each in found]


def overfit(model: Armax) -> float:
    """Give Akaike's factor (N + k)/(N - k), for N samples and k parameters.

    A fit to few samples takes some noise for dynamics, and its variances are too small by this.
    """
    samples, parameters = len(model._fit.y), len(model._fit.theta)
    return (samples + parameters) / (samples - parameters)


def mode_powers(model: Armax, modes: Modes) -> Floats:
    """Give the variance of each mode's part of the output, over that of the innovations."""
    eigenvalues, responses = model._modal_responses()
    places = np.abs(modes.eigenvalues[:, None] - eigenvalues).argmin(axis=1)
    return np.asarray(responses[:, places].real.var(axis=0) / model._fit.variance)


def _described(model: Armax, eigenvalues: Complexes) -> PlausibleModel:
    fit = model._fit
    A, B, C, _ = fit.orders.split(fit.theta, len(model.inputs))
    gradients = model._damping_gradients(eigenvalues)
    return PlausibleModel(
        fit.orders,
        A,
        B,
        C,
        fit.variance,
        model._root,
        gradients,
        # Twice on the variance: the fit so far understates it, and so will the fit to come.
        np.full(len(eigenvalues), overfit(model)),
        fit.u,
        model._decimator,
    )


def _damping_errors(model: PlausibleModel) -> Floats:
    whitened = linalg.solve_triangular(model.information_root, model.damping_gradients.T, trans="T")
    return np.asarray(linalg.norm(whitened, axis=0))
