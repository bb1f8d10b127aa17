"""The years of a station that a study does not use: those not chosen, and those not held."""

from collections.abc import Iterator

from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.errors import DswindError
from dswind.records.text import listed, spans
from dswind.study.winds.annual import Annual, annual_extremes
from dswind.study.winds.record import Record, open_record

# Of the 50-year wind: a whole record's over that of its included years (docs/low-winds.md).
_LEAST_GAIN, MOST_GAIN = -0.03, 0.15
_LOWEST_STATION, _ITS_FIRST, _ITS_LAST = "swift-current-a", 1989, 2003  # where the gain is most
_MANY_MORE_YEARS = 10


def with_every_year(annual: Annual) -> Annual:
    """The same, if the other years cannot be used: their heights may not be known."""
    record = annual.record
    if not record.choices.years:
        return annual
    try:
        choices = record.choices.cleared("years")
        return annual_extremes(open_record(record.library, record.station, choices))
    except DswindError:
        return annual


def years_left_out(annual: Annual, whole: Annual) -> Iterator[Caution]:
    if others := sorted({*whole.years.tolist()} - {*annual.years.tolist()}):
        sentence = f"The winds of {spans(others)} are held too, but were left out by choice"
        if whole.steps:
            sentence += f"; the whole record has a step in {listed([*map(str, whole.steps)])}"
        yield Caution(Code.YEARS_LEFT_OUT, f"{sentence}.")


def longer_record(record: Record) -> Iterator[Caution]:
    """`record` must have every year that is held."""
    archives, years = record.station.archives, record.extremes.years
    if not archives or not record.extremes.duration.is_mean:
        return
    first, last = archives[0].first_year, archives[-1].last_year
    if years[0] - first + max((last or years[-1]) - years[-1], 0) < _MANY_MORE_YEARS:
        return
    more = (
        f"ECCC lists hourly observations at the station from {first}, far more than are used here."
    )
    remedy = Remedy("Get them", command="download", station=record.station.id)
    if record.station.id == _LOWEST_STATION and (years[0], years[-1]) == (_ITS_FIRST, _ITS_LAST):
        yield Caution(
            Code.KNOWN_LOW,
            "These years are known to run low: the station's whole record gives a 50-year wind "
            f"{MOST_GAIN:.0%} over that of {_ITS_FIRST}-{_ITS_LAST}. That is for all months "
            "and directions, by the Pacific Climate Impacts Consortium's working table for the "
            f"building code. {more}",
            remedy,
        )
    else:
        yield Caution(
            Code.LONGER_RECORD,
            f"{more} At six prairie stations, the whole record's 50-year wind was from "
            f"{-_LEAST_GAIN:.0%} under to {MOST_GAIN:.0%} over that of 15 to 21 years; the most "
            "was at Swift Current.",
            remedy,
        )
