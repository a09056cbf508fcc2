"""The files that hold the recording at a path."""

import re
from pathlib import Path

from harness import names
from harness.errors import InputError
from harness.recording.readers import limits, storage
from harness.recording.readers.storage import File

SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".dat", ".asc", ".prn", ".mat", ".cfg", ".cff"}
SUFFIXES |= {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".h5", ".hdf5", ".parquet", ".pq"}
SUFFIXES |= {".pcap", ".pcapng"}
_NOT_DATA = ("readme", "license", "licence", "notes")
_HIDDEN = (".", "~$")


def find(path: Path) -> tuple[list[File], list[str]]:
    """Give the files of samples in the order of their names, and the names of those skipped."""
    if path.is_dir():
        files, skipped = _in_folder(path)
    elif (members := storage.zip_members(file := storage.on_disk(path))) is not None:
        members = [each for each in members if not each.path.name.startswith(_HIDDEN)]
        files = [each for each in members if _is_data(each.path)]
        skipped = [each.path.name for each in members if not _is_data(each.path)]
    else:
        return [_with_its_pair(file)], []
    if not files:
        inside = f" It has {names.listed(skipped)}." if skipped else ""
        kind = "folder" if path.is_dir() else "zip file"
        raise InputError(f"{path}: found no recording in this {kind}.{inside}")
    limits.check_file_count(str(path), len(files))
    return _paired(sorted(files, key=lambda file: file.path)), skipped


def _is_data(path: Path) -> bool:
    name = path.name.lower()
    return Path(name.removesuffix(".gz")).suffix in SUFFIXES and not name.startswith(_NOT_DATA)


def _in_folder(folder: Path) -> tuple[list[File], list[str]]:
    """Look into zip files and folders only where no recording stands beside them."""
    with storage.naming_errors(str(folder)):
        entries = sorted(p for p in folder.iterdir() if not p.name.startswith(_HIDDEN))
    data = {path for path in entries if _is_data(path) and path.is_file()}
    files, skipped = [storage.on_disk(path) for path in data], []
    for path in entries:
        inside: list[File] = []
        if not data and path.is_dir() and not path.is_symlink():
            inside = _in_folder(path)[0]
        elif not data and path.suffix.lower() == ".zip":
            members = storage.zip_members(storage.on_disk(path)) or []
            inside = [
                m for m in members if _is_data(m.path) and not m.path.name.startswith(_HIDDEN)
            ]
        files += inside
        limits.check_file_count(str(folder), len(files))
        if not inside and path not in data:
            skipped.append(path.name)
    return files, skipped


def _paired(files: list[File]) -> list[File]:
    """Give each COMTRADE .dat file its .cfg file. ``fault_2.dat`` may go by ``fault.cfg``."""

    def stem(file: File) -> str:
        return str(file.path.with_suffix("")).lower()

    described = {stem(file): file for file in files if file.path.suffix.lower() == ".cfg"}
    data = {stem(file): file for file in files if file.path.suffix.lower() == ".dat"}
    for name, file in data.items():
        file.configuration = described.get(name) or described.get(re.sub(r"_[^_/\\]*$", "", name))
    for name, file in described.items():
        if name not in data:
            raise InputError(f"{file.place}: its data, {file.path.stem}.dat, must stand beside it.")
    return [file for file in files if file.path.suffix.lower() != ".cfg"]


def _with_its_pair(file: File) -> File:
    """Find the other file of a COMTRADE record. A .dat file that has none is a table."""
    path, stem = file.path, file.path.stem.lower()
    if path.suffix.lower() not in (".cfg", ".dat"):
        return file
    beside = {each.name.lower(): each for each in path.parent.iterdir()}
    if path.suffix.lower() == ".cfg":
        data = [storage.on_disk(beside[name]) for name in beside.keys() & {f"{stem}.dat"}]
        return _paired([file, *data])[0]
    for name in (stem, stem.rpartition("_")[0]):
        if f"{name}.cfg" in beside:
            file.configuration = storage.on_disk(beside[f"{name}.cfg"])
            break
    return file
