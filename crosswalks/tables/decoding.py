"""The text of a delimited file, which does not say what encoding it is in."""

import re

from crosswalks.job import Job
from crosswalks.xml.encodings import codec_named, signed_encoding
from ontology.findings import refusal

_SAMPLED_BYTES = 200_000
# With fewer letters than this, chardet's guess is worse than ours.
_ENOUGH_FOR_CHARDET = 200
_HIGH_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_ALPHABET_RUN = re.compile(rb"[\xc0-\xff]{2}")
# In cp1255: letters, each perhaps pointed, with a final form only at the end.
_HEBREW_WORD = re.compile(
    rb"(?:[\xe0-\xe9\xeb\xec\xee\xf0-\xf2\xf4\xf6-\xfa][\xc0-\xd8]*)*[\xe0-\xfa][\xc0-\xd8]*"
)
_SYMBOL_IN_WORD = re.compile(r"\ufffd|[A-Za-z][¹³¿¾¥£¯¼‡ˆ‰‹›ƒ¡][A-Za-z]|[a-z][ŽŠŸ]")
_LATIN_CODECS = ("cp1250", "cp1254", "cp1257", "iso8859-2", "mac-roman", "cp850", "cp437")
_OTHER_CODECS = ("cp1253", "cp1256", "koi8-r", "koi8-u", "cp866", "iso8859-5", "iso8859-7")


def decode(content: bytes, job: Job, source: str) -> str:
    """The text, with a warning if its encoding had to be guessed."""
    chosen = signed_encoding(content) or job.options.encoding or _unmarked_utf16(content)
    codec = codec_named(chosen or "utf-8")
    if codec is None:
        raise refusal("unknown-encoding", f"There is no encoding “{chosen}”. Use a name such as cp1255.")
    try:
        return content.decode(codec).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if chosen or _is_mostly_utf8(content):
            line = content.count(b"\n", 0, error.start) + 1
            message = (
                f"This line is not {codec}. Save the file as UTF-8, or name its encoding with --encoding."
            )
            raise refusal("sheet-undecodable", message, f"{source}, line {line}") from None
    codec = _guess(content)
    text = content.decode(codec, "replace")
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    message = (
        f"The file is not UTF-8, and was read as {codec} (“{example[0] if example else ''}”). "
        "If its letters look wrong, name the right encoding with --encoding."
    )
    job.warn("encoding-guessed", message, source)
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    # Separators and line ends have a zero byte in UTF-16, whatever the script.
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if even + odd < 2:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) > 2 * strays


def _guess(content: bytes) -> str:
    lines = b" ".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLED_BYTES]
    words = _HIGH_WORD.findall(re.sub(rb"[A-Za-z]{40,}", b" ", lines))
    # Other alphabets make whole words of high bytes; Latin has them here and there.
    foreign = [word for word in words if _ALPHABET_RUN.search(word) and not re.search(rb"[A-Za-z]", word)]
    latin = [word for word in words if re.search(rb"[A-Za-z]", word) and max(word) >= 0xC0]
    if len(foreign) <= len(latin):
        suspect = _SYMBOL_IN_WORD.search(lines.decode("cp1252", "replace"))
        return _by_chardet(lines, _LATIN_CODECS, "cp1252") if suspect else "cp1252"
    bare = [re.sub(rb"[\x80-\xbf\xfd\xfe]", b"", word) for word in foreign]
    if sum(bool(_HEBREW_WORD.fullmatch(word)) for word in bare) > 0.85 * len(bare):
        return "cp1255"
    telling = b" ".join(foreign)
    return _by_chardet(telling, _OTHER_CODECS, "cp1251") if len(telling) > _ENOUGH_FOR_CHARDET else "cp1251"


def _by_chardet(sample: bytes, allowed: tuple[str, ...], otherwise: str) -> str:
    import chardet

    codec = codec_named(chardet.detect(sample)["encoding"] or otherwise)
    return codec if codec in allowed else otherwise
