"""Each device's data for the bench, and its transfer functions, written from its block diagram.

A transfer function takes s and the parameters, and gives {(input, output): value}.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from types import SimpleNamespace

import numpy as np

OMEGA = 120 * np.pi
START = {"V": 1.02, "efd0": 2.5, "pm0": 0.7}
IFD, STATOR_VOLTAGE, STATOR_CURRENT = 2.5, 0.6 + 0.8j, 0.7 + 0.5j
LINE, TERMINAL, LOAD = 0.3, 1.05, 0.8


@dataclass(frozen=True)
class Device:
    modelica: str
    parameters: dict
    response: Callable
    lags: str = ""
    """The time constants that may be zero."""
    limits: dict = field(default_factory=dict)
    """By variable, the lowest and highest value that the bench can drive it to."""
    too_tight: dict = field(default_factory=dict)
    """Parameters that put the start beyond a limit."""

    @property
    def kind(self):
        return self.modelica.partition(".")[0]

    def having(self, **parameters):
        return replace(self, parameters=self.parameters | parameters)

    def expected(self, s, **start):
        return self.response(s, SimpleNamespace(**self.parameters, **(START | start)))


def slope(function, x):
    return (function(x + 1e-6) - function(x - 1e-6)) / 2e-6


def lag(s, T):
    return 1 / (1 + s * T)


def lead_lag(s, lead, T):
    return (1 + s * lead) / (1 + s * T) if T else 1


def rate(s, K, T):
    return s * K / (1 + s * T) if T else 0


def washout(s, K, T):
    return (s * K if K else 1) / (1 + s * T) if T else 1


# Exciters


def regulated(s, p, gain, by_voltage=0):
    return {("vs", "efd"): gain, ("dv", "efd"): by_voltage - gain * lag(s, p.TR)}


def static(s, p):
    return regulated(s, p, p.KA * lag(s, p.TA))


def sexs(s, p):
    return regulated(s, p, p.K * lead_lag(s, p.TA_TB * p.TB, p.TB) * lag(s, p.TE))


def scrx(s, p):
    if p.CSWITCH:
        return sexs(s, p)
    return regulated(s, p, p.V * sexs(s, p)["vs", "efd"], p.efd0 / p.V)


def exst1(s, p):
    forward = lead_lag(s, p.TC, p.TB) * p.KA * lag(s, p.TA)
    return regulated(s, p, forward / (1 + forward * rate(s, p.KF, p.TF)))


def esst3a(s, p):
    def bridge(ifd=IFD, current=STATOR_CURRENT):
        kp = p.KP * np.exp(1j * np.radians(p.THETAP))
        ve = abs(kp * STATOR_VOLTAGE + 1j * (p.KI + kp * p.XL) * current)
        load = p.KC * ifd / ve
        if load <= 0.433:
            return ve * (1 - 0.577 * load)
        return ve * (np.sqrt(0.75 - load**2) if load < 0.75 else 1.732 * (1 - load))

    inner = bridge() * p.KM * lag(s, p.TM)
    closed = 1 / (1 + p.KG * inner)
    by_bridge = closed * p.efd0 / bridge()
    return regulated(s, p, lead_lag(s, p.TC, p.TB) * p.KA * lag(s, p.TA) * inner * closed) | {
        ("difd", "efd"): by_bridge * slope(bridge, IFD),
        ("did", "efd"): by_bridge * slope(lambda x: bridge(current=STATOR_CURRENT + x), 0),
        ("diq", "efd"): by_bridge * slope(lambda x: bridge(current=STATOR_CURRENT + 1j * x), 0),
    }


def armature(s, p):
    """Gives the transfer function of a DC exciter, and the input that holds it at the start."""

    def saturation(e):
        if getattr(p, "exponential_saturation", False):
            B = np.log(p.SE2 / p.SE1) / (p.E2 - p.E1)
            return p.SE1 * np.exp(-B * p.E1) * np.exp(B * e) * e
        ratio = np.sqrt(p.SE1 * p.E1 / (p.SE2 * p.E2))
        A = (p.E1 - ratio * p.E2) / (1 - ratio)
        return p.SE2 * p.E2 / (p.E2 - A) ** 2 * (e - A) ** 2

    ceiling = p.VRMAX or (p.SE2 + max(p.KE, 0)) * p.E2
    KE = p.KE or (ceiling / 10 - saturation(p.efd0)) / p.efd0
    return 1 / (KE + slope(saturation, p.efd0) + s * p.TE), KE * p.efd0 + saturation(p.efd0)


def ieeet1(s, p):
    forward = p.KA * lag(s, p.TA) * armature(s, p)[0]
    return regulated(s, p, forward / (1 + forward * rate(s, p.KF, p.TF)))


def ieeet2(s, p):
    regulator = p.KA * lag(s, p.TA)
    feedback = s * p.KF * lag(s, p.TF1) * lag(s, p.TF2) if p.TF1 or p.TF2 else 0
    return regulated(s, p, regulator / (1 + regulator * feedback) * armature(s, p)[0])


def dc1(s, p):
    forward = lead_lag(s, p.TC, p.TB) * p.KA * lag(s, p.TA) * armature(s, p)[0]
    return regulated(s, p, forward / (1 + forward * rate(s, p.KF, p.TF1)))


def dc4b(s, p):
    exciter, vr0 = armature(s, p)
    pid = (p.KP + p.KI / s + rate(s, p.KD, p.TD)) * (p.V if p.bus_fed else 1)
    forward = p.KA * lag(s, p.TA) * exciter
    closed = forward / (1 + pid * forward * rate(s, p.KF, p.TF))
    return regulated(s, p, pid * closed, closed * vr0 / (p.KA * p.V) if p.bus_fed else 0)


# Governors


def governed(by_set_point, by_slip):
    return {("p_ref", "pm"): by_set_point, ("slip", "pm"): by_slip}


def tgov1(s, p):
    turbine = lag(s, p.T1) * lead_lag(s, p.T2, p.T3)
    return governed(turbine, -turbine / p.R - p.Dt)


def hygov(s, p):
    gate = p.pm0 / p.At + p.qNL
    controller = lag(s, max(p.Tf, 1e-3)) * (1 + s * p.Tr) / (p.r * p.Tr * s)
    servo = controller / (1 + p.R * controller) * lag(s, p.Tg)
    turbine = p.At * (1 - (gate - p.qNL) * p.TW * s) / (1 + gate * p.TW * s / 2)
    return governed(servo * turbine * p.R / p.At, -servo * turbine - p.Dturb * gate)


def ieesgo(s, p):
    reheater = p.K2 * lag(s, p.T5)
    turbine = lag(s, p.T4) * (1 - p.K2 + reheater * (1 - p.K3 + p.K3 * lag(s, p.T6)))
    return governed(turbine, -turbine * p.K1 * (1 + s * p.T2) * lag(s, p.T1) * lag(s, p.T3))


def ieeeg1(s, p):
    shares = np.array([p.K1, p.K3, p.K5, p.K7])
    turbine = shares @ np.cumprod([lag(s, T) for T in (p.T4, p.T5, p.T6, p.T7)])
    turbine *= lag(s, max(p.T3, 1e-3))
    return governed(turbine / shares.sum(), -turbine * p.K * lead_lag(s, p.T2, p.T1))


def gast(s, p):
    turbine = lag(s, p.T1) * lag(s, p.T2)
    return governed(turbine, -turbine / p.R - p.Dturb)


# Stabilizers


def stabilized(s, *paths):
    """Sums the paths, each an input code and its gain."""
    derived = s * lag(s, 0.02)
    signals = {1: {"slip": 1}, 2: {"turn": derived / OMEGA}, 3: {"dpe": 1}}
    signals |= {4: {"dpm": 1, "dpe": -1}, 5: {"dv": 1}, 6: {"dv": derived}}
    return {
        (name, "vs"): sum(gain * signals[code].get(name, 0) for code, gain in paths)
        for name in ("slip", "turn", "dpe", "dpm", "dv")
    }


def ieeest(s, p):
    notch = np.polyval([p.A6, p.A5, 1], s)
    notch /= np.polyval([p.A2, p.A1, 1], s) * np.polyval([p.A4, p.A3, 1], s)
    phase = lead_lag(s, p.T1, p.T2) * lead_lag(s, p.T3, p.T4)
    return stabilized(s, (p.ICS, notch * phase * p.KS * washout(s, p.T5, p.T6)))


def st2cut(s, p):
    phase = lead_lag(s, p.T5, p.T6) * lead_lag(s, p.T7, p.T8) * lead_lag(s, p.T9, p.T10)
    gain = washout(s, p.T3, p.T4) * phase
    first, second = p.K1 * lag(s, p.T1) * gain, p.K2 * lag(s, p.T2) * gain
    return stabilized(s, (p.ICS1, first), (p.ICS2, second))


def stab2a(s, p):
    gain = rate(s, p.K2 * p.T2, p.T2) ** 3 * (p.K3 * lag(s, p.T3) + p.K4)
    return stabilized(s, (3, -gain * (p.K5 * lag(s, p.T5)) ** 2))


# Converters


def vsc(s, p):
    return {("p_ref", "p"): lag(s, p.T), ("q_ref", "q"): lag(s, p.T), ("dv", "p"): 0}


def statcom(s, p):
    regulator = p.K * lag(s, p.TR) * lag(s, p.TP)
    return {
        ("i_ref", "current"): lag(s, p.TP),
        ("vs", "current"): regulator,
        ("dv", "current"): -regulator,
        ("dv", "q"): p.Q / p.V - regulator * p.V,
    }


def hvdc(s, p):
    """In volts, amperes and watts, with the published data that are the model's defaults."""
    base, volts, km, R = 100e6, 400e3, 200, 0.5
    pi = 16.66667 + 166.6667 / s
    current = pi / (pi + R + s * p.L) if p.L else 1
    pll = OMEGA / s * (0.05 + 2.53 / s) * lag(s, p.T_pll) * p.V
    pll /= 1 + pll
    response = {
        ("p_ref", "p"): current,
        ("q_ref", "q"): current,
        ("dv", "p"): p.P / p.V * (1 - current),
        ("turn", "q"): p.P * (1 - pll),
        ("turn", "fromStation.pll.angle"): pll,
    }
    if p.P:
        return response
    branches = [(0.0119, 3.29e-3), (0.0821, 1.55e-3), (0.117, 0.228e-3)]
    cable = sum(1 / (km * (r + s * inductance)) for r, inductance in branches)
    shunt = s * (195e-6 + km * 1.91e-7) + km * 7.63e-11
    regulator = 2 * (0.01365 + 0.4875 / s) * current
    admittance = [[shunt + cable, -cable], [-cable, shunt + cable + regulator]]
    ends = np.linalg.solve(admittance, [-current * base / volts, 0]) / volts
    return response | {("p_ref", "vdc_from"): ends[0], ("p_ref", "vdc"): ends[1]}


# Machines, by the operational reactances of their equivalent circuits (Kundur 1994, chapter 4)


def one_winding(s, X, Xp, T):
    """Gives the operational reactance of an axis, and its flux per field voltage."""
    return (X + s * T * Xp) * lag(s, T), lag(s, T)


def two_windings(s, X, Xp, Xpp, Xl, Tp, Tpp):
    mutual = X - Xl
    first = 1 / (1 / (Xp - Xl) - 1 / mutual)
    second = 1 / (1 / (Xpp - Xl) - 1 / (Xp - Xl))
    resistance = (mutual + first) / Tp
    windings = first + resistance / s, second + (second + Xp - Xl) / (Tpp * s)
    parallel = 1 / (1 / mutual + 1 / windings[0] + 1 / windings[1])
    return Xl + parallel, parallel / windings[0] * resistance / (s * mutual)


def machine(axes):
    """Gives the response of a machine behind a line. `axes` gives Xd(s), G(s) and Xq(s)."""

    def response(s, p):
        Xd, G, Xq = axes(s, p)
        voltage = TERMINAL * np.exp(1j * np.arcsin(LOAD * LINE / (TERMINAL * p.V)))
        current = (voltage - p.V) / (1j * LINE)
        delta = np.angle(voltage + (p.Ra + 1j * getattr(p, "Xq", p.Xpd)) * current)
        i, e = 1j * np.exp(-1j * delta) * np.array([current, voltage + p.Ra * current])
        # The unknowns are the changes of the angle, id and iq; the inputs those of pm and efd.
        swing = (2 * p.H * s + p.D) * s / OMEGA
        equations = [
            [swing, e.real - Xd * i.imag, e.imag + Xq * i.real],
            [p.V * np.cos(delta), p.Ra, -LINE - Xq],
            [-p.V * np.sin(delta), LINE + Xd, p.Ra],
        ]
        angle = np.linalg.solve(equations, [[1, -G * i.imag], [0, 0], [0, G]])[0]
        return {("p_ref", "angle"): angle[0], ("vs", "angle"): angle[1]}

    return response


def classical(s, p):
    return p.Xpd, 0, p.Xpd


def third_order(s, p):
    return *one_winding(s, p.Xd, p.Xpd, p.Tpd0), p.Xq


def two_axis(s, p):
    return *one_winding(s, p.Xd, p.Xpd, p.Tpd0), one_winding(s, p.Xq, p.Xpq, p.Tpq0)[0]


def gensal(s, p):
    d_axis = two_windings(s, p.Xd, p.Xpd, p.Xpp, p.Xl, p.Tpd0, p.Tppd0)
    return *d_axis, one_winding(s, p.Xq, p.Xpp, p.Tppq0)[0]


def genrou(s, p):
    return *gensal(s, p)[:2], two_windings(s, p.Xq, p.Xpq, p.Xpp, p.Xl, p.Tpq0, p.Tppq0)[0]


def data(text):
    return {name: float(value) for name, value in (item.split("=") for item in text.split())}


ROTOR = "H=4 D=1.5 Ra=0.004 Xpd=0.3 "
FIELD = ROTOR + "Xd=1.8 Xq=1.3 Tpd0=7 "
DAMPERS = FIELD + "Xpp=0.22 Xl=0.15 Tppd0=0.04 Tppq0=0.07 "
SIMPLE = "TR=0.02 TA_TB=0.3 TB=0.8 K=60 TE=0.1 EMIN=-1 EMAX=5 "
ROTATING = "TR=0.02 KA=40 TA=0.06 VRMAX=6 VRMIN=-5 KE=0.9 TE=0.5 KF=0.04 "
ROTATING += "E1=2.8 SE1=0.1 E2=3.7 SE2=0.3 "
V = START["V"]


def rotating(name, response, more, lags, supply=1, **switches):
    limits = {"regulator.y": (-5 * supply, 6 * supply)}
    parameters = data(ROTATING + more) | switches
    return Device(name, parameters, response, f"TR TA TE {lags}", limits, {"VRMAX": 1})


def compensated(name, supply):
    return rotating(name, dc1, "TB=0.7 TC=0.3 TF1=1.1", "TB TF1", supply)


_STANDARD = [
    Device("Machines.Classical", data(ROTOR), machine(classical)),
    Device("Machines.ThirdOrder", data(FIELD), machine(third_order)),
    Device("Machines.TwoAxis", data(FIELD + "Xpq=0.5 Tpq0=0.6"), machine(two_axis)),
    Device("Machines.GENSAL", data(DAMPERS), machine(gensal)),
    Device("Machines.GENROU", data(DAMPERS + "Xpq=0.5 Tpq0=0.6"), machine(genrou)),
    Device("Exciters.Manual", {}, lambda s, p: {("vs", "efd"): 0}),
    Device(
        "Exciters.Static",
        data("TR=0.02 KA=50 TA=0.3 EMAX=5 EMIN=-4"),
        static,
        "TR TA",
        {"efd": (-4, 5)},
        {"EMAX": 2},
    ),
    Device("Exciters.SEXS", data(SIMPLE), sexs, "TR TB TE", {"efd": (-1, 5)}, {"EMIN": 3}),
    Device(
        "Exciters.SCRX",
        data(SIMPLE + "CSWITCH=0 rc_rfd=10"),
        scrx,
        "TR TB TE",
        {"efd": (-V, 5 * V)},
        {"EMAX": 2},
    ),
    Device(
        "Exciters.EXST1",
        data(
            "TR=0.02 VIMAX=0.3 VIMIN=-0.2 TC=0.3 TB=0.7 KA=80 TA=0.05 VRMAX=6 VRMIN=-5 KC=0.1"
            " KF=0.002 TF=0.9"
        ),
        exst1,
        "TR TB TA TF",
        {"efd": (-5 * V - 0.1 * IFD, 6 * V - 0.1 * IFD), "errorLimit.y": (-0.2, 0.3)},
        {"VRMAX": 2},
    ),
    Device(
        "Exciters.ESST3A",
        data(
            "TR=0.02 VIMAX=0.3 VIMIN=-0.2 KM=7 TC=0.3 TB=0.7 KA=90 TA=0.05 VRMAX=10 VRMIN=-9 KG=1"
            " KP=4 KI=0.4 VBMAX=7 KC=0.2 XL=0.08 VGMAX=5 THETAP=20 TM=0.4 VMMAX=1 VMMIN=0"
        ),
        esst3a,
        "TR TB TA TM",
        {"firing.y": (0, 1), "regulator.y": (-9, 10), "errorLimit.y": (-0.2, 0.3)},
        {"VMMAX": 0.2},
    ),
    rotating("Exciters.IEEET1", ieeet1, "TF=1.1", "TF"),
    rotating("Exciters.IEEET2", ieeet2, "TF1=1.1 TF2=0.4", "TF1 TF2"),
    compensated("Exciters.IEEEX1", 1),
    compensated("Exciters.EXDC2", V),
    compensated("Exciters.ESDC1A", 1),
    compensated("Exciters.ESDC2A", V),
    rotating(
        "Exciters.DC4B", dc4b, "KP=3 KI=2 KD=0.2 TD=0.03 TF=1.1 VEMIN=-1", "TD TF", V, bus_fed=True
    ),
    Device("Governors.Manual", {}, lambda s, p: governed(1, 0)),
    Device(
        "Governors.TGOV1",
        data("R=0.05 T1=0.5 VMAX=1 VMIN=0.2 T2=2 T3=7 Dt=0.3"),
        tgov1,
        "T1 T3",
        {"valve.y": (0.2, 1)},
        {"VMAX": 0.5},
    ),
    Device(
        "Governors.HYGOV",
        data(
            "R=0.06 r=0.4 Tr=5 Tf=0.05 Tg=0.3 VELM=0.15 GMAX=0.95 GMIN=0 TW=1.2 At=1.1 Dturb=0.5"
            " qNL=0.08"
        ),
        hygov,
        "Tf Tg TW",
        {"command.y": (0, 0.95)},
        {"GMAX": 0.5},
    ),
    Device(
        "Governors.IEESGO",
        data("T1=0.2 T2=0.1 T3=0.4 T4=0.3 T5=6 T6=0.5 K1=20 K2=0.7 K3=0.4 PMAX=1 PMIN=0.1"),
        ieesgo,
        "T1 T3 T4 T5 T6",
        {"valve.y": (0.1, 1)},
        {"PMIN": 0.8},
    ),
    Device(
        "Governors.IEEEG1",
        data(
            "K=20 T1=0.2 T2=0.1 T3=0.3 Uo=0.2 Uc=-0.4 PMAX=1 PMIN=0.1 T4=0.25 K1=0.2 T5=6 K3=0.3"
            " T6=0.5 K5=0.25 T7=0.15 K7=0.1"
        ),
        ieeeg1,
        "T1 T3 T4 T5 T6 T7",
        {"valve.y": (0.1, 1)},
        {"PMAX": 0.75},
    ),
    Device(
        "Governors.GAST",
        data("R=0.05 T1=0.4 T2=0.1 T3=3 AT=1.2 KT=2 VMAX=1 VMIN=0.1 Dturb=0.2"),
        gast,
        "T1 T2 T3",
        {"valve.y": (0.1, 1)},
        {"AT": 0.6},
    ),
    Device("Stabilizers.None", {}, lambda s, p: stabilized(s)),
    Device(
        "Stabilizers.IEEEST",
        data(
            "A1=0.06 A2=0.002 A3=0.04 A4=0.001 A5=0.02 A6=0.003 T1=0.2 T2=0.05 T3=0.4 T4=0.1 T5=0.7"
            " T6=0.9 KS=15 LSMAX=0.1 LSMIN=-0.05"
        )
        | {"ICS": 1},
        ieeest,
        "A2 A4 T2 T4 T5 T6",
        {"vs": (-0.05, 0.1)},
    ),
    Device(
        "Stabilizers.ST2CUT",
        data(
            "K1=10 K2=-0.5 T1=0.03 T2=0.06 T3=0.7 T4=0.9 T5=0.2 T6=0.05 T7=0.4 T8=0.1 T9=0.3 T10=0.7"
            " LSMAX=0.1 LSMIN=-0.05"
        )
        | {"ICS1": 1, "ICS2": 4},
        st2cut,
        "T1 T2 T3 T4 T6 T8 T10",
        {"vs": (-0.05, 0.1)},
    ),
    Device(
        "Stabilizers.STAB2A",
        data("K2=1.1 T2=1.8 K3=0.8 T3=1.3 K4=0.3 K5=0.9 T5=0.02 HLIM=0.04"),
        stab2a,
        "T3 T5",
        {"vs": (-0.04, 0.04)},
    ),
    Device(
        "Converters.VSC",
        data("P=0.3 Q=0.1 P_max=0.8 Q_max=0.5 T=0.03"),
        vsc,
        "T",
        {"p": (-0.8, 0.8), "q": (-0.5, 0.5)},
        {"P": 0.9},
    ),
    Device(
        "Converters.STATCOM",
        data("Q=0.2 K=25 TR=0.3 TP=0.02 I_max=0.8 I_min=-0.6"),
        statcom,
        "TR TP",
        {"current": (-0.6, 0.8), "regulator.y": (-0.6, 0.8)},
        {"Q": -0.7},
    ),
    Device(
        "Converters.HVDC",
        data("P=0.5 L=0.05 T_pll=0.005 I_max=250"),
        hvdc,
        "L T_pll",
        {"q": (-V, V)},
        {"P": -1.2},
    ),
]

STANDARD = {each.modelica.replace(".", "_"): each for each in _STANDARD}
"""Every device with all of its blocks."""

BYPASSED = {
    f"{name}_without_{'_'.join(zeros)}": each.having(**dict.fromkeys(zeros, 0.0))
    for name, each in STANDARD.items()
    for zeros in (each.lags.split()[::2], each.lags.split()[1::2])
    if zeros
}
"""Each time constant is zero in one of these."""

VARIANTS = {
    "firm_source": STANDARD["Exciters_SCRX"].having(CSWITCH=1, rc_rfd=0),
    "self_excited": STANDARD["Exciters_ESDC2A"].having(KE=0, VRMAX=0),
    "found_ceiling": STANDARD["Exciters_IEEET1"].having(VRMAX=0),
    "exponential": STANDARD["Exciters_DC4B"].having(exponential_saturation=True, bus_fed=False),
    "loaded_rectifier": STANDARD["Exciters_ESST3A"].having(KC=0.9, VMMAX=9),
    "overloaded_rectifier": STANDARD["Exciters_ESST3A"].having(KC=1.3, VMMAX=9),
    "no_droop": STANDARD["Governors_IEESGO"].having(K1=0),
    "hot_turbine": STANDARD["Governors_GAST"].having(AT=0.85),
    "frequency_and_voltage": STANDARD["Stabilizers_ST2CUT"].having(ICS1=2, ICS2=5),
    "power_and_voltage_rate": STANDARD["Stabilizers_ST2CUT"].having(ICS1=3, ICS2=6),
    "absolute_cut": STANDARD["Stabilizers_IEEEST"].having(VCU=1.1, VCL=0.9),
    "relative_cut": STANDARD["Stabilizers_ST2CUT"].having(VCU=0.08, VCL=-0.12),
    "idle_link": STANDARD["Converters_HVDC"].having(P=0, I_max=2500),
}
"""The switches and conventions that the standard data leave out."""


def bench(devices, widen_limits=False):
    """Gives the Modelica of a model that extends DeviceBench with the devices."""
    v, i = STATOR_VOLTAGE, STATOR_CURRENT
    wiring = {
        "Machines": f"P={LOAD}, V={TERMINAL}, p_ref=p_ref, v_ref=vs, redeclare Driven exciter",
        "Exciters": f"v=V + dv, vs=vs, ifd={IFD} + difd, vd={v.real}, vq={v.imag},"
        f" id={i.real} + did, iq={i.imag} + diq, efd0=efd0",
        "Governors": "slip=slip, p_ref=p_ref, pm0=pm0",
        "Stabilizers": "slip=slip, pe=pm0 + dpe, pm=pm0 + dpm, v=V + dv, vr=near.pin.vr, vi=near.pin.vi",
        "Converters.VSC": "p_ref=p_ref, q_ref=q_ref",
        "Converters.STATCOM": "v_ref=vs, i_ref=i_ref",
        "Converters.HVDC": "p_ref=p_ref, q_ref_from=q_ref",
    }
    parts, joints = [], []
    for name, device in devices.items():
        values = [f"{key}={str(value).lower()}" for key, value in device.parameters.items()]
        values.append(wiring.get(device.modelica) or wiring[device.kind])
        parts.append(f"GridHarness.{device.modelica} {name}({', '.join(values)});")
        for output in sorted({output for _, output in device.expected(1j)}):
            parts.append(f"output Real {probe(name, output)} = {name}.{output};")
        if device.kind == "Machines":
            parts.append(f"GridHarness.Grid.Line {name}_line(X={LINE});")
            parts.append(f"GridHarness.Grid.Bus {name}_bus(angle=0.4);")
            joints += [(f"{name}.pin", f"{name}_bus.pin"), (f"{name}_bus.pin", f"{name}_line.from")]
            joints.append((f"{name}_line.to", "near.pin"))
        elif device.modelica == "Converters.HVDC":
            joints += [(f"{name}.from", "near.pin"), (f"{name}.to", "far.pin")]
        elif device.kind == "Converters":
            joints.append((f"{name}.pin", "near.pin"))
    head = f"model Bench extends DeviceBench(system(widen_limits={str(widen_limits).lower()}));"
    connections = [f"connect({a}, {b});" for a, b in joints]
    return "\n".join([head, *parts, "equation", *connections, "end Bench;"])


def probe(name, output):
    return f"y_{name}_{output.replace('.', '_')}"
