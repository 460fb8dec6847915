"""`figures`."""

from pathlib import Path

import click

from ...support.integers import counted
from .. import console, options
from ..grouped_help import GroupedCommand
from ..options import wrote


@click.command(cls=GroupedCommand)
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
    from ...drawing.gallery.figures import FIGURES
    from ...drawing.gallery.folder import draw_figures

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
        print(f"{wrote(folder, counted(len(written), 'file'))}\nOpen {written[-1]}")
