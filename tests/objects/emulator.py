"""moto's S3 server on 127.0.0.1, behind a gate that notes each request and can be made to misbehave."""

import logging
import secrets
import threading
from contextlib import contextmanager
from typing import NamedTuple

import boto3
from moto.server import create_backend_app
from werkzeug.serving import make_server
from werkzeug.wrappers import Request, Response

BUCKET = "holdings"
SECRET = "dummy-secret-key"
ENVIRONMENT = {
    "AWS_ACCESS_KEY_ID": "dummy",
    "AWS_SECRET_ACCESS_KEY": SECRET,
    "AWS_DEFAULT_REGION": "us-east-1",
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": "/dev/null",
    "AWS_SHARED_CREDENTIALS_FILE": "/dev/null",
    "no_proxy": "127.0.0.1",
}


class Seen(NamedTuple):
    method: str
    path: str
    query: str
    range: str


def failure(status=503, code="ServiceUnavailable"):
    return Response(f"<Error><Code>{code}</Code></Error>", status, mimetype="application/xml")


class Emulator:
    def __init__(self):
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        self._moto = create_backend_app("s3")
        # moto tests a condition and writes in two steps, where S3 takes one.
        self._one_at_a_time = threading.RLock()
        self.seen, self._meddler, self._port = [], None, 0
        self._start()
        self.url = f"http://127.0.0.1:{self._port}"
        self.client = boto3.Session().client("s3", endpoint_url=self.url)
        self.client.create_bucket(Bucket=BUCKET)

    def new_place(self):
        return {"storage_url": f"s3://{BUCKET}/{secrets.token_hex(4)}", "endpoint_url": self.url}

    def objects(self, url):
        """The content of each key under the prefix."""
        prefix = url.split("/", 3)[3] + "/"
        listed = self.client.list_objects_v2(Bucket=BUCKET, Prefix=prefix).get("Contents", [])
        bodies = {o["Key"]: self.client.get_object(Bucket=BUCKET, Key=o["Key"])["Body"] for o in listed}
        return {key.removeprefix(prefix): body.read() for key, body in bodies.items()}

    def put(self, url, content):
        self.client.put_object(Bucket=BUCKET, Key=str(url).split("/", 3)[3], Body=content)

    def remove(self, url):
        self.client.delete_object(Bucket=BUCKET, Key=str(url).split("/", 3)[3])

    @contextmanager
    def meddling(self, meddler):
        """`meddler(request, answer)` gives a response of its own, or None. `answer()` asks moto."""
        self._meddler = meddler
        try:
            yield
        finally:
            self._meddler = None

    def failing(self, part=""):
        return self.meddling(lambda request, _: failure() if part in request.path else None)

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self._start()

    @contextmanager
    def watching(self):
        self.seen = seen = []
        yield seen
        self.seen = []

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def _start(self):
        self._server = make_server("127.0.0.1", self._port, self._gate, threaded=True)
        self._port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def _gate(self, environ, start_response):
        request = Request(environ, populate_request=False)
        query = request.query_string.decode()
        self.seen.append(Seen(request.method, request.path, query, request.headers.get("Range", "")))

        def answer():
            with self._one_at_a_time:
                return Response.from_app(self._moto, environ, buffered=True)

        meddler = self._meddler
        return ((meddler and meddler(request, answer)) or answer())(environ, start_response)
