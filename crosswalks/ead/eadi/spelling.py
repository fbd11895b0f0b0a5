"""EADI's own documents spell its names in several ways. All are read, and the table's is written."""

from lxml import etree

from crosswalks.ead.grammar import grammar_of
from crosswalks.xml.trees import Element

_MIXED_CASE = """originalsLoc chronList chronItem physicalCondition diplomaticsForm descriptionUnitStatus
    genreSpecificData photographType partOfSeriesName coordinateSystem oralHistory isTranscribed colorPrint
    colorOfPaper recordingMethod contentType cameraType videoColor auxLang hasAudio geographicalLocation
    digitalCopies isMetricSystem upperLeftCorner lowerRightCorner repositoryCode countryCode formattedValue
    mediumType gridSystem geoType rootUnitId digitalObjectsAccess metaDataAccess"""
_LOWER_CASE = """period medium originalunitid printer color photographs maps schematics posters audio video
    type scale interviewee location vertex latitude longitude height context file country notes"""
_ATTRIBUTES = """id level otherlevel normal certainty source authfilenumber unit role format value status
    langcode scriptcode origin system path identifier audience altrender href label"""

_WRITTEN = {name.lower(): name for name in _MIXED_CASE.split()}
_SYNONYMS = {
    "maptype": "type",
    "schematicstype": "type",
    "postertype": "type",
    "videocontenttype": "contenttype",
    "digitalcopy": "digitalcopies",
    **{f"upperleft{ending}": "upperleftcorner" for ending in ("", "position", "cornerposition")},
    **{f"lowerright{ending}": "lowerrightcorner" for ending in ("", "position", "cornerposition")},
}
_KNOWN = {*_WRITTEN, *_LOWER_CASE.split(), *_ATTRIBUTES.split(), *grammar_of("ead").rules}


def _folded(name: str) -> str:
    lower = name.lower()
    return _SYNONYMS.get(lower) or (lower if lower in _KNOWN else name)


def fold_names(root: Element) -> None:
    for element in root.iter(etree.Element):
        tag = str(element.tag)
        if (folded := _folded(tag)) != tag:
            element.tag = folded
        for name, value in element.items():
            if not name.islower() and (folded := _folded(name)) != name and element.get(folded) is None:
                del element.attrib[name]
                element.set(folded, value)


def spell_names(root: Element) -> None:
    for element in root.iter(etree.Element):
        if written := _WRITTEN.get(str(element.tag)):
            element.tag = written
        for name, value in element.items():
            if written := _WRITTEN.get(name):
                del element.attrib[name]
                element.set(written, value)


def as_written(name: str) -> str:
    return _WRITTEN.get(name, name)
