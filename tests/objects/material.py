import gzip
import shutil
import time

import pytest

import fondsgraph
from tests.web.harbour import stored


def url_of(archive):
    return stored(archive).storage.settings.url


def joined(archive, name="second-machine"):
    """As the manual says: the settings alone, in an empty folder."""
    (folder := archive.path.parent / name).mkdir()
    shutil.copy(archive.path / "fondsgraph.toml", folder)
    return fondsgraph.open(folder)


def refused(action, *arguments, **keywords):
    with pytest.raises(fondsgraph.FondsgraphError) as raised:
        action(*arguments, **keywords)
    return raised.value.findings[0].code


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def unpacked(name, content):
    return gzip.decompress(content) if name.endswith(".gz") else content


def holding(folder, word):
    """The files in which a word can be read."""
    found = []
    for path in folder.rglob("*"):
        try:
            found += [path] if word.encode() in unpacked(path.name, path.read_bytes()) else []
        except (OSError, EOFError):
            continue
    return found
