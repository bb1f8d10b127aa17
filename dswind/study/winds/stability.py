"""Outliers, steps and trends in a record, which every table of it must mention."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dswind.methods.gumbel import FEWEST_YEARS, moments
from dswind.methods.homogeneity import find_steps, find_trend, is_outlier, yearly_levels
from dswind.methods.seasons import Seasons
from dswind.records.arrays import Floats, Ints
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.directions import ALL, DIRECTIONS
from dswind.records.duration import HOUR
from dswind.records.months import Season, year_and_month
from dswind.study.winds.adjustment import Adjusted, HistoryFallsShort
from dswind.study.winds.record import Record

STEP_PERIOD = 50.0
_FEWEST_MONTHS = 8  # in a year that counts
_LEAST_SHARE_OF_SEASON = 0.5  # likewise, in a record of annual values


class Finding(NamedTuple):
    when: str  # for a spike, a stuck sensor or an outlier: what `exclude` would take
    caution: Caution

    @property
    def kind(self) -> str:
        return self.caution.code.key


class Part(NamedTuple):
    """The valid seasons between two steps, with their extremes for one direction, or ALL."""

    years: Ints
    maxima: Floats

    @property
    def span(self) -> str:
        return f"{self.years[0]}-{self.years[-1]}"

    @property
    def can_be_fitted(self) -> bool:
        return len(self.years) >= FEWEST_YEARS

    def winds(self, periods: Floats) -> Floats:
        if not self.can_be_fitted:
            return np.full(len(periods), np.nan)
        return moments(self.maxima, periods)[0]


def outliers(record: Record, seasons: Seasons) -> list[Finding]:
    """Each annual extreme that stands far above the others of its direction."""
    speeds, years = seasons.speeds[seasons.valid], seasons.years[seasons.valid]
    directions_of: dict[tuple[int, float], list[str]] = {}
    for column, direction in enumerate(DIRECTIONS):
        maxima = np.nan_to_num(speeds[:, column])
        if is_outlier(maxima):
            year, speed = int(years[maxima.argmax()]), float(maxima.max())
            directions_of.setdefault((year, speed), []).append(direction)
    findings = []
    for (year, speed), directions in directions_of.items():
        sentence = (
            f"The {year} extreme of {record.choices.speed_text(speed)} ({', '.join(directions)}) "
            "is an outlier, far above the others. It pulls the fit up, and may not be real."
        )
        findings.append(Finding(str(year), Caution(Code.OUTLIER, sentence)))
    return findings


def _clearest(record: Record) -> Adjusted:
    """Adjusted 1-hour winds where the station has them: they show a step most clearly."""
    duration = record.extremes.duration
    hourly = record.other(HOUR) if duration.is_mean and duration != HOUR else None
    return Adjusted((hourly or record).without("raw"))


def shifts(record: Record, seasons: Seasons) -> list[Finding]:
    """The record's trend, or else its steps. `seasons` give the winds on either side of one."""
    try:
        adjusted = _clearest(record)
        extremes = adjusted.extremes
    except HistoryFallsShort:
        adjusted, extremes = Adjusted(record), record.extremes
    if extremes.about.season:
        what, least_coverage, fewest_rows = "annual extremes", _LEAST_SHARE_OF_SEASON, 1
    else:
        what, least_coverage = "monthly extremes", record.choices.min_coverage
        fewest_rows = _FEWEST_MONTHS
    full = extremes.rows(~(extremes.coverage < least_coverage))
    years, levels = yearly_levels(full.months, np.nan_to_num(full.speeds[:, ALL]), fewest_rows)
    if (trend := find_trend(years, levels)) is not None:
        sentence = (
            f"The {what} have a trend: they {'rise' if trend > 0 else 'fall'} by about "
            f"{abs(trend):.0%} a decade. The fit assumes no trend."
        )
        caution = Caution(Code.TREND, sentence, Remedy("Compare parts of the record", "years"))
        return [Finding(f"{years[0]}-{years[-1]}", caution)]
    steps, findings = find_steps(years, levels), []
    parts = parts_between(seasons, [step.year for step in steps])
    for step, (before, after) in zip(steps, pairwise(parts), strict=False):
        sentence = (
            f"The record has a step: its {what} are about {abs(step.change):.0%} "
            f"{'higher' if step.change > 0 else 'lower'} from {step.year} on, "
            f"and {_cause(adjusted, step.year)}. {_either_side(record, before, after)}"
        )
        caution = Caution(Code.STEP, sentence.strip(), Remedy("Compare the two parts", "years"))
        findings.append(Finding(str(step.year), caution))
    return findings


def steps_among(findings: list[Finding]) -> list[int]:
    return [int(finding.when) for finding in findings if finding.caution.code is Code.STEP]


def parts_between(seasons: Seasons, steps: list[int], column: int = ALL) -> list[Part]:
    usable = seasons.valid & (seasons.speeds[:, column] > 0)
    years, maxima = seasons.years[usable], seasons.speeds[usable, column]
    cuts = np.searchsorted(years, steps)
    return list(map(Part, np.split(years, cuts), np.split(maxima, cuts)))


def _either_side(record: Record, before: Part, after: Part) -> str:
    winds = [
        f"{record.choices.speed_text(part.winds(np.array([STEP_PERIOD]))[0], 1)} for {part.span}"
        for part in (before, after)
        if part.can_be_fitted
    ]
    if not winds:
        return ""
    duration = record.extremes.duration
    what = f"wind of {duration.label}" if duration.is_mean else duration.label
    if record.season != Season():
        what += f" in {record.season.label}"
    text = f"The station's {STEP_PERIOD:g}-year {what}, by moments, is {' and '.join(winds)}"
    if len(winds) == 1:
        text += (
            f"; the part just {'after' if before.can_be_fitted else 'before'} is too short to fit"
        )
    return f"{text}."


def _cause(adjusted: Adjusted, step_year: int) -> str:
    for period in adjusted.periods[1:]:
        year, _ = year_and_month(period.first)
        if abs(year - step_year) <= 1:
            return f"the adjustment does not remove the change of {period.first_text}"
    return "no known change of the anemometer explains it"
