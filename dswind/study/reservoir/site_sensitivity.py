"""How far the required crest moves with the lake, the face and the ground at the station."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from dswind.records.cautions import Code
from dswind.records.choices import MANUAL_RATIO, MCKAY_RATIO
from dswind.records.directions import ByDirection
from dswind.records.terrain import GROUNDS
from dswind.study.reservoir.fetches import Fetches
from dswind.study.reservoir.freeboard import Freeboard
from dswind.study.reservoir.transposition import over_water, ratio_rule
from dswind.study.reservoir.variation import Variation, reworked, variation_of, with_choices
from dswind.study.reservoir.wave_basis import is_shallow
from dswind.study.reservoir.wave_wind import WaveWind
from dswind.study.reservoir.waves import Waves

_LONGER, _SHALLOWER, _DEEPER = 1.25, 0.75, 1.25
_SMOOTHER = 0.05  # of the roughness factor: from two layers of rock to one


def of_the_site(freeboard: Freeboard) -> Iterator[Variation]:
    """The lake and the face."""

    def varied(assumption: str, value: str, lake_of: Callable[[Fetches], Fetches]) -> Variation:
        return variation_of(assumption, value, reworked(freeboard, partial(_on_lake, lake_of)))

    longer = varied("fetch", f"fetches {_LONGER - 1:.0%} longer", _longer)
    yield longer._replace(answers=(Code.COARSE_OUTLINE, Code.FLOOD_AS_NORMAL))
    yield varied("depth", f"depths {1 - _SHALLOWER:.0%} less", partial(_with_depths, _SHALLOWER))
    if any(is_shallow(case.waves.design) for case in freeboard.cases):
        yield varied("depth", f"depths {_DEEPER - 1:.0%} more", partial(_with_depths, _DEEPER))
    if (roughness := round(freeboard.reservoir.roughness + _SMOOTHER, 2)) <= 1:
        smoother = f"a smoother face, of roughness {roughness:g}"
        yield varied("facing", smoother, partial(_faced, roughness))
    if freeboard.basis.cautions_of(Code.RIPRAP_ASSUMED):
        smooth = varied("facing", "a smooth face", partial(_faced, "concrete"))
        yield smooth._replace(stone_kg=None, answers=(Code.RIPRAP_ASSUMED,))
    if freeboard.reservoir.dam_faces is not None:
        yield varied("angle", "all waves head-on", partial(_without, "dam_faces"))
    if not freeboard.reservoir.is_for_design:
        design = varied("run-up", "the design form of the run-up", partial(_without, "runup_form"))
        yield design._replace(answers=(Code.MEAN_RUNUP,))


def _on_lake(lake_of: Callable[[Fetches], Fetches], study: Waves) -> WaveWind:
    water = study.wind.water
    return replace(study.wind, water=over_water(study.wind.record, lake_of(water.fetches)))


def _longer(lake: Fetches) -> Fetches:
    return replace(lake, effective_km=_LONGER * lake.effective_km, setup_km=_LONGER * lake.setup_km)


def _with_depths(factor: float, lake: Fetches) -> Fetches:
    depths = tuple((name, factor * depth_m) for name, depth_m in lake.reservoir.depth.pairs)
    return replace(lake, reservoir=replace(lake.reservoir, depth=ByDirection(depths)))


def _faced(facing: str | float, lake: Fetches) -> Fetches:
    return replace(lake, reservoir=lake.reservoir.changed(facing=facing))


def _without(option: str, lake: Fetches) -> Fetches:
    return replace(lake, reservoir=lake.reservoir.cleared(option))


def from_land_to_water(freeboard: Freeboard) -> Iterator[Variation]:
    """The other rule for the water/land ratio, and the next rougher ground at the station."""
    wind = freeboard.governing.study.wind

    def varied(assumption: str, value: str, **choices: Any) -> Variation:
        return variation_of(assumption, value, reworked(freeboard, partial(with_choices, choices)))

    if ratio_rule(wind.record) != MANUAL_RATIO:
        other = varied("ratio", "Hopkinson's water/land ratio", water_ratio=MANUAL_RATIO)
        yield other._replace(answers=(Code.STATION_ON_WATER, Code.RATIO_STATED))
        return
    yield varied("ratio", "McKay's water/land ratios", water_ratio=MCKAY_RATIO)
    own = wind.water.returns.annual.adjusted.powers.tolist()
    if (powers := [*map(_rougher, own)]) != own and not wind.record.choices.exposure:
        which = f", of power {powers[0]:g}" if len(set(powers)) == 1 else ""
        rougher = varied(
            "ground",
            f"rougher ground at the station{which}",
            power=ByDirection.of_each(powers),
            gradient_height=ByDirection(),
        )
        yield rougher._replace(answers=(Code.GROUND_ASSUMED,))


def _rougher(power: float) -> float:
    return next((ground.power for ground in GROUNDS if ground.power > power), power)
