"""The sample archive: built, exported once, and served."""

import tempfile
from pathlib import Path

import click

import fondsgraph
from fondsgraph.commands.console import counted, progress, say, show
from fondsgraph.commands.options import PATH
from ontology.findings import FondsgraphError
from repository.accounts import EDITOR, Accounts, new_password
from repository.archive import Archive

_HOST = "127.0.0.1"


def sample_folder() -> Path:
    """In a wheel the sample data is inside the package; in a checkout it is beside it."""
    package = Path(fondsgraph.__file__).parent
    return package / "data" if (package / "data").is_dir() else package.parent / "data"


def build_sample(folder: Path, base_url: str) -> Path:
    """Make the sample archive in `folder`/archive. Gives the package that is exported beside it."""
    fondsgraph.create(folder / "archive", base_url=base_url, title="Sample archive (invented)")
    tops = []
    with progress() as report:
        archive = fondsgraph.open(folder / "archive", progress=report)
        for path in sorted((sample_folder() / "deliveries").glob("[!.]*")):
            for each in archive.ingest(path).inputs:
                if each.status == "refused":
                    raise FondsgraphError(each.findings)
                tops += [(each.format != "package", root) for root in each.roots]
        say(f"Built the sample archive, with {counted(len([*archive.tree()]), 'invented unit')}.")
        return archive.export(min(tops, key=lambda top: top[0])[1], folder / "packages").path


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="8000 by default.")
@click.option("--folder", type=PATH, help="Build it in this new folder, and not in a temporary one.")
def demo(port: int, folder: Path | None) -> None:
    """Build the sample archive, export one package from it, and serve it."""
    from web.server import serve

    folder = folder or Path(tempfile.mkdtemp(prefix="fondsgraph-demo-"))
    package = build_sample(folder, f"http://{_HOST}:{port or 8000}/")
    show(f"Archive: {folder / 'archive'}")
    show(f"Package: {package}")
    Accounts(folder / "archive").add("demo", password := new_password(), EDITOR)
    show(f"Staff:   sign in at /staff/ as demo, with the password {password}")
    serve(Archive(folder / "archive"), _HOST, port, lambda url: show(f"Site:    {url}  (Ctrl-C stops it)"))
