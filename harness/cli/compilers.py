"""The command that tells which compilers were found."""

import shutil
import subprocess
from collections.abc import Callable
from typing import Any

import harness
from harness.cli.options import Output
from harness.errors import InputError

_PATIENCE = 60


def compilers() -> Output:
    """Show which compilers were found, and where built FMUs are kept."""
    from harness.export.cache import cache_folder
    from harness.export.openmodelica.session import find_omc
    from harness.export.toolchain import find_compiler
    from harness.provenance import versions

    c = _probed(find_compiler)
    front = ", ".join(f"{name} {versions()[name]}" for name in ("grid-harness", "casadi"))
    found = {
        "builtin": {"found": c["found"], "command": None, "version": front, "problem": None},
        "c": c,
        "openmodelica": _probed(lambda: [str(find_omc())]),
    }
    if not c["found"]:
        found["builtin"]["problem"] = "It needs a C compiler."
    rows = [
        (name, "yes" if each["found"] else "no", each["problem"] or _described(each))
        for name, each in found.items()
    ]
    table = harness.Table(("compiler", "found", ""), rows, f"FMUs are kept in {cache_folder()}")
    return Output(repr(table), {"compilers": found, "cache": str(cache_folder())})


def _probed(find: Callable[[], list[str]]) -> dict[str, Any]:
    """Find a program, and see that it runs."""
    from harness.provenance import command_line

    command, version, problem = None, None, None
    try:
        program, *options = find()
        command = [shutil.which(program) or program, *options]
        done = subprocess.run(
            [*command, "--version"], capture_output=True, check=True, timeout=_PATIENCE
        )
        version = done.stdout.decode(errors="replace").strip().partition("\n")[0]
    except InputError as error:
        problem = str(error)
    except (OSError, subprocess.SubprocessError):
        problem = f"{command_line(command or ())} --version fails."
    return {"found": not problem, "command": command, "version": version, "problem": problem}


def _described(compiler: dict[str, Any]) -> str:
    from harness.provenance import command_line

    where = f" ({command_line(compiler['command'])})" if compiler["command"] else ""
    return f"{compiler['version']}{where}"
