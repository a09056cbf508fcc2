"""Where the package's own files are, and how users' files are read and written."""

import codecs
import errno
import os
import re
import shutil
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from harness.errors import DiskFullError, InputError

PathLike = str | os.PathLike[str]

MAX_TEXT_BYTES = 64 * 2**20

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
"""The disk is full, the user's quota is, or the file has the greatest size that is allowed."""
_CANNOT_SYNC = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP)
"""What a file system answers that has no fsync."""
_REPLACE_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.5, 1.0, 1.0)
"""Seconds between tries to replace a file: enough for a virus scanner or a reader to let go."""

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = (_PACKAGE / "shipped").is_dir()
CHECKOUT = None if _IN_WHEEL else _PACKAGE.parent
SHIPPED = CHECKOUT or _PACKAGE / "shipped"
"""The folder that holds ``modelica/`` and ``experiments/``."""

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def read_bytes(path: Path) -> bytes:
    """Read a small file."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    if len(raw) > MAX_TEXT_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_TEXT_BYTES >> 20} MiB.")
    return raw


def read_text(path: Path) -> str:
    """Read a text file in any usual encoding, with plain line ends."""
    raw = read_bytes(path)
    if not is_text(raw):
        raise InputError(f"{path}: not a text file.")
    return decode(raw)


def is_text(raw: bytes) -> bool:
    """Tell text by its beginning. It may have NULs, as loggers and fixed-width exports leave."""
    head = raw[:4096].decode(_encoding(raw), "replace")
    return not head.startswith("\0") and len(re.findall("[\x01-\x08\x0e-\x19]", head)) < 2


def decode(raw: bytes) -> str:
    """Give the text of a file's content, with plain line ends."""
    encoding = _encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        # A legacy code page, or a stray byte of one. Which matters only in comments and labels.
        text = raw.decode(encoding, "surrogateescape" if encoding[4] == "8" else "replace")
        text = re.sub("[\udc80-\udcff]+", _as_windows, text)
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return text.replace("\xa0", " ").replace("\0", " ").rstrip("\x1a")


def is_unicode(raw: bytes) -> bool:
    """Tell whether `decode` needs no guess at a code page."""
    try:
        raw.decode(_encoding(raw))
    except UnicodeDecodeError:
        return False
    return True


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    if len(raw) >= 4 and raw[1] == raw[3] == 0 and raw[0]:
        return "utf-16-le"
    if len(raw) >= 4 and raw[0] == raw[2] == 0 and raw[1]:
        return "utf-16-be"
    return "utf-8"


def check_writable(path: Path, overwrite: bool) -> None:
    """Refuse a path that is taken or cannot be written, and make its folder."""
    try:
        with needing_room(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path.parent).close()
    except DiskFullError:
        raise
    except OSError as error:
        cause = "its folder is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"Cannot write {path}: {cause}.") from error
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is a folder or a device. Give a file name.")
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{path} exists. Choose another name, or ask to overwrite (--overwrite).")


@contextmanager
def needing_room(path: Path) -> Iterator[None]:
    """Turn the system's error for a full disk into a `DiskFullError` that names `path`."""
    try:
        yield
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        full = DiskFullError(f"Cannot write {path}: {os.strerror(error.errno)}.")
        full.errno = error.errno
        raise full from error


def is_disk_full(error: BaseException | None) -> bool:
    """Tell whether an error, or one that caused it, is that of a full disk."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return True
        error = error.__cause__
    return False


@contextmanager
def writing(path: Path, overwrite: bool) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only if all goes well.

    The content is on the disk before it gets the name. So after a full disk or a power cut, `path`
    is the old file or the new one, and whole.
    """
    check_writable(path, overwrite)
    scratch = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        with needing_room(path):
            yield scratch
            _sync(scratch)
            check_writable(path, overwrite)
            _replace(scratch, path)
    finally:
        with suppress(OSError):  # it is gone, or the error that left it matters more
            scratch.unlink()


def _sync(path: Path) -> None:
    with path.open("r+b") as file:  # Windows syncs only what is open for writing
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in _CANNOT_SYNC:
                raise


def _replace(scratch: Path, path: Path) -> None:
    """Rename a file over another, which Windows refuses while any program has either open."""
    pauses = list(_REPLACE_PAUSES)
    while True:
        try:
            scratch.replace(path)
            return
        except PermissionError as error:
            if not pauses:
                raise InputError(
                    f"Cannot replace {path}: {error.strerror}. If a program has it open, close it."
                ) from error
            time.sleep(pauses.pop(0))


def copy(source: Path, target: Path, overwrite: bool) -> None:
    """Copy a file whole or not at all."""
    with writing(target, overwrite) as scratch:
        shutil.copyfile(source, scratch)
