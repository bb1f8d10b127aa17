"""Faults of the sensor or the archive, in hourly winds."""

import numpy as np

from dswind.records.arrays import Floats, Ints, run_starts
from dswind.records.observations import Series

SPIKE_RATIO = 2.0
SPIKE_JUMP_KMH = 40.0
STUCK_HOURS = 18
STUCK_CALM_HOURS = 72


def neighbour_peak(speed: Floats) -> Floats:
    """The strongest wind of the two hours on either side; NaN if none was observed."""
    padded = np.pad(speed, 2, constant_values=np.nan)
    return np.asarray(np.fmax.reduce([padded[at : at + len(speed)] for at in (0, 1, 3, 4)]))


def spikes(series: Series) -> Ints:
    """Hours at twice their neighbours' wind and 40 km/h above it."""
    around = neighbour_peak(series.speed)
    return np.flatnonzero(
        (series.speed >= SPIKE_RATIO * around) & (series.speed >= around + SPIKE_JUMP_KMH)
    )


def stuck_runs(series: Series) -> list[tuple[int, int]]:
    """First and last index of each long run of one speed. Real calms last longer than winds."""
    starts = run_starts(series.speed)
    lengths = np.diff(starts, append=len(series.speed))
    long = lengths >= np.where(series.speed[starts] > 0, STUCK_HOURS, STUCK_CALM_HOURS)
    return [(int(s), int(s + n - 1)) for s, n in zip(starts[long], lengths[long], strict=True)]
