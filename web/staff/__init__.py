"""/staff/: the archivist's desk. These are the only routes that read what is closed."""

from flask import Flask

from repository.archive import Archive
from web.staff import actions, browsing, deliveries, describing, scripts, signing_in
from web.staff.guard import routes
from web.staff.office import Office

_PAGES = (signing_in, browsing, describing, actions, deliveries, scripts)
for _module in _PAGES:
    routes.register_blueprint(_module.routes)


def install(app: Flask, archive: Archive) -> None:
    app.extensions["fondsgraph.staff"] = Office(archive)
    app.register_blueprint(routes)
