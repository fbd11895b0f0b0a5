"""The objects under one prefix. Only this module speaks to the client, and no fault of it gets further."""

import base64
import errno
import hashlib
import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from itertools import chain
from typing import TYPE_CHECKING, Any

import boto3
import botocore.session
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError, HTTPClientError, IncompleteReadError
from botocore.exceptions import ConnectionError as NoConnectionError
from botocore.loaders import create_loader

from ontology.findings import UnavailableError
from repository.objects.settings import StorageSettings

if TYPE_CHECKING:
    from types_boto3_s3 import S3Client
    from types_boto3_s3.type_defs import CompletedPartTypeDef

_BLOCK = 1 << 20
_NO_ANSWER = (NoConnectionError, HTTPClientError, IncompleteReadError)
_TAKEN = ("PreconditionFailed", "412")
_TRY_AGAIN = ("ConditionalRequestConflict", "RequestTimeout", "SlowDown")
_ATTEMPTS = 3
# Reading the service's description is most of the cost of a client.
_MODELS = create_loader()


class Bucket:
    """Keys are relative to the prefix. A missing object is FileNotFoundError, as on a disk."""

    def __init__(self, settings: StorageSettings) -> None:
        self.settings = settings
        self._starting = threading.Lock()
        self._started: S3Client | None = None
        self._write_fault: UnavailableError | None = None

    def place(self, key: str) -> str:
        return f"{self.settings.url}/{key}"

    def size(self, key: str) -> int:
        with self._asking(key) as client:
            return client.head_object(**self._named(key))["ContentLength"]

    def read(self, key: str, start: int = 0, length: int | None = None) -> bytes:
        """Fewer bytes than `length`, or none, if the object ends sooner."""
        return b"".join(self.pieces(key, start, None if length is None else start + length))

    def pieces(self, key: str, start: int = 0, stop: int | None = None) -> Iterator[bytes]:
        """One GET, read as it arrives."""
        span: dict[str, Any] = {}
        if start or stop is not None:
            span["Range"] = f"bytes={start}-{'' if stop is None else stop - 1}"
        with self._asking(key) as client, _unless("InvalidRange"):
            body = client.get_object(**self._named(key), **span)["Body"]
            with closing(body):
                yield from body.iter_chunks(_BLOCK)

    def read_with_age(self, key: str) -> tuple[bytes, float]:
        """The age is in seconds, by the store's own clock."""
        with self._asking(key) as client:
            answer = client.get_object(**self._named(key))
            # A proxy may add a second date.
            date = answer["ResponseMetadata"]["HTTPHeaders"].get("date", "").partition("GMT")[0]
            now = parsedate_to_datetime(f"{date}GMT") if date else datetime.now(UTC)
            return answer["Body"].read(), (now - answer["LastModified"]).total_seconds()

    def keys(self, under: str) -> Iterator[str]:
        for page in self._pages(under):
            yield from (each["Key"].removeprefix(self.settings.prefix) for each in page.get("Contents", ()))

    def folders(self, under: str) -> Iterator[str]:
        for page in self._pages(under, Delimiter="/"):
            found = page.get("CommonPrefixes", ())
            yield from (each["Prefix"].removeprefix(self.settings.prefix) for each in found)

    def write(self, key: str, content: bytes) -> None:
        with self._asking(key) as client:
            client.put_object(**self._named(key), **_checked(content))

    def write_if_absent(self, key: str, content: bytes) -> bool:
        """False if the store refuses, because the key is taken."""
        with self._asking(key) as client, _unless(*_TAKEN):
            client.put_object(**self._named(key), **_checked(content), IfNoneMatch="*")
            return True
        return False

    def create(self, key: str, content: bytes) -> bool:
        """Write unless the key is taken. Gives whether the object now holds this content.

        An answer may be lost. The repeated request is then refused for our own object, so that is read back.
        """
        for remaining in reversed(range(_ATTEMPTS)):
            fault = None
            try:
                if self.write_if_absent(key, content):
                    return True
            except UnavailableError as error:
                fault = error
            with suppress(FileNotFoundError):
                return self.read(key) == content
            if fault and not remaining:
                raise fault
        return False

    def write_parts(self, key: str, parts: Iterable[bytes]) -> None:
        """The object appears once `parts` has ended, and never if that raises."""
        waiting = iter(parts)
        first, second = next(waiting, b""), next(waiting, None)
        if second is None:
            self.write(key, first)
            return
        with self._asking(key) as client:
            upload = client.create_multipart_upload(**self._named(key))["UploadId"]
            named: dict[str, Any] = {**self._named(key), "UploadId": upload}
            sent: list[CompletedPartTypeDef] = []
            try:
                for number, part in enumerate(chain([first, second], waiting), 1):
                    tag = client.upload_part(**named, PartNumber=number, **_checked(part))["ETag"]
                    sent.append({"PartNumber": number, "ETag": tag})
                client.complete_multipart_upload(**named, MultipartUpload={"Parts": sent})
            except BaseException:
                with suppress(BotoCoreError, ClientError):
                    client.abort_multipart_upload(**named)
                raise

    def remove(self, key: str) -> None:
        with self._asking(key) as client:
            client.delete_object(**self._named(key))

    @contextmanager
    def changing(self) -> Iterator[None]:
        """After one failure, a writer's further changes are refused at once, until `start_afresh`."""
        if self._write_fault:
            raise UnavailableError(self._write_fault.findings)
        try:
            yield
        except UnavailableError as error:
            self._write_fault = error
            raise

    def start_afresh(self) -> None:
        self._write_fault = None

    def _named(self, key: str) -> dict[str, Any]:
        return {"Bucket": self.settings.bucket, "Key": self.settings.prefix + key}

    def _pages(self, under: str, **options: Any) -> Iterator[Any]:
        with self._asking(under) as client:
            yield from client.get_paginator("list_objects_v2").paginate(
                Bucket=self.settings.bucket, Prefix=self.settings.prefix + under, **options
            )

    @contextmanager
    def _asking(self, key: str) -> Iterator["S3Client"]:
        try:
            with self._starting:
                self._started = self._started or _client(self.settings)
            yield self._started
        except ClientError as error:
            raise _explained(error, self.place(key)) from None
        except _NO_ANSWER as error:
            raise _no_answer(type(error).__name__, self.settings.url) from None
        except BotoCoreError as error:
            # A client that found no credentials would never look again.
            self._started = None
            raise _refused(type(error).__name__, self.settings.url) from None


def _client(settings: StorageSettings) -> "S3Client":
    session = botocore.session.get_session()
    session.register_component("data_loader", _MODELS)
    if os.environ.get("AWS_EC2_METADATA_DISABLED", "").lower() != "false":
        # Anywhere but on EC2 this look-up only delays the news that there are no credentials.
        session.get_component("credential_provider").remove("iam-role")
    config = Config(
        connect_timeout=5,
        read_timeout=30,
        retries={"mode": "standard", "total_max_attempts": _ATTEMPTS},
        max_pool_connections=80,
        # Not every compatible store takes the newer checksums. All take Content-MD5.
        request_checksum_calculation="when_required",
        response_checksum_validation="when_required",
    )
    endpoint = settings.endpoint_url or None
    return boto3.Session(botocore_session=session).client("s3", endpoint_url=endpoint, config=config)


def _checked(content: bytes) -> dict[str, Any]:
    digest = hashlib.md5(content, usedforsecurity=False).digest()
    return {"Body": content, "ContentMD5": base64.b64encode(digest).decode()}


@contextmanager
def _unless(*codes: str) -> Iterator[None]:
    try:
        yield
    except ClientError as error:
        if _code_of(error) not in codes:
            raise


def _code_of(error: ClientError) -> str:
    return error.response.get("Error", {}).get("Code", "")


def _explained(error: ClientError, place: str) -> Exception:
    code, status = _code_of(error), error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 500)
    if code in ("NoSuchKey", "404"):
        return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), place)
    if code == "InvalidObjectState":
        return OSError(errno.EIO, "it is in cold storage", place)
    is_passing = (status >= 500 and status != 501) or status == 429 or code in _TRY_AGAIN
    return (_no_answer if is_passing else _refused)(code, place)


def _no_answer(reason: str, place: str) -> UnavailableError:
    message = f"The object store does not answer ({reason}). Try again when it does."
    return UnavailableError.of("storage-unavailable", message, place)


def _refused(reason: str, place: str) -> UnavailableError:
    message = (
        f"The object store cannot be used ({reason}). Check [storage] in the settings, that the bucket"
        " exists, and that AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY give the right to use it."
    )
    return UnavailableError.of("storage-refused", message, place)
