"""The DYR models that the library has, and the fields of their records."""

from typing import NamedTuple


class Model(NamedTuple):
    """How a DYR record becomes a class of the library.

    Attributes
    ----------
    slot
        ``"machine"``, ``"exciter"``, ``"governor"`` or ``"stabilizer"``.
    modelica
        The class, within ``GridHarness``.
    fields
        Its parameters in the record's order, ICONs and then CONs. ``#`` marks an integer. ``@``
        marks a remote bus or machine, which must be 0 or the unit's own bus and is not passed on.
        A lone ``-`` is a field that is read and not used.
    """

    slot: str
    modelica: str
    fields: tuple[str, ...]


def _models(slot: str, package: str, **records: str) -> dict[str, Model]:
    return {
        name: Model(slot, f"{package}.{name}", tuple(fields.split()))
        for name, fields in records.items()
    }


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
}
"""By the model's name in a DYR file."""
