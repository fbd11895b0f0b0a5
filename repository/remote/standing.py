"""Whether the graphs that a marker describes are this archive's to read and to build on."""

from contextlib import suppress
from pathlib import Path

from ontology.findings import FondsgraphError, UnavailableError
from repository.journal import DamagedEntryError, Journal
from repository.remote.marker import Marker
from repository.settings import Settings, read_settings
from repository.snapshots import CACHE_VERSION, State


def is_current(marker: Marker, settings: Settings) -> bool:
    """Whether they are whole, and need no rebuild."""
    state = marker.state
    return not marker.writing and (state.version, state.base) == (CACHE_VERSION, settings.base)


def refuse_if_of_another_journal(marker: Marker, journal: Journal, written: State | None) -> None:
    """`written` is the last state that this machine gave the server."""
    number = marker.state.entry
    is_ours = not number or journal.holds(number)
    if number and is_ours and marker.state != written:
        # A damaged entry is for `audit` to report.
        with suppress(DamagedEntryError):
            is_ours = journal.read(number).head == marker.state.head
    if not is_ours:
        message = (
            f"The SPARQL server holds entry {number}, which this journal does not. If this folder is a copy,"
            " take [graph] out of its settings. Otherwise restore the entry from a backup; or, to go back"
            " to the journal as it stands, delete the cache folder and run `fondsgraph rebuild`."
        )
        raise UnavailableError.of("graph-ahead", message)


def refuse_if_another_home(marker: Marker, folder: Path, settings: Settings) -> None:
    """A copy of an archive's folder would write to the same graphs. Two folders may share a bucket."""
    home, is_copy = Path(marker.home), False
    if marker.home and home != folder.resolve() and not settings.values.get("storage"):
        with suppress(FondsgraphError, OSError):
            theirs = read_settings(home)
            is_copy = (
                theirs.id == settings.id and bool(theirs.values.get("graph")) and not home.samefile(folder)
            )
    if is_copy:
        message = (
            f"The graph on the SPARQL server is that of the archive in {home}. If this folder is a copy,"
            " take [graph] out of its settings. If it takes that one's place, run `fondsgraph rebuild`."
        )
        raise UnavailableError.of("graph-in-use", message, str(folder))
