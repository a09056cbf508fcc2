"""The commands that take an experiment."""

import itertools
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import harness
from harness.cli.options import Output, Overwrite, Seed, Settings, number, settings
from harness.errors import RunError


def _experiment_names(incomplete: str) -> list[str]:
    from harness.files import SHIPPED

    files = sorted((SHIPPED / "experiments").glob("[!_]*.py"))
    return [file.stem for file in files if file.stem.startswith(incomplete)]


ExperimentName = Annotated[
    str,
    typer.Argument(
        metavar="EXPERIMENT",
        help="A shipped experiment, or a .py file.",
        autocompletion=_experiment_names,
    ),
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
    """Run an experiment once, and keep its metrics, recordings, figures and report."""
    from harness.study import Experiment

    loaded = Experiment.load(experiment)
    arguments = loaded.arguments(settings(changes))
    folder = output or _new_folder(f"{loaded.path.stem}-seed{seed}")
    try:
        return _kept(lambda: loaded.run_alone(seed, arguments), folder, overwrite)
    finally:
        if not output and not any(folder.iterdir()):
            folder.rmdir()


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
    from harness.report import page, studies

    page.check_replaceable(report := output / page.FILE)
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
    studies.campaign_page(done, known).save(report, overwrite=True)
    parts = [f"{title}\n{table}" for title, table in done.tables.items()]
    text = "\n\n".join([str(done.table(known)), *parts, f"Results are in {output}; see {report}"])
    return Output(text, done.summary(known) | {"report": str(report)}, int(bool(done.errors)))


def replay(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Of a campaign.")],
    index: Annotated[int, typer.Argument(help="Of the run.")],
    overwrite: Overwrite = False,
) -> Output:
    """Do one run of a campaign again, and keep its recordings, figures and report."""
    stored = harness.Campaign.load(folder)
    return _kept(lambda: stored.replay(index), folder / f"replay-{index}", overwrite)


def _kept(work: Callable[[], "harness.Result"], folder: Path, overwrite: bool) -> Output:
    """See that a folder is free, do the work, and leave the result and its report there."""
    from harness.files import check_writable
    from harness.report import page
    from harness.study import run_folder

    for name in (run_folder.FILE, page.FILE):
        check_writable(folder / name, overwrite)
    result = work()
    try:
        result.save(folder, overwrite=overwrite)
    except RunError:  # a figure failed, and the rest is saved
        harness.write_report(folder / run_folder.FILE, overwrite=overwrite)
        raise
    report = harness.write_report(folder / run_folder.FILE, overwrite=overwrite)
    seconds = result.provenance["seconds"]
    parts = [f"{title}\n{table}" for title, table in result.tables.items()]
    parts += [str(result), result.finding, f"Ran in {seconds:.1f} s. See {report}"]
    data = {"metrics": result.metrics, "finding": result.finding, "seconds": seconds}
    places = {"folder": str(folder), "report": str(report)}
    return Output("\n\n".join(filter(None, parts)), data | places)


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
