"""Damp a grid's inter-area modes from the phases at a few buses, as real PMUs deliver them.

The controller knows nothing of the network. Its frames have 1e-4 rad of noise, are 80 to 120 ms
late, and 2 % of them are lost. The linearization of the FMU serves the score alone. The manual's
page on damping from a few PMUs defines each metric.
"""

import math
import warnings

import _pmu_wadc as study
import numpy as np

import harness
from harness import BinaryProbe, LoadNoise, Step, Trip, damping, names

DELAY = 0.1
LINK = harness.Pmu({"*.phase": 1e-4}, DELAY, loss=0.02, jitter=0.02)
SURVEY = 300
"""Seconds for which all buses are recorded, to choose among them."""
AFTER_OUTAGE = 960
"""Seconds of the run with the outage: time to notice it, and to take three records."""
HEADROOM = 5
"""The largest command, as a multiple of the probe."""


def experiment(
    seed: int,
    network: str = "ieee68_vsc",
    drives: str = "",
    probe: float = 0,
    pmus: str = "",
    count: int = 6,
    noise: float = 0.01,
    target: float = 0.10,
    duration: float = 1200,
    adaptive: bool = True,
    outage: str = "",
) -> harness.Result:
    """Choose the buses, learn for `duration` seconds, and score the law that then runs.

    Four shipped networks have their own `drives` and `probe`. Any other model needs both. `pmus`
    names the buses, as in 7,9; by default `count` are chosen from a survey. Without `adaptive`,
    one design is made from an open-loop record. With an `outage`, such as 60-61, the adaptive
    controller then has to follow the loss of that branch.
    """
    own = study.ACTUATORS.get(network, study.Actuators("", 0))
    if not (drives or own.drives) or not (probe := probe or own.probe):
        raise harness.InputError(f"Give the drives and the probe of {network}.")
    if outage and not adaptive:
        raise harness.InputError("Only the adaptive controller can follow an outage.")
    plant = harness.Plant(network, own.parameters)
    inputs = names.select((drives or own.drives).split(","), plant.inputs, "input")
    load, probing = LoadNoise(noise), BinaryProbe(inputs, probe)
    survey_seed, learning_seed, outage_seed = np.random.default_rng(seed).integers(2**32, size=3)
    tables: dict[str, object] = {}

    phases = [f"bus{bus.strip()}.phase" for bus in pmus.split(",")]
    if not pmus:
        survey = harness.simulate(
            plant,
            SURVEY,
            sources=[load, probing],
            pmu=LINK,
            seed=survey_seed,
            channels="bus*.phase",
        )
        sites = damping.rank_sensors(survey, "bus*.phase", inputs, count=count)
        tables["The buses that were chosen, and how much of each mode they show"] = sites
        phases = [row[0] for row in sites.rows]

    goal = {"target": target, "delay": DELAY, "limits": (-HEADROOM * probe, HEADROOM * probe)}
    grid = {"pmu": LINK, "channels": phases}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if adaptive:
            rng = np.random.default_rng([seed, 1])
            law = damping.AdaptiveOutputFeedback(phases, inputs, rng, probe=probe, **goal)
            run = harness.simulate(
                plant, duration, sources=[load], controllers=[law], seed=learning_seed, **grid
            )
        else:
            run = harness.simulate(
                plant, duration, sources=[load, probing], seed=learning_seed, **grid
            )
            law = damping.output_feedback(run, phases, inputs, **goal)
    for each in caught:
        warnings.warn(each.message, stacklevel=2)

    opened, closed = plant.modes(), plant.modes(law, pmu=LINK)
    commands = run.between(duration - 60).select(inputs).values
    metrics = {
        "min_damping_open": study.least_damping(opened),
        "min_damping_closed": study.least_damping(closed),
        "promised_damping": law.promise,
        "warnings": len(caught),
        "worst_loss": study.worst_loss(opened, closed),
        "max_real_closed": closed.max_real,
        "still_probing": adaptive and law.probing,
        "final_command_rms": math.sqrt((commands**2).mean()) if adaptive else math.nan,
    }
    last_design = law.designs[-1] if adaptive else law
    tables["What the controller did" if adaptive else "The design"] = law

    if outage:
        trip = [Trip(outage, at=30)]
        harness.simulate(
            plant,
            AFTER_OUTAGE,
            sources=[load],
            events=trip,
            controllers=[law],
            seed=outage_seed,
            **grid,
        )
        after = plant.modes(law, pmu=LINK, after=trip)
        metrics |= {
            "min_damping_open_after_outage": study.least_damping(plant.modes(after=trip)),
            "min_damping_closed_after_outage": study.least_damping(after),
            "promised_damping_after_outage": law.promise,
            "max_real_closed_after_outage": after.max_real,
        }

    def draw(figure):
        pulse = [Step("load*_noise", 1, 0.01), Step("load*_noise", 1.2, -0.01)]
        runs = {
            label: harness.simulate(
                plant,
                20,
                events=pulse,
                controllers=laws,
                pmu=harness.Pmu(delay=DELAY),
                channels=phases,
            )
            for label, laws in (("no control", []), ("learnt", [last_design]))
        }
        study.draw(figure, {"no control": opened, "learnt": closed}, runs, target)

    before = metrics["min_damping_open"]
    reached = f"it has {100 * metrics['min_damping_closed']:.1f} %"
    verdict = "the grid is unstable" if closed.max_real > study.GROWING else reached
    return harness.Result(
        metrics,
        {"learning": run},
        {"pmu_wadc": draw},
        tables,
        finding=f"With no control, the weakest mode from 0.2 to 0.8 Hz has {100 * before:.1f} % "
        f"damping. With a controller that was learnt from {len(phases)} bus phases {verdict}, "
        f"against a target of {100 * target:g} % and an assured damping ratio of "
        f"{100 * law.promise:.1f} %.",
        labels=study.LABELS,
    )
