"""`Estimate`: an estimated count, with its confidence interval."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Estimate:
    """An estimated count, with an approximate 95% confidence interval.

    Attributes
    ----------
    value, low, high : Decimal
        The estimate, and the ends of the interval.
    runs : int
        The number of independent runs.
    effective_runs : float
        It falls from `runs` towards 1 when a few runs carry most of the weight. Below half of
        `runs` the interval is not `reliable`, and more particles are needed.
    """

    value: Decimal
    low: Decimal
    high: Decimal
    runs: int
    effective_runs: float

    @property
    def reliable(self) -> bool:
        return self.effective_runs >= self.runs / 2

    def __str__(self) -> str:
        return f"{self.value:.4e} (95% confidence interval {self.low:.4e} to {self.high:.4e})"
