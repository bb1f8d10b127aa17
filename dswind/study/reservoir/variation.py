"""Both load cases worked again, with one assumption changed."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from dswind.methods.gumbel import Band
from dswind.records.basis import Basis
from dswind.records.cautions import Code
from dswind.records.choices import Choices
from dswind.records.errors import DswindError
from dswind.records.station import Station
from dswind.study.reservoir.freeboard import Freeboard, LoadCase, load_cases
from dswind.study.reservoir.protection import riprap_for
from dswind.study.reservoir.transposition import OverWater, over_water
from dswind.study.reservoir.wave_wind import WaveWind
from dswind.study.reservoir.waves import Waves, design_waves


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


def variation_of(assumption: str, value: str, cases: list[LoadCase]) -> Variation:
    crests_m, stone_kg = {case.load.name: case.required_crest_m for case in cases}, None
    if cases[0].reservoir.has_rock:
        stone_kg = riprap_for(Freeboard(cases, Basis())).design.stone.mass_kg
    return Variation(assumption, value, crests_m, stone_kg)


def as_it_stands(freeboard: Freeboard) -> Variation:
    return variation_of("", "", freeboard.cases)


def reworked(freeboard: Freeboard, wind_of: Callable[[Waves], WaveWind]) -> list[LoadCase]:
    studies = {
        study: design_waves(wind_of(study), freeboard.reservoir.share)
        for study in dict.fromkeys(case.study for case in freeboard.cases)
    }
    return [replace(case, study=studies[case.study]) for case in freeboard.cases]


def with_choices(values: Mapping[str, Any], study: Waves) -> WaveWind:
    record, water = study.wind.record, study.wind.water
    record = replace(record, choices=replace(record.choices, **values))
    return replace(study.wind, water=over_water(record, water.fetches))


def stronger_winds(freeboard: Freeboard, factor: float, answers: Code, why: str = "") -> Variation:
    """Every wind of the record, times a factor."""

    def stronger(study: Waves) -> WaveWind:
        water = study.wind.water
        band = Band(*(speeds * factor for speeds in water.returns.band))
        returns = replace(water.returns, band=band)
        return replace(study.wind, water=OverWater(returns, water.fetches, water.ratios * factor))

    value = f"{factor - 1:.0%} stronger{why}"
    return variation_of("wind", value, reworked(freeboard, stronger))._replace(answers=(answers,))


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
    return variation_of(assumption, value, cases)
