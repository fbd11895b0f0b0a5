"""Nothing that a user can type is missing from the manual, and the manual names nothing that is not there."""

import dataclasses
import inspect
import re
import shlex
import tomllib
from importlib import import_module

import click
import pytest

import fondsgraph
from crosswalks.aed.settings import AedSettings
from crosswalks.job import Options
from crosswalks.registry import MODULES
from fondsgraph.cli import cli
from tests.manual.pages import PAGES, blocks, page
from tests.reference import PROJECT

MANUAL = "\n".join(map(page, PAGES))
SOURCES = [
    path for package in ("crosswalks", "repository", "web") for path in (PROJECT / package).rglob("*.py")
]


def commands(group=cli, names=()):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        if isinstance(command, click.Group):
            yield from commands(command, (*names, name))
        else:
            yield " ".join((*names, name)), command


COMMANDS = dict(commands())


def flags_of(command):
    options = [option for option in command.params if isinstance(option, click.Option) and not option.hidden]
    return [[*option.opts, *option.secondary_opts] for option in options]


def is_in(words, text):
    return bool(re.search(rf"(?<![\w-]){re.escape(words)}(?![\w-])", text))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_and_its_flags_are_documented(name):
    mention = re.compile(rf"(`|fondsgraph (-a \S+ )?){name}[ `\n]")
    pages = "".join(text for text in map(page, PAGES) if mention.search(text))
    assert pages
    assert [names for names in flags_of(COMMANDS[name]) if not any(is_in(n, pages) for n in names)] == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_names_only_commands_flags_and_files_that_exist(name):
    for line in "".join(blocks(name, "", "sh", "console")).replace("\\\n", " ").splitlines():
        if typed := re.match(r"(?:\$ )?fondsgraph (?:-a \S+ )?([a-z].*)", line):
            words = [word.strip("[]|") for word in shlex.split(typed[1], comments=True)]
            command = COMMANDS.get(words[0]) or COMMANDS[" ".join(words[:2]).partition("|")[0]]
            known = {flag for names in flags_of(command) for flag in names} | {"--help"}
            assert {word for word in words if re.fullmatch(r"--[a-z-]+", word)} <= known, line
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", page(name)):
        assert ((PROJECT / name).parent / link).exists(), link


def test_the_readme_lists_every_page_and_format():
    readme = page("README.md")
    assert [name for name in PAGES[1:] if f"({name})" not in readme] == []
    assert [name for name in MODULES if f"`{name}`" not in readme] == []


def settings():
    """The fields of each class that holds a table, and each key that is looked up by name."""
    for path in SOURCES:
        source = path.read_text(encoding="utf-8")
        yield from re.findall(r'(?:_setting|_listed)\([\w.]+, "(\w+)"\)|\.institution\("(\w+)"\)', source)
        if path.name == "settings.py":
            module = import_module(".".join(path.relative_to(PROJECT).with_suffix("").parts))
            for kind in vars(module).values():
                is_table = dataclasses.is_dataclass(kind) and inspect.isclass(kind)
                if is_table and kind.__module__ == module.__name__ and kind.__name__ != "Settings":
                    yield [field.name for field in dataclasses.fields(kind)]


def aed_settings(*tables):
    """As its refusal of an unknown key lists them."""
    given = {"unknown": ""}
    for table in reversed(tables):
        given = {table: given}
    with pytest.raises(fondsgraph.FondsgraphError) as refused:
        AedSettings(given)
    for key in re.search(r"one of: (.*)\.", refused.value.findings[0].message)[1].split(", "):
        is_table = key in ("organisation", "official", "document", "address")
        yield from aed_settings(*tables, key) if is_table else [key]


def test_every_setting_is_in_the_table(archive):
    written = tomllib.loads((archive.path / "fondsgraph.toml").read_text())
    keys = {key for found in settings() for key in found if key}
    keys |= {*aed_settings("aed"), *(key for key, value in written.items() if not isinstance(value, dict))}
    assert {"base_url", "time_limit", "hide_unstarred", "trusted_roots", "country", "street"} <= keys
    table = page("docs/production.md").partition("## Settings")[2]
    assert sorted(key for key in keys if f"`{key}`" not in table) == []


def test_every_variable_of_the_environment_is_documented():
    sources = "".join(p.read_text(encoding="utf-8") for p in (*SOURCES, *PROJECT.glob("fondsgraph/**/*.py")))
    names = set(re.findall(r'"(FONDSGRAPH_\w+)"', sources))
    assert len(names) > 1 and [name for name in names if name not in page("docs/production.md")] == []


def test_the_python_page_has_every_public_name_and_keyword():
    text = page("docs/python.md")
    members = {name: getattr(fondsgraph, name) for name in fondsgraph.__all__}
    members |= {name: found for name, found in inspect.getmembers(fondsgraph.Archive) if name[0] != "_"}
    missing = [field.name for field in dataclasses.fields(Options) if f"`{field.name}`" not in text]
    for name, member in members.items():
        row = "".join(line for line in text.splitlines() if re.search(rf"`{name}[(`]", line))
        keywords = inspect.signature(member).parameters.keys() if inspect.isfunction(member) else set()
        missing += (
            [name] if not row else [(name, k) for k in keywords - {"self", "who", "why"} if not is_in(k, row)]
        )
    assert missing == []
