"""Readings at any spacing, put on a regular grid of times."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dswind.records.arrays import Floats, Ints, month_of, month_start, run_starts
from dswind.records.observations import Observations, Series, sectors_of

HOUR_S, DAY_S = 3600, 86400
LEAST_SHARE_OF_HOUR = 0.75  # of its readings, for an hourly mean to count
_CONTEXT_ROWS = 24


class Slots(NamedTuple):
    """One month's readings at their own step, with the hour before it; holes are NaN."""

    month: int
    step: int
    time: Ints
    speed: Floats
    direction: Floats
    gust: Floats


def _commonest(values: Ints) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def _rhythm(time: Ints) -> tuple[int, int]:
    """The routine step (an hour at most) and its offset from the clock, in seconds."""
    gaps = np.diff(time)
    if not len(gaps):
        return HOUR_S, int(time[0] % HOUR_S)
    grain = 60 if gaps.min() >= 50 or np.median(gaps) >= 50 else 1  # logger clocks jitter
    step = min(max(_commonest((gaps + grain // 2) // grain) * grain, grain), HOUR_S)
    step = HOUR_S if step > HOUR_S // 2 else step
    return step, _commonest((time + grain // 2) // grain * grain % step)


def months_of_slots(observations: Observations) -> Iterator[Slots]:
    """Each slot takes the one reading nearest its routine time, so extra reports count once."""
    time = observations.time
    first, last = month_of(time[[0, -1]])
    edges = month_start(np.arange(first, last + 2))
    cuts = np.searchsorted(time, edges)
    for index in np.flatnonzero(np.diff(cuts)):
        begin, end = cuts[index], cuts[index + 1]
        reach = _CONTEXT_ROWS if end - begin < _CONTEXT_ROWS else 0
        step, offset = _rhythm(time[max(begin - reach, 0) : end + reach])
        start = edges[index] - HOUR_S
        grid = np.arange(start + (offset - start) % step, edges[index + 1], step)
        window = np.searchsorted(time, [grid[0] - step // 2, grid[-1] + (step + 1) // 2])
        part = observations.rows(slice(*window))
        slot = np.minimum((part.time - grid[0] + step // 2) // step, len(grid) - 1)
        order = np.lexsort((np.abs(part.time - grid[slot]), slot))
        nearest = order[run_starts(slot[order])]
        speed, direction, gust = np.full((3, len(grid)), np.nan)
        speed[slot[nearest]] = part.speed[nearest].astype(float).round(4)
        direction[slot[nearest]] = part.direction[nearest]
        if part.gust is not None:
            gust[slot[nearest]] = part.gust[nearest]
        yield Slots(int(first + index), step, grid, speed, direction, gust)


def components(speed: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """East and north parts of the vector that points to where the wind comes from."""
    angle = np.radians(direction)
    return np.nan_to_num(speed * np.sin(angle)), np.nan_to_num(speed * np.cos(angle))


def bearing_of(east: Floats, north: Floats) -> Floats:
    """The direction of a vector sum; NaN where the winds cancel or have no direction."""
    degrees = np.degrees(np.arctan2(east, north)).round(4) % 360
    return np.where(np.hypot(east, north) > 1e-6, degrees, np.nan)


def hourly(observations: Observations) -> Series:
    """One wind for each clock hour of whole months: the report, or the mean of the readings."""
    first, last = month_of(observations.time[[0, -1]])
    start, end = month_start(np.array([first, last + 1]))
    time = np.arange(start, end, HOUR_S)
    speed, direction = np.full((2, len(time)), np.nan)
    if not (np.diff(observations.time) % HOUR_S).any():  # routine hourly reports and no others
        hour = (observations.time - start) // HOUR_S
        time[hour], speed[hour] = observations.time, observations.speed.astype(float).round(4)
        direction[hour] = observations.direction
        return Series(HOUR_S, time, speed, sectors_of(direction, speed))
    for slots in months_of_slots(observations):
        own = (slots.time >= month_start(np.array(slots.month))) & np.isfinite(slots.speed)
        hour = (slots.time[own] - start) // HOUR_S
        if slots.step == HOUR_S:
            time[hour], speed[hour] = slots.time[own], slots.speed[own]
            direction[hour] = slots.direction[own]
        elif own.any():
            runs = run_starts(hour)
            count = np.diff(runs, append=len(hour))
            enough = count >= LEAST_SHARE_OF_HOUR * HOUR_S / slots.step
            east, north = components(slots.speed[own], slots.direction[own])
            at = hour[runs][enough]
            speed[at] = (np.add.reduceat(slots.speed[own], runs) / count)[enough]
            summed = bearing_of(np.add.reduceat(east, runs), np.add.reduceat(north, runs))
            direction[at] = summed[enough]
    return Series(HOUR_S, time, speed, sectors_of(direction, speed))


def window_sums(values: Floats, count: int) -> Floats:
    """The sum of each value and the `count - 1` before it; NaN where any is missing."""
    sums = np.full(len(values), np.nan)
    if len(values) >= count:
        sums[count - 1 :] = np.convolve(values, np.ones(count), "valid")
    return sums


def hours_mean(series: Series, hours: int) -> Series:
    """Running means that have a sector only where every hour lies in it."""
    if hours == 1:
        return series
    starts = run_starts(series.sector)
    steady = np.arange(len(series.sector)) - np.repeat(
        starts, np.diff(starts, append=len(series.sector))
    )
    sector = np.where(steady >= hours - 1, series.sector, -1)
    return Series(series.step, series.time, window_sums(series.speed, hours) / hours, sector)


def minutes_mean(slots: Slots, seconds: int) -> Series | None:
    """A month's running means with their vector direction; None if the step does not fit."""
    if seconds % slots.step:
        return None
    count = seconds // slots.step
    speed = window_sums(slots.speed, count) / count
    east, north = components(slots.speed, slots.direction)
    sector = sectors_of(bearing_of(window_sums(east, count), window_sums(north, count)), speed)
    own = slots.time >= month_start(np.array(slots.month))
    return Series(slots.step, slots.time[own], speed[own], sector[own])
