"""What passes between the site and a query worker."""

from dataclasses import dataclass

from repository.settings import Settings


@dataclass(frozen=True, slots=True)
class Question:
    """The media types are those to answer in, for a table or yes/no and for a graph. None if none will do."""

    sparql: str
    table_type: str | None
    graph_type: str | None


@dataclass(frozen=True, slots=True)
class Source:
    """`snapshot` is a `Snapshot.address`."""

    snapshot: object
    settings: Settings
    public: bool = True


@dataclass(frozen=True, slots=True)
class Answer:
    """Always whole. `form` is select, ask or graph."""

    form: str
    media_type: str
    body: bytes
    rows: int


class Refused(Exception):
    """`code` is stable. The message names the limit, and the setting that sets it."""

    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(status, code, message)
        self.status, self.code, self.message = status, code, message
