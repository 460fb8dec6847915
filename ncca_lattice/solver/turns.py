"""Checking that a user's code takes the same turns on unknowns as on real values.

Python lets no object answer `type(f)` or `f is g`, and a library may treat an unknown in a way that
we have not foreseen. So each run notes the instructions that the user's own code carries out, and
the run on unknowns must agree with that on a real case of the same path.
"""

from __future__ import annotations

import dis
import functools
import inspect
import linecache
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any, NamedTuple

from ..support import user_functions
from ..support.errors import InputError, excerpt
from ..support.user_functions import Outcome

_PACKAGE = __name__.partition(".")[0]
_LIBRARIES = (sys.stdlib_module_names | {"numpy"}) - {"__main__"}

Turn = tuple[CodeType, int]  # an instruction, by its offset in a function

_one_at_a_time = threading.RLock()  # Python 3.12 can crash if two threads start to trace at once.


class Unsupported(InputError):
    """A function that a solver cannot take."""


class Run(NamedTuple):
    """One call of a user's function. If it raised an `error`, the outcome is False."""

    outcome: Outcome
    error: Exception | None
    turns: list[Turn]

    def agrees_with(self, other: Run) -> bool:
        is_same_end = self.outcome is other.outcome and type(self.error) is type(other.error)
        return is_same_end and self.turns == other.turns


def traced(call: Callable[[], Outcome]) -> Run:
    """`call` must reach the user's function through `outcome_of`."""
    turns: list[Turn] = []

    def on_instruction(frame: FrameType, event: str, argument: Any) -> Any:
        if event == "opcode":
            turns.append((frame.f_code, frame.f_lasti))
        return on_instruction

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        if not _is_users(frame, on_instruction):
            return None
        frame.f_trace = on_instruction
        frame.f_trace_lines = False
        frame.f_trace_opcodes = True
        return on_instruction

    try:
        with _tracing(on_call):
            outcome = call()
    except Exception as error:
        return Run(False, error, turns)
    return Run(outcome, None, turns)


@contextmanager
def _tracing(tracer: Any) -> Iterator[None]:
    with _one_at_a_time:
        # Python 3.12 reports instructions only if a frame asked for them before the tracing began.
        frame = inspect.currentframe()
        assert frame is not None
        frame.f_trace_opcodes = True
        before = sys.gettrace()
        sys.settrace(tracer)
        frame.f_trace_opcodes = False  # Left on, it crashes 3.12 when another thread traces.
        try:
            yield
        finally:
            sys.settrace(before)


def untraced() -> Any:
    """For long work of our own, which tracing would slow down."""
    return _tracing(None)


def _library_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _is_users(frame: FrameType, tracer: Any) -> bool:
    """Whether this is the user's function, or one that it calls, also by way of a library."""
    library = _library_of(frame)
    if library == _PACKAGE or library in _LIBRARIES:
        return False
    caller = frame.f_back
    while caller is not None and _library_of(caller) in _LIBRARIES:
        caller = caller.f_back
    if caller is None:
        return False
    return caller.f_trace is tracer or caller.f_globals is vars(user_functions)


def parting(name: str, *runs: Run) -> Unsupported:
    """The error for runs that should agree. It names the last line that they share."""
    shared = None
    for first, second in zip(*(run.turns for run in runs), strict=False):
        if first != second:
            break
        shared = first
    place = "" if shared is None else f" The two part at {line_of(shared)}."
    return Unsupported(
        f"`{name}` acts on unknowns otherwise than on real values, or differs from call to call."
        f"{place} So the solver cannot decide it. It must not depend on chance, on what it has "
        "seen before, or on `type` or `is`."
    )


def line_of(turn: Turn) -> str:
    code, offset = turn
    lines = (line for start, end, line in code.co_lines() if start <= offset < end)
    number = next(lines, None) or code.co_firstlineno
    source = linecache.getline(code.co_filename, number).strip()
    quoted = f": `{excerpt(source, 120)}`" if source else ""
    return f"line {number} of {code.co_filename}{quoted}"


def look_at_identity(run: Run) -> Turn | None:
    """An instruction of the run that could tell an unknown from a real value, if it has one."""
    return next((turn for turn in run.turns if turn[1] in _looks_at_identity(turn[0])), None)


@functools.lru_cache(maxsize=256)
def _looks_at_identity(code: CodeType) -> set[int]:
    """The offsets of `type`, of `id`, and of each `is` but those with None, True or False."""
    offsets = set()
    follows_a_singleton = False
    for instruction in dis.get_instructions(code):
        loads_a_builtin = instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME")
        if loads_a_builtin and instruction.argval in ("type", "id"):
            offsets.add(instruction.offset)
        if instruction.opname == "IS_OP" and not follows_a_singleton:
            offsets.add(instruction.offset)
        is_singleton = instruction.argval is None or isinstance(instruction.argval, bool)
        follows_a_singleton = instruction.opname == "LOAD_CONST" and is_singleton
    return offsets
