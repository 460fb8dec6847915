"""The one rule that chooses between a plain path and its compiled twin.

Loading the compiler takes a while, and calling a kernel a moment. So a tiny job is always plain.
Other jobs are plain until together they have taken as long as the loading would, and compiled from
then on. Whatever jobs follow, that wastes at most one loading time.
"""

_LOADING, _CALLING = 0.4, 0.0005  # seconds
_spent = 0.0


def use_compiled(plain_seconds: float) -> bool:
    """Whether to take the compiled path for a job that the plain one does in about this time."""
    global _spent
    if plain_seconds < _CALLING:
        return False
    _spent += plain_seconds
    return _spent >= _LOADING


def note_loaded() -> None:
    """The compiler is there, or is wanted now, so there is nothing more to save."""
    global _spent
    _spent += _LOADING
