"""Bouncy Castle, from Debian's libbcprov-java and libbcpkix-java, as the maker of signatures."""

import atexit
import os
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

_JARS = [Path(f"/usr/share/java/{name}.jar") for name in ("bcprov", "bcpkix", "bcutil")]

needs_bouncy_castle = pytest.mark.skipif(
    not (shutil.which("javac") and all(jar.exists() for jar in _JARS)),
    reason="Bouncy Castle is absent: install the packages in .ci/packages",
)


@cache
def authority():
    """The command that runs Authority.java."""
    classes = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, classes)
    path = os.pathsep.join(map(str, [*_JARS, classes]))
    source = Path(__file__).with_name("Authority.java")
    subprocess.run(["javac", "-cp", path, "-d", classes, source], check=True)
    return ["java", "-XX:TieredStopAtLevel=1", "-cp", path, "Authority"]


@cache
def made():
    """The folder of its test cases."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    subprocess.run([*authority(), "make", folder], check=True)
    return folder
