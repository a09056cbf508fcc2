"""A request in ANDES: the implicit trapezoid rule with KLU, with or without numba."""

import andes
import numpy as np


def prepare(request):
    """Set a system up, and give the function that runs it."""
    andes.config_logger(40)
    options = {"default_config": True, "no_output": True}
    options["config_option"] = [f"Runtime.numba={int(request['numba'])}"]
    if "files" in request:
        system = andes.load(
            request["files"][0], addfile=request["files"][1], setup=False, **options
        )
    else:
        system = _kundur(andes.System(**options), request["network"])
    if fault := request.get("fault"):
        end = fault["at"] + fault["length"]
        system.add("Fault", {"bus": fault["bus"], "tf": fault["at"], "tc": end, "xf": fault["x"]})
    system.setup()
    system.PFlow.run()
    config = system.TDS.config
    config.tf, config.tstep, config.no_tqdm, config.criteria = (
        request["duration"] + request["step"] / 2,  # a last step of round-off's length would fail
        request["step"],
        1,
        0,
    )
    config.tol = request.get("tolerance", config.tol)
    system.TDS.init()
    if "noise" in request:
        noise, current, admittance = (
            np.array(request["noise"]),
            system.PQ.Ipeq.v.copy(),
            system.PQ.Xeq.v.copy(),
        )

        def disturb(time, _):
            factor = (
                1 + noise[max(int(time / 0.02 - 1e-6), 0)]
            )  # the time is that of the step's end
            system.PQ.Ipeq.v[:], system.PQ.Xeq.v[:] = current * factor, admittance * factor

        system.TDS.callpert = disturb

    def run():
        if not system.TDS.run():
            raise RuntimeError("ANDES did not converge")
        machines = system.GENROU if system.GENROU.n else system.GENCLS
        return system.dae.ts.t, system.dae.ts.x[:, machines.omega.a[np.argsort(machines.bus.v)]]

    return run


def _kundur(system, network):
    system.PQ.config.p2p, system.PQ.config.p2i, system.PQ.config.p2z = 0, 1, 0
    for bus, each in network["bus"].items():
        system.add("Bus", {"idx": int(bus), "v0": each["V"], "a0": each["angle"]})
    for name, each in (network["line"] | network["transformer"]).items():
        first, second = map(int, name.split("_")[:2])
        system.add(
            "Line", {"bus1": first, "bus2": second, "r": each["R"], "x": each["X"], "b": each["B"]}
        )
    for bus, each in network["load"].items():
        system.add("PQ", {"bus": int(bus), "p0": each["P"], "q0": each["Q"]})
    for bus, each in network["shunt"].items():
        system.add("Shunt", {"bus": int(bus), "b": each["B"]})
    renamed = {
        "D": "D",
        "xd": "Xd",
        "xq": "Xq",
        "xd1": "Xpd",
        "xq1": "Xpq",
        "xd2": "Xpp",
        "xq2": "Xpp",
        "xl": "Xl",
    }
    renamed |= {"Td10": "Tpd0", "Td20": "Tppd0", "Tq10": "Tpq0", "Tq20": "Tppq0", "Sn": "rating"}
    for name, each in network["G"].items():
        where = {"idx": int(name), "bus": int(name)}
        system.add("Slack" if each["slack"] else "PV", where | {"p0": each["P"], "v0": each["V"]})
        machine = {theirs: each[ours] for theirs, ours in renamed.items()}
        system.add(
            "GENROU", where | machine | {"gen": int(name), "M": 2 * each["H"], "S10": 0, "S12": 1}
        )
        exciter = "TR VIMAX VIMIN KA TA VRMAX VRMIN KC KF"
        exciter = {key: each[f"exciter.{key}"] for key in exciter.split()}
        system.add("EXST1", {"idx": name, "syn": int(name), "TB": 1, "TC": 1, **exciter})
        stabilizer = "A1 A2 A3 A4 A5 A6 T1 T2 T3 T4 T5 T6 KS LSMAX LSMIN"
        stabilizer = {key: each[f"stabilizer.{key}"] for key in stabilizer.split()}
        system.add("IEEEST", {"avr": name, "MODE": 1, **stabilizer})
    return system
