import pytest

from tests.web import harbour as invented


@pytest.fixture(scope="session")
def harbour(tmp_path_factory):
    """No test changes it."""
    return invented.build(tmp_path_factory.mktemp("harbour"))


@pytest.fixture(scope="session")
def harbour_app(harbour):
    client = invented.client_of(harbour)
    # Pages that can do without the search index do not wait for it.
    client.get("/search")
    yield client.application
    client.application.extensions["fondsgraph"].queries.close()


@pytest.fixture
def client(harbour_app):
    return harbour_app.test_client()


@pytest.fixture(scope="session")
def site_url(harbour):
    with invented.served(harbour) as url:
        yield url
