"""Independent storms, and the three fits to their peaks that Hui, Yang and Li (2014) compare."""

import math
from typing import NamedTuple

import numpy as np

from dswind.methods.annual_fits import RESAMPLES, SEED, pivot_band
from dswind.methods.gumbel import Band
from dswind.records.arrays import Floats, Ints, run_starts

STORMS_PER_YEAR = 4.0  # sets the default threshold; the paper's limits stop narrowing at 4 to 5
FEWEST_STORMS = 10
THRESHOLD_STEP_KMH = 1.8  # the paper's 0.5 m/s
_TYPICAL_ANNUAL_RATE = 100.0  # of all independent storms, in the paper's weights


class Peaks(NamedTuple):
    speeds: Floats  # falling
    threshold: float
    years: float


def storm_indices(time: Ints, speed: Floats, threshold: float, separation_s: float) -> Ints:
    """Where each storm peaks. A storm ends when the wind stays under the threshold long enough."""
    above = np.flatnonzero(speed > threshold)
    if not len(above):
        return above
    storm = np.concatenate([[0], np.cumsum(np.diff(time[above]) > separation_s)])
    order = np.lexsort((-speed[above], storm))
    return above[order[run_starts(storm[order])]]


def count_all_storms(time: Ints, speed: Floats, separation_s: float) -> int:
    """Storms of any size: the peaks that nothing within the separation exceeds."""
    from scipy.ndimage import maximum_filter1d

    reach = max(round(separation_s / float(np.median(np.diff(time)))), 1)
    speed = np.nan_to_num(speed)
    peaks = np.flatnonzero((speed == maximum_filter1d(speed, 2 * reach + 1)) & (speed > 0))
    return int((np.diff(peaks, prepend=-reach - 1) > reach).sum())


def threshold_for(time: Ints, speed: Floats, storms: float, separation_s: float) -> float:
    """The highest threshold that gives this many storms, midway between two recorded speeds."""
    windy = np.flatnonzero(speed > 0)
    strong = windy[np.argsort(speed[windy])[-int(200 * storms) :]]
    strong.sort()
    time, speed = time[strong], speed[strong]
    levels = np.unique(speed.round(3))[::-1]
    between = (levels[1:] + levels[:-1]) / 2
    counts = []
    # Walk down in steps of one per cent of the readings above: the count is not monotonic.
    for index in np.unique(np.geomspace(1, max(len(between), 1), 600).astype(int) - 1)[
        : len(between)
    ]:
        above = time[speed > between[index]]
        counts.append((1 + int((np.diff(above) > separation_s).sum()), float(between[index])))
        if counts[-1][0] >= storms:
            break
    return max(counts)[1] if counts else 0.0


def harris_positions(count: int, years: float) -> tuple[Floats, Floats]:
    """Reduced variates ln(years) - digamma(rank), and weights 1/trigamma(rank) that sum to 1."""
    before = np.arange(1, count)
    digamma = np.concatenate([[0], np.cumsum(1 / before)]) - np.euler_gamma
    trigamma = math.pi**2 / 6 - np.concatenate([[0], np.cumsum(1 / before**2)])
    return math.log(years) - digamma, 1 / trigamma / (1 / trigamma).sum()


def harris(rows: Floats, years: float) -> tuple[Floats, Floats]:
    """Mode and slope by weighted least squares of the variate on falling peaks (Harris, 1999)."""
    variate, weight = harris_positions(rows.shape[-1], years)
    mean = rows @ weight
    centred = rows - mean[..., None]
    slope = (centred**2 @ weight) / (centred @ (weight * variate))
    return mean - slope * (weight @ variate), slope


def harris_band(peaks: Peaks, variate: Floats, confidence: float, squared: bool) -> Band:
    power = 2 if squared else 1
    mode, slope = harris(peaks.speeds**power, peaks.years)
    waits = np.random.default_rng(SEED).exponential(size=(RESAMPLES, len(peaks.speeds)))
    modes, slopes = harris(np.log(peaks.years / waits.cumsum(axis=1)), peaks.years)
    errors = (modes[:, None] + (slopes[:, None] - 1) * variate) / slopes[:, None]
    band = pivot_band(mode + slope * variate, float(slope), errors, confidence)
    return Band(*(np.maximum(each, 0) ** (1 / power) for each in band))


def pot_band(peaks: Peaks, variate: Floats, confidence: float) -> Band:
    """Exponential excesses at a Poisson rate: V = u + mean excess x (ln rate + y)."""
    count = len(peaks.speeds)
    slope = float(peaks.speeds.mean()) - peaks.threshold
    rise = math.log(count / peaks.years) + variate
    random = np.random.default_rng(SEED)
    counts = np.maximum(random.poisson(count, (RESAMPLES, 1)), 2)
    slopes = random.gamma(counts) / counts
    errors = (slopes * (np.log(counts / peaks.years) + variate) - rise) / slopes
    return pivot_band(peaks.threshold + slope * rise, slope, errors, confidence)


def fit_counts(counts: Floats, levels: Floats, years: float) -> tuple[Floats, Floats]:
    """Mode and slope of rate = exp(-(u - mode)/slope), by reweighted least squares.

    `counts` has one row a sample: storms above each level. Levels above a sample's largest
    storm are left out, and weights are the inverse binomial variance (the paper's equation 26).
    """
    rate, excess, used = counts / years, levels - levels[0], counts > 0
    log_rate = np.log(rate[:, :1])
    decay = counts[:, :1] / ((counts.sum(axis=1, keepdims=True) - counts[:, :1] / 2) * excess[1])
    for _ in range(60):
        fitted = np.exp(np.maximum(log_rate - decay * excess, -50))
        weight = used / np.maximum(1 - fitted / _TYPICAL_ANNUAL_RATE, 0.05)
        s0, s1, s2 = ((weight * fitted * excess**n).sum(axis=1, keepdims=True) for n in range(3))
        r0, r1 = ((weight * (rate - fitted) * excess**n).sum(axis=1, keepdims=True) for n in (0, 1))
        determinant = np.where(used[:, 1:2], s0 * s2 - s1**2, np.nan)
        change = (s1 * r0 - s0 * r1) / determinant
        log_rate = log_rate + np.clip((s2 * r0 - s1 * r1) / determinant, -1, 1)
        decay = np.clip(decay + change, decay / 2, decay * 2)
        if not (np.abs(change / decay) > 1e-7).any():
            break
    slope = 1 / np.where(decay > 1e-6, decay, np.nan)
    return (levels[0] + log_rate * slope)[:, 0], slope[:, 0]


def storm_count_band(peaks: Peaks, variate: Floats, confidence: float) -> Band:
    rise = float(peaks.speeds[0]) - peaks.threshold
    step = min(THRESHOLD_STEP_KMH, rise / 4)
    levels = peaks.threshold + step * np.arange(int(3 * rise / step) + 2)
    counts = (peaks.speeds[:, None] > levels + 1e-6).sum(axis=0)
    mode, slope = (each[0] for each in fit_counts(counts[None, :] * 1.0, levels, peaks.years))
    expected = peaks.years * np.exp((mode - levels) / slope)
    in_class = np.random.default_rng(SEED).poisson(
        -np.diff(expected, append=0), (RESAMPLES // 2, len(levels))
    )
    samples = in_class[:, ::-1].cumsum(axis=1)[:, ::-1]
    modes, slopes = fit_counts(samples[samples[:, 1] > 0] * 1.0, levels, peaks.years)
    speed = mode + slope * variate
    errors = (modes[:, None] + slopes[:, None] * variate - speed) / slopes[:, None]
    return pivot_band(speed, float(slope), errors, confidence)
