"""A request in TOPS, by its modified Euler method."""

import numpy as np
from tops.dynamic import PowerSystemModel
from tops.solvers import ModifiedEulerDAE


def prepare(request):
    """Set a system up, and give the function that runs it."""
    network, step = request["network"], request["step"]
    system = PowerSystemModel(model=_kundur(network))
    system.init_dyn_sim()
    index = {bus: k for k, bus in enumerate(network["bus"])}
    loads = [index[bus] for bus in network["load"]]
    admittance = np.array([complex(each["P"], -each["Q"]) for each in network["load"].values()])
    admittance /= np.abs(system.v_0[loads]) ** 2
    fault, changes = request.get("fault"), {}
    if fault:
        at = [index[str(fault["bus"])]]
        changes[round(fault["at"] / step)] = at, [-1j / fault["x"]]
        changes[round((fault["at"] + fault["length"]) / step)] = at, [0]
    for k, noise in enumerate(request.get("noise", ())):
        changes[k * round(0.02 / step)] = loads, admittance * noise
    solver = ModifiedEulerDAE(
        system.state_derivatives, system.solve_algebraic, 0, system.x_0.copy(), max_step=step
    )
    machines = system.gen["GEN"]

    def run():
        speeds = [machines.speed(solver.x, solver.v).copy()]
        for k in range(round(request["duration"] / step)):
            if k in changes:
                buses, values = changes[k]
                system.y_bus_red_mod[buses, buses] = values
                solver.v[:] = system.solve_algebraic(solver.t, solver.x)
            solver.step()
            speeds.append(machines.speed(solver.x, solver.v).copy())
        return step * np.arange(len(speeds)), 1 + np.array(speeds)

    return run


def _kundur(network):
    def table(header, rows):
        return [header.split(), *rows]

    def of_machines(header, row):
        return table(header, [row(name, each) for name, each in network["G"].items()])

    branches = (network["line"] | network["transformer"]).items()
    constants = ["H", "D", "Xd", "Xq", "Xpd", "Xpq", "Xpp", "Xpp", "Tpd0", "Tpq0", "Tppd0", "Tppq0"]
    stabilizer = [f"stabilizer.{key}" for key in ("KS", "T6", "T1", "T3", "T2", "T4", "LSMAX")]
    return {
        "base_mva": 100,
        "f": 60,
        "slack_bus": next(name for name, each in network["G"].items() if each["slack"]),
        "buses": table("name V_n", [[bus, 230] for bus in network["bus"]]),
        "lines": table(
            "name from_bus to_bus length S_n V_n unit R X B",
            [
                [name, *name.split("_")[:2], 1, 100, 230, "p.u.", e["R"], e["X"], e["B"]]
                for name, e in branches
            ],
        ),
        "loads": table(
            "name bus P Q model",
            [[b, b, 100 * e["P"], 100 * e["Q"], "Z"] for b, e in network["load"].items()],
        ),
        "shunts": table(
            "name bus V_n Q model",
            [[b, b, 230, 100 * e["B"], "Z"] for b, e in network["shunt"].items()],
        ),
        "generators": {
            "GEN": of_machines(
                "name bus S_n V_n P V H D X_d X_q X_d_t X_q_t X_d_st X_q_st "
                "T_d0_t T_q0_t T_d0_st T_q0_st",
                lambda n, e: [
                    n,
                    n,
                    e["rating"],
                    230,
                    100 * e["P"],
                    e["V"],
                    *(e[key] for key in constants),
                ],
            )
        },
        "avr": {
            "SEXS": of_machines(
                "name gen K T_a T_b T_e E_min E_max",
                lambda n, e: [n, n, e["exciter.KA"], 1.0, 1.0, e["exciter.TR"], -99, 99],
            )
        },
        "pss": {
            "STAB1": of_machines(
                "name gen K T T_1 T_2 T_3 T_4 H_lim",
                # Its washout lacks the factor T in the numerator.
                lambda n, e: [
                    n,
                    n,
                    e["stabilizer.KS"] * e["stabilizer.T5"],
                    *(e[key] for key in stabilizer[1:]),
                ],
            )
        },
    }
