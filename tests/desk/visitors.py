"""Clients of the desk that use its forms as a browser without script does."""

import lxml.html
from werkzeug.datastructures import MultiDict

from repository.archive import Archive
from web.app import create_app

PASSWORD = "an invented password"
BROWSER = {"Accept": "text/html"}


def app_of(archive):
    app = create_app(Archive(archive.path))
    app.testing = True
    return app


def close(app):
    for name in ("fondsgraph", "fondsgraph.staff"):
        app.extensions[name].queries.close()


class Visitor:
    def __init__(self, app, name=None):
        self.client = app.test_client()
        if name:
            assert "Dashboard" in self.sign_in(name).text

    def sign_in(self, name, password=PASSWORD, path="/staff/login"):
        return self.send(self.form(path, "password"), {"name": name, "password": password})

    def get(self, path):
        return self._settled(self.client.get(path, headers=BROWSER, follow_redirects=True))

    def form(self, source, having):
        """The first form with a control of this name, on a page or at a path."""
        response = self.get(source) if isinstance(source, str) else source
        page = lxml.html.fromstring(response.text, base_url=response.request.full_path.rstrip("?"))
        return next(form for form in page.forms if form.xpath(".//*[@name=$name]", name=having))

    def send(self, form, typed):
        fields = MultiDict((name, value.replace("\n", "\r\n")) for name, value in form.form_values())
        for name, value in typed.items():
            fields.setlist(name, value if isinstance(value, list) else [value])
        path = form.get("action") or form.base_url
        return self._settled(self.client.post(path, data=fields, headers=BROWSER, follow_redirects=True))

    def fill(self, source, typed):
        return self.send(self.form(source, next(iter(typed))), typed)

    def secret(self):
        self.get("/staff/login")
        return self.client.get_cookie("fondsgraph_form", path="/staff").value

    def _settled(self, response):
        return self.get(response.request.path) if 'id="progress"' in response.text else response


def words(response):
    return " ".join(lxml.html.fromstring(response.text).find(".//main").text_content().split())
