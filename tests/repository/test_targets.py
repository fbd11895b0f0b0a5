"""An export never writes into the archive's own storage, and says when its addresses lead nowhere."""

import pytest

import fondsgraph
from tests.reference import PROJECT
from tests.repository.finding_aids import codes

FINDING_AID = '<ead><archdesc level="fonds"><did><unitid>A</unitid></did></archdesc></ead>'


@pytest.mark.parametrize("pattern", ["journal/*/*.gz", "files", "cache", "fondsgraph.toml"])
def test_the_archives_storage_is_refused_as_a_target(archive, tmp_path, pattern):
    (source := tmp_path / "a.xml").write_text(FINDING_AID)
    archive.ingest(source)
    with pytest.raises(fondsgraph.FondsgraphError) as refused:
        archive.export("A", min(archive.path.glob(pattern)), format="ead")
    assert [finding.code for finding in refused.value.findings] == ["target-in-archive"]
    assert archive.export("A", archive.path / "exports").path.is_dir()


@pytest.mark.parametrize(("base", "warns"), [("http://127.0.0.1:8000/", True), ("https://a.example/", False)])
def test_addresses_that_only_this_machine_can_reach_are_warned_of(tmp_path, base, warns):
    archive = fondsgraph.create(tmp_path / "archive", base_url=base)
    archive.ingest(PROJECT / "data/deliveries/02-GE_7")

    def is_warned(format, **options):
        report = archive.export("GE_7", tmp_path / f"{format}.zip", format=format, **options)
        return "base-url-local" in codes(report)

    assert [is_warned(format, records=False) for format in ("package", "bagit", "eark")] == [warns] * 3
    assert is_warned("edm") == warns
    assert not is_warned("package")
