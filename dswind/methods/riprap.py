"""The stone that stays on a slope under waves, in fresh water. In SI; a `slope` of 3 is 1 in 3."""

import math
from typing import NamedTuple

from dswind.methods.wave_growth import Wave, deep_wavelength_m

WATER_DENSITY = 1000.0
ROCK_DENSITY = 2650.0

HUDSON_K = 2.2  # graded angular riprap (Shore Protection Manual, 1984; from memory)
TENTH_OVER_SIGNIFICANT = 1.27  # the mean of the highest tenth of the waves, over H

PEAK_OVER_MEAN_PERIOD = 1.2
PLUNGING, PLUNGING_PERMEABILITY_POWER = 6.2, 0.18
SURGING, SURGING_PERMEABILITY_POWER = 1.0, -0.13
DAMAGE_POWER = 0.2
ONLY_PLUNGING_FROM_SLOPE = 4.0

# The per cent of the mass that is in lighter stones, and their limit over the median mass (ACES).
GRADATION = {0: 0.125, 15: 0.4, 50: 1.0, 85: 1.96, 100: 4.0}
STONES_IN_LAYER = 2


class Stone(NamedTuple):
    mass_kg: float
    size_m: float  # the nominal diameter: the side of a cube of that mass


class Armour(NamedTuple):
    """What Van der Meer's formulas need besides the wave and the slope."""

    rock_density: float = ROCK_DENSITY
    permeability: float = 0.1  # P: rock on a filter over an impermeable core
    damage: float = 2.0  # S: the start of damage
    waves: float = 3000.0  # N, in the storm


class Span(NamedTuple):
    """A quantity's value, beside the range over which a formula was tested."""

    quantity: str
    value: float
    low: float
    high: float


def buoyant_density(rock_density: float) -> float:
    """Delta = rock density / water density - 1."""
    return rock_density / WATER_DENSITY - 1


def stone_of_mass(mass_kg: float, rock_density: float) -> Stone:
    """Dn = (M / rock density)^(1/3)."""
    return Stone(mass_kg, math.cbrt(mass_kg / rock_density))


def hudson(
    height_m: float, slope: float, rock_density: float = ROCK_DENSITY, stability: float = HUDSON_K
) -> Stone:
    """The median stone, M50 = rock density H^3 / (K Delta^3 cot alpha) (Hudson, 1959).

    The Shore Protection Manual (1984) puts 1.27 times the significant height for H.
    """
    delta = buoyant_density(rock_density)
    return stone_of_mass(rock_density * height_m**3 / (stability * delta**3 * slope), rock_density)


def mean_steepness(wave: Wave) -> float:
    """H/L, with the deep-water wavelength of the mean period T/1.2."""
    return wave.height_m / deep_wavelength_m(wave.period_s / PEAK_OVER_MEAN_PERIOD)


def mean_breaker_parameter(wave: Wave, slope: float) -> float:
    """xi_m = tan(alpha) / sqrt(H/L)."""
    return 1 / slope / math.sqrt(mean_steepness(wave))


def is_plunging(wave: Wave, slope: float, permeability: float) -> bool:
    """Does Van der Meer's plunging formula apply, rather than the surging one?

    It does below xi_m = (6.2 P^0.31 sqrt(tan alpha))^(1/(P + 0.5)), where the two meet, and on
    every slope of 1 in 4 or flatter.
    """
    power = PLUNGING_PERMEABILITY_POWER - SURGING_PERMEABILITY_POWER
    ratio = PLUNGING / SURGING * permeability**power / math.sqrt(slope)
    meeting: float = ratio ** (1 / (permeability + 0.5))
    return slope >= ONLY_PLUNGING_FROM_SLOPE or mean_breaker_parameter(wave, slope) < meeting


def van_der_meer(wave: Wave, slope: float, armour: Armour) -> Stone:
    """The median stone by Van der Meer (1988), for deep water at the toe.

    Plunging: H/(Delta Dn50) = 6.2 P^0.18 (S/sqrt N)^0.2 / sqrt(xi_m).
    Surging: H/(Delta Dn50) = 1.0 P^-0.13 (S/sqrt N)^0.2 sqrt(cot alpha) xi_m^P.
    """
    breaker, permeability = mean_breaker_parameter(wave, slope), armour.permeability
    if is_plunging(wave, slope, permeability):
        stability = PLUNGING * permeability**PLUNGING_PERMEABILITY_POWER / math.sqrt(breaker)
    else:
        stability = SURGING * permeability**SURGING_PERMEABILITY_POWER
        stability *= math.sqrt(slope) * breaker**permeability
    stability *= (armour.damage / math.sqrt(armour.waves)) ** DAMAGE_POWER
    size_m = wave.height_m / (buoyant_density(armour.rock_density) * stability)
    return Stone(armour.rock_density * size_m**3, size_m)


def outside_van_der_meer(wave: Wave, slope: float, armour: Armour) -> list[Span]:
    """The quantities beyond Van der Meer's tests, with the ranges of the Deltares toolbox.

    The steepness is the one in his formulas; the toolbox takes the peak period's, which is less.
    """
    spans = [
        Span("mean wave steepness", mean_steepness(wave), 0.005, 0.06),
        Span("slope", slope, 1.1, 7),
        Span("rock density", armour.rock_density, 2000, 3100),
        Span("permeability", armour.permeability, 0.1, 0.6),
        Span("number of waves", armour.waves, 0, 7500),
    ]
    return [span for span in spans if not span.low <= span.value <= span.high]


def gradation(median: Stone) -> dict[int, Stone]:
    """The stone that 0, 15, 50, 85 and 100% of the riprap is lighter than, by mass (ACES)."""
    return {
        percent: Stone(ratio * median.mass_kg, math.cbrt(ratio) * median.size_m)
        for percent, ratio in GRADATION.items()
    }


def layer_thickness_m(median: Stone) -> float:
    """Two median stones, measured square to the slope (ACES)."""
    return STONES_IN_LAYER * median.size_m
