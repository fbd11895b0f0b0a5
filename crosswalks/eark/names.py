"""The namespaces and the fixed names of an E-ARK package."""

from pathlib import Path

METS = "http://www.loc.gov/METS/"
CSIP = "https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
SIP = "https://DILCIS.eu/XML/METS/SIPExtensionMETS"
SIP_PROFILE = "https://earksip.dilcis.eu/profile/E-ARK-SIP.xml"
CSIP_PROFILE = "https://earkcsip.dilcis.eu/profile/E-ARK-CSIP.xml"

METS_FILE = "METS.xml"
REPRESENTATIONS = "representations/"


def mets_in(folder: Path) -> Path | None:
    paths = (folder / name for name in (METS_FILE, METS_FILE.lower(), METS_FILE.upper()))
    try:
        return next((path for path in paths if path.is_file()), None)
    except OSError:
        return None


def record_path(name: str) -> tuple[str, str] | None:
    """For a file of a representation's data: the representation, and the file's path within the data."""
    steps = name.split("/", 3)
    is_record = len(steps) == 4 and f"{steps[0].lower()}/" == REPRESENTATIONS and steps[2].lower() == "data"
    return (steps[1], steps[3]) if is_record else None
