"""What must not change, for every output on the included stations."""

import json
import random

import pytest
from helpers import wind_file, winds, write

import dswind
from dswind import DswindError, Study
from dswind.api.result import document_of
from dswind.products import all_products
from dswind.products.declaration import STUDY_OPTIONS
from dswind.records.cautions import Code
from dswind.records.choices import Choices
from dswind.records.reservoir import Reservoir
from dswind.records.settings import Step

LAKE = {"fetch_km": {"ALL": 2, "NW": 9, "S": 0}}
DAM = LAKE | {"depth": 9, "slope": 3}
CREST = DAM | {"normal_level": 500, "flood_level": 501, "consequence": "significant"}
# Each output, with its own options and what it needs besides a station.
OUTPUTS = {
    "view": ("view", {}, {}),
    "check": ("check", {}, {}),
    "annual": ("annual", {}, {}),
    "gumbel": ("gumbel", {}, {}),
    "transpose": ("transpose", {}, LAKE),
    "land rose": ("rose", {}, {}),
    "reservoir rose": ("rose", {"reservoir": True}, LAKE),
    "durations": ("durations", {}, {}),
    "compare": ("compare", {}, {}),
    "plots": ("gumbel", {"plots": True}, {}),
    "neighbours": ("neighbours", {}, {}),
    "fetches": ("fetches", {}, LAKE),
    "waves": ("waves", {}, DAM),
    "one wind": ("waves", {"wind": 90}, DAM),
    "freeboard": ("freeboard", {}, CREST),
    "report": ("report", {}, CREST),
}
GUSTS_GIVE = ("view", "check", "annual", "gumbel", "transpose", "compare", "plots", "neighbours")
CASES = [
    *((station, output) for station in ("outlook", "regina", "swift") for output in OUTPUTS),
    *(("calgary", output) for output in GUSTS_GIVE),
]
CASES.remove(("outlook", "durations"))  # its published record has one duration
SPEEDS = {"speed", "limit", "lower", "upper", "raw", "adjusted", "wind_speed", "land", "water"}
SPEEDS |= {"land_limit", "N", "NE", "E", "SE", "S", "SW", "W", "NW", "ALL"}
OVER_WATER = ("transpose", "reservoir rose", "waves", "freeboard")


def made(station, output, **more):
    name, own, needs = OUTPUTS[output]
    return getattr(Study(station, **needs | more), name)(**own)


def tables(result):
    return {table.name: table.records() for table in document_of(result).tables}


def idle(result):
    """What is said to have no bearing, without the reasons, which may name other options."""
    cautions = document_of(result).cautions
    sentences = [caution.sentence for caution in cautions if caution.code is Code.NO_BEARING]
    return " ".join(sentence.partition(":")[0] for sentence in sentences)


def test_every_output_is_in_the_table():
    listed = {name for name, _, _ in OUTPUTS.values()}
    assert listed | {"observations"} == set(all_products())  # no included station has observations


@pytest.mark.parametrize(("station", "output"), [case for case in CASES if case[1] != "one wind"])
def test_units_change_no_length_ratio_or_level(station, output):
    in_kmh, in_knots = tables(made(station, output)), tables(made(station, output, units="kn"))
    assert in_kmh.keys() == in_knots.keys()
    for name, rows in in_kmh.items():
        for row, other in zip(rows, in_knots[name], strict=True):
            for key, value in row.items():
                is_a_speed = key in SPEEDS or (key == "value" and row.get("unit") == "km/h")
                if isinstance(value, float):
                    assert other[key] == pytest.approx(value / 1.852 if is_a_speed else value), key
                elif key not in ("units", "unit", "how", "finding"):
                    assert other[key] == value, key


def test_a_given_wind_is_the_same_wind_in_any_unit():
    in_knots = Study(None, units="kn", **DAM).waves(wind=50).rows
    in_kmh = Study(None, **DAM).waves(wind=92.6).rows
    assert [row["total"] for row in in_knots] == pytest.approx([row["total"] for row in in_kmh])


@pytest.mark.parametrize(("station", "output"), [case for case in CASES if case[1] in OVER_WATER])
def test_the_land_height_changes_nothing_over_water(station, output):
    power = {"ALL": 0.222, "NW": 0.133}
    usual = tables(made(station, output, power=power))
    for height in (2, 25, "present"):
        result = made(station, output, power=power, to_height=height)
        assert tables(result) == usual and "`to_height`" in idle(result)


@pytest.mark.parametrize(("station", "output"), CASES)
def test_command_python_and_study_file_agree(cli, station, output):
    name, own, needs = OUTPUTS[output]
    choices = {"units": "mph", "relax": True, "power": {"ALL": 0.154, "NE": 0.2}}
    study = Study(station, **choices, **needs)
    in_python = tables(getattr(study, name)(**own))

    (from_file,) = dswind.run(study.save("study.toml", [{"make": name, **own}]))
    assert tables(from_file) == in_python

    flags = Choices().changed(**choices).to_flags() + Reservoir().changed(**needs).to_flags()
    flags += all_products()[name].options.changed(**own).to_flags()
    status, out, _ = cli(name, station, *flags, "--format", "json")
    printed = json.loads(out)
    by_command = {table["name"]: table["rows"] for table in (printed, *printed["more_tables"])}
    assert status == 0 and by_command == in_python


# A value for each option that is not its default. The first few cannot serve every record.
OTHER_VALUES = {
    "duration": "3h",
    "record": "observed",
    "site": None,
    "outline": None,
    "flood_outline": None,
    "years": (1991, 2002),
    "power": 0.3,
    "gradient_height": 400,
    "to_height": 30,
    "raw": True,
    "exposure": True,
    "season": "may-sep",
    "relax": True,
    "min_coverage": 0.99,
    "periods": (7, 70),
    "confidence": 0.9,
    "units": "m/s",
    "averaging": "10min",
    "method": "gringorten",
    "threshold": 50,
    "separation": 24,
    "squared": True,
    "reduction": 0.7,
    "ddof": 0,
    "water_ratio": "mckay",
    "neighbours": "regina-a,yorkton-a",
    "storm_days": None,
    "code_q50": 0.54,
    "fetch_km": 1,
    "at": (51, -107),
    "crs": "local",
    "fetch_rule": "saville",
    "depth": 4,
    "slope": 2,
    "facing": "grass",
    "dam_faces": 270,
    "period_coefficient": 0.751,
    "runup_form": "mean",
    "wave_law": "spm",
    "setup_fetch_km": 20,
    "open_water": "jun-oct",
    "normal_level": 499,
    "flood_level": 502,
    "crest": 503,
    "consequence": "low",
    "normal_period": 500,
    "flood_period": 20,
    "wave_share": 2,
    "settlement": 0.3,
    "minimum_freeboard": 2.5,
    "flood_fetch_km": 12,
    "flood_depth": 3,
    "rock_density": 2400,
    "hudson_k": 3,
    "hudson_height": "significant",
    "permeability": 0.4,
    "damage": 4,
    "storm_waves": 1000,
}


def test_every_option_has_a_value_to_try():
    assert OTHER_VALUES.keys() == STUDY_OPTIONS.keys()


@pytest.fixture
def moved_anemometer():
    dswind.history("swift", start="start", height=18, exposure={"ALL": "suburban"})
    dswind.history("swift", start="1996-01", height=10, exposure={"ALL": "open"})


@pytest.mark.parametrize("output", [output for output in OUTPUTS if output != "report"])
def test_an_option_changes_the_output_or_is_said_to_have_no_bearing(output, moved_anemometer):
    usual = made("swift", output)
    assert "`" not in idle(usual)
    for name, value in OTHER_VALUES.items():
        if value is None or name == "record":  # it has one record, and naming that is no choice
            continue
        if name == "raw" and output in OVER_WATER:
            with pytest.raises(DswindError, match="adjusted to one height"):
                made("swift", output, raw=True)
            continue
        result = made("swift", output, **{name: value})
        is_same = tables(result) == tables(usual)
        if f"`{name}`" in idle(result):
            assert is_same, name
        elif is_same:
            # These name the station's distance, or the unit and record of findings without speeds.
            is_only_said = name == "code_q50" or (name, output) in SAID_BUT_NOT_COUNTED
            assert is_only_said and result.basis != usual.basis, name


SAID_BUT_NOT_COUNTED = {
    *(("at", output) for output in OVER_WATER),
    ("units", "check"),
    ("duration", "check"),
}


def test_a_report_uses_every_step():
    assert set(all_products()["report"].uses.steps) == set(Step)
    assert "`threshold`" in idle(made("swift", "report", threshold=50))
    assert "`neighbours`" not in idle(made("swift", "report", neighbours="yorkton"))


def test_a_study_file_remarks_only_on_what_none_of_its_outputs_uses():
    outputs = [{"make": "gumbel"}, {"make": "transpose"}]
    for result in dswind.run(Study("swift", **DAM).save("study.toml", outputs)):
        assert "`depth` and `slope` have no bearing" in idle(result)
        assert "fetch_km" not in idle(result)


def test_a_page_says_nothing_of_what_was_typed():
    (svg,) = Study("swift", threshold=50).rose().save("rose.svg")
    assert "10 m is assumed" in svg.read_text("utf-8")
    assert not {"bearing", "dswind.history"} & set(svg.read_text("utf-8").replace("(", " ").split())


def test_the_order_of_files_changes_nothing():
    time, speed, direction = winds(days=6 * 365 + 2, start="1996-01-01")
    cuts = [slice(start, start + 9000) for start in range(0, len(time), 8000)]  # they overlap
    files = [
        wind_file(f"{n}.csv", time[cut], speed[cut], direction[cut]) for n, cut in enumerate(cuts)
    ]
    dswind.import_files(files, "ordered", name="Mast")
    for file in random.Random(1).sample(files, len(files)):
        dswind.import_files(file, "shuffled", name="Mast")
    for output in ("annual", "gumbel", "durations", "freeboard"):
        assert tables(made("shuffled", output)) == tables(made("ordered", output)), output
    assert Study("shuffled").observations().rows == Study("ordered").observations().rows


def test_a_study_file_without_a_station_serves_outputs_that_need_none():
    lines = ["[reservoir]", "fetch_km = 4", "[[output]]", 'make = "waves"', "wind = 100"]
    (result,) = dswind.run(write("study.toml", lines))
    assert result.rows == Study(None, fetch_km=4).waves(wind=100).rows
