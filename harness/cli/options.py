"""What all commands share: ``--json``, ``--debug``, exit codes and common options."""

import ctypes
import functools
import inspect
import json
import math
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import fields, is_dataclass
from typing import Annotated, Any, Literal, NamedTuple

import typer

import harness
from harness.errors import HarnessError, InputError


def network_names(incomplete: str) -> list[str]:
    """Complete a shipped network's name. Where none fits, the shell offers files."""
    return [name for name in harness.networks() if name.startswith(incomplete)]


Model = Annotated[
    str,
    typer.Argument(
        metavar="MODEL",
        help="A shipped network, FILE.mo, FILE.mo:Class, FOLDER:Class, Library.Class or FILE.fmu.",
        autocompletion=network_names,
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter. May be repeated."),
]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace files that exist.")]


Compiler = Annotated[Literal["builtin", "openmodelica"], typer.Option(help="Of Modelica.")]
Libraries = Annotated[
    list[str] | None,
    typer.Option(
        "--library",
        metavar="PATH",
        help="A Modelica library, or a folder of them. May be repeated.",
    ),
]
Interface = Annotated[
    Literal["cosimulation", "exchange"] | None,
    typer.Option(help="The FMU's own solver, or its equations under CVODE."),
]
ChannelMap = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="OLD=NEW", help="Rename variables, as in '*.w=*.speed'."),
]
Isolated = Annotated[bool, typer.Option("--isolated", help="Run the FMU in a child process.")]


class Output(NamedTuple):
    """What a command prints, in both forms, and its exit status."""

    text: str
    data: dict[str, Any]
    status: int = 0
    lines: Iterator[dict[str, Any]] | None = None
    """Lines of JSON, to print as they come. `data` may fill meanwhile, and is then a line too."""


@contextmanager
def until_interrupted() -> Iterator[None]:
    """Let Ctrl-C, or a request to terminate, end the work in good order."""
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        with suppress(KeyboardInterrupt):
            yield
    finally:
        if is_main:
            signal.signal(signal.SIGTERM, before)


def settings(items: list[str] | None, form: str = "--set takes NAME=VALUE") -> dict[str, str]:
    """Split each ``NAME=VALUE``."""
    pairs = [item.partition("=") for item in items or ()]
    for name, equals, _ in pairs:
        if not name or not equals:
            raise InputError(f"{form}, not '{name}{equals}'.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def number(text: str, what: str) -> float:
    """Read a number, or ``true`` or ``false``."""
    try:
        return float({"true": "1", "false": "0"}.get(text.lower(), text))
    except ValueError:
        raise InputError(f"{what} must be a number, not '{text}'.") from None


def command(function: Callable[..., Output]) -> Callable[..., None]:
    """Give a function the common options, and turn its result or error into output.

    An argument whose type is a dataclass stands for that class's fields, each an option.
    """
    own = inspect.signature(function).parameters
    groups = {name: p.annotation for name, p in own.items() if is_dataclass(own[name].annotation)}

    def call(arguments: dict[str, Any]) -> Output:
        for name, group in groups.items():
            arguments[name] = group(**{f.name: arguments.pop(f.name) for f in fields(group)})
        return function(**arguments)

    @functools.wraps(function)
    def wrapper(context: typer.Context, as_json: bool, debug: bool, **arguments: Any) -> None:
        indent: int | None = 2
        try:
            with _short_warnings():
                with _stdout_to_stderr(as_json):
                    output = call(arguments)
                if output.lines is not None:
                    indent = None
                    for line in output.lines:
                        print(json.dumps(_finite(line)), flush=True)
        except Exception as error:
            if debug or context.obj:
                traceback.print_exc()
            output = _failure(error)
            print(f"error: {output.text}", file=sys.stderr)
            output = output._replace(text="")
        if as_json or output.text:
            print(json.dumps(_finite(output.data), indent=indent) if as_json else output.text)
        raise typer.Exit(output.status)

    def option(name: str, flag: str, text: str) -> inspect.Parameter:
        annotation = Annotated[bool, typer.Option(flag, help=text)]
        return inspect.Parameter(name, keyword, default=False, annotation=annotation)

    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = [
        *(each for name, each in own.items() if name not in groups),
        *(
            each
            for group in groups.values()
            for each in inspect.signature(group).parameters.values()
        ),
        inspect.Parameter("context", keyword, annotation=typer.Context),
        option("as_json", "--json", "Print one JSON document, and nothing else."),
        option("debug", "--debug", "Show the traceback of an error."),
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _failure(error: Exception) -> Output:
    if isinstance(error, HarnessError):
        text, status = str(error), 2 if isinstance(error, InputError) else 1
    elif isinstance(error, OSError) and error.filename:
        text, status = f"{error.filename}: {error.strerror}.", 2
    else:
        text, status = f"{type(error).__name__}: {error}. --debug shows where.", 1
    return Output(text, {"error": text}, status)


def _finite(data: Any) -> Any:
    """Put null for NaN and infinity, which JSON lacks."""
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


@contextmanager
def _short_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(
            f"warning: {message}", file=sys.stderr
        )
        yield


@contextmanager
def _stdout_to_stderr(wanted: bool) -> Iterator[None]:
    """Keep what experiments, FMUs and child processes print out of the JSON."""
    if not wanted:
        yield
        return
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
        c_library.fflush(None)  # C's buffer would otherwise empty into the JSON
        os.dup2(saved, 1)
        os.close(saved)
