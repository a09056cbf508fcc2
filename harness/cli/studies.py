"""The commands that take an experiment."""

import itertools
import time
from pathlib import Path
from typing import Annotated

import typer

import harness
from harness.cli.options import Output, Overwrite, Seed, Settings, number, settings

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
    return _kept(result, folder, overwrite, seconds)


def campaign(
    experiment: ExperimentName,
    runs: Annotated[int, typer.Option(min=1, help="For each point of the grid.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Store or resume here.")
    ],
    seed: Seed = 0,
    grid: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=A,B,...", help="A parameter's values. May be repeated."
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="By default one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Of a Dask cluster.")
    ] = None,
    keep: Annotated[bool, typer.Option("--keep", help="Store each run's recordings.")] = False,
    timeout: Annotated[float, typer.Option(metavar="S", help="The limit for one run.")] = 3600,
    truth: Annotated[
        list[str] | None, typer.Option(metavar="METRIC=VALUE", help="Gives bias and MSE.")
    ] = None,
) -> Output:
    """Run an experiment over many seeds and a grid of parameters."""
    from harness.study import Experiment

    known = {
        name: number(v, name) for name, v in settings(truth, "--truth takes METRIC=VALUE").items()
    }
    values = {
        name: [each.strip() for each in text.split(",")] for name, text in settings(grid).items()
    }
    done = harness.run_campaign(
        experiment,
        runs,
        output,
        seed=seed,
        grid=values,
        workers=workers,
        scheduler=scheduler,
        keep=keep,
        timeout=timeout,
    )
    done.to_csv(output / "runs.csv", overwrite=True)
    parts = [
        f"{title}\n{table}" for title, table in Experiment.load(experiment).tables(done).items()
    ]
    text = "\n\n".join([str(done.table(known)), *parts, f"Results are in {output}"])
    return Output(text, done.summary(known), int(bool(done.errors)))


def replay(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Of a campaign.")],
    index: Annotated[int, typer.Argument(help="Of the run.")],
    overwrite: Overwrite = False,
) -> Output:
    """Do one run of a campaign again, and keep its recordings and figures."""
    began = time.monotonic()
    result = harness.Campaign.load(folder).replay(index)
    return _kept(result, folder / f"replay-{index}", overwrite, time.monotonic() - began)


def _kept(result: "harness.Result", folder: Path, overwrite: bool, seconds: float) -> Output:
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
