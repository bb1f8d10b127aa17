"""Winds corrected to 10 m over open terrain, after RWDI (1998)."""

import math
from collections.abc import Sequence

import numpy as np

from dswind.records.arrays import Floats
from dswind.records.duration import FASTEST_MILE, GUST, Duration
from dswind.records.history import STANDARD_HEIGHT_M
from dswind.records.terrain import TERRAIN_CLASSES, Patch

BOUNDARY_LAYER_M = 600.0
OPEN_EXPONENT = TERRAIN_CLASSES["open"]
# The study's turbulence intensity for each exponent, from its text and its four stations.
_EXPONENTS = (0.10, 0.14, 0.155, 0.17, 0.20, 0.24, 0.33)
_TURBULENCE = (0.11, 0.17, 0.19, 0.22, 0.27, 0.35, 0.40)
_SIGMAS_ABOVE_MEAN = {GUST: 3.0, FASTEST_MILE: 1.5}
# Counihan (1975): exponent = a + b log z0 + c (log z0)^2, for z0 from 0.001 to 5 m.
_COUNIHAN = (0.24, 0.096, 0.016)


def exponent_of_roughness(roughness_m: Floats | float) -> Floats:
    a, b, c = _COUNIHAN
    log = np.log10(np.maximum(roughness_m, 0.001))
    return np.asarray(a + b * log + c * log**2)


def roughness_of_exponent(exponent: float) -> float:
    a, b, c = _COUNIHAN
    return float(10 ** ((math.sqrt(max(b * b - 4 * c * (a - exponent), 0)) - b) / (2 * c)))


def equivalent_exponent(upwind: Sequence[Patch], height_m: float) -> float:
    """The one exponent that gives the same wind at `height_m` as a run of roughness changes.

    Each change grows an internal boundary layer of depth 0.28 z0 (x/z0)^0.8, with z0 the rougher
    side's (Wood, 1982). Within a layer the wind follows the power law of the ground that made it.
    """
    exponents = [p.exponent or float(exponent_of_roughness(p.roughness_m or 0)) for p in upwind]
    lengths = [p.roughness_m or roughness_of_exponent(p.exponent or 0) for p in upwind]
    log_ratio, below = 0.0, height_m
    for index, patch in enumerate(upwind):
        rougher = max(lengths[index : index + 2])
        depth = 0.28 * rougher * (patch.to_m / rougher) ** 0.8
        top = min(max(depth, below), BOUNDARY_LAYER_M)
        log_ratio += exponents[index] * math.log(top / below)
        below = top
    return log_ratio / math.log(BOUNDARY_LAYER_M / height_m)


def open_terrain_factor(exponent: float, height_m: float, duration: Duration) -> float:
    """Up to 600 m and down over open terrain. A gust is U + 3 sigma, a fastest mile U + 1.5."""
    mean = (BOUNDARY_LAYER_M / height_m) ** exponent
    mean *= (STANDARD_HEIGHT_M / BOUNDARY_LAYER_M) ** OPEN_EXPONENT
    sigmas = _SIGMAS_ABOVE_MEAN.get(duration, 0.0)
    site, standard = np.interp([exponent, OPEN_EXPONENT], _EXPONENTS, _TURBULENCE)
    return float(mean * (1 + sigmas * standard) / (1 + sigmas * site))
