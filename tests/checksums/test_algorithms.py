import json
import random
import shutil
import subprocess

import pytest

from crosswalks.checksums import CHECKSUM_TYPES, checksum_type_named, new_hasher
from crosswalks.checksums.haval import LENGTHS, PASSES, Haval
from ontology.findings import FondsgraphError

ALPHABET = b"abcdefghijklmnopqrstuvwxyz"


def digest(hasher, *chunks):
    for chunk in chunks:
        hasher.update(chunk)
    return hasher.hexdigest()


@pytest.mark.parametrize(
    ("checksum_type", "message", "expected"),
    [
        ("Adler-32", b"Wikipedia", "11e60398"),
        ("CRC32", b"123456789", "cbf43926"),
        ("MD5", b"abc", "900150983cd24fb0d6963f7d28e17f72"),
        ("SHA-1", b"abc", "a9993e364706816aba3e25717850c26c9cd0d89d"),
        ("SHA-256", b"abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"),
        ("HAVAL", b"", "be417bb4dd5cfb76c7126f4f8eeb1553a449039307b1a3cd451dbfdc0fbbe330"),
        ("TIGER", b"", "3293ac630c13f0245f92bbb1766e16167a4e58492dde73f3"),
        ("TIGER", b"abc", "2aab1484e8c158f2bfb8c5ff41b57a525129131c957b5f93"),
        (
            "WHIRLPOOL",
            b"",
            "19fa61d75522a4669b44e39c1d2e1726c530232130d407f89afee0964997f7a7"
            "3e83be698b288febcf88e3e03c4f0757ea8964e59b63d93708b138cc42a66eb3",
        ),
        (
            "WHIRLPOOL",
            b"abc",
            "4e2448a4c6f486bb16b6562c73b4020bf3043e3a731bce721ae1b303d97e6d4c"
            "7181eebdb6c57e277d0e34957114cbd6c797fc9d95d8b582d225292076d4eef5",
        ),
    ],
)
def test_published_vectors(checksum_type, message, expected):
    assert digest(new_hasher(checksum_type), message) == expected


@pytest.mark.parametrize(
    ("bits", "passes", "message", "expected"),
    [
        (128, 3, b"", "c68f39913f901f3ddf44c707357a7d70"),
        (160, 3, b"a", "4da08f514a7275dbc4cece4a347385983983a830"),
        (192, 4, b"HAVAL", "0c1396d7772689c46773f3daaca4efa982adbfb2f1467eea"),
        (224, 4, b"0123456789", "bebd7816f09baeecf8903b1b9bc672d9fa428e462ba699f814841529"),
        (256, 5, ALPHABET, "c9c7d8afa159fd9e965cb83ff5ee6f58aeda352c0eff005548153a61551c38ee"),
    ],
)
def test_published_haval_vectors(bits, passes, message, expected):
    assert digest(Haval(bits=bits, passes=passes), message) == expected


def php_hasher(name):
    if name.startswith("haval"):
        return Haval(bits=int(name[5:8]), passes=int(name[-1]))
    return new_hasher({"crc32b": "CRC32", "tiger192,3": "TIGER"}.get(name, name))


@pytest.mark.skipif(not shutil.which("php"), reason="PHP, the independent implementation, is not installed")
def test_every_type_agrees_with_php_around_every_block_boundary():
    names = ["adler32", "crc32b", "md5", "sha1", "sha256", "sha384", "sha512", "tiger192,3", "whirlpool"]
    names += [f"haval{bits},{passes}" for bits in LENGTHS for passes in PASSES]
    lengths = [0, 1, 31, 32, 33, 55, 56, 57, 63, 64, 65, 117, 118, 119, 127, 128, 129, 246, 256, 3001]
    messages = [random.Random(length).randbytes(length) for length in lengths]
    script = (
        """foreach (json_decode(fgets(STDIN)) as [$name, $hex]) echo hash($name, hex2bin($hex)), "\\n";"""
    )
    cases = [(name, message) for name in names for message in messages]
    request = json.dumps([(name, message.hex()) for name, message in cases])
    answer = subprocess.run(["php", "-r", script], input=request, capture_output=True, text=True, check=True)
    for (name, message), expected in zip(cases, answer.stdout.split(), strict=True):
        assert digest(php_hasher(name), message[:7], message[7:]) == expected, (name, len(message))


@pytest.mark.parametrize("checksum_type", CHECKSUM_TYPES)
def test_asking_for_the_digest_does_not_end_the_hashing(checksum_type):
    hasher = new_hasher(checksum_type)
    digest(hasher, ALPHABET)
    assert digest(hasher, ALPHABET * 9) == digest(new_hasher(checksum_type), ALPHABET * 10)


def test_types_are_known_however_they_are_spelled():
    spellings = ["sha256", "SHA 256", "adler32", "Whirlpool", "sha3_256", "mnp", "rot13"]
    names = ["SHA-256", "SHA-256", "Adler-32", "WHIRLPOOL", "SHA3-256", "MNP", None]
    assert [checksum_type_named(spelling) for spelling in spellings] == names


def test_mnp_cannot_be_written():
    with pytest.raises(FondsgraphError, match="unknown-checksum-type"):
        new_hasher("MNP")
