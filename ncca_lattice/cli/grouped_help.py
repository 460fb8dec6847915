"""The help of a command, with its flags under headings."""

from __future__ import annotations

from typing import Any

import click

from .bundles import Option

OWN = "Options"
CONDITIONS = "Conditions on the rules"
CELLS_IN_A_FILE = "Reading the cells in a file"
PICTURE = "The picture"
_ORDER = (OWN, PICTURE, CONDITIONS, CELLS_IN_A_FILE)


class GroupedOption(click.Option):
    """An option that stands under a `heading` of its own."""

    def __init__(self, *args: Any, heading: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.heading = heading


def under(heading: str, *names: str, **options: Any) -> Option:
    """Like `click.option`."""
    return click.option(*names, cls=GroupedOption, heading=heading, **options)


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _ORDER}
        for option in self.get_params(ctx):
            record = option.get_help_record(ctx)
            if record:
                rows[option.heading if isinstance(option, GroupedOption) else OWN].append(record)
        for heading, own in rows.items():
            if own:
                with formatter.section(heading):
                    formatter.write_dl(own)
