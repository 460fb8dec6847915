"""Hasse diagrams, as one pipeline.

`diagram` makes a `scene` of a graph of flows, with the `content` that its labels ask for. One of
the `layouts` chooses places, `fitting` puts them on a page, and `routing` finds the edges' ways.
`tracing` and `readability` judge the finished drawing, and one of the `writers` makes the file.
"""

from .diagram import HasseDiagram

__all__ = ["HasseDiagram"]
