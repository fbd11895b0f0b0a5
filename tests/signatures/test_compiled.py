import random
import subprocess
import sys

import pytest

from crosswalks.signatures import compiled
from crosswalks.signatures.gost34311 import gost34311
from crosswalks.signatures.kupyna import kupyna

OTHER_SBOX = random.Random(1).randbytes(64)
HASHES = {
    "gost": gost34311,
    "gost with another S-box": lambda chunks: gost34311(chunks, OTHER_SBOX),
    "kupyna-256": kupyna,
    "kupyna-512": lambda chunks: kupyna(chunks, 512),
}


@pytest.mark.parametrize("name", HASHES)
@pytest.mark.parametrize(
    "content", [random.Random(2).randbytes(3001), b"\xff" * 1024], ids=["random", "carries"]
)
def test_webassembly_agrees_with_python_however_the_content_is_cut(name, content, monkeypatch):
    expected, absorb, calls = HASHES[name]([content]), compiled.absorb, []
    monkeypatch.setattr(compiled, "WORTH_COMPILING", 256)
    monkeypatch.setattr(compiled, "absorb", lambda *given: calls.append(given) or absorb(*given))
    assert HASHES[name]([content]) == expected
    assert HASHES[name]([content[:70], content[70:500], content[500:510], content[510:]]) == expected
    assert len(calls) == 3


def test_a_process_that_used_webassembly_ends_in_silence():
    # The reference keeps the modules alive until the interpreter is half gone, as in a real command.
    code = "import sys, crosswalks.signatures.kupyna as k; k.kupyna([bytes(99_999)])"
    code += "; sys.kept = dict(sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert done.stderr == b""
