"""The figures that `figures` draws, and their index."""

from .folder import draw_figures

__all__ = ["draw_figures"]
