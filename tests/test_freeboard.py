"""From the station's wind to the crest. Expected values are worked here from the formulas."""

import io
import math
import re
import shutil

import numpy as np
import pytest
from dams import freeboard_of
from helpers import ROOT, by_cell, csv_rows, pdf_pages, published, shared, wind_file, write

import dswind
from dswind import DswindError, Study

G = 9.81
DAM = {"fetch_km": 4, "depth": 12, "slope": 3, "facing": "riprap"}
CREST = DAM | {"normal_level": 500, "flood_level": 501.2, "consequence": "high"}


def one_wind(wind=100, **options):
    return Study(None, **DAM | options).waves(wind=wind).rows[0]


def runup(height, period, slope=3, roughness=0.55):
    breaker = 1 / slope / math.sqrt(2 * math.pi * height / (G * (period / 1.1) ** 2))
    roughness += max(breaker - 1.8, 0) * (1 - roughness) / 8.2
    return height * roughness * min(1.75 * breaker, 1.07 * (4 - 1.5 / math.sqrt(breaker)))


def gumbel(values, period):
    factor = math.sqrt(6) / math.pi * (-math.log(-math.log(1 - 1 / period)) - 0.5772)
    return np.mean(values) + factor * np.std(values, ddof=1)


def said(result, words):
    return any(words in caution for caution in result.cautions)


@pytest.mark.parametrize(
    ("law", "height", "period"),
    [
        ("cem", 1.05, 2.44),
        ("usbr", 1.05, 2.81),
        ("young-verhagen", 0.87, 3.74),
        ("spm", 1.37, 3.45),
    ],
)
def test_each_law_under_one_wind(law, height, period):
    row = one_wind(wave_law=law)
    assert (row["wave_height"], row["wave_period"]) == pytest.approx((height, period), abs=0.005)
    assert row["runup"] == pytest.approx(runup(row["wave_height"], row["wave_period"]))
    assert row["setup"] == pytest.approx(100**2 * 4 / (62_800 * 12))


def test_the_default_takes_the_larger_of_each_value():
    both = [one_wind(wave_law=law) for law in ("usbr", "young-verhagen")]
    for key in ("wave_height", "wave_period", "runup", "total"):
        assert one_wind()[key] == max(row[key] for row in both)


def test_a_textbook_example_needs_no_station_depth_or_slope(cli):
    flags = "--wind 60 --units mph --fetch-km 4.828 --wave-law usbr --format csv"
    row = csv_rows(cli("waves", *flags.split())[1])[0]
    assert float(row["wave_height"]) / 0.3048 == pytest.approx(3.63, abs=0.012)
    assert float(row["wave_period"]) == pytest.approx(2.95, abs=0.006)
    assert float(row["duration_min"]) / 60 == pytest.approx(0.970, abs=0.004)
    assert row["setup"] == row["runup"] == row["total"] == ""


def test_set_up_takes_the_straight_fetch_or_the_one_given():
    lake = write("lake.csv", ["x,y", "-500,0", "500,0", "500,12000", "-500,12000"])
    north = Study(None, outline=lake, crs="local", at=(0, 0), depth=10).waves(wind=100).rows[0]
    assert north["fetch_km"] < 7 and north["setup"] == pytest.approx(12e4 / 628_000, rel=0.002)
    row = one_wind(177.8, setup_fetch_km=11, depth=18.39)
    assert row["setup"] == pytest.approx(0.3, abs=0.002) and row["fetch_km"] == 4


def test_the_period_coefficient_keeps_its_meaning():
    assert one_wind(period_coefficient=0.651) == one_wind(wave_law="cem")
    assert one_wind(period_coefficient=0.751) == one_wind(wave_law="usbr")
    dswind.reservoir("new", **DAM)
    assert Study(None, site="new").waves(wind=100).rows[0] == one_wind()
    at_site = Study(None, site="new", period_coefficient=0.651).waves(wind=100)
    assert at_site.rows[0] == one_wind(wave_law="cem")


def test_format_1_keeps_its_law_until_the_user_takes_the_new_one(home):
    shutil.copytree(ROOT / "tests/releases/format-1/library", home)

    def waves(**options):
        return Study("example-mast", site="example-lake", **options).waves()

    assert waves().rows == waves(wave_law="cem").rows and said(waves(), "wave_law='higher'")
    dswind.reservoir("example-lake", depth=9)
    assert waves().rows == waves(wave_law="cem").rows and said(waves(), "wave_law='higher'")
    dswind.reservoir("example-lake", wave_law="higher")
    assert waves().basis["Wave law"].startswith("higher") and not said(waves(), "errs low")

    body = ['station = "outlook"', "[reservoir]", "fetch_km = 4", "depth = 12", "slope = 3"]
    for version, law in ((["format = 1"], "cem"), (["format = 2"], "higher"), ([], "higher")):
        (result,) = dswind.run(write("s.toml", [*version, *body, "[[output]]", 'make = "waves"']))
        assert result.rows == Study("outlook", **DAM, wave_law=law).waves().rows


def test_cautions_on_the_law():
    assert said(Study(None, **DAM, wave_law="cem").waves(wind=100), "steepness of 0.137")
    assert not said(Study(None, **DAM).waves(wind=100), "steepness")
    lake = write("lake.csv", ["x,y", "-500,0", "500,0", "500,9000", "-500,9000"])
    narrow = Study(None, outline=lake, crs="local", at=(0, 0), fetch_rule="saville")
    assert said(narrow.waves(wind=100), "fetch_rule='straight'")


@pytest.mark.parametrize("duration", ["2h", "6h", "12h", "gust"])
def test_waves_choose_their_own_duration(duration):
    usual = Study("north-battleford", **CREST)
    other = Study("north-battleford", **CREST, duration=duration)
    assert other.waves().rows == usual.waves().rows
    assert other.freeboard().rows == usual.freeboard().rows


def test_regina_is_as_low_as_its_caution_says():
    """Against the manual's hourly winds over a reservoir, its Table 5."""
    dam = {"fetch_km": 6, "depth": 12, "slope": 3}
    result = Study("regina-a", **dam, periods=(2, 10, 100)).waves()
    manual = {
        (row["direction"], float(row["return_period"])): float(row["speed"])
        for row in published("regina-1h-reservoir")
    }
    winds, sums = [], []
    for row in result.rows:
        hourly = manual[row["direction"], row["return_period"]]
        winds.append(1 - row["wind_speed"] / hourly)
        sums.append(1 - row["total"] / Study(None, **dam).waves(wind=hourly).rows[0]["total"])
    (caution,) = (caution for caution in result.cautions if "no hourly winds" in caution)
    stated = [int(figure) for pair in re.findall(r"(\d+) to (\d+)%", caution) for figure in pair]
    measured = [100 * pick(shortfalls) for shortfalls in (winds, sums) for pick in (min, max)]
    assert stated == pytest.approx(measured, abs=1.5)


def test_hourly_winds_are_taken_where_they_can_be_fitted():
    dswind.import_files(wind_file("few.csv", days=400), "regina-a")
    assert Study("regina-a", **DAM, years="1953-1990").waves().basis["Duration"] == "3 hours"
    result = Study("regina-a", **DAM, duration="3h").waves()
    assert result.basis["Duration"] == "1 hour" and not said(result, "no hourly winds")


def test_any_direction_is_fitted_to_each_years_largest_sum():
    study = Study("outlook", relax=True, **DAM, water_ratio=1.2)
    sums = []
    for year in study.annual().rows:
        wind = hourly = 1.2 * max(
            year[name] for name in ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
        )
        for _ in range(20):
            seconds = 77.23 * 4000**0.67 / ((wind / 3.6) ** 0.34 * G**0.33)
            short = 1.277 + 0.296 * math.tanh(0.9 * math.log10(45 / seconds))
            wind = hourly * (short if seconds < 3600 else 1.5334 - 0.15 * math.log10(seconds))
        sums.append(one_wind(wind)["total"])
    design = study.waves().part("any-direction").rows
    for row in design:
        assert row["any_direction"] == pytest.approx(gumbel(sums, row["return_period"]), abs=1e-3)
        assert row["total"] == pytest.approx(max(row["any_direction"], row["sector_total"]))
    two_year = design[0]
    passed = {key: np.mean(np.array(sums) > two_year[key]) for key in ("sector_total", "total")}
    assert passed["sector_total"] > 0.7 and passed["total"] == pytest.approx(0.5, abs=0.15)


def test_the_upper_limit_is_the_sum_under_the_upper_wind():
    study = Study("outlook", **DAM, confidence=0.9, periods=100)
    row, wind = study.waves().rows[7], study.transpose().rows[7]
    upper = one_wind(row["wind_speed"] * wind["upper"] / wind["speed"])
    limit = study.waves().part("limits").rows[7]["total_upper"]
    assert limit == pytest.approx(upper["total"], rel=0.004) and limit > 1.05 * row["total"]


def test_the_stations_distance():
    near = Study("swift", **DAM, at=(50.8, -107.68)).waves()
    assert near.basis["Distance"].startswith(("55 km", "56 km", "57 km"))  # half a degree
    assert not said(near, "from the dam")
    lake = shared("data/lakes/lake-washington.geojson")
    far = Study("swift", outline=lake, at=(47.64, -122.275), depth=30, slope=3).waves()
    assert re.search(r"is 1,1\d\d km from the dam", " ".join(far.cautions))
    assert "not known" in Study("swift", **DAM).waves().basis["Distance"]


@pytest.mark.parametrize(("rule", "ratio"), [(1.25, 1.25), ("mckay", 1.13), ("manual", 1.0772)])
def test_the_over_water_ratio(rule, ratio):
    land = by_cell(Study("outlook").gumbel().rows)["W", 50]
    water = Study("outlook", fetch_km=1.6, water_ratio=rule).transpose()
    assert by_cell(water.rows)["W", 50] == pytest.approx(land * ratio, rel=1e-4)


def test_a_buoys_wind_is_over_water_already():
    credit = "NOAA National Data Buoy Center, public domain"
    dswind.import_files(
        wind_file("b.csv", days=6 * 365 + 2, start="1990-01-01"), "buoy", credit=credit
    )
    water = Study("buoy").transpose()
    assert by_cell(water.rows) == by_cell(Study("buoy").gumbel().rows) and said(water, "a buoy")
    on_shore = Study("buoy", water_ratio="manual").transpose()
    assert by_cell(on_shore.rows, "ratio")["W", 50] == pytest.approx(1.1611, abs=1e-4)


def test_open_water_is_the_users_and_advice_is_what_the_record_can_do():
    by_season = Study("swift", **DAM, season="may-nov").waves()
    open_water = Study("swift", **DAM, open_water="may-nov", season="summer").waves()
    assert open_water.rows == by_season.rows and said(open_water, "`season` has no bearing")
    assert said(by_season, "Only the winds of May-Nov") and not said(open_water, "Only the winds")
    assert not said(Study("swift", **DAM, open_water="year").waves(), "freez")
    annual_only = Study("outlook", **DAM).waves()
    assert not any(
        word in " ".join(annual_only.cautions) for word in ("open_water", "Apr", "summer")
    )
    asked = Study("outlook", **DAM, open_water="may-nov").waves()
    assert asked.rows == annual_only.rows and said(asked, "cannot be cut")


@pytest.mark.parametrize(
    ("consequence", "period"),
    [("low", 100), ("significant", 10), ("high", 2), ("Very High", 2), ("extreme", 2)],
)
def test_the_load_cases(cli, consequence, period):
    flags = "--fetch-km 4 --depth 12 --slope 3 --normal-level 500 --flood-level 501.2 --crest 503"
    arguments = [*flags.split(), "--consequence", consequence, "--wave-share", 2, "--format", "csv"]
    out = cli("freeboard", "swift", *arguments)[1]
    assert out.startswith("case,return_period,level,setup,runup,required_crest,margin")
    waves = Study("swift", **DAM).waves().part("any-direction").rows
    sums = {row["return_period"]: row["total"] for row in waves}
    cases = zip(csv_rows(out), ("normal", "flood"), (500, 501.2), (1000, period), strict=True)
    for row, case, level, years in cases:
        assert (row["case"], float(row["return_period"])) == (case, years)
        assert float(row["setup"]) + float(row["runup"]) == pytest.approx(sums[years], abs=2e-4)
        assert float(row["required_crest"]) == pytest.approx(level + sums[years], abs=1e-4)
        assert float(row["margin"]) == pytest.approx(503 - level - sums[years], abs=1e-4)


def test_the_users_own_criteria():
    one_sector = CREST | {"fetch_km": "0 NW=4", "normal_period": 200, "flood_period": 50}
    normal, flood = Study("swift", **one_sector, settlement=0.3).freeboard().rows
    assert (normal["return_period"], flood["return_period"]) == (200, 50)
    two_per_cent = one_wind(normal["wind_speed"])
    assert normal["runup"] == pytest.approx(0.875 * two_per_cent["runup"], abs=2e-4)
    expected = 500 + two_per_cent["setup"] + normal["runup"] + 0.3
    assert normal["required_crest"] == pytest.approx(expected) and normal["margin"] is None
    floored = Study("swift", **CREST, minimum_freeboard=2.5, settlement=0.3).freeboard()
    assert [row["required_crest"] for row in floored.rows] == pytest.approx([502.8, 504])


def test_each_case_has_its_own_lake():
    def lake(name, length_m):
        return write(name, ["x,y", "-4000,0", "4000,0", f"4000,{length_m}", f"-4000,{length_m}"])

    dam = CREST | {"fetch_km": None, "crs": "local", "at": (0, 0)}
    low, high = lake("low.csv", 3000), lake("high.csv", 9000)
    dswind.reservoir("dam", **dam, outline=low, flood_outline=high, flood_depth=14)
    normal, flood = Study("swift", site="dam").freeboard().rows
    for row, alone in (
        (normal, Study("swift", **dam, outline=low).freeboard().rows[0]),
        (flood, Study("swift", **dam | {"depth": 14}, outline=high).freeboard().rows[1]),
    ):
        assert row["required_crest"] == pytest.approx(alone["required_crest"], abs=1e-9)


def test_the_lake_does_not_shrink_in_a_flood():
    shrunk = Study("outlook", **CREST, flood_fetch_km="0.4 NW=9").freeboard()
    grown = Study("outlook", **CREST, flood_fetch_km="NW=9").freeboard()
    assert shrunk.rows == grown.rows and grown.rows[1]["fetch_km"] == 9
    assert said(shrunk, "N 0.40 km against 4.00") and not said(grown, "km against")
    assert said(
        Study("outlook", **CREST, flood_fetch_km="NW=3.9").freeboard(), "NW 3.90 km against"
    )


def test_a_saved_site_loses_nothing_unannounced():
    dswind.reservoir("dam", **CREST | {"fetch_km": "2 NW=12"}, flood_period=100)
    assert (
        Study("outlook", site="dam", consequence="extreme").freeboard().rows[1]["return_period"]
        == 100
    )
    assert said(dswind.reservoir("dam", fetch_km=2.5), "replaces what was saved for NW 12")


def test_unknown_directions_leave_only_a_lower_bound():
    text = " ".join(
        str(Study("outlook", **CREST | {"fetch_km": "S=1"}, crest=503).freeboard()).split()
    )
    assert "LOWER BOUND" in text and "may have none" in text and "6 km or more" not in text
    assert "LOWER BOUND" not in str(Study("outlook", **CREST, crest=503).freeboard())


def test_riprap_and_overtopping_by_hand():
    dam = CREST | {"fetch_km": "0 NW=4", "wave_law": "usbr", "crest": 502.3, "settlement": 0.1}
    result = Study("swift", **dam).freeboard()
    normal, flood = result.rows
    height, period = normal["wave_height"], normal["wave_period"]
    breaker = 1 / 3 / math.sqrt(2 * math.pi * height / (G * (period / 1.2) ** 2))
    size = height * math.sqrt(breaker) / (1.65 * 6.2 * 0.1**0.18 * (2 / math.sqrt(3000)) ** 0.2)
    hudson = 2650 * height**3 / (2.2 * 1.65**3 * 3)
    masses = [row["mass_kg"] for row in result.part("riprap").rows]
    assert masses == pytest.approx([hudson, 2650 * size**3, hudson * 1.27**3])
    lighter = Study("swift", **dam, hudson_height="significant").freeboard()
    for sized, adopted in ((result, hudson * 1.27**3), (lighter, max(hudson, 2650 * size**3))):
        grading = [row["mass_kg"] / adopted for row in sized.part("gradation").rows]
        assert grading == pytest.approx([0.125, 0.4, 1, 1.96, 4])
    assert "Hudson's K of 2.2 is the default" in " ".join(result.cautions)
    assert "K of" not in " ".join(Study("swift", **dam, hudson_k=2.2).freeboard().cautions)

    height, above = flood["wave_height"], 502.3 - 0.1 - 501.2 - flood["setup"]
    breaker = 1 / 3 / math.sqrt(2 * math.pi * height / (G * (flood["wave_period"] / 1.1) ** 2))
    flow = (
        0.026
        * math.sqrt(3)
        * breaker
        * math.exp(-((2.5 * above / (breaker * height * 0.55)) ** 1.3))
    )
    assert flood["overtopping"] == pytest.approx(1000 * flow * math.sqrt(G * height**3))
    with pytest.raises(DswindError, match="no part 'riprap'"):
        Study("swift", **dam | {"facing": "concrete"}).freeboard().part("riprap")


def evaluated(formula, **symbols):
    """A printed formula, read as a reviewer with a calculator would."""
    text = (
        formula.replace("62,800", "62800")
        .replace("^", "**")
        .replace("gX", "g X")
        .replace("gd", "g d")
    )
    text = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text)
    names = {name: getattr(math, name) for name in ("sqrt", "tanh", "log10", "pi")}
    return eval(text, names | {"g": G} | symbols)


@pytest.mark.parametrize(
    ("station", "options"),
    [
        ("swift", {}),
        ("outlook", {"fetch_km": 20, "depth": 1.2, "wave_law": "usbr", "flood_level": 500}),
        ("outlook", {"fetch_km": 40, "depth": 3, "wave_law": "usbr"}),
        ("swift", {"fetch_km": 20, "consequence": "low", "units": "mph", "settlement": 0.2}),
        ("outlook", {"flood_level": 500, "wave_law": "spm", "slope": 1.5, "dam_faces": 100}),
        ("regina", {"fetch_km": 1.2, "wave_law": "cem", "wave_share": 2, "runup_form": "mean"}),
    ],
)
def test_the_printed_chain_gives_the_crest(station, options):
    result = Study(station, **CREST | options).freeboard()
    steps = {row["step"]: row for row in result.part("chain").rows}

    def value(step):
        return round(steps[step]["value"], 4)

    per_ms = {"km/h": 3.6, "mph": 3.6 / 1.609344}[steps["Land wind"]["unit"]]
    wind = value("Land wind") * value("Water/land ratio") * value("Duration factor") / per_ms
    known = {
        "U": wind,
        "X": value("Fetch X"),
        "d": value("Mean depth d"),
        "F": value("Set-up fetch F"),
    }
    runups = []
    for law in {step.partition(":")[0] for step in steps if ":" in step}:
        own = known | {"gb": value("Angle factor gb"), "gf": value(f"{law}: gf")}
        for symbol, step in {"V": "V", "T": "period T", "H": "height H", "xi": "xi"}.items():
            if how := steps.get(f"{law}: {step}", {}).get("how"):
                formula, _, helper = re.split(", (?:at most|the most|for the)", how)[0].partition(
                    ", with "
                )
                if helper:
                    own[helper[0]] = evaluated(helper[4:], **own)
                own[symbol] = evaluated(formula, **own)
        runups.append(evaluated(steps[f"{law}: 2% run-up"]["how"], **own))
    share = re.search(r"x (0\.\d+)", steps["Run-up"]["how"])
    crest = value("Water level") + evaluated(steps["Set-up"]["how"], **known)
    crest += max(runups) * (float(share[1]) if share else 1) + options.get("settlement", 0)
    assert crest == pytest.approx(max(row["required_crest"] for row in result.rows), abs=0.002)


def test_sensitivity_is_the_crest_under_each_other_assumption():
    dam = CREST | {"open_water": "may-nov", "water_ratio": 1.2}

    def crest(**other):
        return freeboard_of("swift", **dam | other).governing.required_crest_m

    result, surer = Study("swift", **dam).freeboard(), freeboard_of("swift", **dam, confidence=0.95)
    moved = {row["value"]: row["required_crest"] for row in result.part("sensitivity").rows}
    assert moved == pytest.approx(
        {law: crest(wave_law=law) for law in ("usbr", "young-verhagen", "cem", "spm")}
        | {"at the upper 50% limit": max(row["required_crest_upper"] for row in result.rows)}
        | {"Jan-Dec": crest(open_water="year")}
        | {"at the upper 95% limit": max(case.upper_crest_m for case in surer.cases)}
        | {"10% stronger": crest(water_ratio=1.1 * 1.2)}
        | {years: crest(years=years) for years in ("1989-1994", "1995-2003")},  # the step
        abs=1e-6,
    )


@pytest.mark.parametrize(
    ("slip", "why"),
    [
        ({"flood_level": 499}, "under the normal level"),
        ({"crest": 1650}, "seems to be in feet.*502.92 m"),
        ({"flood_level": 1644}, "seems to be in feet"),
        ({"crest": "1650 ft"}, "is in feet. Give metres: 502.92"),
        ({"depth": "40ft"}, "is in feet. Give metres: 12.19"),
        ({"slope": "18.4 deg"}, "not as an angle. 18.4 degrees is 3.01"),
        ({"slope": 60}, "not as an angle"),
        ({"slope": 90}, "vertical"),
        ({"slope": 0}, "vertical"),
        ({"slope": "vertical"}, "vertical"),
        ({"slope": 0.33}, "rise over run, give 3.03"),
        ({"slope": "1:3"}, "two ways"),
        ({"wave_share": 10}, "2 or 5"),
        ({"consequence": None}, "needs the consequence class"),
        ({"fetch_km": "0 N=4 NE=2", "dam_faces": 200}, "lies behind"),
        ({"fetch_km": 0}, "Every fetch is 0"),
    ],
)
def test_slips_are_refused(slip, why):
    with pytest.raises(DswindError, match=why):
        Study("swift", **CREST | slip).freeboard()


@pytest.mark.parametrize(
    ("slip", "why"),
    [
        ({"slope": 18}, "the slope is 1 in 3.08"),
        ({"crest": 530}, "one datum"),
        ({"crest": 501.5}, "too low for the flood case"),
        ({"flood_depth": 501.2}, "If that is a level"),
        ({"fetch_km": 0.02}, "only 20 m"),
        ({"consequence": "low", "flood_period": 2}, "usual criteria have the 100-year"),
        ({"power": 0.05}, "smoother than any land"),
        ({"water_ratio": 0.9}, "smoother than any land"),
        ({"facing": "concrete", "hudson_k": 4}, "has no riprap"),
        ({"open_water": "jun-aug", "season": "year"}, "take the months of `open_water`"),
        ({"crest": 501}, "still water flows over it"),
    ],
)
def test_likely_slips_are_cautioned(slip, why):
    assert said(Study("outlook", **CREST | slip).freeboard(), why)


@pytest.mark.parametrize("typed", ["3H:1V", "1V:3H", "1 in 3", "6h:2v"])
def test_a_slope_as_engineers_write_it(typed):
    assert one_wind(slope=typed) == one_wind(slope=3)


def test_the_report_ends_in_the_crest_and_never_says_that_a_dam_complies():
    study = Study("swift", **CREST, crest=501.9)
    required = max(row["required_crest"] for row in study.freeboard().rows)
    pages = pdf_pages(study.report().save("r.pdf")[0])
    assert f"requires a crest at {required:.2f} m" in pages[0] and "TOO LOW" in pages[0]
    assert "not been checked against that text" in pages[0]
    assert "does not show that a dam meets" in pages[0]
    assert "step by step" in " ".join(pages[2:])


def test_freeboard_in_the_menus(cli, monkeypatch):
    answers = "2|18|||0|||||0||||n|7|1|4||12|3|||500|499|501.2|503|3|||||||||dam|0|n"
    monkeypatch.setattr("sys.stdin", io.StringIO(answers.replace("|", "\n") + "\n"))
    out = cli()[1]
    rows = Study("outlook", **CREST, crest=503).freeboard().rows
    assert "under the normal level" in out
    assert f"crest at {max(row['required_crest'] for row in rows):.2f} m" in out
    assert Study("outlook", site="dam").freeboard().rows == rows
    command = next(line for line in out.splitlines() if line.startswith("dswind freeboard"))
    assert "--flood-level 501.2" in command and "--duration" not in command
