"""The wind before divergence is removed: profile, blocking, and observations blended in."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import maximum_filter

from dswind.methods.exposure import BOUNDARY_LAYER_M
from dswind.records.arrays import Floats
from dswind.records.grid import Grid

STABLE_BUOYANCY = 0.02  # per second: a strong inversion
STABLE_VERTICAL_WEIGHT = 0.1
BLOCKING_RADIUS_M = 5000.0
STATION_DEPTH_M = 500.0  # over which a station's influence fades with height
# By the tens digit of a USGS land use code. RWDI (1998) gives 1, 3, 4, 8 and 9; the rest are ours.
LAND_USE_ROUGHNESS_M = {1: 1.0, 2: 0.05, 3: 0.05, 4: 1.0, 5: 0.003, 6: 0.2, 7: 0.05, 8: 0.2, 9: 0.2}


def profile(height_m: Floats | float, exponent: Floats | float) -> Floats:
    """The wind at a height above ground, as a share of the wind above the boundary layer."""
    return np.asarray(np.minimum(np.asarray(height_m) / BOUNDARY_LAYER_M, 1) ** exponent)


def blocked(east: Floats, north: Floats, grid: Grid, above_ground: Floats) -> tuple[Floats, Floats]:
    """Where the Froude number U/(N h) is under 1, the wind (km/h) loses part of its uphill share.

    h is the climb to the highest ground within 5 km.
    """
    reach = 2 * round(BLOCKING_RADIUS_M / grid.spacing) + 1
    climb = maximum_filter(grid.elevation, reach, mode="nearest") - grid.elevation - above_ground
    froude = np.hypot(east, north) / 3.6 / (STABLE_BUOYANCY * np.maximum(climb, 1e-6))
    up_y, up_x = np.gradient(grid.elevation, grid.spacing)
    steepness = np.maximum(np.hypot(up_x, up_y), 0.02)  # nearly level ground blocks little
    up_x, up_y = up_x / steepness, up_y / steepness
    # The components point upwind, so a wind that climbs has a negative share along the slope.
    climbing = np.minimum(east * up_x + north * up_y, 0) * np.maximum(1 - froude, 0)
    return east - climbing * up_x, north - climbing * up_y


def by_inverse_distance(
    x: Floats,
    y: Floats,
    places: Sequence[tuple[float, float]],
    values: Sequence[float],
    radius_m: float = np.inf,
) -> Floats:
    """Weights 1/r^2. Zero takes part too, as if it had been observed `radius_m` away."""
    weights = [1 / ((x - east) ** 2 + (y - north) ** 2 + 1) for east, north in places]
    total = sum(weight * value for weight, value in zip(weights, values, strict=True))
    return np.asarray(total / (sum(weights) + 1 / radius_m**2))
