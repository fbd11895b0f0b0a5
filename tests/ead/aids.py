"""Small invented finding aids, and the trip of holdings out and in again."""

import importlib.util
from dataclasses import replace
from functools import cache

from lxml import etree

from crosswalks.registry import format_named
from crosswalks.sinks import FolderSink
from ontology.terms import FG
from tests.reference import SHARED

HEADER = """<eadheader><eadid>test</eadid>
<filedesc><titlestmt><titleproper>An invented finding aid</titleproper></titlestmt></filedesc></eadheader>"""
EADI_HEADER = """<eadheader><eadid repositoryCode="IL-EXMP" countryCode="IL" identifier="x-1">x-1</eadid>
<profiledesc><creation><date normal="2015-06-01"/></creation><descrules>Local rules</descrules></profiledesc>
<revisiondesc><change><date normal="2015-06-15"/><item>Maps added</item></change></revisiondesc></eadheader>"""
_LAYOUTS = (FG.layout, FG.staffLayout)


def ead(did="", notes="", components="", *, attributes='level="fonds"', header=HEADER):
    return f"""<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">{header}
<archdesc {attributes}><did>{did or "<unitid>T</unitid><unittitle>Test</unittitle>"}</did>{notes}
{f"<dsc>{components}</dsc>" if components else ""}</archdesc></ead>"""


def required(code):
    return f"""<unitid>{code}</unitid><unittitle><title>כותר {code}</title></unittitle><unitdate normal="1950"/>
<physdesc><extent>תיק אחד</extent></physdesc><origination><corpname role="creator">ועד</corpname></origination>"""


def eadi_unit(code, did="", notes="", *, level="item"):
    return f'<c level="{level}"><did>{required(code)}{did}</did>{notes}</c>'


def eadi(components, *, notes="", header=EADI_HEADER):
    return f'<ead>{header}<archdesc level="fonds"><did>{required("F")}</did>{notes}<dsc>{components}</dsc></archdesc></ead>'


def saved(folder, content, name="aid.xml"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def read(content, job, format="ead"):
    return format_named(format).read(saved(job.scratch, content), job)


def write(holdings, job, format="ead"):
    folder = job.scratch / f"out-{len(list(job.scratch.iterdir()))}"
    format_named(format).write(holdings, FolderSink(folder), "out.xml", job)
    return folder / "out.xml"


def again(holdings, job, format="ead"):
    return format_named(format).read(write(holdings, job, format), replace(job, findings=[]))


def tree(path):
    """The file's root, with plain element names."""
    root = etree.parse(path, etree.XMLParser(huge_tree=True)).getroot()
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def words(element):
    return " ".join("".join(element.itertext()).split())


def facts(holdings, *left_out):
    return [{s for s in unit.statements if s[0] not in (*_LAYOUTS, *left_out)} for unit in holdings.units()]


def without_layouts(holdings):
    for unit in holdings.units():
        unit.remove(*_LAYOUTS)
    return holdings


def codes(findings):
    return [finding.code for finding in findings]


@cache
def _loss_tool():
    specification = importlib.util.spec_from_file_location("ead_loss", SHARED / "tools/ead_loss.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def losses(source, export):
    """The totals and the lines of the independent loss checker."""
    return _loss_tool().compare(source, export)


def public_text(archive):
    return str(archive.query("SELECT * { ?s ?p ?o }", public=True))
