"""The DYR models that the library has, and the fields of their records."""

from typing import NamedTuple


class Model(NamedTuple):
    """How a DYR record becomes a class of the library.

    Attributes
    ----------
    slot
        ``"machine"``, which a converter fills too, or one of that class's `CONTROLS`.
    modelica
        The class, within ``GridHarness``.
    fields
        Its parameters in the record's order, ICONs and then CONs. ``#`` marks an integer, and ``?``
        a flag of 0 or 1. ``@`` marks a remote bus or machine, which must be 0 or the unit's own and
        is not passed on. ``>`` marks a part of what a plant's control measures. A lone ``-`` is a
        field that is read and not used.
    """

    slot: str
    modelica: str
    fields: tuple[str, ...]


def _models(slot: str, package: str, **records: str) -> dict[str, Model]:
    return {
        name: Model(slot, f"{package}.{name}", tuple(fields.split()))
        for name, fields in records.items()
    }


CONTROLS = {
    "Machines": ("exciter", "governor", "stabilizer"),
    "Renewables": ("electrical", "plant"),
}
"""The slots of a unit, by the package of its machine or converter."""

_INJECTION = "Vdip Vup Trv dbd1 dbd2 Kqv Iqh1 Iql1 Vref0"
_REACTIVE = "Tp QMax QMin VMAX VMIN Kqp Kqi Kvp Kvi"
_ORDERS = "Tiq dPmax dPmin PMAX PMIN Imax Tpord"
_COMPENSATED = "TR KA TA TB TC VRMAX VRMIN KE TE KF TF1 - E1 SE1 E2 SE2"

MODELS: dict[str, Model] = {
    "GENCLS": Model("machine", "Machines.Classical", ("H", "D")),
    **_models(
        "machine",
        "Machines",
        GENROU="Tpd0 Tppd0 Tpq0 Tppq0 H D Xd Xq Xpd Xpq Xpp Xl S10 S12",
        GENSAL="Tpd0 Tppd0 Tppq0 H D Xd Xq Xpd Xpp Xl S10 S12",
    ),
    **_models(
        "exciter",
        "Exciters",
        SEXS="TA_TB TB K TE EMIN EMAX",
        SCRX="TA_TB TB K TE EMIN EMAX CSWITCH rc_rfd",
        EXST1="TR VIMAX VIMIN TC TB KA TA VRMAX VRMIN KC KF TF",
        ESST3A="TR VIMAX VIMIN KM TC TB KA TA VRMAX VRMIN KG KP KI VBMAX KC XL VGMAX THETAP"
        " TM VMMAX VMMIN",
        IEEET1="TR KA TA VRMAX VRMIN KE TE KF TF - E1 SE1 E2 SE2",
        IEEET2="TR KA TA VRMAX VRMIN KE TE KF TF1 TF2 E1 SE1 E2 SE2",
        IEEEX1=_COMPENSATED,
        EXDC2=_COMPENSATED,
        ESDC1A=_COMPENSATED,
        ESDC2A=_COMPENSATED,
        DC4B="- - TR KP KI KD TD VRMAX VRMIN KA TA KE TE KF TF VEMIN E1 SE1 E2 SE2",
    ),
    **_models(
        "governor",
        "Governors",
        TGOV1="R T1 VMAX VMIN T2 T3 Dt",
        HYGOV="R r Tr Tf Tg VELM GMAX GMIN TW At Dturb qNL",
        IEESGO="T1 T2 T3 T4 T5 T6 K1 K2 K3 PMAX PMIN",
        # K2, K4, K6 and K8 drive only the second machine, which must be absent.
        IEEEG1="@JBUS @M K T1 T2 T3 Uo Uc PMAX PMIN T4 K1 - T5 K3 - T6 K5 - T7 K7 -",
        GAST="R T1 T2 T3 AT KT VMAX VMIN Dturb",
    ),
    **_models(
        "stabilizer",
        "Stabilizers",
        IEEEST="#ICS @IB A1 A2 A3 A4 A5 A6 T1 T2 T3 T4 T5 T6 KS LSMAX LSMIN VCU VCL",
        ST2CUT="#ICS1 @IB1 #ICS2 @IB2 K1 K2 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 LSMAX LSMIN VCU VCL",
        STAB2A="K2 T2 K3 T3 K4 K5 T5 HLIM",
    ),
    **_models(
        "machine",
        "Renewables",
        REGCA1="?Lvplsw Tg Rrpwr Brkpt Zerox Lvpl1 Volim Lvpnt1 Lvpnt0 Iolim Tfltr Khv"
        " Iqrmax Iqrmin -",
    ),
    **_models(
        "electrical",
        "Renewables",
        # PFLAG multiplies the power by the speed, which is 1 without a drive train.
        REECA1=f"@BUSR ?PFFLAG ?VFLAG ?QFLAG - ?PQFLAG {_INJECTION} Iqfrz Thld Thld2 {_REACTIVE}"
        f" Vbias {_ORDERS} Vq1 Iq1 Vq2 Iq2 Vq3 Iq3 Vq4 Iq4 Vp1 Ip1 Vp2 Ip2 Vp3 Ip3 Vp4 Ip4",
        REECB1=f"@BUSR ?PFFLAG ?VFLAG ?QFLAG ?PQFLAG {_INJECTION} {_REACTIVE} {_ORDERS}",
    ),
    **_models(
        "plant",
        "Renewables",
        REPCA1=">bus >from >to >circuit ?VCFlag ?RefFlag ?Fflag Tfltr Kp Ki Tft Tfv Vfrz Rc Xc Kc"
        " emax emin dbd1 dbd2 Qmax Qmin Kpg Kig Tp fdbd1 fdbd2 femax femin Pmax Pmin Tg Ddn Dup",
    ),
}
"""By the model's name in a DYR file."""
