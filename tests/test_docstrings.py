"""`help()` is the reference, so it leaves no parameter out."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from tests.surface import public_callables

CALLABLES = dict(public_callables())


def named_in(doc):
    """The names in the sections Parameters and Attributes."""
    sections = re.findall(r"(?s)(?:Parameters|Attributes)\n-+\n(.*?)(?:\n\n|$)", doc)
    entries = re.findall(r"(?m)^(\S.*?) : ", "\n".join(sections))
    return [name.lstrip("*") for entry in entries for name in entry.split(", ")]


@pytest.mark.parametrize("name", sorted(CALLABLES))
def test_each_parameter_is_named(name):
    value = CALLABLES[name]
    doc, signature = inspect.getdoc(value), inspect.signature(value)
    parameters = [x for x in signature.parameters.values() if x.name != "self" and x.name[0] != "_"]
    has_options = any(x.default is not x.empty or x.kind == x.KEYWORD_ONLY for x in parameters)
    is_method = "." in value.__qualname__
    assert doc
    if is_method and not has_options and "\n" not in doc:
        return
    assert sorted(named_in(doc)) == sorted(x.name for x in parameters)
    if has_options and "Attributes\n" not in doc:
        assert re.search(r"Examples\n-+\n>>>", doc)


def test_the_reference_has_each_public_name_once():
    pages = (Path(__file__).parents[1] / "docs/reference").glob("*.rst")
    listed = re.findall(
        r"auto\w+:: ncca_lattice\.(.*)", "".join(x.read_text("utf-8") for x in pages)
    )
    modules = ("", "drawing.", "strategies.", "survey.", "theorems.")
    public = [m + x for m in modules for x in import_module(f"ncca_lattice.{m}"[:-1]).__all__]
    assert sorted([*listed, "__version__", "Word"]) == sorted(
        [*public, "lattice.sublattice.Sublattice"]
    )
