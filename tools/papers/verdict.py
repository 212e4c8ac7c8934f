"""What a paper says, and the rule that decides whether we find the same."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from estimates import Estimate
from study import Study, Unfinished

# Most of the papers' numbers are rounded, and come from one random instance.
TOLERANCE = 0.2


@dataclass(frozen=True)
class Stated:
    """A paper's statement, and the range of values that bear it out."""

    text: str
    low: float = -math.inf
    high: float = math.inf

    def admits(self, value: float) -> bool:
        return self.low <= value <= self.high

    def verdict(self, ours: Estimate) -> str:
        if ours.high < self.low or ours.low > self.high:
            return "differs"
        # "More" or "fewer" is easy to meet by chance, so the whole interval must meet it.
        ordering = math.isinf(self.high - self.low)
        needed = (ours.low, ours.high) if ordering else (ours.value,)
        return "agrees" if all(map(self.admits, needed)) else "unclear"


def about(text: str, value: float) -> Stated:
    return Stated(text, (1 - TOLERANCE) * value, (1 + TOLERANCE) * value)


Measure = Callable[[Study], Estimate]


@dataclass(frozen=True)
class Claim:
    figure: str
    quantity: str
    stated: Stated
    measure: Measure

    def judge(self, study: Study) -> tuple[str, str]:
        """Our figure and the verdict."""
        try:
            ours = self.measure(study)
        except Unfinished as endings:
            return str(endings), "differs"
        return str(ours), self.stated.verdict(ours)
