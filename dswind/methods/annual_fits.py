"""Other fits to annual extremes. Each takes rows of rising samples, so resampling is one call."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from dswind.methods.gumbel import EULER, SCALE_PER_SD, Band, plotting_positions
from dswind.records.arrays import Floats

LineFit: TypeAlias = Callable[[Floats], tuple[Floats, Floats]]  # rows to modes and slopes
RESAMPLES = 2000
SEED = 1991


def _regression(rows: Floats, variate: Floats) -> tuple[Floats, Floats]:
    centred = variate - variate.mean()
    slope = rows @ centred / (centred @ centred)
    return rows.mean(axis=-1) - slope * variate.mean(), slope


def least_squares(rows: Floats) -> tuple[Floats, Floats]:
    return _regression(rows, plotting_positions(rows.shape[-1], 0))


def gringorten(rows: Floats) -> tuple[Floats, Floats]:
    return _regression(rows, plotting_positions(rows.shape[-1]))


def likelihood(rows: Floats) -> tuple[Floats, Floats]:
    """Newton's method on slope = mean(x) - sum(x w)/sum(w), with w = exp(-x/slope)."""
    excess = rows - rows[..., :1]
    slope = SCALE_PER_SD * excess.std(axis=-1)
    for _ in range(50):
        weight = np.exp(-excess / slope[..., None])
        mean = (excess * weight).sum(axis=-1) / weight.sum(axis=-1)
        variance = (excess**2 * weight).sum(axis=-1) / weight.sum(axis=-1) - mean**2
        change = (slope - excess.mean(axis=-1) + mean) / (1 + variance / slope**2)
        slope = np.maximum(slope - change, slope / 2)
        if np.abs(change / slope).max() < 1e-10:
            break
    return rows[..., 0] - slope * np.log(np.exp(-excess / slope[..., None]).mean(axis=-1)), slope


def _l_moments(rows: Floats) -> tuple[Floats, Floats, Floats]:
    count = rows.shape[-1]
    rank = np.arange(count)
    b0 = rows.mean(axis=-1)
    b1 = (rows * rank / (count - 1)).mean(axis=-1)
    b2 = (rows * rank * (rank - 1) / ((count - 1) * (count - 2))).mean(axis=-1)
    return b0, 2 * b1 - b0, 6 * b2 - 6 * b1 + b0


def l_moments(rows: Floats) -> tuple[Floats, Floats]:
    mean, spread, _ = _l_moments(rows)
    slope = spread / math.log(2)
    return mean - EULER * slope, slope


def pivot_band(speed: Floats, scale: float, errors: Floats, confidence: float) -> Band:
    """Limits from simulated values of (estimate - truth)/(fitted scale), one row a sample.

    For a location and scale family that ratio does not depend on the parameters, so the limits
    are exact where the model is right.
    """
    low, high = np.nanquantile(errors, [0.5 - confidence / 2, 0.5 + confidence / 2], axis=0)
    return Band(speed, speed - high * scale, speed - low * scale)


def _standard_samples(count: int) -> Floats:
    return np.sort(np.random.default_rng(SEED).gumbel(size=(RESAMPLES, count)), axis=1)


def line_band(fit: LineFit, maxima: Floats, variate: Floats, confidence: float) -> Band:
    mode, slope = fit(np.sort(maxima))
    modes, slopes = fit(_standard_samples(len(maxima)))
    errors = (modes[:, None] + (slopes[:, None] - 1) * variate) / slopes[:, None]
    return pivot_band(mode + slope * variate, float(slope), errors, confidence)


def gev(rows: Floats) -> tuple[Floats, Floats, Floats]:
    """Location, scale and shape k by L-moments (Hosking's approximation); k > 0 is bounded."""
    from scipy.special import gamma

    mean, spread, third = _l_moments(rows)
    c = 2 / (3 + third / spread) - math.log(2) / math.log(3)
    shape = np.clip(7.8590 * c + 2.9554 * c**2, -0.95, 3)
    shape = np.where(np.abs(shape) < 1e-6, 1e-6, shape)
    scale = spread * shape / ((1 - 2.0**-shape) * gamma(1 + shape))
    return mean - scale * (1 - gamma(1 + shape)) / shape, scale, shape


def gev_speed(location: Floats, scale: Floats, shape: Floats, variate: Floats) -> Floats:
    return location - scale * np.expm1(-shape * variate) / shape


def gev_band(maxima: Floats, variate: Floats, confidence: float) -> Band:
    """Limits by resampling from the fit, with the error measured against the fitted rise."""
    location, scale, shape = gev(np.sort(maxima))
    speed = gev_speed(location, scale, shape, variate)
    fits = gev(gev_speed(location, scale, shape, _standard_samples(len(maxima))))
    locations, scales, shapes = (each[:, None] for each in fits)
    speeds = gev_speed(locations, scales, shapes, variate)
    # The tail's uncertainty grows with the tail itself, so the rise is the natural yardstick.
    top = np.maximum(variate, 1.0)
    rises = gev_speed(locations, scales, shapes, top) - locations
    rise = gev_speed(location, scale, shape, top) - location
    return pivot_band(speed, 1.0, (speeds - speed) / rises * rise, confidence)
