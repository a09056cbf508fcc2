"""Side by side with SIPPY and pyOMA2, on the same data and at the same order."""

import functools
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy import signal

import harness
from benchmarks import peer_environment
from benchmarks.timing import cpu_seconds
from harness import identify, probing


def main():
    """Print the time and the error of each."""
    _subspace()
    _armax()


def _peer(tool, y, u, order):
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "data.npz"), y=y, u=u, order=order)
        script = peer_environment.TOOLS / "identifying.py"
        command = [
            peer_environment.python(),
            "-W",
            "ignore",
            script,
            tool,
            "data.npz",
            "result.npz",
        ]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        with np.load(Path(folder, "result.npz")) as result:
            return [result[f"arr_{k}"] for k in range(len(y))], float(result["seconds"])


def _recording(values, names):
    return harness.Recording(np.arange(len(values)) / 10, values, names)


def _subspace():
    """Identify few channels and many, of 300 s at 10 Hz, with measurement noise."""
    rng = np.random.default_rng(0)
    for channels, count, records in ((6, 4, 20), (24, 15, 4)):
        true = np.linspace(-0.1 + 2.5j, -0.5 + 11j, count)
        record = functools.partial(_ambient, true, rng.normal(size=(channels, count)), rng)
        ours = functools.partial(_ours, order=2 * count)
        y = np.array([record(3000) for _ in range(records)])
        seconds = cpu_seconds(functools.partial(ours, y[0]))
        print(f"{channels} channels, order {2 * count}")
        print(f"  ours: {seconds:.3f} s, damping error {_error(map(ours, y), true):.1%} rms")
        for tool in ("sippy_n4sid", "pyoma"):
            poles, theirs = _peer(tool, y, rng.normal(size=(records, 3000, 1)), 2 * count)
            error = _error([10 * np.log(each + 0j) for each in poles], true)
            print(f"  {tool}: {theirs:.3f} s, {theirs / seconds:.1f} times ours, {error:.1%} rms")
        longer = [cpu_seconds(functools.partial(ours, record(n)), 1) for n in (30_000, 300_000)]
        print(f"  ten and a hundred times the samples: {longer[0]:.2f} s and {longer[1]:.2f} s")


def _ambient(poles, shapes, rng, count):
    kicks = rng.normal(size=(len(poles), count, 2)) @ [1, 1j]
    modal = [
        signal.lfilter([1], [1, -np.exp(s / 10)], k) for s, k in zip(poles, kicks, strict=True)
    ]
    return rng.normal((shapes @ modal).real.T, 1)


def _ours(y, order):
    recording = _recording(y, list(map(str, range(y.shape[1]))))
    return identify.estimate(recording, "subspace", order=order).modes.eigenvalues


def _error(found, true):
    nearest = [each[np.abs(each[:, None] - true).argmin(axis=0)] for each in found]
    return np.sqrt(np.mean((np.real(nearest) / true.real - 1) ** 2))


def _armax():
    """Fit a process of order 4 under a white probe, 240 s at 10 Hz."""
    rng, poles = np.random.default_rng(0), np.exp(np.array([-0.01 + 0.4j, -0.06 + 0.8j]))
    A, B, C = np.poly([*poles, *poles.conj()]).real, [0, 0.5, -0.3, 0.1], [1, 0.4, 0.2]
    u, e = rng.normal(size=(2, 11, 2400))
    y = signal.lfilter(B, A, u) + signal.lfilter(C, A, e)

    def ours(k):
        return identify.armax(
            _recording(np.c_[y[k], u[k]], ["y", "u"]), "y", "u", orders=(4, 4, 4, 1)
        )

    def error(found):
        """Give the variance of the prediction errors on other data, over the least possible."""
        errors = [
            signal.lfilter([1, *a], [1, *c], y[-1]) - signal.lfilter([0, *b], [1, *c], u[-1])
            for a, b, c in found
        ]
        return np.mean(np.square(errors)) / np.mean(e[-1] ** 2)

    found, seconds = (
        [ours(k).parameters.reshape(3, 4) for k in range(10)],
        cpu_seconds(lambda: ours(0)),
    )
    print(f"our ARMAX: {seconds:.3f} s, prediction error {error(found):.4f} times the least")
    found, theirs = _peer("sippy_armax", y[:10, :, None], u[:10, :, None], 4)
    print(f"SIPPY's ARMAX: {theirs:.3f} s, prediction error {error(found):.4f} times the least")
    model = identify.armax(
        _recording(np.c_[y[0], u[0]], ["y", "u"]), "y", "u", orders=(14, 15, 14, 0)
    )
    seconds = cpu_seconds(lambda: probing.design(model, model.modes().damping_std[0] / 2, 450))
    print(f"a design of 450 s on a model of order 14: {seconds:.2f} s")
