import pytest

from tests.desk.material import fonds
from tests.repository.finding_aids import deliver


@pytest.fixture
def held(archive):
    """F, with A (A1, A2) and B (B1)."""
    assert deliver(archive, fonds()).status == "ingested"
    return archive
