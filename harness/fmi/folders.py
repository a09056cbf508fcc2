"""The temporary folders that FMUs are unpacked to.

Windows does not delete a library that is loaded, and a library stays loaded until its process
ends. So a folder that cannot be removed is marked, and a later process removes it.
"""

import contextlib
import shutil
import tempfile
from pathlib import Path

_PREFIX = "harness-fmu-"
_MARK = ".abandoned"


def new_folder() -> Path:
    """Make an empty folder, and remove those that others had to leave behind."""
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX)).resolve()
    with contextlib.suppress(OSError):
        for mark in list(folder.parent.glob(f"{_PREFIX}*{_MARK}")):
            if mark.lstat().st_uid == folder.stat().st_uid:  # other users share the folder above
                remove_folder(mark.with_suffix(""))
    return folder


def remove_folder(folder: Path) -> None:
    """Remove a folder now, or mark it for later."""
    shutil.rmtree(folder, ignore_errors=True)
    mark = folder.with_name(folder.name + _MARK)  # beside it, where no archive can put one
    with contextlib.suppress(OSError):
        if not folder.exists():
            mark.unlink(missing_ok=True)
        else:
            mark.open("x").close()
