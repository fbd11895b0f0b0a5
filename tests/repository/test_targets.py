"""An export never writes into the archive's own storage."""

import pytest

import fondsgraph

FINDING_AID = '<ead><archdesc level="fonds"><did><unitid>A</unitid></did></archdesc></ead>'


@pytest.mark.parametrize("pattern", ["journal/*/*.gz", "files", "cache", "fondsgraph.toml"])
def test_the_archives_storage_is_refused_as_a_target(archive, tmp_path, pattern):
    (source := tmp_path / "a.xml").write_text(FINDING_AID)
    archive.ingest(source)
    with pytest.raises(fondsgraph.FondsgraphError) as refused:
        archive.export("A", min(archive.path.glob(pattern)), format="ead")
    assert [finding.code for finding in refused.value.findings] == ["target-in-archive"]
    assert archive.export("A", archive.path / "exports").path.is_dir()
