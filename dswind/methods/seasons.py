"""Annual extremes of a season, from monthly ones."""

from typing import NamedTuple

import numpy as np

from dswind.records.arrays import Bools, Floats, Ints
from dswind.records.directions import ALL
from dswind.records.extremes import Extremes
from dswind.records.months import Season


class Seasons(NamedTuple):
    """Every season that holds any wind, valid or not."""

    years: Ints
    speeds: Floats
    bearings: Floats
    missing_months: Ints
    valid: Bools


def season_years(months: Ints, season: Season) -> tuple[Ints, Bools]:
    """The year that each month's season bears, and whether the month is in the season."""
    since_start = months - (season.first - 1)
    return 1970 + since_start // 12, since_start % 12 < season.length


def seasonal_extremes(
    extremes: Extremes, season: Season, min_coverage: float, relax: bool
) -> Seasons:
    """A season is valid with no missing month, or one when relaxed. What was seen still counts."""
    year, inside = season_years(extremes.months, season)
    inside &= np.isfinite(extremes.speeds).any(axis=1)
    rows = extremes.rows(inside)
    years, group = np.unique(year[inside], return_inverse=True)
    if extremes.about.season:
        observed = (np.nan_to_num(rows.coverage, nan=1) * season.length).round()
    else:
        observed = np.where(rows.coverage < min_coverage, 0.0, 1.0)
    present = np.zeros((len(years), 9))
    np.add.at(present, group, observed[:, None] * np.isfinite(rows.speeds))
    speeds = np.full((len(years), 9), np.nan)
    np.fmax.at(speeds, group, rows.speeds)
    bearings = np.full(len(years), np.nan)
    top = np.flatnonzero(rows.speeds[:, ALL] == speeds[group, ALL])[::-1]
    bearings[group[top]] = rows.bearings[top]
    missing = (season.length - present).astype(int)
    allowed = (missing <= int(relax)) & (present > 0)
    valid = allowed[:, ALL]
    speeds[valid[:, None] & ~allowed] = np.nan
    return Seasons(years, speeds, bearings, missing[:, ALL], valid)
