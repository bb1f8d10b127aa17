"""From monthly extremes to annual ones at one height, on made-up stations with known answers."""

import math

import numpy as np
import pytest
from helpers import DIRECTIONS, by_cell, wind_file, winds, write
from scipy import stats

import dswind
from dswind import Study

SECTORS = DIRECTIONS[:-1]
PEAKS = dict(zip(range(2001, 2011), (71, 64, 80, 58, 69, 75, 62, 88, 66, 73), strict=True))


def annual_station(speeds, **options):
    rows = [f"{year},{speed}" for year, speed in speeds.items()]
    dswind.import_files(write("w.csv", ["year,ALL", *rows]), "mast", units="km/h", **options)


def monthly_station(peaks, years, **options):
    """Every month has 30 km/h but those of `peaks`, by year and month. None leaves one out."""
    months = {(year, month): 30 for year in years for month in range(1, 13)} | peaks
    rows = [f"{year},{month},{speed}" for (year, month), speed in months.items() if speed]
    dswind.import_files(write("w.csv", ["year,month,ALL", *rows]), "mast", units="km/h", **options)


def annual(**choices):
    return {row["year"]: row["ALL"] for row in Study("mast", **choices).annual().rows}


def gumbel(maxima, period):
    factor = math.sqrt(6) / math.pi * (stats.gumbel_r.isf(1 / period) - np.euler_gamma)
    return np.mean(maxima) + factor * np.std(maxima, ddof=1)


@pytest.mark.parametrize(("before_m", "after_m"), [(20, 5), (5, 20)])
def test_each_month_is_adjusted_from_its_own_height(before_m, after_m):
    monthly_station({(2001, 12): 80, (2002, 1): 80}, (2001, 2002), height=before_m)
    dswind.history("mast", start="2002-01", height=after_m)
    assert annual(power=0.2) == pytest.approx(
        {2001: 80 * (10 / before_m) ** 0.2, 2002: 80 * (10 / after_m) ** 0.2}
    )
    assert annual(power=0.2, to_height="present") == pytest.approx(
        {2001: 80 * (after_m / before_m) ** 0.2, 2002: 80}
    )
    assert annual(raw=True) == {2001: 80, 2002: 80}
    dswind.history("mast", start="2003-01", height=8)
    assert annual(power=0.2, to_height="present")[2002] == pytest.approx(80 * (8 / after_m) ** 0.2)


@pytest.mark.parametrize(("start", "height_in_2002"), [("2002-12", 5), ("2003-01", 20)])
def test_a_year_ends_with_its_december(start, height_in_2002):
    annual_station({2001: 80, 2002: 80}, height=20)
    dswind.history("mast", start=start, height=5)
    study = Study("mast", power=0.2).annual()
    assert study.rows[1]["ALL"] == pytest.approx(80 * (10 / height_in_2002) ** 0.2)
    assert ("5 m" in study.basis["Height"]) == (height_in_2002 == 5)


@pytest.mark.parametrize(
    ("power", "used"),
    [
        ({name: 0.3 if name == "W" else 0.14 for name in SECTORS}, 0.16),
        ({"W": 0.3}, 0.154),
        ({"ALL": 0.2, "W": 0.3}, 0.2),
    ],
)
def test_a_record_without_directions_takes_one_power(power, used):
    annual_station({2001: 80, 2002: 70}, height=20)
    assert annual(power=power)[2001] == pytest.approx(80 * 0.5**used)


@pytest.mark.parametrize(("duration", "overall"), [("1h", 80 * 0.5**0.3), ("3h", 80 * 0.5**0.2)])
def test_all_follows_its_sector_up_to_an_hour_and_has_its_own_power_beyond(duration, overall):
    rows = [f"{year},40,40,40,40,40,40,80,40,80" for year in (2001, 2002)]
    table = write("w.csv", [f"year,{','.join(DIRECTIONS)}", *rows])
    dswind.import_files(table, "mast", units="km/h", height=20, duration=duration)
    row = Study("mast", power={"ALL": 0.2, "W": 0.3}).annual().rows[0]
    assert row["flag"] == 0
    assert (row["N"], row["W"], row["ALL"]) == pytest.approx(
        (40 * 0.5**0.2, 80 * 0.5**0.3, overall)
    )


def test_an_adjusted_record_goes_on_by_its_own_power():
    first = Study("regina-a", duration="3h", to_height=25, power=0.3).annual().rows[0]
    assert first["ALL"] == pytest.approx(57 * 2.5**0.133)  # Hopkinson (1991) gives 57 at 10 m


def test_the_exposure_of_all_is_the_mean_of_36_bearings():
    annual_station({2001: 80, 2002: 70}, height=20)
    dswind.history("mast", exposure={"ALL": "open", "10": "0.32", "360": "0.32"})
    exponent = (34 * 0.14 + 2 * 0.32) / 36
    assert annual(exposure=True)[2001] == pytest.approx(80 * 30**exponent / 60**0.14)


def test_a_winter_runs_over_the_new_year_and_the_chosen_years_include_both_ends():
    peaks = {(2001, 10): 99, (2001, 11): 61, (2003, 3): 62, (2003, 4): 98, (2004, 1): 63}
    monthly_station(peaks, range(2000, 2006), height=10)
    assert annual(season="nov-mar", years=(2001, 2003)) == {2001: 61, 2002: 62, 2003: 63}


def test_the_seasons_left_out_and_relaxed_are_named():
    gaps = {(2002, 3): None, (2003, 3): None, (2003, 4): None, (2003, 5): 95}
    monthly_station(gaps | {(2004, 1): 60}, range(2001, 2005), height=10)
    result = Study("mast", relax=True).annual()
    assert "1 season (2002)" in result.basis["Relaxed"]
    assert result.basis["Left out"].startswith("2003 ")
    assert any("2003 was dropped" in text and "95 km/h" in text for text in result.cautions)


@pytest.mark.parametrize(("common_years", "is_own"), [(5, True), (4, False)])
def test_a_stations_own_averaging_ratio_needs_five_common_years(common_years, is_own):
    annual_station(PEAKS, height=10, duration="1h")
    common = list(PEAKS)[-common_years:]
    longer = {year: 0.8 * PEAKS[year] for year in common} | {2011: 75}
    annual_station(longer, height=10, duration="3h")
    ratio = 0.8 if is_own else 1.5334 - 0.15 * math.log10(3 * 3600)
    (row,) = Study("mast", duration="1h", averaging="3h", periods=50).gumbel().rows
    assert row["speed"] == pytest.approx(ratio * gumbel(list(PEAKS.values()), 50), rel=1e-5)


def test_a_published_table_of_durations_keeps_its_values_and_is_a_gumbel_line_between():
    rows = Study("regina-a", periods="2,20,50").durations().rows
    hourly = {row["return_period"]: row["speed"] for row in rows if row["duration"] == "1h"}
    at_10, at_20, at_25 = stats.gumbel_r.isf([1 / 10, 1 / 20, 1 / 25])
    between = np.interp(at_20, [at_10, at_25], [85.9, 92.4])  # Hopkinson (1991), Table 11
    assert (hourly[2], hourly[50]) == (73.0, 97.2)
    assert hourly[20] == pytest.approx(between, abs=0.05)


def test_borrowed_ratios_multiply_the_stations_own_hourly_wind():
    annual_station(PEAKS, height=10, duration="1h")
    rows = Study("mast", periods=50).durations(ratios_from="regina-a").rows
    speeds = {row["duration"]: row["speed"] for row in rows}
    hourly = gumbel(list(PEAKS.values()), 50)
    assert (speeds["1h"], speeds["6h"]) == pytest.approx((hourly, hourly * 85.1 / 97.2), rel=1e-5)


@pytest.mark.parametrize("threshold", [None, 54])
def test_listed_storm_peaks_and_their_threshold(threshold):
    peaks = np.array([*PEAKS.values(), 60, 77], float)
    # The lowest of n exponential excesses is on average 1/n of their mean.
    base = threshold or peaks.min() - (peaks.mean() - peaks.min()) / len(peaks)
    excess = peaks[peaks > base] - base
    expected = base + excess.mean() * (math.log(len(excess) / 4) + stats.gumbel_r.isf(1 / 50))
    result = dswind.fit(peaks, years=4, method="pot", threshold=threshold, periods=50, units="mph")
    assert by_cell(result.rows)["ALL", 50] == pytest.approx(expected)


def test_the_skew_is_that_of_the_annual_extremes():
    annual_station(PEAKS, height=10)
    skew = stats.skew(list(PEAKS.values()), bias=False)
    assert Study("mast").check().basis["Skew"].startswith(f"{skew:.2f}, which is ordinary")


def test_the_power_is_recovered_from_the_months_either_side_of_a_move():
    low = {(year, month): 40 + month for year in range(2006, 2011) for month in range(1, 13)}
    high = {(year - 5, month): speed * 2**0.25 for (year, month), speed in low.items()}
    monthly_station(high | low, range(2001, 2011), height=20)
    dswind.history("mast", start="2006-01", height=10)
    (estimate,) = Study("mast").check().part("powers").rows
    assert (estimate["power"], estimate["limit"]) == pytest.approx((0.25, 0), abs=1e-3)
    assert not estimate["remark"]


def test_the_default_duration_is_an_hour_or_else_the_nearest_longer_one():
    for duration, speed, default in [
        ("gust", 120, 120),
        ("10min", 90, 90),
        ("6h", 60, 60),
        ("3h", 70, 70),
        ("12h", 50, 70),
        ("1h", 80, 80),
    ]:
        annual_station({2001: speed, 2002: speed - 5}, height=10, duration=duration)
        assert annual()[2001] == default


def test_which_record_is_taken_where_a_station_has_two():
    time, speed, direction = winds(365, start="2011-01-01")
    dswind.import_files(wind_file("hours.csv", time, speed, direction), "mast", height=10)
    annual_station({2001: 80, 2002: 70}, height=10, duration="1h", season="year")
    assert annual() == {2001: 80, 2002: 70}  # the longer
    assert annual(record="observed") == {2011: speed.max()}
    january = speed[: 31 * 24]
    assert annual(season="jan") == {2011: january.max()}  # the one that has the season


@pytest.mark.parametrize(("years", "is_short"), [(14, True), (15, False)])
def test_fewer_than_15_years_bring_the_manuals_warning(years, is_short):
    maxima = {2001 + n: 60 + n * 7 % 23 for n in range(years)}
    annual_station(maxima, height=10)
    peaks = [60 + n * 7 % 23 for n in range(30)]
    for result in (
        Study("mast").gumbel(),
        dswind.fit(list(maxima.values()), method="moments", units="km/h"),
        dswind.fit(peaks, years=years, method="pot", units="km/h"),
    ):
        assert any("less than 15 years" in caution for caution in result.cautions) == is_short


@pytest.mark.parametrize("other", [{"to_height": 25}, {"raw": True}, {"exposure": True}])
def test_a_published_table_of_durations_is_for_10_m_only(other):
    with pytest.raises(dswind.DswindError, match=r"published table|Leave out"):
        Study("regina-a", **other).durations()


@pytest.mark.parametrize(
    ("moved", "cause"), [(2012, "change of 2012-01"), (2013, "no known change")]
)
def test_a_step_and_its_size_are_tied_to_a_move_within_a_year_of_it(moved, cause):
    levels = {year: 50 if year < 2011 else 60 for year in range(2001, 2021)}
    annual_station({year: level + year % 2 / 10 for year, level in levels.items()}, height=10)
    dswind.history("mast", start=f"{moved}-01", height=10.01)
    (step,) = (row["finding"] for row in Study("mast").check().rows if row["kind"] == "step")
    assert "20% higher from 2011" in step and cause in step


def test_an_outlier_is_named_with_its_year_and_speed():
    annual_station(PEAKS | {2004: 190}, height=10)
    assert any("2004 extreme of 190 km/h" in text for text in Study("mast").gumbel().cautions)


def test_a_years_highest_gust_keeps_its_direction_and_of_two_equals_the_first():
    peaks = {2: (70, 90), 5: (95, 270), 9: (95, 180)}
    rows = [
        "2001-{:02}-15,{},{}".format(month, *peaks.get(month, (50, 360))) for month in range(1, 13)
    ]
    table = write("g.csv", ["date,max gust (km/h),direction", *rows])
    dswind.import_files(table, "mast", height=10, duration="gust")
    (row,) = Study("mast", min_coverage=0.01).annual().rows
    assert (row["ALL"], row["direction"]) == (95, "W")


def test_the_basis_names_a_variant_of_a_method_only_where_it_was_used():
    def method(**choices):
        return dswind.fit(list(PEAKS.values()), units="km/h", **choices).basis["Method"]

    assert "divided by n" in method(method="moments", ddof=0)
    assert "square of the speed" in method(method="storms", years=3, squared=True)
    for plain in (method(method="moments"), method(method="storms", years=3)):
        assert not any(words in plain for words in ("divided by", "square of", "rate of change"))
