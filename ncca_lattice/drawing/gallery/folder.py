"""Drawing the gallery into a folder, with an index page."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable
from pathlib import Path

from ...support import files
from ...support.errors import unknown
from ...support.parallel.processes import share_out
from ...support.parallel.threads import cores
from ..canvas import FORMATS
from .figures import FIGURES

_MOST_WORKERS = 6
_WORTH_A_PROCESS = 5  # figures
_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>ncca_lattice figures</title>
<style>
body { font: 17px/1.45 Georgia, serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
h2 { border-bottom: 1px solid #ccc; margin-top: 2.5rem; }
section { display: grid; gap: 2rem;
  grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); }
figure { margin: 0; text-align: center; display: grid; grid-row: span 2;
  grid-template-rows: subgrid; row-gap: 0.7rem; }
figure > * { justify-self: center; }
figure > a { align-self: center; }
img { max-width: 100%; max-height: 46rem; }
embed { width: 100%; height: 36rem; }
code { color: #666; font-size: 0.8em; }
</style>
<h1>Number-conserving cellular automata</h1>
<p>Drawn by ncca_lattice, after Markus Redeker, <i>An Invitation to Number-Conserving Cellular
Automata</i>. The rules of the first section are the paper's, and so are all their densities but
two; the random starts are ours. Each space-time picture holds the command that remakes it in its
metadata.</p>
"""


def draw_figures(
    folder: files.PathLike, names: Iterable[str] = (), *, format: str | None = None
) -> list[Path]:
    """Draw figures of the gallery, and an index of those in the folder.

    Parameters
    ----------
    folder : str or path
        It is made if it is missing.
    names : str or iterable of str, optional
        The figures; by default all.
    format : str, optional
        "pdf", "svg" or "png". Without one, space-time pictures are PNG and the others SVG.

    Returns
    -------
    list of Path
        The files that were written.

    Examples
    --------
    >>> [path.name for path in draw_figures("figures", "minimal-ell2-C1")]
    ['minimal-ell2-C1.svg', 'index.html']
    """
    wanted = list(dict.fromkeys([names] if isinstance(names, str) else names)) or list(FIGURES)
    for name in wanted:
        if name not in FIGURES:
            raise unknown("figure", name, FIGURES)
    if format is not None and format not in FORMATS:
        raise unknown("format", format, FORMATS)
    target = files.make_folder(folder)
    written = []
    paths = [target / f"{name}.{format or FIGURES[name].suffix}" for name in wanted]
    workers = min(cores(), _MOST_WORKERS, len(paths) // _WORTH_A_PROCESS + 1)
    for own in share_out(_draw, paths, workers, "Drawing"):
        written += own
    present = {name: _file_in(target, name, format) for name in FIGURES}
    found = {name: file for name, file in present.items() if file}
    files.write(target / "index.html", _index(found, target))
    return [*written, target / "index.html"]


def _draw(path: Path) -> list[Path]:
    return [path, *(FIGURES[path.stem].draw(path) or [])]


def _file_in(folder: Path, name: str, format: str | None) -> str | None:
    candidates = (f"{name}.{suffix}" for suffix in (format or FIGURES[name].suffix, *FORMATS))
    return next((file for file in candidates if (folder / file).exists()), None)


def _index(found: dict[str, str], folder: Path) -> str:
    page = [_HEAD]
    for section, members in itertools.groupby(found, lambda name: FIGURES[name].section):
        page.append(f"<h2>{html.escape(section)}</h2>\n<section>")
        for name in members:
            page.append(_figure(name, found[name], folder))
        page.append("</section>")
    return "\n".join([*page, "</html>\n"])


def _figure(name: str, file: str, folder: Path) -> str:
    caption = html.escape(FIGURES[name].caption)
    target = file
    more = ""
    if (folder / f"{name}.html").exists():
        target = f"{name}.html"
        link = f'<a href="{target}"><b>explore this diagram</b></a>'
        more = f" It has too many edges to trace on paper. To follow them, {link}."
    if file.endswith(".pdf"):
        picture = f'<embed src="{file}#toolbar=0&amp;view=Fit" title="{caption}">'
    else:
        picture = f'<a href="{target}"><img src="{file}" alt="{caption}"></a>'
    source = f'<a href="{file}"><code>{name}</code></a>'
    return f"<figure>{picture}\n<figcaption>{caption}{more} {source}</figcaption></figure>"
