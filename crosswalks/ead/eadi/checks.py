"""What EADI requires of a file, beyond the profile's rules for each unit."""

from crosswalks.ead.marks import mark, take_mark
from crosswalks.ead.prose import plain_text
from crosswalks.job import Job
from crosswalks.xml.trees import Element

_DATES = {
    "eadheader/profiledesc/creation/date": "The creation date, <profiledesc><creation><date>,",
    "eadheader/revisiondesc/change/date": "The update date, <revisiondesc><change><date>,",
}
_CODES = {"repositorycode": "<eadid repositoryCode>, an ISIL,", "countrycode": "<eadid countryCode>"}


def report_missing(what: str, location: str, job: Job) -> None:
    if job.options.allow_incomplete:
        job.warn("required-field-missing", f"{what} is missing. EADI requires it; add it.", location)
    else:
        message = f"{what} is missing. EADI requires it; add it, or give --allow-incomplete."
        job.error("required-field-missing", message, location)


def check_header(root: Element, location: str, job: Job) -> None:
    """An export that says it did not know its institution can be taken back, unless --profile asks."""
    is_declared = take_mark(root, "institution") == "unknown" and job.options.profile != "eadi"
    for what in _missing_from_header(root):
        if is_declared and what in _CODES.values():
            message = f"{what} was not known when this was exported. EADI requires it; add it."
            job.warn("required-field-missing", message, location)
        else:
            report_missing(what, location, job)


def declare_missing(root: Element, job: Job) -> None:
    """Without its institution's code, a file may hold nothing else that tells it from EAD."""
    if missing := _missing_from_header(root):
        mark(root, "institution", "unknown")
    for what in missing:
        message = (
            f"{what} is not known, and EADI requires it. "
            "Give --institution-code IL-XXXX, or set it under [institution] in fondsgraph.toml."
        )
        job.warn("required-field-missing", message, "<eadheader>")


def _missing_from_header(root: Element) -> list[str]:
    missing = [
        what
        for path, what in _DATES.items()
        if not any(date.get("normal", "").strip() or plain_text(date) for date in root.iterfind(path))
    ]
    eadid = root.find("eadheader/eadid")
    return missing + [
        what for name, what in _CODES.items() if eadid is None or not eadid.get(name, "").strip()
    ]
