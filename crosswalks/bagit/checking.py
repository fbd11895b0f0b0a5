"""Whether a bag is complete and valid, with every problem listed."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from crosswalks.bagit.tags import (
    DECLARATION,
    FETCH,
    INFO,
    MANIFEST,
    OLD_INFO,
    PAYLOAD,
    Tags,
    is_text_encoding,
    lines_of,
    read_tags,
)
from crosswalks.checksums import checksum_type_named
from crosswalks.checksums.algorithms import HASHERS
from crosswalks.containers.loose import readable
from crosswalks.containers.verified import Verified
from crosswalks.job import Job
from crosswalks.payload import Payload, leaves_package
from ontology.findings import has_errors, refusal

_VERSIONS = ("0.93", "0.94", "0.95", "0.96", "0.97", "1.0")
# The star is how md5sum marks a file that it read as binary.
_ENTRY = re.compile(r"\s*(\S+)[ \t]+\*?(\S.*)", re.S)
_ESCAPED = re.compile(r"%(25|0[AD])", re.I)


class Bag:
    """Making one verifies it. The job then has an error for each fault."""

    def __init__(self, folder: Path, job: Job) -> None:
        self._job, self._payload = job, Payload(folder, job)
        self.package = Verified(self._payload, job)
        self._version, self._encoding = self._declaration()
        info = self._payload.files.get(INFO) or self._payload.files.get(OLD_INFO)
        self.info = read_tags(info, self._encoding, job) if info else Tags()
        self._fetched = set(self._to_fetch())
        manifests = {name: found for name in self._payload.files if (found := MANIFEST.fullmatch(name))}
        listed = {name: self._read_manifest(name, found[2]) for name, found in manifests.items()}
        self._check_complete({name: listed[name] for name, found in manifests.items() if not found[1]})
        self.records = sorted(name for name in self.package.checksums if name.startswith(PAYLOAD))
        self.package.verify()
        self._check_oxum()

    def _declaration(self) -> tuple[str, str]:
        path = self._payload.files.get(DECLARATION)
        tags = read_tags(path, "utf-8", self._job) if path else Tags()
        version, encoding = tags.first("BagIt-Version"), tags.first("Tag-File-Character-Encoding")
        if not version or not is_text_encoding(encoding):
            message = (
                "A bag needs this file, with the lines “BagIt-Version: 1.0” and"
                " “Tag-File-Character-Encoding: UTF-8” or the like. Make the bag again."
            )
            self._job.error("bag-declaration", message, DECLARATION)
            return version, "utf-8"
        if version not in _VERSIONS:
            message = f"BagIt {version} is not known, and is read as 1.0. Check the result."
            self._job.warn("bag-version", message, DECLARATION)
        named = self._job.options.encoding
        if named and not is_text_encoding(named):
            raise refusal("unknown-encoding", f"There is no encoding “{named}”. Give one such as cp1252.")
        return version, named or encoding

    def _to_fetch(self) -> Iterator[str]:
        path = self._payload.files.get(FETCH)
        for number, line in lines_of(path, self._encoding) if path else ():
            reference = line.split(None, 2)[-1]
            if leaves_package(reference):
                self.package.report_missing(reference, f"{FETCH}, line {number}")
            yield reference

    def _read_manifest(self, manifest: str, algorithm: str) -> set[str]:
        entries = list(self._entries(manifest))
        # RFC 8493 escapes the percent sign, and most tools do not. One manifest is all one way.
        is_literal = all(reference in self._payload.files for _, _, reference in entries)
        listed = set()
        for place, checksum, reference in entries:
            if (name := reference if is_literal else self._file_named(reference)) is None:
                self.package.report_missing(readable(reference), place, remedy=self._remedy(reference))
            elif not manifest.startswith("tag") and not name.startswith(PAYLOAD):
                message = f"“{readable(name)}” is not under {PAYLOAD}. List it in a tag manifest instead."
                self._job.error("bag-manifest", message, place)
            else:
                listed.add(name)
                self.package.expect(name, algorithm, checksum, place)
        return listed

    def _remedy(self, reference: str) -> str:
        if readable(reference) != reference:
            return f"The manifest is not {self._encoding}: name its encoding with --encoding."
        return "Nothing is downloaded: fetch it first." if reference in self._fetched else ""

    def _entries(self, manifest: str) -> Iterator[tuple[str, str, str]]:
        for number, line in lines_of(self._payload.files[manifest], self._encoding):
            place = f"{manifest}, line {number}"
            if line.startswith("#"):
                continue
            if entry := _ENTRY.fullmatch(line):
                yield place, entry[1], entry[2]
            else:
                self._job.error("bag-manifest", "This is not a checksum and a path. Correct it.", place)

    def _file_named(self, reference: str) -> str | None:
        unescaped = _ESCAPED.sub(lambda found: unquote(found[0]), reference)
        exact = (name for name in (unescaped, reference) if name in self._payload.files)
        return next(exact, None) or self._payload.find(reference) or self._payload.find(reference.strip())

    def _check_complete(self, manifests: dict[str, set[str]]) -> None:
        if not (self._payload.folder / PAYLOAD).is_dir():
            self._job.error("bag-payload", "A bag keeps its files in this folder. Make it again.", PAYLOAD)
        usable = {
            name: listed
            for name, listed in manifests.items()
            if checksum_type_named(name.removeprefix("manifest-").removesuffix(".txt")) in HASHERS
        }
        if not usable:
            message = "The bag has no manifest that can be verified. Make it again, with SHA-256."
            self._job.error("bag-manifest", message, "manifest-sha256.txt")
            return
        # Before 1.0 a file had only to be in one of the manifests.
        combine = set.union if self._version.startswith("0.") else set.intersection
        for name in self._payload.unlisted(combine(*usable.values()), PAYLOAD):
            lacking = ", ".join(manifest for manifest, listed in usable.items() if name not in listed)
            message = f"This file is not in {lacking}. Remove it, or make the bag again."
            self._job.error("unlisted-file", message, readable(name))

    def _check_oxum(self) -> None:
        stated = self.info.first("Payload-Oxum")
        if stated and not has_errors(self._job.findings):
            size = sum(self._payload.files[name].stat().st_size for name in self.records)
            if [part.lstrip("0") or "0" for part in stated.split(".")] != [str(size), str(len(self.records))]:
                message = (
                    f"Payload-Oxum says {stated}, but the bag has {size} bytes in {len(self.records)} files."
                    " Ask the depositor whether files were taken out."
                )
                self._job.error("bag-oxum", message, INFO)
