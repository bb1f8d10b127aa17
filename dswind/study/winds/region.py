"""A station's return-period winds beside those of its neighbours, each fitted alone."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dswind.methods.gumbel import Band
from dswind.records.arrays import Floats
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code
from dswind.records.directions import DIRECTIONS
from dswind.records.months import Season
from dswind.records.text import listed
from dswind.study.winds.annual import Annual, annual_extremes
from dswind.study.winds.comparison import COMPARED_PERIODS, REFERENCE_PERIOD
from dswind.study.winds.neighbours import neighbours_of
from dswind.study.winds.pool import far_neighbours
from dswind.study.winds.record import Record
from dswind.study.winds.returns import ReturnWinds, return_winds

LARGEST_SHORTFALL = 0.10
_FAULTS = {Code.STEP: "a step", Code.TREND: "a trend", Code.OUTLIER: "an outlier"}
_OF_SECTORS = (Code.SECTOR_ABOVE_ALL, Code.SEASONS_WITHOUT_WIND)


class StationWinds(NamedTuple):
    annual: Annual
    distance_km: float
    band: Band  # NaN where the station does not give that direction
    years: list[int]  # that are fitted

    @property
    def remarks(self) -> list[str]:
        """What the record has that should be known before it is compared."""
        basis, is_assumed = self.annual.basis, [p.assumed for p in self.annual.adjusted.periods]
        remarks = [text for code, text in _FAULTS.items() if basis.cautions_of(code)]
        if basis.cautions_of(Code.HEIGHT_ASSUMED):
            remarks.append("an assumed height" if all(is_assumed) else "a partly assumed height")
        return remarks


class Region(NamedTuple):
    direction: str
    periods: Floats
    stations: list[StationWinds]  # the station itself comes first
    reference: int  # the place in `periods` at which they are compared
    basis: Basis


def region_of(record: Record, direction: str = "ALL") -> Region:
    """By the manual's method, whichever is chosen: it is the one that every record allows."""
    record, column = record.without("method", "ddof"), DIRECTIONS.index(direction)
    own = return_winds(annual_extremes(record), periods=COMPARED_PERIODS)
    neighbours = neighbours_of(record, fewest=1)
    periods, stations = tuple(own.periods.tolist()), [_winds_of(own, column, 0.0)]
    for neighbour in neighbours:
        theirs = neighbour.adjusted.record
        choices = replace(theirs.choices, confidence=record.choices.confidence)
        returns = return_winds(annual_extremes(replace(theirs, choices=choices)), periods=periods)
        stations.append(_winds_of(returns, column, neighbour.distance_km))
    reference = int(np.abs(np.log(own.periods / REFERENCE_PERIOD)).argmin())
    height_m = neighbours[0].adjusted.height_m
    facts = {
        Topic.DIRECTION: direction,
        Topic.NEIGHBOURS: f"each one's whole record, at {height_m:g} m by the usual power",
    }
    cautions = [
        *far_neighbours(neighbours),
        *_under_the_others(record, stations, reference, periods[reference]),
    ]
    basis = own.basis.without(*_OF_SECTORS).add(facts, cautions)
    return Region(direction, own.periods, stations, reference, basis)


def _winds_of(returns: ReturnWinds, column: int, distance_km: float) -> StationWinds:
    annual = returns.annual
    years = annual.years[np.isfinite(annual.speeds[:, column])].tolist()
    return StationWinds(annual, distance_km, returns.band_of(column), years)


def _under_the_others(
    record: Record, stations: list[StationWinds], reference: int, period: float
) -> list[Caution]:
    own, *others = stations
    speed = own.band.speed[reference]
    higher = [
        f"{other.annual.record.station.name} "
        f"({record.choices.speed_text(other.band.speed[reference], 1)})"
        for other in others
        if speed < (1 - LARGEST_SHORTFALL) * other.band.speed[reference]
    ]
    if not higher:
        return []
    months = "" if record.season == Season() else f" ({record.season.label})"
    sentence = (
        f"The {period:g}-year wind{months} of {record.choices.speed_text(speed, 1)} is over "
        f"{LARGEST_SHORTFALL:.0%} under that of {listed(higher)}: this station may be "
        "sheltered, or its years may have been calm ones."
    )
    return [Caution(Code.UNDER_NEIGHBOURS, sentence)]
