"""What has moved between two baselines, in words, the worst first."""

from collections.abc import Collection, Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from harness.names import listed
from harness.study.regression.baseline import Baseline, Response, Tolerances
from harness.study.regression.measurement import MAX_DAMPING


def differences(old: Baseline, new: Baseline) -> dict[str, list[str]]:
    """Give the failures of each part; none where it passes."""
    return {
        "variables": [
            *_renamed("input", old.inputs, new.inputs),
            *_renamed("output", old.outputs, new.outputs),
            *(
                f"{name}: unit '{unit}' to '{new.outputs[name][1]}'"
                for name, (_, unit) in old.outputs.items()
                if name in new.outputs and new.outputs[name][1] != unit
            ),
        ],
        "steady state": _worst_first(_steady_state(old, new)),
        "modes": _worst_first(_modes(old, new)),
        **{
            before.name: _worst_first(_response(before, after, old.tolerances))
            for before, after in zip(old.responses, new.responses, strict=True)
        },
    }


def excess(before: list[float], after: list[float], tolerances: Tolerances) -> np.ndarray:
    """Give each sample's change over what is allowed."""
    allowed = tolerances.response * np.abs(before).max() + tolerances.response_floor
    return np.asarray(np.abs(np.subtract(after, before)) / max(allowed, 1e-300))


def _worst_first(found: Iterator[tuple[float, str]]) -> list[str]:
    return [message for _, message in sorted(found, key=lambda each: -each[0])]


def _renamed(kind: str, old: Collection[str], new: Collection[str]) -> Iterator[str]:
    for verb, these, others in (("is gone", old, set(new)), ("is new", new, set(old))):
        if found := [name for name in these if name not in others]:
            yield f"{kind} {listed(found)} {verb}"


def _steady_state(old: Baseline, new: Baseline) -> Iterator[tuple[float, str]]:
    for name, (before, _) in old.outputs.items():
        after = new.outputs.get(name, (before, ""))[0]
        if not (moved := abs(after - before) / max(abs(before), 1)) <= old.tolerances.steady_state:
            yield moved, f"{name}: {before:.7g} to {after:.7g}"


def _modes(old: Baseline, new: Baseline) -> Iterator[tuple[float, str]]:
    if old.modes is None or new.modes is None:
        if old.modes != new.modes:
            yield 1, f"the FMU {'cannot' if new.modes is None else 'can'} be linearized now"
        return
    before, after, allowed = (
        np.reshape(old.modes, (-1, 2)),
        np.reshape(new.modes, (-1, 2)),
        old.tolerances,
    )
    apart = np.abs(before[:, None] - after)
    apart[..., 0] /= np.maximum(before[:, :1], 1e-3)
    distance = np.hypot(*np.moveaxis(apart, -1, 0))
    pairs = dict(zip(*linear_sum_assignment(np.sqrt(np.minimum(distance, 1))), strict=True))
    for k, (hz, ratio) in enumerate(before):
        title = f"{hz:.2f} Hz mode"
        if k not in pairs or distance[k, pairs[k]] >= 1:
            pairs.pop(k, None)
            yield 1, f"{title}, with {_percent(ratio)} damping, is gone"
            continue
        (new_hz, new_ratio), (shift, change) = after[pairs[k]], apart[k, pairs[k]]
        moved = [f"frequency {hz:.4f} Hz to {new_hz:.4f} Hz"] * bool(shift > allowed.frequency)
        moved += [f"damping {_percent(ratio)} to {_percent(new_ratio)}"] * bool(
            change > allowed.damping_ratio
        )
        if moved:
            yield distance[k, pairs[k]], f"{title}: {', '.join(moved)}"
    for k in sorted(set(range(len(after))) - set(pairs.values())):
        if after[k, 1] < MAX_DAMPING - 0.01 - allowed.damping_ratio:
            yield 1, f"{after[k, 0]:.2f} Hz mode, with {_percent(after[k, 1])} damping, is new"


def _percent(ratio: float) -> str:
    return f"{100 * ratio:.2f} %"


def _response(old: Response, new: Response, tolerances: Tolerances) -> Iterator[tuple[float, str]]:
    if not old.changes or not new.changes:
        yield (
            1,
            "it has no stored result"
            if not old.changes
            else "the model lacks its inputs or channels",
        )
        return
    for message in _renamed("channel", old.changes, new.changes):
        yield np.inf, message
    # Samples that were read on different sides of a step cannot be compared.
    skipped = old.samples_at_steps if old.outputs_lag != new.outputs_lag else set()
    for name in filter(new.changes.__contains__, old.changes):
        before, after = old.changes[name], new.changes[name]
        if len(before) != len(after):
            yield np.inf, f"{name}: {len(before)} samples to {len(after)}"
            continue
        over = excess(before, after, tolerances)
        over[[k for k in skipped if k < len(over)]] = 0
        if over.max() > 1:
            k = int(over.argmax())
            yield (
                over[k],
                f"change of {name} at {k * old.dt:g} s: {before[k]:.4g} to {after[k]:.4g}",
            )
