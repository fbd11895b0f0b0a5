"""A subtree as an E-ARK SIP with one representation."""

from collections.abc import Mapping
from importlib.metadata import version

from pyoxigraph import NamedNode

from crosswalks.checksums import CHECKSUM_TYPES, checksum_type_named
from crosswalks.containers.listing import ListingSink
from crosswalks.containers.metadata import DESCRIPTION, DESCRIPTIVE, EVENTS, write_metadata
from crosswalks.containers.records import write_records
from crosswalks.eark.names import CSIP, CSIP_PROFILE, METS, METS_FILE, REPRESENTATIONS, SIP, SIP_PROFILE
from crosswalks.job import Job
from crosswalks.payload import href
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.reading import XLINK, XSI
from crosswalks.xml.streaming import XmlStream
from ontology.entities import name_of
from ontology.findings import refusal
from ontology.model import File, Holdings
from ontology.terms import DCTERMS, FG, moment

_REPRESENTATION = "rep1"
_GUIDE = "documentation/README.txt"
_SCHEMA = "schemas/package.xsd"
_GUIDE_TEXT = f"""\
This is an E-ARK information package (CSIP 2.1), made by fondsgraph.

{METS_FILE}: lists every file with its checksum
{DESCRIPTIVE}: the hierarchy and its description, as EAD 2002, with a link to each record
{EVENTS}: the files' formats and the events, as PREMIS 3
{DESCRIPTION}: all of that as RDF, with earlier versions and what is closed
{REPRESENTATIONS}{_REPRESENTATION}/data/: the records, in a folder for each unit of description
{_SCHEMA}: imports the published schemas of all the XML here
"""
_SCHEMAS = {
    METS: "https://www.loc.gov/standards/mets/mets.xsd",
    XLINK: "https://www.loc.gov/standards/xlink/xlink.xsd",
    CSIP: "https://earkcsip.dilcis.eu/schema/DILCISExtensionMETS.xsd",
    SIP: "https://earksip.dilcis.eu/schema/DILCISExtensionSIPMETS.xsd",
}
_METADATA_SCHEMAS = {
    "urn:isbn:1-931666-22-9": "https://www.loc.gov/ead/ead.xsd",
    "http://www.loc.gov/premis/v3": "https://www.loc.gov/standards/premis/v3/premis-v3-0.xsd",
}
_NAMESPACES = {"xmlns": METS, "xmlns:csip": CSIP, "xmlns:sip": SIP, "xmlns:xlink": XLINK, "xmlns:xsi": XSI}


def write_package(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    checksum_type = checksum_type_named(job.options.checksum) or ""
    if checksum_type not in CHECKSUM_TYPES:
        message = f"“{job.options.checksum}” cannot be written. Use one of: {', '.join(CHECKSUM_TYPES)}."
        raise refusal("unknown-checksum-type", message)
    package = ListingSink(sink, name, checksum_type)
    paths = write_records(holdings, package, f"{REPRESENTATIONS}{_REPRESENTATION}/data", job)
    if not paths:
        package.make_folder(REPRESENTATIONS.rstrip("/"))
    write_bytes(package, _GUIDE, _GUIDE_TEXT.encode())
    _write_schema(package)
    write_metadata(holdings, package, paths, job)
    with sink.open(f"{name}/{METS_FILE}") as stream:
        _Mets(XmlStream(stream), holdings, package, paths, checksum_type, job).write(name)


def _write_schema(package: Sink) -> None:
    with package.open(_SCHEMA) as stream:
        xml = XmlStream(stream)
        with xml.element("xs:schema", {"xmlns:xs": "http://www.w3.org/2001/XMLSchema"}):
            for namespace, url in (_SCHEMAS | _METADATA_SCHEMAS).items():
                xml.leaf("xs:import", "", {"namespace": namespace, "schemaLocation": url})


class _Mets:
    def __init__(
        self,
        xml: XmlStream,
        holdings: Holdings,
        package: ListingSink,
        paths: Mapping[NamedNode, str],
        checksum_type: str,
        job: Job,
    ) -> None:
        self._xml, self._holdings, self._listed, self._paths = xml, holdings, package.listed, paths
        self._checksum_type, self._job, self._now = checksum_type, job, moment(job.now).value
        self._kind = (job.options.package_type or "sip").upper()
        self._file_ids = {iri: f"file-{number}" for number, iri in enumerate(paths, 1)}
        aids = (name for name in package.listed if name.startswith(DESCRIPTIVE))
        self._aids = {f"dmd-ead-{number}": name for number, name in enumerate(aids, 1)}

    def write(self, name: str) -> None:
        root = {
            **_NAMESPACES,
            "xsi:schemaLocation": " ".join(f"{namespace} {url}" for namespace, url in _SCHEMAS.items()),
            "OBJID": name,
            "LABEL": self._holdings.roots[0].text(DCTERMS.title),
            "TYPE": "Mixed",
            "csip:CONTENTINFORMATIONTYPE": "MIXED",
            "PROFILE": SIP_PROFILE if self._kind == "SIP" else CSIP_PROFILE,
        }
        with self._xml.element("mets", root):
            self._header()
            self._metadata()
            self._files()
            self._structure(name)

    def _header(self) -> None:
        xml, top = self._xml, self._holdings.roots[0]
        dates = {"CREATEDATE": self._now, "LASTMODDATE": self._now}
        with xml.element("metsHdr", {**dates, "RECORDSTATUS": "NEW", "csip:OAISPACKAGETYPE": self._kind}):
            with xml.element("agent", {"ROLE": "CREATOR", "TYPE": "OTHER", "OTHERTYPE": "SOFTWARE"}):
                xml.leaf("name", "fondsgraph")
                xml.leaf("note", version("fondsgraph"), {"csip:NOTETYPE": "SOFTWARE VERSION"})
            if submitter := self._submitter():
                with xml.element(
                    "agent", {"ROLE": "OTHER", "OTHERROLE": "SUBMITTER", "TYPE": "ORGANIZATION"}
                ):
                    xml.leaf("name", submitter)
                    if code := self._job.institution("code"):
                        xml.leaf("note", code, {"csip:NOTETYPE": "IDENTIFICATIONCODE"})
            if code := top.text(DCTERMS.identifier):
                xml.leaf("altRecordID", code, {"TYPE": "REFERENCECODE"})

    def _submitter(self) -> str:
        entities = self._holdings.entities
        holders = (entities[iri] for iri in self._holdings.roots[0].links(FG.repository) if iri in entities)
        name = self._job.institution("name") or min(map(name_of, holders), default="")
        if not (name := name or str(self._job.settings.get("title", ""))):
            message = "A SIP names who submits it (SIP15). Export it from an archive that has a name."
            self._job.warn("eark-incomplete", message, METS_FILE)
        return name

    def _metadata(self) -> None:
        for identifier, name in self._aids.items():
            self._section("dmdSec", identifier, name, {"MDTYPE": "EAD", "MDTYPEVERSION": "2002"})
        turtle = {"MDTYPE": "OTHER", "OTHERMDTYPE": "RDF", "MIMETYPE": "text/turtle"}
        self._section("dmdSec", "dmd-rdf", DESCRIPTION, turtle)
        with self._xml.element("amdSec", {"ID": "amd"}):
            self._section("digiprovMD", "amd-premis", EVENTS, {"MDTYPE": "PREMIS", "MDTYPEVERSION": "3.0"})

    def _section(self, element: str, identifier: str, name: str, kind: dict[str, str]) -> None:
        with self._xml.element(element, {"ID": identifier, "CREATED": self._now, "STATUS": "CURRENT"}):
            self._xml.leaf(
                "mdRef", "", {**_link(name), "MIMETYPE": "application/xml", **kind, **self._fixity(name)}
            )

    def _files(self) -> None:
        xml = self._xml
        with xml.element("fileSec", {"ID": "files"}):
            with xml.element("fileGrp", {"ID": "group-documentation", "USE": "Documentation"}):
                self._file(_GUIDE, {"ID": "file-guide", "MIMETYPE": "text/plain"})
            with xml.element("fileGrp", {"ID": "group-schemas", "USE": "Schemas"}):
                self._file(_SCHEMA, {"ID": "file-schema", "MIMETYPE": "application/xml"})
            if self._paths:
                use = {
                    "USE": f"Representations/{_REPRESENTATION}/data",
                    "csip:CONTENTINFORMATIONTYPE": "MIXED",
                }
                with xml.element("fileGrp", {"ID": "group-records", **use}):
                    for file in self._holdings.files():
                        if file.iri in self._paths:
                            self._file(
                                self._paths[file.iri], {"ID": self._file_ids[file.iri], **_facts(file)}
                            )

    def _file(self, name: str, attributes: dict[str, str]) -> None:
        with self._xml.element("file", {**attributes, **self._fixity(name)}):
            self._xml.leaf("FLocat", "", _link(name))

    def _fixity(self, name: str) -> dict[str, str]:
        listed, kind = self._listed[name], self._checksum_type
        return {
            "SIZE": str(listed.size),
            "CREATED": self._now,
            "CHECKSUM": listed.digests[kind],
            "CHECKSUMTYPE": kind,
        }

    def _structure(self, name: str) -> None:
        xml = self._xml
        groups = {"documentation": "Documentation", "schemas": "Schemas"}
        groups |= {"records": "Representations"} if self._paths else {}
        with (
            xml.element("structMap", {"ID": "map-csip", "TYPE": "PHYSICAL", "LABEL": "CSIP"}),
            xml.element("div", {"ID": "div-package", "LABEL": name}),
        ):
            links = {"DMDID": " ".join([*self._aids, "dmd-rdf"]), "ADMID": "amd-premis"}
            xml.leaf("div", "", {"ID": "div-metadata", "LABEL": "Metadata", **links})
            for key, label in groups.items():
                with xml.element("div", {"ID": f"div-{key}", "LABEL": label}):
                    xml.leaf("fptr", "", {"FILEID": f"group-{key}"})


def _link(name: str) -> dict[str, str]:
    return {"LOCTYPE": "URL", "xlink:type": "simple", "xlink:href": href(name)}


def _facts(file: File) -> dict[str, str]:
    key = file.text(FG.pronom)
    return {
        "MIMETYPE": file.text(DCTERMS.format) or "application/octet-stream",
        "OWNERID": file.iri.value,
        "sip:FILEFORMATNAME": file.text(FG.formatName),
        "sip:FORMATREGISTRY": "PRONOM" if key else "",
        "sip:FORMATREGISTRYKEY": key,
    }
