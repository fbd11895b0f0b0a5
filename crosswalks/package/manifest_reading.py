"""root.xml in, in either form, and whether it holds what the standard requires."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree

from crosswalks.job import Job
from crosswalks.package.manifest import CSIP, CURRENT, FINISHED, NOT_FINISHED, PREVIOUS, Entry, date_time
from crosswalks.package.names import MANIFEST
from crosswalks.xml.reading import parse_xml
from ontology.findings import Finding, FondsgraphError, Severity, refusal
from ontology.profiles.profile import list_places

_REQUIRED = {
    "mets": ("OBJID", "CHECKSUM", "CHECKSUMTYPE"),
    "metsHdr": ("ID", "CREATEDATE", "RECORDSTATUS", "OAISPACKAGETYPE"),
    "agent": ("ID", "ROLE", "TYPE", "NAME"),
    "dmdSec": ("ID", "GROUPID", "CREATED", "STATUS"),
    "mdRef": ("LOCTYPE", "MDTYPE"),
    "amdSec": ("ID", "CREATED", "STATUS"),
    "file": ("ID", "MIMETYPE", "NAME", "OWNERID"),
}
_LISTED = {
    ("metsHdr", "RECORDSTATUS"): (FINISHED, NOT_FINISHED),
    ("metsHdr", "OAISPACKAGETYPE"): ("SIP", "AIP"),
    ("agent", "ROLE"): ("CREATOR", "EDITOR", "IPOWNER"),
    ("agent", "TYPE"): ("INDIVIDUAL", "ORGANIZATION"),
    ("dmdSec", "STATUS"): (CURRENT, PREVIOUS),
    ("amdSec", "STATUS"): (CURRENT, PREVIOUS),
    ("mdRef", "LOCTYPE"): ("ARK", "URN", "URL", "PURL", "HANDLE", "DOI", "OTHER"),
}
_TIMES = ("CREATEDATE", "LASTMODDATE", "CREATED", "MIGRATIONDATE")
_REFERENCES = {"DMDID": "dmdSec", "AMDID": "amdSec", "FILEID": "file"}
# DATE and DATA are what is left of MIGRATION:DATE and MIGRATION:DATA where the prefix is declared.
_OTHER_SPELLINGS = {
    "ADMID": "AMDID",
    "DATE": "MIGRATIONDATE",
    "DATA": "MIGRATIONDATA",
    "SCANNEROPERATOR": "SCANEROPERATOR",
}
_AS_PRINTED = re.compile(rb"(?<=\s)(?:(MIGRATION): ?(DAT[EA])|(SCANN?ER) (OPERATOR))(?=\s*=)")


def read_manifest(path: Path, job: Job) -> Entry:
    root = _parse(path, job)
    manifest = _entry(root)
    if manifest.name != "mets":
        message = (
            f"Its root element is <{manifest.name}>, not <mets>. Ask the depositor for the package's METS."
        )
        raise refusal("not-mets", message, MANIFEST)
    waiting = [(root, manifest)]
    while waiting:
        element, entry = waiting.pop()
        children = list(element.iterchildren("{*}*"))
        if entry.name == "xmlData":
            entry.wrapped = next(iter(children), None)
        else:
            entry.children = [_entry(child) for child in children]
            waiting += zip(children, entry.children, strict=True)
        if entry.name == "agent" and not entry["NAME"]:
            entry.attributes["NAME"] = next((c.text for c in entry.children if c.name.lower() == "name"), "")
    return manifest


def check_manifest(manifest: Entry, severity: Severity, job: Job) -> None:
    """`severity` is that of a required part that is missing."""
    places: dict[tuple[str, Severity, str], list[str]] = defaultdict(list)
    for entry in manifest.walk():
        for problem in _problems(entry, severity):
            places[problem].append(entry.location)
    for name in ("metsHdr", "agent"):
        if not manifest.all(name):
            message = f"There is no <{name}>. The standard requires it; add it."
            places["required-element-missing", severity, message].append(MANIFEST)
    for (code, level, message), found in places.items():
        job.findings.append(Finding(code, level, message, list_places(found, every=level == "error")))
    _check_references(manifest, job)


def _problems(entry: Entry, severity: Severity) -> Iterator[tuple[str, Severity, str]]:
    required = _REQUIRED.get(entry.name, ())
    for name in (*required, "OTHERLOCTYPE") if entry["LOCTYPE"] == "OTHER" and required else required:
        if not entry[name]:
            message = f"<{entry.name}> has no {name}. The standard requires it; add it."
            yield "required-attribute-missing", severity, message
    for name, value in entry.attributes.items():
        if value and (listed := _LISTED.get((entry.name, name))) and value not in listed:
            message = f"{name} of <{entry.name}> is “{value}”. It should be one of: {', '.join(listed)}."
            yield "value-not-listed", "warning", message
        elif value and name in _TIMES and not date_time(value):
            message = f"{name} of <{entry.name}> is “{value}”, not a time such as 2021-02-01T09:00:00."
            yield "unreadable-time", "warning", message


def _check_references(manifest: Entry, job: Job) -> None:
    # METS lets ADMID name a part of an amdSec.
    known = {
        name: {part["ID"] for entry in manifest.all(target) for part in entry.walk()}
        for name, target in _REFERENCES.items()
    }
    for entry in manifest.walk():
        for name, target in _REFERENCES.items():
            for reference in entry[name].split():
                if reference not in known[name] and entry[name] not in known[name]:
                    message = (
                        f"{name} names “{reference}”, but no <{target}> has that ID. Correct or remove it."
                    )
                    job.error("dangling-reference", message, entry.location)


def _entry(element: etree._Element) -> Entry:
    name = str(element.tag).rpartition("}")[2]
    attributes = {_standard_name(key): value.strip() for key, value in element.items()}
    for key in attributes:
        if (name, key) in _LISTED:
            attributes[key] = " ".join(attributes[key].upper().replace("_", " ").split())
    return Entry(name, attributes, text=(element.text or "").strip(), line=element.sourceline or 0)


@lru_cache(maxsize=256)
def _standard_name(attribute: str) -> str:
    name = re.sub(r"[_.-]", "", attribute.rpartition("}")[2]).upper()
    return _OTHER_SPELLINGS.get(name, name)


def _parse(path: Path, job: Job) -> etree._Element:
    """The tables print three names that XML does not allow, and a prefix without its namespace."""
    try:
        return parse_xml(path, job)
    except FondsgraphError as error:
        if error.findings[0].code != "xml-ill-formed":
            raise
        content = path.read_bytes()
        mended = _AS_PRINTED.sub(lambda found: b"".join(filter(None, found.groups())), content)
        if b"xmlns:csip" not in mended and b"csip:" in mended:
            mended = re.sub(
                rb"<(\w+:)?mets(?=\s)", rb'\g<0> xmlns:csip="%b"' % CSIP.encode(), mended, count=1
            )
        if mended == content:
            raise
    with TemporaryDirectory(dir=job.scratch) as folder:
        (copy := Path(folder, MANIFEST)).write_bytes(mended)
        root = parse_xml(copy, job)
    message = "Some names are spelled as the standard prints them, which XML does not allow. They were read."
    job.warn("names-as-printed", message, MANIFEST)
    return root
