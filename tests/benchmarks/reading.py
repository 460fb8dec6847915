"""Reading a long list of codes."""

import tempfile
from pathlib import Path

from ncca_lattice import Rule
from ncca_lattice.survey import read_rules

from .measure import command, row, timed, versus


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "codes.txt"
        command(f"enumerate --ell 3 --C 2 --as code --limit 1000000 -o {path}")
        rules, ours = timed(lambda: read_rules(path, ell=3, C=2, on_note=len), 1)
        lines = path.read_text("utf-8").split()[::50]
        singly, plain = timed(lambda: [Rule.parse(line, ell=3, C=2) for line in lines], 1)
        assert rules[::50] == singly
        versus("Read 10^6 codes of F(3,2)", ours, "Rule.parse on each", 50 * plain)
        _, seconds, peak = command(f"survey --rules {path} --ell 3 --C 2 --where reversible")
        row("survey --rules, on these", f"{seconds:.1f} s", f"{peak:.0f} MiB")
