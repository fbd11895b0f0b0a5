"""The six verbs. Each reads the index at once, and leaves the slow writing of records for later."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache
from urllib.parse import urlsplit

from ontology.entities import name_of
from ontology.iris import iri_of, is_unit_slug
from ontology.terms import DCTERMS, FG
from repository.datestamps import Stamped
from repository.datestamps.listing import FONDS, LEVEL, Header, Kind, Selection
from repository.view import View
from web.oai.arguments import TOKEN, OaiError, Position, span_of
from web.oai.metadata import FORMATS, MetadataFormat, Source, escaped
from web.settings import HarvestSettings

_HEADERS_TO_A_PAGE, _SETS_TO_A_PAGE = 2000, 500


@lru_cache(maxsize=1024)
def datestamp(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def leaf(name: str, value: str) -> str:
    return f"<{name}>{escaped(value)}</{name}>"


class Verbs:
    def __init__(self, stamped: Stamped, arguments: Mapping[str, str], settings: HarvestSettings) -> None:
        self._view, self._listing, self._horizon = stamped.view, stamped.listing, stamped.horizon
        self._arguments, self._verb, self._settings = arguments, arguments["verb"], settings

    def answer(self) -> Iterable[str]:
        """The content of the verb's element. It may be read after the index is closed."""
        return {
            "Identify": self._identify,
            "ListMetadataFormats": self._list_formats,
            "ListSets": self._list_sets,
            "GetRecord": self._get_record,
            "ListIdentifiers": self._list,
            "ListRecords": self._list,
        }[self._verb]()

    def _identify(self) -> Iterable[str]:
        base, earliest = self._view.base, self._listing.earliest()
        host = urlsplit(base).hostname or ""
        stand_in = f"postmaster@{host if '.' in host else 'site.invalid'}"
        facts = {
            "repositoryName": self._view.settings.title,
            "baseURL": f"{base}oai",
            "protocolVersion": "2.0",
            "adminEmail": self._settings.admin_email or stand_in,
            "earliestDatestamp": datestamp(
                min(self._horizon, self._horizon if earliest is None else earliest)
            ),
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
        }
        return [leaf(name, value) for name, value in facts.items()]

    def _list_formats(self) -> Iterable[str]:
        formats = FORMATS
        if "identifier" in self._arguments:
            slug = self._known_slug()
            headers = {prefix: self._listing.header(each.kind, slug) for prefix, each in FORMATS.items()}
            formats = {
                prefix: FORMATS[prefix] for prefix, found in headers.items() if found and not found.is_gone
            }
            if not formats:
                raise OaiError("noMetadataFormats", "This item is deleted.")
        for_each = (
            leaf("metadataPrefix", prefix)
            + leaf("schema", each.schema_at(self._view.base))
            + leaf("metadataNamespace", each.namespace)
            for prefix, each in formats.items()
        )
        return [f"<metadataFormat>{facts}</metadataFormat>\n" for facts in for_each]

    def _list_sets(self) -> Iterable[str]:
        at = self._resumed() or Position(self._verb)
        size = self._page_size(_SETS_TO_A_PAGE)
        specs = self._listing.sets(at.key, size + 1)
        if not specs:
            code = "badResumptionToken" if at.cursor else "noSetHierarchy"
            raise OaiError(code, "There are no sets to list.")
        sets = [
            f"<set>{leaf('setSpec', spec)}{leaf('setName', _set_name(self._view, spec))}</set>\n"
            for spec in specs[:size]
        ]
        following = replace(at, key=specs[size - 1], cursor=at.cursor + size) if specs[size:] else None
        return [*sets, _token(at, following)]

    def _get_record(self) -> Iterable[str]:
        slug, format = self._known_slug(), _format(self._arguments["metadataPrefix"])
        if (header := self._listing.header(format.kind, slug)) is None:
            raise OaiError("cannotDisseminateFormat", "ListMetadataFormats gives the formats of this item.")
        return self._records([header], format, "")

    def _list(self) -> Iterable[str]:
        at = self._resumed() or self._start()
        if at.cursor and at.prefix not in FORMATS:
            raise OaiError("badResumptionToken", "Its format is not offered. Ask for the list again.")
        format, in_full = _format(at.prefix), self._verb == "ListRecords"
        size = self._page_size(format.page_size if in_full else _HEADERS_TO_A_PAGE)
        selection = Selection(format.kind, at.spec, at.stamp, at.key, at.until)
        found = self._listing.page(selection, size + 1)
        if not found and at.spec and not self._listing.sets("", 1):
            raise OaiError("noSetHierarchy", "There are no sets yet.")
        if not found:
            raise OaiError("noRecordsMatch", "No record is in that set, format and span of time.")
        headers, following = found[:size], None
        if found[size:]:
            # Records that change during a harvest come again at its end, so the list can grow.
            total = max(at.size or self._listing.count(selection), at.cursor + len(found))
            at, last = replace(at, size=total), headers[-1]
            following = replace(at, stamp=last.stamp, key=last.slug, cursor=at.cursor + size)
        else:
            at = replace(at, size=at.cursor + len(found))
        if in_full:
            return self._records(headers, format, _token(at, following))
        return [*(self._header(header) + "\n" for header in headers), _token(at, following)]

    def _start(self) -> Position:
        first, last = span_of(self._arguments)
        return Position(
            self._verb, self._arguments["metadataPrefix"], self._arguments.get("set", ""), last, first
        )

    def _resumed(self) -> Position | None:
        return Position.from_token(self._verb, self._arguments[TOKEN]) if TOKEN in self._arguments else None

    def _page_size(self, usual: int) -> int:
        return min(usual, self._settings.page_size)

    def _known_slug(self) -> str:
        start, _, slug = self._arguments["identifier"].rpartition("/")
        if (
            start != f"{self._view.base}id"
            or not is_unit_slug(slug)
            or not self._listing.header(Kind.UNIT, slug)
        ):
            raise OaiError("idDoesNotExist", "There is no such item. An identifier is the IRI of a unit.")
        return slug

    def _header(self, header: Header) -> str:
        status = ' status="deleted"' if header.is_gone else ""
        sets = "".join(f"<setSpec>{spec}</setSpec>" for spec in header.sets.split())
        identifier = leaf("identifier", f"{self._view.base}id/{header.slug}")
        return f"<header{status}>{identifier}<datestamp>{datestamp(header.stamp)}</datestamp>{sets}</header>"

    def _records(self, headers: list[Header], format: MetadataFormat, token: str) -> Iterator[str]:
        source = Source(self._view)
        for header in headers:
            metadata = "" if header.is_gone else f"<metadata>{format.record(source, header)}</metadata>"
            yield f"<record>{self._header(header)}{metadata}</record>\n"
        yield token


def _format(prefix: str) -> MetadataFormat:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(FORMATS)}.")
    return FORMATS[prefix]


def _token(at: Position, following: Position | None) -> str:
    """The last page of a list that has several carries an empty token."""
    if not following and not at.cursor:
        return ""
    size = f' completeListSize="{at.size}"' if at.size else ""
    return f'<{TOKEN}{size} cursor="{at.cursor}">{following.token() if following else ""}</{TOKEN}>'


def _set_name(view: View, spec: str) -> str:
    """A set outlasts what it is named for, so that its deletions can be harvested. It then has no name."""
    if spec.startswith(FONDS):
        top = view.record(iri_of(view.base, spec.removeprefix(FONDS)))
        return (top and (top.text(DCTERMS.title) or top.text(DCTERMS.identifier))) or spec
    level = view.record(FG[spec]) or view.record(iri_of(view.base, spec.removeprefix(LEVEL)))
    return f"Level: {name_of(level)}" if level else spec
