"""Monthly extremes against a plain loop, and the properties that any input must have."""

import itertools
import tempfile

import numpy as np
import pytest
from helpers import DIRECTIONS, HEADER, by_cell, lines_of, stored, wind_file, winds, write
from hypothesis import given
from hypothesis import strategies as st

import dswind
from dswind.library.extremes import extremes_bytes, read_extremes
from dswind.methods.extract import all_extremes
from dswind.methods.resample import hourly
from dswind.records.duration import Duration
from dswind.records.observations import Observations, sectors_of

SEEDS = st.integers(0, 10**6)


def observed(time, speed, direction):
    return Observations(time.astype("M8[s]").astype(np.int64), speed * 1.0, direction * 1.0)


def extremes(observations, hours):
    return all_extremes(observations, [Duration(3600 * hours)])[Duration(3600 * hours)]


def imported(files, **options):
    with tempfile.TemporaryDirectory() as library:
        dswind.import_files(files, "mast", library=library, **options)
        views = [
            dswind.Study("mast", duration="3h", library=library).view(d).rows for d in DIRECTIONS
        ]
    return [[row["raw"] for row in rows] for rows in views]


@given(SEEDS, st.integers(1, 24))
def test_against_a_plain_loop(seed, hours):
    time, speed, direction = winds(40, seed)
    keep = np.random.default_rng(seed).random(len(time)) > 0.03
    readings = dict(
        zip(time[keep].tolist(), zip(speed[keep], direction[keep], strict=True), strict=True)
    )
    expected = np.zeros((2, 9))
    for end in readings:
        window = [readings.get(end - n * np.timedelta64(1, "h").item()) for n in range(hours)]
        if None not in window:
            sectors = {int((d + 22.5) // 45) % 8 for _, d in window}
            for column in [8, *sectors] if len(sectors) == 1 else [8]:
                mean = sum(s for s, _ in window) / hours
                expected[end.month - 1, column] = max(expected[end.month - 1, column], mean)
    assert extremes(
        observed(time[keep], speed[keep], direction[keep]), hours
    ).speeds == pytest.approx(expected, abs=6e-4)


def test_sector_boundaries_go_clockwise_and_a_calm_has_none():
    bearings = np.array([0, 360, 22.4, 22.5, 337.4, 337.5, np.nan, 90])
    assert sectors_of(bearings, np.array([5] * 7 + [0])).tolist() == [0, 0, 0, 1, 7, 0, -1, -1]


@given(SEEDS, st.sampled_from([(1, 2), (2, 6), (3, 12), (6, 24), (1, 7)]))
def test_a_longer_window_never_beats_one_that_divides_it(seed, pair):
    record = observed(*winds(45, seed))
    shorter, longer = (extremes(record, hours).speeds[:, 8].max() for hours in pair)
    assert longer <= shorter


@given(
    SEEDS, st.sampled_from([("m/s", 3.6), ("mph", 1.609344), ("knots", 1.852)]), st.integers(1, 5)
)
def test_units_row_order_and_files_change_nothing(seed, unit, files):
    time, speed, direction = winds(25, seed)
    rows = np.random.default_rng(seed).permutation(lines_of(time, speed / unit[1], direction))
    header = HEADER.replace("km/h", unit[0])
    parts = [
        write(f"part{n}.csv", [header, *part]) for n, part in enumerate(np.array_split(rows, files))
    ]
    assert imported(parts) == imported(wind_file("clean.csv", time, speed, direction))


@given(SEEDS, st.integers(1, 7))
def test_turning_the_winds_turns_the_extremes(seed, turns):
    time, speed, direction = winds(40, seed)
    before = extremes(observed(time, speed, direction), 2).speeds
    after = extremes(observed(time, speed, (direction + 45 * turns) % 360), 2).speeds
    assert (
        after.tolist()
        == np.column_stack([np.roll(before[:, :8], turns, axis=1), before[:, 8]]).tolist()
    )


def test_turning_the_winds_turns_the_return_table():
    time, speed, direction = winds(6 * 366, start="2001-01-01")
    for name, turn in (("a", 0), ("b", 45)):
        dswind.import_files(
            wind_file(f"{name}.csv", time, speed, (direction + turn) % 360), f"mast-{name}"
        )
    before, after = (by_cell(dswind.Study(f"mast-{name}").transpose().rows) for name in "ab")
    following = dict(itertools.pairwise([*DIRECTIONS[:8], "N"])) | {"ALL": "ALL"}
    assert {(following[d], t): v for (d, t), v in before.items()} == after


@given(SEEDS)
def test_saving_and_loading_changes_nothing(seed):
    record = extremes(observed(*winds(50, seed)), 3)
    loaded = read_extremes(write("3h.csv", [extremes_bytes(record).decode()]), record.duration)
    for name in ("months", "speeds", "coverage", "times"):
        np.testing.assert_array_equal(getattr(loaded, name), getattr(record, name))


def test_directions_average_as_vectors():
    time = winds(1, step_minutes=10)[0]
    series = hourly(observed(time, np.tile([10, 20], 72), np.tile([350, 10], 72)))
    seen = np.isfinite(series.speed)
    assert (series.speed[seen].tolist(), series.sector[seen].tolist()) == ([15] * 24, [0] * 24)


def test_special_reports_are_not_counted(home):
    time = winds(2, start="2001-01-13T00:53")[0]
    specials = lines_of(time[5:9] + np.timedelta64(19, "m"), [80] * 4, [270] * 4)
    dswind.import_files(
        write("w.csv", [HEADER, *lines_of(time, [20] * 48, [90] * 48), *specials]), "strip"
    )
    row = stored(home, "strip")[0]
    assert (row["ALL"], row["coverage"], row["ALL_time"]) == (
        "20",
        f"{48 / 744:.4f}",
        "2001-01-13T00:53",
    )


def test_sub_hourly_durations(home):
    time, speed, direction = winds(2, step_minutes=5)
    dswind.import_files(wind_file("w.csv", time, speed, direction), "mast")
    for minutes in (5, 10, 15, 30):
        best = max(speed[n : n + minutes // 5].mean() for n in range(len(speed) - minutes // 5 + 1))
        assert float(stored(home, "mast", f"{minutes}min")[0]["ALL"]) == pytest.approx(
            best, abs=6e-4
        )
    assert float(stored(home, "mast")[0]["ALL"]) == pytest.approx(
        speed.reshape(-1, 12).mean(1).max(), abs=6e-4
    )


def test_a_month_under_ninety_per_cent_is_missing_but_its_wind_counts_when_relaxed():
    time, speed, direction = winds(365, start="2001-01-01")
    speed[100] = 150
    keep = (np.arange(len(time)) < 200) | (np.arange(len(time)) >= 275)  # 669 of January's 744
    dswind.import_files(wind_file("w.csv", time[keep], speed[keep], direction[keep]), "mast")
    with pytest.raises(dswind.DswindError, match="no complete Jan-Dec season"):
        dswind.Study("mast").annual()
    for choices, flag in (({"relax": True}, 1), ({"min_coverage": 0.89}, 0)):
        row = dswind.Study("mast", **choices).annual().rows[0]
        assert (row["ALL"], row["flag"]) == (150, flag)
