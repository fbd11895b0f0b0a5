"""The three outcomes of a check, numbered as the Ukrainian standard numbers them."""

from dataclasses import dataclass
from enum import Enum

# What asn1crypto raises on damaged input. It parses lazily, so any look-up may raise.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)


class Outcome(Enum):
    INVALID = "0"
    VALID = "1"
    UNDETERMINED = "2"

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True, slots=True)
class Verdict:
    """`reason` is one or more whole sentences. `sound` means that all of the mathematics was found right."""

    outcome: Outcome
    reason: str
    sound: bool = False


class SignatureError(Exception):
    """Ends a check short of a valid verdict. Its text is the reason."""

    outcome: Outcome

    @property
    def verdict(self) -> Verdict:
        return Verdict(self.outcome, str(self))


class InvalidError(SignatureError):
    """The mathematics is wrong."""

    outcome = Outcome.INVALID


class UndeterminedError(SignatureError):
    """Something that a valid verdict needs is absent, unsupported or in doubt."""

    outcome = Outcome.UNDETERMINED
