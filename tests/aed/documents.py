"""An invented AED that has every component of table A.1, and ways to alter and compare such files."""

import base64

from lxml import etree

NAME = "md-0087654321-000000007-2011-04-05-0000003.xml"
MAKER, DOCUMENT = "/MD/md.repr/organisation", "/MD/doc.repr"
BODY, DOC, VALIDATOR = f"{DOCUMENT}/refer.to/organization", "/MD/preserv/doc", "/MD/preserv/valid/validator"
ADDRESS = "street house building flat settlement district region postcode postbox nontypical"
PERSON, NUMBERS = "surname firstname fathurname", "fullname shortname ownership ogrn inn"
PAYLOADS = ("record", "app", "reg_contr", "rec_content", "rec_sign", "appcontent", "sign_app")

# Each element's index and path, and its attributes, whose indexes follow on.
TABLE = (
    (1, "/MD", ""),
    (2, "/MD/md.repr", ""),
    (3, "/MD/md.repr/reghistory", "idnumber regdate"),
    (6, MAKER, NUMBERS),
    (12, f"{MAKER}/address", ADDRESS),
    (23, f"{MAKER}/e.contact", ""),
    (24, f"{MAKER}/official", f"department post {PERSON}"),
    (30, f"{MAKER}/official/e.contact", ""),
    (31, DOCUMENT, "dcud cod_kind type"),
    (35, f"{DOCUMENT}/reghistory", "idnumber regdate"),
    (38, f"{DOCUMENT}/confident", "flag"),
    (40, f"{DOCUMENT}/soft.envir", "os type type_ver char_set sign_type"),
    (46, f"{DOCUMENT}/search", "keywords title text_index"),
    (50, f"{DOCUMENT}/refer.to", ""),
    (51, BODY, NUMBERS),
    (57, f"{BODY}/address", ADDRESS),
    (68, f"{DOCUMENT}/refer.to/official", PERSON),
    (72, f"{DOCUMENT}/refer.to/private", f"inn {PERSON}"),
    (77, "/MD/preserv", ""),
    (78, "/MD/preserv/arch.desc", "retain title number title_sub number_sub title_folder"),
    (85, DOC, "record"),
    (87, f"{DOC}/app.rec", "app reg_contr"),
    (90, f"{DOC}/sep.object", "rec_content rec_sign"),
    (93, f"{DOC}/sep.object/app.content", "appcontent sign_app"),
    (96, "/MD/preserv/valid", ""),
    (97, VALIDATOR, f"fullname department post {PERSON}"),
    (104, f"{VALIDATOR}/validation", "date idnumber authenticity"),
)
COMPONENTS = {
    index + offset: f"{path}/@{name}" if name else path
    for index, path, names in TABLE
    for offset, name in enumerate(["", *names.split()])
}
_REPEATED = (23, 30, 50, 51, 68, 72, 85, 87, 93, 96, 97, 104)
_CODED = {5: "2011-04-05", 33: "0", 37: "01.02.2011", 39: "0", 105: "05.04.2011 10:20:30", 107: "1"}


def encoded(content):
    return base64.b64encode(content).decode()


def whole(copies=1):
    """Each free value names its component: “ї<&"M13-1”. `copies` is how often repeatable elements come."""
    serials = dict.fromkeys(COMPONENTS, 0)

    def value(index, name=""):
        serials[index] += 1
        written = _CODED.get(index) or f'ї<&"M{index}-{serials[index]}'
        return encoded(written.encode()) if name in PAYLOADS else written

    def build(index, path, names):
        tag = path.rpartition("/")[2]
        element = etree.Element(tag, {n: value(index + i, n) for i, n in enumerate(names.split(), 1)})
        if tag == "e.contact":
            element.text = value(index)
            element.set("type", "email")
        for row in (row for row in TABLE if row[1].rpartition("/")[0] == path):
            element.extend(build(*row) for _ in range(copies if row[0] in _REPEATED else 1))
        return element

    return build(*TABLE[0])


def plain():
    """As `whole`, with readable codes and no signatures."""
    root = whole()
    etree.strip_elements(root, "sep.object")
    return altered(
        root, {36: "5-к", 48: "Наказ", 80: "Школа", 81: "Р-1", 82: "Дирекція", 83: "2", 84: "Накази"}
    )


def altered(root, values):
    """Set attributes by their indexes; None removes one."""
    for index, value in values.items():
        path, _, name = COMPONENTS[index].partition("/@")
        element = root.xpath(path)[0]
        element.attrib.pop(name) if value is None else element.set(name, value)
    return root


def signed(content, signature):
    root = plain()
    etree.SubElement(
        root.find("preserv/doc"), "sep.object", rec_content=encoded(content), rec_sign=encoded(signature)
    )
    return root


def save(root, folder, name=NAME):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(
        etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    )
    return folder / name


def load(path):
    return etree.parse(path, etree.XMLParser(huge_tree=True)).getroot()


def outline(root):
    return [(each.tag, dict(each.attrib), (each.text or "").strip()) for each in root.iter()]


def exported(archive, unit, folder, **options):
    """The one file that the export gives, parsed, and the codes of its findings."""
    report = archive.export(unit, folder, format="aed", **options)
    (path,) = folder.glob("*.xml")
    return load(path), codes(report)


def codes(report):
    return [finding.code for finding in report.findings]


def ingested(archive, path, **options):
    (report,) = archive.ingest(path, **options).inputs
    assert report.status != "refused", report.findings
    return report


def configured(archive, settings):
    import fondsgraph

    with (archive.path / "fondsgraph.toml").open("a", encoding="utf-8") as stream:
        stream.write(settings)
    return fondsgraph.open(archive.path)


def everything(archive, *, public):
    return " ".join(row["o"] for row in archive.query("SELECT ?o { ?s ?p ?o }", public=public))
