"""The manual's examples run, and its tables agree with the package."""

import doctest
import re
from pathlib import Path

import pytest

import ncca_lattice
from ncca_lattice.cli.app import COMMANDS
from ncca_lattice.support.limits import LIMITS
from ncca_lattice.theorems.catalogue import CLAIMS

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]}
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in PAGES if "```python" in text(name)])
def test_python_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = doctest.testfile(str(PAGES[name]), False, optionflags=FLAGS, encoding="utf-8")
    assert results.attempted
    assert not results.failed


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in PAGES if "```console" in text(name)])
def test_command_examples(name, run):
    for block in re.findall(r"(?s)```console\n(.*?)```", text(name)):
        for example in re.split(r"(?m)^\$ ", block)[1:]:
            line, _, expected = example.partition("\n")
            _, out, err = run(line)
            assert doctest.OutputChecker().check_output(expected, out + err, FLAGS), out + err


# The others run until interrupted, need a file, or are run whole by other tests.
_QUICK = r"ncca-lattice (?!explore|fit |verify$|figures -o|discover.*-o).*"


@pytest.mark.slow
@pytest.mark.parametrize("line", [x for c in COMMANDS for x in re.findall(_QUICK, c.help, re.M)])
def test_examples_in_the_help(run, line):
    assert run(line).lines


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(name)):
        path = PAGES[name].parent / (target or name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text(path.name))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_tables_are_complete():
    assert all(
        f"| `{name}` | {x.default:,} | {x.counts} |" in text("limits.md")
        for name, x in LIMITS.items()
    )
    assert all(f"`{command.name}`" in text("commands.md") for command in COMMANDS)
    slips = [name for name in CLAIMS if name.endswith(".printed")]
    assert slips
    assert all(f"`{name}`" in text("theorems.md") for name in slips)
    assert all(name in text("python.md") for name in ncca_lattice.__all__ if name[0] != "_")
    assert all(f"{name})" in text("README.md") for name in PAGES if name != "README.md")
    assert f"\nversion: {ncca_lattice.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_workflow_runs_the_commands_of_the_readme():
    workflow = (ROOT / ".github/workflows/ci.yml").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)^(?:python3|py) -m venv .*", text("README.md"))
    assert len(commands) == 4
    for command in commands:
        assert f"- run: {command}\n" in workflow
