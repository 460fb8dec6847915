"""The call to Z3. Formulas reach it as text in SMT-LIB, which is much faster than its Python terms.

Z3 works in a thread of its own, where Ctrl-C cannot land in the middle of a foreign call. The
calling thread keeps the time, since Z3's own timer waits out each timeout with Wine's C++ library.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import z3

from ..session import Undecided
from .terms import Number, Term

T = TypeVar("T")

_GLANCE = 0.02  # seconds between looks at the clock
_GRACE = 2  # seconds for Z3 to heed an interruption
_FOR_A_GREETING = 10  # seconds, after which Z3 counts as silent

_UNKNOWNS = {"number", "ell", "C", "N", "count", "holes", "d", "at", "cell"}
_SIGNS = {"+", "-", "*", "<=", "<", "=", "not"}

_silent: list[threading.Thread] = []  # those in which Z3 did not even answer a greeting


class GaveUp(Undecided):
    """Z3 has no answer, for another reason than time. The message says which."""


class Answer(NamedTuple):
    """Either the formulas are impossible, and `core` has the positions of a few that suffice for
    that, if they were asked for. Or `values` has those that the unknowns take in a solution."""

    is_possible: bool
    core: tuple[int, ...] = ()
    values: dict[Term, int] | None = None


class _Script:
    """It gives each unknown a name. With letters, a flow is a function of them."""

    def __init__(self) -> None:
        self.names: dict[Term, str] = {}
        self.declarations: list[str] = []
        self._functions: dict[Term, str] = {}
        self._texts: dict[Term, str] = {}

    def text(self, term: Number) -> str:
        if isinstance(term, int):
            return str(term) if term >= 0 else f"(- {-term})"
        if term not in self._texts:
            self._texts[term] = self._unknown(term) if term.op in _UNKNOWNS else self._sign(term)
        return self._texts[term]

    def _sign(self, term: Term) -> str:
        parts = [self.text(x) for x in term.args]
        joined = " ".join(parts)
        if term.op in _SIGNS:
            return f"({term.op} {joined})"
        if term.op == "between":
            return f"(<= {joined})"
        if term.op in ("and", "or"):
            return f"({term.op} {'true' if term.op == 'and' else 'false'} {joined})"
        return f"(ite ({ {'max': '>=', 'min': '<='}[term.op] } {joined}) {joined})"

    def _unknown(self, term: Term) -> str:
        name = self.names[term] = f"x{len(self.names)}"
        self.declarations.append(f"(declare-const {name} Int)")
        if term.op == "at" and term.args[1].op == "letters":
            flow, word = term.args
            if flow.op in ("flow", "implies", "difference", "embed"):
                self._tie_to_a_function(name, flow, [self.text(x) for x in word.args])
        return name

    def _tie_to_a_function(self, name: str, flow: Term, letters: list[str]) -> None:
        if flow not in self._functions:
            self._functions[flow] = f"f{len(self._functions)}"
            sorts = " ".join(["Int"] * len(letters))
            self.declarations.append(f"(declare-fun {self._functions[flow]} ({sorts}) Int)")
        function = self._functions[flow]
        call = f"({function} {' '.join(letters)})" if letters else function
        self.declarations.append(f"(assert (= {name} {call}))")


class Prover:
    """Z3 with a context of its own, since two threads cannot share one."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.questions = 0
        self._context = z3.Context()
        self._is_greeted = False

    def ask(
        self, formulas: Iterable[Term], *, core: bool = False, values: Sequence[Term] = ()
    ) -> Answer:
        """Whether the formulas can hold together."""
        self._greet()
        script = _Script()
        lines = []
        for i, formula in enumerate(formulas):
            text = script.text(formula)
            lines.append(f"(assert (! {text} :named p{i}))" if core else f"(assert {text})")
        names = {term: script.text(term) for term in values}
        options = ["(set-option :produce-unsat-cores true)"] * core
        text = "\n".join([*options, *script.declarations, *lines])
        self.questions += 1
        return self._in_a_thread(lambda: self._answer(text, core, names), self.deadline)

    def _answer(self, text: str, core: bool, names: dict[Term, str]) -> Answer:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(ctrl_c=False)  # Z3 would take it for itself, and report it as a timeout.
        solver.set("core.minimize", core)
        solver.from_string(text)
        verdict = solver.check()
        if verdict == z3.unsat:
            used = sorted(int(x.decl().name()[1:]) for x in solver.unsat_core())
            return Answer(False, tuple(used))
        if verdict != z3.sat:
            raise GaveUp(f"Z3 gave up: {solver.reason_unknown()}.")
        model = solver.model()
        values = {}
        for term, name in names.items():
            value = model.eval(z3.Int(name, self._context), model_completion=True)
            values[term] = value.as_long()
        return Answer(True, values=values)

    def _greet(self) -> None:
        """On some machines Z3 never returns. Find that out quickly, and only once."""
        if self._is_greeted:
            return
        silence = GaveUp("Z3 gives no answer on this machine, so it was not asked again.")
        if any(thread.is_alive() for thread in _silent):
            raise silence
        end = time.monotonic() + _FOR_A_GREETING
        is_hurried = self.deadline < end
        try:
            self._in_a_thread(lambda: self._answer("", False, {}), min(end, self.deadline))
        except Undecided as stop:
            if isinstance(stop, GaveUp) or is_hurried:
                raise
            _silent.append(self._thread)
            raise silence from None
        self._is_greeted = True

    def _in_a_thread(self, work: Callable[[], T], end: float) -> T:
        if time.monotonic() >= end:
            raise Undecided("timeout")
        future = Future[T]()

        def run() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        self._thread = threading.Thread(target=run, daemon=True)
        self._thread.start()
        is_done = False
        try:
            while not is_done and time.monotonic() < end:
                is_done = bool(wait([future], _GLANCE).done)
        finally:
            if not is_done:
                self._interrupt(future)
        if not is_done:  # An interrupted Z3 can say `sat` and have no model, so no answer counts.
            raise Undecided("timeout")
        return future.result()

    def _interrupt(self, future: Future[Any]) -> None:
        self.deadline = 0
        end = time.monotonic() + _GRACE
        while not future.done() and time.monotonic() < end:
            with suppress(z3.Z3Exception):  # It may report an earlier interruption.
                self._context.interrupt()
            wait([future], _GLANCE)
