"""What EADI requires of a file, beyond the profile's rules for each unit."""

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


def missing_from_header(root: Element) -> list[str]:
    missing = [
        what
        for path, what in _DATES.items()
        if not any(date.get("normal", "").strip() or plain_text(date) for date in root.iterfind(path))
    ]
    eadid = root.find("eadheader/eadid")
    return missing + [
        what for name, what in _CODES.items() if eadid is None or not eadid.get(name, "").strip()
    ]
