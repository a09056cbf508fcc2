"""Learn the IEEE 68-bus system from measurements, and damp its inter-area modes with three VSCs.

After Guo, Zenelis, Wang and Ooi, "WAMS-based model-free wide-area damping control by voltage
source converters". The regulator sees its PMUs' frames only; the linearization of the FMU serves
the score and the baselines. The manual's page on wide-area damping control defines each metric.
"""

import _wadc
import _wadc_trials
import numpy as np

import harness
from harness import LoadNoise, damping

LABELS = {
    "min_inter_area_damping_open": "Least inter-area damping ratio, with no control",
    "min_inter_area_damping_fixed": "Least inter-area damping ratio, with the fixed design",
    "min_inter_area_damping_closed": "Least inter-area damping ratio, with the learnt design",
    "min_inter_area_damping_before_retune": "Least inter-area damping ratio, before the last "
    "redesign",
    "promised_damping": "Assured damping ratio of the learnt design",
    "worst_loss_by_shape": "Largest drop of a local mode's damping ratio, paired by mode shape",
    "worst_loss_by_locus": "Largest drop of a local mode's damping ratio, along its root locus",
    "max_real_closed": "Largest real part of a closed-loop eigenvalue (1/s)",
    "effort_ratio": "Control effort (multiple of that of a design from the true model)",
    "ringdown_error": "Largest absolute error of a damping ratio from a closed-loop ringdown",
    "swing_when_deaf": "Rms swing after a fault if the PMU link fails (multiple of that with no "
    "control)",
}


def experiment(
    seed: int,
    condition: str = "base",
    site: int = 54,
    noise: float = 0.05,
    duration: float = 300,
    records: int = 3,
    probe: float = 0.1,
    limit: float = 1.0,
    target: float = 0.10,
    poor_link: bool = False,
    trials: bool = True,
    model: str = "ieee68_vsc",
) -> harness.Result:
    """Record, estimate, design and retune in one run; then compare and try the result.

    In the conditions 60-61, 53-54 and combined, the grid changes 30 s after the first record, and
    the regulator has to notice. A `poor_link` adds PMU noise and 100 ms, and loses 2 % of frames.
    """
    plant, drives = _wadc.plant(model, site, limit), _wadc.SITES[site]
    events = _wadc.change(condition, at=duration + 30)
    pmu = harness.Pmu({"*.angle": 1e-3, "*.speed": 1e-6}, 0.1, 0.02) if poor_link else None
    delay = pmu.delay if pmu else 0
    limits = -limit - _wadc.STEADY_POWER, limit - _wadc.STEADY_POWER
    design = {"target": target, "floor": _wadc.FLOOR, "delay": delay, "limits": limits}
    rng = np.random.default_rng([seed, 1])
    wadc = damping.AdaptiveRegulator(
        _wadc.ROTORS, drives, rng, probe=probe, record=duration, records=records, **design
    )
    length = records * duration + 10 + (duration + 60) * bool(events)
    grid = {"sources": [LoadNoise(noise)], "pmu": pmu, "seed": seed, "channels": _wadc.ROTORS}
    run = harness.simulate(plant, length, events=events, controllers=[wadc], **grid)

    judge = _wadc.Judge(plant, events, delay)
    closed, learnt = judge.modes(wadc), wadc.designs[-1]
    fixed = ideal = damping.modal_lqr(_wadc.true_model(plant, drives), **design)
    if events:
        ideal = damping.modal_lqr(_wadc.true_model(plant, drives, events), **design)
    opened, with_fixed, reached = map(judge.least, (judge.swings, judge.modes(fixed), closed))
    metrics = {
        "min_inter_area_damping_open": opened,
        "min_inter_area_damping_fixed": with_fixed,
        "min_inter_area_damping_closed": reached,
        "min_inter_area_damping_before_retune": judge.least(judge.modes(wadc.designs[-2:][0])),
        "promised_damping": learnt.promise,
        "worst_loss_by_shape": judge.worst_loss_by_shape(closed),
        "worst_loss_by_locus": judge.worst_loss_by_locus(learnt),
        "max_real_closed": closed.max_real,
        "effort_ratio": judge.assess(learnt).effort / judge.assess(ideal).effort,
    }
    estimated = harness.compare(learnt.model.modes().electromechanical(), judge.swings)
    tables = {"What the regulator did": wadc, "The estimate beside the linearization": estimated}
    recordings, figures = {"learning": run}, {}

    if trials:
        pss = damping.tuned_pss(plant.linearize("G*_v_ref", "G*.speed"), target)
        laws = {"fixed, from the true base case": fixed}
        laws |= {"from the true model after the change": ideal} if events else {}
        laws["learnt"] = learnt
        laws["learnt, on speeds only"] = damping.modal_lqr(learnt.model, speeds_only=True, **design)
        ringdown = _wadc_trials.ringdown(plant, condition, learnt, delay, judge.inter_area(closed))
        tables |= {
            "With the loop closed": judge.assess(learnt),
            "Beside the baselines": judge.table(pss, laws),
            "A closed-loop ringdown beside the linearization": ringdown,
            "Controllability of the inter-area modes from each site": judge.sites(),
        }
        errors = np.abs(ringdown.estimated.damping_ratio - ringdown.true.damping_ratio)
        metrics["ringdown_error"] = np.nan if len(ringdown.missed) else errors.max(initial=0)
        if not events:
            metrics["swing_when_deaf"] = _wadc_trials.swing_after_link_failure(plant, learnt, grid)

        responses = _wadc_trials.responses(plant, condition, pss, learnt, pmu)
        for trial, runs in responses.items():
            recordings |= {f"{trial}_open": runs["no control"], f"{trial}_closed": runs["learnt"]}
        modes = {"open loop": judge.swings, "estimated": estimated.estimated}
        modes["closed loop"] = closed.electromechanical()
        figures["ieee68_wadc"] = lambda on: _wadc_trials.draw(on, modes, responses, drives, target)

    verdict = "the grid is unstable" if closed.max_real > 0 else f"it has {100 * reached:.1f} %"
    return harness.Result(
        metrics,
        recordings,
        figures,
        tables,
        finding=f"The weakest inter-area mode has {100 * opened:.1f} % damping with no control, "
        f"and {100 * with_fixed:.1f} % with a fixed design from the true base case. With the "
        f"learnt regulator {verdict}, against a target of {100 * target:g} %. "
        "The published figures are those of one mode, on a network whose data are not public.",
        published=dict(zip(metrics, _wadc.PUBLISHED.get((site, condition), ()), strict=False)),
        labels=LABELS,
    )
