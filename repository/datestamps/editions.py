"""oai-state.json: since when records have been written with today's settings, by today's program.

The journal knows neither, so this is kept beside the settings, where it outlasts the cache.
"""

import json
from contextlib import suppress

from ontology.iris import digest
from repository.archive import Archive
from repository.change import program_name
from repository.datestamps.listing import Kind
from repository.disk import write_whole
from repository.settings import Settings

FILE_NAME = "oai-state.json"


def earliest_stamps(archive: Archive) -> dict[Kind, int]:
    """No standing record of a kind is older. For a server that is about to give its first answer."""
    path, now = archive.folder / FILE_NAME, int(archive.clock().timestamp())
    editions = {kind.name: _edition(kind, archive.settings) for kind in Kind}
    since = dict.fromkeys(editions, now if path.exists() else 0)
    held = None
    with suppress(OSError, ValueError, TypeError, KeyError):
        held = json.loads(path.read_bytes())
        for name, edition in editions.items():
            earlier = int(held[name]["since"])
            since[name] = earlier if held[name]["edition"] == edition else max(earlier, now)
    state = {name: {"edition": edition, "since": since[name]} for name, edition in editions.items()}
    if state != held:
        # If it cannot be written, the datestamps move again at the next start, and nothing is missed.
        with suppress(OSError):
            write_whole(path, json.dumps(state, indent=1).encode())
    return {kind: since[kind.name] for kind in Kind}


def _edition(kind: Kind, settings: Settings) -> str:
    """A digest of all that goes into a record, apart from the graph."""
    harvest = settings.values.get("harvest", {})
    keeper = [settings.title, settings.values.get("institution", {})]
    used = {
        Kind.UNIT: [],
        Kind.OBJECT: [keeper, harvest.get("provider", ""), harvest.get("rights", "")],
        Kind.FINDING_AID: [keeper, settings.values.get("eadi", {})],
    }
    return digest(program_name(), settings.base, json.dumps(used[kind], sort_keys=True))
