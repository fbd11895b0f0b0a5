import subprocess
import sys
import tomllib

import pytest

import fondsgraph
from repository.settings_editing import without_tables
from tests.cli import run
from tests.objects.material import refused, url_of


@pytest.mark.parametrize(
    "table",
    [
        'url = "https://example.org/bucket"',
        'url = "s3://"',
        'url = "s3://bucket/../other"',
        'url = "s3://key:hunter2@bucket"',
        'endpoint_url = "http://127.0.0.1:1"',
        'url = "s3://bucket"\nendpoint_url = "http://key:hunter2@127.0.0.1:1"',
        'url = "s3://bucket"\nendpoint_url = "127.0.0.1:1"',
        'url = "s3://bucket"\nendpoint_url = "http://127.0.0.1:1"\nsecret_key = "hunter2"',
        'url = "s3://bucket"\nendpoint_url = "http://127.0.0.1:1"\ncopies_mb = -1',
    ],
)
def test_bad_settings_are_refused_without_being_repeated(archive, table):
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write(f"[storage]\n{table}\n")
    with pytest.raises(fondsgraph.FondsgraphError, match="bad-settings") as raised:
        fondsgraph.open(archive.path)
    assert "hunter2" not in str(raised.value)


def test_init_makes_nothing_unless_the_bucket_serves(s3, remote, tmp_path, monkeypatch):
    def init(url):
        result = run("init", tmp_path / "new", "--storage-url", url, "--endpoint-url", s3.url)
        assert result.exit_code == 1 and not (tmp_path / "new").exists()
        return result.stderr

    assert "[storage-taken]" in init(url_of(remote))
    assert "NoSuchBucket" in init("s3://no-such-bucket")
    with s3.stopped():
        assert "[storage-unavailable]" in init("s3://holdings/new")
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.delenv("AWS_SECRET_ACCESS_KEY")
    assert "NoCredentialsError" in init("s3://holdings/new")


def test_another_archives_prefix_is_refused(s3, remote, archive):
    assert refused(archive.relocate, url_of(remote), endpoint_url=s3.url) == "storage-taken"
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write(f'[storage]\nurl = "{url_of(remote)}"\nendpoint_url = "{s3.url}"\n')
    assert refused(fondsgraph.open(archive.path).query, "ASK {}") == "storage-taken"


def test_only_a_bucket_needs_the_extra(remote, archive):
    script = "import sys; sys.modules['boto3'] = None; from fondsgraph.cli import main; main()"
    local, bucket = (
        subprocess.run(
            [sys.executable, "-c", script, "-a", each.path, "tree"], capture_output=True, text=True
        )
        for each in (archive, remote)
    )
    assert (local.returncode, bucket.returncode) == (0, 1) and "'fondsgraph[s3]'" in bucket.stderr


@pytest.mark.parametrize(
    "text",
    [
        'title = "T"\n[Storage]\r\nurl = "u"\r\n\r\n[graph] # ours\nquery_url = "q"\n[site]\nstorage = 1\n',
        'title = "T"\nstorage.url = "u"\ngraph = { query_url = "q" }\n[site]\nstorage = 1\n',
    ],
)
def test_tables_are_commented_out_however_they_were_written(tmp_path, text):
    (path := tmp_path / "fondsgraph.toml").write_bytes(text.encode("utf-16"))
    left = without_tables(path, ["storage", "graph"])
    assert tomllib.loads(left) == {"title": "T", "site": {"storage": 1}} and '"u"' in left
