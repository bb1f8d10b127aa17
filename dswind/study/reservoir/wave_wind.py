"""The wind that waves start from: one rule for its duration and season, whatever else is chosen."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from dswind.library.holdings import OBSERVED, PUBLISHED, Holding, holdings, tiers
from dswind.library.home import Library
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.choices import Choices
from dswind.records.duration import HOUR, Duration
from dswind.records.errors import DswindError
from dswind.records.months import Season
from dswind.records.station import Station
from dswind.study.reservoir.fetches import Fetches
from dswind.study.reservoir.transposition import OverWater, over_water
from dswind.study.winds.durations import (
    DurationCurve,
    NoDurations,
    duration_curve,
    published_curve,
    published_table,
)
from dswind.study.winds.record import (
    NoWinds,
    Record,
    nearest_an_hour,
    open_in_any_season,
    open_record,
)
from dswind.study.winds.returns import NoFit

TYPICAL_PERIOD = 2.0  # an ordinary year's wind takes the duration ratios of this return period
# Waves use neither ALL, nor a direction that has no fetch.
_NOT_ABOUT_WAVES = (Code.SECTOR_ABOVE_ALL, Code.FETCH_NOT_GIVEN)
_STANDARD_CURVE = "the standard curve of averaging time"


@dataclass(frozen=True, eq=False)
class WaveWind:
    water: OverWater
    # By return period: the wind over some numbers of seconds, as shares of the record's own.
    duration_ratios: dict[float, dict[int, float]]
    basis: Basis

    @property
    def record(self) -> Record:
        return self.water.returns.annual.record


def wave_wind(
    library: Library,
    station: Station,
    choices: Choices,
    fetches: Fetches,
    periods: tuple[float, ...],
) -> WaveWind:
    """From the 1-hour record if it can be fitted by direction; else from the nearest that can."""
    choices = replace(choices, averaging=None, periods=periods)
    problems: list[DswindError] = []
    for duration in _mean_durations(library, station, choices):
        try:
            record = _in_open_water(library, station, replace(choices, duration=duration), fetches)
            if not record.extremes.directional:
                continue
            water = over_water(record, fetches)
        except (NoFit, NoWinds) as problem:
            problems.append(problem)
            continue
        if water.returns.has_sectors:
            ratios, source = _duration_ratios(water.returns.annual.record)
            facts = {Topic.WIND_DURATION: f"the waves' growth time, by {source}"}
            if open_water := fetches.reservoir.open_water:
                facts[Topic.OPEN_WATER] = open_water.label
            cautions = [*_not_hourly(record), *_season_cautions(record, open_water)]
            basis = water.returns.basis.without(*_NOT_ABOUT_WAVES)
            return WaveWind(water, ratios, basis.add(facts, cautions))
    if problems:
        raise problems[0]
    raise DswindError(
        f"Waves need five years or more of mean winds by direction, which {station.name} does not "
        "hold. Choose a station with an hourly record."
    )


def _mean_durations(library: Library, station: Station, choices: Choices) -> list[Duration]:
    for records in tiers(library, station.id, choices.record):
        if durations := {holding.duration for holding in records if holding.duration.is_mean}:
            return sorted(durations, key=nearest_an_hour)
    open_record(library, station, replace(choices, duration=None))  # says if it has no record
    return []


def _in_open_water(
    library: Library, station: Station, choices: Choices, fetches: Fetches
) -> Record:
    """The record for the months of open water, or for its own season if it has no months."""
    if not (open_water := fetches.reservoir.open_water):
        return open_record(library, station, choices)
    return open_in_any_season(library, station, replace(choices, season=open_water))


def _duration_curve(record: Record, periods: tuple[float, ...]) -> DurationCurve | None:
    """A published table's ratios serve for any choices: only its winds belong to its own."""
    choices = replace(record.choices, periods=periods)
    table = published_table(record.library, record.station)
    if table and choices.record == PUBLISHED:
        return published_curve(table, record.station, choices)
    try:
        return duration_curve(record.library, record.station, choices)
    except NoDurations:
        return None


def _duration_ratios(record: Record) -> tuple[dict[float, dict[int, float]], str]:
    base, periods = (
        record.extremes.duration,
        tuple(sorted({TYPICAL_PERIOD, *record.choices.periods})),
    )
    curve = _duration_curve(record, periods)
    if curve is None or base not in curve.comparable:
        return {period: {base.seconds: 1.0} for period in periods}, _STANDARD_CURVE
    means = [duration for duration in curve.comparable if duration.is_mean]
    speeds = dict(zip(curve.durations, curve.speeds, strict=True))
    ratios = {
        period: {mean.seconds: float(speeds[mean][column] / speeds[base][column]) for mean in means}
        for column, period in enumerate(periods)
    }
    own = f"the station's own ratios from {means[0]} to {means[-1]}"
    return ratios, f"{own}, and {_STANDARD_CURVE} outside them"


def _not_hourly(record: Record) -> Iterator[Caution]:
    """docs/waves.md has the comparison behind the figures."""
    duration, station = record.extremes.duration, record.station
    if duration > HOUR:
        remedy = Remedy("Get hourly winds", command="import")
        if station.archives:
            remedy = replace(remedy, command="download", station=station.id)
        has_hours = Holding(HOUR, OBSERVED) in holdings(record.library, station.id)
        if has_hours and record.choices.record != OBSERVED:
            remedy = Remedy("Take the station's hourly winds", "record", OBSERVED)
        yield Caution(
            Code.NO_HOURLY_WINDS,
            "This record has no hourly winds that can be fitted by direction, so the waves start "
            f"from means of {duration.label}, which errs low. A wind seldom keeps to one sector "
            "that long: at Regina, the manual's 3-hour means give winds 4 to 22% under its hourly "
            "ones, and 5 to 22% less set-up and run-up.",
            remedy,
        )


def _season_cautions(record: Record, open_water: Season | None) -> Iterator[Caution]:
    season, has_months = record.season, record.extremes.about.season is None
    give = (
        Remedy("Give the months from break-up to freeze-up", "open_water") if has_months else None
    )
    if open_water == season:
        return
    if season.length < 12 and not (open_water and open_water.months <= season.months):
        yield Caution(
            Code.SEASON_TOO_NARROW,
            f"Only the winds of {season.label} are counted. "
            "A storm on open water before or after those months is left out.",
            give,
        )
    elif open_water:
        yield Caution(
            Code.OPEN_WATER,
            f"The record holds one value a year, for {season.label}, and cannot be cut to the "
            "open water. Winds over ice are counted too, which errs high.",
        )
    elif has_months:
        yield Caution(
            Code.OPEN_WATER,
            "The winds of all twelve months are counted. If the lake freezes, that errs high.",
            give,
        )
