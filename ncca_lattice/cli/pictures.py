"""`figures` and `explore`."""

from pathlib import Path

import click

from ..support.progress import tell
from . import console, options
from .options import flag, number, wrote
from .rule_arguments import rule_of


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@options.folder("The folder to draw into.", "figures")
@click.option("--list", "listing", is_flag=True, help="List the figures' names instead.")
@click.option("--format", metavar="KIND", help="pdf, svg or png, for every figure.")
@options.as_json
def figures(
    names: tuple[str, ...], folder: Path, listing: bool, format: str | None, as_json: bool
) -> None:
    """Draw the gallery: the paper's figures, Hasse diagrams, plots and an index page.

    \b
    Examples:
      ncca-lattice figures -o figures
      ncca-lattice figures meet-counterexample --format pdf
    """
    from ..drawing.gallery.figures import FIGURES
    from ..drawing.gallery.folder import draw_figures

    if listing:
        captions = {name: figure.caption for name, figure in FIGURES.items()}
        if as_json:
            console.print_json({"figures": captions})
        else:
            console.print_fields(captions.items())
        return
    written = draw_figures(folder, names, format=format)
    if as_json:
        console.print_json({"files": [str(path) for path in written]})
    else:
        print(f"{wrote(folder, console.counted(len(written), 'file'))}\nOpen {written[-1]}")


@click.command()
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
    from ..explorer.server import serve

    def announce(address: str) -> None:
        print(f"The explorer is at {address}", flush=True)
        tell("Press Ctrl-C to stop it.")

    serve(start, port, favourites, announce, open_browser=not no_browser)
