"""The commands that take an experiment."""

import itertools
import time
from pathlib import Path
from typing import Annotated

import typer

import harness
from harness.cli.options import Output, Overwrite, Seed, Settings, settings

ExperimentName = Annotated[
    str, typer.Argument(metavar="EXPERIMENT", help="A shipped experiment, or a .py file.")
]


def list_shipped() -> Output:
    """Show the shipped networks and experiments."""
    from harness.study import experiments
    from harness.tables import Table

    shipped = {"network": harness.networks(), "experiment": experiments()}
    tables = [Table((kind, ""), list(items.items())) for kind, items in shipped.items()]
    data = {
        f"{kind}s": [{"name": name, "description": text} for name, text in items.items()]
        for kind, items in shipped.items()
    }
    return Output("\n\n".join(map(repr, tables)), data)


def run(
    experiment: ExperimentName,
    seed: Seed = 0,
    changes: Settings = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="By default a new folder in results/."),
    ] = None,
    overwrite: Overwrite = False,
) -> Output:
    """Run an experiment once, and keep its metrics, recordings and figures."""
    from harness.files import check_writable
    from harness.study import Experiment

    loaded = Experiment.load(experiment)
    arguments = loaded.arguments(settings(changes))
    folder = output or _new_folder(f"{loaded.path.stem}-seed{seed}")
    check_writable(folder / "metrics.json", overwrite)
    began = time.monotonic()
    result = loaded.run(seed, arguments)
    seconds = time.monotonic() - began
    result.save(folder, overwrite=overwrite)
    parts = [f"{title}\n{table}" for title, table in result.tables.items()]
    text = "\n\n".join([*parts, f"{result}", f"Ran in {seconds:.1f} s. Results are in {folder}"])
    return Output(text, {"metrics": result.metrics, "seconds": seconds, "folder": str(folder)})


def _new_folder(name: str) -> Path:
    """Make a folder that no other run has, even one that starts at the same moment."""
    for suffix in itertools.chain([""], map("-{}".format, itertools.count(2))):
        folder = Path("results", name + suffix)
        try:
            folder.mkdir(parents=True)
        except FileExistsError:
            if folder.exists():
                continue
            raise
        break
    return folder
