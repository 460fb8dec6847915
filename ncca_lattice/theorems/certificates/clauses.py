"""The certificate of the SAT solver: for each set, clauses in DIMACS and a DRAT proof."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...lattice.lattice import FlowLattice
from ...lattice.sublattice import Sublattice
from ...solver.circuit_session import disagreement
from ...solver.inputs import Inputs, RuleOf
from ...solver.sat import Clause, Sat
from ...solver.terms import Flow, Row
from ..question import Question
from ..result import Result
from .folder import Folder

_TEXT = """\
The result was:

    {result}

Each .cnf file has clauses in the DIMACS format. Their solutions are the cases of one set that meet
the statement's premise and make it false. The comments say what each input variable means. The
.drat file of the same name proves that there is no solution. A set with a counterexample has none.

{sets}

To check a set, give its two files to a checker of DRAT proofs, which must print VERIFIED:

    drat-trim {first}.cnf {first}.drat

Or give the .cnf file to any SAT solver, which must answer UNSATISFIABLE.

What that check does not cover:
- That the clauses say what the Python function says. ncca_lattice made them by following the
  function along each of its paths, and compared each path with one real case.
- Functions and values that the source above uses, but does not show.
- Any set that is not listed here."""


class ClauseCertificate:
    def __init__(self, question: Question, folder: Folder) -> None:
        self._question = question
        self._folder = folder
        self._contents: dict[str, str] = {}
        self._sets: dict[str, str] = {}

    def add(
        self,
        S: Sublattice,
        inputs: Inputs,
        searches: Mapping[int, Sequence[Any]],
        *,
        is_proved: bool,
    ) -> None:
        """`searches` has the arguments of each search, by the variable that switches it on. One
        more clause asks that some search find a case."""
        sat = inputs.session.sat
        assert sat.clauses is not None
        clauses: list[Clause] = [*sat.clauses, list(searches)]
        name = f"F{S.ell}-{S.C}"
        if not isinstance(S, FlowLattice):
            name += f"-set{len(self._sets) + 1}"
        if is_proved:
            self._contents[f"{name}.drat"] = _lines(_proof(clauses, sat.deadline))
        comments = [f"c {line}" for line in self._meanings(S, inputs, searches)]
        rows = [" ".join(map(str, [*clause, 0])) for clause in clauses]
        header = f"p cnf {sat.variables} {len(clauses)}"
        dimacs = _lines([*comments, header, *rows])
        self._contents[f"{name}.cnf"] = dimacs.encode("ascii", "backslashreplace").decode()
        self._sets[name] = str(S) if is_proved else f"{S}, in which the statement is false"

    def write(self, result: Result) -> None:
        if not self._sets:
            self._folder.clear()
            return
        sets = "\n".join(f"    {name}.cnf: {S}" for name, S in self._sets.items())
        text = _TEXT.format(result=result, sets=sets, first=next(iter(self._sets)))
        self._folder.replace(self._question, text, dict(sorted(self._contents.items())))

    def _meanings(
        self, S: Sublattice, inputs: Inputs, searches: Mapping[int, Sequence[Any]]
    ) -> Iterator[str]:
        parameters = self._question.parameters
        yield f"The counterexamples to `{self._question.name}` in F({S.ell},{S.C})"
        yield "Variable 1 is true. Those that are not named below are gates."
        for parameter, argument in zip(parameters, next(iter(searches.values())), strict=True):
            unknown = argument.flow if type(argument) is RuleOf else argument
            if type(unknown) is Flow:
                for variable, m in zip(inputs.literals_of(unknown), S.minimal_flows(), strict=True):
                    yield f"input {variable}: {m.with_r2(0)} <= {parameter}"
            elif type(unknown) is Row:
                for i, cell in enumerate(unknown.entries):
                    for k, variable in enumerate(cell.bits, 1):
                        yield f"input {variable}: {parameter}[{i}] >= {k}"
        for variable, arguments in searches.items():
            known = filter(None, map(_known_part, parameters, arguments))
            yield f"choice {variable}: {', '.join(known) or 'all cases'}"


def _known_part(parameter: str, argument: Any) -> str:
    if type(argument) is RuleOf:
        return f"{parameter}.r2 = {argument.r2}"
    if type(argument) in (Flow, Row) or isinstance(argument, Sublattice):
        return ""
    return f"{parameter} = {argument}"


def _proof(clauses: Sequence[Clause], deadline: float) -> list[str]:
    """A new solver finds it, from just the clauses that are written."""
    sat = Sat(deadline, writes_a_proof=True)
    for clause in clauses:
        sat.add(*clause)
    if sat.solve([]):
        raise disagreement("those of the certificate have a solution")
    return sat.proof()


def _lines(lines: Sequence[str]) -> str:
    return "\n".join([*lines, ""])
