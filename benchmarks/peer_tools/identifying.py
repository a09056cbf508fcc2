"""Runs in the peers' own environment: ``python identifying.py TOOL DATA.npz RESULT.npz``."""

import sys
import time

import numpy as np


def sippy_n4sid(y, u, order):
    """Give the poles of SIPPY's N4SID."""
    from sippy_unipi import system_identification

    yield
    found = system_identification(y.T, u.T, "N4SID", SS_fixed_order=order)
    yield np.linalg.eigvals(found.A)


def sippy_armax(y, u, order):
    """Give the coefficients of A, B and C from SIPPY's default ARMAX."""
    from sippy_unipi import system_identification

    yield
    found = system_identification(y[:, 0], u[:, 0], "ARMAX", ARMAX_orders=[order, order, order, 0])
    yield np.array([found.G.den[0][0][1:], found.G.num[0][0][-order:], found.H.num[0][0][1:]])


def pyoma(y, u, order):
    """Give the poles of pyOMA2's covariance subspace method, with its uncertainty."""
    from pyoma2.algorithms import SSI
    from pyoma2.setup import SingleSetup

    yield
    setup = SingleSetup(y, fs=10)
    hard = {"xi_max": 0.3, "mpc_lim": None, "mpd_lim": None, "CoV_max": None}
    method = SSI(name="ssi", method="cov", br=10, ordmax=order, calc_unc=True, hc=hard)
    setup.add_algorithms(method)
    setup.run_all()
    poles = method.result.Lambds[:, -1]
    yield np.exp(poles[np.isfinite(poles)] / 10)


tool, source, target = sys.argv[1:]
with np.load(source) as data:
    results, seconds = [], []
    for y, u in zip(data["y"], data["u"], strict=True):
        steps = globals()[tool](y, u, int(data["order"]))
        next(steps)  # the imports
        began = time.process_time()
        results.append(next(steps))
        seconds.append(time.process_time() - began)
np.savez(target, *results, seconds=np.median(seconds))
