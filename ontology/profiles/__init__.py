"""Each standard's rules for description, by name."""

from ontology.findings import refusal
from ontology.profiles.eadi import EADI
from ontology.profiles.georgia import GEORGIA
from ontology.profiles.isad import ISAD
from ontology.profiles.profile import Profile

PROFILES = {
    "georgia": GEORGIA,
    "eadi": EADI,
    "isad": ISAD,
}


def profile_named(name: str) -> Profile:
    if name not in PROFILES:
        raise refusal("unknown-profile", f"There is no profile “{name}”. Use one of: {', '.join(PROFILES)}.")
    return PROFILES[name]
