"""An experiment: one plain function, in a Python file or given as it is."""

import ast
import functools
import inspect
import numbers
import os
import random
import sys
import textwrap
import time
import traceback
import types
import typing
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from harness import names
from harness.arguments import check_kind, wrong_kind
from harness.cosim.fmu_provider import noting_models
from harness.errors import HarnessError, InputError, RunError
from harness.files import SHIPPED, PathLike, read_text
from harness.provenance import argument, now, versions
from harness.study.parameters import as_text, convert
from harness.study.result import Result

_FOLDER = SHIPPED / "experiments"

Runnable = PathLike | Callable[..., Any]
"""A shipped experiment's name, a ``.py`` file, or a function."""


@dataclass(frozen=True)
class Experiment:
    """The text of an experiment's file, and the function in it."""

    name: str
    """As it was given: a shipped experiment's, a path, or a function's."""
    path: Path
    code: Mapping[str, str]
    """By module name: its text, and that of the modules beside it which it imports."""
    function: Callable[..., Any]
    summarizer: Callable[..., Mapping[str, object]] | None
    hints: Mapping[str, Any] | None = None
    """The types of the arguments, for a function that was given as it is and so has no file."""

    @property
    def has_file(self) -> bool:
        """Whether it can be found again by its name."""
        return self.hints is None

    @property
    def title(self) -> str:
        """Its name in messages."""
        return self.path.stem if self.has_file else self.name

    @classmethod
    def load(cls, experiment: Runnable) -> "Experiment":
        """Find a shipped experiment by name, read a ``.py`` file, or take a function."""
        if callable(experiment):
            return cls._from_function(experiment)
        if not isinstance(experiment, str | os.PathLike):
            raise wrong_kind("experiment", experiment, "name", "path", "function")
        path = Path(experiment)
        if path.suffix.lower() != ".py":
            if path.is_file():
                raise InputError(f"{path}: an experiment is a .py file.")
            if str(experiment) not in experiments():
                raise names.unknown("experiment", str(experiment), experiments())
            path = _FOLDER / f"{experiment}.py"
        return replace(cls.from_text(path, read_text(path)), name=str(experiment))

    @classmethod
    def _from_function(cls, function: Callable[..., Any]) -> "Experiment":
        inner = function
        while isinstance(inner, functools.partial):
            inner = inner.func
        inner = inspect.unwrap(inner)
        name = getattr(inner, "__name__", type(inner).__name__)
        declared, hints, code = {}, {}, {}
        with suppress(ValueError):  # some built-in functions do not tell
            declared = dict(inspect.signature(function).parameters)
        if "seed" not in declared:
            raise InputError(f"{name}() must take an argument named seed.")
        with suppress(NameError, TypeError):  # the defaults then tell the types
            hints = typing.get_type_hints(inner)
        with suppress(OSError, TypeError):  # Python's prompt keeps no text
            code = {name: textwrap.dedent(inspect.getsource(inner))}
        place = Path(inner.__code__.co_filename if inspect.isfunction(inner) else name)
        return cls(name, place, code, function, None, hints)

    @classmethod
    def from_text(cls, path: Path, text: str) -> "Experiment":
        """Run a file's text, and take its function ``experiment``, or its only public one."""
        module = types.ModuleType(f"harness_experiment_{path.stem}")
        module.__file__ = str(path.absolute())
        sys.modules[module.__name__] = module  # dataclasses look their module up
        with _running(path, InputError):
            exec(compile(text, str(path), "exec"), vars(module))
        own = {
            name: value
            for name, value in vars(module).items()
            if inspect.isfunction(value) and value.__module__ == module.__name__ and name[0] != "_"
        }
        summarizer = own.pop("summarize", None)
        for name in ("experiment", path.stem, *(own if len(own) == 1 else ())):
            if name in own:
                if "seed" not in inspect.signature(own[name]).parameters:
                    raise InputError(f"{path}: {name}() must take an argument named seed.")
                return cls(str(path), path, _with_neighbours(path, text), own[name], summarizer)
        raise InputError(f"{path}: it must define a function experiment(seed, ...).")

    def arguments(self, given: Mapping[str, object]) -> dict[str, object]:
        """Check parameters against the function's, and convert text to their types."""
        declared = dict(inspect.signature(self.function).parameters)
        del declared["seed"]
        with _running(self.path, InputError):
            hints = typing.get_type_hints(self.function) if self.hints is None else self.hints
        if unknown := [name for name in given if name not in declared]:
            raise names.unknown(f"parameter of {self.title} named", unknown[0], declared)
        for name, each in declared.items():
            variadic = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
            if each.default is each.empty and not variadic and name not in given:
                raise InputError(f"{self.title} needs a value for {name}.")
        return {
            name: convert(name, value, hints.get(name, type(declared[name].default)))
            for name, value in given.items()
        }

    def texts(self, given: Mapping[str, object]) -> dict[str, str] | None:
        """Write parameters as ``--set`` takes them, or give None if that would change one."""
        texts = {name: as_text(value).strip() for name, value in given.items()}
        try:
            again, meant = self.arguments(texts), self.arguments(given)
            return texts if all(_same(again[name], meant[name]) for name in given) else None
        except (TypeError, ValueError):
            return None

    def run(self, seed: int, parameters: Mapping[str, object]) -> Result:
        """Call the function."""
        arguments = self.arguments(parameters)
        with _running(self.path, RunError), _global_generators_seeded(seed):
            result = self.function(seed=seed, **arguments)
        if not isinstance(result, Result | Mapping):
            place = self.path if self.has_file else self.name
            raise InputError(f"{place}: the function must return a Result, or a dict of numbers.")
        return result if isinstance(result, Result) else Result(result)

    def run_alone(self, seed: int, parameters: Mapping[str, object]) -> Result:
        """Call the function, and note in the result all that it takes to do so again."""
        command = None
        if self.has_file and (texts := self.texts(parameters)) is not None:
            command = ["harness", "run", argument(self.name), "--seed", str(seed)]
            command += [
                word for name, text in texts.items() for word in ("--set", f"{name}={text}")
            ]
        declared = inspect.signature(self.function).parameters
        values = {name: p.default for name, p in declared.items() if p.default is not p.empty}
        values = {name: as_text(v) for name, v in (values | dict(parameters)).items()}
        values.pop("seed", None)
        started, began = now(), time.monotonic()
        with noting_models() as models:
            result = replace(self.run(seed, parameters))
        provenance = {
            "experiment": self.name,
            "seed": int(seed),
            "parameters": values,
            "command": command,
            "started": started,
            "seconds": round(time.monotonic() - began, 3),
            "models": [{"name": name, "fmu_sha256": sha256} for name, sha256 in models],
            "versions": versions(),
            "code": dict(self.code),
        }
        object.__setattr__(result, "provenance", provenance)
        return result

    def tables(self, campaign: object) -> Mapping[str, object]:
        """Give what the file's function ``summarize`` makes of a campaign, by title."""
        with _running(self.path, RunError):
            return dict(self.summarizer(campaign)) if self.summarizer else {}


def experiments() -> dict[str, str]:
    """Give the name and the summary of each shipped experiment."""
    texts = {path.stem: read_text(path) for path in sorted(_FOLDER.glob("[!_]*.py"))}
    summaries = {name: ast.get_docstring(ast.parse(text)) or "" for name, text in texts.items()}
    return {name: summary.partition("\n")[0].rstrip(".") for name, summary in summaries.items()}


def run(experiment: Runnable, seed: int = 0, **parameters: object) -> Result:
    """Run an experiment once.

    Parameters
    ----------
    experiment
        A function ``experiment(seed, ...)`` that returns a `Result` or a dict of metrics, a ``.py``
        file that has one, or a shipped experiment's name.
    seed
        Handed to the function.
    **parameters
        Its keyword arguments.

    Returns
    -------
    Result
        With its provenance filled in.

    Examples
    --------
    >>> run(lambda seed, gain=1.0: {"twice": 2 * gain}, gain=3).metrics
    {'twice': 6.0}
    """
    check_kind("seed", seed, numbers.Integral)
    return Experiment.load(experiment).run_alone(seed, parameters)


def _same(first: object, second: object) -> bool:
    plain = [list(each) if isinstance(each, tuple) else each for each in (first, second)]
    return bool(plain[0] == plain[1])


def _with_neighbours(path: Path, text: str) -> dict[str, str]:
    code = {path.stem: text}
    for each in (texts := [text]):
        for node in ast.walk(ast.parse(each)):
            imported = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in [node.module or ""] if isinstance(node, ast.ImportFrom) else imported:
                if name not in code and (file := path.parent / f"{name}.py").is_file():
                    code[name] = read_text(file)
                    texts.append(code[name])
    return code


@contextmanager
def _global_generators_seeded(seed: int) -> Iterator[None]:
    """Make what draws from NumPy's or Python's global generator follow the seed, for a while.

    Libraries do so unseen, as SciPy's ``logm`` does. A run would then depend on its process.
    """
    numpy_state, python_state = np.random.get_state(), random.getstate()
    np.random.seed(int(seed) % 2**32)
    random.seed(int(seed))
    try:
        yield
    finally:
        np.random.set_state(numpy_state)
        random.setstate(python_state)


@contextmanager
def _running(path: Path, kind: type[HarnessError]) -> Iterator[None]:
    """Let the user's code import its neighbours, and give its errors a file and a line."""
    folder = str(path.absolute().parent)
    if is_added := folder not in sys.path:
        sys.path.append(folder)
    try:
        yield
    except HarnessError:
        raise
    except SyntaxError as error:
        raise InputError(f"{error.filename}:{error.lineno}: {error.msg}.") from error
    except (Exception, SystemExit) as error:
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        place = f"{path}:{lines[-1]}" if lines else path
        raise kind(f"{place}: {type(error).__name__}: {error}") from error
    finally:
        if is_added:
            sys.path.remove(folder)
