"""The [staff] table of fondsgraph.toml."""

from dataclasses import dataclass, fields

from ontology.findings import refusal
from ontology.profiles import PROFILES
from repository.settings import FILE_NAME, Settings

_LARGEST = 500_000


@dataclass(frozen=True, slots=True)
class StaffSettings:
    profile: str = "isad"
    fixity_days: int = 365
    upload_limit_mb: int = 4096
    session_hours: int = 12


def staff_settings(settings: Settings) -> StaffSettings:
    table, known = settings.values.get("staff", {}), [field.name for field in fields(StaffSettings)]
    if not isinstance(table, dict):
        raise refusal("bad-settings", "Write [staff] on a line above its settings.", FILE_NAME)
    for key, value in table.items():
        if key not in known:
            fault = f"has no setting “{key}”. Use one of: {', '.join(known)}"
        elif key == "profile" and value not in tuple(PROFILES):
            fault = f"profile must be one of {', '.join(PROFILES)}"
        elif key != "profile" and not (type(value) is int and 0 < value <= _LARGEST):
            fault = f"{key} must be a whole number from 1 to {_LARGEST:,}"
        else:
            continue
        raise refusal("bad-settings", f"[staff] {fault}.", FILE_NAME)
    return StaffSettings(**table)
