"""The public surface. `python -m tests.surface` adds what is new to public_surface.txt."""

import importlib
import inspect
from pathlib import Path

from ncca_lattice.cli.app import COMMANDS
from ncca_lattice.lattice.sublattice import Sublattice

LISTED = Path(__file__).with_name("public_surface.txt")


def _with_parameters(name, value):
    yield name
    if inspect.isfunction(value):
        for i, x in enumerate(inspect.signature(value).parameters.values()):
            if x.name != "self":
                place = f"{i}:" * (x.kind == x.POSITIONAL_OR_KEYWORD)
                yield f"{name}({place}{x.name}{'' if x.default is x.empty else '=...'})"


def _public(inherited=False):
    for suffix in ("", ".drawing", ".strategies", ".survey", ".theorems"):
        module = importlib.import_module(f"ncca_lattice{suffix}")
        for name in module.__all__:
            value, full = getattr(module, name), f"{suffix}.{name}".lstrip(".")
            yield full, value
            if inspect.isclass(value) and not issubclass(value, Exception):
                members = {*(dir if inherited else vars)(value), *inspect.get_annotations(value)}
                members |= {*vars(Sublattice)} if Sublattice in value.__bases__ else set()
                for member in members:
                    if member == "__init__" or not member.startswith("_"):
                        yield f"{full}.{member}", getattr(value, member, None)


def public_functions():
    return [(name, value) for name, value in _public() if inspect.isfunction(value)]


def public_callables():
    """The functions and methods, and the classes in place of their `__init__`."""
    for name, value in _public():
        is_class = inspect.isclass(value) and not issubclass(value, Exception)
        if is_class or (inspect.isfunction(value) and not name.endswith("__init__")):
            yield name, value


def surface(inherited=False):
    for name, value in _public(inherited):
        yield from _with_parameters(name, value)
    for command in COMMANDS:
        yield from (f"{command.name} {x}" for p in command.params for x in p.opts if x[0] == "-")


if __name__ == "__main__":
    LISTED.write_text(
        "\n".join([*sorted({*LISTED.read_text("utf-8").splitlines(), *surface()}), ""])
    )
