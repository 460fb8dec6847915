"""Hasse diagrams, as one pipeline.

`diagram` makes a `scene` of a graph of flows. One of the `layouts` chooses places, `fitting` puts
them on a page, `routing` finds the edges' ways, and one of the `writers` makes the file.
"""

from .diagram import HasseDiagram

__all__ = ["HasseDiagram"]
