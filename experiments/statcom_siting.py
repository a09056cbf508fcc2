"""Try the STATCOM at each bus of the two-area system, beside the site that participation picks.

After section IV.D of Shetty and Prabhu, "Performance analysis of data-driven techniques for
detection and identification of low frequency oscillations in multimachine power system". They put
it near G1, which takes the largest part in the inter-area mode, and compare no other site.
"""

from pathlib import Path

import numpy as np

import harness
from harness import Pmu, Step, damping, identify

MODEL = Path(__file__).with_suffix(".mo")
BUSES = (1, 101, 2, 102, 3, 13, 112, 12, 111, 11)  # from G1, over the tie, to G3
TERMINALS = {"G1": 1, "G2": 2, "G3": 11, "G4": 12}
PUBLISHED = {"leading_machine": "1"}
PULSE = 0.07  # per unit: 1 % of a machine's power, which keeps the swing linear
LABELS = {
    "leading_machine": "Number of the machine that participates most in the inter-area mode",
    "best_bus": "Bus at which the STATCOM needs the least control effort",
    "most_controllable_bus": "Bus from which the inter-area mode is most controllable",
    "controllability_*": "Controllability of the inter-area mode from bus * (1 = the best bus)",
    "effort_*": "Control effort at bus * (rms current command under white noise of unit density)",
}


def experiment(seed: int, real: float = -0.25) -> harness.Result:
    """Find the leading machine from a ringdown, and tune a STATCOM at each bus for `real`.

    A site is the better the less current it needs to give the inter-area mode that real part. Its
    controllability is how strongly a current there excites the mode, whatever the control law.
    """
    plant = harness.Plant(MODEL)
    true = plant.modes().electromechanical()
    participation = _estimated_participation(plant, true, seed)
    leader = max(participation, key=participation.get)

    controllability, loops, refusals = {}, {}, []
    for bus in BUSES:
        local = [f"bus{bus}.voltage", f"statcom{bus}.current"]
        model = plant.linearize(f"statcom{bus}_i_ref", local)
        controllability[bus] = _controllability(model, true.eigenvalues[0])
        try:
            law = damping.statcom_modulation(model, bus, real, frequency_hz=true.frequency_hz[0])
        except harness.RunError as error:
            refusals.append(f"Bus {bus}: {error}")
        else:
            loops[bus] = damping.assess(model, law)
    strongest = max(controllability, key=controllability.get)
    relative = {bus: each / controllability[strongest] for bus, each in controllability.items()}
    efforts = {bus: loop.effort for bus, loop in loops.items()}
    best = min(efforts, key=efforts.get, default=np.nan)

    metrics = {
        "leading_machine": int(leader.removeprefix("G")),
        "best_bus": best,
        "most_controllable_bus": strongest,
        **{f"controllability_{bus}": relative[bus] for bus in BUSES},
        **{f"effort_{bus}": efforts.get(bus, np.nan) for bus in BUSES},
    }
    rows = [(str(bus), f"{relative[bus]:.2f}", *_cells(loops.get(bus))) for bus in BUSES]
    header = "bus", "controllability", "control effort", "disk margin", "delay margin ms"
    exact = true.participants(0)
    shares = [(name, f"{participation[name]:.2f}", f"{exact[name]:.2f}") for name in TERMINALS]

    def draw(figure):
        upper, lower = figure.subplots(2, sharex=True)
        labels = [str(bus) for bus in BUSES]
        upper.bar(labels, [relative[bus] for bus in BUSES])
        lower.bar(labels, [efforts.get(bus, 0) for bus in BUSES])
        for place, bus in enumerate(BUSES):
            if bus not in efforts:
                lower.text(place, 0, " no tuning", rotation=90, ha="center", va="bottom")
        upper.set(ylabel="controllability")
        lower.set(
            xlabel="bus, from G1 over the tie to G3", ylabel=f"control effort for {real:g} 1/s"
        )

    def site(bus):
        if bus not in efforts:
            return "cannot be tuned"
        return f"needs a control effort of {efforts[bus]:.2f}"

    finding = (
        f"The ringdown shows that {leader} participates most in the inter-area mode. For a real "
        f"part of {real:g} 1/s, a STATCOM at its bus {site(TERMINALS[leader])}. "
    )
    finding += f"The best site, bus {best}, {site(best)}." if efforts else "No other site can."
    return harness.Result(
        metrics,
        figures={"statcom_siting": draw},
        tables={
            "Sites": harness.Table(header, rows, "\n".join(refusals)),
            "Participation in the inter-area mode": harness.Table(
                ("machine", "estimated", "true"), shares
            ),
        },
        finding=finding,
        published=PUBLISHED,
        labels=LABELS,
    )


def _estimated_participation(plant, true, seed):
    """Give each machine's participation in the inter-area mode, from a ringdown of the angles."""
    pulse = [
        Step(f"{machine}_p_ref", at, sign * edge * PULSE)
        for machine, sign in (("G1", 1), ("G3", -1))
        for at, edge in ((0.5, 1), (0.6, -1))
    ]
    pmu = Pmu({"G*.angle": 1e-5})
    run = harness.simulate(plant, 20, events=pulse, pmu=pmu, seed=seed, channels="G*.angle")
    modes = identify.estimate(run, "pem", start=0.7).modes
    return modes.participants(np.abs(modes.frequency_hz - true.frequency_hz[0]).argmin())


def _controllability(model, eigenvalue):
    """Give |w B|, with w the mode's left eigenvector of length one."""
    values, left = np.linalg.eig(model.A.T)
    return abs(left[:, np.abs(values - eigenvalue).argmin()] @ model.B[:, 0])


def _cells(loop):
    if loop is None:
        return "-", "-", "-"
    return f"{loop.effort:.2f}", f"{loop.disk_margin:.2f}", f"{1000 * loop.delay_margin:.0f}"
