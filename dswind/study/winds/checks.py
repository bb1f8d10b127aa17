"""Looking a record over before it is trusted. Nothing is changed here."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dswind.library.holdings import OBSERVED
from dswind.library.station_records import kept_observations
from dswind.methods import faults
from dswind.methods.homogeneity import FEWEST_FOR_TREND, gumbel_skew_range, power_from_heights, skew
from dswind.methods.resample import hourly
from dswind.methods.seasons import Seasons
from dswind.methods.significance import SIGNIFICANT, TrendTest, trend_test
from dswind.records.arrays import Ints
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.choices import Choices
from dswind.records.directions import ALL, DIRECTIONS
from dswind.records.months import time_text
from dswind.records.observations import Series
from dswind.records.terrain import POWER_RANGE
from dswind.study.winds.adjustment import Adjusted
from dswind.study.winds.record import Record
from dswind.study.winds.stability import Finding, Part, outliers, parts_between, shifts, steps_among
from dswind.study.winds.thunderstorms import Thunder, reported_thunder

WIDEST_USEFUL_LIMIT = 0.1  # about the whole range from open water to rough farmland
_FEWEST_YEARS_FOR_SKEW = 10


class PowerEstimate(NamedTuple):
    direction: str
    power: float
    limit: float  # at 95% confidence

    @property
    def is_conclusive(self) -> bool:
        lowest, highest = POWER_RANGE
        return self.limit <= WIDEST_USEFUL_LIMIT and lowest <= self.power <= highest


class Trend(NamedTuple):
    direction: str
    years: int
    test: TrendTest


@dataclass(frozen=True)
class Checks:
    record: Record
    findings: list[Finding]
    powers: list[PowerEstimate]
    parts: list[Part]  # between its steps; none if it has no step
    trends: list[Trend]
    basis: Basis


def check(record: Record) -> Checks:
    relaxed = Adjusted(replace(record, choices=replace(record.choices, relax=True))).seasons
    skew_text, skew_findings = _skew(record, relaxed)
    facts, findings = {Topic.SKEW: skew_text}, []
    observations = kept_observations(record.library, record.station.id)
    if observations is not None and record.choices.record == OBSERVED:
        hours = hourly(observations)
        findings += _spikes(hours, reported_thunder(observations), record.choices)
        findings += _stuck_spells(hours, record.choices)
    else:
        facts[Topic.NOT_CHECKED] = "spikes and stuck sensors, which extremes alone cannot show"
    trends = _trends(relaxed)
    changes = shifts(record, relaxed) or _trend_findings(record, relaxed, trends)
    findings += outliers(record, relaxed) + changes + skew_findings
    parts = parts_between(relaxed, steps) if (steps := steps_among(changes)) else []
    powers = power_estimates(record)
    if not powers:
        facts[Topic.BEST_POWER] = "cannot be estimated without raw winds from two heights"
    return Checks(record, findings, powers, parts, trends, Adjusted(record).basis.add(facts))


def _trends(seasons: Seasons) -> list[Trend]:
    trends = []
    for direction, maxima in zip(DIRECTIONS, seasons.speeds.T, strict=True):
        usable = seasons.valid & np.isfinite(maxima)
        if (count := int(usable.sum())) >= FEWEST_FOR_TREND:
            trends.append(
                Trend(direction, count, trend_test(seasons.years[usable], maxima[usable]))
            )
    return trends


def _trend_findings(record: Record, seasons: Seasons, trends: list[Trend]) -> list[Finding]:
    """The annual extremes may drift where the monthly ones do not."""
    test = next((trend.test for trend in trends if trend.direction == "ALL"), None)
    if test is None or test.chance > SIGNIFICANT:
        return []
    sentence = (
        f"The annual extremes have a trend: they {'rise' if test.per_decade > 0 else 'fall'} by "
        f"about {record.choices.speed_text(abs(test.per_decade), 1)} a decade. "
        "The fit assumes no trend."
    )
    caution = Caution(Code.TREND, sentence, Remedy("Compare parts of the record", "years"))
    years = seasons.years[seasons.valid]
    return [Finding(f"{years[0]}-{years[-1]}", caution)]


def power_estimates(record: Record) -> list[PowerEstimate]:
    """Empty where the anemometer never moved, or its raw winds are not known."""
    extremes, heights = record.extremes, Adjusted(record).heights_m()
    usable = np.isfinite(heights) & ~(extremes.coverage < record.choices.min_coverage)
    if extremes.about.adjusted_to_m or len(set(heights[usable].tolist())) < 2:
        return []
    months, speeds = extremes.months[usable], np.nan_to_num(extremes.speeds[usable])
    return [
        PowerEstimate(direction, *power_from_heights(months, speeds[:, column], heights[usable]))
        for column, direction in enumerate(DIRECTIONS)
        if extremes.directional or column == ALL
    ]


def _stamp(seconds: int) -> str:
    return time_text(seconds).replace(" ", "T")


def _spikes(hours: Series, thunder: Thunder | None, choices: Choices) -> list[Finding]:
    """The highest first."""
    around, findings = faults.neighbour_peak(hours.speed), []
    for hour in sorted(faults.spikes(hours), key=lambda hour: -hours.speed[hour]):
        sentence = (
            f"{choices.speed_text(hours.speed[hour])}, with at most "
            f"{choices.speed_text(around[hour])} in the two hours either side. "
            f"{_weather_at(hours.time[[hour]], thunder)}"
        )
        findings.append(Finding(_stamp(hours.time[hour]), Caution(Code.SPIKE, sentence)))
    return findings


def _weather_at(time: Ints, thunder: Thunder | None) -> str:
    if thunder and thunder.touches(time, time).all():
        return "It fell in a reported thunderstorm, so it is likely to be real."
    if thunder and thunder.can_tell(time).all():
        return "No thunderstorm was reported within an hour of it: a squall, or a typing error?"
    return "A thunderstorm can do this; so can a typing error."


def _stuck_spells(hours: Series, choices: Choices) -> list[Finding]:
    """The longest first."""
    spells = [range(first, last + 1) for first, last in faults.stuck_runs(hours)]
    findings = []
    for spell in sorted(spells, key=len, reverse=True):
        when = f"{_stamp(hours.time[spell[0]])}..{_stamp(hours.time[spell[-1]])}"
        sentence = (
            f"{choices.speed_text(hours.speed[spell[0]])} for {len(spell)} hours on end: "
            "an iced or stuck sensor?"
        )
        findings.append(Finding(when, Caution(Code.STUCK, sentence)))
    return findings


def _skew(record: Record, seasons: Seasons) -> tuple[str, list[Finding]]:
    """The skew in words, and a finding if Gumbel's distribution would seldom give it."""
    maxima = seasons.speeds[seasons.valid, ALL]
    maxima = maxima[np.isfinite(maxima)]
    if len(maxima) < _FEWEST_YEARS_FOR_SKEW or np.ptp(maxima) == 0:
        return "too few years to tell", []
    measured = float(skew(maxima))
    low, high = gumbel_skew_range(len(maxima))
    usual = f"Gumbel samples of {len(maxima)} years lie between {low:z.1f} and {high:z.1f}"
    if low <= measured <= high:
        return f"{measured:.2f}, which is ordinary: {usual}", []
    sentence = (
        f"The annual extremes have a {'longer' if measured > high else 'shorter'} upper tail than "
        f"Gumbel's distribution. Their skew is {measured:.2f}, and {usual}."
    )
    remedy = Remedy("Try other fits", output="compare", station=record.station.id)
    finding = Finding("", Caution(Code.SKEW, sentence, remedy))
    return f"{measured:.2f}, which is unusual: {usual}", [finding]
