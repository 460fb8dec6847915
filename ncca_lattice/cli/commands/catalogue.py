"""`catalogue`."""

import click

from ...rules.catalogue import named_rules
from .. import console, options
from ..grouped_help import GroupedCommand


@click.command(cls=GroupedCommand)
@options.as_json
def catalogue(as_json: bool) -> None:
    """List the named rules.

    \b
    Example:
      ncca-lattice catalogue
    """
    entries = named_rules()
    if as_json:
        records = [
            vars(x) | {"rule": str(x.rule), "ell": x.rule.ell, "C": x.rule.C, "r2": x.rule.r2}
            for x in entries
        ]
        console.print_json({"rules": records})
        return
    fields = []
    for entry in entries:
        densities = " or ".join(",".join(map(str, weights)) for weights in entry.densities)
        details = f"{entry.rule}\nC = {entry.rule.C}, density {densities}"
        fields.append((entry.name, f"{entry.description}\n{details}"))
    console.print_fields(fields)
