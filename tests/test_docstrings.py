"""`help()` is the reference, so it leaves no parameter out."""

import inspect
import re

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
    parameters = [x for x in signature.parameters.values() if x.name != "self"]
    has_options = any(x.default is not x.empty or x.kind == x.KEYWORD_ONLY for x in parameters)
    is_method = "." in value.__qualname__
    assert doc
    if is_method and not has_options and "\n" not in doc:
        return
    assert sorted(named_in(doc)) == sorted(x.name for x in parameters)
    if has_options and "Attributes\n" not in doc:
        assert re.search(r"Examples\n-+\n>>>", doc)
    if parameters and inspect.isfunction(value) and signature.return_annotation != "None":
        assert "Returns\n" in doc
