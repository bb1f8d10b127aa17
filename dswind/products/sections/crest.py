"""From the wind over water to the crest level, how far that can move, and the riprap."""

from collections.abc import Iterator
from dataclasses import replace

from dswind.page.document import Part, Prose
from dswind.page.numbering import appendix, section, see_table
from dswind.page.table import Column, Grid, Row, Table
from dswind.products.parts.chain import FITS_BY_HAND, crest_chain
from dswind.products.parts.riprap import mass_text, riprap_tables, stone_text
from dswind.products.parts.sensitivity import sensitivity_table
from dswind.products.parts.wave_steps import RAISED, wave_step_lines
from dswind.products.sections.findings import Findings
from dswind.products.station.freeboard import cases_table
from dswind.products.station.waves import case_cells, direction_grid, share_only
from dswind.records.basis import Basis, Topic
from dswind.records.cautions import Caution, Code, Remedy
from dswind.records.reservoir import HIGHER
from dswind.study.reservoir.freeboard import Freeboard
from dswind.study.reservoir.waves import DesignWaves, Waves

_HOW = (
    "Each direction's wind is averaged over the time that waves take to grow on its fetch. It "
    "tilts the lake, which is the set-up, and its waves run up the face."
)
_LAWS_UNTESTED = Caution(  # benchmarks/waves.py gives the figures
    Code.LAWS_UNTESTED,
    "The wave laws have been checked only on fetches of 69 to 224 km, and not on a reservoir. "
    "In 231 storms on Lake Superior, the larger of Reclamation's and Young and Verhagen's "
    "laws typically gave 0.98 of the run-up of the measured waves, and was over 10% low in 30% "
    "of the storms. The Shore Protection Manual's law gave 1.32 of it.",
)
_LIGHTER_METHOD = Caution(
    Code.LIGHTER_METHOD,
    "The chosen fit asks less of this dam than Gumbel's method of moments does.",
    Remedy("Take that", "method", "moments"),
)


def at_the_dam(findings: Findings) -> Iterator[Part]:
    if findings.crest:
        yield from _crest(findings, findings.crest)
        yield from _sensitivity(findings, findings.crest)
        yield from _riprap(findings)
    elif findings.waves:
        yield from _waves(findings, findings.waves)


def _by_direction(findings: Findings, designs: dict[str, DesignWaves], basis: Basis) -> Table:
    rows, grids = list[Row](), list[Grid]()
    for caption, design in designs.items():
        own: list[Row] = [
            case_cells(case, findings.units)
            | {"case": caption, "governing": int(case is design.governing)}
            for case in design.cases
        ]
        rows += own
        grids.append(direction_grid(own, caption, findings.speed_digits))
    note = "The wind is at 10 m over water, and the height is the significant wave's."
    if findings.reservoir.law == HIGHER:
        note += " Height, period and run-up are each the larger by two wave laws."
    title = "Waves, set-up and run-up by direction"
    if any(case.approach.fetch_km == 0 for design in designs.values() for case in design.cases):
        note += " The other directions blow off the land."
    columns = [Column(key) for key in rows[0]]
    basis = basis.add(cautions=[_LAWS_UNTESTED])
    return Table("by-direction", title, columns, rows, basis, [note], grids)


def _waves(findings: Findings, waves: Waves) -> Iterator[Part]:
    designs = {f"The {design.return_period:g}-year wind": design for design in waves.by_period}
    yield section("Waves, set-up and run-up")
    yield Prose(f"{_HOW} {see_table('by-direction')} has each direction.")
    yield _by_direction(findings, designs, waves.basis)
    lines = wave_step_lines(waves.by_period, waves, findings.speed_digits)
    header = ["Return period, years", *(f"{design.return_period:g}" for design in waves.by_period)]
    yield Prose(RAISED)
    rows: list[Row] = [
        {"return_period": design.return_period, **case_cells(design.design, findings.units)}
        for design in waves.by_period
    ]
    basis = waves.basis.add(cautions=[share_only(findings.record.station)])
    grid = Grid(header, lines, values=frozenset(range(1, len(header))))
    title = "From the wind to the design wave"
    yield Table("wave-steps", title, [*map(Column, rows[0])], rows, basis, layout=[grid])


def _crest(findings: Findings, crest: Freeboard) -> Iterator[Part]:
    designs = {
        f"The {case.load.name} case, with the {case.load.return_period:g}-year wind": case.waves
        for case in crest.cases
    }
    yield section("Waves and the crest level")
    reserve = "" if findings.criteria else ", and are yet to be checked against a guideline"
    yield Prose(f"These criteria are taken{reserve}: {crest.basis[Topic.CRITERIA]}.")
    yield Prose(f"{_HOW} {see_table('by-direction')} has each direction in both load cases.")
    yield _by_direction(findings, designs, crest.basis)
    yield Prose(f"{RAISED} {see_table('freeboard')} goes on to the crest.")
    table = cases_table(crest, findings.units, findings.speed_digits)
    yield replace(
        table, title="From the wind to the required crest", notes=table.notes[1:], hints=()
    )
    is_by_hand = findings.record.choices.method in FITS_BY_HAND
    steps = "each step" if is_by_hand else "each step after the fit"
    yield Prose(
        f"{see_table('chain')} works the governing case through, and {see_table('other-chain')} "
        f"the other. They keep more digits than the method can know, so that {steps} can be "
        "checked with a calculator."
    )
    yield crest_chain(crest.governing, crest.basis)


def the_other_case(findings: Findings) -> Iterator[Part]:
    if crest := findings.crest:
        (other,) = (case for case in crest.cases if case is not crest.governing)
        yield appendix(f"The {other.load.name} case")
        yield replace(crest_chain(other, crest.basis), name="other-chain")


def _sensitivity(findings: Findings, crest: Freeboard) -> Iterator[Part]:
    levels = [item.required_crest_m for item in findings.variations if item.required_crest_m]
    levels.append(crest.governing.required_crest_m)
    lowest, highest = f"{min(levels):.2f}", f"{max(levels):.2f}"
    span = f"between {lowest} and {highest} m. That range says more than the last digit does"
    if lowest == highest:
        span = f"at {highest} m"
    neighbours = ""
    if findings.region and len(findings.region.stations) > 2:
        neighbours = (
            f" Each other station of {see_table('neighbours')} is tried with its own winds by "
            "direction, and only the most demanding are listed."
        )
    formulas = "formulas of set-up and run-up"
    if not crest.reservoir.is_for_design:
        formulas = "formula of set-up"
    yield section("Sensitivity")
    yield Prose(
        f"Each line of {see_table('sensitivity')} changes one assumption and works both load cases "
        f"again. The required crest stays {span}.{neighbours} The water levels, the slope, "
        f"the share of waves and the {formulas} are held as they are. Two "
        "assumptions that fail together would ask more."
    )
    table = sensitivity_table(crest, findings.variations)
    cautions = [_LIGHTER_METHOD] if findings.higher_by_moments else []
    yield replace(table, basis=table.basis.add(cautions=cautions), stays_whole=True)


def _riprap(findings: Findings) -> Iterator[Part]:
    if not (riprap := findings.riprap):
        return
    heaviest = mass_text(findings.heaviest_stone_kg)
    needs = f"The face needs {stone_text(riprap)}."
    if findings.why_not_for_design:
        needs = f"By this fit, which is not for design, the face needs {stone_text(riprap)}."
    yield section("Riprap")
    yield Prose(
        f"{needs} {see_table('riprap')} compares the formulas, and "
        f"{see_table('gradation')} gives the grading. The mass grows with the cube of the wave "
        f"height, and so is less sure than the crest: in {see_table('sensitivity')} it reaches "
        f"{heaviest} kg. The filter, and how far up and down the riprap runs, "
        "are not designed here."
    )
    yield from riprap_tables(riprap)
