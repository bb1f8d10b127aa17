"""Return-period winds over land and over water, and the second opinions beside them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dswind.methods.gumbel import shares_above_limit
from dswind.methods.significance import DOUBTFUL, SIGNIFICANT
from dswind.page.document import Part, Prose
from dswind.page.figure import Figure
from dswind.page.numbering import appendix, section, see_figure, see_table
from dswind.page.table import Column, Grid, Row, Table, printed
from dswind.products.parts.options import direction_in_words
from dswind.products.parts.probability import probability_figure
from dswind.products.parts.returns import reservoir_table, return_table, years_of
from dswind.products.sections.by_period import winds_side_by_side
from dswind.products.sections.findings import Findings, place_of
from dswind.products.station import durations
from dswind.products.station.rose import design_rose, strongest
from dswind.records.arrays import Floats
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.choices import MANUAL_RATIO, METHODS
from dswind.records.directions import ALL, DIRECTIONS, SECTORS
from dswind.records.places import distance_km
from dswind.records.terrain import GROUNDS
from dswind.records.text import listed
from dswind.study.reservoir.transposition import ratio_rule
from dswind.study.winds.annual import Annual
from dswind.study.winds.durations import NoDurations
from dswind.study.winds.other_years import MOST_GAIN, longer_record
from dswind.study.winds.probability import poor_fits, probability_plots
from dswind.study.winds.region import Region
from dswind.study.winds.returns import ReturnWinds, return_winds

_ON_A_SMALL_ROSE = (2, 10, 100)  # years, besides those of the design
_DOUBTS = {
    Code.HEIGHT_ASSUMED: "The anemometer's height is assumed",
    Code.STEP: "The record has a step",
    Code.TREND: "The record has a trend",
    Code.OUTLIER: "The record has an outlier",
}
# A report has the others already, or they are about a record that its design does not use.
_OF_THE_RATIOS = (Code.DURATIONS_CROSS, Code.DURATION_YEARS_DIFFER)


def chance_above(returns: ReturnWinds) -> str:
    choices, count = returns.choices, len(returns.annual.years)
    text = (
        f"In theory the true wind passes its upper limit {50 * (1 - choices.confidence):.3g} times "
        "in 100, but the limits are approximate"
    )
    if choices.method != "moments":
        return f"{text}, and it can do so more often."
    most = shares_above_limit(count, returns.periods, choices.confidence, choices.ddof).max()
    return (
        f"{text}: in simulated Gumbel records of {count} years it does so up to about "
        f"{max(100 * most, 1):.0f} times."
    )


def _grid(findings: Findings, returns: ReturnWinds, speeds: Floats, caption: str) -> Grid:
    def line(label: str, values: Floats) -> list[str]:
        return [label, *(printed(findings.speed(at), findings.speed_digits) for at in values)]

    lines = [line(DIRECTIONS[row], speeds[row]) for row in returns.samples]
    strong = frozenset({len(lines) - 1})
    if returns.basis.cautions_of(Code.SECTOR_ABOVE_ALL):
        lines.append(line("Highest", np.fmax.reduce(speeds)))
        strong = frozenset({len(lines) - 1})
    header = ["Wind from", *(f"{period:g}" for period in returns.periods)]
    return Grid(
        header, lines, f"{caption} in {findings.units}, by return period in years", strong=strong
    )


def _with_column(grid: Grid, heading: str, cells: list[str]) -> Grid:
    padded = [*cells, *[""] * (len(grid.rows) - len(cells))]
    rows = [[*row, cell] for row, cell in zip(grid.rows, padded, strict=True)]
    return grid._replace(header=[*grid.header, heading], rows=rows)


def _winds_table(findings: Findings, returns: ReturnWinds, table: Table, name: str) -> Table:
    """The table of that fit, rounded, and with the value to take where a sector passes ALL."""
    winds = _grid(findings, returns, returns.band.speed, "Winds")
    years = [f"{years_of(returns, row):.0f}" for row in returns.samples]
    if len(set(years)) > 1:
        winds = _with_column(winds, "Years of record", years)
    grids = [winds]
    notes = ["ALL is the wind from any direction."] if returns.has_sectors else []
    if returns.basis.cautions_of(Code.SECTOR_ABOVE_ALL):
        notes[0] += (
            " Each direction is fitted alone, and so one can come out above ALL. "
            "Where direction does not matter, take the highest."
        )
    confidence, leads_to_waves = (
        returns.choices.confidence,
        findings.waves and name == "water-winds",
    )
    if np.isfinite(returns.band.upper).any() and not leads_to_waves:
        caption = f"Their upper {confidence:.0%} confidence limits"
        grids.append(_grid(findings, returns, returns.band.upper, caption))
        notes.append(chance_above(returns))
    return replace(table, name=name, layout=grids, notes=notes, hints=())


def _rose(findings: Findings, returns: ReturnWinds, is_over_water: bool) -> Figure:
    fits = [findings.land, *([findings.water.returns] if findings.water else [])]
    wanted = {*findings.design_periods, *_ON_A_SMALL_ROSE}
    rose = design_rose(returns, is_over_water, strongest(*fits), wanted)
    where = "water" if is_over_water else "land"
    notes = [*rose.notes, "The roses over land and over water have one scale."][: len(fits)]
    return replace(rose, title=f"Design wind rose over {where}", notes=notes)


def _probability_plot(findings: Findings) -> list[Figure]:
    land, plots = findings.land, probability_plots(findings.land)
    cautions, figures = poor_fits(plots, findings.record.station.id), []
    for plot in (plot for plot in plots if plot.direction == findings.direction):
        if SIGNIFICANT < plot.test.chance <= DOUBTFUL:
            sentence = (
                f"Gumbel's distribution fits the governing winds, from "
                f"{direction_in_words(plot.direction)}, doubtfully. The long return periods may "
                "be off."
            )
            cautions.append(Caution(Code.POOR_FIT, sentence))
        figure = probability_figure(land, plot, land.basis.add(cautions=cautions))
        figures.append(replace(figure, name="probability"))
    return figures


def _other_methods(findings: Findings) -> list[Table]:
    record, fits = findings.record, findings.other_fits
    if len(fits) < 2 or record.choices.method not in fits:
        return []
    rows: list[Row] = [{"method": METHODS[name][0].upper() + METHODS[name][1:]} for name in fits]
    title = f"Other ways to fit the winds from {direction_in_words(findings.direction)}"
    note = "The first line is this study's."
    if "gev" in fits and record.choices.method != "gev":
        note += " The generalized extreme value fit is a check on the tail, not a design value."
    columns, basis = [Column("method", "Method")], findings.land.basis
    blank = Table("other-methods", title, columns, rows, basis, [note])
    speeds, periods = [fit.band.speed for fit in fits.values()], findings.land.periods
    return [winds_side_by_side(findings, blank, speeds, periods, record.extremes.duration)]


def _about_neighbours(findings: Findings, region: Region) -> Iterator[str]:
    yield "For all directions together, each station by Gumbel's method of moments."
    if findings.record.choices.method != "moments":
        yield "The first line is therefore not this study's fit."
    for record in (winds.annual.record for winds in region.stations[1:]):
        if record.apart.durations:
            yield f"For {record.station.name}, this is the {record.choices.record} record."
    if any(any(longer_record(winds.annual.record)) for winds in region.stations[1:]):
        yield f"Some of the others have longer records, which can give up to {MOST_GAIN:.0%} more."
    for code, doubt in _DOUBTS.items():
        names = [
            winds.annual.record.station.name
            for winds in region.stations
            if winds.annual.basis.cautions_of(code)
        ]
        if names:
            is_general = len(names) == len(region.stations)
            yield f"{doubt} at {'every station' if is_general else listed(names)}."
    for winds in region.stations[1:]:
        for caution in winds.annual.basis.cautions_of(Code.SOURCE_NOTE):
            yield f"{winds.annual.record.station.name}: {caution.sentence}"


def _neighbours(findings: Findings, region: Region) -> Table:
    """Distances are from the dam, where its place is known."""
    dam, rows = findings.dam_place, list[Row]()
    for winds in region.stations:
        station, away_km = winds.annual.record.station, winds.distance_km
        if dam:
            away_km = distance_km(dam, place) if (place := place_of(station)) else np.nan
        rows.append({"station": station.name, "distance_km": away_km, "years": len(winds.years)})
    columns = [
        Column("station", "Station"),
        Column("distance_km", "From the dam, km" if dam else "Distance, km", 0),
        Column("years", "Years"),
    ]
    own = region.basis.cautions_of(Code.UNDER_NEIGHBOURS, Code.FAR_NEIGHBOURS)
    basis, title = (
        findings.land.basis.add(cautions=own),
        "Winds at the nearest stations with a like record",
    )
    notes = [" ".join(_about_neighbours(findings, region))]
    blank = Table("neighbours", title, columns, rows, basis, notes)
    speeds = [winds.band.speed for winds in region.stations]
    duration = findings.land.annual.averaging.target
    return winds_side_by_side(findings, blank, speeds, region.periods, duration)


def over_land(findings: Findings) -> Iterator[Part]:
    land, method = findings.land, findings.record.choices.method
    plots, others, region = _probability_plot(findings), _other_methods(findings), findings.region
    yield section("Return-period winds over land")
    text = f"The method of fitting is {METHODS[method]}. {see_table('land-winds')} has the winds."
    if plots:
        which = direction_in_words(findings.direction)
        text += f" {see_figure('probability')} shows how well it fits those from {which}"
        text += ", which govern the design." if findings.waves else "."
    if others:
        text += f" {see_table('other-methods')} has other methods beside it."
    if region:
        text += f" {see_table('neighbours')} has other stations."
    else:
        text += " No other station has such winds to compare."
    yield Prose(text)
    if code := land.basis[Topic.BUILDING_CODE]:
        yield Prose(f"The building code's pressure of {findings.rounded(code)}.")
    yield from plots
    table = _winds_table(findings, land, return_table(land), "land-winds")
    yield replace(table, title=f"Return-period winds over land: {land.annual.subject}")
    if land.has_sectors:
        yield _rose(findings, land, is_over_water=False)
    yield from others
    if region:
        yield _neighbours(findings, region)
    if not findings.waves:
        yield from _durations(findings)


def _durations(findings: Findings) -> Iterator[Part]:
    periods = tuple(findings.land.periods.tolist()) if findings.waves else ()
    choices = replace(findings.record.choices, periods=periods or findings.record.choices.periods)
    try:
        table, figure = durations.make(
            replace(findings.request, choices=choices), durations.DurationOptions()
        ).exhibits
    except NoDurations:
        return
    assert isinstance(table, Table)
    yield Prose(
        f"A wind that lasts longer is weaker. {see_table('duration-ratios')} and "
        f"{see_figure('duration-graph')} show by how much, over land and for all directions."
    )
    basis = Basis(table.basis.facts).add(cautions=table.basis.cautions_of(*_OF_THE_RATIOS))
    ratios = table.layout[1]._replace(caption="By return period in years")
    title = "Winds of other durations, as shares of the 1-hour wind"
    table = replace(table, name="duration-ratios", title=title, basis=basis, hints=())
    yield replace(table, layout=[ratios])
    yield replace(figure, basis=basis)


def _behind_the_ratio(annual: Annual) -> Iterator[Caution]:
    choices, powers = annual.record.choices, set(annual.adjusted.powers.tolist())
    if isinstance(choices.water_ratio, int | float):
        yield Caution(
            Code.RATIO_STATED,
            f"The wind over water is taken as {choices.water_ratio:g} times that at the station "
            "by choice, whatever the fetch.",
        )
    if choices.power or choices.exposure or ratio_rule(annual.record) != MANUAL_RATIO:
        return
    for ground in (ground for ground in GROUNDS if {ground.power} == powers):
        yield Caution(
            Code.GROUND_ASSUMED,
            "The ground around the station has not been assessed. It is taken as "
            f"{ground.description} (power {ground.power:g}). Rougher ground there would mean "
            "stronger winds over water.",
            Remedy("State the ground", "power"),
        )


def over_water(findings: Findings) -> Iterator[Part]:
    if not (water := findings.water):
        return
    returns, lake = (
        water.returns,
        "the reservoir" if findings.reservoir.has_fetch else "a large lake",
    )
    ground = list(_behind_the_ratio(returns.annual))
    gains = f"Water is smoother than land, so the wind gains speed as it crosses {lake}. "
    yield section("Winds over water")
    yield Prose(
        f"{gains if water.ratios.max() > 1 else ''}{see_table('water-winds')} has the winds at "
        "10 m over water, and each direction's ratio."
        + "".join(f" {caution.sentence}" for caution in ground)
    )
    if dry := [
        name for name, km in zip(SECTORS, water.fetches.effective_km, strict=True) if km == 0
    ]:
        yield Prose(f"Winds from {listed(dry)} blow off the land, and cross no water.")
    if not returns.annual.averaging.target.is_mean:
        yield Prose(
            "The ratio was made for mean winds. Gusts gain less over water, so these err high."
        )
    table = _winds_table(findings, returns, reservoir_table(water), "water-winds")
    has_own_ratio = [row for row in returns.samples if row != ALL or not returns.has_sectors]
    ratios = [printed(water.ratios[row], 2) for row in has_own_ratio]
    grids = [_with_column(table.layout[0], "Water / land", ratios), *table.layout[1:]]
    title = f"Return-period winds over water: {returns.annual.subject}"
    basis = table.basis.add(cautions=ground)
    yield replace(table, title=title, layout=grids, basis=basis)
    if returns.has_sectors:
        yield _rose(findings, returns, is_over_water=True)
    if findings.waves:
        yield from _durations(findings)


def as_asked_for(findings: Findings) -> Iterator[Part]:
    """The user's own choice of winds, where the waves could not be made from it."""
    if not findings.uses_other_winds:
        return
    returns = return_winds(findings.request.annual, None, tuple(findings.land.periods.tolist()))
    table, record = return_table(returns), returns.annual.record
    yield appendix("Other winds at the station")
    yield Prose(
        f"These are for the months {record.season.label}, and {returns.basis[Topic.HEIGHT]}. "
        "The waves are not made from them."
    )
    table = _winds_table(findings, returns, table, "asked-winds")
    title = f"Other winds over land: {returns.annual.subject}, {record.season.label}"
    yield replace(table, title=title)
