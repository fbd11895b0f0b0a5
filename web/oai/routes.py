"""/oai, by GET and POST. The protocol's errors are answers with the status 200."""

from collections.abc import Iterable, Mapping

from flask import Blueprint, Response, request

from crosswalks.dc.writing import OAI
from crosswalks.xml.reading import XSI
from ontology.terms import XSD
from web.oai.arguments import OaiError, checked
from web.oai.metadata import EADI, escaped
from web.oai.verbs import Verbs, datestamp, leaf
from web.site import site

routes = Blueprint("oai", __name__)

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_START = f'<OAI-PMH xmlns="{OAI}" xmlns:xsi="{XSI}" xsi:schemaLocation="{OAI} {OAI}OAI-PMH.xsd">\n'


@routes.route("/oai", methods=["GET", "POST"])
def oai() -> Response:
    arguments: Mapping[str, str] = {}
    # The body is read first, so that a slow sender holds up nobody.
    given = request.values
    with site().harvest_gate.passing():
        with site().stamped() as stamped:
            try:
                arguments = checked(given)
                content: Iterable[str] = Verbs(stamped, arguments, site().harvesting).answer()
                start, end = f"<{arguments['verb']}>\n", f"</{arguments['verb']}>"
            except OaiError as error:
                start, content, end = f'<error code="{error.code}">', [escaped(error.message)], "</error>"
        asked = "".join(f' {name}="{escaped(value)}"' for name, value in arguments.items())
        head = leaf("responseDate", datestamp(stamped.horizon))
        head += f"\n<request{asked}>{escaped(stamped.view.base)}oai</request>\n"
        body = "".join([_DECLARATION, _START, head, start, *content, end, "\n</OAI-PMH>\n"])
    return Response(body, mimetype="text/xml")


@routes.get("/oai/eadi.xsd")
def eadi_schema() -> Response:
    """The protocol wants a schema for every format. EADI has none, so this one allows any content."""
    schema = f'<schema xmlns="{XSD.iri[:-1]}" targetNamespace="{EADI}"><element name="ead"/></schema>\n'
    return Response(_DECLARATION + schema, mimetype="text/xml")
