"""Deliveries damaged at random. For a longer run: python -m tests.faults.mutants FIRST_SEED COUNT."""

import copy
import hashlib
import io
import random
import re
import shutil
import sys
import tempfile
import traceback
import zipfile
from pathlib import Path

from lxml import etree

import fondsgraph
from crosswalks.registry import all_formats

DELIVERIES = Path(__file__).parents[2] / "data/deliveries"
AWKWARD = [
    *("", " ", "0", "-1", "1e999", "nan", "9" * 5000, "²", "٣", "true", "null", "[]", "{}", '{"a":[1]}'),
    *("0000-00-00", "9999-12-31", "2021-02-30", "1950/1940", "31.13.2020 25:61:61", "-0001", "--"),
    *("a b", "a\nb", "%zz", "%00", "#", "x#part-1", "..", "a/../b", "/", "\\", "'\"<&>", "{0}", "_:b"),
    *("https://", "https://[", "urn:x y", "שָׁלוֹם", "ᲐႠ", "İß", "\U0001f4dc", "\u202e", "en_GB-", "x" * 300),
]
_TEXT = (".xml", ".txt", ".ttl", ".csv", ".json", ".jsonld", ".rels")
_VALUE = re.compile(rb'(?<=")[^"\n]*(?=")|(?<=[,;\t])[^,;\t\n"]*|(?<=: ).*|(?<=<)[^<>\s]*(?=>)')


def originals(folder):
    """For each format that is read, deliveries in it, with the options that they need."""
    archive = fondsgraph.create(folder / "source")
    found = {format.name: [] for format in all_formats() if format.read}
    for path in sorted(DELIVERIES.iterdir()):
        reports = archive.ingest(path).inputs
        found[reports[0].format].append(path if len(reports) == 1 else Path(reports[0].path))
    for format in all_formats():
        for unit in ("R-12",) if format.name == "aed" else ("GE_7", "EH"):
            if format.read and format.write:
                (target := folder / format.name / unit).mkdir(parents=True)
                path = archive.export(unit, target, format=format.name, include_closed=True).path
                found[format.name].append(path if format.is_folder else target)
    originals = {name: (paths, {"format": name} if name == "apeead" else {}) for name, paths in found.items()}
    return originals | {"xml": _own_xml(folder)}


def _own_xml(folder):
    row = (
        "<record><code>P-{0}</code><title>Log {0}</title><date>190{0}</date><creator>Port</creator></record>"
    )
    (path := folder / "own.xml").write_text(f"<records>{''.join(map(row.format, range(4)))}</records>")
    fondsgraph.map(path, folder / "own.toml")
    return [path], {"mapping": folder / "own.toml"}


def mutant(original, folder, chance):
    folder.mkdir()
    path = (shutil.copytree if original.is_dir() else shutil.copyfile)(original, folder / original.name)
    files = sorted(p for p in (path, *path.rglob("*")) if p.is_file())
    victim = chance.choice(
        [p for p in files if p.suffix in _TEXT] or files if chance.random() < 0.9 else files
    )
    before = victim.read_bytes()
    victim.chmod(0o644)
    if len(files) > 1 and chance.random() < 0.05:
        victim.unlink()
    else:
        victim.write_bytes(_damaged(before, chance))
        _vouch(victim, before, [other for other in files if other.suffix in _TEXT and other != victim])
    return path


def _vouch(changed, before, listings):
    """Puts checksums and sizes right, or the damage would never get past them."""
    after = changed.read_bytes()
    old, new = (hashlib.sha256(content).hexdigest().encode() for content in (before, after))
    for listing in listings:
        if old in (stated := listing.read_bytes()):
            listing.write_bytes(stated.replace(old, new).replace(b'"%d"' % len(before), b'"%d"' % len(after)))
            _vouch(listing, stated, [other for other in listings if other != listing])


def _damaged(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.9:
        return _with_damaged_entry(content, chance)
    # Damage to the syntax stops a reader early, so most mutants keep theirs.
    weights = chance.choice([[1, 0, 0, 0], [1, 0, 0, 0], [4, 3, 1, 1]])
    for _ in range(chance.choice([1, 1, 2, 5, 20])):
        by = chance.choices([_by_tree, _by_value, _by_line, _by_byte], weights)[0]
        content = by(content, chance) if content else content
    return content


def _with_damaged_entry(content, chance):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        names = source.namelist()
        victim = chance.choice(names + [name for name in names if "sheet1" in name or "Strings" in name] * 5)
        for name in names:
            target.writestr(
                name, _damaged(source.read(name), chance) if name == victim else source.read(name)
            )
    return result.getvalue()


def _by_byte(content, chance):
    at = chance.randrange(len(content))
    rest = chance.choice([b"", content[at:], content[at + 1 :], content[at + 40 :]])
    return content[:at] + chance.randbytes(chance.randrange(3)) + rest


def _by_line(content, chance):
    lines = content.splitlines(keepends=True)
    lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines), chance.choice(lines) * 2])
    return b"".join(lines)


def _by_value(content, chance):
    if not (values := list(_VALUE.finditer(content))):
        return _by_byte(content, chance)
    old, other = chance.choice(values), chance.choice(values)
    new = chance.choice([other[0], chance.choice(AWKWARD).encode()])
    return content[: old.start()] + new + content[old.end() :]


def _by_tree(content, chance):
    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, huge_tree=True))
    except etree.XMLSyntaxError:
        return _by_value(content, chance)
    elements = list(root.iter("*"))
    one, other = chance.choice(elements), chance.choice(elements)
    value = chance.choice([*AWKWARD, *[other.text or "", *other.attrib.values()] * 8])
    match chance.randrange(8):
        case 0 if one is not root:
            one.getparent().remove(one)
        case 1 if one is not root:
            one.addnext(copy.deepcopy(one))
        case 2:
            one.append(copy.deepcopy(other))
        case 3:
            one.tag = other.tag
        case 4 if one.attrib:
            del one.attrib[chance.choice(one.keys())]
        case 5 | 6 if names := one.keys() or other.keys():
            one.set(chance.choice(names), value)
        case _:
            one.text = value
    return etree.tostring(root, encoding="utf-8")


def mutants(paths, folder, seeds):
    chances = {seed: random.Random(seed) for seed in seeds}
    return [mutant(chance.choice(paths), folder / str(seed), chance) for seed, chance in chances.items()]


def _try(name, paths, options, seed, folder):
    """Whatever goes in must also come out again, and survive a rebuild."""
    archive = fondsgraph.create(folder / "archive")
    writers = [format.name for format in all_formats() if format.write]
    for path in mutants(paths, folder, range(seed, seed + 10)):
        step = "ingest"
        try:
            for root in (root for each in archive.ingest(path, **options).inputs for root in each.roots[:1]):
                step = random.Random(path.parent.name + name).choice(writers)
                archive.export(root, path.parent / "out.zip", format=step)
        except fondsgraph.FondsgraphError:
            assert step != "ingest"
        except Exception:
            print(f"== {name}, seed {path.parent.name}, {step}\n{traceback.format_exc(-4)}", flush=True)
    before = set(archive.graph()), set(archive.graph(public=True))
    archive.rebuild()
    if (set(archive.graph()), set(archive.graph(public=True))) != before:
        print(f"== {name}, seeds from {seed}: a rebuild gives another graph", flush=True)


def main(first, count):
    with tempfile.TemporaryDirectory() as sources:
        every = originals(Path(sources))
        for seed in range(first, first + count, 10):
            for name, (paths, options) in every.items():
                with tempfile.TemporaryDirectory() as folder:
                    _try(name, paths, options, seed, Path(folder))
            print(f"Tried seeds {first} to {seed + 9} on {len(every)} formats", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
