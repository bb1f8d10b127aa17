"""The riprap that the design waves need, and the water that they throw over the crest."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from dswind.methods import riprap
from dswind.methods.overtopping import overtopping_m2s
from dswind.methods.wave_growth import Wave
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.reservoir import HIGHEST_TENTH, Reservoir
from dswind.study.reservoir.freeboard import Freeboard, LoadCase
from dswind.study.reservoir.wave_case import WaveCase

HUDSON, VAN_DER_MEER, HUDSON_TENTH = "hudson", "van-der-meer", "hudson-1.27"


class SizedStone(NamedTuple):
    """A median stone, and the wave that needs it."""

    formula: str
    load: str
    direction: str
    law: str
    wave: Wave
    stone: riprap.Stone


@dataclass(frozen=True)
class Riprap:
    by_formula: list[SizedStone]
    hudson: str  # the form of his formula that counts; the other is for comparison
    basis: Basis

    @property
    def design(self) -> SizedStone:
        """The heavier by Hudson and Van der Meer."""
        counted = (self.hudson, VAN_DER_MEER)
        candidates = [sized for sized in self.by_formula if sized.formula in counted]
        return max(candidates, key=lambda sized: sized.stone.mass_kg)


def _wave_cases(case: LoadCase) -> list[WaveCase]:
    """Every sector, because the one with the highest sum need not have the heaviest waves."""
    return [waves for waves in (case.waves.design, *case.waves.cases) if waves.by_law]


def _armour(reservoir: Reservoir) -> riprap.Armour:
    return riprap.Armour(
        reservoir.rock_density, reservoir.permeability, reservoir.damage, reservoir.storm_waves
    )


def _stone(formula: str, wave: Wave, reservoir: Reservoir) -> riprap.Stone:
    assert reservoir.slope
    if formula == VAN_DER_MEER:
        return riprap.van_der_meer(wave, reservoir.slope, _armour(reservoir))
    height_m = wave.height_m * (riprap.TENTH_OVER_SIGNIFICANT if formula == HUDSON_TENTH else 1)
    return riprap.hudson(height_m, reservoir.slope, reservoir.rock_density, reservoir.hudson_k)


def riprap_for(freeboard: Freeboard) -> Riprap:
    """For each formula, the heaviest stone that any load case, sector or wave law needs."""
    reservoir, by_formula = freeboard.reservoir, []
    for formula in (HUDSON, VAN_DER_MEER, HUDSON_TENTH):
        candidates = [
            SizedStone(
                formula,
                case.load.name,
                waves.approach.direction,
                result.law,
                result.wave,
                _stone(formula, result.wave, reservoir),
            )
            for case in freeboard.cases
            for waves in _wave_cases(case)
            for result in waves.by_law
        ]
        by_formula.append(max(candidates, key=lambda sized: sized.stone.mass_kg))
    hudson, height = HUDSON, "the significant height"
    if reservoir.hudson_height == HIGHEST_TENTH:
        hudson, height = HUDSON_TENTH, f"{riprap.TENTH_OVER_SIGNIFICANT} times {height}"
    rock = (
        f"{reservoir.rock_density:g} kg/m3 in fresh water; "
        f"Hudson's K {reservoir.hudson_k:g}, with {height}; "
        f"Van der Meer's P {reservoir.permeability:g}, S {reservoir.damage:g}, "
        f"N {reservoir.storm_waves:g}"
    )
    basis = freeboard.basis.add({Topic.ROCK: rock}, _untested(by_formula, reservoir))
    return Riprap(by_formula, hudson, basis)


def _untested(by_formula: list[SizedStone], reservoir: Reservoir) -> Iterator[Caution]:
    assert reservoir.slope
    if "hudson_k" not in reservoir.given:
        yield Caution(
            Code.STABILITY_UNCONFIRMED,
            f"Hudson's K of {reservoir.hudson_k:g} is the default for graded angular riprap, and "
            "has not been checked against the Shore Protection Manual. The stone's mass is in "
            "inverse proportion to it.",
            Remedy("Give your manual's", "hudson_k"),
        )
    wave = next(sized.wave for sized in by_formula if sized.formula == VAN_DER_MEER)
    for span in riprap.outside_van_der_meer(wave, reservoir.slope, _armour(reservoir)):
        yield Caution(
            Code.BEYOND_FORMULA,
            f"For riprap, the {span.quantity} of {span.value:.3g} is outside Van der Meer's tests, "
            f"which ran from {span.low:g} to {span.high:g}.",
        )


def overtopping_l_s_m(case: LoadCase, crest_m: float) -> float:
    """The largest mean flow over the crest once it has settled. NaN if still water tops it."""
    reservoir, flows = case.reservoir, []
    assert reservoir.slope
    for waves in _wave_cases(case):
        above_water_m = crest_m - reservoir.settlement - case.load.level_m - waves.setup_m
        if above_water_m < 0:
            return float("nan")
        flows += [
            overtopping_m2s(
                result.wave,
                above_water_m,
                reservoir.slope,
                reservoir.roughness,
                waves.approach.attack_deg,
                reservoir.is_for_design,
            )
            for result in waves.by_law
        ]
    return 1000 * max(flows)
