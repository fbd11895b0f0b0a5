"""What HAVAL, Tiger and Whirlpool share: input is cut into blocks, and the last one states the length."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

State = TypeVar("State")


class BlockHash(ABC, Generic[State]):
    block_size: int
    # The byte that follows the message, before the zeros.
    end_mark: bytes

    def __init__(self, state: State) -> None:
        self._state = state
        self._pending = b""
        self._length = 0

    def update(self, data: bytes, /) -> None:
        self._length += len(data)
        data = self._pending + data
        whole = len(data) - len(data) % self.block_size
        self._state = self._absorb(data[:whole])
        self._pending = data[whole:]

    def hexdigest(self) -> str:
        last, trailer = self._pending + self.end_mark, self._trailer(self._length * 8)
        zeros = bytes(-(len(last) + len(trailer)) % self.block_size)
        return self._output(self._absorb(last + zeros + trailer)).hex()

    def _absorb(self, blocks: bytes) -> State:
        state = self._state
        for start in range(0, len(blocks), self.block_size):
            state = self._compress(state, blocks[start : start + self.block_size])
        return state

    @abstractmethod
    def _compress(self, state: State, block: bytes) -> State: ...

    @abstractmethod
    def _trailer(self, bit_length: int) -> bytes: ...

    @abstractmethod
    def _output(self, state: State) -> bytes: ...
