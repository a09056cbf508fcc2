"""Each public function and class documents its arguments and results, and has an example that runs.

An example may use ``np``, ``harness``, what ``harness`` exports, and what its own subpackage exports.
"""

import dataclasses
import doctest
import inspect
import re
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest

import harness
from tests.release.test_api import PACKAGES, RESULTS

PUBLIC = {
    f"{package.__name__}.{name}": (package, getattr(package, name))
    for package in PACKAGES
    for name in package.__all__
    if inspect.isclass(getattr(package, name)) or inspect.isfunction(getattr(package, name))
}
each_name = pytest.mark.parametrize("name", PUBLIC)


def sections(documented):
    """Give the text of each section of a docstring in numpy's style."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(documented) or "", flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def described(section):
    """Give the names that head an entry with a description."""
    heads = re.findall(r"^(\S.*)\n +\S", section, re.M)
    return {name.strip(" *") for head in heads for name in head.split(":")[0].split(",")}


def arguments(function):
    return set(inspect.signature(function).parameters) - {"self", "cls"}


def faults_of_function(function):
    found, returned = sections(function), inspect.signature(function).return_annotation
    wanted, listed = arguments(function), described(found.get("Parameters", ""))
    if wanted != listed:
        yield f"Parameters lacks or invents {sorted(wanted ^ listed)}"
    if wanted and returned not in (None, "None") and not found.keys() & {"Returns", "Yields"}:
        yield "no Returns"


def faults_of_class(kind):
    found = sections(kind)
    listed = described(found.get("Parameters", "")) | described(found.get("Attributes", ""))
    if dataclasses.is_dataclass(kind):
        wanted = {field.name for field in dataclasses.fields(kind)}
    elif issubclass(kind, Exception) or kind.__name__ in RESULTS.split():
        wanted = set(getattr(kind, "_fields", ()))
    else:
        wanted = arguments(kind) - {"args", "kwargs"}
    if lacking := sorted(name for name in wanted - listed if not name.startswith("_")):
        yield f"Parameters or Attributes lacks {lacking}"
    for name, member in members(kind):
        if not inspect.getdoc(member):
            yield f"{name} has no docstring"
        elif callable(member):
            yield from (f"{name}: {fault}" for fault in faults_of_function(member))


def members(kind):
    """Give the public methods and properties that the project defines for a class."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("harness")]
    for name in sorted({name for base in ours for name in vars(base) if not name.startswith("_")}):
        member = getattr(kind, name)
        if inspect.isfunction(member) or inspect.ismethod(member) or isinstance(member, property):
            yield name, member


@each_name
def test_the_docstring_has_its_form(name):
    _, value = PUBLIC[name]
    faults = list(faults_of_class(value) if inspect.isclass(value) else faults_of_function(value))
    if ">>>" not in sections(value).get("Examples", ""):
        faults.append("no Examples")
    assert faults == []


@each_name
def test_the_examples_run(name, tmp_path, monkeypatch):
    package, value = PUBLIC[name]
    monkeypatch.chdir(tmp_path)
    known = {"np": np, "harness": harness}
    known |= {each: getattr(home, each) for home in (harness, package) for each in home.__all__}
    documented = (
        [value, *(member for _, member in members(value))] if inspect.isclass(value) else [value]
    )
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for each in documented:
        text = inspect.getdoc(each) or ""
        assert "+SKIP" not in text
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            runner.run(doctest.DocTestParser().get_doctest(text, dict(known), name, None, 0))
    plt.close("all")
    assert runner.failures == 0


def test_an_undocumented_argument_and_result_are_found():
    def sample(known, forgotten) -> float:
        """Do something.

        Parameters
        ----------
        known
            In Hz.
        """

    assert list(faults_of_function(sample)) == [
        "Parameters lacks or invents ['forgotten']",
        "no Returns",
    ]
