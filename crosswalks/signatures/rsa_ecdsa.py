"""RSA and ECDSA keys, checked by the `cryptography` library if it is installed."""

from dataclasses import dataclass
from typing import Any

from crosswalks.signatures.digests import HASHLIB_NAMES, Content, digest
from crosswalks.signatures.gost34311 import DEFAULT_SBOX
from crosswalks.signatures.verdict import UndeterminedError

KEY_ALGORITHMS = ("1.2.840.113549.1.1.1", "1.2.840.113549.1.1.10", "1.2.840.10045.2.1")
_SHORTEST_RSA_KEY = 1024
_OIDS = {name: oid for oid, name in HASHLIB_NAMES.items()}


@dataclass(frozen=True)
class LibraryKey:
    """`encoded` is a SubjectPublicKeyInfo."""

    encoded: bytes
    sbox: bytes = DEFAULT_SBOX

    def verifies(self, signature: bytes, content: Content, algorithm: Any, hash_algorithm: str = "") -> bool:
        try:
            from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
        except ImportError:
            raise UndeterminedError(
                "RSA and ECDSA need an extra: pip install 'fondsgraph[signatures]'."
            ) from None
        hash_algorithm = hash_algorithm or _OIDS.get(algorithm.hash_algo, algorithm.hash_algo)
        hashed = digest(hash_algorithm, content)
        try:
            self._verify(signature, hashed, algorithm, HASHLIB_NAMES.get(hash_algorithm, hash_algorithm))
        except InvalidSignature:
            return False
        except UnsupportedAlgorithm as error:
            raise UndeterminedError(f"The key is of a kind that is not supported: {error}.") from None
        return True

    def _verify(self, signature: bytes, hashed: bytes, algorithm: Any, hash_name: str) -> None:
        from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils
        from cryptography.hazmat.primitives.serialization import load_der_public_key

        key, scheme = load_der_public_key(self.encoded), algorithm.signature_algo
        prehashed = utils.Prehashed(_library_hash(hash_name))
        if isinstance(key, ec.EllipticCurvePublicKey) and scheme == "ecdsa":
            key.verify(signature, hashed, ec.ECDSA(prehashed))
        elif not isinstance(key, rsa.RSAPublicKey) or scheme not in ("rsassa_pkcs1v15", "rsassa_pss"):
            raise UndeterminedError(f"The signature algorithm {scheme} does not suit the signer's key.")
        elif key.key_size < _SHORTEST_RSA_KEY:
            raise UndeterminedError(f"An RSA key of {key.key_size} bits is too short to prove anything.")
        elif scheme == "rsassa_pss":
            parameters = algorithm["parameters"].native
            mask = padding.MGF1(_library_hash(parameters["mask_gen_algorithm"]["parameters"]["algorithm"]))
            key.verify(signature, hashed, padding.PSS(mask, parameters["salt_length"]), prehashed)
        else:
            key.verify(signature, hashed, padding.PKCS1v15(), prehashed)


def _library_hash(name: str) -> Any:
    from cryptography.hazmat.primitives import hashes

    if name not in _OIDS:
        raise UndeterminedError(f"The hash {name} is not supported with RSA or ECDSA.")
    return getattr(hashes, name.upper())()
