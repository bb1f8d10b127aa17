"""Opening the record of extremes that the choices ask for."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dswind.library.histories import read_history
from dswind.library.holdings import OBSERVED, PUBLISHED, Holding, holdings, tiers
from dswind.library.home import Library
from dswind.library.station_records import StoredRecord, kept_observations, read_record
from dswind.methods.seasons import season_years
from dswind.records import voice
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code
from dswind.records.choices import Choices
from dswind.records.credits import ECCC_CREDIT
from dswind.records.duration import HOUR, Duration
from dswind.records.errors import DswindError
from dswind.records.extremes import Extremes
from dswind.records.history import History
from dswind.records.months import Season
from dswind.records.observations import Observations
from dswind.records.station import Station
from dswind.records.text import spans

_ECCC_HOURS = 'ECCC\'s "hourly" wind is a mean of a few minutes, read once an hour'


class NoWinds(DswindError):
    """The record holds nothing for the chosen season or years."""


class OtherRecord(NamedTuple):
    """The station's published record beside its observed one, or the other way round."""

    kind: str
    durations: str  # empty if there is none, and so are the texts

    @property
    def fact(self) -> str:
        return self.durations and f"{self.kind} ({self.durations}), which is kept apart"

    @property
    def how_to_take(self) -> str:
        option = voice.option("record", self.kind)
        return self.durations and f"Take the station's {self.kind} record with {option}."

    @property
    def hints(self) -> list[str]:
        return [self.how_to_take] if self.durations else []


@dataclass(frozen=True, eq=False)
class Record:
    library: Library
    station: Station
    choices: Choices  # with the duration, record and season filled in
    extremes: Extremes
    history: History
    basis: Basis
    apart: OtherRecord

    @property
    def season(self) -> Season:
        return self.choices.season or Season()

    @property
    def subject(self) -> str:
        return f"{self.station.name}, {self.extremes.duration.label}"

    def other(self, duration: Duration) -> "Record | None":
        """The same kind of record at another duration, if it has the chosen years and season."""
        wanted = Holding(duration, self.choices.record or "")
        if wanted not in holdings(self.library, self.station.id):
            return None
        try:
            return open_record(self.library, self.station, replace(self.choices, duration=duration))
        except NoWinds:
            return None

    def without(self, *options: str) -> "Record":
        """The same record, with these choices back at their defaults."""
        return replace(self, choices=self.choices.cleared(*options))


def how_to_get_observations(station: Station) -> str:
    own_files = voice.command("import", "FILES", id=station.id)
    if station.archives:
        download = voice.command("download", station.id)
        return f"Download them with {download}, or import files with {own_files}."
    return f"Import files with {own_files}."


def needed_observations(library: Library, station: Station, purpose: str) -> Observations:
    observations = kept_observations(library, station.id)
    if observations is None:
        raise DswindError(
            f"{purpose} needs the observations of {station.name}, and the library does not hold "
            f"them. {how_to_get_observations(station)}"
        )
    return observations


def nearest_an_hour(duration: Duration) -> tuple[bool, int]:
    """Orders durations: one hour, then the longer ones, then the shorter."""
    return duration < HOUR, abs(duration.seconds - HOUR.seconds)


def default_duration(records: list[Holding]) -> Duration:
    return min((holding.duration for holding in records), key=nearest_an_hour)


def open_record(library: Library, station: Station, choices: Choices) -> Record:
    duration, candidates = _candidates(library, station, choices)
    if choices.season:
        fitting = {
            kind: stored
            for kind, stored in candidates.items()
            if stored.extremes.about.season in (None, choices.season)
        }
        candidates = fitting or candidates
    kind = max(candidates, key=lambda kind: _months_spanned(candidates[kind].extremes))
    stored = candidates[kind]
    other = other_record(library, station, kind)
    try:
        season = _season(station, stored.extremes, choices, has_other=bool(other.durations))
        extremes = _within_years(station, stored.extremes, choices.years, season)
    except NoWinds as error:
        raise NoWinds(f"{error} {other.how_to_take}".strip()) from None
    choices = replace(choices, duration=duration, record=kind, season=season)
    basis = _basis(station, stored, extremes, choices).add({Topic.OTHER_RECORD: other.fact})
    history = read_history(library, station.id)
    return Record(library, station, choices, extremes, history, basis, other)


def open_in_any_season(library: Library, station: Station, choices: Choices) -> Record:
    """For the chosen season; or, if the record was published for one season alone, for that."""
    try:
        return open_record(library, station, choices)
    except NoWinds:
        record = open_record(library, station, replace(choices, season=None))
        if not record.extremes.about.season:
            raise
        return record


def other_record(library: Library, station: Station, kind: str) -> OtherRecord:
    other = PUBLISHED if kind == OBSERVED else OBSERVED
    (records,) = tiers(library, station.id, other)
    return OtherRecord(other, ", ".join(str(holding.duration) for holding in records))


def _candidates(
    library: Library, station: Station, choices: Choices
) -> tuple[Duration, dict[str, StoredRecord]]:
    """The duration, and the station's observed or published records of it."""
    for tier in filter(None, tiers(library, station.id, choices.record)):
        duration = choices.duration or default_duration(tier)
        if fitting := [holding for holding in tier if holding.duration == duration]:
            return duration, {h.kind: read_record(library, station.id, h) for h in fitting}
    records = holdings(library, station.id)
    if not records:
        raise DswindError(
            f"{station.name} has no wind observations yet. {how_to_get_observations(station)}"
        )
    duration = choices.duration or default_duration(records)
    wanted = f"{choices.record} record" if choices.record else "record"
    hours = {"hours": int(duration.hours)} if duration > HOUR else {}
    raise DswindError(
        f"{station.name} has no {wanted} for {duration.label}. "
        f"It has: {', '.join(map(str, records))}. "
        f"{voice.command('import', 'FILES', id=station.id, **hours)} adds to them."
    )


def _months_spanned(extremes: Extremes) -> int:
    return len(extremes.months) * extremes.months_per_row


def _season(station: Station, extremes: Extremes, choices: Choices, has_other: bool) -> Season:
    published = extremes.about.season
    if published and choices.season not in (None, published):
        raise NoWinds(
            f"The published record of {station.name} holds only one annual extreme a year, for "
            f"{published.label}, so no other season can be taken from it. That needs monthly "
            f"observations. {'' if has_other else how_to_get_observations(station)}".strip()
        )
    return choices.season or published or Season()


def _within_years(
    station: Station, extremes: Extremes, span: tuple[int, int] | None, season: Season
) -> Extremes:
    keep = np.asarray(np.isfinite(extremes.speeds).any(axis=1))
    if span:
        first, last = span
        of_season, in_season = season_years(extremes.months, season)
        years = np.where(in_season, of_season, extremes.years)
        keep &= (years >= first) & (years <= last)
    if not keep.any():
        raise NoWinds(
            f"{station.name} has no winds in the years chosen, outside any exclusions. "
            f"Its record covers {spans(extremes.years.tolist()) or 'no years'}."
        )
    return extremes.rows(keep)


def _is_of_eccc_hours(extremes: Extremes) -> bool:
    about = extremes.about
    return extremes.duration >= HOUR and ECCC_CREDIT in about.credit and not about.season


def _basis(station: Station, stored: StoredRecord, extremes: Extremes, choices: Choices) -> Basis:
    about = extremes.about
    name = station.name
    if station.climate_id:
        name += f" (climate ID {station.climate_id})"
    source = about.source or ("published table" if choices.record == PUBLISHED else "observations")
    facts = {
        Topic.STATION: name,
        Topic.SOURCE: f"{source}; {about.credit}" if about.credit else source,
        Topic.DURATION: extremes.duration.label,
        Topic.READINGS: _ECCC_HOURS if _is_of_eccc_hours(extremes) else "",
        Topic.UNITS: choices.units,
        Topic.YEARS: f"{extremes.years.min()}-{extremes.years.max()}",
        Topic.EXCLUDED: "; ".join(f"{gap.when} ({gap.reason})" for gap in stored.exclusions),
    }
    cautions = list(stored.cautions)
    if about.synthetic:
        sentence = "SYNTHETIC record: these winds were estimated from another station."
        cautions.append(Caution(Code.SYNTHETIC, sentence))
    if about.caution:
        cautions.append(Caution(Code.SOURCE_NOTE, about.caution))
    if not about.season and np.isnan(extremes.coverage).any():
        sentence = (
            "Coverage is unverified: the source does not tell which days are missing, "
            "so a month counts as missing only if it has no value at all."
        )
        cautions.append(Caution(Code.COVERAGE_UNVERIFIED, sentence))
    return Basis().add(facts, cautions)
