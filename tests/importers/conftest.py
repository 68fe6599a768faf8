import pytest

from luma_nxplcd.importers.tables import read_pin_table


@pytest.fixture
def read(tmp_path):
    def read(content, encoding=None):
        path = tmp_path / "glass.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_pin_table(path, encoding)

    return read
