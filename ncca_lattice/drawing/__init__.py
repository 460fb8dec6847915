"""Pictures: Hasse diagrams, space-time diagrams, plots and the gallery."""

from .cone import draw_cone
from .gallery import draw_figures
from .hasse import HasseDiagram
from .latex_label import Latex
from .phase_plots import plot_phases
from .plots import plot_current
from .spacetime import SpaceTime

__all__ = [
    "HasseDiagram",
    "Latex",
    "SpaceTime",
    "draw_cone",
    "draw_figures",
    "plot_current",
    "plot_phases",
]
