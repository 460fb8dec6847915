"""`hasse`, `figures` and `explore`."""

from pathlib import Path

import click

from ..automata.rule import Rule
from ..lattice.engine import SMALLER
from ..lattice.interval import engine_of
from ..support.errors import unknown
from ..support.files import output_format
from ..support.integers import as_int
from ..support.progress import tell
from . import console, options
from .options import Ends, flag, lattice_of, number, output, wrote


@click.command()
@options.lattice
@click.option(
    "--of",
    metavar="WHAT",
    help="minimal or lattice; by default minimal, unless --between is given.",
)
@options.r2
@click.option(
    "--labels", metavar="KIND", default="expression", help="expression, short, key, code or none."
)
@click.option("--layout", metavar="KIND", default="symmetric", help="symmetric, or Graphviz's dot.")
@click.option(
    "--width", metavar="LENGTH", help="Fit the spacing to this, as in 12cm; also pt, mm, in."
)
@click.option("--height", metavar="LENGTH", help="The same for the height.")
@flag("--strict-ids", "Give GraphML ids that its schema allows, in place of names.")
@click.option("--highlight", metavar="RULE", help="Colour what lies at or below this rule.")
@output(".svg .png .pdf .tex .tikz .dot .graphml .json")
@options.as_json
def hasse(
    ell: int | None,
    C: int | None,
    between: Ends,
    of: str | None,
    r2: int | None,
    labels: str,
    layout: str,
    width: str | None,
    height: str | None,
    strict_ids: bool,
    highlight: str | None,
    path: Path | None,
    as_json: bool,
) -> None:
    """Draw the Hasse diagram of the minimal flows, or of the whole lattice.

    \b
    Examples:
      ncca-lattice hasse --ell 2 --C 2
      ncca-lattice hasse --ell 2 --C 3 --labels short --width 12cm --height 18cm -o dense.pdf
      ncca-lattice hasse --ell 3 --C 1 --of lattice --labels code -o lattice.tex
    """
    from ..drawing.hasse import DRAWN_FORMATS, FORMATS, HasseDiagram, require_drawable

    F, of = lattice_of(ell, C, between), of or ("lattice" if between else "minimal")
    if of not in ("minimal", "lattice"):
        raise unknown("diagram of", of, ("minimal", "lattice"))
    r2 = as_int("r2", r2 or 0, most=F.ell)
    below = None if highlight is None else Rule.parse(highlight, ell=F.ell, C=F.C).flow
    if path is None and not as_json:
        path = Path(f"hasse-ell{F.ell}-C{F.C}.svg")
    is_drawn = path is not None and output_format(path, FORMATS) in DRAWN_FORMATS
    if is_drawn:
        require_drawable(
            F.minimal_flow_count()
            if of == "minimal"
            else engine_of(F).count_within("nodes", SMALLER)
        )
    graph = F.minimal_hasse() if of == "minimal" else F.hasse()
    diagram = HasseDiagram(
        graph, labels=labels, r2=r2, below=below, layout=layout, width=width, height=height
    )
    if path is not None:
        diagram.save(path, strict_ids=strict_ids)
    if is_drawn and not (width or height):
        _warn_if_large(diagram.size, labels)
    if as_json:
        console.print_json(diagram.data())
    elif path is not None:
        nodes = console.counted(len(graph), "minimal flow" if of == "minimal" else "flow")
        print(f"{F}: {nodes}, {console.counted(graph.number_of_edges(), 'cover')}")
        print(wrote(path))


def _warn_if_large(size: tuple[float, float], labels: str) -> None:
    from ..drawing.hasse import font_size, smaller_labels
    from ..drawing.sizes import PAGE

    shrunk = font_size(labels) * min(PAGE[0] / size[0], PAGE[1] / size[1])
    if shrunk < 7:
        loss = "its dots would merge" if labels == "none" else f"its text would be {shrunk:.1f} pt"
        tell(
            f"The picture is {size[0]:,.0f} × {size[1]:,.0f} pt. Shrunk to a page, {loss}. "
            f"Try --width and --height, or {smaller_labels(labels)}."
        )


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
    from ..drawing.figures import FIGURES
    from ..drawing.gallery import draw_figures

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
    start = Rule.parse(rule, ell=ell, C=C, r2=r2)
    from ..explorer.server import serve

    def announce(address: str) -> None:
        print(f"The explorer is at {address}", flush=True)
        tell("Press Ctrl-C to stop it.")

    serve(start, port, favourites, announce, open_browser=not no_browser)
