import pytest

from tests.harvest.protocol import Site, configure
from tests.web import harbour as invented


@pytest.fixture(scope="session")
def harbour(tmp_path_factory):
    """No test changes it."""
    archive = invented.build(tmp_path_factory.mktemp("harbour"))
    configure(archive, page_size=50, admin_email="archive@archive.example")
    return archive


@pytest.fixture(scope="session")
def client(harbour):
    return invented.client_of(harbour)


@pytest.fixture(scope="session")
def site_url(harbour):
    with invented.served(harbour) as url:
        yield url


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "source")
