"""The values that a slider stops at. A slider moves along this list, so each step lands on a round number."""

import math
from functools import lru_cache

from solver.parameter import Parameter

_MANTISSAS = (1, 1.2, 1.5, 1.7, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)


def stops(parameter: Parameter, *also: float) -> list[float]:
    """`also` are the current and original values, which need not be round or within the slider's range."""
    return sorted({*_round_stops(parameter), *also})


def round_step(span: float, most: int = 100) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that cuts `span` into at most `most` steps."""
    decade = 10.0 ** math.floor(math.log10(span / most))
    return next(decade * mantissa for mantissa in (1, 2, 5, 10) if span / (decade * mantissa) <= most + 1e-9)


@lru_cache(512)
def _round_stops(parameter: Parameter) -> tuple[float, ...]:
    low, high = parameter.slider
    if parameter.logarithmic:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = [mantissa * 10.0**power for power in powers for mantissa in _MANTISSAS]
    else:
        step = max(round_step(high - low), parameter.whole)
        values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    ends = [float(f"{end:.4g}") for end in (low, high)]
    chosen = [value for value in values if low < value < high] + ends + [0.0] * parameter.logarithmic
    lowest, highest = parameter.limits
    return tuple(float(f"{value:.8g}") for value in chosen if lowest <= value <= highest)
