"""One case worked step by step, so that a reviewer can follow it with a calculator."""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dswind.methods import runup
from dswind.methods import wave_growth as growth
from dswind.methods.averaging import ratio_to_hourly
from dswind.methods.gumbel import EULER, SCALE_PER_SD, reduced_variate
from dswind.page.table import Column, Grid, Row, Table, printed
from dswind.products.parts import wave_formulas as formulas
from dswind.records.arrays import Floats
from dswind.records.basis import Basis
from dswind.records.choices import MANUAL_RATIO, MCKAY_RATIO, METHODS, Choices
from dswind.records.directions import SECTORS
from dswind.records.duration import Duration
from dswind.records.reservoir import Reservoir
from dswind.records.units import KMH_PER
from dswind.study.reservoir.freeboard import LoadCase
from dswind.study.reservoir.transposition import ratio_rule
from dswind.study.reservoir.wave_case import LawResult, WaveCase

_SYMBOLS = (
    f"g is {growth.GRAVITY} m/s2. Symbols side by side are multiplied, and ^ is a power. The angle "
    "is from head-on to the nearest edge of the 45-degree sector."
)
_FACTOR_K = f"K = {SCALE_PER_SD:.4f} (-ln(-ln(1 - 1/years)) - {EULER}) is Gumbel's factor."
FITS_BY_HAND = ("moments", "pooled")  # the methods whose arithmetic the chain shows
_RATIO_RULES = {
    MANUAL_RATIO: "the manual's (Hopkinson, 1991), for this fetch",
    MCKAY_RATIO: "McKay's (1966), for this fetch",
}
_IN_WORDS = {
    "V": "Wind scale V",
    "period T": "Peak period T",
    "height H": "Wave height H",
    "xi": "Breaker parameter xi",
    "gf": "Roughness factor gf",
}


class Step(NamedTuple):
    name: str
    how: str
    value: float
    unit: str = ""
    digits: int = 3

    @property
    def law(self) -> str:
        """The wave law that it belongs to, if any."""
        return self.name.rpartition(": ")[0]

    @property
    def label(self) -> str:
        own = self.name.rpartition(": ")[2]
        return _IN_WORDS.get(own, own)


def _table(title: str, steps: list[Step], basis: Basis, notes: list[str]) -> Table:
    columns = [Column("step"), Column("how"), Column("value", None, 4), Column("unit")]
    rows: list[Row] = [
        {"step": step.name, "how": step.how, "value": step.value, "unit": step.unit}
        for step in steps
    ]
    lines, strong = list[list[str]](), set()
    for law, group in groupby(steps, lambda step: step.law):
        if law or lines:
            strong.add(len(lines))
            heading = f"By the {formulas.LAW_NAMES[law]} law" if law else "At the dam"
            lines.append(["", heading, "", ""])
        for step in group:
            lines.append([step.label, step.how, printed(step.value, step.digits), step.unit])
    grid = Grid(
        ["Step", "How", "Value", "Unit"], lines, strong=frozenset({*strong, len(lines) - 1})
    )
    return Table("chain", title, columns, rows, basis, notes, [grid])


def one_wind_chain(case: WaveCase, reservoir: Reservoir, units: str, basis: Basis) -> Table:
    steps = [
        Step(
            "Wind U", f"{case.wind / KMH_PER[units]:g} {units}", case.wind / KMH_PER["m/s"], "m/s"
        ),
        *_water(case),
        _growth_time(case, reservoir, ""),
        *_waves_and_runup(case, reservoir),
    ]
    if np.isfinite(case.total_m):
        steps.append(Step("Above still water", "set-up + run-up", case.total_m, "m"))
    return _table("Step by step, for the worst direction", steps, basis, [_SYMBOLS])


def crest_chain(load_case: LoadCase, basis: Basis) -> Table:
    load, waves, reservoir = load_case.load, load_case.waves, load_case.reservoir
    case, steps, notes = waves.design, list[Step](), [_SYMBOLS, _FACTOR_K]
    if waves.any_direction_governs:
        steps += _any_direction(load_case)
        yearly = load_case.study.yearly
        sums = ", ".join(f"{total:.3f}" for total in yearly.sums_m)
        notes.append(
            f"Each year's largest set-up + run-up, in m, from {yearly.years[0]} to "
            f"{yearly.years[-1]}: {sums}. "
            "Each comes from that year's sector extremes, by the same steps."
        )
    steps += [*_wind(load_case), *_waves_and_runup(case, reservoir)]
    notes += _too_steep(case)
    steps.append(Step("Water level", f"the {load.name} level", load.level_m, "m"))
    crest = "level + set-up + run-up"
    if load_case.minimum_governs:
        steps.append(Step("Minimum", "more than set-up + run-up", reservoir.minimum_freeboard, "m"))
        crest = "level + minimum"
    if reservoir.settlement:
        steps.append(Step("Settlement", "as given", reservoir.settlement, "m"))
        crest += " + settlement"
    steps.append(Step("Required crest", crest, load_case.required_crest_m, "m", 2))
    title = (
        f"The {load.name} case, step by step: "
        f"the {load.return_period:g}-year wind, from {case.approach.direction}"
    )
    return _table(title, steps, basis, notes)


def _too_steep(case: WaveCase) -> Iterator[str]:
    """A caution speaks for the law that governs."""
    for result in case.by_law:
        steepness = runup.steepness(result.wave)
        if result is not case.governing_law and steepness > runup.STEEPEST_WAVE:
            yield (
                f"The {formulas.LAW_NAMES[result.law]} wave has a steepness of {steepness:.3f}, "
                f"past the {runup.STEEPEST_WAVE} to which the run-up formula holds. "
                "Its run-up is not the one used."
            )


def _fit(
    values: Floats, period: float, method: str, choices: Choices, digits: int, pooled: float | None
) -> str:
    """How a fit gave its value, with its numbers where they can be checked by hand.

    `pooled` is the standard deviation that is shared with the neighbours, if one is.
    """
    if method not in FITS_BY_HAND or (values == 0).any():
        return METHODS[method]
    factor = SCALE_PER_SD * (float(reduced_variate(np.array(period))) - EULER)
    spread = "standard deviation" if pooled is None else "pooled standard deviation"
    deviation = values.std(ddof=choices.ddof) if pooled is None else pooled
    return (
        f"mean of {len(values)} years + K x {spread}: {values.mean():.{digits}f} + "
        f"({factor:.4f}) x {deviation:.{digits}f}"
    )


def _any_direction(load_case: LoadCase) -> Iterator[Step]:
    waves, yearly = load_case.waves, load_case.study.yearly
    sector, choices = waves.governing, load_case.study.wind.record.choices
    how = f"over land, from {sector.approach.direction}; {_sector_fit(load_case)}"
    yield Step("Sector's own wind", how, _over_land(load_case, sector), choices.units, 2)
    how = "set-up + run-up from that wind alone, by the steps below"
    yield Step("Worst direction", how, sector.total_m, "m", 4)
    pooled = yearly.spread.deviation if yearly.spread else None
    how = _fit(yearly.sums_m, waves.return_period, yearly.method, choices, 4, pooled)
    yield Step(
        "Any direction",
        f"each year's largest set-up + run-up; {how}",
        waves.any_direction_m,
        "m",
        4,
    )


def _water_ratio(load_case: LoadCase) -> float:
    direction = load_case.waves.design.approach.direction
    return float(load_case.study.wind.water.ratios[SECTORS.index(direction)])


def _over_land(load_case: LoadCase, case: WaveCase) -> float:
    """A wind from the worst direction, in the study's units."""
    units = load_case.study.wind.record.choices.units
    return case.water_wind / _water_ratio(load_case) / KMH_PER[units]


def _sector_fit(load_case: LoadCase) -> str:
    waves, wind = load_case.waves, load_case.study.wind
    choices, returns = wind.record.choices, wind.water.returns
    sector, per_unit = SECTORS.index(waves.design.approach.direction), KMH_PER[choices.units]
    maxima = returns.annual.speeds[:, sector]
    maxima, spread = maxima[np.isfinite(maxima)] / per_unit, returns.samples[sector].spread
    pooled = spread.deviation / _water_ratio(load_case) / per_unit if spread else None
    return _fit(maxima, waves.return_period, choices.method, choices, 2, pooled)


def _wind(load_case: LoadCase) -> Iterator[Step]:
    waves, wind = load_case.waves, load_case.study.wind
    case, record, ratio = waves.design, wind.record, _water_ratio(load_case)
    units, per_unit = record.choices.units, KMH_PER[record.choices.units]
    how = "the sector's own, raised by trial until it gives the line above"
    if not waves.any_direction_governs:
        how = _sector_fit(load_case)
    how = f"over {record.extremes.duration.label}, at 10 m; {how}"
    yield Step("Land wind", how, _over_land(load_case, case), units, 2)
    yield from _water(case)
    rule = ratio_rule(record)
    yield Step("Water/land ratio", _RATIO_RULES.get(str(rule), "fixed"), ratio, digits=4)
    yield Step("Over-water wind", "land wind x ratio", case.water_wind / per_unit, units, 2)
    yield _growth_time(case, load_case.reservoir, ", with the U below; by trial")
    how = _duration_factor_text(case.duration_s, wind.duration_ratios[waves.return_period])
    yield Step("Duration factor", how, case.wind / case.water_wind, digits=4)
    how = "over-water wind x factor"
    if units != "m/s":
        how += f" = {case.wind / per_unit:.2f} {units}"
    yield Step("Wind U", how, case.wind / KMH_PER["m/s"], "m/s")


def _duration_factor_text(seconds: float, ratios: Mapping[int, float]) -> str:
    shorter = [known for known in ratios if known <= seconds]
    longer = [known for known in ratios if known > seconds]
    if shorter and longer:
        first, second = max(shorter), min(longer)
        return (
            f"straight in log t, between the station's {ratios[first]:.4f} at {Duration(first)} "
            f"and {ratios[second]:.4f} at {Duration(second)}"
        )
    nearest = max(shorter) if shorter else min(longer)
    scale = ratios[nearest] / ratio_to_hourly(nearest)
    if scale == 1:
        return formulas.averaging_text(seconds)
    return f"{scale:.4f} ({formulas.averaging_text(seconds)}); the first brings it to 1 hour"


def _water(case: WaveCase) -> Iterator[Step]:
    approach = case.approach
    yield Step("Fetch X", f"from {approach.direction}", approach.fetch_km * 1000, "m", 0)
    if approach.depth_m:
        yield Step("Mean depth d", "as given", approach.depth_m, "m", 2)


def _growth_time(case: WaveCase, reservoir: Reservoir, remark: str) -> Step:
    formula = formulas.law_text(case.by_law[0].law, reservoir).growth_time
    return Step("Duration t", formula + remark, case.duration_s, "s", 0)


def _waves_and_runup(case: WaveCase, reservoir: Reservoir) -> Iterator[Step]:
    approach = case.approach
    if approach.depth_m:
        yield Step("Set-up fetch F", "straight", approach.setup_fetch_km, "km")
        yield Step("Set-up", formulas.SETUP, case.setup_m, "m")
    if reservoir.slope:
        angle = min(approach.attack_deg, runup.WIDEST_ATTACK_DEG)
        how = f"{formulas.ANGLE}, at {angle:g} degrees"
        if angle < approach.attack_deg:
            how += f"; the widest that the formula takes, for {approach.attack_deg:g}"
        yield Step("Angle factor gb", how, runup.angle_factor(approach.attack_deg), digits=4)
    for result in case.by_law:
        yield from _by_one_law(case, result, reservoir)
    if reservoir.slope:
        larger = f"the larger, by {formulas.LAW_NAMES[case.governing_law.law]}"
        how = larger if len(case.by_law) > 1 else "as above"
        if case.share != runup.RUNUP_SHARE:
            how += f", x {runup.share_factor(case.share):.4f} for {case.share:.0%} of the waves"
            how += f", which is sqrt(ln {case.share:g} / ln {runup.RUNUP_SHARE:g})"
        yield Step("Run-up", how, case.runup_m, "m")


def _within_the_depth(
    text: formulas.LawText, result: LawResult, depth_m: float | None
) -> tuple[str, str]:
    """The formulas of the height and the period; where the depth stops one, its limit's."""
    wave, height, period = result.wave, text.height, text.period
    if not (wave.depth_limited and depth_m):
        return height, period
    if math.isclose(wave.period_s, growth.SHALLOW_PERIOD * math.sqrt(depth_m / growth.GRAVITY)):
        period = f"{growth.SHALLOW_PERIOD} sqrt(d/g), the most that the depth allows"
        height = text.height_at_period or height
    if math.isclose(wave.height_m, growth.SHALLOW_HEIGHT * depth_m):
        height = f"{growth.SHALLOW_HEIGHT} d, the most that the depth allows"
    return height, period


def _by_one_law(case: WaveCase, result: LawResult, reservoir: Reservoir) -> Iterator[Step]:
    law, wave, text = result.law, result.wave, formulas.law_text(result.law, reservoir)
    if text.scale:
        wind_ms = case.wind / KMH_PER["m/s"]
        scale = (
            growth.SPM_STRESS.of(wind_ms) if law == "spm" else growth.friction_velocity_ms(wind_ms)
        )
        yield Step(f"{law}: V", text.scale, scale, "m/s", 4)
    height, period = _within_the_depth(text, result, case.approach.depth_m)
    yield Step(f"{law}: period T", period, wave.period_s, "s")
    yield Step(f"{law}: height H", height, wave.height_m, "m")
    if not reservoir.slope:
        return
    breaker = runup.breaker_parameter(wave, reservoir.slope)
    how = formulas.BREAKER.replace("slope", f"{reservoir.slope:g}")
    yield Step(f"{law}: xi", how, breaker, digits=4)
    how = formulas.roughness_text(reservoir) if breaker > runup.SURGING_FROM else "the face's own"
    yield Step(f"{law}: gf", how, runup.roughness_factor(reservoir.roughness, breaker), digits=4)
    yield Step(f"{law}: 2% run-up", formulas.runup_text(reservoir), result.runup_m, "m")
