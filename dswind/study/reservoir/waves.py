"""Waves, set-up and run-up at the dam: the wind's share of freeboard."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dswind.methods.estimators import ESTIMATORS, Needs, NoEstimate, Sample, estimate
from dswind.methods.pooling import Spread
from dswind.methods.runup import RUNUP_SHARE
from dswind.records import voice
from dswind.records.arrays import Floats, Ints
from dswind.records.basis import Basis
from dswind.records.choices import Choices
from dswind.records.directions import ALL, SECTORS
from dswind.records.errors import DswindError
from dswind.records.reservoir import Reservoir
from dswind.study.reservoir.fetches import Fetches, how_to_give_a_fetch
from dswind.study.reservoir.wave_basis import wave_basis
from dswind.study.reservoir.wave_case import Approach, WaveCase, approaches, wave_case
from dswind.study.reservoir.wave_wind import TYPICAL_PERIOD, WaveWind
from dswind.study.winds.samples import tuning_of

WAVE_PERIODS = (2.0, 10.0, 100.0, 1000.0)
_SUM_GROWS_AT_MOST_AS_POWER = 2  # of the wind: that of set-up
_MOST_ROUNDS = 200


class YearlySums(NamedTuple):
    """Each year's largest sum of set-up and run-up, from whichever sector gave it."""

    years: Ints
    sums_m: Floats
    directions: list[str]
    method: str  # by which they are fitted
    spread: Spread | None = None  # the pooled one of the winds, carried into metres


@dataclass(frozen=True)
class DesignWaves:
    """Every direction at one return period, and the case to design to."""

    return_period: float
    cases: list[WaveCase]
    at_upper_limit: list[WaveCase]
    any_direction_m: float  # the fit to the yearly sums; NaN if there is none
    any_direction_upper_m: float
    design: WaveCase  # the governing sector's, with its wind raised if any direction gives more

    @property
    def governing(self) -> WaveCase:
        """The sector with the largest sum."""
        return _largest(self.cases)

    @property
    def any_direction_governs(self) -> bool:
        return self.any_direction_m > self.governing.total_m

    @property
    def upper_total_m(self) -> float:
        """NaN if the method gives no limits."""
        if np.isnan([case.water_wind for case in self.at_upper_limit]).all():
            return math.nan
        return float(np.fmax(_largest(self.at_upper_limit).total_m, self.any_direction_upper_m))


@dataclass(frozen=True, eq=False)
class Waves:
    wind: WaveWind
    by_period: list[DesignWaves]
    yearly: YearlySums
    basis: Basis

    @property
    def reservoir(self) -> Reservoir:
        return self.wind.water.fetches.reservoir


def missing_for_waves(reservoir: Reservoir) -> list[str]:
    needed = {
        f"the fetch ({how_to_give_a_fetch()})": reservoir.has_fetch,
        f"the mean depth ({voice.option('depth')})": reservoir.depth,
        f"the dam's slope ({voice.option('slope')})": reservoir.slope,
    }
    return [what for what, is_given in needed.items() if not is_given]


def check_ready_for_waves(reservoir: Reservoir) -> None:
    if missing := missing_for_waves(reservoir):
        raise DswindError(f"Waves need {' and '.join(missing)}.")


def waves_of_one_wind(fetches: Fetches, wind: float) -> tuple[list[WaveCase], Basis]:
    """Under a wind at 10 m over water that blows from any direction, as long as the waves need."""
    reservoir = fetches.reservoir
    if not reservoir.has_fetch:
        raise DswindError(f"Waves need the fetch ({how_to_give_a_fetch()}).")
    cases = [wave_case(reservoir, approach, wind, None) for approach in approaches(fetches)]
    highest = max(cases, key=lambda case: (np.nan_to_num(case.total_m), case.height_m))
    return cases, fetches.basis.merged(wave_basis(fetches, cases, [highest]))


def design_waves(wind: WaveWind, share: float = RUNUP_SHARE) -> Waves:
    """`share` is that of the waves which pass the run-up."""
    fetches, returns = wind.water.fetches, wind.water.returns
    reservoir, by_sector = fetches.reservoir, approaches(fetches)
    yearly = _yearly_sums(wind, by_sector, share)
    any_direction, any_direction_upper = _fitted(yearly, returns.periods, returns.choices)
    by_period = []
    for column, period in enumerate(returns.periods.tolist()):
        ratios, cases, at_upper_limit = wind.duration_ratios[period], [], []
        for approach in by_sector:
            band = returns.band_of(SECTORS.index(approach.direction))
            speed, upper = float(band.speed[column]), float(band.upper[column])
            cases.append(wave_case(reservoir, approach, speed, ratios, share))
            at_upper_limit.append(wave_case(reservoir, approach, upper, ratios, share))
        if not any(case.total_m > 0 for case in cases):
            raise DswindError(
                f"{wind.record.subject} gives no {period:g}-year wind from any direction that has "
                "a fetch. Choose a longer record."
            )
        fitted, fitted_upper = float(any_direction[column]), float(any_direction_upper[column])
        design = _raised_to(fitted, _largest(cases), reservoir, ratios)
        by_period.append(DesignWaves(period, cases, at_upper_limit, fitted, fitted_upper, design))
    every_case = [case for waves in by_period for case in (*waves.cases, waves.design)]
    basis = wind.basis.merged(wave_basis(fetches, every_case, [w.design for w in by_period]))
    return Waves(wind, by_period, yearly, basis)


def at_upper_limits(study: Waves) -> Waves:
    """The waves of the winds at their upper confidence limits. The method must give such limits."""
    by_period = []
    for waves in study.by_period:
        cases, total_m = waves.at_upper_limit, waves.any_direction_upper_m
        ratios = study.wind.duration_ratios[waves.return_period]
        design = _raised_to(total_m, _largest(cases), study.reservoir, ratios)
        by_period.append(replace(waves, cases=cases, any_direction_m=total_m, design=design))
    return replace(study, by_period=by_period)


def _largest(cases: list[WaveCase]) -> WaveCase:
    return max(cases, key=lambda case: np.nan_to_num(case.total_m))


def _yearly_sums(wind: WaveWind, by_sector: list[Approach], share: float) -> YearlySums:
    """For the years in which every sector that has a fetch and a fit is known."""
    returns, reservoir = wind.water.returns, wind.water.fetches.reservoir
    annual, ratios = returns.annual, wind.duration_ratios[TYPICAL_PERIOD]
    water_winds = annual.speeds * wind.water.ratios
    columns = {approach: SECTORS.index(approach.direction) for approach in by_sector}
    counted = {
        approach: column
        for approach, column in columns.items()
        if approach.fetch_km and np.isfinite(returns.band.speed[column]).all()
    }
    known = np.isfinite(water_winds[:, list(counted.values())]).all(axis=1) & bool(counted)
    largest = [
        _largest(
            [
                wave_case(reservoir, approach, float(winds[column]), ratios, share)
                for approach, column in counted.items()
            ]
        )
        for winds in water_winds[known]
    ]
    method, spread = returns.choices.method, None
    if largest and (of_winds := returns.samples[ALL].spread):
        metres_per_kmh = np.mean([_rise_per_kmh(case, reservoir, ratios) for case in largest])
        spread = of_winds._replace(mean=of_winds.mean * float(metres_per_kmh))
    elif ESTIMATORS[method].needs is not Needs.MAXIMA:
        method = Choices.method
    return YearlySums(
        annual.years[known],
        np.array([case.total_m for case in largest]),
        [case.approach.direction for case in largest],
        method,
        spread,
    )


def _rise_per_kmh(case: WaveCase, reservoir: Reservoir, ratios: dict[int, float]) -> float:
    """How much the sum grows with 1 km/h more wind."""
    stronger = wave_case(reservoir, case.approach, case.water_wind + 1, ratios, case.share)
    return stronger.total_m - case.total_m


def _fitted(yearly: YearlySums, periods: Floats, choices: Choices) -> tuple[Floats, Floats]:
    """The sum from any direction at each return period, and its upper limit."""
    sample = Sample(yearly.sums_m, tuning=tuning_of(choices), spread=yearly.spread, is_sector=True)
    try:
        band = estimate(yearly.method, sample, periods, choices.confidence)
    except NoEstimate:
        return np.full(len(periods), np.nan), np.full(len(periods), np.nan)
    return band.speed, band.upper


def _raised_to(
    total_m: float, case: WaveCase, reservoir: Reservoir, ratios: dict[int, float]
) -> WaveCase:
    """The case with the stronger wind that gives this sum; unchanged if its own is as large."""
    if not total_m > case.total_m:
        return case
    for _ in range(_MOST_ROUNDS):
        wind = case.water_wind * (total_m / case.total_m) ** (1 / _SUM_GROWS_AT_MOST_AS_POWER)
        case = wave_case(reservoir, case.approach, wind, ratios, case.share)
        if math.isclose(case.total_m, total_m, rel_tol=1e-10):
            break
    return case
