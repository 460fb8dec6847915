"""The flags that say how a plot of `current` or `phases` looks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..rules.catalogue import name_in_catalogue
from ..rules.rule import Rule
from ..support.errors import InputError, excerpt
from ..support.integers import counted
from .bundles import bundle
from .grouped_help import PICTURE, under


class Look(NamedTuple):
    titles: tuple[str, ...]
    size: str | None

    def settled(self, texts: Sequence[str], rules: Sequence[Rule], *, is_drawn: bool) -> Look:
        """With a title for each rule. Bad flags are refused here, before the work begins."""
        from ..drawing.lengths import as_size

        if not is_drawn:
            if self.titles or self.size is not None:
                raise InputError("--title and --size describe a picture. Add -o FILE.pdf.")
            return self
        as_size(self.size)
        if not self.titles:
            return self._replace(titles=tuple(map(_usual_title, texts, rules)))
        if len(self.titles) != len(rules):
            given = f"{counted(len(self.titles), 'title')} for {counted(len(rules), 'rule')}"
            raise InputError(f"Give --title once for each rule, and not {given}.")
        return self


def _usual_title(text: str, rule: Rule) -> str:
    """What the user typed, unless that names a file."""
    if text.strip().startswith("@"):
        text = name_in_catalogue(rule) or str(rule)
    return excerpt(text, 60)


plot_look = bundle(
    "look",
    Look,
    under(
        PICTURE,
        "--title",
        "titles",
        multiple=True,
        metavar="TEXT",
        help="A rule's name in the picture, once for each.",
    ),
    under(PICTURE, "--size", metavar="WxH", help="The size of the picture, as in 8.5x6cm."),
)
