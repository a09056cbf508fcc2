"""The command that shows and clears the cache."""

from datetime import UTC, datetime
from typing import Annotated

import typer

import harness
from harness.cli.options import Output

_MOST_ROWS = 20


def cache(
    clear: Annotated[bool, typer.Option("--clear", help="Remove all that was built.")] = False,
) -> Output:
    """Show the cache of built FMUs, or clear it."""
    from harness.export import eviction
    from harness.export.cache import cache_folder

    def megabytes(size: int) -> str:
        return f"{size / eviction.MEGABYTE:.1f} MB"

    folder, limit = cache_folder(), eviction.size_limit()
    removed = eviction.clear(folder) if clear else []
    kept = eviction.entries(folder)
    size, freed = (sum(entry.size for entry in some) for some in (kept, removed))
    fmus = [
        (path.name, length, datetime.fromtimestamp(used, UTC).isoformat(timespec="seconds"))
        for path, length, used in reversed(kept)
        if path.suffix == ".fmu"
    ]

    lines = [f"Removed {megabytes(freed)}."] if clear else []
    if fmus:
        rows = [(name, megabytes(length), used) for name, length, used in fmus[:_MOST_ROWS]]
        lines.append(repr(harness.Table(("FMU", "size", "last used"), rows)))
    lines.append(
        f"FMUs in {folder}: {len(fmus)}. It holds {megabytes(size)} of {megabytes(limit)}."
    )
    if failed := clear and bool(kept):
        lines.append("These files are in use, or may not be removed.")
    data = {
        "folder": str(folder),
        "bytes": size,
        "limit_bytes": limit,
        "removed_bytes": freed,
        "fmus": [dict(zip(("name", "bytes", "last_used"), row, strict=True)) for row in fmus],
    }
    return Output("\n".join(lines), data, int(failed))
