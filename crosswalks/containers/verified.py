"""A container's files with the checksums stated for them."""

from collections import defaultdict

from crosswalks.checksums import checksum_type_named, digest_file, verify_checksums
from crosswalks.containers.listing import SHA256
from crosswalks.job import Job
from crosswalks.payload import Payload, leaves_package


class Verified:
    """Note every listed file with `expect`, then call `verify`, which reads each once."""

    def __init__(self, payload: Payload, job: Job) -> None:
        self.payload, self._job = payload, job
        self.checksums: dict[str, dict[str, str]] = defaultdict(dict)
        self.damaged: set[str] = set()
        # The files that a finding aid links to from a part marked for staff.
        self.internal: set[str] = set()
        self._missing: set[tuple[str, str]] = set()

    def expect(self, name: str, checksum_type: str, checksum: str, location: str) -> None:
        stated = self.checksums[name]
        kind = checksum_type_named(checksum_type) or checksum_type
        if checksum and stated.setdefault(kind, checksum).lower() != checksum.lower():
            message = f"“{name}” is listed twice, with different {kind} checksums. Remove the wrong one."
            self._job.error("conflicting-checksums", message, location)

    def report_missing(self, reference: str, location: str, relative_to: str = "", remedy: str = "") -> None:
        """Once for each reference, however many lists hold it."""
        if (relative_to, reference) in self._missing:
            return
        self._missing.add((relative_to, reference))
        if not leaves_package(reference, relative_to=relative_to):
            if alike := self.payload.in_other_case(reference, relative_to=relative_to):
                remedy = f"“{alike}” differs only in case: rename it."
            if remedy:
                message = f"“{reference}” is listed but is not in the package. {remedy}"
                self._job.error("missing-file", message, location)
                return
        self.payload.resolve(reference, location, relative_to=relative_to)

    def verify(self) -> None:
        for done, (name, stated) in enumerate(self.checksums.items()):
            self._job.progress("Verifying files", done, len(self.checksums))
            before = len(self._job.findings)
            verify_checksums(self.payload.files[name], stated, self._job, name)
            if any(finding.severity == "error" for finding in self._job.findings[before:]):
                self.damaged.add(name)

    def has(self, name: str, sha256: str) -> bool:
        """Whether a file has this SHA-256. It is read again only if that is not the one verified."""
        if self.checksums.get(name, {}).get(SHA256, "").lower() == sha256:
            return True
        return (
            name in self.payload.files and digest_file(self.payload.files[name], [SHA256])[SHA256] == sha256
        )
