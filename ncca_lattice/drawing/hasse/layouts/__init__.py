"""The layouts, a module for each. A layout only chooses places; see `plan.py`."""

from . import additive, graphviz, symmetric

LAYOUTS = {"symmetric": symmetric.plan, "additive": additive.plan, "dot": graphviz.plan}
