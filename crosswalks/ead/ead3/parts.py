"""In EAD3 a name or a subject is made of parts, with the punctuation between them left out."""

from crosswalks.ead.dialect import Context, Shape
from crosswalks.ead.prose import plain_text, tidy
from crosswalks.ead.shapes import Taken
from crosswalks.xml.trees import Element, is_blank, wrap_content
from ontology.model import Value

# As library catalogues punctuate them. Subjects and places take a double dash.
_SEPARATORS = {"persname": ", ", "famname": ", ", "name": ", ", "corpname": ". ", "title": ". "}


def separator(name: Element, before: str, after: str) -> str:
    """What goes between two parts, unless they bring their own punctuation."""
    usual = _SEPARATORS.get(str(name.tag), " -- ")
    has_own = before.endswith(("--", ",", ":", ";", usual.strip())) or after.startswith(("--", "(", ","))
    return " " if has_own else usual


def wording(name: Element) -> str:
    whole = ""
    for part in filter(None, map(plain_text, name.iterchildren("part"))):
        whole = whole + separator(name, whole, part) + part if whole else part
    return whole


def drop_indentation(root: Element, context: Context) -> None:
    """White space around the parts of a name would come between it and the comma that follows."""
    for part in root.iter("part"):
        name = part.getparent()
        if name is not None and is_blank(name.text):
            name.text = None
        if is_blank(part.tail):
            part.tail = None


class InParts(Shape):
    """The shape of a name in EAD 2002, for the same name in parts."""

    def __init__(self, plain: Shape) -> None:
        self._plain = plain

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        parts = element.findall("part")
        if not parts or (len(element) == 1 and not parts[0].get("identifier")):
            return self._plain.take(element, context, keep)
        # A number on one of several parts is that part's, and not the whole heading's.
        inherited = dict(parts[0].attrib) if len(parts) == 1 else {}
        whole = element.makeelement(element.tag, inherited | dict(element.attrib))
        whole.text = wording(element)
        tidy(element)
        return self._plain.take(whole, context, True)

    def accepts(self, value: Value, context: Context) -> bool:
        return self._plain.accepts(value, context)

    def write(self, element: Element, value: Value, context: Context) -> None:
        self._plain.write(element, value, context)
        if number := element.attrib.pop("authfilenumber", ""):
            element.set("identifier", number)
        if element.tag not in ("origination", "repository"):
            wrap_content(element, "part")
