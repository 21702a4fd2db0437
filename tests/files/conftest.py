import pytest

from parsets_cluster.files import read_table


@pytest.fixture
def read(tmp_path):
    """Write text or bytes to a file, and read that."""

    def read(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / name, quiet=True, **options)

    return read
