"""Fetch from a point in a lake's outline. Coordinates are metres east and north of the point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dswind.records.arrays import Floats, Ints

OFF_LAND_M = 10.0  # a shorter radial only crosses the point's own distance from the shore
_OFFSETS = {"spm": np.arange(-12, 13, 3), "saville": np.arange(-42, 43, 6)}


class SectorFetch(NamedTuple):
    bearing: int  # the central bearing that gives the largest fetch
    effective_m: float
    straight_m: float  # along that bearing
    radials: Ints  # the bearings that enter the effective fetch


def radial_lengths(rings: Sequence[Floats]) -> Floats:
    """The distance to the first shore along each whole degree; islands stop a radial."""
    starts = np.concatenate([ring[:-1] for ring in rings])
    sides = np.concatenate([np.diff(ring, axis=0) for ring in rings])
    moment = starts[:, 0] * sides[:, 1] - starts[:, 1] * sides[:, 0]
    lengths = np.zeros(360)
    for degrees in range(360):
        east, north = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        across = east * sides[:, 1] - north * sides[:, 0]
        across = np.where(across == 0, np.nan, across)
        along_ray = moment / across
        along_side = (starts[:, 0] * north - starts[:, 1] * east) / across
        hit = (along_ray > 0) & (along_side >= -1e-9) & (along_side <= 1 + 1e-9)
        lengths[degrees] = along_ray[hit].min() if hit.any() else 0
    return np.where(lengths < OFF_LAND_M, 0, lengths)


def effective_fetch(lengths: Floats, bearing: int, rule: str) -> float:
    """`spm`: the mean of 9 radials 3 degrees apart (Shore Protection Manual, 1984).
    `saville`: sum(x cos^2)/sum(cos) over 15 radials 6 degrees apart (Saville, 1962).
    """
    if lengths[bearing % 360] == 0:
        return 0.0
    radials = lengths[(bearing + _OFFSETS[rule]) % 360]
    cosine = np.cos(np.radians(_OFFSETS[rule]))
    return float(radials.mean() if rule == "spm" else (radials * cosine**2).sum() / cosine.sum())


def sector_fetches(lengths: Floats, rule: str) -> list[SectorFetch]:
    found = []
    for centre in range(0, 360, 45):
        bearings = [centre + turn for turn in sorted(range(-22, 23), key=abs)]
        best = max(bearings, key=lambda b: round(effective_fetch(lengths, b, rule), 3)) % 360
        fetch = effective_fetch(lengths, best, rule)
        found.append(SectorFetch(best, fetch, float(lengths[best]), (best + _OFFSETS[rule]) % 360))
    return found
