"""The time to estimate and design, and what each way of estimating gives, on ieee68_vsc."""

import functools
import warnings

import numpy as np

import harness
from benchmarks.timing import cpu_seconds
from experiments._wadc import ROTORS, SITES
from harness import BinaryProbe, LoadNoise, damping, identify

VSCS = SITES[54]
NEAREST = ["G1.speed", "G5.speed", "G15.speed"]
GAIN_STEP = 300
SEEDS = 10


def main():
    """Print the times, and then the damping that each way reaches from two records of 300 s."""
    plant = harness.Plant("ieee68_vsc")
    gain = GAIN_STEP * np.array([np.equal(ROTORS, name) for name in NEAREST])
    stepped = damping.StateFeedback(gain, np.ones(len(ROTORS)), ROTORS, VSCS, 0.02)

    def record(seed, *probe, controllers=()):
        options = {"seed": seed, "controllers": controllers, "channels": ROTORS}
        return harness.simulate(plant, 300, sources=[LoadNoise(0.05), *probe], **options)

    def from_probe(records, refine=True, sigmas=2):
        model = identify.state_matrix(records, inputs=VSCS, refine=refine)
        return damping.modal_lqr(model, sigmas=sigmas)

    def from_step(records):
        before, after = (identify.state_matrix(each, states=ROTORS) for each in records)
        return damping.modal_lqr(identify.gain_step(before, after, (0 * gain, gain), VSCS))

    def least(design):
        try:
            modes = plant.modes(design())
        except harness.HarnessError:
            return np.nan
        return modes[(modes.frequency_hz > 0.1) & (modes.frequency_hz < 0.8)].damping_ratio.min()

    warnings.filterwarnings("ignore", "The design can promise")
    reached = {}
    for seed in range(0, 4 * SEEDS, 4):
        probed = [record(seed + k, BinaryProbe(VSCS, 0.1)) for k in range(2)]
        ambient = record(seed + 2), record(seed + 3, controllers=[stepped])
        for count in (1, 2) if seed == 0 else ():
            seconds = cpu_seconds(functools.partial(from_probe, probed[:count]))
            print(f"estimate and design from {count} x 300 s: {seconds:.3f} s", flush=True)
        ways = {
            f"gain step of {GAIN_STEP}, no margin": functools.partial(from_step, ambient),
            "probe, no margin": functools.partial(from_probe, probed, False, 0),
            "probe, margin": functools.partial(from_probe, probed, False),
            "probe, refined, no margin": functools.partial(from_probe, probed, True, 0),
            "probe, refined, margin": functools.partial(from_probe, probed),
        }
        for way, design in ways.items():
            reached.setdefault(way, []).append(least(design))
    rows = [
        (way, f"{100 * np.nanmedian(each):.1f}", f"{np.sum(np.array(each) >= 0.1)} of {SEEDS}")
        for way, each in reached.items()
    ]
    print(harness.Table(("estimate", "median least damping %", "at 10 %"), rows))
