"""The manual's examples do what it says."""

import re
import shlex
import shutil

import pytest

import fondsgraph
from repository.archive import Archive
from tests.cli import run
from tests.manual.pages import blocks, page
from tests.reference import PROJECT
from web.app import create_app

RECIPES = re.findall(
    r"### ([^\n]*).*?```sparql\n(.*?)```\n\n```csv\n(.*?)```", page("docs/cookbook.md"), re.S
)


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    for name in ("deliveries", "data/deliveries"):
        shutil.copytree(PROJECT / "data/deliveries", tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_tutorial(beside_the_samples, monkeypatch):
    (sheet,) = blocks("docs/tutorial.md", "csv")
    (beside_the_samples / "list.csv").write_text(sheet)
    steps = re.split(r"^\$ ", "".join(blocks("docs/tutorial.md", "console")), flags=re.M)[1:]
    assert len(steps) > 15
    for command, _, shown in (step.partition("\n") for step in steps):
        program, *arguments = shlex.split(command)
        if program == "export":
            monkeypatch.setenv(*arguments[0].split("="))
            continue
        result = run(*arguments)
        printed = re.sub(r"(?m)^[A-Z].*…( [0-9,of ]+)?\n", "", result.output)  # progress, on a slow machine
        assert result.exit_code == 0, result.output
        assert re.fullmatch(re.escape(shown).replace("…", ".*"), printed, re.S), (command, printed)
    site = create_app(Archive(beside_the_samples / "archive")).test_client()
    assert [site.get(f"/id/{name}").status_code for name in ("HB", "HB.ttl", "HB-2")] == [200, 200, 410]
    assert "minutes-1.jpg" in site.get("/id/HB-1").text


def test_the_readme(beside_the_samples, capsys):
    lines = [line for block in blocks("README.md", "", "sh") for line in block.splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("fondsgraph ")]
    assert len(commands) > 3
    for _, *arguments in (command for command in commands if "serve" not in command):
        assert run(*arguments).exit_code == 0, arguments
    exec("".join(blocks("README.md", "python")), {})
    assert "GHL-1" in capsys.readouterr().out


def test_the_python_page(beside_the_samples, capsys):
    exec("".join(blocks("docs/python.md", "python")), {})
    printed = capsys.readouterr().out
    assert "ingested 20" in printed and "unknown-unit" in printed


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("cookbook") / "sample")
    assert archive.ingest(sorted((PROJECT / "data/deliveries").iterdir())).ok
    return archive


@pytest.mark.parametrize(("heading", "query", "rows"), RECIPES, ids=[recipe[0] for recipe in RECIPES])
def test_a_recipe_of_the_cookbook(sample, heading, query, rows):
    assert len(RECIPES) == len(blocks("docs/cookbook.md", "sparql")) and rows.count("\n") > 1
    for flags in [()] if "staff only" in heading else [(), ("--public",)]:
        answer = run("-a", sample.path, "query", query, "--format", "csv", *flags).stdout
        assert answer.count("\n") > 1 if flags else answer.startswith(rows)
