"""Checking a model against its baseline."""

import functools
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.arguments import check_list, check_mapping, check_path
from harness.cosim import Plant
from harness.cosim.plant import setup_of
from harness.errors import ModelError, RunError
from harness.export import find_source, networks
from harness.export.libraries import as_entries
from harness.files import SHIPPED, PathLike, writing
from harness.names import listed
from harness.provenance import argument
from harness.study.regression import baseline
from harness.study.regression.baseline import Baseline
from harness.study.regression.differences import differences
from harness.study.regression.measurement import MAX_DAMPING, first_responses, measure

_SHOWN = 3


@dataclass(frozen=True, repr=False)
class Check:
    """The outcome of `check`. It is true if the model passed, and it prints what moved.

    Attributes
    ----------
    name
        The model's.
    path
        The baseline's file.
    parts
        For each part that was checked, a sentence on each thing that moved.
    old, new
        The baseline as it is stored, and as the model gives it now. Both are None if nothing was
        compared.
    command
        The words of the command that does the same check.
    notes
        What differs from the baseline, and is no failure.

    Examples
    --------
    >>> outcome = check("kundur", parameters={"load7.P": 100})  # no power flow serves 10 GW
    >>> bool(outcome), list(outcome.parts)
    (False, ['running'])
    """

    name: str
    path: Path
    parts: Mapping[str, list[str]]
    old: Baseline | None = None
    new: Baseline | None = None
    command: Sequence[str] = ()
    notes: Sequence[str] = ()

    def __bool__(self) -> bool:
        return not any(self.parts.values())

    def __repr__(self) -> str:
        lines = [f"{self.name}: {'passed' if self else 'FAILED'} ({self.path})"]
        for part, moved in self.parts.items():
            lines += [f"  {part}: {message}" for message in moved[:_SHOWN]]
            lines += [f"  {part}: and {len(moved) - _SHOWN} more"] * (len(moved) > _SHOWN)
        return "\n".join(lines + [f"  note: {note}" for note in self.notes])

    def require(self) -> None:
        """Fail a test, saying what moved, unless the model passed."""
        __tracebackhide__ = True  # pytest then points at the test
        if not self:
            raise AssertionError(repr(self))


def check(
    model: PathLike,
    *,
    update: bool = False,
    baselines: PathLike = "fmus",
    parameters: Mapping[str, float] | None = None,
    libraries: Sequence[PathLike] = (),
    isolated: bool = False,
) -> Check:
    """Compare a model's variables, steady state, modes and responses with its baseline.

    In a test, write ``harness.check("plant.fmu").require()``.

    Parameters
    ----------
    model
        As for `Plant`.
    update
        Write the baseline anew, keeping its tolerances and events. Without this nothing is written,
        and a missing baseline fails.
    baselines
        The folder of ``NAME.toml``. A shipped network with no baseline there has its shipped one.
    parameters
        Values for the model, on top of those in the baseline.
    libraries
        As for `build`. The baseline does not remember them.
    isolated
        Run the FMU in a child process.

    Returns
    -------
    Check
        It is true if nothing has moved by more than the baseline's tolerances.

    Examples
    --------
    >>> check("kundur")
    kundur: passed (...kundur.toml)
    """
    check_path("model", model)
    check_path("baselines", baselines)
    check_mapping("parameters", {} if parameters is None else parameters)
    check_list("libraries", libraries)
    is_fmu = str(model).lower().endswith(".fmu")
    name = Path(model).stem if is_fmu else find_source(model, libraries).label
    path = source = Path(baselines) / f"{name}.toml"
    if not path.exists() and str(model) in networks():
        source = SHIPPED / "fmus" / path.name
    old = baseline.read(source) if source.exists() else None
    values = {**(old.parameters if old else {}), **(parameters or {})}
    command = ["harness", "check", argument(model), "--baselines", argument(baselines)]
    command += [word for k, v in (parameters or {}).items() for word in ("--set", f"{k}={v}")]
    command += [word for each in as_entries(libraries) for word in ("--library", argument(each))]
    outcome = functools.partial(Check, name, command=command + ["--isolated"] * isolated)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*does not start at rest")  # the baseline knows
            plant = Plant(model, values, libraries=libraries, isolated=isolated)
        if old is None and not update:
            return outcome(path, {"baseline": ["there is no such file. Make it with --update"]})
        stated = old or Baseline("", responses=first_responses(plant))
        new = measure(plant, replace(stated, model=Path(model).as_posix(), parameters=values))
    except (ModelError, RunError) as error:
        if update or old is None:
            raise
        return outcome(source, {"running": [str(error)]})
    if old and not update:
        if old.modes is None and setup_of(plant).fmu.description.version == 3:
            new = replace(new, modes=None)  # release 0.1.0 missed the derivatives of FMI 3.0
        notes = []
        if added := _added_breakers(old, plant):
            new = replace(new, inputs=new.inputs[: -len(added)])
            notes.append(
                f"the baseline is older than the breakers {listed(added, _SHOWN)}. "
                "--update adds them"
            )
        return outcome(source, differences(old, new), old, new, notes=notes)

    for response in new.responses:
        if not response.changes:
            raise ModelError(
                f"{source}: the model lacks the inputs or channels of '{response.name}'."
            )
    modes = new.modes and [mode for mode in new.modes if mode[1] < MAX_DAMPING]
    with writing(path, overwrite=True) as scratch:
        scratch.write_text(baseline.text(replace(new, modes=modes)), encoding="utf-8", newline="\n")
    return outcome(path, {})


def _added_breakers(old: Baseline, plant: Plant) -> list[str]:
    """Give the breakers of units and loads, if the baseline is of a time when models had none."""
    breakers = list(setup_of(plant).breakers.values())
    return breakers if set(breakers).isdisjoint(old.inputs) else []


def checkable(baselines: PathLike) -> list[str]:
    """Give the models of a folder's baselines and FMUs or, if it has none, the shipped networks."""
    folder = Path(baselines)
    models = {path.stem: baseline.read(path).model for path in sorted(folder.glob("*.toml"))}
    if folder.resolve() == (SHIPPED / "fmus").resolve():
        return list((models | {name: name for name in networks()}).values())
    fmus = {path.stem: str(path) for path in sorted(folder.glob("*.fmu"))}
    return list((fmus | models).values()) or list(networks())
