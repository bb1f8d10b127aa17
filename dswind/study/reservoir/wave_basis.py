"""How waves were worked out, and where their formulas are stretched."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dswind.methods import runup
from dswind.methods.averaging import LONGEST_S
from dswind.methods.wave_growth import CEM, STRONGEST_WIND_MS, deep_wavelength_m
from dswind.methods.wind_setup import LARGEST_SHARE_OF_DEPTH
from dswind.records.basis import Basis, Topic, per_direction
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.dam_values import slope_of_angle
from dswind.records.directions import SECTORS
from dswind.records.reservoir import FORMAT_1_LAW, HIGHER, Reservoir
from dswind.records.units import KMH_PER
from dswind.study.reservoir.fetches import Fetches, lengths_text
from dswind.study.reservoir.wave_case import WaveCase, laws_of

_LONGEST_FETCH_KM = 100.0
_FLATTEST_LIKELY_SLOPE = 10
_SHORTEST_LIKELY_KM, _DEEPEST_LIKELY_M = 0.1, 100


def wave_basis(fetches: Fetches, cases: Sequence[WaveCase], governing: Sequence[WaveCase]) -> Basis:
    reservoir = fetches.reservoir
    cautions = [
        *_unknown_waves(cases),
        *_law_cautions(fetches),
        *_steep_waves(reservoir, governing),
        *_large_setup(governing),
        *_dam_cautions(reservoir),
        *_unlikely_lake(cases),
        *_short_setup_fetch(fetches),
        *_beyond_formulas(reservoir, cases),
    ]
    return Basis().add(_facts(fetches), cautions)


def is_shallow(case: WaveCase) -> bool:
    """Whether the waves feel the bottom."""
    depth_m = case.approach.depth_m or math.inf
    return any(
        result.wave.depth_limited or depth_m < deep_wavelength_m(result.wave.period_s) / 2
        for result in case.by_law
    )


def law_text(reservoir: Reservoir) -> str:
    sources = " and ".join(law.source for law in laws_of(reservoir).values())
    if reservoir.law == HIGHER:
        return f"{HIGHER}: for each value, the larger by {sources}"
    if reservoir.law == FORMAT_1_LAW:
        return f"{reservoir.law}: {sources}, period coefficient {reservoir.period_coefficient}"
    return f"{reservoir.law}: {sources}"


def _facts(fetches: Fetches) -> dict[Topic, str]:
    reservoir, facts = fetches.reservoir, {}
    if not np.allclose(fetches.setup_km, fetches.effective_km, atol=0.005, equal_nan=True):
        facts[Topic.SETUP_FETCH] = lengths_text(fetches.setup_km * (fetches.effective_km > 0))
    facts[Topic.MEAN_DEPTH] = "not given, so the water is taken as deep and set-up is left out"
    if reservoir.depth:
        depths = (reservoir.depth.get(sector) for sector in SECTORS)
        facts[Topic.MEAN_DEPTH] = per_direction(
            f"{depth:g} m" if depth else "not given" for depth in depths
        )
    facts[Topic.DAM] = "no slope is given, so run-up is left out"
    if reservoir.slope:
        facing = f"roughness {reservoir.roughness:g}"
        if isinstance(reservoir.facing, str):
            facing = f"{reservoir.facing}, {facing}"
        attack = "every direction taken as head-on"
        if reservoir.dam_faces is not None:
            attack = f"faces {reservoir.dam_faces:g} degrees"
        facts[Topic.DAM] = f"slope 1 in {reservoir.slope:g}; {facing}; {attack}"
    return facts | {
        Topic.WAVE_LAW: law_text(reservoir),
        Topic.FORMULAS: (
            f"set-up by Zuider Zee; run-up by EurOtop (2018), {reservoir.runup_form} form"
        ),
    }


def _directions(cases: Sequence[WaveCase]) -> str:
    names = {case.approach.direction for case in cases}
    return ", ".join(sector for sector in SECTORS if sector in names)


def _unknown_waves(cases: Sequence[WaveCase]) -> Iterator[Caution]:
    with_fetch = {case.approach.direction for case in cases}
    if absent := [sector for sector in SECTORS if sector not in with_fetch]:
        yield Caution(
            Code.WAVES_UNKNOWN,
            f"No fetch is given for {', '.join(absent)}, so their waves are unknown.",
            Remedy("Give one, or 0 for wind off the land,", "fetch_km"),
        )
    if unfitted := [case for case in cases if math.isnan(case.height_m)]:
        yield Caution(
            Code.WAVES_UNKNOWN,
            f"There is no wind estimate for {_directions(unfitted)}, so their waves are unknown.",
        )


def _law_cautions(fetches: Fetches) -> Iterator[Caution]:
    """benchmarks/waves.py gives the figures."""
    reservoir, use_higher = fetches.reservoir, Remedy("Use the default law", "wave_law", HIGHER)
    if reservoir.law == FORMAT_1_LAW and reservoir.period_coefficient == CEM.period:
        yield Caution(
            Code.LOW_WAVE_LAW,
            "The wave law cem errs low: in 231 measured storms it gave 0.84 of the period and 0.85 "
            "of the run-up.",
            replace(use_higher, advice=f"What was saved in format 1 keeps it. {use_higher.advice}"),
        )
    elif reservoir.law == FORMAT_1_LAW:
        yield Caution(
            Code.LOW_WAVE_LAW,
            "The wave law cem, with this period coefficient, fits storms measured on long fetches. "
            "On a reservoir, Young and Verhagen's law gives about a fifth more run-up.",
            use_higher,
        )
    if fetches.survey and reservoir.fetch_rule == "saville":
        yield Caution(
            Code.FETCH_RULE_UNSUITED,
            "Saville's fetch is shortened by the lake's width, and goes with his own wave curves. "
            "The Coastal Engineering Manual rejects it, and no wave law here was fitted with it: "
            "on a narrow lake the waves come out too low.",
            Remedy("Take the straight-line fetch", "fetch_rule", "straight"),
        )


def _steep_waves(reservoir: Reservoir, governing: Sequence[WaveCase]) -> Iterator[Caution]:
    if not reservoir.slope:
        return
    steepest = max(runup.steepness(case.governing_law.wave) for case in governing)
    if steepest > runup.STEEPEST_WAVE:
        yield Caution(
            Code.STEEP_WAVE,
            f"The wave that governs run-up has a steepness of {steepest:.3f}, and the run-up "
            f"formula holds to {runup.STEEPEST_WAVE}. So steep a wave would break: "
            "its period is probably too short, and the run-up too low.",
            None if reservoir.law == HIGHER else Remedy("Use the default law", "wave_law", HIGHER),
        )


def _has_large_setup(case: WaveCase) -> bool:
    depth_m = case.approach.depth_m
    return bool(depth_m and case.setup_m > LARGEST_SHARE_OF_DEPTH * depth_m)


def _large_setup(governing: Sequence[WaveCase]) -> Iterator[Caution]:
    if any(map(_has_large_setup, governing)):
        yield Caution(
            Code.LARGE_SETUP,
            "The set-up of the design wind is too large beside the depth for its formula, and "
            "is only a rough guide.",
        )


def _dam_cautions(reservoir: Reservoir) -> Iterator[Caution]:
    if not (slope := reservoir.slope):
        return
    if slope >= _FLATTEST_LIKELY_SLOPE:
        yield Caution(
            Code.SLOPE_AS_ANGLE,
            f"A slope of 1 in {slope:g} is very flat for a dam. If {slope:g} is an angle in "
            f"degrees, the slope is 1 in {slope_of_angle(slope):.2f}, and the run-up far higher.",
        )
    if not runup.STEEPEST_SLOPE <= slope <= runup.GENTLEST_SLOPE:
        yield Caution(
            Code.BEYOND_FORMULA,
            f"The run-up formula was made for slopes from 1 in {runup.STEEPEST_SLOPE} "
            f"to 1 in {runup.GENTLEST_SLOPE}.",
        )
    if not reservoir.is_for_design:
        yield Caution(
            Code.MEAN_RUNUP,
            "The run-up is by EurOtop's mean form, which about half of its measurements pass. "
            "Its form for design gives 6 to 7% more.",
            Remedy("Take that", "runup_form", "design"),
        )
    if "facing" not in reservoir.given:
        yield Caution(
            Code.RIPRAP_ASSUMED,
            "Riprap is assumed. On a smooth face the run-up is nearly twice as high.",
            Remedy("Name the facing", "facing"),
        )


def _unlikely_lake(cases: Sequence[WaveCase]) -> Iterator[Caution]:
    longest_km = max(case.approach.fetch_km for case in cases)
    if longest_km < _SHORTEST_LIKELY_KM:
        yield Caution(
            Code.UNLIKELY_LAKE,
            f"The longest fetch is only {longest_km * 1000:.0f} m. "
            "Check that an outline is in metres, and that typed fetches are in kilometres.",
        )
    deepest_m = max(case.approach.depth_m or 0 for case in cases)
    if deepest_m >= _DEEPEST_LIKELY_M:
        yield Caution(
            Code.UNLIKELY_LAKE,
            f"Few reservoirs have a mean depth of {deepest_m:g} m. "
            "If that is a level, or in feet, the set-up is far too low.",
        )


def _short_setup_fetch(fetches: Fetches) -> Iterator[Caution]:
    if len(short := np.flatnonzero(fetches.setup_km < fetches.effective_km - 0.005)):
        yield Caution(
            Code.SHORT_SETUP_FETCH,
            f"For {', '.join(SECTORS[sector] for sector in short)}, the set-up's fetch is shorter "
            "than the waves'. It is usually as long, or longer.",
        )


def _limits_passed(reservoir: Reservoir, case: WaveCase) -> Iterator[str]:
    approach = case.approach
    if reservoir.slope:
        breaker = runup.breaker_parameter(case.governing_law.wave, reservoir.slope)
        if not runup.LEAST_BREAKER <= breaker <= runup.GREATEST_BREAKER:
            yield (
                "the breaker parameter is outside the run-up formula's range of "
                f"{runup.LEAST_BREAKER} to {runup.GREATEST_BREAKER}"
            )
    if is_shallow(case):
        yield "the water is shallower than half a wavelength, so the waves are approximate"
    if any(result.wave.depth_limited for result in case.by_law):
        yield "the depth limits the waves' height or period"
    if _has_large_setup(case):
        yield f"the set-up is over {LARGEST_SHARE_OF_DEPTH:.0%} of the depth, beyond its formula"
    if case.duration_s > LONGEST_S:
        yield f"the waves need over {LONGEST_S // 3600} hours to grow, beyond the averaging curve"
    if approach.fetch_km > _LONGEST_FETCH_KM:
        yield f"the fetch is over {_LONGEST_FETCH_KM:g} km, too far for a uniform wind"
    if case.wind > STRONGEST_WIND_MS * KMH_PER["m/s"]:
        yield f"the wind is over {STRONGEST_WIND_MS:g} m/s, beyond the data behind the drag law"
    if approach.attack_deg > runup.WIDEST_ATTACK_DEG:
        yield (
            "waves run along or away from the face; "
            f"run-up is taken at {runup.WIDEST_ATTACK_DEG:g} degrees"
        )


def _beyond_formulas(reservoir: Reservoir, cases: Sequence[WaveCase]) -> Iterator[Caution]:
    cases_by_limit: dict[str, list[WaveCase]] = {}
    for case in cases:
        for limit in _limits_passed(reservoir, case) if case.by_law else ():
            cases_by_limit.setdefault(limit, []).append(case)
    for limit, beyond in cases_by_limit.items():
        yield Caution(Code.BEYOND_FORMULA, f"For {_directions(beyond)}, {limit}.")
