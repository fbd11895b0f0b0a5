"""Which encoding an XML file is really in, whatever it declares."""

import codecs
import re

from crosswalks.job import Job
from ontology.findings import refusal

# UTF-32 comes first, as its little-endian mark begins like that of UTF-16.
_SIGNATURES = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
)
_UNMARKED_UTF16 = re.compile(rb"(?P<little>(?:\s\0)*<\0)|(?:\0\s)*\0<")
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([^\"'>]*)")
# Files that declare one of these are in practice written in its Windows superset.
_SUPERSETS = {"iso8859-1": "cp1252", "iso8859-9": "cp1254", "gb2312": "gb18030", "shift_jis": "cp932"}
_ALIASES = {"iso-8859-8-i": "iso-8859-8", "ansi": "cp1252", "x-mac-roman": "mac-roman"}
_MARKUP = re.compile(rb"<[^>]*>")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_GUESS_FROM_BYTES = 50_000


def signed_encoding(content: bytes) -> str | None:
    """The encoding that the first bytes prove."""
    for signature, encoding in _SIGNATURES:
        if content.startswith(signature):
            return encoding
    if found := _UNMARKED_UTF16.match(content):
        return "utf-16-le" if found["little"] else "utf-16-be"
    return None


def declared_encoding(content: bytes) -> str:
    found = _DECLARED.match(content)
    return found[1].decode("latin-1") if found else "UTF-8"


def codec_named(name: str) -> str | None:
    try:
        codec = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        b"<   ".decode(codec, "ignore")
    except (LookupError, ValueError):
        return None
    return codec


def decode(content: bytes, job: Job, source: str) -> str:
    """The file's text, with a warning if it is not in the encoding that it claims."""
    signed = signed_encoding(content)
    if signed == "utf-8-sig" and not _is_utf8(content):
        content, signed = content.removeprefix(codecs.BOM_UTF8), None
    if chosen := signed or job.options.encoding:
        return _decode_as(content, chosen, source)
    declared = declared_encoding(content)
    if (text := _as_declared(content, codec_named(declared))) is not None:
        return text
    text, actual = _as_found(content)
    job.warn(
        "xml-wrong-encoding",
        f"The file claims to be {declared} but is not, and was read as {actual}. "
        "If its letters look wrong, name the right encoding with --encoding.",
        source,
    )
    return text


def _decode_as(content: bytes, encoding: str, source: str) -> str:
    codec = codec_named(encoding)
    if codec is None:
        raise refusal("unknown-encoding", f"There is no encoding “{encoding}”. Use a name such as cp1255.")
    try:
        return content.decode(codec).lstrip("\ufeff")
    except UnicodeError as error:
        message = f"The file is not {encoding} ({error}). Save it as UTF-8, or correct --encoding."
        raise refusal("xml-undecodable", message, source) from None


def _as_declared(content: bytes, codec: str | None) -> str | None:
    if codec is None or codec.startswith(("utf-16", "utf-32")):
        return None
    # Text in another encoding is practically never valid UTF-8 by chance.
    if codec != "utf-8" and not content.isascii() and _is_utf8(content):
        return None
    for candidate in (_SUPERSETS.get(codec, codec), codec):
        try:
            return content.decode(candidate)
        except UnicodeError:
            continue
    return None


def _as_found(content: bytes) -> tuple[str, str]:
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_ESCAPED_BYTE.findall(text))
    if not strays:
        return text, "UTF-8"
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * strays:
        return _ESCAPED_BYTE.sub(_as_western, text), "UTF-8 with stray Windows-1252 bytes"
    guess = _guess(content)
    return content.decode(guess, "replace"), guess


def _as_western(escaped: re.Match[str]) -> str:
    return escaped[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _guess(content: bytes) -> str:
    import chardet

    telling = b" ".join(run for run in _MARKUP.split(content) if not run.isascii())[:_GUESS_FROM_BYTES]
    # Other scripts make whole words of high bytes; a Latin one has them here and there.
    if not re.search(rb"[\x80-\xff]{3}", telling) and len(telling) < 500:
        return "cp1252"
    codec = codec_named(chardet.detect(telling)["encoding"] or "cp1252") or "cp1252"
    return _SUPERSETS.get(codec, codec)


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True
