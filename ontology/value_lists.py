"""The built-in SKOS schemes: levels, and the Georgian standard's document types and kinds."""

from dataclasses import dataclass
from functools import cached_property

from pyoxigraph import NamedNode

from ontology.entities import folded
from ontology.fields import LANGUAGES
from ontology.iris import keyed_iri
from ontology.model import Resource
from ontology.terms import FG, RDF, SKOS, text


@dataclass(frozen=True)
class ValueList:
    """`labels` gives each code's labels in the order of LANGUAGES, split by `|`."""

    name: str
    labels: dict[str, str]
    synonyms: dict[str, str]

    @property
    def scheme(self) -> NamedNode:
        return FG[f"{self.name}-scheme"]

    def iri(self, code: str) -> NamedNode:
        return FG[f"{self.name}-{code}"]

    def listed(self, code: str) -> Resource:
        labels = zip(self.labels[code].split("|"), LANGUAGES, strict=False)
        concept = self._concept(self.iri(code), code)
        concept.statements += [(SKOS.prefLabel, text(label, language)) for label, language in labels]
        return concept

    def concept(self, base: str, wording: str) -> Resource:
        """The listed concept with this code or label; any other wording is a concept of the archive's own."""
        if code := self.code_for(wording):
            return self.listed(code)
        concept = self._concept(keyed_iri(base, "term", self.name, folded(wording)), wording)
        concept.add(SKOS.prefLabel, text(wording))
        return concept

    def code_for(self, wording: str) -> str | None:
        return self._codes.get(folded(wording))

    @cached_property
    def _codes(self) -> dict[str, str]:
        labelled = {
            folded(label): code for code, labels in self.labels.items() for label in labels.split("|")
        }
        return labelled | {code: code for code in self.labels} | self.synonyms

    def _concept(self, iri: NamedNode, code: str) -> Resource:
        return Resource(
            iri, [(RDF.type, SKOS.Concept), (SKOS.inScheme, self.scheme), (SKOS.notation, text(code))]
        )


LEVELS = ValueList(
    "level",
    {
        "fonds": "Fonds|ფონდი|חטיבה|Фонд",
        "subfonds": "Sub-fonds|ქვეფონდი|תת-חטיבה|Підфонд",
        "collection": "Collection|კოლექცია|אוסף|Колекція",
        "recordgrp": "Record group|დოკუმენტთა ჯგუფი|קבוצת רשומות|Група документів",
        "subgrp": "Subgroup|ქვეჯგუფი|תת-קבוצה|Підгрупа",
        "class": "Class|კლასი|מחלקה|Клас",
        "inventory": "Inventory|ანაწერი|רשימת מצאי|Опис",
        "series": "Series|სერია|סדרה|Серія",
        "subseries": "Sub-series|ქვესერია|תת-סדרה|Підсерія",
        "file": "File|საქმე|תיק|Справа",
        "item": "Item|დოკუმენტი|פריט|Документ",
    },
    {"document": "item"},
)

DOCUMENT_TYPES = ValueList(
    "document-type",
    {
        "photo": "Photograph|ფოტო",
        "video": "Video|ვიდეო",
        "audio": "Audio|აუდიო",
        "map": "Map|რუკა",
        "manuscript": "Manuscript|ხელნაწერი",
        "book": "Book|წიგნი",
        "magazine": "Magazine|ჟურნალი",
        "newspaper": "Newspaper|გაზეთი",
        "booklet": "Booklet|ბუკლეტი",
        "flyer": "Flyer|ფლაერი",
        "playbill": "Playbill|აფიშა",
        "poster": "Poster|პლაკატი",
        "printed-document": "Printed document|ნაბეჭდი დოკუმენტი",
        "stamp": "Stamp|მარკა",
        "drawing": "Drawing|ნახატი",
        "design-document": "Design document|საპროექტო დოკუმენტი",
        "land-plan": "Plan of a plot of land|მიწის ნაკვეთის გეგმა",
        "technical-diagram": "Technical or engineering diagram|ტექნიკური და საინჟინრო სქემა",
        "web-pages": "Web pages|ვებგვერდები",
        "other": "Other|სხვა",
    },
    {},
)

DOCUMENT_KINDS = ValueList(
    "document-kind",
    {
        "order": "Order|ბრძანება",
        "decree": "Decree|ბრძანებულება",
        "resolution": "Resolution|დადგენილება",
        "ordinance": "Ordinance|განკარგულება",
        "minutes": "Minutes|ოქმი",
        "act": "Act|აქტი",
        "contract": "Contract|ხელშეკრულება",
        "memorandum": "Memorandum|მემორანდუმი",
        "letter": "Letter|წერილი",
        "plan": "Plan|გეგმა",
        "report": "Report|ანგარიში",
        "internal-report": "Internal report|მოხსენებითი ბარათი",
        "explanatory-note": "Explanatory note|ახსნა-განმარტებითი ბარათი",
        "opinion": "Opinion|დასკვნა",
        "application": "Application|განცხადება",
        "power-of-attorney": "Power of attorney|მინდობილობა",
        "other": "Other|სხვა",
    },
    {},
)

VALUE_LISTS = {FG.level: LEVELS, FG.documentType: DOCUMENT_TYPES, FG.documentKind: DOCUMENT_KINDS}

# The authority files that bare codes in a Georgian delivery belong to.
CREATOR_REGISTER, THEME_REGISTER = "ge-creators", "ge-themes"
