"""`explore`."""

from pathlib import Path

import click

from ...support.progress import tell
from .. import options
from ..grouped_help import GroupedCommand
from ..options import flag, number
from ..rule_arguments import rule_of


@click.command(cls=GroupedCommand)
@click.argument("rule", default="textures", metavar="[RULE]")
@options.shape
@number("--port", "P", "By default 8184, or any if that is taken.")
@flag("--no-browser", "Only print the address.")
@click.option(
    "--favourites",
    type=options.PATH,
    metavar="FILE",
    help="Keep them here, not in your data folder.",
)
def explore(
    rule: str,
    ell: int | None,
    C: int | None,
    r2: int | None,
    port: int | None,
    no_browser: bool,
    favourites: Path | None,
) -> None:
    """Explore rules by mutation, in a browser.

    \b
    Example:
      ncca-lattice explore stick-mantis
    """
    start = rule_of(rule, ell, C, r2)
    from ...explorer.server import serve

    def announce(address: str) -> None:
        print(f"The explorer is at {address}", flush=True)
        tell("Press Ctrl-C to stop it.")

    serve(start, port, favourites, announce, open_browser=not no_browser)
