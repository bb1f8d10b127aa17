"""The crest level that the two load cases require."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from dswind.library.home import Library
from dswind.records import voice
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.choices import Choices
from dswind.records.dam_values import METRES_PER_FOOT
from dswind.records.directions import SECTORS
from dswind.records.errors import DswindError
from dswind.records.reservoir import FLOOD_WIND_PERIODS, Reservoir
from dswind.records.station import Station
from dswind.study.reservoir.fetches import Fetches, lengths_text, measured
from dswind.study.reservoir.wave_wind import wave_wind
from dswind.study.reservoir.waves import DesignWaves, Waves, design_waves, missing_for_waves

NORMAL, FLOOD = "normal", "flood"
_WIDEST_LIKELY_SPREAD_M = 15.0  # between two levels of one dam
_NEARLY_AS_LONG = 0.95  # two drawings of one shore differ
_ROUNDING_KM = 0.01


class Load(NamedTuple):
    """A water level, the lake at that level, and the return period of the wind on it."""

    name: str
    level_m: float
    fetches: Fetches
    return_period: float


@dataclass(frozen=True)
class LoadCase:
    load: Load
    study: Waves  # of its lake, perhaps at the other case's return period too

    @property
    def reservoir(self) -> Reservoir:
        return self.load.fetches.reservoir

    @property
    def waves(self) -> DesignWaves:
        period = self.load.return_period
        return next(waves for waves in self.study.by_period if waves.return_period == period)

    def crest_for(self, total_m: float) -> float:
        """The level, plus a sum of set-up and run-up or the minimum, plus settlement."""
        reservoir = self.reservoir
        return self.load.level_m + max(total_m, reservoir.minimum_freeboard) + reservoir.settlement

    @property
    def minimum_governs(self) -> bool:
        return self.reservoir.minimum_freeboard > self.waves.design.total_m

    @property
    def required_crest_m(self) -> float:
        return self.crest_for(self.waves.design.total_m)

    @property
    def upper_crest_m(self) -> float:
        """The same at the upper confidence limit."""
        return self.crest_for(self.waves.upper_total_m)

    @property
    def margin_m(self) -> float | None:
        crest = self.reservoir.crest
        return None if crest is None else crest - self.required_crest_m


@dataclass(frozen=True)
class Freeboard:
    cases: list[LoadCase]  # the normal one, then the flood
    basis: Basis

    @property
    def flood(self) -> LoadCase:
        return self.cases[-1]

    @property
    def governing(self) -> LoadCase:
        return max(self.cases, key=lambda case: case.required_crest_m)

    @property
    def reservoir(self) -> Reservoir:
        return self.cases[0].reservoir

    @property
    def is_a_lower_bound(self) -> bool:
        """Whether the waves from some direction are unknown, and might need more."""
        return bool(self.basis.cautions_of(Code.WAVES_UNKNOWN))


def missing_for_freeboard(reservoir: Reservoir) -> list[str]:
    needed = {
        f"the normal level ({voice.option('normal_level')})": reservoir.normal_level is not None,
        f"the flood level ({voice.option('flood_level')})": reservoir.flood_level is not None,
        f"the consequence class ({voice.option('consequence')})": bool(
            reservoir.consequence or reservoir.flood_period
        ),
    }
    return missing_for_waves(reservoir) + [
        what for what, is_given in needed.items() if not is_given
    ]


def loads_of(fetches: Fetches) -> list[Load]:
    reservoir = fetches.reservoir
    if missing := missing_for_freeboard(reservoir):
        raise DswindError(f"A crest level needs {', and '.join(missing)}.")
    assert reservoir.normal_level is not None and reservoir.flood_level is not None
    _refuse_feet_among_metres(reservoir)
    flood_period = reservoir.flood_period or FLOOD_WIND_PERIODS[reservoir.consequence or ""]
    return [
        Load(NORMAL, reservoir.normal_level, fetches, reservoir.normal_period),
        Load(FLOOD, reservoir.flood_level, _in_flood(fetches), float(flood_period)),
    ]


def usual_period(load: Load) -> float:
    """Of its wind, by the default criteria. 0 for the flood at a dam without a class."""
    if load.name == NORMAL:
        return Reservoir.normal_period
    return float(FLOOD_WIND_PERIODS.get(load.fetches.reservoir.consequence or "", 0))


def load_cases(
    library: Library, station: Station, choices: Choices, loads: list[Load]
) -> list[LoadCase]:
    """Loads on one lake share one study of its waves."""
    studies = {}
    for fetches in dict.fromkeys(load.fetches for load in loads):
        periods = sorted({load.return_period for load in loads if load.fetches is fetches})
        wind = wave_wind(library, station, choices, fetches, tuple(periods))
        studies[fetches] = design_waves(wind, fetches.reservoir.share)
    return [LoadCase(load, studies[load.fetches]) for load in loads]


def freeboard(library: Library, station: Station, choices: Choices, fetches: Fetches) -> Freeboard:
    normal, flood = load_cases(library, station, choices, loads_of(fetches))
    facts = {Topic.CRITERIA: _criteria(normal, flood), Topic.IN_FLOOD: _flood_text(normal, flood)}
    basis = normal.study.basis.add(facts, _cautions(normal, flood))
    only_in_flood = [
        caution.about("In the flood")
        for caution in flood.study.basis.cautions
        if caution not in basis.cautions
    ]
    return Freeboard([normal, flood], basis.add(cautions=only_in_flood))


def _in_flood(fetches: Fetches) -> Fetches:
    reservoir = fetches.reservoir
    if not (reservoir.flood_outline or reservoir.flood_fetch_km or reservoir.flood_depth):
        return fetches
    if reservoir.flood_outline:
        reservoir = replace(reservoir.cleared("fetch_km"), outline=reservoir.flood_outline)
    flood = measured(
        replace(
            reservoir,
            fetch_km=reservoir.flood_fetch_km.over(reservoir.fetch_km),
            depth=reservoir.flood_depth.over(reservoir.depth),
        )
    )
    return _no_smaller_than(fetches, flood)


def _no_smaller_than(normal: Fetches, flood: Fetches) -> Fetches:
    """A lake cannot shrink as it rises, so the flood takes the longer fetch of the two."""
    effective_km = np.fmax(flood.effective_km, normal.effective_km)
    basis = flood.basis.add({Topic.FETCH: lengths_text(effective_km)})
    share = _NEARLY_AS_LONG if flood.reservoir.flood_outline else 1
    shrunk = [
        f"{sector} {in_flood:.2f} km against {usual:.2f}"
        for sector, in_flood, usual in zip(
            SECTORS, flood.effective_km, normal.effective_km, strict=True
        )
        if in_flood < share * usual - _ROUNDING_KM
    ]
    if shrunk:
        sentence = (
            f"The lake is given as shorter than at the normal level ({'; '.join(shrunk)}), so the "
            "normal fetch is used there. Check that the two are not swapped, or one out of date."
        )
        basis = basis.add(cautions=[Caution(Code.FLOOD_SHORTER, sentence)])
    setup_km = np.fmax(flood.setup_km, normal.setup_km)
    return replace(flood, effective_km=effective_km, setup_km=setup_km, basis=basis)


def _levels(reservoir: Reservoir) -> list[tuple[str, float]]:
    """Those that are given, with their names, from the lowest up."""
    levels = {
        "normal level": reservoir.normal_level,
        "flood level": reservoir.flood_level,
        "crest": reservoir.crest,
    }
    given = [(name, level) for name, level in levels.items() if level is not None]
    return sorted(given, key=lambda named: named[1])


def _refuse_feet_among_metres(reservoir: Reservoir) -> None:
    for (low_name, low), (high_name, high) in combinations(_levels(reservoir), 2):
        if abs(high * METRES_PER_FOOT - low) < _WIDEST_LIKELY_SPREAD_M < (high - low) / 2:
            raise DswindError(
                f"The {high_name}, {high:g}, is {high - low:,.0f} m above the {low_name}, {low:g}. "
                f"It seems to be in feet. Give every level in metres: "
                f"{high:g} ft is {high * METRES_PER_FOOT:.2f} m."
            )


def _criteria(normal: LoadCase, flood: LoadCase) -> str:
    reservoir = normal.reservoir
    why = "as chosen" if reservoir.flood_period else f"for {reservoir.consequence} consequence"
    criteria = [
        f"the {normal.load.return_period:g}-year wind at the normal level",
        f"the {flood.load.return_period:g}-year wind in the flood, {why}",
        f"{100 - reservoir.wave_share}% of the waves stay below the crest",
    ]
    if reservoir.minimum_freeboard:
        criteria.append(f"at least {reservoir.minimum_freeboard:g} m above each level")
    if reservoir.settlement:
        criteria.append(f"{reservoir.settlement:g} m more for settlement")
    return "; ".join(criteria)


def _flood_text(normal: LoadCase, flood: LoadCase) -> str:
    """What is different about the lake in the flood."""
    return ". ".join(
        f"{fact.label}: {fact.text}"
        for fact in flood.study.basis.facts
        if fact not in normal.study.basis.facts
    )


def _cautions(normal: LoadCase, flood: LoadCase) -> Iterator[Caution]:
    reservoir, levels = normal.reservoir, _levels(normal.reservoir)
    (low_name, low), (high_name, high) = levels[0], levels[-1]
    if high - low > _WIDEST_LIKELY_SPREAD_M:
        yield Caution(
            Code.LEVELS_FAR_APART,
            f"The {high_name} is {high - low:,.1f} m above the {low_name}. "
            "Check that every level is in metres, above one datum.",
        )
    for case in (normal, flood):
        if reservoir.crest is not None and reservoir.crest <= case.load.level_m:
            yield Caution(
                Code.CREST_TOO_LOW,
                f"The crest is not above the {case.load.name} level: still water flows over it.",
            )
        elif case.margin_m is not None and round(case.margin_m, 2) < 0:
            yield Caution(
                Code.CREST_TOO_LOW,
                f"The crest is {-case.margin_m:.2f} m too low for the {case.load.name} case.",
            )
    for load in (normal.load, flood.load):
        if load.return_period < usual_period(load):
            yield Caution(
                Code.WEAKER_CRITERIA,
                f"The {load.name} case has the {load.return_period:g}-year wind, as chosen, "
                f"where the usual criteria have the {usual_period(load):g}-year.",
            )
    yield Caution(
        Code.CRITERIA_UNCONFIRMED,
        "The default load cases follow the Canadian Dam Association's guidelines (2007, 2013) for "
        "embankments, but have not been checked against that text. So this result does not show "
        "that a dam meets a guideline, and the regulator may add a fixed minimum.",
    )
    if not (reservoir.flood_outline or reservoir.flood_fetch_km):
        alike = "fetches" if reservoir.flood_depth else "fetches and depths"
        yield Caution(
            Code.FLOOD_AS_NORMAL,
            f"The flood is given the normal {alike}. A lake in flood is usually larger.",
            Remedy("Give its own shore", "flood_outline"),
        )
    yield Caution(
        Code.LOADS_LEFT_OUT,
        "Ice, seiches, landslide waves, earthquakes and a blocked spillway are not included.",
    )
