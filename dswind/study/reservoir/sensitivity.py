"""How far the required crest moves when one assumption is changed."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from dswind.methods.gumbel import FEWEST_YEARS, Band
from dswind.records.basis import Basis
from dswind.records.cautions import Code
from dswind.records.choices import MANUAL_RATIO, MCKAY_RATIO, Choices
from dswind.records.directions import DIRECTIONS, ByDirection
from dswind.records.errors import DswindError
from dswind.records.months import Season
from dswind.records.reservoir import HIGHER, WAVE_LAW_NAMES
from dswind.records.station import Station
from dswind.records.terrain import GROUNDS
from dswind.study.reservoir.fetches import Fetches
from dswind.study.reservoir.freeboard import Freeboard, LoadCase, load_cases
from dswind.study.reservoir.protection import riprap_for
from dswind.study.reservoir.transposition import OverWater, over_water, ratio_rule
from dswind.study.reservoir.wave_wind import WaveWind
from dswind.study.reservoir.waves import Waves, at_upper_limits, design_waves

_SUMMER = Season.parse("summer")
_LONGER, _SHALLOWER = 1.25, 0.75
_SMOOTHER = 0.05  # of the roughness factor: from two layers of rock to one
_HIGH_CONFIDENCE, _STRONGER = 0.95, 1.1


class Variation(NamedTuple):
    assumption: str
    value: str
    crests_m: Mapping[str, float]  # by load case; empty if the record gives no estimate with it
    stone_kg: float | None = None  # the median stone of the riprap
    answers: tuple[Code, ...] = ()  # the cautions whose effect it shows

    @property
    def required_crest_m(self) -> float | None:
        return max(self.crests_m.values(), default=None)

    @property
    def demand_m(self) -> float:
        """To rank by: one without an estimate comes last."""
        return max(self.crests_m.values(), default=-math.inf)

    @property
    def governing_case(self) -> str:
        return max(self.crests_m, key=self.crests_m.__getitem__, default="")


def _variation(assumption: str, value: str, cases: list[LoadCase]) -> Variation:
    crests_m, stone_kg = {case.load.name: case.required_crest_m for case in cases}, None
    if cases[0].reservoir.has_rock:
        stone_kg = riprap_for(Freeboard(cases, Basis())).design.stone.mass_kg
    return Variation(assumption, value, crests_m, stone_kg)


def as_it_stands(freeboard: Freeboard) -> Variation:
    return _variation("", "", freeboard.cases)


def variations(freeboard: Freeboard) -> list[Variation]:
    return [
        *_other_laws(freeboard),
        *_upper_limits(freeboard),
        stronger_winds(freeboard, _STRONGER, Code.HEIGHT_ASSUMED),
        *_other_season(freeboard),
        *_other_years(freeboard),
    ]


def _with_choices(values: Mapping[str, Any], study: Waves) -> WaveWind:
    record, water = study.wind.record, study.wind.water
    record = replace(record, choices=replace(record.choices, **values))
    return replace(study.wind, water=over_water(record, water.fetches))


def _upper_limits(freeboard: Freeboard) -> Iterator[Variation]:
    choices = freeboard.governing.study.wind.record.choices
    for confidence in sorted({choices.confidence, _HIGH_CONFIDENCE}):
        cases = freeboard.cases
        if confidence != choices.confidence:
            cases = _reworked(freeboard, partial(_with_choices, {"confidence": confidence}))
        if all(math.isfinite(case.upper_crest_m) for case in cases):
            cases = [replace(case, study=at_upper_limits(case.study)) for case in cases]
            yield _variation("wind", f"at the upper {confidence * 100:g}% limit", cases)


def stronger_winds(freeboard: Freeboard, factor: float, answers: Code, why: str = "") -> Variation:
    """Every wind of the record, times a factor."""

    def stronger(study: Waves) -> WaveWind:
        water = study.wind.water
        band = Band(*(speeds * factor for speeds in water.returns.band))
        returns = replace(water.returns, band=band)
        return replace(study.wind, water=OverWater(returns, water.fetches, water.ratios * factor))

    value = f"{factor - 1:.0%} stronger{why}"
    return _variation("wind", value, _reworked(freeboard, stronger))._replace(answers=(answers,))


def _reworked(freeboard: Freeboard, wind_of: Callable[[Waves], WaveWind]) -> list[LoadCase]:
    studies = {
        study: design_waves(wind_of(study), freeboard.reservoir.share)
        for study in dict.fromkeys(case.study for case in freeboard.cases)
    }
    return [replace(case, study=studies[case.study]) for case in freeboard.cases]


def _on_lake(lake_of: Callable[[Fetches], Fetches], study: Waves) -> WaveWind:
    water = study.wind.water
    return replace(study.wind, water=over_water(study.wind.record, lake_of(water.fetches)))


def _longer(lake: Fetches) -> Fetches:
    return replace(lake, effective_km=_LONGER * lake.effective_km, setup_km=_LONGER * lake.setup_km)


def _shallower(lake: Fetches) -> Fetches:
    depths = tuple((name, _SHALLOWER * depth_m) for name, depth_m in lake.reservoir.depth.pairs)
    return replace(lake, reservoir=replace(lake.reservoir, depth=ByDirection(depths)))


def _faced(facing: str | float, lake: Fetches) -> Fetches:
    return replace(lake, reservoir=lake.reservoir.changed(facing=facing))


def of_the_site(freeboard: Freeboard) -> Iterator[Variation]:
    """The lake and the face."""

    def varied(assumption: str, value: str, lake_of: Callable[[Fetches], Fetches]) -> Variation:
        return _variation(assumption, value, _reworked(freeboard, partial(_on_lake, lake_of)))

    longer = varied("fetch", f"fetches {_LONGER - 1:.0%} longer", _longer)
    yield longer._replace(answers=(Code.COARSE_OUTLINE, Code.FLOOD_AS_NORMAL))
    yield varied("depth", f"depths {1 - _SHALLOWER:.0%} less", _shallower)
    if (roughness := round(freeboard.reservoir.roughness + _SMOOTHER, 2)) <= 1:
        smoother = f"a smoother face, of roughness {roughness:g}"
        yield varied("facing", smoother, partial(_faced, roughness))
    if freeboard.basis.cautions_of(Code.RIPRAP_ASSUMED):
        smooth = varied("facing", "a smooth face", partial(_faced, "concrete"))
        yield smooth._replace(stone_kg=None, answers=(Code.RIPRAP_ASSUMED,))


def from_land_to_water(freeboard: Freeboard) -> Iterator[Variation]:
    """The other rule for the water/land ratio, and the next rougher ground at the station."""
    wind = freeboard.governing.study.wind

    def varied(assumption: str, value: str, **choices: Any) -> Variation:
        return _variation(assumption, value, _reworked(freeboard, partial(_with_choices, choices)))

    if ratio_rule(wind.record) != MANUAL_RATIO:
        other = varied("ratio", "Hopkinson's water/land ratio", water_ratio=MANUAL_RATIO)
        yield other._replace(answers=(Code.STATION_ON_WATER,))
        return
    yield varied("ratio", "McKay's water/land ratios", water_ratio=MCKAY_RATIO)
    own = wind.water.returns.annual.adjusted.powers.tolist()
    if (powers := [*map(_rougher, own)]) != own and not wind.record.choices.exposure:
        which = f", of power {powers[0]:g}" if len(set(powers)) == 1 else ""
        rougher = varied(
            "ground",
            f"rougher ground at the station{which}",
            power=ByDirection(tuple(zip(DIRECTIONS, powers, strict=True))),
            gradient_height=ByDirection(),
        )
        yield rougher._replace(answers=(Code.GROUND_ASSUMED,))


def _rougher(power: float) -> float:
    return next((ground.power for ground in GROUNDS if ground.power > power), power)


def with_flood_period(freeboard: Freeboard, years: float) -> Variation:
    normal, flood = freeboard.cases
    record, load = flood.study.wind.record, flood.load._replace(return_period=float(years))
    cases = [normal, *load_cases(record.library, record.station, record.choices, [load])]
    variation = _variation("criteria", f"the {years:g}-year wind in the flood", cases)
    return variation._replace(answers=(Code.CRITERIA_UNCONFIRMED,))


def _with_law(law: str, study: Waves) -> WaveWind:
    water = study.wind.water
    reservoir = study.reservoir.cleared("period_coefficient").changed(wave_law=law)
    fetches = replace(water.fetches, reservoir=reservoir)
    return replace(study.wind, water=water._replace(fetches=fetches))


def _other_laws(freeboard: Freeboard) -> Iterator[Variation]:
    for law in WAVE_LAW_NAMES:
        if law != freeboard.reservoir.law:
            variation = _variation("wave law", law, _reworked(freeboard, partial(_with_law, law)))
            mends = (Code.LOW_WAVE_LAW,) if law == HIGHER else ()
            yield variation._replace(answers=(Code.LAWS_UNTESTED, *mends))


def refitted(
    freeboard: Freeboard, assumption: str, value: str, choices: Choices, at: Station | None = None
) -> Variation:
    """With other choices, or at another station. Their season stands for the open water."""
    record = freeboard.governing.study.wind.record
    lakes = {
        fetches: replace(fetches, reservoir=fetches.reservoir.cleared("open_water"))
        for fetches in (case.load.fetches for case in freeboard.cases)
    }
    loads = [case.load._replace(fetches=lakes[case.load.fetches]) for case in freeboard.cases]
    try:
        cases = load_cases(record.library, at or record.station, choices, loads)
    except DswindError:
        return Variation(assumption, value, {})
    return _variation(assumption, value, cases)


def _other_season(freeboard: Freeboard) -> Iterator[Variation]:
    record = freeboard.governing.study.wind.record
    if not record.extremes.about.season:
        season = _SUMMER if record.season.length == Season().length else Season()
        yield refitted(freeboard, "season", season.label, replace(record.choices, season=season))


def _other_years(freeboard: Freeboard) -> Iterator[Variation]:
    """The parts between the record's steps; without a step, its two halves."""
    wind = freeboard.governing.study.wind
    annual = wind.water.returns.annual
    years, steps = annual.years.tolist(), annual.steps
    cuts = [bisect_left(years, year) for year in steps] or [len(years) // 2]
    for start, end in pairwise([0, *cuts, len(years)]):
        if end - start >= FEWEST_YEARS:
            first, last = years[start], years[end - 1]
            choices = replace(wind.record.choices, years=(first, last))
            variation = refitted(freeboard, "years", f"{first}-{last}", choices)
            yield variation._replace(answers=(Code.STEP if steps else Code.TREND,))
