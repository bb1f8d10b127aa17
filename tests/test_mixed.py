"""Thunderstorm winds and the others, fitted apart."""

import csv
import re

import numpy as np
import pytest
from helpers import by_cell, lines_of, shared, wind_file, winds, write
from scipy import optimize, stats

import dswind
from dswind import DswindError, Study
from dswind.methods.two_kinds import mixed_band
from dswind.readers.storm_days import read_storm_days

YEARS = range(2001, 2009)
SQUALLS = dict(zip(YEARS, [61, 95, 70, 0, 84, 66, 77, 102], strict=True))  # none in 2004
ECCC = '"Date/Time (LST)","Wind Dir (10s deg)","Wind Spd (km/h)","Weather"'


def combined(kinds, period):
    """Gomes and Vickery's product, by scipy."""

    def under(speed):
        product = 1.0
        for maxima in map(np.array, kinds):
            windy = maxima[maxima > 0]
            slope = windy.std(ddof=1) * np.sqrt(6) / np.pi
            gumbel = stats.gumbel_r(windy.mean() - np.euler_gamma * slope, slope)
            product *= 1 - len(windy) / len(maxima) * gumbel.sf(speed)
        return product

    return optimize.brentq(lambda speed: under(speed) - (1 - 1 / period), 1, 500)


@pytest.fixture(scope="module")
def stormy():
    """Eight years of hours, with a squall from the west at 15:00 on most 10 Julys."""
    time, speed, direction = winds(8 * 365 + 2, start="2001-01-01")
    for year, peak in SQUALLS.items():
        at = time == np.datetime64(f"{year}-07-10T15:00")
        speed[at], direction[at] = peak or 5, 270
    return time, speed, direction


def maxima_of(time, speed, where):
    years = time.astype("M8[Y]").astype(int) + 1970
    return [speed[where & (years == year)].max(initial=0) for year in YEARS]


def test_a_list_of_days_sorts_the_winds(stormy):
    time, speed, direction = stormy
    dswind.import_files(wind_file("w.csv", *stormy), "mast", height=10)
    days = [f"{year}-07-10" for year, peak in SQUALLS.items() if peak]
    study = Study("mast", method="mixed", storm_days=write("days.txt", days), periods=(2, 100))
    listed, speeds = np.isin(time.astype("M8[D]"), np.array(days, "M8[D]")), study.gumbel().rows
    west = (direction >= 247.5) & (direction < 292.5)
    for name, within in {"ALL": speed > 0, "W": west}.items():
        kinds = [maxima_of(time, speed, within & kind) for kind in (listed, ~listed)]
        for period in (2, 100):
            assert by_cell(speeds)[name, period] == pytest.approx(combined(kinds, period), abs=0.01)
    assert "the 7 days listed in days.txt" in study.gumbel().basis["Thunderstorms"]
    assert any("fitted together" in caution for caution in study.gumbel().cautions)

    weekly = [f"{year}-07-{day}" for year in YEARS if year != 2003 for day in (10, 17, 24, 31)]
    holed = Study("mast", method="mixed", storm_days=write("weekly.txt", weekly)).gumbel()
    assert any("leaves out 2003" in caution for caution in holed.cautions)
    assert holed.basis["Valid years"].startswith("8, of which 7")

    for choices, why in [
        ({"season": "nov-mar"}, "0 of its 7 valid Nov-Mar seasons"),
        ({"storm_days": None}, "cannot tell which winds came from thunderstorms"),
    ]:
        with pytest.raises(DswindError, match=why):
            Study("mast", method="mixed", **{"storm_days": "days.txt"} | choices).gumbel()


def test_eccc_reports_sort_the_winds_and_explain_a_spike(stormy):
    time, speed, direction = stormy
    # Thunder is reported in the hour after each squall, except in 2008, which reports none.
    thunder = np.isin(time, np.array([f"{year}-07-10T16:00" for year in YEARS[:-1]], "M8[m]"))
    weather = np.where(thunder, '"Thunderstorms,Rain Showers"', "Cloudy")
    lines = lines_of(time, np.ceil(direction / 10), speed)
    write("bare.csv", [ECCC.rpartition(",")[0], *lines])
    write("full.csv", [ECCC, *map(",".join, zip(lines, weather, strict=True))])
    for file in ("bare.csv", "full.csv", "bare.csv"):  # the reports are added, and then kept
        dswind.import_files(file, "airport", height=10)
    near = thunder | np.roll(thunder, 1) | np.roll(thunder, -1)
    kinds = [maxima_of(time, speed, kind)[:-1] for kind in (near, ~near)]
    result = Study("airport", method="mixed", periods=50).gumbel()
    assert result.rows[-1]["speed"] == pytest.approx(combined(kinds, 50), abs=0.01)
    assert any("leaves out 2008" in caution for caution in result.cautions)
    report = " ".join(str(Study("airport", method="mixed").report()).split())
    assert f"{len(YEARS)} years of record, of which the fit has only {len(YEARS) - 1}" in report
    spikes = {row["when"][:4]: row["finding"] for row in Study("airport").check().rows}
    assert "fell in a reported thunderstorm" in spikes["2002"] and "can do this" in spikes["2008"]


def test_north_battlefords_thunderstorms_as_the_files_give_them(real_library):
    speed, thunder = {}, set()
    for file in shared("data/eccc-hourly/north-battleford-a").iterdir():
        for row in csv.DictReader(file.read_text("utf-8-sig").splitlines()):
            hour = int(np.datetime64(row["Date/Time (LST)"], "h").astype(int))
            speed[hour] = (row["Year"], float(row.get("Wind Spd (km/h)") or 0))
            if "Thunder" in (row.get("Weather") or ""):
                thunder |= {hour - 1, hour, hour + 1}
    kinds = [{}, {}]
    for hour, (year, wind) in speed.items():
        kinds[hour in thunder][year] = max(kinds[hour in thunder].get(year, 0), wind)
    study = Study("north-battleford", method="mixed", periods=100, library=real_library)
    expected = combined([list(kind.values()) for kind in kinds], 100)
    assert study.gumbel().rows[-1]["speed"] == pytest.approx(expected, abs=0.01)


def test_a_record_of_extremes_alone_is_refused():
    for station in ("saskatoon", "outlook", "yorkton"):
        with pytest.raises(DswindError, match="need the observations"):
            Study(station, method="mixed").gumbel()


def test_two_equal_kinds_are_one_of_twice_the_rate():
    maxima = stats.gumbel_r.ppf((np.arange(30) + 0.5) / 30, 60, 5)
    slope, periods = maxima.std(ddof=1) * np.sqrt(6) / np.pi, np.array([2.0, 1000])
    alone = stats.gumbel_r.isf(1 / periods, maxima.mean() - np.euler_gamma * slope, slope)
    band = mixed_band([maxima, maxima], periods, 0.5)
    assert band.speed == pytest.approx(alone + slope * np.log(2), abs=1e-3)
    assert (band.lower < band.speed).all() and (band.speed < band.upper).all()


@pytest.mark.parametrize(
    "lines",
    [
        ["1995-07-14", "1996-06-02"],
        [
            "Thunderstorms at the dam, 1995 and 1996",
            "Date,Remark",
            "1996-06-02,Hail",
            "1995-07-14,",
        ],
        ["Site;Date", "Dam;14/07/1995", "Dam;02/06/1996", ";"],
        ["7/14/1995 15:00", "", "6/2/1996 0:00", "7/14/1995 16:00"],
        ["Year\tMonth\tDay", "1995\t7\t14", "1996\t6\t2"],
        ["July 14, 1995", "2 June 1996"],
        ["1995-07-14, 1996-06-02"],
        ["1995-07-14 hail", "19960602"],
    ],
)
def test_storm_days_as_people_list_them(lines):
    days = read_storm_days(write("days.csv", lines))
    assert np.array(days, "M8[D]").astype(str).tolist() == ["1995-07-14", "1996-06-02"]


@pytest.mark.parametrize(
    ("lines", "why"),
    [
        (["7/4/1995", "6/2/1996"], "several orders. Give one day to a line"),
        (["1995-07-14", "1996-06"], "line 2: '1996-06' is not a day"),
        (["1995-07-14", "1995-02-30"], "line 2"),
        (["1995-07-14", "July 1996"], "line 2"),
        (["1995-07-14 to 1995-07-16"], "line 1"),
        (["Date"], "lists no day"),
    ],
)
def test_a_doubtful_list_of_days_is_refused(lines, why):
    with pytest.raises(DswindError, match=re.escape(why)):
        read_storm_days(write("days.csv", lines))
