"""Every checksum type that METS lists: computing them, and checking a file against a stated one."""

from crosswalks.checksums.algorithms import CHECKSUM_TYPES, Hasher, checksum_type_named, new_hasher
from crosswalks.checksums.files import copy_with_digests, digest_file
from crosswalks.checksums.verifying import checksum_matches, verify_checksums, verify_file

__all__ = [
    "CHECKSUM_TYPES",
    "Hasher",
    "checksum_matches",
    "checksum_type_named",
    "copy_with_digests",
    "digest_file",
    "new_hasher",
    "verify_checksums",
    "verify_file",
]
