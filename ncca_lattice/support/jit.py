"""Compiling kernels with numba, and caching them. Import this only from a module that is itself
imported on demand."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from . import plain_or_compiled

F = TypeVar("F", bound=Callable[..., Any])

plain_or_compiled.note_loaded()


def kernel(function: F) -> F:
    """Compile on first call, without the interpreter lock, and cache the code if possible.

    In a kernel, copy arrays by a loop. Assigning one to a slice takes three seconds to compile.
    """
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    # This fails if no folder is writable, or if numba has changed its private classes.
    with suppress(Exception):
        from .jit_cache import CheckedCache

        compiled._cache = CheckedCache(function)  # noqa: SLF001
    return cast(F, compiled)


def subroutine(function: F) -> F:
    """A function that only kernels call. It needs no bridge to Python, and so compiles sooner."""
    return cast(F, register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function))
