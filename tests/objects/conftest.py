import pytest
from botocore.retries.standard import ExponentialBackoff

import fondsgraph
from tests.objects.emulator import ENVIRONMENT, Emulator


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in ENVIRONMENT.items():
            patch.setenv(name, value)
        patch.setattr(ExponentialBackoff, "delay_amount", lambda *_: 0)
        emulator = Emulator()
        yield emulator
        emulator.stop()


@pytest.fixture
def remote(s3, tmp_path):
    return fondsgraph.create(tmp_path / "remote", **s3.new_place())


@pytest.fixture(params=["disk", "s3"])
def either(request):
    return request.getfixturevalue("archive" if request.param == "disk" else "remote")


@pytest.fixture(autouse=True)
def own_cache_home(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache-home"))
