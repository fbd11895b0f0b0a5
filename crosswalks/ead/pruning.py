"""A public layout holds words of its values, such as a normal form or a numbered name. They go with them."""

from crosswalks.ead import layout
from crosswalks.ead.dialect import dialect_named
from crosswalks.ead.holes import EntityAt, Entries, Entry, Holes
from crosswalks.ead.typed_notes import UNIT_FIELDS
from ontology.model import Resource
from ontology.terms import FG
from ontology.triples import value_key

_BY_TERM = {field.term: field for field in UNIT_FIELDS.values()}


def pruned_layout(unit: Resource, entity_at: EntityAt) -> str:
    """The unit's `fg:layout`, without what an export of its present values would leave out."""
    written, for_staff = unit.text(FG.layout), unit.text(FG.staffLayout)
    entries: Entries = {}
    for term, value in unit.statements:
        # A value that stands only in the staff layout is no edit of a public one.
        if (field := _BY_TERM.get(term)) and ((key := value_key(value)) in written or key not in for_staff):
            entries[field.name, key] = Entry(field, value, is_closed=False)
    try:
        name, root = layout.parse_layout(written)
        is_changed = Holes(root, entries, dialect_named(name), entity_at).prune()
    except (ValueError, TypeError, IndexError):
        # An export says that it cannot be used.
        return written
    return layout.as_text(root, name) if is_changed else written
