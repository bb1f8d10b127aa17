"""Straight-line relations between two wind records."""

from typing import NamedTuple

import numpy as np

from dswind.methods.gumbel import correlation
from dswind.methods.resample import DAY_S
from dswind.records.arrays import Floats, Ints, run_starts
from dswind.records.directions import ALL
from dswind.records.observations import Series

STRONG_SHARE = 1 / 3
FULL_DAY = 0.9


class Line(NamedTuple):
    intercept: float
    slope: float
    correlation: float
    pairs: int


def regression(x: Floats, y: Floats) -> Line:
    """Ordinary least squares over the pairs in which both are known."""
    both = np.isfinite(x) & np.isfinite(y)
    x, y = x[both], y[both]
    if len(x) < 3 or np.ptp(x) == 0:
        return Line(np.nan, np.nan, np.nan, len(x))
    slope, intercept = np.polyfit(x, y, 1)
    return Line(float(intercept), float(slope), correlation(x, y), len(x))


def variance_line(x: Floats, y: Floats) -> Line:
    """The line that gives the strong winds of x the mean and variance of those of y.

    Regression would shrink the spread by the correlation, and the extremes with it. Each side's
    strongest third is taken by its own rank, because choosing by one side biases the other.
    The correlation is that of all the pairs.
    """
    both = (x > 0) & (y > 0)
    x, y = x[both], y[both]
    strong = int(len(x) * STRONG_SHARE)
    top_x, top_y = np.sort(x)[len(x) - strong :], np.sort(y)[len(y) - strong :]
    if strong < 3 or np.ptp(top_x) == 0:
        return Line(np.nan, np.nan, np.nan, len(x))
    slope = float(top_y.std() / top_x.std())
    return Line(float(top_y.mean() - slope * top_x.mean()), slope, correlation(x, y), len(x))


def daily_maxima(series: Series) -> tuple[Ints, Floats]:
    """Days since 1970 that are nine-tenths observed, and their maxima in each direction."""
    day = series.time // DAY_S
    starts = run_starts(day)
    speed = np.nan_to_num(series.speed)
    columns = [speed * (series.sector == sector) for sector in range(ALL)] + [speed]
    maxima = np.maximum.reduceat(np.column_stack(columns), starts)
    observed = np.add.reduceat(np.isfinite(series.speed) * series.step, starts)
    full = observed >= FULL_DAY * DAY_S
    return day[starts][full], maxima[full]
