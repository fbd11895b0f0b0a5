"""The API for preparing spreadsheets. Neither function needs an archive."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any

from crosswalks.job import Job
from crosswalks.tables.guessing import MappingDraft, draft_mapping
from crosswalks.tables.template import write_template
from fondsgraph.api import AnyPath, options_of
from ontology.fields import LANGUAGES
from ontology.findings import refusal
from ontology.profiles import profile_named


def map(
    source: AnyPath, path: AnyPath | None = None, *, overwrite: bool = False, **options: Any
) -> MappingDraft:
    """Guess a mapping for a sheet or for XML, and write it to `path` if that is given."""
    draft = draft_mapping(Path(source), Job("", datetime.now(UTC), options_of(options)))
    if path is not None:
        _write_new(Path(path), draft.text.encode(errors="replace"), overwrite)
    return draft


def template(path: AnyPath, *, profile: str = "isad", language: str = "en", overwrite: bool = False) -> Path:
    """Write an empty workbook for a profile, or only its header row if `path` ends in .csv."""
    if language not in LANGUAGES:
        raise ValueError(f"language must be one of: {', '.join(LANGUAGES)}")
    path, content = Path(path), BytesIO()
    as_csv = path.suffix.lower() == ".csv"
    write_template(profile_named(profile), language, content, datetime.now(UTC), as_csv=as_csv)
    _write_new(path, content.getvalue(), overwrite)
    return path


def _write_new(path: Path, content: bytes, overwrite: bool) -> None:
    """What is there already may hold someone's work."""
    if path.is_dir() or (not overwrite and path.exists() and path.stat().st_size):
        raise refusal("target-exists", "This exists already. Name another file, or give --force.", str(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
