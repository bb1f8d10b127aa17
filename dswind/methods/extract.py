"""Monthly extremes from observations."""

from collections.abc import Iterable

import numpy as np

from dswind.methods.resample import (
    DAY_S,
    HOUR_S,
    hourly,
    hours_mean,
    minutes_mean,
    months_of_slots,
)
from dswind.records.arrays import Floats, Ints, month_of, month_start, run_starts
from dswind.records.directions import ALL
from dswind.records.duration import GUST, HOUR, SUB_HOURLY, Duration
from dswind.records.extremes import Extremes
from dswind.records.observations import Observations, Series

DECIMALS = 3  # of km/h, as the library stores them


def _peaks(values: Floats, group: Ints, groups: int) -> tuple[Floats, Ints]:
    """Each group's largest value, and the index where it first occurs (-1 if none above 0)."""
    peak = np.zeros(groups)
    np.maximum.at(peak, group, values)
    hits = np.flatnonzero((values == peak[group]) & (values > 0))[::-1]
    index = np.full(groups, -1)
    index[group[hits]] = hits
    return peak, index


def monthly_extremes(series: Series, readings: Floats, duration: Duration) -> Extremes:
    """The largest mean of each month and sector. `readings` are the speeds before averaging."""
    first, last = month_of(series.time[[0, -1]])
    months = np.arange(first, last + 1)
    cuts = np.searchsorted(series.time, month_start(np.arange(first, last + 2)))
    row = np.repeat(np.arange(len(months)), np.diff(cuts))
    result = Extremes.blank(duration, months)
    values = np.nan_to_num(series.speed).round(DECIMALS)
    # A wind without a sector lands in the last column, which is then filled for ALL.
    peak, index = _peaks(values, row * 9 + series.sector % 9, 9 * len(months))
    peak, index = peak.reshape(-1, 9), index.reshape(-1, 9)
    peak[:, ALL], index[:, ALL] = _peaks(values, row, len(months))
    result.speeds[:] = peak
    result.times[index >= 0] = series.time[index[index >= 0]].astype("M8[s]")
    observed = np.bincount(row, np.isfinite(readings), len(months))
    result.coverage[:] = (observed / np.diff(cuts)).round(4)
    if duration <= HOUR:  # longer windows follow the hourly record; see `all_extremes`
        # With the vane out for half the month, the sectors are unknown rather than zero.
        directed = np.bincount(row, series.sector >= 0)
        result.speeds[directed < 0.5 * np.bincount(row, series.speed > 0), :ALL] = np.nan
    return result.rows(observed > 0)


def gust_extremes(observations: Observations) -> Extremes | None:
    """Each month's highest gust and its direction, from daily gusts or a column of gusts."""
    gust = observations.speed if observations.daily else observations.gust
    if gust is None or not (gust > 0).any():
        return None
    seen = np.isfinite(gust)
    time, gust, direction = observations.time[seen], gust[seen], observations.direction[seen]
    first, last = month_of(time[[0, -1]])
    edges = month_start(np.arange(first, last + 2))
    cuts = np.searchsorted(time, edges)
    result = Extremes.blank(GUST, np.arange(first, last + 1))
    step = DAY_S if observations.daily else HOUR_S
    marks_low_gusts = np.zeros(len(result.months), bool)
    for row in np.flatnonzero(np.diff(cuts)):
        part = slice(cuts[row], cuts[row + 1])
        top = cuts[row] + gust[part].argmax()
        result.speeds[row, ALL] = round(float(gust[top]), DECIMALS)
        result.times[row, ALL] = np.datetime64(int(time[top]), "s")
        result.bearings[row] = round(float(direction[top]), 1)
        observed = len(run_starts(time[part] // step))
        result.coverage[row] = round(observed * step / (edges[row + 1] - edges[row]), 4)
        marks_low_gusts[row] = (gust[part] == 0).any()
    if observations.daily:
        # In a year that never marks a low gust, a blank day may be calm or missing.
        can_tell = np.isin(result.years, result.years[marks_low_gusts])
        result.coverage[~can_tell & (result.coverage < 1)] = np.nan
    return result.rows(np.diff(cuts) > 0)


def all_extremes(observations: Observations, hours: Iterable[Duration]) -> dict[Duration, Extremes]:
    """Extremes for the given whole hours, and for every shorter duration that the data allow."""
    found = {}
    if not len(observations):
        return {}
    if gusts := gust_extremes(observations):
        found[GUST] = gusts
    if observations.daily:
        return found
    series = hourly(observations)
    one_hour = monthly_extremes(series, series.speed, HOUR)
    for duration in hours:
        means = hours_mean(series, duration.seconds // HOUR_S)
        found[duration] = monthly_extremes(means, series.speed, duration)
        found[duration].speeds[np.isnan(one_hour.speeds)] = np.nan
    if len(observations) > 1 and np.diff(observations.time).min() <= HOUR_S // 2 + 60:
        found |= _sub_hourly(observations)
    return {duration: each for duration, each in found.items() if len(each.months)}


def _sub_hourly(observations: Observations) -> dict[Duration, Extremes]:
    parts: dict[Duration, list[Extremes]] = {}
    for slots in months_of_slots(observations):
        for duration in SUB_HOURLY:
            if means := minutes_mean(slots, duration.seconds):
                readings = slots.speed[-len(means.time) :]
                parts.setdefault(duration, []).append(monthly_extremes(means, readings, duration))
    return {duration: Extremes.stacked(months) for duration, months in parts.items()}
