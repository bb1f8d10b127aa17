"""Waves, set-up, run-up, overtopping and riprap, against published values and other programs.

"ScientiMate" is version 2.0. "Deltares" is deltares-coastal-structures-toolbox 1.1.0.
"""

import math
import runpy

import numpy as np
import pytest
from helpers import ROOT, shared
from hypothesis import given
from hypothesis import strategies as st

from dswind.methods import riprap, runup
from dswind.methods.overtopping import overtopping_m2s
from dswind.methods.water import fetch_weight, mckay_ratio, water_ratio
from dswind.methods.wave_growth import WAVE_LAWS, Wave, cem_wave, critical_wind
from dswind.methods.wind_setup import setup_m

DEEP = math.inf
FOOT_M, MILE_M = 0.3048, 1609.344
CHECK_WAVE = Wave(1.5, 4.5)


def height_and_period(law, wind_ms, fetch_m, depth_m=DEEP):
    wave = WAVE_LAWS[law].wave(wind_ms, fetch_m, depth_m)
    return wave.height_m, wave.period_s


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("cem", (1.05, 2.44)),
        ("usbr", (1.05, 2.81)),
        ("young-verhagen", (0.87, 3.74)),
        ("spm", (1.37, 3.45)),
    ],
)
def test_100_kmh_over_4_km_of_water_12_m_deep(law, expected):
    assert height_and_period(law, 100 / 3.6, 4000, 12) == pytest.approx(expected, abs=0.005)
    assert not WAVE_LAWS[law].wave(100 / 3.6, 4000, 12).depth_limited


def test_reclamations_60_mph_over_3_miles():
    wind_ms, fetch_m = 60 * MILE_M / 3600, 3 * MILE_M
    height_m, period_s = height_and_period("usbr", wind_ms, fetch_m)
    # Its formulas in feet and miles have rounded constants.
    assert (height_m / FOOT_M, period_s) == pytest.approx((3.63, 2.95), rel=0.004)
    hours = WAVE_LAWS["usbr"].growth_time_s(wind_ms, fetch_m) / 3600
    assert hours == pytest.approx(0.970, abs=0.001)


def test_the_other_period_coefficient_gives_reclamations_law():
    assert cem_wave(25, 5000, 9, period_coefficient=0.751) == WAVE_LAWS["usbr"].wave(25, 5000, 9)


@pytest.mark.parametrize(
    ("law", "wind_ms", "fetch_m", "depth_m", "expected"),
    [
        ("cem", 12, 800, DEEP, (0.1745, 1.0238)),
        ("cem", 33, 20_000, DEEP, (2.9223, 4.4789)),
        ("cem", 3, 300_000, DEEP, (0.2338, 2.5456)),  # fully developed
        ("spm", 12, 800, DEEP, (0.2180, 1.4301)),
        ("spm", 25, 5000, DEEP, (1.3443, 3.5593)),
        ("spm", 3, 300_000, DEEP, (0.1865, 2.2738)),  # fully developed
        ("young-verhagen", 25, 5000, 10, (0.8628, 3.7701)),
        ("young-verhagen", 15, 2000, 2, (0.3134, 2.2815)),
        ("young-verhagen", 30, 40_000, 20, (2.6787, 6.9331)),
        ("young-verhagen", 10, 100_000, 150, (1.4153, 5.4778)),
    ],
)
def test_waves_against_scientimate(law, wind_ms, fetch_m, depth_m, expected):
    assert height_and_period(law, wind_ms, fetch_m, depth_m) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("law", "seconds"), [("cem", 3661), ("usbr", 3661), ("young-verhagen", 3661), ("spm", 2814.7)]
)
def test_growth_time_against_scientimate(law, seconds):
    assert WAVE_LAWS[law].growth_time_s(25, 5000) == pytest.approx(seconds, abs=0.5)


def test_the_critical_wind_lasts_as_long_as_the_waves_take_to_grow():
    # With U = 100 t^-0.2, t = k U^-0.34 has a closed form.
    k = 77.23 * 2000**0.67 / 9.81**0.33
    seconds = (k / 100**0.34) ** (1 / (1 - 0.2 * 0.34))
    assert critical_wind(lambda t: 100 * t**-0.2, 2000) == pytest.approx(
        (seconds, 100 * seconds**-0.2)
    )
    steady = critical_wind(lambda t: 25, 5000, WAVE_LAWS["spm"].growth_time_s)
    assert steady.duration_s == pytest.approx(2814.7, abs=0.05)


@pytest.mark.parametrize("law", ["cem", "usbr", "spm"])
def test_in_shallow_water_growth_stops_at_the_fetch_that_gives_the_longest_period(law):
    longest_s = 9.78 * math.sqrt(4 / 9.81)
    height_m, period_s = height_and_period(law, 10, 20_000)
    # H grows as X^(1/2) and T as X^(1/3), so H as T^(3/2).
    expected_m = height_m * (longest_s / period_s) ** 1.5
    assert WAVE_LAWS[law].wave(10, 900_000, 4) == pytest.approx((expected_m, longest_s, True))


@pytest.mark.parametrize("law", WAVE_LAWS)
def test_no_wave_is_higher_than_six_tenths_of_the_depth(law):
    wave = WAVE_LAWS[law].wave(40, 3000, 0.5)
    assert (wave.height_m, wave.depth_limited) == (pytest.approx(0.3), True)


@given(
    st.sampled_from(list(WAVE_LAWS)), st.floats(5, 40), st.floats(200, 50_000), st.floats(1, 100)
)
def test_more_wind_fetch_or_depth_never_lowers_a_wave(law, wind_ms, fetch_m, depth_m):
    before = np.array(height_and_period(law, wind_ms, fetch_m, depth_m))
    for larger in 1 + 0.2 * np.eye(3):
        after = height_and_period(law, *larger * [wind_ms, fetch_m, depth_m])
        assert (after >= before - 1e-9).all()


@pytest.fixture(scope="module")
def storm_medians():
    compare = runpy.run_path(str(ROOT / "benchmarks/waves.py"))["compare"]
    ratios = compare(shared("data/waves/lake-superior-storms.csv"))
    assert len(ratios["higher"].period) == 231
    return {law: np.median(rows, axis=1) for law, rows in ratios.items()}


def test_the_default_laws_period_is_within_7_per_cent_of_measured_storms(storm_medians):
    _, period, _ = storm_medians["higher"]
    assert period == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize(
    ("law", "height_period_runup"),
    [
        ("cem", (1.01, 0.84, 0.85)),
        ("usbr", (1.01, 0.97, 0.98)),
        ("young-verhagen", (0.89, 0.97, 0.92)),
        ("spm", (1.27, 1.18, 1.32)),
    ],
)
def test_each_law_against_measured_storms(storm_medians, law, height_period_runup):
    assert storm_medians[law] == pytest.approx(height_period_runup, abs=0.005)


def test_setup():
    assert setup_m(177.8, 11, 18.39) == pytest.approx(0.3, abs=0.005)  # a design sheet to IS 6512
    assert setup_m(100, 6.28, 2) == pytest.approx(0.5)


def test_the_runup_check_case():
    assert runup.breaker_parameter(CHECK_WAVE, 3) == pytest.approx(1.391, abs=5e-4)
    assert runup.runup_m(CHECK_WAVE, 3, 0.55) == pytest.approx(2.009, abs=5e-4)
    assert runup.share_factor(0.05) == pytest.approx(0.875, abs=5e-4)
    assert runup.share_factor(0.02) == 1


@pytest.mark.parametrize(
    ("wave", "slope", "roughness", "attack_deg", "mean", "design"),
    [
        (Wave(1.0, 2.5), 3, 0.55, 0, 0.859, 0.9111),
        (Wave(1.5, 4.0), 2.5, 1.0, -30, 3.4304, 3.6383),
        # For surging waves the toolbox's design ceiling is above the manual's 1.07 times the mean.
        (Wave(0.8, 5.0), 2, 0.55, 0, 1.5803, 1.07 * 1.5803),
        (Wave(1.2, 6.0), 2, 1.0, 60, 3.2806, 1.07 * 3.2806),
    ],
)
def test_runup_against_deltares(wave, slope, roughness, attack_deg, mean, design):
    ours = [runup.runup_m(wave, slope, roughness, attack_deg, form) for form in (False, True)]
    assert ours == pytest.approx([mean, design], abs=1e-4)


def test_runup_at_the_ends_of_its_ranges():
    assert runup.runup_m(CHECK_WAVE, 40, 0.55) == pytest.approx(2.009 * 3 / 40, rel=3e-4)
    assert runup.roughness_factor(0.55, 14) == 1
    assert runup.angle_factor(120) == pytest.approx(0.824)


def test_on_a_short_fetch_reclamations_wave_is_too_steep_for_the_runup_formula():
    # H/(1.5613 (T/1.1)^2)
    assert runup.steepness(Wave(1.05, 2.81)) == pytest.approx(0.1031, abs=1e-4)
    assert runup.steepness(Wave(0.87, 3.74)) < runup.STEEPEST_WAVE == 0.07


@pytest.mark.parametrize(
    ("wave", "freeboard_m", "slope", "roughness", "attack_deg", "mean", "design"),
    [
        (CHECK_WAVE, 1.5, 3, 0.55, 0, 1.8477, 3.4109),
        (Wave(1.0, 3.0), 1.2, 4, 1.0, 30, 0.18422, 0.38674),
        (Wave(0.8, 5.0), 1.0, 2, 0.55, 0, 1.4645, 3.1637),
        (Wave(1.2, 6.0), 2.5, 2, 1.0, 85, 0.52895, 1.4071),
        (Wave(0.7, 4.2), 0.9, 3, 0.55, 0, 0.99751, 2.2061),
        (Wave(2.0, 5.0), 0.0, 3, 0.6, 0, 472.45, 534.07),
    ],
)
def test_overtopping_in_litres_against_deltares(
    wave, freeboard_m, slope, roughness, attack_deg, mean, design
):
    ours = [
        1000 * overtopping_m2s(wave, freeboard_m, slope, roughness, attack_deg, form)
        for form in (False, True)
    ]
    assert ours == pytest.approx([mean, design], rel=1e-4)


def test_overtopping_is_head_on_and_for_design_unless_stated():
    assert 1000 * overtopping_m2s(CHECK_WAVE, 1.5, 3, 0.55) == pytest.approx(3.41, abs=0.005)


def test_a_crest_under_water_has_no_wave_overtopping_rate():
    assert math.isnan(overtopping_m2s(CHECK_WAVE, -0.01, 3, 0.55))


def test_hudson():
    stone = riprap.hudson(1.5, 3)
    assert stone.mass_kg == pytest.approx(301.7, abs=0.05)
    assert stone.size_m == pytest.approx(0.485, abs=5e-4)
    for_tenth = riprap.hudson(riprap.TENTH_OVER_SIGNIFICANT * 1.5, 3)
    assert for_tenth.mass_kg / stone.mass_kg == pytest.approx(2.048, abs=0.001)
    assert riprap.hudson(1.2, 2, 2400, 4).mass_kg == pytest.approx(188.9213)  # Deltares


@pytest.mark.parametrize(
    ("wave", "slope", "armour", "plunging", "size_m"),
    [
        (CHECK_WAVE, 3, riprap.Armour(), True, 0.48588),
        (Wave(2, 6), 2, riprap.Armour(2900, 0.5, 5, 5000), True, 0.48558),
        (Wave(1, 6.5), 2, riprap.Armour(), True, 0.52766),
        (Wave(1, 7), 2, riprap.Armour(), False, 0.54118),
        (Wave(0.8, 8), 2, riprap.Armour(), False, 0.42246),
        (Wave(1, 9), 1.5, riprap.Armour(2400, 0.4, 3, 1500), False, 0.41495),
        (Wave(0.5, 9), 4, riprap.Armour(), True, 0.26105),  # too flat a slope to surge
    ],
)
def test_van_der_meer_against_deltares(wave, slope, armour, plunging, size_m):
    stone = riprap.van_der_meer(wave, slope, armour)
    assert riprap.is_plunging(wave, slope, armour.permeability) == plunging
    assert stone.size_m == pytest.approx(size_m, abs=1e-5)
    assert stone.mass_kg == pytest.approx(armour.rock_density * size_m**3, rel=1e-4)


def test_van_der_meers_ranges():
    assert riprap.outside_van_der_meer(Wave(1.5, 4.9), 7, riprap.Armour()) == []
    outside = riprap.outside_van_der_meer(Wave(1.05, 2.81), 1, riprap.Armour(1900, 0.7, 2, 8000))
    assert [(span.value, span.low, span.high) for span in outside] == [
        (pytest.approx(0.0852 * 1.2**2, abs=1e-4), 0.005, 0.06),
        (1, 1.1, 7),
        (1900, 2000, 3100),
        (0.7, 0.1, 0.6),
        (8000, 0, 7500),
    ]


def test_gradation_and_layer():
    median = riprap.stone_of_mass(2650 * 0.4**3, 2650)
    stones = riprap.gradation(median)
    assert {percent: stone.mass_kg / median.mass_kg for percent, stone in stones.items()} == (
        pytest.approx({0: 0.125, 15: 0.4, 50: 1, 85: 1.96, 100: 4})
    )
    assert stones[0].size_m == pytest.approx(0.2)
    assert riprap.layer_thickness_m(median) == pytest.approx(0.8)


def test_mckays_ratios_as_the_manual_prints_them():
    printed = {0.8: 1.08, 1.6: 1.13, 3.2: 1.21, 6.4: 1.28, 9.6: 1.31, 12.9: 1.31}
    assert {fetch_km: mckay_ratio(fetch_km) for fetch_km in printed} == printed
    assert (mckay_ratio(0), mckay_ratio(2.4)) == pytest.approx((1, 1.17))


def test_the_manuals_ratio_on_a_short_fetch():
    assert [fetch_weight(fetch_km) for fetch_km in (0, 6, 50)] == [0, 1, 1]
    assert water_ratio(0.154, 305, 10) == pytest.approx(1.1611, abs=5e-5)
    assert water_ratio(0.154, 305, 10, 1.6) == pytest.approx(1.0772, abs=5e-5)
    assert water_ratio(0.222, 366, 25) == pytest.approx((366 / 25) ** 0.222 / 24.4**0.118)


@pytest.mark.parametrize("permeability", [0.1, 0.6])
def test_van_der_meers_two_formulas_meet_without_a_jump(permeability):
    armour = riprap.Armour(permeability=permeability)
    waves = [Wave(1, period_s) for period_s in np.arange(5, 10, 0.01)]
    assert {riprap.is_plunging(wave, 2, permeability) for wave in waves} == {True, False}
    sizes_m = [riprap.van_der_meer(wave, 2, armour).size_m for wave in waves]
    assert np.abs(np.diff(np.log(sizes_m))).max() < 0.0011  # as T^(1/2), in steps of 0.2%
