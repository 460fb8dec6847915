"""A cache of compiled code that checks what it loads. It builds on numba's private classes."""

from __future__ import annotations

import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from . import intrinsics
from .files import digest


class _CheckedCode(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Machine code, with a digest of itself and of what it was compiled from."""

    origin = b""

    def reduce(self, compiled: Any) -> tuple[str, bytes]:
        data = serialize.dumps(super().reduce(compiled))
        return digest(self.origin + data), data

    def rebuild(self, context: Any, saved: tuple[str, bytes]) -> Any:
        check, data = saved
        if check != digest(self.origin + data):
            raise ValueError("The cached code is damaged, or is that of another kernel.")
        return super().rebuild(context, pickle.loads(data))


class CheckedCache(caching.FunctionCache):  # type: ignore[misc]
    """numba writes an index and then the code, and uses file names again. After a full disk, a
    signal or a second process between the two, the index points to code of another source or
    signature. So the index is not trusted, and whatever fails the check is compiled afresh."""

    _impl_class = _CheckedCode

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        sources = (function.__code__.co_filename, intrinsics.__file__)
        text = b"".join(Path(name).read_bytes() for name in sources)
        self._source = function.__qualname__, digest(text), numba.__version__

    def _expect(self, signature: Any, machine: Any) -> None:
        """numba holds its compiler lock while it loads or saves, so no thread comes between."""
        origin = self._source, str(signature), machine.magic_tuple()
        self._impl.origin = repr(origin).encode()

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            self._expect(signature, context.codegen())
            return super().load_overload(signature, context)
        except Exception:  # Unpickling fails in many ways.
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            self._expect(signature, compiled.codegen)
            super().save_overload(signature, compiled)
