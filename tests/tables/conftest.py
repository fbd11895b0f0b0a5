import pytest

from tests.tables.sheets import Reading, write_csv


@pytest.fixture
def sheet(tmp_path):
    """Writes a CSV file of the lines or rows given."""

    def write(*rows):
        return write_csv(tmp_path / "list.csv", [r.split(",") if isinstance(r, str) else r for r in rows])

    return write


@pytest.fixture
def read(sheet):
    return lambda *rows, **options: Reading(sheet(*rows), **options)


@pytest.fixture
def mapping(tmp_path):
    def write(text):
        (tmp_path / "mapping.toml").write_text(text, encoding="utf-8")
        return tmp_path / "mapping.toml"

    return write
