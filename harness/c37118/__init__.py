"""The frames of IEEE C37.118.2, to and from bytes. Nothing here opens a socket or a file."""
