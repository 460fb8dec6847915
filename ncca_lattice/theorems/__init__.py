"""Checking the claims of Redeker's paper, and conjectures of one's own."""

from ..support.user_functions import assume
from .conjecture import check_conjecture
from .embedding import Embedding, find_embedding
from .result import Result
from .runner import verify

__all__ = ["Embedding", "Result", "assume", "check_conjecture", "find_embedding", "verify"]
