"""Wind speed against averaging time, over open terrain at 10 m."""

import math
from collections.abc import Mapping

import numpy as np

from dswind.records.duration import FASTEST_MILE, Duration
from dswind.records.units import KMH_PER

LONGEST_S = 36_000  # the curve's range ends at 10 hours


def ratio_to_hourly(seconds: float) -> float:
    """U_t / U_3600, from the Coastal Engineering Manual's fit; for 1 s to 10 hours."""
    if seconds == 3600:
        return 1.0
    if seconds < 3600:
        return 1.277 + 0.296 * math.tanh(0.9 * math.log10(45 / seconds))
    return 1.5334 - 0.15 * math.log10(seconds)


def _mile_seconds(speed_kmh: float) -> float:
    return 3600 * KMH_PER["mph"] / speed_kmh


def convert_speed(speed_kmh: float, source: Duration, target: Duration) -> float:
    """The fastest mile's averaging time follows from its own speed."""
    if not speed_kmh > 0:
        return speed_kmh
    seconds = _mile_seconds(speed_kmh) if source == FASTEST_MILE else source.seconds
    hourly = speed_kmh / ratio_to_hourly(seconds)
    if target != FASTEST_MILE:
        return hourly * ratio_to_hourly(target.seconds)
    mile = hourly
    for _ in range(20):
        mile = hourly * ratio_to_hourly(_mile_seconds(mile))
    return mile


def on_duration_curve(seconds: float, known: Mapping[int, float]) -> float:
    """Interpolate known speeds in log time; beyond them, follow the standard curve's shape."""
    times = sorted(known)
    nearest = min(max(seconds, times[0]), times[-1])
    speed = np.interp(math.log(nearest), np.log(times), [known[time] for time in times])
    return float(speed) * ratio_to_hourly(seconds) / ratio_to_hourly(nearest)
