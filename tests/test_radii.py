"""The rule on radii in docs/architecture.md, through all that takes a rule or a set.

Each way turns a rule, or a set made of it, into the rules that it then speaks of. The only right
answer is the same automata.
"""

import inspect
import pickle
import re
import warnings
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import ncca_lattice as nl
from ncca_lattice import FlowLattice, InputError, Interval, Rule, strategies
from ncca_lattice.cli.app import COMMANDS
from ncca_lattice.drawing import HasseDiagram, SpaceTime, draw_cone
from ncca_lattice.survey import discover, read_rules, solve, survey
from ncca_lattice.theorems import check_conjecture
from tests import plain
from tests.surface import public_functions

RING = [1, 1, 0, 1, 0, 0, 0]
BRIEF = {"width": 24, "transient": 4, "steps": 2, "starts": 1}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def named(text, rule):
    return Rule.parse(text, C=rule.C)


def cone(flow):
    draw_cone(flow, "cone.svg")
    return Path("cone.svg").read_text(encoding="utf-8")


def by_its_current(rule, measure):
    """The rule with the r2 that its current on the full ring betrays."""
    return Rule(rule.flow, round(rule.flow((rule.C,) * rule.ell) / rule.C - measure(rule) / rule.C))


def equivalents(rule):
    return [Rule(rule.flow, r2) for r2 in range(rule.ell + 1)]


def by_its_answer(rule, ask):
    """A method that dropped r2 would give all equivalent rules the same answer."""
    return [other for other in equivalents(rule) if ask(other) == ask(rule)]


def by_its_rows(rule, after):
    return [x for x in equivalents(rule) if plain.evolve_rule(x, RING, 1)[1] == after.tolist()]


# Each other member of Rule needs a line in OF_A_RULE.
SAME_FOR_EACH_R2 = {"C", "ell", "code", "table", "flow", "orphan", "shift_power"}
SAME_FOR_EACH_R2 |= {"conserved_quantities", *(x for x in dir(Rule) if x.startswith("is_"))}
TRIED_ELSEWHERE = {"r1", "r2", "radius", "parse", "from_code", "from_table", "save", "orbit"}
OF_A_RULE = {
    "Rule.__init__": lambda r: [Rule(r.two_sided), pickle.loads(pickle.dumps(r))],
    "Rule.then": lambda r: [r.then(Rule.parse("identity", C=r.C)).reduced().widened(r.r1, r.r2)],
    "Rule.two_sided": lambda r: [Rule(r.two_sided)],
    "Rule.reduced": lambda r: [r.reduced().widened(r.r1, r.r2)],
    "Rule.widened": lambda r: [r.widened(r.r1 + 1, r.r2 + 1).reduced().widened(r.r1, r.r2)],
    "Rule.inverse": lambda r: [
        r.inverse().inverse().widened(r.r1, r.r2) if r.is_reversible() else r
    ],
    "Rule.acts_like": lambda r: [x for x in equivalents(r) if r.acts_like(x)],
    "Rule.latex": lambda r: [named(r.latex, r)],
    "Rule.mathematica": lambda r: [named(r.mathematica, r)],
    "Rule.explain": lambda r: by_its_answer(r, lambda x: str(x.explain([r.C] * r.ell))),
    "Rule.evolve": lambda r: by_its_rows(r, r.evolve(RING, 1)[1]),
    "Rule.advance": lambda r: by_its_rows(r, r.advance(RING, 1)),
    "Rule.preimages": lambda r: [r] if RING in r.preimages(r.advance(RING, 1)).tolist() else [],
    "Rule.trajectories": lambda r: by_its_answer(r, lambda x: x.trajectories(RING, 1).tolist()),
    "Rule.cycles": lambda r: [by_its_current(r, lambda x: x.cycles(1, r.C)[0].current)],
    "Rule.cells_read": lambda r: by_its_answer(r, Rule.cells_read),
    "Rule.moves": lambda r: by_its_answer(r, lambda x: [*map(str, x.moves())]),
    "common_window": lambda r: nl.common_window([r, r]),
    "hasse_graph": lambda r: [*map(Rule, nl.hasse_graph([r]))],
    "sublattice": lambda r: [*map(Rule, nl.sublattice([r]))],
    "fundamental_diagram": lambda r: [
        by_its_current(r, lambda x: nl.fundamental_diagram(x, [r.C], **BRIEF).current[0])
    ],
    "phase_diagram": lambda r: [
        by_its_current(r, lambda x: nl.phase_diagram(x, [r.C], length=1, **BRIEF).current[0])
    ],
    "exact_phase_diagram": lambda r: [
        by_its_current(r, lambda x: nl.exact_phase_diagram(x, 2).current[-1])
    ],
    "Rule.current_bounds": lambda r: [by_its_current(r, lambda x: x.current_bounds()(r.C)[0])],
    "Rule.waves": lambda r: [
        by_its_current(
            r, lambda x: next(w.current(r.C) for w in x.waves() if w.densities[1] == r.C)
        )
    ],
    "drawing.HasseDiagram.__init__": lambda r: [
        named(x, r) for x in HasseDiagram([r]).data()["nodes"]
    ],
    "drawing.SpaceTime.__init__": lambda r: (
        [r]
        if SpaceTime(r, init=RING, steps=2).rows.tolist() == plain.evolve_rule(r, RING, 2)
        else []
    ),
    "drawing.draw_cone": lambda r: [r] if cone(r) == cone(r.two_sided) else [],
    "survey.survey": lambda r: list(survey([r]).rules()),
}
OF_A_SET = {
    "flows": lambda S: [*map(Rule, [*S, *S.sample(), S[0], S.bottom, S.top, *S.hasse()])],
    **{
        f"{kind}.{name}": lambda S, name=name: [Rule(getattr(S, name)(S.top.with_r2(0)))]
        for kind in ("Interval", "Restriction")
        for name in ("least_above", "greatest_below")
    },
    "survey.solve": lambda S: solve(S).rules,
    "theorems.check_conjecture": lambda S: [
        check_conjecture(lambda r: False, "rule", lattices=[S], method=method).case[0]
        for method in ("exhaustive", "hypothesis", "sat")
    ],
    "Quotient.__init__": lambda S: [*map(Rule, S.quotient(words=[]))],
    "interval": lambda S: [*map(Rule, S.interval(S.bottom, S.top))],
    "restrict": lambda S: [*map(Rule, S.restrict())],
    "pickle": lambda S: [*map(Rule, pickle.loads(pickle.dumps(S)))],
    "survey.survey": lambda S: list(survey(S).rules()),
    "survey.discover": lambda S: discover(S, 1, tries=1, seed=0),
    "HasseDiagram": lambda S: [Rule.parse(x, C=S.C) for x in HasseDiagram(S).data()["nodes"]],
}
# Each is a command line, and the rules in its answer. SET is the interval from RULE to RULE.
COMMAND_LINES = {
    "show RULE --json": lambda x: [x.json["expression"]],
    "explain RULE WORD --json": lambda x: [x.json["expression"]],
    "compare RULE RULE --json": lambda x: [
        x.json[key] for key in ("first", "second", "meet", "join")
    ],
    "compose RULE --json": lambda x: [x.json["expression"]],
    "simulate RULE --init 1101 --steps 1 --json": lambda x: [x.json["expression"]],
    "current RULE --at 1 --width 9 --json": lambda x: [x.json["expression"]],
    "current RULE --proved --period 1 --json": lambda x: [x.json["expression"]],
    "phases RULE --at 1 --width 24 --transient 1 --length 1 --json": lambda x: [
        x.json["expression"]
    ],
    "cycles RULE --width 2 --json": lambda x: [x.json["expression"]],
    "enumerate SET": lambda x: x.lines,
    "sample SET --seed 1": lambda x: x.lines,
    "count SET --json": lambda x: re.findall(r"\[(.*), (.*)\]", x.json["set"])[0],
    "info SET --json": lambda x: re.findall(r"\[(.*), (.*)\]", x.json["set"])[0],
    "hasse SET --json": lambda x: x.json["nodes"],
    "hasse SET --highlight RULE --widen --json": lambda x: x.json["highlighted"],
    "hasse SET --where 'surjective or not surjective' --json": lambda x: x.json["nodes"],
    "survey SET -o FOLDER": None,
}
FLOWS = st.sampled_from([(2, 1), (3, 1), (2, 2)]).flatmap(lambda x: strategies.flows(*x))


@pytest.mark.slow
@given(FLOWS)
@settings(max_examples=3, suppress_health_check=list(HealthCheck))
def test_a_rule_keeps_its_radii(run, tmp_path_factory, flow):
    F = FlowLattice(flow.ell, flow.C)
    for r2 in range(flow.ell + 1):
        rule, shifted = Rule(flow, r2), Rule(flow, (r2 + 1) % (flow.ell + 1))
        for name, way in OF_A_RULE.items():
            assert set(way(rule)) == {rule}, name
        flux = dict(zip(plain.words(F.ell, F.C), rule.two_sided.table.tolist(), strict=True))
        for S in (F.interval(rule, rule), Interval(rule, rule), F.restrict(flux=flux, r2=r2)):
            for name, way in OF_A_SET.items():
                assert set(way(S)) == {rule}, name
            assert (rule in S, flow in S, shifted in S) == (True, True, False)
            for refusal in (S.index, lambda x: S.mobius(x, x), lambda x: S.interval(x, x)):  # noqa: B023
                with pytest.raises(InputError, match="has r2"):
                    refusal(shifted)
            for source in (S, [rule]):
                with pytest.warns(UserWarning, match="other automata"):
                    HasseDiagram(source, r2=shifted.r2)
        rule.save("rule.json")
        for line, rules_in in COMMAND_LINES.items():
            folder = tmp_path_factory.mktemp("survey") if "FOLDER" in line else None
            line = line.replace("SET", "--between RULE RULE").replace("RULE", "@rule.json")
            answer = run(line.replace("WORD", "1" * F.ell).replace("FOLDER", f"'{folder}'"))
            texts = map(str, read_rules(folder / "matches.csv")) if folder else rules_in(answer)
            assert {named(text, rule) for text in texts} == {rule}, line


def test_all_that_takes_a_rule_or_a_set_is_tried():
    takes_one = {
        name
        for name, function in public_functions()
        for x in inspect.signature(function).parameters.values()
        if re.search(r"\b(Rule|Sublattice)\b", str(x.annotation))
    }
    results = {
        "survey.Solutions",
        "CurrentBounds",
        "FundamentalDiagram",
        "PhaseDiagram",
        "NamedRule",
    }
    without_radii = {"survey.structure_score"}  # It gives a number, and no rule.
    tried = {*OF_A_RULE, *OF_A_SET, *without_radii, *(f"{x}.__init__" for x in results)}
    assert takes_one <= tried
    commands = {
        x.name
        for x in COMMANDS
        if {"text", "texts", "first", "between"} & {p.name for p in x.params}
    }
    # `discover` hands its set to the function that is tried above.
    assert commands - {line.split()[0] for line in COMMAND_LINES} == {"discover"}


def members(kind):
    return {name for name in dir(kind) if not name.startswith("_")}


def test_each_member_of_a_rule_is_tried():
    tried = {name.removeprefix("Rule.") for name in OF_A_RULE}
    assert members(Rule) - tried == SAME_FOR_EACH_R2 | TRIED_ELSEWHERE


def flows_in(answer):
    if isinstance(answer, nl.FlowSum):
        return [answer]
    return [] if answer is None else list(answer)


@pytest.mark.parametrize("r2", [0, 1, 2])
def test_each_method_of_a_set_writes_its_flows_with_the_sets_r2(r2):
    F = FlowLattice(2, 2)
    for S in (F.interval(Rule(F.bottom, r2), Rule(F.top, r2)), F.restrict(r2=r2)):
        tried = 0
        for name in members(type(S)):
            member = getattr(type(S), name)
            function = getattr(member, "fget", getattr(member, "func", member))
            signature = inspect.signature(function)
            if not re.search("Flow|Interval|Restriction", str(signature.return_annotation)):
                continue
            answer = getattr(S, name)
            if inspect.ismethod(answer):
                parameters = inspect.signature(answer).parameters.values()
                needed = sum(x.default is x.empty for x in parameters)
                ends = [S[40].with_r2(0), S.top.with_r2(0)]
                answer = answer(*(ends[::-1] if name == "difference" else ends)[:needed])
            assert {f.r2 for f in flows_in(answer)} == {r2}, name
            tried += 1
        assert tried > 20


def test_intervals_with_another_r2_differ():
    F = FlowLattice(2, 1)
    intervals = [Interval(F.bottom, F.top, r2) for r2 in (None, 0, 1, 2)]
    assert len({*intervals, Interval(F.bottom, F.top, 1)}) == 4


def test_an_r2_that_was_not_given_is_said(run):
    between = "--between 'm(10,1)' 'm(10,1)' --C 1"
    assert "took r2 = 1" in run(f"survey {between}").err
    assert "took r2" not in run(f"survey {between} --r2 0").err
    for flag, r2 in (("", 1), ("--r2 2", 2)):
        heading = run(f"hasse --ell 2 --C 2 --where 'reads(1)' {flag} --json").json["set"]
        assert heading == f"F(2,2) with r2 = {r2} where reads(1)"


def test_python_and_the_shell_count_the_same_interval(run):
    quick = Rule.parse("quick-start")
    S = (
        FlowLattice(3, 1)
        .interval(Rule.parse("m(0,00;0)", C=1), quick)
        .restrict(flux={"***": (0, None)})
    )
    assert (
        [str(S.count())]
        == run("count --between 'm(0,00;0)' quick-start --C 1 --flux '***=0..'").lines
        == ["5"]
    )


def test_compare_also_gives_the_order_as_automata(run):
    line = "compare 226 identity --ell 2 --C 1"
    found = run(f"{line} --json").json
    assert (found["relation"], found["relation_as_automata"]) == (">", "<")
    assert "as automata    f < g" in run(line).lines


def test_a_highlight_never_changes_the_set(run):
    line = "hasse --ell 4 --C 1 --flux '****=0..1' --json"
    lit = run(f"{line} --highlight traffic --widen").json
    assert lit["nodes"] == run(line).json["nodes"]
    assert len(lit["nodes"]) == 140
    wide = run("hasse --where reversible --highlight stick-mantis --widen --json").json
    assert (wide["set"], len(wide["nodes"])) == ("F(4,1) where reversible", 5)
    assert "does not fit" in run(f"{line} --highlight staircase --widen").err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "name"),
    [
        ("--where reversible", "F(2,2) where reversible"),
        ("--window 121=1", "F(2,2) with r2 = 1 and φ(121) = 1"),
        ("--between 'm(22,3)' 'm(22,4)'", "[m(22,3), m(22,4)] in F(2,2)"),
    ],
)
def test_a_part_is_never_called_the_whole(run, flags, name):
    line = f"hasse --ell 2 --C 2 {flags} --layout dot"
    for suffix in ("html", "svg", "tex", "dot", "graphml"):
        assert run(f"{line} -o a.{suffix}").lines[0].startswith(f"{name}: ")
        assert name in Path(f"a.{suffix}").read_text(encoding="utf-8")
    assert run(f"{line} --json").json["set"] == name


def test_some_flows_are_called_a_part():
    whole = FlowLattice(2, 2).hasse()
    with warnings.catch_warnings(action="ignore"):
        for part in (list(whole)[:9], whole.subgraph(list(whole)[:9])):
            assert "Flows of a part of F(2,2)" in HasseDiagram(part).svg()
