"""One document as an AED, ready to be written."""

from collections.abc import Iterator

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.aed import components, gaps, names
from crosswalks.aed.closing import Closing
from crosswalks.aed.components import Element, part_of, set_attributes, write_component
from crosswalks.aed.encapsulation import Encapsulator
from crosswalks.aed.parties import write_parties
from crosswalks.aed.payloads import write_payloads
from crosswalks.aed.reading import keywords_in
from crosswalks.aed.roles import ATTACHMENTS, ORIGINALS, Role, Slot, arrange, is_copy, name_of_file
from crosswalks.aed.settings import AedSettings
from crosswalks.aed.validations import write_validations
from crosswalks.job import Job
from crosswalks.xml.writing import xml_safe
from ontology.entities import folded, name_of
from ontology.model import Holdings, Part, Resource, Unit
from ontology.profiles.profile import level_code, place_of
from ontology.terms import DCTERMS, FG, text

_NOTHING = Part([])


class Draft:
    """`line` is the document and the units above it, highest first. `number` is the file's within the day."""

    def __init__(
        self,
        line: list[Unit],
        events: list[Resource],
        number: int,
        holdings: Holdings,
        settings: AedSettings,
        job: Job,
    ) -> None:
        self._unit, self._events, self._holdings = line[-1], events, holdings
        self._settings, self._job = settings, job
        self._closing = closing = Closing(line, job)
        self._values = Resource(self._unit.iri, list(closing.shown(self._unit).statements))
        self._fonds, self._subfonds, self._case = (
            closing.shown(unit) if unit else _NOTHING for unit in _levels(line[:-1], holdings)
        )
        self._files = {slot: f for slot, f in arrange(self._unit.files).items() if slot.role not in ORIGINALS}
        # What was empty in a delivered AED is not a gap to fill or to refuse.
        self._is_delivered = bool(self._unit.values(FG.metadataMaker))
        self._maker, self._official = settings.maker, settings.official
        if self._is_delivered:
            self._maker = part_of(self._values, FG.metadataMaker)
            self._official = part_of(self._values, FG.responsibleOfficial)
        self._codes = self._name_codes()
        self.name = names.file_name(self._codes, job.now.date(), number)
        self._mentioned = self._entities(FG.mentioned)
        self._complete()
        self.encapsulator = Encapsulator()
        self.root = self._tree()
        self._report()

    def _entities(self, term: NamedNode) -> dict[NamedNode, Resource]:
        held = (self._holdings.entities.get(iri) for iri in self._values.links(term))
        shown = (self._closing.shown(entity) for entity in held if entity)
        return {entity.iri: entity for entity in shown if name_of(entity)}

    def _name_codes(self) -> names.Codes:
        registered = self._maker.text(FG.registrationNumber)
        own = "" if self._is_delivered else self._settings.edrpou
        edrpou = names.as_edrpou(self._values.text(FG.edrpou)) or own or names.as_edrpou(registered)
        return names.Codes(edrpou, names.case_number_in(self._case.text(DCTERMS.identifier)))

    def _complete(self) -> None:
        """Work out the values that follow from others."""
        values = self._values
        if not self._is_delivered:
            self._fill_from_archive()
        subjects = sorted(name_of(subject, "uk") for subject in self._entities(DCTERMS.subject).values())
        if _keywords(values.text(FG.wordedKeywords)) != _keywords(", ".join(subjects)):
            values.replace(FG.wordedKeywords, text(", ".join(subjects)))
        if index := values.text(FG.textIndex):
            values.replace(FG.textIndex, text(index[: components.LONGEST_TEXT_INDEX]))
        has_attachments = any(slot.role in ATTACHMENTS for slot in self._files)
        values.replace(FG.structureCode, text("0" if has_attachments else "1"))
        values.replace(FG.restrictionCode, text(self._closing.flag(self._files.values())))

    def _fill_from_archive(self) -> None:
        values, document = self._values, self._files.get(Slot(Role.DOCUMENT), _NOTHING)
        known = [
            *self._settings.document.statements,
            # This export is what registers the metadata, under its own name.
            (FG.metadataIndex, text(self.name.removesuffix(".xml"))),
            (FG.metadataDate, text(self._job.now.date().isoformat())),
            *((FG.statedFormat, v) for t in (FG.formatName, DCTERMS.format) for v in document.literals(t)),
        ]
        for term, value in known:
            if not values.values(term):
                values.add(term, value)
        day = values.text(FG.earliest)
        if values.values(DCTERMS.date) and day and day == values.text(FG.latest):
            values.replace(DCTERMS.date, text(day))

    def _tree(self) -> Element:
        root = etree.Element("MD")
        about, description, preservation = (
            etree.SubElement(root, t) for t in ("md.repr", "doc.repr", "preserv")
        )
        for component in components.OF_DOCUMENT:
            parent, _, tag = component.tag.rpartition("/")
            element = etree.SubElement(root.findall(parent)[0], tag) if parent else description
            set_attributes(element, component, self._values)
        maker = write_component(about, components.MAKER, self._maker)
        write_component(maker, components.RESPONSIBLE_OFFICIAL, self._official)
        write_parties(description, self._values, self._mentioned)
        for attribute, value in self._placement().items():
            preservation[0].set(attribute, xml_safe(value))
        write_payloads(preservation, self._files, self.encapsulator)
        write_validations(preservation, self._events, self._values.text(DCTERMS.identifier), self._settings)
        return root

    def _placement(self) -> dict[str, str]:
        return {
            "title": self._fonds.text(DCTERMS.title),
            "number": self._fonds.text(DCTERMS.identifier),
            "title_sub": self._subfonds.text(DCTERMS.title),
            "number_sub": self._subfonds.text(DCTERMS.identifier),
            "title_folder": self._case.text(DCTERMS.title),
        }

    def _report(self) -> None:
        job, place = self._job, place_of(self._unit)
        essential, other = list(self._essential_gaps()), list(self._other_gaps())
        if self._is_delivered or job.options.allow_incomplete:
            essential, other = [], essential + ([] if self._is_delivered else other)
        if essential:
            remedy = "Supply them, or give --allow-incomplete to leave them empty."
            job.error("aed-value-missing", f"An AED requires: {'; '.join(essential)}. {remedy}", place)
        if other:
            job.warn("aed-value-missing", f"These required values are left empty: {'; '.join(other)}.", place)
        for file in (f for f in self._files.values() if f.content and not f.content.is_file()):
            message = f"The content of “{name_of_file(file)}” is missing. Run `fondsgraph audit`."
            job.error("missing-file", message, place)
        if copies := [name_of_file(f) for f in self._unit.files if is_copy(f, self._unit.files)]:
            message = f"An AED has no place for migrated copies: {', '.join(copies)}. A package carries them."
            job.warn("aed-files-left-out", message, place)
        if (size := self.encapsulator.size(self.root)) > self._settings.largest_file:
            job.error("aed-too-large", self._settings.too_large(size), place)

    def _essential_gaps(self) -> Iterator[str]:
        if not self._codes.edrpou:
            yield "the EDRPOU code, for the file's name (edrpou under [aed], or the field “EDRPOU code”)"
        if not self._codes.case:
            yield "the case's number, for the file's name (the end of the reference code of the case above)"
        if not self._is_delivered or not self._official.statements:
            yield from gaps.gaps_in_maker(self._maker, self._official)
        if not self._is_delivered:
            yield from gaps.gaps_in_description(self._values, essential=True)
            yield from self._unplaced({"title": "fonds", "number": "fonds", "title_folder": "case"})
        is_unnamed = any(not event.values(FG.validator) for event in self._events)
        if self._is_delivered and is_unnamed and not self._settings.official.statements:
            yield "the validator of the archive's own checks (under [aed.organisation] and [aed.official])"
        if not any(slot.role is Role.DOCUMENT for slot in self._files):
            yield "doc/@record (a file of the document)"
        for file in dict.fromkeys(f for f in self._files.values() if f.content is None):
            yield f"the content of “{name_of_file(file)}” (it is held elsewhere)"

    def _other_gaps(self) -> Iterator[str]:
        yield from gaps.gaps_in_description(self._values, essential=False)
        yield from self._unplaced({"title_sub": "sub-fonds", "number_sub": "sub-fonds"})
        if not any(slot.role is Role.CARD for slot in self._files):
            yield "app.rec/@reg_contr (a registration card)"
        if not self._events:
            yield "valid (a check of a signature, which `fondsgraph verify` records)"

    def _unplaced(self, levels: dict[str, str]) -> Iterator[str]:
        placement = self._placement()
        return (
            f"arch.desc/@{name} (from the {level} above)"
            for name, level in levels.items()
            if not placement[name]
        )


def _keywords(wording: str) -> set[str]:
    return set(map(folded, keywords_in(wording)))


def _levels(above: list[Unit], holdings: Holdings) -> tuple[Unit | None, Unit | None, Unit | None]:
    """The fonds, sub-fonds and case: by their levels, or else the top unit, the next, and the parent."""
    nearest = {level_code(unit, holdings): unit for unit in above}
    fonds, subfonds, case = (nearest.get(level) for level in ("fonds", "subfonds", "file"))
    fonds = fonds or next((unit for unit in above[:1] if unit not in (subfonds, case)), None)
    case = case or next((unit for unit in above[-1:] if unit not in (fonds, subfonds)), None)
    between = above[above.index(fonds) + 1 : above.index(case)] if fonds and case else []
    return fonds, subfonds or next(iter(between), None), case
