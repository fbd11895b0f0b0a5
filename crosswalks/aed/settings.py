"""The `[aed]` table of fondsgraph.toml: the institution, its official, and values for every document."""

from collections.abc import Mapping
from typing import Any

from crosswalks.aed.components import MAKER, RESPONSIBLE_OFFICIAL, Component, contact_part
from crosswalks.aed.names import as_edrpou
from ontology.findings import FondsgraphError, refusal
from ontology.model import Part, Statement
from ontology.terms import FG, text

MEGABYTE = 1_000_000
_LARGEST_FILE_MB = 500
OF_DOCUMENTS = Component(
    "document",
    {
        "dcud": FG.dkudCode,
        "type": FG.typeCode,
        "retain": FG.retention,
        "char_set": FG.characterSet,
        "sign_type": FG.signatureStandard,
    },
)


class AedSettings:
    """A key that is set to "" gives an empty text, which says that there is no such value."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        table = _table(settings, "aed", "aed")
        _require_known(table, ("edrpou", "largest_file_mb", "organisation", "official", "document"), "aed")
        maker = _statements(table, MAKER, "aed.organisation")
        institution = str(settings.get("institution", {}).get("name", ""))
        if institution and not Part(maker).text(FG.fullName):
            maker = [s for s in maker if s[0] != FG.fullName] + [(FG.fullName, text(institution))]
        self.maker = Part(maker)
        self.official = Part(_statements(table, RESPONSIBLE_OFFICIAL, "aed.official"))
        self.document = Part(_statements(table, OF_DOCUMENTS, "aed.document"))
        code = _text(table, "edrpou", "aed") if "edrpou" in table else ""
        self.edrpou = as_edrpou(code)
        if code and not self.edrpou:
            raise _bad("aed", 'Write edrpou as 8 to 10 digits in quotes: edrpou = "01234567".')
        megabytes = table.get("largest_file_mb", _LARGEST_FILE_MB)
        if type(megabytes) is not int or megabytes < 1:
            raise _bad("aed", "Write largest_file_mb as a whole number above 0.")
        self.largest_file: int = megabytes * MEGABYTE

    def too_large(self, size: int) -> str:
        return (
            f"At {size / MEGABYTE:,.1f} MB this is over the limit of {self.largest_file // MEGABYTE:,} MB"
            " for an AED file, which is read in memory. Raise largest_file_mb under [aed] in fondsgraph.toml."
        )


def _statements(parent: Mapping[str, Any], component: Component, place: str) -> list[Statement]:
    table = _table(parent, component.tag, place)
    terms = {name.rstrip("?"): term for name, term in component.attributes.items()}
    nested = ["address"] * bool(component.address) + ["contacts"] * component.has_contacts
    _require_known(table, (*terms, *nested), place)
    statements: list[Statement] = [
        (terms[key], text(_text(table, key, place))) for key in table if key in terms
    ]
    if component.address and (address := _statements(table, component.address, f"{place}.address")):
        statements.append((FG.postalAddress, Part(address)))
    contacts = _table(table, "contacts", f"{place}.contacts")
    for number, kind in enumerate(contacts, 1):
        statements.append(
            (FG.contact, contact_part(number, kind, _text(contacts, kind, f"{place}.contacts")))
        )
    return statements


def _table(parent: Mapping[str, Any], key: str, place: str) -> Mapping[str, Any]:
    table = parent.get(key, {})
    if not isinstance(table, dict):
        raise _bad(place, f"Write [{place}] on a line of its own, with its values below it.")
    return table


def _text(table: Mapping[str, Any], key: str, place: str) -> str:
    if type(table[key]) not in (str, int):
        raise _bad(place, f"Write the value of {key} as text in quotes.")
    return str(table[key]).strip()


def _require_known(table: Mapping[str, Any], keys: tuple[str, ...], place: str) -> None:
    if unknown := [key for key in table if key not in keys]:
        raise _bad(place, f"There is no setting “{unknown[0]}”. Use one of: {', '.join(keys)}.")


def _bad(place: str, message: str) -> FondsgraphError:
    return refusal("bad-settings", message, f"fondsgraph.toml, [{place}]")
