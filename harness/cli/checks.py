"""The command that guards FMUs."""

from pathlib import Path
from typing import Annotated

import typer

import harness
from harness.cli.options import Isolated, Output, Settings, number, settings


def check(
    models: Annotated[
        list[str] | None,
        typer.Argument(metavar="[MODEL]...", help="By default all that have a baseline."),
    ] = None,
    update: Annotated[bool, typer.Option("--update", help="Write the baselines anew.")] = False,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Report here, for CI.")] = None,
    baselines: Annotated[Path, typer.Option(metavar="DIR", help="Where they are.")] = Path("fmus"),
    changes: Settings = None,
    isolated: Isolated = False,
) -> Output:
    """Compare FMUs with their baselines: variables, steady state, modes and responses."""
    from harness.drawing import save_figure
    from harness.study.regression import checkable, write_junit

    parameters = {name: number(value, name) for name, value in settings(changes).items()}
    checks = [
        harness.check(
            model, update=update, baselines=baselines, parameters=parameters, isolated=isolated
        )
        for model in models or checkable(baselines)
    ]
    if junit:
        write_junit(checks, junit)
    lines = []
    for each in checks:
        lines.append(f"{each.name}: wrote {each.path}" if update else repr(each))
        if not each and each.new:
            save_figure(
                each.draw, figure := Path("results", "check", f"{each.name}.png"), overwrite=True
            )
            lines.append(f"  drawn in {figure}")
    data = [
        {"model": c.name, "baseline": str(c.path), "passed": bool(c), "moved": c.parts}
        for c in checks
    ]
    return Output(
        "\n".join(lines), {"passed": all(checks), "checks": data}, status=int(not all(checks))
    )
