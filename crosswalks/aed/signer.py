"""Signing by the official's own certified tool. No key is ever held here."""

import os
import shlex
import subprocess
from pathlib import Path

from crosswalks.aed.names import SIGNATURE_SUFFIX
from crosswalks.job import Job
from crosswalks.signatures import dstu4145
from crosswalks.signatures.der import unarmoured
from crosswalks.signatures.signed_data import SignedData
from crosswalks.signatures.trust import configured_trust
from crosswalks.signatures.verdict import Outcome
from crosswalks.signatures.verification import verify_signature
from ontology.findings import FondsgraphError, refusal

_FILE, _SIGNATURE = "{file}", "{signature}"
# Time enough to plug in a token and type its PIN.
_TIMEOUT_SECONDS = 600


class Signer:
    def __init__(self, command: str, job: Job) -> None:
        try:
            # A backslash parts folders on Windows, and escapes nothing.
            self._words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
        except ValueError as error:
            raise _failure(
                f"The command cannot be read ({error}). Correct its quotes.", "--sign-with"
            ) from None
        if not self._words:
            raise _failure("The command is empty. Name the program that signs.", "--sign-with")
        self._words = [_FILE if word == "{}" else word for word in self._words]
        if not any(_FILE in word for word in self._words):
            self._words.append(_FILE)
        self._job = job
        self._trust = configured_trust(job.settings, job.options.trust)

    def sign(self, path: Path) -> bytes:
        """The signature as DER, once its mathematics is found right for the file as it now stands."""
        job, returned = self._job, self._run(path)
        verdict = verify_signature(returned, path, self._trust, job.now)
        if not verdict.sound:
            message = f"What the signer returned does not sign this file. {verdict.reason} Check the command."
            raise refusal("signer-wrong-signature", message, path.name)
        signature = unarmoured(returned)[0]
        signed_data = SignedData.load(signature)
        if signed_data.attached_content() is not None:
            message = "The signature encloses the file. Tell the signer to make a detached one."
            raise refusal("signer-wrong-signature", message, path.name)
        if any(signer.algorithm not in dstu4145.ALGORITHMS for signer in signed_data.signers):
            job.warn(
                "aed-not-dstu",
                "The standard asks for DSTU 4145, and this signature is of another kind.",
                path.name,
            )
        if verdict.outcome is not Outcome.VALID:
            job.warn(f"signature-{verdict.outcome.word}", verdict.reason, path.name)
        return signature

    def _run(self, path: Path) -> bytes:
        beside = path.with_name(path.name + SIGNATURE_SUFFIX)
        words = [word.replace(_FILE, str(path)).replace(_SIGNATURE, str(beside)) for word in self._words]
        try:
            # Standard input and standard error stay with the user, who may be asked for a PIN.
            done = subprocess.run(words, stdout=subprocess.PIPE, timeout=_TIMEOUT_SECONDS, check=False)
        except OSError as error:
            raise _failure(
                f"“{words[0]}” cannot be run: {error.strerror}. Correct the command.", path.name
            ) from None
        except subprocess.TimeoutExpired:
            raise _failure(
                f"“{words[0]}” gave no answer in {_TIMEOUT_SECONDS} s. Try again.", path.name
            ) from None
        if done.returncode:
            raise _failure(
                f"“{words[0]}” ended with status {done.returncode}. See its own messages.", path.name
            )
        if not path.is_file():
            raise _failure(f"“{words[0]}” removed the file. Tell it to leave the file alone.", path.name)
        if signature := beside.read_bytes() if beside.is_file() else done.stdout:
            return signature
        raise _failure(
            f"“{words[0]}” returned nothing. It must print the signature, or write {_SIGNATURE}.", path.name
        )


def _failure(message: str, location: str) -> FondsgraphError:
    return refusal("signer-failed", message, location)
