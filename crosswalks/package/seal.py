"""The package checksum: the digest of what `sha256sum` prints for every file but root.xml."""

from collections.abc import Mapping

from crosswalks.checksums import new_hasher


def listing(digests: Mapping[str, str]) -> bytes:
    """`digests` gives each file's digest by its path in the package."""
    lines = sorted(
        (name.encode(errors="surrogateescape"), digest.encode()) for name, digest in digests.items()
    )
    return b"".join(b"%b  %b\n" % (digest, name) for name, digest in lines)


def digest_of(content: bytes, checksum_type: str) -> str:
    hasher = new_hasher(checksum_type)
    hasher.update(content)
    return hasher.hexdigest()
