"""What each of a document's files is to it, and so where the file stands in an AED."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import count
from pathlib import Path

from crosswalks.aed.components import delivered_order
from crosswalks.aed.names import SIGNATURE_SUFFIX
from crosswalks.signatures.der import is_signed_data
from ontology.model import File
from ontology.terms import FG, PREMIS, PROV


class Role(StrEnum):
    DOCUMENT = "document"
    ATTACHMENT = "attachment"
    CARD = "registration-card"
    CONTENT = "content"
    CONTENT_SIGNATURE = "content-signature"
    ATTACHMENT_CONTENT = "attachment-content"
    ATTACHMENT_SIGNATURE = "attachment-signature"
    # The XML file as it was signed, and that signature.
    AED = "aed"
    AED_SIGNATURE = "aed-signature"


# Each element that holds files, with the role of each of its attributes.
HOLDERS = {
    "doc": {"record": Role.DOCUMENT},
    "app.rec": {"app": Role.ATTACHMENT, "reg_contr": Role.CARD},
    "sep.object": {"rec_content": Role.CONTENT, "rec_sign": Role.CONTENT_SIGNATURE},
    "app.content": {"appcontent": Role.ATTACHMENT_CONTENT, "sign_app": Role.ATTACHMENT_SIGNATURE},
}
ORIGINALS = (Role.AED, Role.AED_SIGNATURE)
ATTACHMENTS = (Role.ATTACHMENT, Role.ATTACHMENT_CONTENT)
SIGNED_BY = {
    Role.CONTENT_SIGNATURE: Role.CONTENT,
    Role.ATTACHMENT_SIGNATURE: Role.ATTACHMENT_CONTENT,
    Role.AED_SIGNATURE: Role.AED,
}


@dataclass(frozen=True, slots=True)
class Slot:
    """`group` numbers the `doc`, and `item` the `app.rec` or `app.content` in it."""

    role: Role
    group: int = 1
    item: int = 1


def name_of_file(file: File) -> str:
    return file.text(PREMIS.originalName)


def is_copy(file: File, files: Iterable[File]) -> bool:
    """Whether the archive made this from another of the files, by migration."""
    return any(other.iri == source for source in file.links(PROV.wasDerivedFrom) for other in files)


def arrange(files: list[File]) -> dict[Slot, File]:
    """Files that came in an AED keep their places. Of others, the first is the document and the rest are
    attachments; `a.pdf.p7s` is the signature of `a.pdf`.
    """
    slots: dict[Slot, File] = {}
    originals: dict[str, int] = {}
    loose = []
    for file in (file for file in files if not is_copy(file, files)):
        role = file.text(FG.payloadRole)
        slot = Slot(Role(role), *delivered_order(file)) if role in tuple(Role) else None
        if slot and slot.role in ORIGINALS:
            # A document may have been delivered in several signed files, which their names tell apart.
            stem = name_of_file(file).lower().removesuffix(SIGNATURE_SUFFIX)
            slots[Slot(slot.role, 1, originals.setdefault(stem, len(originals)))] = file
        elif slot is None or slots.setdefault(slot, file) is not file:
            loose.append(file)
    signatures = _detached_signatures(loose)
    for file in loose:
        if file not in signatures.values():
            _place(file, signatures.get(file), slots)
    return slots


def encloses_signature(content: Path) -> bool:
    with content.open("rb") as stream:
        return is_signed_data(stream.read(256))


def _detached_signatures(files: list[File]) -> dict[File, File]:
    by_name: dict[str, list[File]] = defaultdict(list)
    for file in files:
        by_name[name_of_file(file).lower()].append(file)
    return {
        file: waiting.pop(0)
        for file in files
        if not name_of_file(file).lower().endswith(SIGNATURE_SUFFIX)
        and (waiting := by_name.get(name_of_file(file).lower() + SIGNATURE_SUFFIX))
    }


def _place(file: File, signature: File | None, slots: dict[Slot, File]) -> None:
    def free_item(*roles: Role) -> int:
        return next(n for n in count(1) if all(Slot(role, 1, n) not in slots for role in roles))

    if free_item(Role.DOCUMENT, *([Role.CONTENT, Role.CONTENT_SIGNATURE] if signature else [])) == 1:
        slots[Slot(Role.DOCUMENT)] = file
        if signature:
            slots[Slot(Role.CONTENT)], slots[Slot(Role.CONTENT_SIGNATURE)] = file, signature
    elif signature:
        item = free_item(Role.ATTACHMENT_CONTENT, Role.ATTACHMENT_SIGNATURE)
        slots[Slot(Role.ATTACHMENT_CONTENT, 1, item)] = file
        slots[Slot(Role.ATTACHMENT_SIGNATURE, 1, item)] = signature
    else:
        slots[Slot(Role.ATTACHMENT, 1, free_item(Role.ATTACHMENT))] = file
