"""Every estimator behind one interface."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dswind.methods import annual_fits, storms, upcrossing
from dswind.methods.gumbel import (
    FEWEST_YEARS,
    Band,
    correlation,
    moments_band,
    plotting_positions,
    reduced_variate,
)
from dswind.records.arrays import Bools, Floats, Ints
from dswind.records.errors import DswindError


class NoEstimate(DswindError):
    """The sample is too small or too uniform; the message says which."""


class Tuning(NamedTuple):
    threshold_kmh: float | None = None
    separation_h: float = 48.0
    squared: bool = False
    reduction: float = 1.0
    ddof: int = 1


class Hours(NamedTuple):
    """A regular series for one direction."""

    time: Ints
    speed: Floats  # NaN where missing or outside the season
    counted: Bools  # the wind was from this direction
    years: float  # observed time, not the span
    hours_per_year: float
    block: Ints  # blocks that can be resampled as independent


@dataclass(frozen=True, eq=False)
class Sample:
    """What is known of one direction's wind, in km/h."""

    maxima: Floats | None = None
    hours: Hours | None = None
    listed_peaks: storms.Peaks | None = None
    tuning: Tuning = Tuning()

    @cached_property
    def peaks(self) -> storms.Peaks:
        if self.listed_peaks:
            return self.listed_peaks
        assert self.hours is not None
        time, years = self.hours.time, self.hours.years
        speed = np.where(self.hours.counted, self.hours.speed, 0)
        gap = self.tuning.separation_h * 3600
        wanted = max(storms.STORMS_PER_YEAR * years, 2 * storms.FEWEST_STORMS)
        threshold = self.tuning.threshold_kmh or storms.threshold_for(time, speed, wanted, gap)
        found = speed[storms.storm_indices(time, speed, threshold, gap)]
        return storms.Peaks(np.sort(found)[::-1], threshold, years)

    @cached_property
    def tallies(self) -> Floats:
        assert self.hours is not None
        return upcrossing.tally(self.hours.speed, self.hours.counted, self.hours.block)


class Estimator(NamedTuple):
    needs: str  # "maxima", "peaks" or "hours"
    band: Callable[[Sample, Floats, float], Band]  # from return periods and a confidence


def _annual(fit: Callable[[Floats, Floats, float, Tuning], Band]) -> Estimator:
    """Seasons without wind from the sector enter as P = p0 + (1 - p0) F."""

    def band(sample: Sample, periods: Floats, confidence: float) -> Band:
        assert sample.maxima is not None
        windy = sample.maxima[sample.maxima > 0]
        if len(windy) < FEWEST_YEARS:
            raise NoEstimate(f"{len(windy)} usable seasons, and a fit needs {FEWEST_YEARS}")
        if np.ptp(windy) == 0:
            raise NoEstimate("every season has the same extreme")
        among_windy = periods * len(windy) / len(sample.maxima)
        reached = among_windy > 1
        fitted = fit(windy, np.where(reached, among_windy, 2), confidence, sample.tuning)
        return Band(*(np.where(reached, each, 0) for each in fitted))

    return Estimator("maxima", band)


def _line(fit: annual_fits.LineFit) -> Estimator:
    return _annual(lambda x, t, c, _: annual_fits.line_band(fit, x, reduced_variate(t), c))


def _storm(fit: Callable[[storms.Peaks, Floats, float, Tuning], Band]) -> Estimator:
    def band(sample: Sample, periods: Floats, confidence: float) -> Band:
        speeds = sample.peaks.speeds
        if len(speeds) < storms.FEWEST_STORMS:
            raise NoEstimate(
                f"{len(speeds)} storms over the threshold, and a fit needs {storms.FEWEST_STORMS}"
            )
        if np.ptp(speeds) == 0:
            raise NoEstimate("every storm has the same peak")
        return fit(sample.peaks, reduced_variate(periods), confidence, sample.tuning)

    return Estimator("peaks", band)


def _upcrossing(sample: Sample, periods: Floats, confidence: float) -> Band:
    assert sample.hours is not None
    if sample.tallies[:, 1].sum() < upcrossing.FEWEST_HOURS or len(sample.tallies) < 5:
        raise NoEstimate(f"a parent needs {upcrossing.FEWEST_HOURS} hours over five months")
    hours, reduction = sample.hours.hours_per_year, sample.tuning.reduction
    return upcrossing.upcrossing_band(
        sample.tallies, hours, reduced_variate(periods), confidence, reduction
    )


ESTIMATORS = {
    "moments": _annual(lambda x, t, c, tuning: moments_band(x, t, c, tuning.ddof)),
    "least-squares": _line(annual_fits.least_squares),
    "gringorten": _line(annual_fits.gringorten),
    "likelihood": _line(annual_fits.likelihood),
    "l-moments": _line(annual_fits.l_moments),
    "gev": _annual(lambda x, t, c, _: annual_fits.gev_band(x, reduced_variate(t), c)),
    "storms": _storm(lambda p, y, c, tuning: storms.harris_band(p, y, c, tuning.squared)),
    "storm-count": _storm(lambda p, y, c, _: storms.storm_count_band(p, y, c)),
    "pot": _storm(lambda p, y, c, _: storms.pot_band(p, y, c)),
    "upcrossing": Estimator("hours", _upcrossing),
}


def estimate(method: str, sample: Sample, periods: Floats, confidence: float) -> Band:
    band = ESTIMATORS[method].band(sample, periods, confidence)
    if not np.isfinite(band.speed).all():
        raise NoEstimate("the fit does not converge")
    return Band(*(np.maximum(each, 0) for each in band))


def plotted(method: str, sample: Sample) -> tuple[Floats, Floats]:
    """The data that a method is judged against: reduced variates and speeds, rising."""
    if ESTIMATORS[method].needs == "peaks" or sample.maxima is None:
        peaks = sample.peaks
        return storms.harris_positions(len(peaks.speeds), peaks.years)[0][::-1], peaks.speeds[::-1]
    maxima = np.sort(sample.maxima)
    offset = 0 if method == "least-squares" else 0.44
    return plotting_positions(len(maxima), offset)[maxima > 0], maxima[maxima > 0]


def period_of(variate: Floats) -> Floats:
    return np.maximum(-1 / np.expm1(-np.exp(-variate)), 1 + 1e-12)


def plot_correlation(method: str, sample: Sample) -> float:
    """How closely the fitted curve follows the ranked data; 1 is perfect."""
    variate, speeds = plotted(method, sample)
    if len(speeds) < FEWEST_YEARS:
        return math.nan
    return correlation(speeds, estimate(method, sample, period_of(variate), 0.5).speed)
