"""A report's first page: the conclusion, and the numbers behind it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dswind.page.document import Heading, Part, Prose
from dswind.page.numbering import see_table
from dswind.page.table import Cell, Column, Row, Table
from dswind.products.parts.dam_section import dam_section
from dswind.products.parts.riprap import mass_text
from dswind.products.parts.sensitivity import variation_in_words
from dswind.products.sections.findings import Findings, strongest_direction
from dswind.products.sections.winds import chance_above
from dswind.products.station.freeboard import conclusion
from dswind.records.basis import Basis
from dswind.records.choices import METHODS
from dswind.records.directions import DIRECTIONS
from dswind.records.reservoir import HIGHER
from dswind.study.reservoir.freeboard import Freeboard
from dswind.study.reservoir.protection import Riprap
from dswind.study.reservoir.variation import Variation
from dswind.study.reservoir.wave_case import WaveCase
from dswind.study.reservoir.waves import Waves
from dswind.study.winds.returns import ReturnWinds

_HEADLINE_PERIOD = 100  # years: a wind study concludes with the return period nearest to it


def first_page(findings: Findings, picture: Sequence[Part]) -> Iterator[Part]:
    """`picture` stands where a report without a crest has no section of the dam to show."""
    yield Heading("Conclusion")
    but = _against_the_fit(findings)
    if findings.crest:
        yield Prose(_of_the_crest(findings, findings.crest) + but)
        yield _load_cases(findings, findings.crest)
        yield dam_section(findings.crest)
        if findings.riprap:
            yield Prose(_of_the_riprap(findings, findings.riprap))
    elif findings.waves:
        yield Prose(_of_the_waves(findings, findings.waves) + but)
        yield _design_waves(findings, findings.waves)
    else:
        yield Prose(_of_the_winds(findings) + but)
        yield _design_winds(findings)
    yield from picture


def _of_the_crest(findings: Findings, crest: Freeboard) -> str:
    if findings.why_not_for_design:
        return conclusion(crest)
    worst = max(findings.variations, key=lambda variation: variation.demand_m)
    assert worst.required_crest_m is not None
    if round(worst.required_crest_m, 2) <= round(crest.governing.required_crest_m, 2):
        return f"{conclusion(crest)} No other assumption in {see_table('sensitivity')} asks more."
    return (
        f"{conclusion(crest)} Of the other assumptions in {see_table('sensitivity')}, taken one at "
        f"a time, the most demanding ({variation_in_words(worst)}) requires "
        f"{worst.required_crest_m:.2f} m{_verdict(findings, worst)}."
    )


def _against_the_fit(findings: Findings) -> str:
    """It clears no crest, since the other assumptions were not tried on the fit by moments."""
    if not findings.why_not_for_design:
        return ""
    needs, usual = [], findings.higher_by_moments
    if usual and findings.raises_crest(usual):
        verdict = ", ABOVE the crest" if findings.clears(usual) is False else ""
        needs.append(f"{usual.demand_m:.2f} m{verdict}")
    if usual and usual.stone_kg and findings.adds_stone(usual):
        needs.append(f"a median stone of {mass_text(usual.stone_kg)} kg")
    which = f", which requires {', and '.join(needs)}" if needs else ""
    return (
        f" But DO NOT DESIGN by this report: {findings.why_not_for_design}, and all its figures "
        f"rest on it. Repeat the study by the method of moments{which}."
    )


def _of_the_riprap(findings: Findings, riprap: Riprap) -> str:
    stone, heaviest = mass_text(riprap.design.stone.mass_kg), mass_text(findings.heaviest_stone_kg)
    text = f"The riprap needs a median stone of {stone} kg"
    if findings.why_not_for_design:
        text = f"By this fit, the riprap needs a median stone of {stone} kg"
    if heaviest == stone:
        return f"{text}."
    return f"{text}, and up to {heaviest} kg under the assumptions of {see_table('sensitivity')}."


def _verdict(findings: Findings, variation: Variation) -> str:
    if (clears := findings.clears(variation)) is None:
        return ""
    if not clears:
        return ", which is ABOVE the crest"
    is_unsure = findings.crest and findings.crest.is_a_lower_bound
    return "" if is_unsure else ", which the crest also clears"


def _whose_winds(findings: Findings) -> str:
    record, years = findings.record, findings.land.annual.years
    text = f"The winds are those of {record.station.name}"
    if len(years):
        text += f", in {len(years)} years from {years[0]} to {years[-1]}{findings.but_for_the_fit}"
    if (method := record.choices.method) != "moments":
        return f"{text} ({record.season.label}); the fit is {METHODS[method]}."
    return f"{text} ({record.season.label})."


def _wave_cells(findings: Findings, case: WaveCase) -> dict[str, Cell]:
    return {
        "direction": case.approach.direction,
        "wind_speed": findings.speed(case.wind),
        "wave_height": case.height_m,
        "setup": case.setup_m,
        "runup": case.runup_m,
        "total": case.total_m,
    }


def _wave_columns(findings: Findings) -> list[Column]:
    return [
        Column("direction", "Wind from"),
        Column("wind_speed", f"Wind, {findings.units}", findings.speed_digits),
        Column("wave_height", "Wave height, m", 2),
        Column("setup", "Set-up, m", 2),
        Column("runup", "Run-up, m", 2),
    ]


def _the_wave(findings: Findings) -> str:
    text = (
        f"{_whose_winds(findings)} "
        "Each is at 10 m over the water, for the time that the wave takes to grow."
    )
    if findings.reservoir.law == HIGHER:
        text += (
            " Height and run-up are each the larger by two wave laws, and need not be of one wave."
        )
    return text


def _load_cases(findings: Findings, crest: Freeboard) -> Table:
    reservoir = crest.reservoir
    rows: list[Row] = [
        _wave_cells(findings, case.waves.design)
        | {
            "case": case.load.name.capitalize(),
            "return_period": case.load.return_period,
            "level": case.load.level_m,
            "required_crest": case.required_crest_m,
            "margin": case.margin_m,
        }
        for case in crest.cases
    ]
    columns = [
        Column("case", "Case"),
        Column("level", "Water level, m", 2),
        Column("return_period", "Return period, years"),
        *_wave_columns(findings),
        Column("required_crest", "Required crest, m", 2),
        Column("margin", None if reservoir.crest is None else "Margin, m", 2),
    ]
    made_of = "level, set-up and run-up"
    if reservoir.minimum_freeboard:
        made_of += f" (together at least {reservoir.minimum_freeboard:g} m above the level)"
    settlement = f"{reservoir.settlement:g} m" if reservoir.settlement else "nothing"
    made_of += f", with {settlement} for settlement"
    face = (
        f"of {reservoir.facing}" if isinstance(reservoir.facing, str) else "of the given roughness"
    )
    if "facing" not in reservoir.given:
        face = f"assumed to be {face}"
    if reservoir.dam_faces is not None:
        face += f"; it looks toward {reservoir.dam_faces:g} degrees, and oblique waves run up less"
    notes = [
        f"The face is 1 in {reservoir.slope:g}, {face}. {_the_wave(findings)} "
        f"{reservoir.wave_share}% of the waves pass the run-up. The required crest adds {made_of}, "
        "before rounding. "
        f"{see_table('freeboard')} has the steps, and {see_table('chain')} the arithmetic."
    ]
    if findings.criteria:
        checked = findings.criteria.rstrip(".")
        notes.append(f"The author has checked the load cases against: {checked}.")
    title = "Load cases"
    if reservoir.consequence:
        title += f" for a dam of {reservoir.consequence.replace('-', ' ')} consequence"
    table = Table("load-cases", title, columns, rows, crest.basis, notes)
    strong = frozenset({crest.cases.index(crest.governing)})
    return replace(table, layout=[grid._replace(strong=strong) for grid in table.grids])


def _of_the_waves(findings: Findings, waves: Waves) -> str:
    rarest = waves.by_period[-1]
    case = rarest.design
    return (
        f"The {rarest.return_period:g}-year wind raises waves {case.height_m:.2f} m high from the "
        f"{case.approach.direction}. With the set-up, 2% of them run {case.total_m:.2f} m up above "
        "still water. No water levels were given, so this study finds no crest level."
    )


def _design_waves(findings: Findings, waves: Waves) -> Table:
    rows: list[Row] = [
        {"return_period": at_period.return_period, **_wave_cells(findings, at_period.design)}
        for at_period in waves.by_period
    ]
    columns = [
        Column("return_period", "Return period, years"),
        *_wave_columns(findings),
        Column("total", "Set-up plus run-up, m", 2),
    ]
    note = f"{_the_wave(findings)} 2% of the waves pass the run-up. "
    note += f"{see_table('wave-steps')} has the steps."
    return Table("design-waves", "Design waves", columns, rows, waves.basis, [note])


def _highest(returns: ReturnWinds, column: int) -> tuple[float, float]:
    """The speed and its upper limit."""
    row = DIRECTIONS.index(strongest_direction(returns, column))
    return float(returns.band.speed[row, column]), float(returns.band.upper[row, column])


def _of_the_winds(findings: Findings) -> str:
    land, annual = findings.land, findings.land.annual
    column = int(np.abs(np.log(land.periods / _HEADLINE_PERIOD)).argmin())
    speed, _ = _highest(land, column)
    text = (
        f"At {findings.record.station.name}, the {land.periods[column]:g}-year wind "
        f"({annual.averaging.target.label}) is {findings.speed_text(speed)} over land"
    )
    if findings.water and annual.averaging.target.is_mean:
        speed, _ = _highest(findings.water.returns, column)
        lake = "the reservoir" if findings.reservoir.has_fetch else "a large lake"
        text += f", and {findings.speed_text(speed)} over {lake}"
    text += f". It rests on {len(annual.years)} years of record{findings.but_for_the_fit}"
    if land.has_sectors:
        strongest = DIRECTIONS[int(np.nanargmax(land.band.speed[:-1, column]))]
        text += f", in which the strongest direction is {strongest}"
    return f"{text}. This is a study of winds alone: it finds no waves and no crest level."


def _design_winds(findings: Findings) -> Table:
    fits, basis = {"land": findings.land}, Basis()
    confidence = findings.land.choices.confidence
    if findings.water and findings.land.annual.averaging.target.is_mean:
        fits["water"] = findings.water.returns
    rows = [dict[str, Cell](return_period=period) for period in findings.land.periods.tolist()]
    columns, digits = [Column("return_period", "Return period, years")], findings.speed_digits
    for where, returns in fits.items():
        for column, row in enumerate(rows):
            row[where], row[f"{where}_upper"] = map(findings.speed, _highest(returns, column))
        columns.append(Column(where, f"Over {where}, {findings.units}", digits))
        limit = f"Its upper {confidence:.0%} limit, {findings.units}"
        has_limits = np.isfinite(returns.band.upper).any()
        columns.append(Column(f"{where}_upper", limit if has_limits else None, digits))
        basis = basis.merged(returns.basis)
    note = f"They are from {see_table('land-winds')}"
    note += f" and {see_table('water-winds')}." if "water" in fits else "."
    if findings.land.has_sectors:
        note += " Each is the highest of any one direction, or of all together."
    if has_limits:
        note += f" {chance_above(findings.land)}"
    return Table("design-winds", "Design winds", columns, rows, basis, [note])
