"""Opens pcap files of PMU streams, and holds their phasors and frequencies against tshark's.

tshark reads each file with the ports 4712 and 4713, and any others that it sees, as C37.118.
"""

import re
import subprocess
from pathlib import Path

import numpy as np

import harness

MAGNITUDE = re.compile(r"Phasor #\d+: \".*\",\s+(\S+?)[VA]\s*∠\s*(\S+)°")
FREQUENCY = re.compile(r"[Aa]ctual frequency(?: value)?: ([\d.]+)")
PRINTED = 6e-4
"""tshark prints three decimals."""


def main(folder: Path) -> bool:
    """Print a line for each file. Tell whether every value of tshark's is among ours."""
    agree = True
    for path in sorted([*folder.rglob("*.pcap"), *folder.rglob("*.pcapng")]):
        told = _tshark(path)
        phasors = np.array(MAGNITUDE.findall(told), float).reshape(-1, 2)
        try:
            recording = harness.Recording.load(path)
        except harness.InputError as error:
            print(f"{path.name}: tshark has {len(phasors)} phasors. {error}")
            agree &= len(set(FREQUENCY.findall(told))) < 2
            continue
        pairs = {
            ("V", "A", "pu"): phasors[:, 0],
            ("rad",): phasors[:, 1],
            ("Hz",): np.array(FREQUENCY.findall(told), float),
        }
        missing = 0
        for units, theirs in pairs.items():
            ours = recording.values[:, np.isin(recording.units, units)].ravel()
            missing += _absent(theirs, np.degrees(ours) if units == ("rad",) else ours)
        count = sum(map(len, pairs.values()))
        shape = f"{len(recording)} rows of {len(recording.channels)} channels"
        print(f"{path.name}: {shape}; {missing} of tshark's {count} values are not among ours.")
        print(*(f"    {note}" for note in recording.provenance["reading"]), sep="\n")
        agree &= not missing
    return agree


def _tshark(path: Path) -> str:
    def run(*options: str) -> str:
        command = ["tshark", "-n", "-r", str(path), *options]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    as_streams = []
    for protocol in ("tcp", "udp"):
        ports = set(run("-T", "fields", "-e", f"{protocol}.srcport").replace(",", " ").split())
        as_streams += [f"-d{protocol}.port=={port},synphasor" for port in sorted(ports)]
    return run(*as_streams, "-O", "synphasor")


def _absent(theirs, ours) -> int:
    """Count the values that have none of ours within their rounding."""
    ours = np.sort(np.append(ours[np.isfinite(ours)], [-np.inf, np.inf]))
    theirs = theirs[np.isfinite(theirs)]
    after = np.searchsorted(ours, theirs)
    nearest = np.minimum(ours[after] - theirs, theirs - ours[after - 1])
    return int(np.sum(nearest > PRINTED + 1e-6 * np.abs(theirs)))
