"""Gives notebooks the pictures of objects that lie below `drawing`, and so cannot import it."""

from __future__ import annotations

import importlib
from functools import partial
from typing import Any

from .support.notebook import PICTURES

_DRAWN_BY = {
    "graph": ("hasse.diagram", "notebook_picture"),
    "current": ("plots", "current_svg"),
    "phases": ("phase_plots", "phases_svg"),
}


def _picture(module: str, function: str, shown: Any) -> Any:
    """`drawing` is imported only now, so that a program that draws nothing starts sooner."""
    return getattr(importlib.import_module(f"{__package__}.drawing.{module}"), function)(shown)


def register() -> None:
    PICTURES.update({kind: partial(_picture, *where) for kind, where in _DRAWN_BY.items()})
