"""The warnings of an update, one for each kind, naming the units."""

from collections import defaultdict

from crosswalks.job import Job
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure
from ontology.fields import BY_TERM
from ontology.model import Resource
from ontology.profiles.profile import list_places
from ontology.terms import DCTERMS

_MESSAGES = {
    "unit-missing": "{n} unit(s) are not in this delivery, and are kept. To withdraw them, use --replace.",
    "unit-withdrawn": "{n} unit(s) were withdrawn, with all below them.",
    "unit-restored": "{n} withdrawn unit(s) were delivered again, and are restored.",
    "unit-withheld": "{n} unit(s) that an archivist withdrew were left out. To take them, restore them.",
    "unit-purged": "{n} unit(s) that were purged are left out, and the input is not kept. Tell its maker.",
    "unit-kept": "{n} unit(s) stay, since an archivist put units under them. Withdraw them yourself.",
    "file-missing": "{n} file(s) are not in this delivery, and are kept. To retire them, use --replace.",
    "file-retired": "{n} file(s) were replaced or left out. They stay in the archive, for staff only.",
    "edit-conflict": "{n} field(s) were changed by both the supplier and an archivist, whose edit stands.",
    "later-edit-kept": "{n} change(s) made since this sheet was exported stand. To alter them, export again.",
    "later-edit-replaced": "{n} field(s) changed since the export were edited in the sheet too, which wins.",
    "move-conflict": "{n} unit(s) stay where they are: an archivist placed them, or closed them there.",
    "closure-lifted": "{n} closure(s) were lifted by this delivery. Check that this is meant.",
}
_SCOPES = {DESCRIPTION: "the unit", FILES: "its files", COPYING: "copying"}


class Remarks:
    def __init__(self) -> None:
        self._places: dict[str, list[str]] = defaultdict(list)

    def add(self, code: str, unit: Resource, detail: str = "") -> None:
        name = unit.text(DCTERMS.identifier) or unit.text(DCTERMS.title)[:40]
        self._places[code].append(f"{name} <{unit.iri.value}>{f' ({detail})' if detail else ''}".strip())

    def lifted(self, unit: Resource, closure: Closure) -> None:
        field = BY_TERM.get(closure.scope)
        self.add("closure-lifted", unit, _SCOPES.get(closure.scope) or (field.label() if field else ""))

    def report(self, job: Job) -> None:
        for code, places in self._places.items():
            every = code in ("closure-lifted", "edit-conflict", "move-conflict", "later-edit-replaced")
            job.warn(code, _MESSAGES[code].format(n=f"{len(places):,}"), list_places(places, every))
