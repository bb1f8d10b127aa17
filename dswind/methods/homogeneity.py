"""Is a record of extremes one population? Outliers, skew, steps, trend and the best power."""

import math
import random
from typing import NamedTuple

import numpy as np

from dswind.methods.gumbel import moments_line
from dswind.records.arrays import Floats, Ints

SIGNIFICANCE = 0.01
SMALLEST_CHANGE = 0.05  # a smaller step or trend hardly moves a design wind
_SHUFFLES = 1000
_SEED = 1991
_SHORTEST_SIDE = 3


class Step(NamedTuple):
    year: int  # the first one after the step
    change: float  # 0.11 is 11% higher afterwards


def is_outlier(maxima: Floats) -> bool:
    """Is the largest value too far out on a Gumbel fit to the others?

    The limit is Gumbel's 1% point for the largest of n, widened because the fit itself is
    uncertain. The widening was set by simulation, and a test holds its false-alarm rate.
    """
    ranked = np.sort(maxima[maxima > 0])
    count = len(ranked)
    if count < 8 or np.ptp(ranked[:-1]) == 0:
        return False
    mode, slope = moments_line(ranked[:-1])
    limit = (math.log(count / SIGNIFICANCE) + 0.3) * (1 + 7.5 / (count - 2))
    return bool((ranked[-1] - mode) / slope > limit)


def skew(rows: Floats) -> Floats:
    count = rows.shape[-1]
    standard = (rows - rows.mean(axis=-1, keepdims=True)) / rows.std(axis=-1, ddof=1, keepdims=True)
    return np.asarray((standard**3).sum(axis=-1) * count / ((count - 1) * (count - 2)))


def gumbel_skew_range(count: int) -> tuple[float, float]:
    """The skews that 99% of Gumbel samples of this size lie between."""
    samples = np.random.default_rng(_SEED).gumbel(size=(4 * _SHUFFLES, count))
    low, high = np.quantile(skew(samples), [SIGNIFICANCE / 2, 1 - SIGNIFICANCE / 2])
    return float(low), float(high)


def _less_monthly_means(values: Floats, months: Ints) -> Floats:
    calendar = months % 12
    means = np.bincount(calendar, values, 12) / np.maximum(np.bincount(calendar, minlength=12), 1)
    return np.asarray(values - means[calendar])


def yearly_levels(months: Ints, speeds: Floats, fewest_rows: int) -> tuple[Ints, Floats]:
    """Each year's mean log extreme, less the usual level of its months."""
    windy = speeds > 0
    anomaly = _less_monthly_means(np.log(speeds[windy]), months[windy])
    years, group, rows = np.unique(months[windy] // 12, return_inverse=True, return_counts=True)
    return (1970 + years)[rows >= fewest_rows], (np.bincount(group, anomaly) / rows)[
        rows >= fewest_rows
    ]


def _with_shuffles(levels: Floats) -> Floats:
    """The centred series in the first row, then the same years in random orders."""
    # The standard library's generator: numpy's takes longer to load than a table to compute.
    keys = np.frombuffer(random.Random(_SEED).randbytes(4 * _SHUFFLES * len(levels)), "<u4")
    orders = np.vstack([np.arange(len(levels)), keys.reshape(_SHUFFLES, -1).argsort(axis=1)])
    return np.asarray((levels - levels.mean())[orders])


def _explained_by_step(rows: Floats) -> Floats:
    """The sum of squares that a step after each year explains."""
    count = rows.shape[1]
    before = np.arange(1, count)
    explained = rows.cumsum(axis=1)[:, :-1] ** 2 * count / (before * (count - before))
    return np.asarray(explained * (np.minimum(before, count - before) >= _SHORTEST_SIDE))


def _cuts(levels: Floats) -> list[int]:
    """The strongest step, if shuffled years rarely match it; then the same on each side."""
    if len(levels) < 8 or np.ptp(levels) == 0:
        return []
    explained = _explained_by_step(_with_shuffles(levels))
    strongest, cut = explained.max(axis=1), int(explained[0].argmax()) + 1
    if (strongest >= strongest[0] - 1e-12).mean() > SIGNIFICANCE:
        return []
    return [*_cuts(levels[:cut]), cut, *(cut + later for later in _cuts(levels[cut:]))]


def find_steps(years: Ints, levels: Floats) -> list[Step]:
    if not (cuts := _cuts(levels)):
        return []
    changes = np.expm1(np.diff([part.mean() for part in np.split(levels, cuts)]))
    steps = map(Step, years[cuts].tolist(), changes.tolist())
    return [step for step in steps if abs(step.change) >= SMALLEST_CHANGE]


def find_trend(years: Ints, levels: Floats) -> float | None:
    """The change per decade, if it is significant and fits better than one step."""
    if len(years) < 10:
        return None
    rows, time = _with_shuffles(levels), years - years.mean()
    slopes = rows @ time / (time @ time)
    significant = (np.abs(slopes) >= abs(slopes[0])).mean() <= SIGNIFICANCE
    large = abs(slopes[0]) * np.ptp(years) >= SMALLEST_CHANGE
    better = slopes[0] ** 2 * (time @ time) >= _explained_by_step(rows[:1]).max()
    return math.expm1(10 * slopes[0]) if significant and large and better else None


def power_from_heights(months: Ints, speeds: Floats, heights_m: Floats) -> tuple[float, float]:
    """The power that best removes the steps at height changes, and its 95% limit.

    Log speed is regressed on log height with a level for each calendar month. The months of a
    year at one height are averaged first, since they share that year's weather. NaN if the
    record cannot tell.
    """
    from scipy.special import stdtrit

    windy = speeds > 0
    months, heights_m = months[windy], heights_m[windy]
    keys = np.stack([months // 12, heights_m])
    distinct, group, rows = np.unique(keys, axis=1, return_inverse=True, return_counts=True)
    if distinct.shape[1] < 6 or np.ptp(heights_m) == 0:
        return math.nan, math.nan
    x, y = (
        np.bincount(group.ravel(), _less_monthly_means(np.log(values), months)) / rows
        for values in (heights_m, speeds[windy])
    )
    spread, freedom = (rows * x * x).sum(), len(rows) - 2
    if spread < 1e-9:
        return math.nan, math.nan
    power = (rows * x * y).sum() / spread
    error = math.sqrt((rows * (y - power * x) ** 2).sum() / freedom / spread)
    return float(power), float(stdtrit(freedom, 0.975) * error)
