"""Whether an E-ARK package is whole: its METS files, all that they refer to, and every checksum."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from crosswalks.containers.loose import readable
from crosswalks.containers.verified import Verified
from crosswalks.eark.names import METS_FILE, mets_in, record_path
from crosswalks.job import Job
from crosswalks.payload import Payload, is_remote
from crosswalks.xml.reading import XLINK, parse_xml
from ontology.findings import FondsgraphError, refusal

Element = etree._Element

# What CSIP requires of the package's METS, though the package can be read without it.
_EXPECTED = {
    "CSIP2": ("mets/@TYPE", "normalize-space(@TYPE)"),
    "CSIP6": ("mets/@PROFILE", "normalize-space(@PROFILE)"),
    "CSIP7": ("metsHdr/@CREATEDATE", "*[local-name()='metsHdr']/@CREATEDATE"),
    "CSIP9": ("metsHdr/@csip:OAISPACKAGETYPE", "*/@*[local-name()='OAISPACKAGETYPE']"),
    "CSIP13": ("an agent for the software that made it", "*/*[local-name()='agent'][@OTHERTYPE='SOFTWARE']"),
    "CSIP82": ("a structMap labelled CSIP", "*[local-name()='structMap'][@LABEL='CSIP']"),
}


@dataclass(frozen=True, slots=True)
class Reference:
    """A `file` or `mdRef`, with the name of its file in the package, or else its address elsewhere."""

    element: Element
    name: str = ""
    address: str = ""


class Package:
    """Making one verifies it. The job then has an error for each fault."""

    def __init__(self, folder: Path, job: Job) -> None:
        self._job, self._payload = job, Payload(folder, job)
        self.files = Verified(self._payload, job)
        path = mets_in(folder)
        if path is None or path.name not in self._payload.files:
            message = "An E-ARK package has this file at its top. Name the folder that holds it."
            raise refusal("missing-file", message, METS_FILE)
        self.name, self.mets = path.name, parse_xml(path, job)
        self.documents = {self.name: self.mets}
        self.references: list[Reference] = []
        self._is_all_read = True
        self._check_header()
        self._follow(self.name)
        self.files.verify()
        self._check_sizes()
        self._check_unlisted()

    def _check_header(self) -> None:
        if etree.QName(self.mets).localname != "mets":
            raise refusal("not-mets", "This is not a METS document. Make the package again.", self.name)
        if not self.mets.get("OBJID", "").strip():
            message = "The package has no identifier (CSIP1). Give mets/@OBJID the name of its folder."
            self._job.error("eark-requirement", message, self._place(self.name, self.mets))
        for agent in self.mets.iterfind("{*}metsHdr/{*}agent[@OTHERTYPE='SOFTWARE']"):
            if not agent.findtext("{*}name", "").strip():
                message = "The software that made the package has no name (CSIP14). Fill in agent/name."
                self._job.error("eark-requirement", message, self._place(self.name, agent))
        for rule, (what, test) in _EXPECTED.items():
            if not self.mets.xpath(test):
                self._job.warn("eark-incomplete", f"{rule} requires {what}. Add it.", self.name)

    def _follow(self, document: str) -> None:
        root = self.documents[document]
        for element in _own(root, "file", "mdRef"):
            is_file = etree.QName(element).localname == "file"
            links = element.findall("{*}FLocat") if is_file else [element]
            self._add(element, [_href(link) for link in links], document)
        inner = [self._find(_href(pointer), document, pointer) for pointer in _own(root, "mptr")]
        inner += [name for name in self.files.checksums if _is_representation_mets(name)]
        for name in inner:
            if name and name not in self.documents and self._load(name):
                self._follow(name)
        self._check_identifiers(document)

    def _load(self, name: str) -> bool:
        try:
            self.documents[name] = parse_xml(self._payload.files[name], self._job)
        except FondsgraphError as error:
            self._is_all_read = False
            for finding in error.findings:
                place = posixpath.join(posixpath.dirname(name), finding.location)
                self._job.error(finding.code, finding.message, place)
            self.documents[name] = etree.Element("mets")
        return len(self.documents[name]) > 0

    def _add(self, element: Element, hrefs: list[str], document: str) -> None:
        place = self._place(document, element)
        local = [href for href in hrefs if not is_remote(href)]
        for name in filter(None, (self._find(href, document, element) for href in local)):
            self.references.append(Reference(element, name))
            checksum = element.get("CHECKSUM", "").strip()
            self.files.expect(name, element.get("CHECKSUMTYPE", ""), checksum, place)
            if not checksum or not element.get("CHECKSUMTYPE"):
                message = f"“{readable(name)}” has no CHECKSUM and CHECKSUMTYPE (CSIP71, CSIP72). Add both."
                self._job.error("eark-requirement", message, place)
        if hrefs and not local:
            self.references.append(Reference(element, address=hrefs[0]))
            message = f"“{hrefs[0]}” is outside the package. It is not fetched, and so not verified."
            self._job.warn("file-held-elsewhere", message, place)
        elif not hrefs and element.find("{*}FContent") is None and element.find("{*}file") is None:
            self._job.error("eark-requirement", "This file has no location (CSIP76). Add its FLocat.", place)

    def _find(self, href: str, document: str, element: Element) -> str | None:
        folder = posixpath.dirname(document)
        # Some tools encode a path as a form value, and some give it from the top of the package.
        for base in dict.fromkeys((folder, "")):
            for reading in dict.fromkeys((href, href.replace("+", " "))):
                if name := self._payload.find(reading, relative_to=base, encoded=True):
                    return name
        self.files.report_missing(href, self._place(document, element), folder)
        return None

    def _check_identifiers(self, document: str) -> None:
        root = self.documents[document]
        # A representation may point at the package's metadata.
        known = {each.get("ID") for mets in (root, self.mets) for each in mets.iterfind(".//*[@ID]")}
        for element in _own(root, "file", "fileGrp", "div", "fptr", "area"):
            for attribute in ("FILEID", "DMDID", "ADMID"):
                for missing in sorted(set(element.get(attribute, "").split()) - known):
                    message = f"{attribute} names “{missing}”, and nothing has that ID. Correct or remove it."
                    self._job.error("dangling-reference", message, self._place(document, element))

    def _check_sizes(self) -> None:
        for reference in self.references:
            name, stated = reference.name, reference.element.get("SIZE", "").strip()
            if name and stated and name not in self.files.damaged:
                size = self._payload.files[name].stat().st_size
                if (stated.lstrip("+0") or "0") != str(size):
                    message = f"SIZE says {stated} bytes, but the file has {size}. Make the package again."
                    self._job.error("size-mismatch", message, readable(name))

    def _check_unlisted(self) -> None:
        for name in self._payload.unlisted([*self.files.checksums, *self.documents]):
            if not record_path(name):
                message = "No METS file lists this, so it is not verified. It is kept for staff."
                self._job.warn("unlisted-file", message, readable(name))
            elif self._is_all_read:
                message = "No METS file lists this record. Remove it, or make the package again."
                self._job.error("unlisted-file", message, readable(name))

    @staticmethod
    def _place(document: str, element: Element) -> str:
        return f"{readable(document)}, line {element.sourceline}"


def _own(root: Element, *names: str) -> Iterator[Element]:
    """METS's elements of these names, and not those of metadata that it wraps."""
    namespace = etree.QName(root).namespace or ""
    found = root.iter(*(f"{{{namespace}}}{name}" for name in names))
    return (element for element in found if next(element.iterancestors("{*}xmlData"), None) is None)


def _href(link: Element) -> str:
    return link.get(f"{{{XLINK}}}href") or link.get("href") or ""


def _is_representation_mets(name: str) -> bool:
    steps = name.lower().split("/")
    return len(steps) == 3 and steps[::2] == ["representations", METS_FILE.lower()]
