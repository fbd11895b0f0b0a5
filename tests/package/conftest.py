import pytest

import fondsgraph
from tests.package.packages import SAMPLE, copy_of, ingested


@pytest.fixture(scope="package")
def accepted(tmp_path_factory):
    """An archive that holds the sample. Tests only read it."""
    archive = fondsgraph.create(tmp_path_factory.mktemp("accepted") / "archive", title="Example Archive")
    assert ingested(archive, SAMPLE).findings == []
    return archive


@pytest.fixture(scope="package")
def exported(accepted, tmp_path_factory):
    return accepted.export("GE_1", tmp_path_factory.mktemp("exported")).path


@pytest.fixture
def theirs(tmp_path):
    """The sample, to be altered."""
    return copy_of(SAMPLE, tmp_path / "theirs")


@pytest.fixture
def ours(exported, tmp_path):
    """The sample as we export it, to be altered."""
    return copy_of(exported, tmp_path / "ours")
