"""The manual's GUMBEL: a fit by moments, with limits from the standard error."""

import math
from typing import NamedTuple

import numpy as np

from dswind.records.arrays import Floats

EULER = 0.5772
SCALE_PER_SD = math.sqrt(6) / math.pi
GUMBEL_SKEW = 1.14
FEWEST_YEARS = 5


class Band(NamedTuple):
    """Speeds for a list of return periods, with their confidence limits."""

    speed: Floats
    lower: Floats
    upper: Floats


def reduced_variate(return_period: Floats) -> Floats:
    """y = -ln(-ln(1 - 1/T)), for T above one."""
    return -np.log(-np.log1p(-1 / return_period))


def normal_quantile(confidence: float) -> float:
    """To three decimals, as the manual's 0.674 for 50%."""
    if confidence == 0.5:  # the default: spare it the import
        return 0.674
    from statistics import NormalDist

    return round(NormalDist().inv_cdf(0.5 + confidence / 2), 3)


def moments(maxima: Floats, return_period: Floats, ddof: int = 1) -> tuple[Floats, Floats]:
    """V = m + K s and its standard error (s/sqrt n) sqrt(1 + 1.14 K + 1.1 K^2)."""
    factor = SCALE_PER_SD * (reduced_variate(return_period) - EULER)
    spread = maxima.std(ddof=ddof)
    error = spread / math.sqrt(len(maxima)) * np.sqrt(1 + GUMBEL_SKEW * factor + 1.1 * factor**2)
    return maxima.mean() + factor * spread, error


def daily_moments(maxima: Floats, years: Floats) -> tuple[Floats, Floats]:
    """The same for daily maxima, in the form of Brown and Paige (1996), with divisor n."""
    rise, spread = np.log(365 * years) - EULER, 0.78 * maxima.std()
    error = spread * np.sqrt((1.64 + 1.46 * rise + 1.1 * rise**2) / len(maxima))
    return maxima.mean() + spread * rise, error


def moments_band(maxima: Floats, return_period: Floats, confidence: float, ddof: int = 1) -> Band:
    speed, error = moments(maxima, return_period, ddof)
    limit = normal_quantile(confidence) * error
    return Band(speed, speed - limit, speed + limit)


def moments_line(maxima: Floats, ddof: int = 1) -> tuple[float, float]:
    """The mode and slope."""
    slope = SCALE_PER_SD * float(maxima.std(ddof=ddof))
    return float(maxima.mean()) - EULER * slope, slope


def plotting_positions(count: int, offset: float = 0.44) -> Floats:
    """Reduced variates of rising ranks: Gringorten's, or i/(n + 1) with an offset of 0."""
    return -np.log(-np.log((np.arange(1, count + 1) - offset) / (count + 1 - 2 * offset)))


def correlation(first: Floats, second: Floats) -> float:
    if len(first) < 3 or np.ptp(first) == 0 or np.ptp(second) == 0:
        return math.nan
    return float(np.corrcoef(first, second)[0, 1])
