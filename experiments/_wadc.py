"""The working conditions of the wide-area study, its baselines, and its scores."""

from functools import partial
from types import SimpleNamespace

import numpy as np
from scipy.optimize import linear_sum_assignment

import harness
from harness import Step, Trip, damping, identify

ROTORS = [f"G{k}.{state}" for state in ("angle", "speed") for k in range(1, 17)]
SITES = {
    54: ["vsc54_p_ref", "vsc20_p_ref", "vsc42_p_ref"],
    56: ["standby56_p_ref", "vsc20_p_ref", "vsc42_p_ref"],
}
STEADY_POWER = 0.5
FLOOR = 0.05  # G9's own mode is unstable in the combined condition, so it needs damping too

# The paper's tables I and II: its mode 2 with no control, a fixed design, and its own.
PUBLISHED = {
    (54, "base"): ("0.05121", "0.11143", "0.11470"),
    (54, "60-61"): ("0.04231", "0.08872", "0.11900"),
    (54, "53-54"): ("0.04107", "0.08800", "0.11643"),
    (54, "combined"): ("0.03780", "0.07989", "0.11209"),
    (56, "base"): ("0.05119", "0.11216", "0.11539"),
    (56, "53-54"): ("0.04113", "0.08400", "0.11876"),
    (56, "combined"): ("0.03796", "0.07656", "0.12412"),
}


def plant(model, site, limit):
    """Give the network with its first converter at one of the two sites."""
    if site not in SITES:
        raise harness.InputError(f"The site must be bus 54 or 56, not {site}.")
    moved = {"vsc54.P": 0, "standby56.P": STEADY_POWER, "standby56.P_max": limit}
    return harness.Plant(model, {"vsc*.P_max": limit} | (moved if site == 56 else {}))


def load_step(share, at):
    """Change load 17, and the power of G8 to G10, by a share."""
    steps = {"load17_noise": 1, "G8_p_ref": 5.4, "G9_p_ref": 8, "G10_p_ref": 5}
    return [Step(name, at, share * size) for name, size in steps.items()]


def change(condition, at):
    """Give the events that lead to a working condition."""
    events = {
        "base": [],
        "60-61": [Trip("60-61", at)],
        "53-54": [Trip("53-54", at)],
        "combined": [*load_step(0.1, at), Trip("53-54", at + 1)],
    }
    if condition not in events:
        raise harness.InputError(f"The condition must be one of {', '.join(events)}.")
    return events[condition]


def true_model(plant, drives, after=()):
    """Give the linearization as a model whose every state is measured."""
    system, states = plant.linearize(drives, plant.states, after=after), plant.states
    angles = [name for name in states if name.endswith(".angle")]
    rest = np.zeros(len(states))
    return identify.StateModel(system.A, system.B, states, drives, angles, rest, 0.02)


class Judge:
    """Scores controllers on the true grid of one working condition."""

    def __init__(self, plant, events, delay):
        self.plant, self.events, self.delay = plant, events, delay
        self.swings = plant.modes(after=events).electromechanical()
        self.border = self.swings.frequency_hz[3:5].mean()

    def modes(self, law):
        """Give all modes with the loop closed."""
        return self.plant.modes(law, delay=self.delay, after=self.events)

    def inter_area(self, modes):
        """Keep every mode of the inter-area band, wherever it came from."""
        return modes[(modes.frequency_hz > 0.1) & (modes.frequency_hz < self.border)]

    def least(self, modes):
        """Give the least damping ratio in that band."""
        return self.inter_area(modes).damping_ratio.min()

    def worst_loss_by_shape(self, modes):
        """Give the most damping that a local mode loses. Modes are paired by their shapes."""
        before, after = self.swings[4:], modes[modes.frequency_hz > self.border].electromechanical()
        a, b = (
            each.shapes[[each.channels.index(name) for name in ROTORS[16:]]]
            for each in (before, after)
        )
        a, b = (shapes / np.linalg.norm(shapes, axis=0) for shapes in (a, b))
        old, new = linear_sum_assignment(np.abs(a.conj().T @ b) ** 2, maximize=True)
        if len(old) < len(before):
            return np.nan
        return (before.damping_ratio[old] - after.damping_ratio[new]).max()

    def worst_loss_by_locus(self, law):
        """Give the same, with each mode followed along its root locus as the gain is turned up."""
        system = self.plant.linearize(law.drives, law.measures, after=self.events)
        whole, values = law.system(), self.swings.eigenvalues
        step = 0 * values
        for share in np.linspace(0, 1, 41)[1:]:
            turned = SimpleNamespace(period=law.period, system=partial(whole.__mul__, share))
            found = damping.assess(system, turned, self.delay).modes.eigenvalues
            nearest = linear_sum_assignment(np.abs((values + step)[:, None] - found) ** 2)[1]
            step, values = found[nearest] - values, found[nearest]
        return (self.swings.damping_ratio + values.real / np.abs(values))[4:].max()

    def assess(self, law, *, remote=True):
        """Give the control effort and the margins. A law that is not `remote` has no delay."""
        system = self.plant.linearize(law.drives, law.measures, after=self.events)
        return damping.assess(system, law, self.delay * remote)

    def table(self, pss, laws):
        """Give a row for no control, one for the stabilizers, and one for each law."""
        rows = [("none", f"{100 * self.least(self.swings):.1f}", "", "", "")]
        for name, law in ({"PSS, tuned on the true base case": pss} | laws).items():
            found = self.assess(law, remote=law is not pss)
            figures = "unstable", "", ""
            if found.modes.max_real < 0:
                milliseconds = 1000 * found.delay_margin
                figures = f"{found.effort:.2f}", f"{found.disk_margin:.2f}", f"{milliseconds:.0f}"
            rows.append((name, f"{100 * self.least(found.modes):.1f}", *figures))
        header = "control", "least inter-area damping %", "control effort"
        return harness.Table((*header, "disk margin", "delay margin ms"), rows)

    def sites(self):
        """Rank the four sites."""
        model = true_model(self.plant, sorted({*SITES[54], *SITES[56]}), self.events)
        return damping.rank_sites(model, model.modes().electromechanical()[:4])
