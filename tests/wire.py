"""Frames of C37.118.2 and capture files, packed field by field without the code under test."""

import struct

EPOCH = 1_700_000_000
FLOAT_POLAR = 15


def crc(message):
    value = 0xFFFF
    for byte in message:
        value ^= byte << 8
        for _ in range(8):
            value = (value << 1 ^ (0x1021 if value & 0x8000 else 0)) & 0xFFFF
    return value


def frame(kind, body, second=EPOCH, fraction=0, quality=0, idcode=7):
    head = struct.pack(
        ">BBHHII", 0xAA, kind << 4 | 1, 16 + len(body), idcode, second, quality << 24 | fraction
    )
    return head + body + struct.pack(">H", crc(head + body))


def station(name="A", flags=FLOAT_POLAR, scale=100_000, phasor="V1", idcode=1):
    """One PMU of 50 Hz in a configuration 2, with one voltage. `scale` is in 1e-5 V a count."""
    counts = struct.pack(">5H", idcode, flags, 1, 0, 0)
    names = name.encode().ljust(16), phasor.encode().ljust(16)
    return names[0] + counts + names[1] + struct.pack(">I2H", scale, 1, 0)


def configuration(*stations, rate=10, idcode=7):
    stations = stations or [station()]
    body = struct.pack(">IH", 10**6, len(stations)) + b"".join(stations) + struct.pack(">h", rate)
    return frame(3, body, idcode=idcode)


def stamped(step, body, rate=10, **fields):
    second, rest = divmod(step, rate)
    return frame(0, body, EPOCH + second, round(rest * 10**6 / rate), **fields)


def data(step, status=0, stations=1, voltage=None, **fields):
    """A floating-point frame whose voltage is 1000 V and its number."""
    block = struct.pack(">H4f", status, voltage or 1000 + step, 0.5, 50.25, 0)
    return stamped(step, block * stations, **fields)


def ipv4(protocol, payload, host=1, fragment=0):
    addresses = bytes([127, 0, 0, host, 127, 0, 0, 99])
    head = struct.pack(">BxHHHBBH", 0x45, 20 + len(payload), 1, fragment, 64, protocol, 0)
    return head + addresses + payload


def ipv6(protocol, payload):
    return (
        struct.pack(">IHBB", 6 << 28, len(payload), protocol, 64)
        + (bytes(15) + b"\1") * 2
        + payload
    )


def udp(payload, port=4713):
    return struct.pack(">4H", port, 50000, 8 + len(payload), 0) + payload


def tcp(payload, sequence, port=4712, flags=0x18):
    return (
        struct.pack(">2H2I2B3H", port, 50000, sequence % 2**32, 0, 0x50, flags, 9999, 0, 0)
        + payload
    )


def pcap(packets, link=101, order="<"):
    head = struct.pack(f"{order}I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, 2**18, link)
    return head + b"".join(struct.pack(f"{order}4I", EPOCH, 0, len(p), len(p)) + p for p in packets)


def pcapng(packets, link=101, order="<"):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        size = struct.pack(f"{order}I", len(body) + 12)
        return struct.pack(f"{order}I", kind) + size + body + size

    blocks = [block(0x0A0D0D0A, struct.pack(f"{order}I2Hq", 0x1A2B3C4D, 1, 0, -1))]
    blocks += [block(1, struct.pack(f"{order}2HI", each, 0, 0)) for each in (147, link)]
    blocks += [block(6, struct.pack(f"{order}5I", 1, 0, 0, len(p), len(p)) + p) for p in packets]
    return b"".join(blocks)
