"""What a report has worked out, for its sections to tell."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dswind.products.request import Request
from dswind.products.sections.alternatives import alternatives
from dswind.products.station.waves import station_waves
from dswind.records.cautions import Code
from dswind.records.choices import MANUAL_PERIODS
from dswind.records.directions import ALL, DIRECTIONS
from dswind.records.errors import DswindError
from dswind.records.reservoir import Reservoir
from dswind.records.settings import Step
from dswind.records.station import Station
from dswind.records.units import KMH_PER
from dswind.study.reservoir.freeboard import Freeboard, freeboard
from dswind.study.reservoir.protection import Riprap, riprap_for
from dswind.study.reservoir.transposition import OverWater, over_water
from dswind.study.reservoir.variation import Variation
from dswind.study.reservoir.waves import Waves, missing_for_waves
from dswind.study.winds.annual import annual_extremes
from dswind.study.winds.building_code import CODE_PERIOD
from dswind.study.winds.comparison import Fit, compare
from dswind.study.winds.neighbours import NoNeighbours
from dswind.study.winds.pool import FEWEST_NEIGHBOURS
from dswind.study.winds.record import Record
from dswind.study.winds.region import Region, region_of
from dswind.study.winds.returns import NoFit, ReturnWinds, return_winds
from dswind.study.winds.samples import years_behind
from dswind.study.winds.stability import parts_between

_SECOND_OPINIONS = (
    "moments",
    "gringorten",
    "likelihood",
    "l-moments",
    "gev",
    "pooled",
    "storms",
    "mixed",
)
_HIGHER_CREST_M, _HEAVIER_STONE = 0.05, 1.1
_USUAL_PERIODS = (2.0, 10.0, 50.0, 100.0, 1000.0)  # of the winds, where there is a dam


@dataclass(frozen=True, eq=False)
class Findings:
    """With a dam, `land` and `water` are the winds that its waves are made from."""

    request: Request
    land: ReturnWinds
    water: OverWater | None
    waves: Waves | None
    crest: Freeboard | None
    criteria: str | None  # what the author has checked the load cases against

    @property
    def record(self) -> Record:
        return self.land.annual.record

    @property
    def units(self) -> str:
        return self.request.units

    @property
    def reservoir(self) -> Reservoir:
        return self.request.fetches.reservoir

    @property
    def dam_place(self) -> tuple[float, float] | None:
        return self.reservoir.at if self.request.fetches.is_on_the_globe else None

    @cached_property
    def other_fits(self) -> dict[str, Fit]:
        """To the governing direction, at the record's own duration. The study's comes first."""
        record = self.record.without("averaging")
        choices = replace(record.choices, periods=tuple(self.land.periods.tolist()))
        of_other_methods = [
            name
            for name, option in choices.options().items()
            if option.methods and choices.method not in option.methods and name != "neighbours"
        ]
        annual = annual_extremes(replace(record, choices=choices.cleared(*of_other_methods)))
        methods = list(dict.fromkeys([choices.method, *_SECOND_OPINIONS]))
        if 0 < len(choices.neighbours) < FEWEST_NEIGHBOURS:
            methods.remove("pooled")
        return compare(annual, self.direction, methods).fits

    @cached_property
    def region(self) -> Region | None:
        """The neighbours. Those that the user named must serve, or the report is refused."""
        record, periods = self.record, {*self.land.periods.tolist(), CODE_PERIOD}
        choices = replace(record.choices, periods=tuple(sorted(periods)))
        try:
            return region_of(replace(record, choices=choices))
        except (NoNeighbours, NoFit):
            if choices.neighbours:
                raise
            return None

    @cached_property
    def variations(self) -> list[Variation]:
        if not self.crest:
            return []
        return list(alternatives(self.crest, self.region, doubts_criteria=not self.criteria))

    @cached_property
    def higher_by_moments(self) -> Variation | None:
        """The fit by moments, if another was chosen and asks less of the crest or the stone."""
        tried = (item for item in self.variations if Code.LIGHTER_METHOD in item.answers)
        return next((at for at in tried if self.raises_crest(at) or self.adds_stone(at)), None)

    @property
    def pooling_runs_low(self) -> bool:
        """Whether a pooled fit cautions that it is low for some direction, and that one governs."""
        is_cautioned = self.crest and self.crest.basis.cautions_of(Code.OWN_SCATTER)
        return bool(is_cautioned and self.higher_by_moments)

    @property
    def why_not_for_design(self) -> str:
        if self.record.choices.method == "gev":
            return "the generalized extreme value fit is only a check on the tail"
        if self.pooling_runs_low:
            return "the pooled fit runs low for a direction that governs"
        return ""

    def raises_crest(self, variation: Variation) -> bool:
        assert self.crest
        return variation.demand_m >= self.crest.governing.required_crest_m + _HIGHER_CREST_M

    def adds_stone(self, variation: Variation) -> bool:
        return (variation.stone_kg or 0) > _HEAVIER_STONE * self._stone_kg

    def clears(self, variation: Variation) -> bool | None:
        """Whether the given crest is still enough. None: there is none, or it fails already."""
        crest, given_m = self.crest, self.reservoir.crest
        if crest is None or given_m is None or given_m < round(crest.governing.required_crest_m, 2):
            return None
        return given_m >= round(variation.demand_m, 2)

    @property
    def _stone_kg(self) -> float:
        return self.riprap.design.stone.mass_kg if self.riprap else 0

    @property
    def heaviest_stone_kg(self) -> float:
        """Under the study's own assumptions, or any other."""
        return max([self._stone_kg, *(item.stone_kg or 0 for item in self.variations)])

    @cached_property
    def riprap(self) -> Riprap | None:
        return riprap_for(self.crest) if self.crest and self.reservoir.has_rock else None

    @property
    def design_periods(self) -> list[float]:
        if self.crest:
            return sorted({case.load.return_period for case in self.crest.cases})
        if self.waves:
            return [waves.return_period for waves in self.waves.by_period]
        return list(self.request.choices.periods)

    @property
    def direction(self) -> str:
        """The one that governs: that of the design wave, or else of the strongest wind."""
        if self.crest:
            return self.crest.governing.waves.design.approach.direction
        if self.waves:
            return self.waves.by_period[-1].design.approach.direction
        return strongest_direction(self.land, -1)

    @property
    def but_for_the_fit(self) -> str:
        """A clause to follow the years of the record, for a fit that lacks some of them."""
        years = round(years_behind(self.land.samples[ALL]))
        is_short = years < len(self.land.annual.years)
        is_cautioned = self.land.basis.cautions_of(Code.FEW_OBSERVATIONS)
        return f", of which the fit has only {years}" if is_short and is_cautioned else ""

    @property
    def uses_other_winds(self) -> bool:
        """Whether the waves need another duration, season or height than the user asked for."""
        asked, used = self.request.annual, self.land.annual
        if not {"duration", "averaging", "season", "to_height"} & {*self.request.choices.given}:
            return False
        is_the_same = np.array_equal(asked.speeds, used.speeds, equal_nan=True)
        return not is_the_same or asked.averaging.target != used.averaging.target

    @property
    def speed_digits(self) -> int:
        """No method knows a design wind to a tenth of a km/h."""
        return 1 if self.units == "m/s" else 0

    def speed(self, speed_kmh: float) -> float:
        return float(speed_kmh / KMH_PER[self.units])

    def speed_text(self, speed_kmh: float) -> str:
        return self.request.choices.speed_text(speed_kmh, self.speed_digits)

    @cached_property
    def _quoted_speeds(self) -> list[float]:
        """Those that a caution may give to a tenth."""
        annual, period = self.land.annual, np.array([CODE_PERIOD])
        speeds = [
            part.winds(period)[0] for part in parts_between(annual.adjusted.seasons, annual.steps)
        ]
        if region := self.region:
            speeds += [winds.band.speed[region.reference] for winds in region.stations]
        return list(map(self.speed, speeds))

    def rounded(self, sentence: str) -> str:
        """With its speeds as the tables have them, which are not rounded twice."""
        if self.speed_digits:
            return sentence
        exact = {f"{speed:.1f}": speed for speed in self._quoted_speeds}
        pattern = rf"\b\d+\.\d(?= {re.escape(self.units)})"
        return re.sub(pattern, lambda at: f"{exact.get(at[0], float(at[0])):.0f}", sentence)


def place_of(station: Station) -> tuple[float, float] | None:
    if station.latitude is None or station.longitude is None:
        return None
    return station.latitude, station.longitude


def strongest_direction(returns: ReturnWinds, column: int) -> str:
    """ALL, unless the fit to a sector gives more."""
    speeds = np.nan_to_num(returns.band.speed[:, column])
    return "ALL" if speeds[ALL] >= speeds.max() else DIRECTIONS[int(speeds.argmax())]


def findings_of(request: Request, criteria: str | None) -> Findings:
    lake, reservoir = request.fetches, request.fetches.reservoir
    waves = crest = None
    if any(Reservoir.options()[name].step is Step.CREST for name in reservoir.given):
        crest = freeboard(request.library, request.station, request.choices, lake)
    if reservoir.depth or reservoir.slope:
        if lacking := missing_for_waves(reservoir):
            raise DswindError(f"The report's waves also need {' and '.join(lacking)}.")
        waves = station_waves(request)
    record, annual = request.record, request.annual
    periods: tuple[float, ...] = MANUAL_PERIODS
    if waves:
        record = waves.wind.record.without("periods").without("to_height")
        wanted = {*(request.choices.periods or _USUAL_PERIODS)}
        wanted |= {case.load.return_period for case in crest.cases} if crest else set()
        annual, periods = annual_extremes(record), tuple(sorted(wanted))
    water = None if request.choices.raw else over_water(record, lake, periods)
    return Findings(request, return_winds(annual, None, periods), water, waves, crest, criteria)
