"""Remake the figures of the gallery: ``python docs/gallery/figures.py [EXPERIMENT ...]``.

The page is the list of what to run. Each command that is followed by ``gallery/EXPERIMENT.png``
runs as it is printed there, one at a time, and one of its figures becomes that image.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
ENTRY = re.compile(r"^harness (run (\w+).*)\n```\n\n!\[.*\]\(gallery/\2\.png\)$", re.MULTILINE)
TIME_LIMIT = 150
"""Seconds for one experiment. The page's settings are chosen to need under a minute of CPU time."""
WIDTH = 1100
"""Pixels, at most: somewhat more than a page shows."""
COLOURS = 200
"""Enough for smooth lines and text, and few enough to keep a figure under 80 kB."""
SHOWN = {"two_area_ringdown": "modes", "kundur_hvdc_probing": "probe", "ieee68_probing": "probe"}
"""The figure to show, for the experiments where it is not the first."""


def remake(experiment: str, arguments: str, folder: Path) -> None:
    """Run an experiment into a folder, unless that holds its run already, and save its figure."""
    index = folder / "run.json"
    if not index.exists():
        command = [sys.executable, "-m", "harness", *shlex.split(arguments)]
        command += ["--output", str(folder), "--overwrite"]
        subprocess.run(command, check=True, timeout=TIME_LIMIT, stdout=subprocess.DEVNULL)
    figures = json.loads(index.read_text())["figures"]
    name = SHOWN.get(experiment, next(iter(figures)))
    with Image.open(folder / figures[name]) as full:
        image = full.convert("RGB")
    image.thumbnail((WIDTH, 2 * WIDTH), Image.Resampling.LANCZOS)
    palette = image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette.save(HERE / f"{experiment}.png", optimize=True)


def main() -> int:
    """Remake the figures that are asked for, and give the exit status."""
    entries = {name: line for line, name in ENTRY.findall(HERE.with_suffix(".md").read_text())}
    parser = argparse.ArgumentParser(description="Remake the figures of the gallery.")
    parser.add_argument("experiments", nargs="*", help="by default, all")
    parser.add_argument("--runs", type=Path, help="keep the runs here, and reuse those that are")
    asked = parser.parse_args()
    if unknown := [name for name in asked.experiments if name not in entries]:
        parser.error(f"the gallery has no figure of its own for {', '.join(unknown)}")
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        for name in asked.experiments or entries:
            print("harness", entries[name], flush=True)
            try:
                remake(name, entries[name], (asked.runs or Path(scratch)) / name)
            except subprocess.SubprocessError as error:
                print(f"No figure for {name}: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
