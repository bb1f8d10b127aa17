"""Wind waves (Coastal Engineering Manual), set-up and run-up (EurOtop, 2018). SI units."""

import math
from collections.abc import Callable
from typing import NamedTuple

GRAVITY = 9.81
PERIOD_COEFFICIENT = 0.651
_FULLY_DEVELOPED_HEIGHT, _FULLY_DEVELOPED_PERIOD = 211.5, 239.8
_SURGING_FROM = 1.8
_STEEPEST_ATTACK = 80.0


class Wave(NamedTuple):
    height_m: float  # significant
    period_s: float  # at the spectral peak
    depth_limited: bool = False


def grown_wave(
    wind_ms: float,
    fetch_m: float,
    depth_m: float = math.inf,
    period_coefficient: float = PERIOD_COEFFICIENT,
) -> Wave:
    """The fetch-limited wave under a wind at 10 m.

    In shallow water the period stops at 9.78 sqrt(d/g), the height is that of the fetch at
    which it does, and no height exceeds 0.6 d.
    """
    friction = wind_ms * math.sqrt(0.001 * (1.1 + 0.035 * wind_ms))
    fetch = GRAVITY * fetch_m / friction**2
    longest_s = 9.78 * math.sqrt(depth_m / GRAVITY)
    period = min(period_coefficient * fetch ** (1 / 3), _FULLY_DEVELOPED_PERIOD)
    period_s = period * friction / GRAVITY
    if period_s > longest_s:
        fetch = (GRAVITY * longest_s / friction / period_coefficient) ** 3
    height_m = min(0.0413 * math.sqrt(fetch), _FULLY_DEVELOPED_HEIGHT) * friction**2 / GRAVITY
    limited = period_s > longest_s or height_m > 0.6 * depth_m
    return Wave(min(height_m, 0.6 * depth_m), min(period_s, longest_s), limited)


def growth_time_s(wind_ms: float, fetch_m: float) -> float:
    """How long the wind must blow for the waves to reach the fetch's limit."""
    return float(77.23 * fetch_m**0.67 / (wind_ms**0.34 * GRAVITY**0.33))


def critical_wind(wind_over: Callable[[float], float], fetch_m: float) -> tuple[float, float]:
    """The duration and wind at which the averaging time equals the growth time."""
    seconds = 3600.0
    for _ in range(30):
        seconds = growth_time_s(wind_over(seconds), fetch_m)
    return seconds, wind_over(seconds)


def deep_wavelength_m(period_s: float) -> float:
    return GRAVITY * period_s**2 / (2 * math.pi)


def setup_m(wind_kmh: float, fetch_km: float, depth_m: float) -> float:
    """The Zuider Zee formula, for a set-up that is small beside the mean depth."""
    return wind_kmh**2 * fetch_km / (62_800 * depth_m)


def breaker_parameter(wave: Wave, slope: float) -> float:
    """On a slope of 1 in `slope`, with the spectral period taken as the peak period over 1.1."""
    return 1 / slope / math.sqrt(wave.height_m / deep_wavelength_m(wave.period_s / 1.1))


def runup_m(
    wave: Wave, slope: float, roughness: float, attack_deg: float = 0.0, design: bool = True
) -> float:
    """The height that 2% of the waves reach, on a straight slope without a berm."""
    breaker = breaker_parameter(wave, slope)
    oblique = 1 - 0.0022 * min(abs(attack_deg), _STEEPEST_ATTACK)
    surging = min(max(breaker - _SURGING_FROM, 0) / (10 - _SURGING_FROM), 1)
    breaking, ceiling = (1.75, 1.07) if design else (1.65, 1.0)
    relative = breaking * breaker
    if breaker > 0.5:  # the ceiling is for steep slopes; it turns negative on very gentle ones
        relative = min(relative, ceiling * (4 - 1.5 / math.sqrt(breaker)))
    return relative * (roughness + surging * (1 - roughness)) * oblique * wave.height_m
