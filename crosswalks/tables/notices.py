"""Findings that would repeat down a column are given once, with the first rows that they concern."""

from crosswalks.job import Job
from ontology.profiles.profile import list_places


class Notices:
    def __init__(self) -> None:
        self._places: dict[tuple[str, str], list[str]] = {}

    def add(self, code: str, message: str, place: str) -> None:
        places = self._places.setdefault((code, message), [])
        if place not in places[-1:]:
            places.append(place)

    def report(self, job: Job) -> None:
        for (code, message), places in self._places.items():
            job.warn(code, message, list_places(places))
