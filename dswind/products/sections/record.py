"""The station's record: its history, its checks and its annual extremes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dswind.library.exclusions import read_exclusions
from dswind.methods.homogeneity import FEWEST_FOR_OUTLIER, FEWEST_FOR_STEP
from dswind.page.document import Part, Prose
from dswind.page.figure import Figure
from dswind.page.numbering import section, see_figure, see_table
from dswind.page.table import Column, Row, Table
from dswind.products.parts.listings import history_table
from dswind.products.parts.options import direction_in_words
from dswind.products.sections.by_period import winds_side_by_side
from dswind.products.sections.findings import Findings
from dswind.products.station import annual, check, view
from dswind.records.basis import Topic
from dswind.records.cautions import Code
from dswind.records.directions import ALL, DIRECTIONS
from dswind.records.errors import DswindError
from dswind.records.settings import Settings
from dswind.records.text import listed
from dswind.study.winds.annual import annual_extremes
from dswind.study.winds.comparison import REFERENCE_PERIOD
from dswind.study.winds.other_years import longer_record, with_every_year, years_left_out
from dswind.study.winds.record import open_in_any_season
from dswind.study.winds.returns import return_winds
from dswind.study.winds.stability import parts_between


def the_record(findings: Findings) -> Iterator[Part]:
    record, extremes = findings.record, findings.land.annual
    yield section("The wind record")
    yield Prose(_introduction(findings))
    whole = with_every_year(extremes)
    unused = [*years_left_out(extremes, whole), *longer_record(whole.record)]
    if unused:
        yield Prose(" ".join(caution.sentence for caution in unused))
    if record.apart.durations:
        yield Prose(_other_record(findings))
    basis = extremes.basis.add(cautions=unused)
    yield view.view_figure(extremes.adjusted, ALL, basis, extremes.steps)
    yield _history(findings)
    yield from _checks(findings)
    if len(extremes.years):
        yield _extremes(findings)
    if extremes.steps:
        yield _steps_table(findings)


def _introduction(findings: Findings) -> str:
    record, extremes = findings.record, findings.land.annual
    text = (
        f"{see_figure('view')} shows the station's highest winds "
        f"({record.extremes.duration.label}), and {see_table('history')} "
        "the height of its anemometer."
    )
    if years := extremes.years.tolist():
        text += (
            f" The study uses {len(years)} years from {years[0]} to {years[-1]}"
            f"{findings.but_for_the_fit}, and in each the months {record.season.label}. "
            f"{see_table('extremes')} has their extremes."
        )
    if findings.uses_other_winds:
        text += (
            " These are the winds that the waves are made from. "
            f"{see_table('asked-winds')} has the station's winds for another season, duration or "
            "height."
        )
    return text


def _other_record(findings: Findings) -> str:
    record, kind = findings.record, findings.record.apart.kind
    text = (
        f"This is the station's {record.choices.record} record. Its {kind} record is kept apart, "
        "since the two were not compiled in the same way: the published extremes are taken as "
        "their source gives them, and the program finds the observed ones in the readings."
    )
    choices = record.choices.cleared("years", "method", "periods", "code_q50")
    try:
        other = open_in_any_season(record.library, record.station, replace(choices, record=kind))
        extremes = annual_extremes(other)
        theirs = return_winds(extremes, None, (REFERENCE_PERIOD,)).band.speed[:, 0]
        ours = return_winds(findings.land.annual, None, (REFERENCE_PERIOD,)).band.speed[:, 0]
    except DswindError:
        return f"{text} It has no such winds to compare."
    compared = [
        f"{findings.speed_text(theirs[row])} from {direction_in_words(DIRECTIONS[row])}, against "
        f"this study's {findings.speed_text(ours[row])}"
        for row in dict.fromkeys([ALL, DIRECTIONS.index(findings.direction)])
        if np.isfinite(theirs[row] + ours[row])
    ]
    years = extremes.years
    text += f" That one has {len(years)} years from {years[0]} to {years[-1]}"
    text += "." if other.season == record.season else f", and holds only {other.season.label}."
    if compared:
        text += f" Its {REFERENCE_PERIOD}-year wind is {', and '.join(compared)}."
    return text


def _history(findings: Findings) -> Table:
    record = findings.record
    exclusions = read_exclusions(record.library, record.station.id)
    table = history_table(record.station, record.history, exclusions)
    topics = (Topic.SOURCE, Topic.EXCLUDED)
    notes = [f"{topic.value}: {text}" for topic in topics if (text := table.basis[topic])]
    if any(period.joined for period in record.history.periods):
        notes.append("Joined: the record goes on from there with the station of that climate ID.")
    return replace(table, notes=notes, hints=())


def _extremes(findings: Findings) -> Table:
    """Without its flags, if no year lacks a month."""
    table = annual.annual_table(findings.land.annual)
    (grid,), (_, *other_notes) = table.grids, table.notes
    is_whole = not findings.land.annual.missing_months.any()
    kept = [at for at, heading in enumerate(grid.header) if not (is_whole and heading == "Flag")]
    in_words = {"Flag": "Months missing", "Date of ALL": "Date of the highest"}
    grid = grid._replace(
        header=[in_words.get(grid.header[at], grid.header[at]) for at in kept],
        rows=[[row[at] for at in kept] for row in grid.rows],
    )
    notes = ["ALL is the highest wind from any direction.", *other_notes]
    return replace(table, name="extremes", layout=[grid], notes=notes, hints=())


def _steps_table(findings: Findings) -> Table:
    extremes = findings.land.annual
    periods = np.array(sorted({*findings.land.periods.tolist(), REFERENCE_PERIOD}))
    by_direction = [
        (direction, part)
        for direction in dict.fromkeys(["ALL", findings.direction])
        for part in parts_between(
            extremes.adjusted.seasons, extremes.steps, DIRECTIONS.index(direction)
        )
        if len(part.years)
    ]
    parts = [part for _, part in by_direction]
    rows: list[Row] = [
        {"span": part.span, "years": len(part.years), "direction": direction}
        for direction, part in by_direction
    ]
    columns = [
        Column("span", "Part of the record"),
        Column("years", "Years"),
        Column("direction", "Wind from"),
    ]
    note = f"By Gumbel's method of moments. The study uses every year{findings.but_for_the_fit}."
    if findings.crest:
        note += f" {see_table('sensitivity')} has the crest that each part would require."
    title = "Return-period winds before and after each step"
    blank = Table("step-winds", title, columns, rows, extremes.basis, [note])
    speeds, duration = [part.winds(periods) for part in parts], findings.record.extremes.duration
    return winds_side_by_side(findings, blank, speeds, periods, duration, is_first_the_study=False)


def _trends(findings: Findings, table: Table) -> str:
    found = []
    for remark in ("likely", "possible"):
        if rows := [row for row in table.rows if row["remark"] == remark]:
            changes = [f"{row['direction']} ({row['speed']:+z.1f})" for row in rows]
            found.append(f"{remark} for {listed(changes)}")
    if not found:
        return " Mann and Kendall's test finds no trend in the annual extremes."
    text = (
        f" By Mann and Kendall's test, with Sen's slope in {findings.units} a decade, a trend in "
        f"the annual extremes is {', and '.join(found)}."
    )
    for row in (row for row in table.rows if row["direction"] == "ALL"):
        text += f" For all directions together the change is {row['speed']:+z.1f}."
    return f"{text} A step shows as a trend too." if findings.land.annual.steps else text


def _checks(findings: Findings) -> Iterator[Part]:
    request = replace(findings.request, choices=findings.record.choices)
    table, *others = check.make(request, Settings()).exhibits
    assert isinstance(table, Table)
    (grid,), steps = table.grids, findings.land.annual.steps
    lines = [
        [kind.capitalize(), findings.rounded(text)]
        for kind, text in grid.rows
        if kind != Code.STEP.key
    ]
    found = "no step"
    if steps:
        found = f"a step in {listed(list(map(str, steps)))} ({see_table('step-winds')})"
    if all(kind != Code.OUTLIER.key for kind, _ in grid.rows):
        found += " and no outlier"
    what = "The record"
    if findings.record.choices.years:
        what = "The part of the record that is used"
    text = f"{what} was checked for outliers and steps. It has {found}."
    if not steps and len(findings.land.annual.years) < max(FEWEST_FOR_OUTLIER, FEWEST_FOR_STEP):
        text = f"{what} is too short to show an outlier or a step."
    if all(not isinstance(part, Table) or part.name != "trend" for part in others):
        text += " It is too short to test for a trend."
    for part in others:
        if isinstance(part, Table) and part.name == "trend":
            text += _trends(findings, part)
    text += f" {see_table('checks')} has the other findings." if lines else ""
    if unchecked := table.basis[Topic.NOT_CHECKED]:
        text += f" It was not checked for {unchecked}."
    has_gaps = not _is_complete(findings)
    if any(isinstance(part, Figure) for part in others):
        text += f" {see_figure('coverage')} shows its gaps." if has_gaps else " It lacks no month."
    yield Prose(text)
    table = replace(table, notes=["The checks themselves set no wind aside."], hints=())
    yield replace(table, shown=bool(lines), layout=[grid._replace(rows=lines)])
    for part in others:
        yield replace(part, shown=has_gaps if isinstance(part, Figure) else part.name == "powers")


def _is_complete(findings: Findings) -> bool:
    extremes = findings.record.extremes
    is_covered = extremes.coverage >= findings.record.choices.min_coverage
    return bool(is_covered.all() and (np.diff(extremes.months) == 1).all())
