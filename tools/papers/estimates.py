"""Means over trials, with their 95% intervals."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass


def three_digits(number: float) -> str:
    if number == 0:
        return "0"
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float
    percent: bool = False

    def __str__(self) -> str:
        value, low, high = (f"{round(100 * end)}%" if self.percent else three_digits(end)
                            for end in (self.value, self.low, self.high))
        return f"{value} ({low} to {high})"


def student(freedom: int) -> float:
    """The t that a variable of Student's law exceeds in size one time in twenty."""
    # As an angle atan(t / sqrt(freedom)), its density is a power of the cosine.
    steps = 20_000
    width = math.pi / 2 / steps
    slices = [math.cos((i + 0.5) * width) ** (freedom - 1) for i in range(steps)]
    wanted = 0.95 * sum(slices)
    whole = 0
    while wanted > slices[whole]:
        wanted -= slices[whole]
        whole += 1
    return math.sqrt(freedom) * math.tan((whole + wanted / slices[whole]) * width)


def mean(values: Sequence[float]) -> Estimate:
    middle = statistics.fmean(values)
    reach = student(len(values) - 1) * statistics.stdev(values) / math.sqrt(len(values))
    return Estimate(middle, middle - reach, middle + reach)


def difference(these: Sequence[float], those: Sequence[float]) -> Estimate:
    return mean([a - b for a, b in zip(these, those, strict=True)])


def ratio(these: Sequence[float], those: Sequence[float]) -> Estimate:
    """The geometric mean of each trial's ratio, as in summary.csv."""
    logarithm = mean([math.log(a / b) for a, b in zip(these, those, strict=True)])
    return Estimate(math.exp(logarithm.value), math.exp(logarithm.low), math.exp(logarithm.high))


def saving(these: Sequence[float], those: Sequence[float]) -> Estimate:
    kept = ratio(these, those)
    return Estimate(1 - kept.value, 1 - kept.high, 1 - kept.low, percent=True)


def share(outcomes: Sequence[bool]) -> Estimate:
    """How often something happened, with Wilson's interval."""
    count, found = len(outcomes), statistics.fmean(outcomes)
    pull = statistics.NormalDist().inv_cdf(0.975) ** 2 / count
    middle = (found + pull / 2) / (1 + pull)
    reach = math.sqrt(pull * found * (1 - found) + pull**2 / 4) / (1 + pull)
    # Rounding must not leave "always" or "never" just outside its own interval.
    return Estimate(found, min(found, middle - reach), max(found, middle + reach), percent=True)


def crossing(places: Sequence[float], ratios: Sequence[Estimate]) -> tuple[float | None, ...]:
    """Where a falling ratio passes 1: its value, then each end of its interval. None if never."""

    def first(curve: list[float]) -> float | None:
        for i in range(1, len(curve)):
            if curve[i - 1] > 1 >= curve[i]:
                part = math.log(curve[i - 1]) / math.log(curve[i - 1] / curve[i])
                return places[i - 1] + part * (places[i] - places[i - 1])
        return None

    return tuple(first([getattr(one, end) for one in ratios]) for end in ("value", "low", "high"))
