"""The hashes' inner loops as WebAssembly text, which wasmtime turns into machine code when first needed.

The Python beside each .wat file defines the hash, makes the tables, and serves for short inputs.
"""

import atexit
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wasmtime import Engine, Module

# Python hashes fewer bytes than this sooner than wasmtime starts.
WORTH_COMPILING = 1 << 15

# Every module has its state at address 0, then room to work, then these.
_TABLES, _BLOCKS = 4096, 65536
_PAGE = 65536


def absorb(name: str, state: bytes, tables: bytes, blocks: bytes, *parameters: int) -> bytes:
    """The state after these whole blocks. Nothing is kept between calls, so threads may share a module."""
    import wasmtime

    engine, module = _compiled(name)
    end = _BLOCKS + len(blocks)
    pages = end // _PAGE + 1
    with wasmtime.Store(engine) as store:
        memory = wasmtime.Memory(store, wasmtime.MemoryType(wasmtime.Limits(pages, pages)))
        for address, content in ((0, state), (_TABLES, tables), (_BLOCKS, blocks)):
            memory.write(store, content, address)
        loop = wasmtime.Instance(store, module, [memory]).exports(store)["absorb"]
        assert isinstance(loop, wasmtime.Func)
        loop(store, _BLOCKS, end, *parameters)
        return bytes(memory.read(store, 0, len(state)))


@cache
def _compiled(name: str) -> "tuple[Engine, Module]":
    import wasmtime

    config = wasmtime.Config()
    # By default wasmtime reserves 4 GB of address space, installs signal handlers and starts threads.
    config.memory_reservation = config.memory_reservation_for_growth = config.memory_guard_size = 0
    config.signals_based_traps = config.parallel_compilation = False
    engine = wasmtime.Engine(config)
    # Freed any later, they would call a library that is already unloaded.
    atexit.register(_compiled.cache_clear)
    return engine, wasmtime.Module(engine, Path(__file__).with_name(f"{name}.wat").read_text("utf-8"))
