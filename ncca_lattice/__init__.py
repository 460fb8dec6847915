"""Flow lattices of one-dimensional number-conserving cellular automata.

The public interface is `__all__` here and in `drawing`, `strategies`, `survey` and `theorems`.
Every other module is private, and so is each name that starts with an underscore.

>>> F = FlowLattice(ell=2, C=1)
>>> sorted(Rule(f).code for f in F)
[170, 184, 204, 226, 240]
"""

import importlib
import importlib.util
from typing import TYPE_CHECKING

from . import notebook_pictures, old_modules

notebook_pictures.register()
old_modules.register()

if TYPE_CHECKING:
    from .public import *  # noqa: F403
else:
    # The names load on first use, so that a command can handle Ctrl-C before NumPy loads.
    def __getattr__(name):
        if "." not in name and not importlib.util.find_spec(f"{__name__}.{name}"):
            public = importlib.import_module(".public", __name__)
            globals().update({key: getattr(public, key) for key in (*public.__all__, "__all__")})
        if name in globals():
            return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*__getattr__("__all__"), *globals()})
