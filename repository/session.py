"""The loads between two states that readers can see. What is public only in between was never public."""

from repository.public_changes import PublicChange, change_in, line_of


class Session:
    def __init__(self) -> None:
        self._lines: list[bytes] = []
        # Slugs are packed, one string to a load, until one is asked about. Few ingests close anything.
        self._packed: list[str] = []
        self._debuts: set[str] = set()
        self._has_taken_back = False

    def add(self, change: PublicChange, debuts: list[str]) -> None:
        """One load, with the units that it made public for the first time."""
        if change:
            self._lines.append(line_of(change))
        self._packed.append(" ".join(debuts))

    def takes_back(self, slug: str) -> bool:
        """For a unit that stops being public: whether that is before anyone could see it."""
        while self._packed:
            self._debuts.update(self._packed.pop().split())
        self._has_taken_back |= slug in self._debuts
        return slug in self._debuts

    def lines(self) -> list[bytes]:
        """For the log of public changes."""
        if not self._has_taken_back:
            return self._lines
        net = PublicChange(0)
        for line in self._lines:
            net.absorb(change_in(line))
        return [line_of(net)]
