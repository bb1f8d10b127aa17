"""How far the required crest moves with the wave law, the winds and the criteria."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from dswind.methods.gumbel import FEWEST_YEARS
from dswind.records.cautions import Code
from dswind.records.months import Season
from dswind.records.reservoir import HIGHER, WAVE_LAW_NAMES
from dswind.study.reservoir.fetches import measured
from dswind.study.reservoir.freeboard import Freeboard, Load, load_cases, loads_of, usual_period
from dswind.study.reservoir.variation import (
    Variation,
    refitted,
    reworked,
    stronger_winds,
    variation_of,
    with_choices,
)
from dswind.study.reservoir.wave_wind import WaveWind
from dswind.study.reservoir.waves import Waves, at_upper_limits
from dswind.study.winds.annual import Annual
from dswind.study.winds.other_years import with_every_year

_SUMMER = Season.parse("summer")
_HIGH_CONFIDENCE, _STRONGER = 0.95, 1.1


def variations(freeboard: Freeboard) -> list[Variation]:
    return [
        *_other_laws(freeboard),
        *_upper_limits(freeboard),
        stronger_winds(freeboard, _STRONGER, Code.HEIGHT_ASSUMED),
        *_other_season(freeboard),
        *_other_years(freeboard),
    ]


def _upper_limits(freeboard: Freeboard) -> Iterator[Variation]:
    choices = freeboard.governing.study.wind.record.choices
    for confidence in sorted({choices.confidence, _HIGH_CONFIDENCE}):
        cases = freeboard.cases
        if confidence != choices.confidence:
            cases = reworked(freeboard, partial(with_choices, {"confidence": confidence}))
        if all(math.isfinite(case.upper_crest_m) for case in cases):
            cases = [replace(case, study=at_upper_limits(case.study)) for case in cases]
            yield variation_of("wind", f"at the upper {confidence * 100:g}% limit", cases)


def with_flood_period(freeboard: Freeboard, years: float) -> Variation:
    normal, flood = freeboard.cases
    record, load = flood.study.wind.record, flood.load._replace(return_period=float(years))
    cases = [normal, *load_cases(record.library, record.station, record.choices, [load])]
    variation = variation_of("criteria", f"the {years:g}-year wind in the flood", cases)
    return variation._replace(answers=(Code.CRITERIA_UNCONFIRMED,))


def as_usually_chosen(freeboard: Freeboard) -> Iterator[Variation]:
    """Without the lighter load cases, or the rule for the fetch, that bring a caution."""
    record, reservoir = freeboard.governing.study.wind.record, freeboard.reservoir

    def loaded(assumption: str, value: str, loads: list[Load], code: Code) -> Variation:
        cases = load_cases(record.library, record.station, record.choices, loads)
        return variation_of(assumption, value, cases)._replace(answers=(code,))

    if freeboard.basis.cautions_of(Code.WEAKER_CRITERIA):
        loads = [
            load._replace(return_period=max(load.return_period, usual_period(load)))
            for load in (case.load for case in freeboard.cases)
        ]
        yield loaded("criteria", "the usual return periods", loads, Code.WEAKER_CRITERIA)
    if freeboard.basis.cautions_of(Code.FETCH_RULE_UNSUITED):
        loads = loads_of(measured(reservoir.cleared("fetch_rule")))
        value = "the Shore Protection Manual's rule for the fetch"
        yield loaded("fetch", value, loads, Code.FETCH_RULE_UNSUITED)


def _with_law(law: str, study: Waves) -> WaveWind:
    water = study.wind.water
    reservoir = study.reservoir.cleared("period_coefficient").changed(wave_law=law)
    fetches = replace(water.fetches, reservoir=reservoir)
    return replace(study.wind, water=water._replace(fetches=fetches))


def _other_laws(freeboard: Freeboard) -> Iterator[Variation]:
    for law in WAVE_LAW_NAMES:
        if law != freeboard.reservoir.law:
            variation = variation_of("wave law", law, reworked(freeboard, partial(_with_law, law)))
            mends = (Code.LOW_WAVE_LAW,) if law == HIGHER else ()
            yield variation._replace(answers=(Code.LAWS_UNTESTED, *mends))


def _other_season(freeboard: Freeboard) -> Iterator[Variation]:
    record = freeboard.governing.study.wind.record
    if not record.extremes.about.season:
        season = _SUMMER if record.season.length == Season().length else Season()
        yield refitted(freeboard, "season", season.label, replace(record.choices, season=season))


def _other_years(freeboard: Freeboard) -> Iterator[Variation]:
    """The parts between the record's steps, or else its halves; and any years left out."""
    annual = freeboard.governing.study.wind.water.returns.annual
    whole, choices = with_every_year(annual), annual.record.choices
    tried: dict[tuple[int, int], tuple[Code, ...]]
    tried = dict.fromkeys(_parts(annual), (Code.STEP if annual.steps else Code.TREND,))
    if len(whole.years) > len(annual.years):
        every = refitted(freeboard, "record", "every year of the record", choices.cleared("years"))
        yield every._replace(answers=(Code.YEARS_LEFT_OUT,))
        for span in _parts(whole) if whole.steps else ():
            tried[span] = (*tried.get(span, ()), Code.YEARS_LEFT_OUT)
    for (first, last), answers in tried.items():
        if (first, last) != (annual.years[0], annual.years[-1]):
            span_only = replace(choices, years=(first, last))
            yield refitted(freeboard, "years", f"{first}-{last}", span_only)._replace(
                answers=answers
            )


def _parts(annual: Annual) -> Iterator[tuple[int, int]]:
    """The first and last year of each that is long enough to fit."""
    years = annual.years.tolist()
    cuts = [bisect_left(years, year) for year in annual.steps] or [len(years) // 2]
    for start, end in pairwise([0, *cuts, len(years)]):
        if end - start >= FEWEST_YEARS:
            yield years[start], years[end - 1]
