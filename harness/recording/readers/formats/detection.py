"""Which reader a file needs. Its content decides where it tells: files are often misnamed."""

import re
from functools import partial

import numpy as np

from harness.errors import InputError
from harness.recording.readers.formats import matlab, native, packets, parquet, portable, text
from harness.recording.readers.samples import Options, Part, Samples
from harness.recording.readers.storage import File

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_HEAD_BYTES = 2**14
"""Enough for the header and a few rows of most tables."""
_HEAD_ROWS = 100


def _format(file: File) -> str:
    head, suffix = file.head(128), file.bare.suffix.lower()
    if file.configuration:
        return "comtrade"
    if head.startswith(native.SIGNATURE) or suffix in native.SUFFIXES:
        return "hdf5"
    if packets.is_capture(head):
        return "pcap"
    if suffix in (".pcap", ".pcapng"):
        raise InputError(f"{file.place}: neither a pcap nor a pcapng file, or an empty one.")
    if portable.find(file):
        return "portable"
    if head.startswith(parquet.SIGNATURE) and (b"\0" in head or suffix == ".parquet"):
        return "parquet"
    if head.startswith(_WORKBOOK):
        return "workbook"
    if re.match(rb"MATLAB \d\.\d MAT", head) or (suffix == ".mat" and 0 in head[:4]):
        return "mat"
    return "cff" if suffix == ".cff" else "text"


def whole(file: File, options: Options) -> Samples:
    """Read all of a file as it is written."""
    kind = _format(file)
    if kind == "hdf5":
        return native.read(file, 0, None, options)
    if kind == "portable" and (saved := portable.find(file)):
        return saved.samples()
    if kind == "parquet":
        return parquet.read(file, options)
    if kind == "pcap":
        from harness.recording.readers.formats import pcap

        return pcap.read(file, options)
    if kind == "workbook":
        from harness.recording.readers.formats import excel

        return excel.read(file.place, file.content(), options)
    if kind == "mat":
        return matlab.read(file.place, file.content(), options)
    if kind == "text":
        return text.read(file.place, file.content(), options)
    from harness.recording.readers.formats import comtrade

    if file.configuration:
        return comtrade.read_pair(file.configuration, file)
    return comtrade.read_combined(file.place, file.content())


def beginning(file: File, options: Options) -> Samples:
    """Read the first rows of a file, as few as its format allows, to learn when it begins."""
    kind = _format(file)
    if kind == "hdf5":
        return native.read(file, 0, _HEAD_ROWS, options)
    if kind == "parquet":
        return parquet.read(file, options, _HEAD_ROWS)
    for size in (_HEAD_BYTES, 64 * _HEAD_BYTES):
        try:
            if file.configuration:
                from harness.recording.readers.formats import comtrade

                samples = comtrade.read_pair(file.configuration, file, size)
            elif kind == "text" and text.can_be_parted(head := file.head(size)):
                rows = head if len(head) < size else head[: head.rfind(b"\n") + 1]
                samples = text.read(file.place, rows, options)
            else:
                break
        except InputError:
            continue  # the header may be longer. If the fault is real, more of the file shows it
        if len(samples.values) > 2 and (samples.time is not None or options.rate):
            return samples
    if file.is_long and kind == "text" and text.can_be_parted(file.head(64 * _HEAD_BYTES)):
        return text.LongTable(file).parts()[0](options)
    return whole(file, options)


def may_be_parted(file: File) -> bool:
    """Tell, without parsing it, whether `parts` may give more than one."""
    kind = _format(file)
    return kind == "parquet" or (file.is_long and kind in ("hdf5", "comtrade", "text"))


def parts(file: File, options: Options) -> list[Part]:
    """Give readers for the consecutive parts of a file: only one, if it must be read whole."""
    kind = _format(file)
    if kind == "hdf5":
        return native.parts(file)
    if kind == "parquet":  # it may hold far more than its size suggests
        blocks = parquet.parts(file)
        if len(blocks) > 1 and _is_in_order(beginning(file, options)):
            return blocks
    elif file.is_long and file.configuration:
        from harness.recording.readers.formats import comtrade

        return comtrade.parts(file.configuration, file)
    elif file.is_long and kind == "text":
        by_lines = text.can_be_parted(file.head(64 * _HEAD_BYTES))
        if by_lines and _is_in_order(beginning(file, options)):
            return text.LongTable(file).parts()
    return [partial(whole, file)]


def _is_in_order(samples: Samples) -> bool:
    """Tell whether a file goes on from its beginning with a row for each later time."""
    steps = np.zeros(0) if samples.time is None else np.diff(samples.time)
    return not samples.long_table and bool(np.sum(steps < 0) <= np.sum(steps > 0))
