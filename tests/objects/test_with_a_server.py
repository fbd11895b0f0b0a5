"""The graph on a SPARQL server, and the journal and files in a bucket, at once."""

import pytest

import fondsgraph
from repository.following import FollowingArchive
from tests.objects.material import holding, joined
from tests.remote.servers import Oxigraph
from tests.repository.finding_aids import c, deliver, ead, outline
from tests.web.harbour import attach, pdf
from web.app import create_app


@pytest.fixture
def shared(s3, tmp_path):
    if not Oxigraph.program:
        pytest.skip("oxigraph is not installed")
    (tmp_path / "server").mkdir()
    server = Oxigraph(tmp_path / "server")
    server.start()
    yield fondsgraph.create(tmp_path / "archive", **server.urls, **s3.new_place())
    server.kill()


def test_a_follower_and_two_writers_share_a_server_and_a_bucket(shared, tmp_path):
    follower, other = FollowingArchive(shared.path), joined(shared)
    get = create_app(follower).test_client().get
    deliver(shared, ead(c("Zymurgy", code="Z")))
    attach(other, "Z", letter_pdf=pdf("Dear Quixotry"))
    follower.catch_up()
    assert "Zymurgy" in get("/search?q=Quixotry").text and holding(follower.folder, "Quixotry")

    assert other.backup(tmp_path / "backup").ok
    assert not fondsgraph.open(tmp_path / "backup")._stored.graph_is_external

    other.withdraw("Z", why="Order")
    assert get("/id/Z").status_code == 410
    shared.purge("Z", why="Order")
    follower.catch_up()
    assert holding(follower.folder, "Quixotry") == holding(follower.folder, "Zymurgy") == []
    assert outline(other) == ["Papers"] and get("/healthz").json["entry"] == 4
