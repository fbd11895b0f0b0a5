"""EADI 1.1, the standard of the Israel Archives Network."""

from collections import Counter
from collections.abc import Iterator

from ontology.fields import BY_NAME, eadi
from ontology.findings import Finding
from ontology.model import Holdings, Unit
from ontology.profiles.profile import OnlyAt, Profile, Required, level_code, list_places, place_of

REQUIRED = ("identifier", "title", "level", "date", "extent", "creator")
# Kept to staff in every EADI delivery: rows 19, 25, 36, 37, 39, 40 and 92 of the standard's table.
ADMINISTRATIVE = frozenset(
    ["location", "description_status", "appraisal", "accruals", "processing_status", "acquisition", "owner"]
)
# The descriptive fields that the table does not star, and so the national portal does not show.
UNSTARRED = ADMINISTRATIVE | frozenset(
    [
        "period", "access_conditions", "condition", "documentary_form", "description_date",
        "publication_place", "publication_date", "photographer", "studio", "studio_type", "photograph_type",
        "map_type", "map_scale", "map_system", "map_is_metric", "map_grid", "upper_left_corner",
        "lower_right_corner", "schematic_type", "schematic_scale", "schematic_system", "architect",
        "interviewer", "interviewee", "is_transcribed", "poster_type", "producer", "editor",
        "recording_method", "video_content", "camera_type", "director", "leading_actor",
        "subtitle_language", "dubbing_language", "geographical_location", "rules", "repository",
        "repository_code", "repository_country", "repository_address",
    ]
)  # fmt: skip
_NOT_REPEATED = [
    "identifier", "title", "scope", "access_conditions", "location", "description_status", "cataloguer",
    "description_date", "history", "archival_history", "appraisal", "accruals", "arrangement",
    "processing_status", "publication_place", "publisher", "publication_date", "printer", "photographer",
    "colour", "photograph_series", "map_type", "map_scale", "map_system", "map_series", "map_grid",
    "schematic_type", "schematic_scale", "schematic_system", "architect", "is_transcribed", "poster_type",
    "colour_print", "paper_colour", "editor", "recording_method", "camera_type", "video_colour",
    "has_audio", "rules", "repository",
]  # fmt: skip
_ABOVE_ITEMS = ("history", "appraisal", "accruals", "arrangement", "processing_status", "repository")
_OF_ITEMS = ("material_type", "publication_place", "publication_date", "printer", "geographical_location")
_IN_ORDER = """period scope access_conditions use_conditions subject format originals copies location
    related_code related_material note finding_aids description_date language publications history
    archival_history appraisal accruals arrangement acquisition mentioned publisher place rules repository"""


def _is_repeated(unit: Unit, name: str) -> bool:
    """One value in each of several languages is still one value."""
    languages = Counter(getattr(value, "language", None) for value in set(unit.values(BY_NAME[name].term)))
    return any(count > 1 for count in languages.values())


def _further_findings(holdings: Holdings) -> Iterator[Finding]:
    repeated: dict[str, list[str]] = {}
    misplaced: dict[str, list[str]] = {}
    single = {BY_NAME[name].term: name for name in _NOT_REPEATED}
    upper = {BY_NAME[name].term: name for name in _ABOVE_ITEMS}
    for unit in holdings.units():
        is_item = level_code(unit, holdings) == "item"
        for term, count in Counter(term for term, _ in unit.statements).items():
            if count > 1 and term in single and _is_repeated(unit, single[term]):
                repeated.setdefault(single[term], []).append(place_of(unit))
            if is_item and term in upper:
                misplaced.setdefault(upper[term], []).append(place_of(unit))
    for name, places in repeated.items():
        message = f"EADI allows one “{BY_NAME[name].label()}” in each language. All are kept; merge them."
        yield Finding("field-repeated", "warning", message, list_places(places))
    for name, places in misplaced.items():
        message = f"“{BY_NAME[name].label()}” is kept on an item, though EADI has it at higher levels only."
        yield Finding("field-at-wrong-level", "warning", message, list_places(places))


EADI = Profile(
    name="eadi",
    title="EADI",
    fields=(
        *REQUIRED,
        *_IN_ORDER.split(),
        *(field.name for field in (*eadi.GENERAL, *eadi.MAKERS, *eadi.OF_GENRES)),
    ),
    required=tuple(map(Required, REQUIRED)),
    only_at=tuple(OnlyAt(name, ("item",)) for name in _OF_ITEMS),
    further_checks=(_further_findings,),
)
