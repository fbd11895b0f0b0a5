"""One row of the field table."""

from dataclasses import dataclass
from enum import Enum

from pyoxigraph import NamedNode

LANGUAGES = ("en", "ka", "he", "uk")


class Kind(Enum):
    TEXT = "one line of text"
    NOTE = "paragraphs, with an empty line between them"
    DATE = "a date as worded"
    DAY = "an xsd:date"
    TIME = "an xsd:dateTime"
    NUMBER = "a number"
    AGENT = "an agent"
    CONCEPT = "a SKOS concept"
    LINK = "an IRI"
    PART = "a structured value"


@dataclass(frozen=True, slots=True)
class Field:
    """`name` is the field's key in mappings and typed notes; `labels` follow LANGUAGES, split by `|`."""

    name: str
    term: NamedNode
    kind: Kind
    labels: str
    isad: str = ""
    dublin_core: str = ""
    staff_only: bool = False
    single: bool = False

    def label(self, language: str = "en") -> str:
        return (
            dict(zip(LANGUAGES, self.labels.split("|"), strict=False)).get(language) or self.label_in_english
        )

    @property
    def label_in_english(self) -> str:
        return self.labels.partition("|")[0]
