"""Trying a server's three addresses, before an archive is made to depend on them."""

import secrets
from contextlib import closing

from ontology.findings import refusal
from repository.remote.answers import Select, answer_to
from repository.remote.client import Client
from repository.remote.settings import ServerSettings


def probe(settings: ServerSettings) -> None:
    graph = f"urn:fondsgraph:probe:{secrets.token_hex(8)}"
    held = Select.of("?said", f"FROM <{graph}>", f"<{graph}> ?term ?said")
    with closing(Client(settings, retry_seconds=0)) as client:
        answer_to(client, held)
        client.update(f'INSERT DATA {{ GRAPH <{graph}> {{ <{graph}> <{graph}> "update_url" }} }}')
        try:
            client.load(graph, f'<{graph}> <{graph}> "graph_store_url" .\n'.encode())
            arrived = {said.value for (said,) in answer_to(client, held)}
        finally:
            client.update(f"DROP SILENT GRAPH <{graph}>")
    for name in sorted({"update_url", "graph_store_url"} - arrived):
        message = (
            f"What is written to “{name}” cannot be read at “query_url”. Give the addresses of one dataset."
        )
        raise refusal("bad-settings", message, "[graph]")
