"""The manual's GUMBEL: a fit by moments, with limits from the standard error.

The manual (Hopkinson, 1991) does not print the formulas. They are inferred from its tables, which
they reproduce. Speeds come out in the unit that they go in; return periods are in years.
"""

import math
from typing import NamedTuple

import numpy as np

from dswind.records.arrays import Floats
from dswind.records.choices import Choices

EULER = 0.5772
SCALE_PER_SD = math.sqrt(6) / math.pi  # 0.7797
GUMBEL_SKEW = 1.14
KURTOSIS_TERM = 1.1  # (kurtosis - 1)/4
MANUAL_CONFIDENCE, MANUAL_QUANTILE = 0.5, 0.674
FEWEST_YEARS = 5
GRINGORTEN_OFFSET = 0.44
FEWEST_PAIRS = 3  # for a line or a correlation
_SIMULATED_RECORDS = 40_000  # they give a share to half a point

# The same constants, as Brown and Paige (1996) round and combine them.
_DAILY_SCALE_PER_SD = 0.78
_DAILY_VARIANCE_TERM, _DAILY_SKEW_TERM = 1.64, 1.46
_DAYS_PER_YEAR = 365


class Band(NamedTuple):
    """Speeds for a list of return periods, with their confidence limits."""

    speed: Floats
    lower: Floats
    upper: Floats


def reduced_variate(return_period: Floats) -> Floats:
    """y = -ln(-ln(1 - 1/T)), for T above one."""
    return -np.log(-np.log1p(-1 / return_period))


def frequency_factor(return_period: Floats) -> Floats:
    """K = (sqrt 6/pi)(y - 0.5772): the standard deviations by which a wind passes the mean."""
    return SCALE_PER_SD * (reduced_variate(return_period) - EULER)


def normal_quantile(confidence: float) -> float:
    """The z within which this share of a normal variable lies, to the manual's three decimals."""
    if confidence == MANUAL_CONFIDENCE:  # spare the classic tables the import
        return MANUAL_QUANTILE
    from statistics import NormalDist

    return round(NormalDist().inv_cdf(0.5 + confidence / 2), 3)


def moments(
    maxima: Floats, return_period: Floats, ddof: int = Choices.ddof
) -> tuple[Floats, Floats]:
    """The speed V = m + K s, and its standard error (s/sqrt n) sqrt(1 + 1.14 K + 1.1 K^2).

    m and s are the mean and standard deviation of n annual extremes, with the divisor n - `ddof`.
    """
    factor = frequency_factor(return_period)
    deviation = maxima.std(ddof=ddof)
    error = deviation / math.sqrt(len(maxima)) * _widening(factor)
    return maxima.mean() + factor * deviation, error


def _widening(factor: Floats) -> Floats:
    return np.asarray(np.sqrt(1 + GUMBEL_SKEW * factor + KURTOSIS_TERM * factor**2))


def daily_moments(maxima: Floats, years: Floats) -> tuple[Floats, Floats]:
    """The speed and its standard error from n daily maxima (Brown and Paige, 1996).

    With r = ln(365 T) - 0.5772 and the divisor n in s, they are m + 0.78 s r and
    0.78 s sqrt((1.64 + 1.46 r + 1.1 r^2)/n).
    """
    rise = np.log(_DAYS_PER_YEAR * years) - EULER
    slope = _DAILY_SCALE_PER_SD * maxima.std()
    variance = _DAILY_VARIANCE_TERM + _DAILY_SKEW_TERM * rise + KURTOSIS_TERM * rise**2
    return maxima.mean() + slope * rise, slope * np.sqrt(variance / len(maxima))


def moments_band(
    maxima: Floats, return_period: Floats, confidence: float, ddof: int = Choices.ddof
) -> Band:
    """The speed by `moments`, with limits z standard errors to either side."""
    speed, error = moments(maxima, return_period, ddof)
    limit = normal_quantile(confidence) * error
    return Band(speed, speed - limit, speed + limit)


def shares_above_limit(
    count: int, return_period: Floats, confidence: float, ddof: int = Choices.ddof
) -> Floats:
    """How often the true speed passes `moments_band`'s upper limit, in simulated Gumbel records.

    It is more than (1 - confidence)/2, since a record that runs low also has narrow limits.
    """
    records = np.random.default_rng(0).gumbel(size=(_SIMULATED_RECORDS, count))
    mean, deviation = records.mean(axis=1), records.std(axis=1, ddof=ddof)
    factor = frequency_factor(return_period)
    reach = factor + normal_quantile(confidence) * _widening(factor) / math.sqrt(count)
    upper = mean[:, None] + deviation[:, None] * reach
    return np.asarray((reduced_variate(return_period) > upper).mean(axis=0))


def moments_line(maxima: Floats, ddof: int = Choices.ddof) -> tuple[float, float]:
    """The mode and slope of V = mode + slope y: slope = 0.7797 s, and mode = m - 0.5772 slope."""
    slope = SCALE_PER_SD * float(maxima.std(ddof=ddof))
    return float(maxima.mean()) - EULER * slope, slope


def plotting_positions(count: int, offset: float = GRINGORTEN_OFFSET) -> Floats:
    """Reduced variates of the rising ranks i, at the probabilities (i - a)/(n + 1 - 2a).

    The offset a is Gringorten's 0.44, or 0 for Gumbel's own i/(n + 1).
    """
    probability = (np.arange(1, count + 1) - offset) / (count + 1 - 2 * offset)
    return -np.log(-np.log(probability))


def correlation(first: Floats, second: Floats) -> float:
    """Pearson's r; NaN with under three pairs, or if either side never varies."""
    if len(first) < FEWEST_PAIRS or np.ptp(first) == 0 or np.ptp(second) == 0:
        return math.nan
    return float(np.corrcoef(first, second)[0, 1])
