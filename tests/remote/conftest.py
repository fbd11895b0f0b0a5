import pytest

from tests.remote.material import made_on
from tests.remote.servers import CREDENTIALS, Embedded, Oxigraph, Virtuoso


def _running(kind, tmp_path_factory):
    if not kind.program:
        pytest.skip(f"{kind.name} is not installed")
    server = kind(tmp_path_factory.mktemp(kind.name))
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("FONDSGRAPH_GRAPH_TOKEN", raising=False)
        for name, value in CREDENTIALS.items():
            patch.setenv(name, value)
        server.start()
        yield server
    server.kill()


@pytest.fixture(scope="session")
def oxigraph(tmp_path_factory):
    yield from _running(Oxigraph, tmp_path_factory)


@pytest.fixture(scope="session")
def virtuoso(tmp_path_factory):
    yield from _running(Virtuoso, tmp_path_factory)


@pytest.fixture(scope="module", params=["embedded", "oxigraph", "virtuoso"])
def engine(request):
    return Embedded if request.param == "embedded" else request.getfixturevalue(request.param)


@pytest.fixture(params=["oxigraph", "virtuoso"])
def server(request):
    """It is running again after the test, whatever that did to it."""
    running = request.getfixturevalue(request.param)
    yield running
    running.start()


@pytest.fixture
def archive(engine, tmp_path):
    return made_on(engine, tmp_path)


@pytest.fixture
def remote(server, tmp_path):
    return made_on(server, tmp_path)
