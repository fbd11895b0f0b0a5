"""What a check has to say, as data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True, slots=True)
class Finding:
    """`code` is stable; `message` says what is wrong and what to do; `location` says where."""

    code: str
    severity: Severity
    message: str
    location: str = ""

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        return f"{self.severity}: {place}{self.message} [{self.code}]"


class FondsgraphError(Exception):
    """A request that cannot be met. Nothing was changed, and `findings` says why."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class UnavailableError(FondsgraphError):
    """A service that holds the archive fails. It says nothing about the request, or about what is stored."""

    @classmethod
    def of(cls, code: str, message: str, location: str = "") -> "UnavailableError":
        return cls([Finding(code, "error", message, location)])


def refusal(code: str, message: str, location: str = "") -> FondsgraphError:
    return FondsgraphError([Finding(code, "error", message, location)])


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)
