"""Where a stream comes from."""

from dataclasses import dataclass
from urllib.parse import parse_qsl, urlsplit

from harness.arguments import check_kind
from harness.c37118.frames import LARGEST_IDCODE
from harness.errors import InputError

LARGEST_PORT = 0xFFFF
_SCHEMES = ("tcp", "udp", "udp-listen")


@dataclass(frozen=True)
class Address:
    """``SCHEME://HOST:PORT``, with ``/IDCODE`` and ``?data_port=PORT`` where they are needed."""

    text: str
    scheme: str
    host: str
    port: int
    idcode: int | None
    data_port: int | None
    """Where the data come by UDP, if only the commands and their answers go by TCP."""

    @classmethod
    def parse(cls, text: str) -> "Address":
        """Read an address, or say what is wrong with it."""
        check_kind("address", text, str)
        wrong = InputError(
            f"'{text}' is no address of a stream. Write tcp://HOST:PORT, udp://HOST:PORT or "
            "udp-listen://HOST:PORT, and then /IDCODE if the device asks for its own."
        )
        try:
            parts = urlsplit(text.strip())
            host, port, query = parts.hostname or "", parts.port, dict(parse_qsl(parts.query))
            host.encode("idna")  # as the socket will
            idcode = int(path) if (path := parts.path.strip("/")) else None
            data_port = int(query.pop("data_port")) if "data_port" in query else None
        except ValueError:
            raise wrong from None
        if parts.scheme not in _SCHEMES or not host or not port or (parts.query and not data_port):
            raise wrong
        if idcode is not None and not 0 <= idcode <= LARGEST_IDCODE:
            raise InputError(f"An ID code is from 0 to {LARGEST_IDCODE}, not {idcode}.")
        if data_port and (query or parts.scheme != "tcp" or not 0 < data_port <= LARGEST_PORT):
            raise InputError(f"'{text}': only tcp:// takes ?data_port=, with the number of a port.")
        return cls(text.strip(), parts.scheme, host, port, idcode, data_port)

    @property
    def takes_commands(self) -> bool:
        """Whether the other end is asked for its frames, and does not just send them."""
        return self.scheme != "udp-listen"
