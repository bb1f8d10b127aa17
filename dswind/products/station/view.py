"""VIEW: the monthly extremes over time, raw and adjusted, with the anemometer's height."""

from collections.abc import Sequence

import numpy as np

from dswind.page.document import Document
from dswind.page.figure import INK, Axis, Figure, Line, Mark, Panel, axis_for, dots, year_axis
from dswind.page.table import Column, Row, Table
from dswind.products.declaration import MenuEntry, Product, Uses
from dswind.products.parts.options import OneDirection, direction_in_words
from dswind.products.parts.returns import UNITS
from dswind.products.parts.steps import step_marks
from dswind.products.request import Request
from dswind.records.arrays import Floats
from dswind.records.basis import Basis
from dswind.records.directions import DIRECTIONS
from dswind.records.history import STANDARD_HEIGHT_M
from dswind.records.months import decimal_year, year_and_month
from dswind.records.settings import Step
from dswind.records.units import KMH_PER
from dswind.study.winds.adjustment import Adjusted

_KNOWN, _INCOMPLETE, _ASSUMED, _JOINED = 0, 1, 2, 3  # line styles


def make(request: Request, options: OneDirection) -> Document:
    column, annual = request.column_of(options.direction), request.without("averaging").annual
    return request.document(
        "view",
        view_figure(annual.adjusted, column, annual.basis, annual.steps),
        monthly_table(annual.adjusted, column, annual.basis),
    )


PRODUCT = Product(
    "VIEW: monthly extremes over time.",
    place=10,
    uses=Uses((Step.UNITS, Step.RECORD, Step.HEIGHT, Step.SEASONS)).ignoring(
        averaging="it shows the record's own duration"
    ),
    make=make,
    options=OneDirection(),
    menu=(MenuEntry("Monthly extremes over time"),),
)


def monthly_table(adjusted: Adjusted, column: int, basis: Basis) -> Table:
    record, raw = adjusted.record, adjusted.record.extremes
    units, heights_m = record.choices.units, adjusted.heights_m()
    before, after = _speeds(adjusted, column)
    rows: list[Row] = []
    for row, month_number in enumerate(raw.months.tolist()):
        year, month = year_and_month(month_number)
        time = raw.times[row, column]
        rows.append(
            {
                "year": year,
                "month": None if raw.about.season else month,
                "raw": None if raw.about.adjusted_to_m else before[row],
                "adjusted": after[row],
                "height_m": heights_m[row],
                "coverage": raw.coverage[row],
                "time": "" if np.isnat(time) else str(time),
                "units": units,
            }
        )
    columns = [
        Column("year", "Year"),
        Column("month", "Month"),
        Column("raw", "Raw", 1),
        Column("adjusted", "Adjusted", 1),
        Column("height_m", "Height, m", 1),
        Column("coverage", "Coverage", 2),
        Column("time", "Time", is_time=True),
        UNITS,
    ]
    title = f"Extreme winds ({units}) from {DIRECTIONS[column]}: {record.subject}"
    return Table("view", title, columns, rows, basis, shown=False)


def view_figure(adjusted: Adjusted, column: int, basis: Basis, steps: Sequence[int] = ()) -> Figure:
    record, extremes = adjusted.record, adjusted.record.extremes
    series = _series(adjusted, column)
    last_year, _ = year_and_month(extremes.months[-1] + extremes.months_per_row - 1)
    time = year_axis(extremes.years[0], last_year + 1)
    if extremes.about.season:  # a year's name stands under its one value
        ticks = [(at + 0.5, name) for at, name in time.ticks if at < time.high]
        time = time._replace(ticks=ticks)
    scale = axis_for(record.choices.units, [0], *series.values(), count=5)
    panels = [
        Panel([*_trace(adjusted, speeds), *step_marks(steps, scale)], time, scale, title)
        for title, speeds in series.items()
    ]
    kind = "Annual" if extremes.about.season else "Monthly"
    title = f"{kind} extreme winds, {direction_in_words(DIRECTIONS[column])}: {record.subject}"
    return Figure("view", title, [*panels, _height_panel(adjusted, time)], basis)


def _speeds(adjusted: Adjusted, column: int) -> tuple[Floats, Floats]:
    """Raw and adjusted, in the chosen unit."""
    record = adjusted.record
    per_unit = KMH_PER[record.choices.units]
    return record.extremes.speeds[:, column] / per_unit, adjusted.extremes.speeds[
        :, column
    ] / per_unit


def _series(adjusted: Adjusted, column: int) -> dict[str, Floats]:
    """The traces worth drawing, by their titles."""
    raw, after = _speeds(adjusted, column)
    if adjusted.height_m is None:
        return {"Raw": raw}
    to_height = f"to {adjusted.height_m:g} m"
    if adjusted.record.extremes.about.adjusted_to_m:
        return {f"Already adjusted {to_height}": after}
    if np.allclose(raw, after, equal_nan=True):
        return {f"Raw, and adjusted {to_height}: the two are the same": raw}
    return {"Raw": raw, f"Adjusted {to_height}": after}


def _trace(adjusted: Adjusted, speeds: Floats) -> list[Mark]:
    """Whole months are joined; a month with too few readings is a lone point in a gap."""
    record, extremes = adjusted.record, adjusted.record.extremes
    step, least_coverage, span = 1, record.choices.min_coverage, "month"
    if extremes.about.season:
        step, least_coverage, span = 12, 1, "year"
    months = np.arange(extremes.months[0], extremes.months[-1] + 1, step)
    x = np.array([decimal_year(month + extremes.months_per_row / 2) for month in months])
    y = np.full(len(months), np.nan)
    places, incomplete = (
        np.searchsorted(months, extremes.months),
        extremes.coverage < least_coverage,
    )
    y[places[~incomplete]] = speeds[~incomplete]
    drawn = np.isfinite(np.pad(y, 1, constant_values=np.nan))
    alone = drawn[1:-1] & ~drawn[2:] & ~drawn[:-2]
    marks: list[Mark] = [Line(x, y, INK, marks=list(zip(x[alone], y[alone], strict=True)))]
    if np.isfinite(speeds[incomplete]).any():
        marks.append(
            dots(x[places[incomplete]], speeds[incomplete], _INCOMPLETE, f"incomplete {span}")
        )
    return marks


def _height_panel(adjusted: Adjusted, time: Axis) -> Panel:
    heights = [period.height_m for period in adjusted.periods] or [STANDARD_HEIGHT_M]
    scale = axis_for("m", [0, 1.25 * max(heights)], count=2)._replace(needs_label=False)
    marks: list[Mark] = []
    for period in adjusted.periods:
        start = max(decimal_year(period.first), time.low)
        end = min(decimal_year(period.last + 1), time.high)
        style, label = (_ASSUMED, "height assumed") if period.assumed else (_KNOWN, "height known")
        marks.append(Line([start, end], [period.height_m, period.height_m], style, label))
        if period.joined:
            label, middle = f"joined {period.joined}", [(start, scale.high / 2)]
            marks.append(Line([start, start], [0, scale.high], _JOINED, label, marks=middle))
    distinct = ", ".join(dict.fromkeys(f"{height:g}" for height in heights))
    return Panel(marks, time, scale, f"Anemometer height: {distinct} m", weight=0.3)
