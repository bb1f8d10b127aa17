"""Round numbers for axes and classes."""

import math


def round_step(span: float, count: int) -> float:
    """1, 2 or 5 times a power of ten, giving at most about `count` steps."""
    rough = (span or 1) / count
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.999)


def round_ticks(low: float, high: float, count: int) -> list[float]:
    step = round_step(high - low, count)
    steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [round(n * step, 10) for n in steps]
