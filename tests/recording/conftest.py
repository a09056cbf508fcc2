import pytest

from harness import Recording


@pytest.fixture
def load(tmp_path):
    """Writes text or bytes to a file, and opens it."""

    def read(content, name="a.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Recording.load(tmp_path / name, **options)

    return read
