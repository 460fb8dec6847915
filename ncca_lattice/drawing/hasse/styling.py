"""The labels, colours and highlights that a user gives, as they apply to the nodes."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ...flows.flow import FlowSum
from ...lattice.radii import warn_of_shifts
from ...support.advice import option
from ...support.errors import InputError, excerpt, unknown
from ..latex_label import Latex
from .colours import Highlight, as_colour
from .labels import KINDS, name, own_lines, usual_kind
from .poset import DrawnPoset
from .scene import Text


def for_each_flow(poset: DrawnPoset, given: Any, argument: str) -> dict[FlowSum, Any]:
    """What a dict or a function says of the nodes. None says nothing."""
    if isinstance(given, Mapping):
        found = {poset.member(key): value for key, value in given.items()}
    elif callable(given):
        found = {flow: given(flow) for flow in poset.flows}
    else:
        raise InputError(f"Give `{argument}` as a dict or as a function of the flow.")
    return {f: value for f, value in found.items() if value is not None and f in poset.position}


def kind_of_labels(poset: DrawnPoset, given: Any, layout: str) -> str:
    """The kind for the nodes to which the user gives no text."""
    if given is None:
        return usual_kind(layout, len(poset.flows))
    if not isinstance(given, str):
        return "expression"
    if given not in KINDS:
        raise unknown("kind of label", given, KINDS)
    return given


def own_labels(poset: DrawnPoset, given: Any) -> dict[FlowSum, Latex | str]:
    if given is None or isinstance(given, str):
        return {}
    found = for_each_flow(poset, given, "labels")
    return {f: x if isinstance(x, Latex) else str(x) for f, x in found.items()}


def own_colours(poset: DrawnPoset, given: Any) -> dict[FlowSum, str]:
    if given is None:
        return {}
    return {f: as_colour(x) for f, x in for_each_flow(poset, given, "colours").items()}


def groups(poset: DrawnPoset, highlight: Any) -> dict[Any, list[FlowSum]]:
    """The highlighted nodes by their titles. A plain collection has the title None."""
    titled = highlight if isinstance(highlight, Mapping) else {None: highlight}
    found = {}
    for title, flows in titled.items():
        chosen = _chosen_nodes(poset, flows)
        if chosen or title is not None:
            found[title] = chosen
    return found


def members(poset: DrawnPoset, given: Any) -> list[FlowSum]:
    """One flow, rule or name, or a collection of them, as flows."""
    if given is None:
        return []
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    return [poset.member(x) for x in ([given] if is_one else given)]


def _chosen_nodes(poset: DrawnPoset, given: Any) -> list[FlowSum]:
    """Like `members`, with a warning for those that the diagram does not show."""
    flows = members(poset, given)
    absent = [f for f in flows if f not in poset.position]
    if absent:
        more = f" and {len(absent) - 1} more" if len(absent) > 1 else ""
        warnings.warn(
            f"`highlight` names {excerpt(str(absent[0]))}{more}, which the diagram does not show. "
            "`below=` colours the nodes at or below a flow.",
            stacklevel=4,
        )
    return [f for f in flows if f in poset.position]


def highlights(
    poset: DrawnPoset,
    groups: Mapping[Any, list[FlowSum]],
    tops: list[FlowSum],
    shown: list[FlowSum],
) -> list[Highlight]:
    """The `groups` by their titles, of which None is that of a plain list, and the down-sets.

    A left flow among the `tops` is named as the `shown` flows are.
    """
    found = []
    for title, flows in groups.items():
        lines = own_lines("chosen" if title is None else title) or own_lines(" ")
        text = Text(" ".join(x.plain for x in lines), " ".join(x.latex for x in lines), False)
        found.append(Highlight({poset.position[f] for f in flows}, text))
    for top in tops:
        plain, latex, _ = name(top if top.r2 or not shown else top.with_r2(shown[0].r2))
        nodes = {i for i, f in enumerate(poset.flows) if f <= top}
        found.append(Highlight(nodes, Text(f"≤ {plain}", rf"$\le {latex[1:]}")))
    if len(tops) < 2 and groups.keys() <= {None}:
        meaning = " or ".join(x.title.plain for x in found if x.title)
        return [Highlight({i for x in found for i in x.nodes}, meaning=meaning)]
    return found


def warn_of_other_automata(poset: DrawnPoset, r2: int | None) -> None:
    if None not in (r2, poset.r2) and r2 != poset.r2:
        warnings.warn(
            f"These rules have r2 = {poset.r2}. With r2 = {r2} the diagram shows other automata, "
            f"which also shift. For the rules themselves, leave {option('r2')} out.",
            stacklevel=3,
        )


def warn_of_other_radii(tops: list[FlowSum], shown: list[FlowSum]) -> None:
    """Warn if the tops differ in r2, from each other or from the diagram. The diagram's r2 is
    ignored if it is 0, or if that of all tops is, since a left flow stands for any r2."""
    radii = {top.r2 for top in tops}
    warn_of_shifts(radii | {f.r2 for f in shown[:1] if f.r2 and any(radii)})
