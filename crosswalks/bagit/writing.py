"""A subtree as a bag: its records, EAD, PREMIS and whole description, all in the payload."""

import re
from collections.abc import Mapping
from importlib.metadata import version

from crosswalks.bagit.tags import DECLARATION, INFO, PAYLOAD, Tags
from crosswalks.checksums import checksum_type_named
from crosswalks.containers.listing import Listed, ListingSink
from crosswalks.containers.metadata import write_metadata
from crosswalks.containers.records import write_records
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from ontology.findings import refusal
from ontology.model import Holdings
from ontology.terms import DCTERMS

# Not “records”, which beside metadata/descriptive would look like a Georgian package without its root.xml.
_RECORDS = "objects"
_ALGORITHMS = {"MD5": "md5", "SHA-1": "sha1", "SHA-256": "sha256", "SHA-384": "sha384", "SHA-512": "sha512"}
# What BagIt tools disagree on: escapes, shell variables, Unicode's line ends, and space at the end.
_MISREAD = re.compile(r"%(?=25|0[AaDd])|\$(?=[A-Za-z_{])|[\x85\u2028\u2029]|\s$")


def write_bag(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    checksum_type = checksum_type_named(job.options.checksum) or ""
    if checksum_type not in _ALGORITHMS:
        message = f"BagIt tools do not verify “{job.options.checksum}”. Use one of: {', '.join(_ALGORITHMS)}."
        raise refusal("unknown-checksum-type", message)
    payload = ListingSink(sink, f"{name}/{PAYLOAD.rstrip('/')}", checksum_type)
    paths = write_records(holdings, payload, _RECORDS, job, lambda written: _MISREAD.sub("_", written))
    write_metadata(holdings, payload, paths, job)

    top = ListingSink(sink, name, checksum_type)
    write_bytes(top, DECLARATION, b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n")
    write_bytes(top, INFO, _info(holdings, payload.listed, job).written().encode())
    for kind in top.types:
        write_bytes(top, f"manifest-{_ALGORITHMS[kind]}.txt", _manifest(payload.listed, kind, PAYLOAD))
    tag_files = dict(top.listed)
    for kind in top.types:
        write_bytes(top, f"tagmanifest-{_ALGORITHMS[kind]}.txt", _manifest(tag_files, kind, ""))


def _info(holdings: Holdings, payload: Mapping[str, Listed], job: Job) -> Tags:
    return Tags(
        [
            ("Source-Organization", job.institution("name")),
            *(("External-Identifier", root.text(DCTERMS.identifier)) for root in holdings.roots),
            *(("External-Description", root.text(DCTERMS.title)) for root in holdings.roots),
            ("Bagging-Date", job.now.date().isoformat()),
            ("Bag-Software-Agent", f"fondsgraph {version('fondsgraph')}"),
            ("Payload-Oxum", f"{sum(listed.size for listed in payload.values())}.{len(payload)}"),
        ]
    )


def _manifest(files: Mapping[str, Listed], checksum_type: str, folder: str) -> bytes:
    return "".join(
        f"{files[name].digests[checksum_type]}  {folder}{name}\n" for name in sorted(files)
    ).encode()
