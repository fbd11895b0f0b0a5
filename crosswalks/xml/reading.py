"""XML in: tolerant of how a file was saved, and never reading anything but the file itself."""

import re
from pathlib import Path
from typing import Any

from lxml import etree

from crosswalks.job import Job
from crosswalks.limits import read_whole
from crosswalks.xml.encodings import codec_named, declared_encoding, decode, signed_encoding
from crosswalks.xml.entities import body_of, self_contained
from crosswalks.xml.writing import FORBIDDEN_CHARACTERS, xml_safe
from ontology.findings import FondsgraphError, refusal

XLINK = "http://www.w3.org/1999/xlink"
XSI = "http://www.w3.org/2001/XMLSchema-instance"

_SNIFFED_BYTES = 65_536
_LONGEST_PROLOG = 2 << 20
_START_TAG = re.compile(r"""<(?:([^\W\d][\w.-]*):)?([^\W\d][\w.-]*)((?:"[^"]*"|'[^']*'|[^>"'])*+)""")
_DECLARATION = re.compile(rb"<!(?:ENTITY|ATTLIST)")
_FIRST_ELEMENT = re.compile(r"<(?=[^\W\d])")
_CONTROL_REFERENCE = re.compile(
    r"(<!\[CDATA\[.*?\]\]>)|&#(?:0*([0-8]|1[124-9]|2\d|3[01])|x0*([0-8bBcCeEfF]|1[\da-fA-F]));", re.S
)


def parse_xml(path: Path, job: Job) -> etree._Element:
    """The root element, without comments, processing instructions or entity references."""
    try:
        content = read_whole(path)
    except OSError as error:
        raise refusal("unreadable-file", f"The file cannot be read: {error.strerror}.", path.name) from None
    root = None if job.options.encoding else _parse_ordinary(content)
    return _parse_with_care(content, job, path.name) if root is None else root


def sniff_xml(path: Path) -> str:
    """The decoded beginning of the file, or "" if it is not XML."""
    text = _beginning(path, _SNIFFED_BYTES)
    # A DOCTYPE with whole entity sets in it, or a long comment, puts the root element further in.
    return _beginning(path, _LONGEST_PROLOG) if text and not _START_TAG.match(body_of(text)) else text


def _beginning(path: Path, size: int) -> str:
    try:
        with path.open("rb") as stream:
            head = stream.read(size)
    except OSError:
        return ""
    codec = signed_encoding(head) or codec_named(declared_encoding(head)) or "utf-8"
    if not signed_encoding(head) and codec.startswith(("utf-16", "utf-32")):
        codec = "utf-8"
    text = head.decode(codec, "replace").lstrip("\ufeff \t\r\n")
    return text if text.startswith("<") else ""


def root_name(path: Path) -> tuple[str, str] | None:
    """The root element's namespace ("" if it has none) and local name, even if the file is ill-formed."""
    body = body_of(sniff_xml(path))
    start = _FIRST_ELEMENT.search(body)
    tag = _START_TAG.match(body, start.start()) if start else None
    if tag is None:
        return None
    prefix, name, attributes = tag.groups()
    declaration = f"xmlns:{re.escape(prefix)}" if prefix else "xmlns"
    namespace = re.search(rf"""\s{declaration}\s*=\s*["']([^"']*)""", attributes)
    return (namespace[1] if namespace else "", name)


class _NothingOutside(etree.Resolver):
    """Without `collect_ids`, libxml2 opens the DTD that a file names, whatever `load_dtd` says."""

    def resolve(self, system_url: str | None, public_id: str | None, context: object) -> Any:
        return self.resolve_string("", context)


def _parser(*, expand_entities: bool) -> etree.XMLParser:
    parser = etree.XMLParser(
        resolve_entities="internal" if expand_entities else False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        collect_ids=False,
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(_NothingOutside())
    return parser


def _parse_ordinary(content: bytes) -> etree._Element | None:
    """One plain parse, for a file in UTF-8 that has no entities and nothing wrong."""
    if signed_encoding(content) not in (None, "utf-8-sig") or _DECLARATION.search(content):
        return None
    if declared_encoding(content.removeprefix(b"\xef\xbb\xbf")).upper() != "UTF-8":
        return None
    parser = _parser(expand_entities=False)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError:
        return None
    return None if len(parser.error_log) else root


def _parse_with_care(content: bytes, job: Job, source: str) -> etree._Element:
    text = decode(content, job, source).replace("\r\n", "\n").replace("\r", "\n")
    text, declared = self_contained(_without_controls(text, job, source), job, source)
    # The declaration is still there if the DOCTYPE is ill-formed, and its encoding no longer holds.
    text = re.sub(r"\A(\s*)<\?xml\s[^>]*>", lambda found: re.sub(".", " ", found[0]), text)
    parser = _parser(expand_entities=True)
    try:
        root = etree.fromstring(_with_usual_prefixes(text, job, source).encode(), parser)
    except etree.XMLSyntaxError as error:
        raise _ill_formed(error, source) from None
    _link_unparsed_entities(root, declared.addresses)
    return root


def _without_controls(text: str, job: Job, source: str) -> str:
    text = _CONTROL_REFERENCE.sub(
        lambda found: found[1] or chr(int(found[2]) if found[2] else int(found[3], 16)), text
    )
    if first := FORBIDDEN_CHARACTERS.search(text):
        count = len(FORBIDDEN_CHARACTERS.findall(text))
        line = text.count("\n", 0, first.start()) + 1
        job.warn(
            "xml-control-character",
            f"Dropped {count} control character(s) that XML forbids, the first being U+{ord(first[0]):04X}.",
            f"{source}, line {line}",
        )
    return xml_safe(text) if first else text


def _with_usual_prefixes(text: str, job: Job, source: str) -> str:
    """Files made for a DTD often leave it to the DTD to declare these."""
    for prefix, namespace in (("xlink", XLINK), ("xsi", XSI)):
        if f"xmlns:{prefix}" in text or not re.search(rf"\s{prefix}:\w+\s*=\s*[\"']", text):
            continue
        if tag := _START_TAG.match(text, len(text) - len(body_of(text))):
            text = f'{text[: tag.end(2)]} xmlns:{prefix}="{namespace}"{text[tag.end(2) :]}'
            message = f"The prefix “{prefix}” is not declared, and was read as {namespace}."
            job.warn("xml-undeclared-prefix", message, source)
    return text


def _link_unparsed_entities(root: etree._Element, addresses: dict[str, str]) -> None:
    """An `entityref` means nothing once the DOCTYPE is gone, so its address is written beside it."""
    for element in root.iterfind(".//*[@entityref]") if addresses else ():
        address = addresses.get(element.get("entityref", ""))
        if address and not element.get("href") and not element.get(f"{{{XLINK}}}href"):
            element.set("href", address)


def _ill_formed(error: etree.XMLSyntaxError, source: str) -> FondsgraphError:
    line, column = error.position
    reason = re.sub(r",? line \d+, column \d+$", "", error.msg or "it is empty").strip()
    if "Excessive depth" in reason:
        return refusal("too-deep", "Its elements nest over 2,048 deep. Flatten it.", f"{source}, line {line}")
    if "entity" in reason and ("amplification" in reason or "nesting depth" in reason):
        message = "Its entities nest too deeply or expand too far. Write their text out instead."
        return refusal("xml-entity-expansion", message, source)
    if "EntityRef" in reason:
        remedy = "Write a literal & as &amp;."
    elif "Premature end" in reason:
        remedy = "The file seems to be cut short: copy or export it again."
    elif "invalid element name" in reason:
        remedy = "Write a literal < as &lt;."
    else:
        remedy = "Correct it there in an XML editor, or export the file again."
    message = f"The XML is not well-formed: {reason}. {remedy}"
    return refusal("xml-ill-formed", message, f"{source}, line {max(line, 1)}, column {max(column, 1)}")
