"""A package being checked: where each listed file is, whether it is intact, and what else is there."""

import posixpath
from collections.abc import Iterable, Iterator
from functools import cached_property
from urllib.parse import unquote

from crosswalks.checksums import (
    CHECKSUM_TYPES,
    checksum_matches,
    checksum_type_named,
    digest_file,
    verify_file,
)
from crosswalks.checksums.files import chunks_of
from crosswalks.checksums.haval import LENGTHS, PASSES, Haval
from crosswalks.checksums.verifying import type_of_checksum
from crosswalks.job import Job
from crosswalks.package.manifest import SORTED_LISTING, Entry
from crosswalks.package.names import DESCRIPTIVE, MANIFEST, PRESERVATION, RECORDS
from crosswalks.package.seal import digest_of, listing
from crosswalks.payload import Payload, is_litter, is_remote, leaves_package
from crosswalks.xml.reading import root_name


class Inspection:
    def __init__(self, payload: Payload, manifest: Entry, job: Job) -> None:
        self.payload, self._manifest, self._job = payload, manifest, job
        self._type = _computable(manifest["CHECKSUMTYPE"])
        # Each file that root.xml lists, with its path as root.xml spells it.
        self._listed: dict[str, str] = {}
        self._digests: dict[str, str] = {}
        self.is_ours = manifest["CHECKSUMMETHOD"] == SORTED_LISTING

    def follow(self, reference: str, entry: Entry, folder: str) -> str | None:
        """The file that a link names, or None and an error. Some write links from within `folder`."""
        if not leaves_package(reference):
            for start in ("", folder, ".."):
                if name := self._linked(reference, start):
                    return name
        self.payload.resolve(reference, entry.location)
        return None

    def search(self, file_name: str, entry: Entry, folder: str, identifier: str) -> str | None:
        """The file of this name, wherever it lies. Its folder, then its fixity, tell namesakes apart."""
        if leaves_package(file_name):
            return None
        # Every document may have a 1.png, so its own folder is looked in first.
        found = self._by_last_folder.get(f"{identifier}/{file_name}") or self.payload.named(file_name)
        found = [name for name in found if name.lower() != MANIFEST]
        for fits in (
            lambda name: name.lower().startswith(f"{folder}/"),
            lambda name: name.endswith("/" + file_name.replace("\\", "/")),
            lambda name: posixpath.basename(posixpath.dirname(name)) == identifier,
            lambda name: name not in self._listed,
            lambda name: self._matches(name, entry),
        ):
            found = [name for name in found if len(found) > 1 and fits(name)] or found
        if not found or (
            folder == RECORDS and found[0] in self._listed and not self._matches(found[0], entry)
        ):
            return None
        self._listed.setdefault(found[0], found[0])
        return found[0]

    def verify(self, name: str, entry: Entry) -> None:
        """Compare a file with the size and checksum that `entry` states."""
        path, stated, stated_type = self.payload.files[name], entry["CHECKSUM"], entry["CHECKSUMTYPE"]
        try:
            stated_type = stated_type or type_of_checksum(path, stated)
            types = {self._type, _computable(stated_type) if stated else ""} - {""}
            size, digests = path.stat().st_size, digest_file(path, types)
        except OSError as error:
            self._job.error("unreadable-file", f"The file cannot be read: {error.strerror}.", name)
            return
        self._digests[name] = digests.get(self._type, "")
        if entry["SIZE"] and not entry["SIZE"].lstrip("+").isdecimal():
            message = f"SIZE is “{entry['SIZE']}”, not a number of bytes, so it was not compared."
            self._job.warn("unreadable-size", message, entry.location)
        elif entry["SIZE"] and entry["SIZE"].lstrip("+0") != str(size).lstrip("0"):
            message = (
                f"The size should be {entry['SIZE']} bytes but is {size}. Ask the depositor for a good copy."
            )
            self._job.error("size-mismatch", message, name)
        # A checksum may be spelled in other ways, which a second and slower look allows for.
        if stated and digests.get(_computable(stated_type)) != stated.lower():
            verify_file(path, stated_type, stated, self._job, name)
        elif stated:
            self._job.verified.add(path)

    def check_unlisted(self) -> None:
        for name in self.payload.unlisted(self._listed):
            folded = name.lower()
            if folded == MANIFEST or folded.startswith(f"{PRESERVATION}/"):
                continue
            is_description = folded.startswith(f"{DESCRIPTIVE}/") and _is_ead(self.payload, name)
            if is_description or folded.startswith(f"{RECORDS}/"):
                self._job.error("unlisted-file", "root.xml does not list this. List it, or remove it.", name)
            else:
                message = "This is not a part of a package that the standard knows, and it was not read."
                self._job.warn("unexpected-file", message, name)

    def check_seal(self) -> bool:
        """Whether the package checksum was shown to hold."""
        stated = self._manifest["CHECKSUM"]
        if not stated:
            return False
        if not self._type:
            message = (
                f"The package checksum cannot be verified: “{self._manifest['CHECKSUMTYPE']}” has no"
                " published definition. Ask the depositor for SHA-256."
            )
            self._job.warn("checksum-unverifiable", message, MANIFEST)
            return False
        every = [name for name in self.payload.files if name.lower() != MANIFEST]
        wanted = [name for name in every if name in self._listed or not is_litter(name)]
        if any(self._holds(names, stated) for names in ([wanted] if wanted == every else [wanted, every])):
            self._job.verified.update(self.payload.files[name] for name in wanted)
            return True
        self._report_broken_seal(stated, self.checksum_of(wanted))
        return False

    def checksum_of(self, names: Iterable[str]) -> str:
        """The package checksum of these files, under the names that they were packed with."""
        digests = {self._listed.get(name, name): self._digest(name) for name in names}
        return digest_of(listing(digests), self._type)

    @property
    def listed(self) -> Iterable[str]:
        return self._listed

    @cached_property
    def _by_last_folder(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self.payload.files:
            names.setdefault("/".join(name.split("/")[-2:]), []).append(name)
        return names

    def _linked(self, reference: str, start: str) -> str | None:
        if start == "..":
            # The link begins with the name of the package's own folder.
            first, _, reference = reference.replace("\\", "/").partition("/")
            if first not in (self._manifest["OBJID"], self.payload.folder.name):
                return None
            start = ""
        name = self.payload.find(reference, relative_to=start, encoded=True)
        if name:
            # Copying through macOS may have changed the Unicode form of the name.
            packed = unquote(reference)
            self._listed[name] = packed if self.payload.same_name(packed, name) else name
        return name

    def _matches(self, name: str, entry: Entry) -> bool:
        trial = Job(self._job.base, self._job.now)
        return verify_file(self.payload.files[name], entry["CHECKSUMTYPE"], entry["CHECKSUM"], trial)

    def _digest(self, name: str) -> str:
        if name not in self._digests:
            self.verify(name, Entry("file"))
        return self._digests.setdefault(name, "")

    def _holds(self, names: list[str], stated: str) -> bool:
        if self.checksum_of(names) == stated.lower():
            return True
        return any(checksum_matches(text, self._type, stated) for text in self._listings(names, stated))

    def _listings(self, names: list[str], stated: str) -> Iterator[bytes]:
        yield listing({name: self._digest(name) for name in names})
        bits = len(stated) * 4
        for passes in PASSES if self._type == "HAVAL" and bits in LENGTHS else ():
            digests = {}
            for name in filter(self._digest, names):
                hasher = Haval(bits=bits, passes=passes)
                for chunk in chunks_of(self.payload.files[name]):
                    hasher.update(chunk)
                digests[name] = hasher.hexdigest()
            yield listing(digests)

    def _report_broken_seal(self, stated: str, found: str) -> None:
        start = f"The package checksum is given as {stated}, but the files make it {found}."
        if self.is_ours:
            remedy = "A file was changed, added or removed. Ask the depositor for a good copy."
            self._job.error("package-checksum-mismatch", f"{start} {remedy}", MANIFEST)
        else:
            remedy = "The standard does not say what is hashed, so the depositor may use another method."
            self._job.warn("package-checksum-mismatch", f"{start} {remedy}", MANIFEST)


def local_links(entry: Entry) -> list[str]:
    """The paths that an mdRef or a file links to."""
    return [link["HREF"] for link in entry.walk() if link["HREF"] and not is_remote(link["HREF"])]


def _computable(checksum_type: str) -> str:
    name = checksum_type_named(checksum_type) if checksum_type else None
    return name if name and name in CHECKSUM_TYPES else ""


def _is_ead(payload: Payload, name: str) -> bool:
    root = root_name(payload.files[name])
    return root is not None and root[1].lower() == "ead"
