"""accounts.json: who may sign in, and the tokens of their scripts. It holds only hashes of secrets."""

import hashlib
import json
import os
import re
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from werkzeug.security import check_password_hash, generate_password_hash

from ontology.findings import refusal
from ontology.terms import moment
from repository.disk import sync_folder, wait_for_lock

FILE_NAME = "accounts.json"
READER, EDITOR = ROLES = ("reader", "editor")
SHORTEST_PASSWORD = 10
_NAME = re.compile(r"\w[\w.@-]{0,63}")


@dataclass(frozen=True, slots=True)
class User:
    """`stamp` changes with the password, which ends the sessions that began with the old one."""

    name: str
    role: str
    stamp: str

    @property
    def may_edit(self) -> bool:
        return self.role == EDITOR


@dataclass(frozen=True, slots=True)
class Token:
    """It has the rights of its user. `secret` is known only when it is made."""

    id: str
    user: str
    label: str
    created: str
    secret: str = ""


def new_password() -> str:
    return secrets.token_urlsafe(12)


def normal_name(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip()).lower()


class Accounts:
    """The file is read for each question, so that a change holds at once in a running site."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME

    def users(self) -> list[User]:
        return [_user(name, held) for name, held in sorted(self._read()["users"].items())]

    def user(self, name: str) -> User | None:
        return next((user for user in self.users() if user.name == name), None)

    def add(self, name: str, password: str, role: str) -> User:
        name = normal_name(name)
        if not _NAME.fullmatch(name):
            raise refusal("bad-user-name", "A name has up to 64 letters, digits and . _ - @. Choose another.")
        with self._changing() as held:
            if name in held["users"]:
                raise refusal(
                    "user-exists", f"“{name}” has an account. Change it with `fondsgraph user set`."
                )
            held["users"][name] = {"role": _checked_role(role), "password": _hashed(password)}
            return _user(name, held["users"][name])

    def change(self, name: str, *, password: str | None = None, role: str | None = None) -> None:
        with self._changing() as held:
            account = held["users"][_known(name, held)]
            account["role"] = _checked_role(role or account["role"])
            account["password"] = account["password"] if password is None else _hashed(password)

    def remove(self, name: str) -> None:
        with self._changing() as held:
            del held["users"][name := _known(name, held)]
            held["tokens"] = {key: token for key, token in held["tokens"].items() if token["user"] != name}

    def sign_in(self, name: str, password: str) -> User | None:
        """It takes as long whether or not there is such a user."""
        account = self._read()["users"].get(name := normal_name(name))
        is_right = check_password_hash(
            account["password"] if account else _decoy(), _normal_password(password)
        )
        return _user(name, account) if account and is_right else None

    def tokens(self, name: str | None = None) -> list[Token]:
        found = (Token(key, t["user"], t["label"], t["created"]) for key, t in self._read()["tokens"].items())
        return [token for token in found if name is None or token.user == normal_name(name)]

    def add_token(self, name: str, label: str = "") -> Token:
        key, created = secrets.token_hex(4), moment(datetime.now(UTC)).value
        secret, label = f"fg_{key}_{secrets.token_urlsafe(32)}", " ".join(label.split())[:200]
        with self._changing() as held:
            name = _known(name, held)
            held["tokens"][key] = {
                "user": name,
                "label": label,
                "created": created,
                "sha256": _digest(secret),
            }
        return Token(key, name, label, created, secret)

    def revoke(self, key: str) -> None:
        with self._changing() as held:
            if held["tokens"].pop(key, None) is None:
                raise refusal(
                    "unknown-token", f"There is no token “{key}”. `fondsgraph token list` lists them."
                )

    def bearer(self, secret: str) -> User | None:
        digest = _digest(secret)
        tokens = (t for t in self._read()["tokens"].values() if secrets.compare_digest(t["sha256"], digest))
        return next((self.user(token["user"]) for token in tokens), None)

    def _read(self) -> dict[str, Any]:
        try:
            held = json.loads(self._path.read_bytes())
            shapes = {"users": ("role", "password"), "tokens": ("user", "label", "created", "sha256")}
            if all(
                isinstance(e[key], str)
                for part, keys in shapes.items()
                for e in held[part].values()
                for key in keys
            ):
                return dict(held)
        except FileNotFoundError:
            return {"users": {}, "tokens": {}}
        except (ValueError, KeyError, TypeError, AttributeError):
            pass
        message = (
            "The accounts cannot be read. Restore this file from a backup, or delete it and add them again."
        )
        raise refusal("accounts-damaged", message, str(self._path))

    @contextmanager
    def _changing(self) -> Iterator[dict[str, Any]]:
        with self._path.with_name(".accounts.lock").open("ab") as lock:
            wait_for_lock(lock)
            yield (held := self._read())
            draft = self._path.with_name(f".{FILE_NAME}.part")
            draft.unlink(missing_ok=True)
            draft.touch(0o600)
            with draft.open("w", encoding="ascii") as stream:
                json.dump(held, stream, indent=2)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(self._path)
            sync_folder(self._path.parent)


def _user(name: str, account: dict[str, str]) -> User:
    return User(name, account["role"], _digest(account["password"])[:16])


def _known(name: str, held: dict[str, Any]) -> str:
    if normal_name(name) not in held["users"]:
        raise refusal("unknown-user", f"There is no account “{name}”. `fondsgraph user list` lists them.")
    return normal_name(name)


def _checked_role(role: str) -> str:
    if role not in ROLES:
        raise refusal("unknown-role", f"There is no role “{role}”. Use reader or editor.")
    return role


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise refusal(
            "weak-password", f"A password needs {SHORTEST_PASSWORD} characters or more. Choose a longer one."
        )
    return generate_password_hash(_normal_password(password), "scrypt")


def _normal_password(password: str) -> str:
    """Keyboards differ in how they compose the same letters."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace").decode()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@cache
def _decoy() -> str:
    return _hashed(new_password())
