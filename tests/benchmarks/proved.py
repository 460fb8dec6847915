"""The proved current: bounds beside the measurement, waves, and surveys of both."""

import warnings

from ncca_lattice import fundamental_diagram, named_rules

from .measure import process, row, time_commands, timed, versus


def run():
    found = []
    for entry in named_rules():
        rule = entry.rule
        _, ours = timed(rule.current_bounds)
        with warnings.catch_warnings(action="ignore"):
            fundamental_diagram(rule, [0.5])  # Load the compiled code.
            _, measuring = timed(lambda rule=rule: fundamental_diagram(rule), 3)
        found.append((ours, measuring, entry.name))
    for ours, measuring, name in (min(found), max(found)):
        versus(f"The bounds of {name}", ours, "measuring its current", measuring)
    program = "from ncca_lattice import Rule; print(len(Rule.parse('stick-mantis').waves(5)))"
    waves, seconds, peak = process("-c", program)
    row(f"The {waves} waves of stick-mantis up to period 5", f"{seconds:.1f} s", f"{peak:.0f} MiB")
    time_commands(
        "survey --ell 3 --C 2 --where single-valued(1) --count-only",
        "survey --ell 4 --C 1 --where multi-valued(2) --count-only",
        "survey --ell 7 --C 1 --where order-preserving --count-only",
        "survey --ell 4 --C 1 --current-at 0.1,0.3,0.5,0.7,0.9 --workers 1",
    )
