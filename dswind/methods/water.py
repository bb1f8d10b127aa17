"""Land winds carried onto a reservoir (TRANSPOSE)."""

import numpy as np

from dswind.methods.height import scale_extremes
from dswind.records.arrays import Floats
from dswind.records.directions import ALL
from dswind.records.history import STANDARD_HEIGHT_M
from dswind.records.terrain import WATER

FULL_FETCH_KM = 6.0
# McKay (1966), as quoted by Hopkinson (1991); the point at 0 km is ours.
_MCKAY_FETCH_KM = (0.0, 0.8, 1.6, 3.2, 6.4, 9.6)
_MCKAY_RATIO = (1.0, 1.08, 1.13, 1.21, 1.28, 1.31)


def fetch_weight(fetch_km: float) -> float:
    """The share of the full over-water gain that a fetch allows: 0 at the shore, 1 from 6 km."""
    ratio, full = np.interp([fetch_km, FULL_FETCH_KM], _MCKAY_FETCH_KM, _MCKAY_RATIO)
    return min(1.0, float((ratio - 1) / (full - 1)))


def water_ratio(
    power: float, gradient_height_m: float, land_height_m: float, fetch_km: float = FULL_FETCH_KM
) -> float:
    """Wind at 10 m over water, over the land wind at `land_height_m`.

    Up the land profile to its gradient height and down the water profile (Hopkinson, 1991).
    """
    over_water = (WATER.gradient_height_m / STANDARD_HEIGHT_M) ** WATER.power
    full = (gradient_height_m / STANDARD_HEIGHT_M) ** power / over_water
    to_standard = (STANDARD_HEIGHT_M / land_height_m) ** power
    return float(to_standard * (1 + fetch_weight(fetch_km) * (full - 1)))


def transpose_extremes(speeds: Floats, ratios: Floats) -> Floats:
    """ALL is the largest sector result, and never under its own value times the least ratio."""
    factors = ratios.copy()
    has_sectors = np.isfinite(speeds[:, :ALL]).all(axis=1)
    factors = np.tile(factors, (len(speeds), 1))
    factors[has_sectors, ALL] = ratios[:ALL].min()
    return scale_extremes(speeds, factors, one_reading=False)
