"""The crest level that the normal and flood cases require, then riprap and overtopping."""

from dswind.page.document import Document, Part
from dswind.page.table import Column, Grid, Row, Table, known, printed
from dswind.products.declaration import AT_THE_DAM, MenuEntry, Product, Uses
from dswind.products.parts.chain import crest_chain
from dswind.products.parts.dam_section import dam_section
from dswind.products.parts.returns import UNITS
from dswind.products.parts.riprap import riprap_tables
from dswind.products.parts.sensitivity import sensitivity_table
from dswind.products.parts.wave_steps import wave_step_lines
from dswind.products.request import Request
from dswind.products.station.waves import case_cells, yearly_table
from dswind.products.workings import with_live_crest
from dswind.records import voice
from dswind.records.settings import Settings, Step
from dswind.study.reservoir import protection
from dswind.study.reservoir.freeboard import Freeboard, LoadCase, freeboard
from dswind.study.reservoir.sensitivity import variations

_LEAST_FLOW_PRINTED = 0.01  # L/s/m
_COLUMNS = (
    Column("case"),
    Column("return_period"),
    *(Column(key, None, 2) for key in ("level", "setup", "runup", "required_crest", "margin")),
    Column("governing"),
    *(Column(key, None, 2) for key in ("crest", "settlement", "minimum_freeboard")),
    Column("required_crest_upper", None, 2),
    Column("direction"),
    Column("fit"),
    Column("wind_speed", None, 1),
    Column("duration_min", None, 0),
    *(Column(key, None, 2) for key in ("fetch_km", "wave_height", "wave_period")),
    Column("wave_share"),
    Column("overtopping", None, 2),
    UNITS,
)


def make(request: Request, _: Settings) -> Document:
    result = freeboard(request.library, request.station, request.choices, request.fetches)
    document = request.document("freeboard", *freeboard_parts(result, request.units))
    return with_live_crest(document, result)


PRODUCT = Product(
    "The crest level that a dam needs, and its riprap.",
    place=95,
    uses=Uses((*AT_THE_DAM.steps, Step.CREST), AT_THE_DAM.ignores).ignoring(
        periods="each load case has a return period of its own"
    ),
    make=make,
    options=Settings(),
    menu=(MenuEntry("Freeboard and crest level"),),
)


def freeboard_parts(result: Freeboard, units: str) -> list[Part]:
    governing, basis = result.governing, result.basis
    parts: list[Part] = [
        cases_table(result, units),
        dam_section(result),
        crest_chain(governing, basis),
        sensitivity_table(result, variations(result)),
    ]
    if result.reservoir.has_rock:
        parts += riprap_tables(protection.riprap_for(result))
    return [*parts, yearly_table(governing.study, basis)]


def _case_row(case: LoadCase, result: Freeboard, units: str) -> Row:
    reservoir, waves = case.reservoir, case.waves
    crest_m = result.governing.required_crest_m if reservoir.crest is None else reservoir.crest
    return case_cells(waves.design, units) | {
        "case": case.load.name,
        "return_period": case.load.return_period,
        "level": case.load.level_m,
        "required_crest": case.required_crest_m,
        "margin": case.margin_m,
        "governing": int(case is result.governing),
        "crest": reservoir.crest,
        "settlement": reservoir.settlement,
        "minimum_freeboard": reservoir.minimum_freeboard,
        "required_crest_upper": case.upper_crest_m,
        "fit": "any direction" if waves.any_direction_governs else "that sector",
        "wave_share": reservoir.wave_share,
        "overtopping": protection.overtopping_l_s_m(case, crest_m),
    }


def _cases_grid(rows: list[Row], result: Freeboard, speed_digits: int) -> Grid:
    """The two cases stand side by side."""
    reservoir, study = result.reservoir, result.governing.study

    def line(label: str, key: str, digits: int | None = 2) -> list[str]:
        return [label, *(printed(row[key], digits) for row in rows)]

    lines = [
        line("Return period of the wind, years", "return_period", None),
        *wave_step_lines([case.waves for case in result.cases], study, speed_digits),
        line("Water level, m", "level"),
    ]
    if reservoir.minimum_freeboard:
        lines.append(line("Minimum freeboard, m", "minimum_freeboard"))
    if reservoir.settlement:
        lines.append(line("Settlement, m", "settlement"))
    strong, confidence = frozenset({len(lines)}), study.wind.record.choices.confidence
    lines.append(line("Required crest, m", "required_crest"))
    if known(rows[0]["required_crest_upper"]) is not None:
        upper = f"The same at the upper {confidence:.0%} limit, m"
        lines.append(line(upper, "required_crest_upper"))
    if reservoir.crest is not None:
        lines += [line("Crest as given, m", "crest"), line("Margin, m", "margin")]
    lines.append(["Mean overtopping, litres a second per metre", *map(_flow_text, rows)])
    header = ["Load case", *(str(row["case"]).capitalize() for row in rows)]
    return Grid(header, lines, strong=strong, values=frozenset(range(1, len(header))))


def _flow_text(row: Row) -> str:
    flow = known(row["overtopping"])
    if not isinstance(flow, float):
        return "submerged"
    return f"under {_LEAST_FLOW_PRINTED}" if flow < _LEAST_FLOW_PRINTED else printed(flow, 2)


def conclusion(result: Freeboard) -> str:
    governing, crest_m = result.governing, result.reservoir.crest
    required = f"a crest at {governing.required_crest_m:.2f} m"
    if governing.minimum_governs:
        required += ", for the minimum freeboard"
    if result.is_a_lower_bound:
        required += ", which is a LOWER BOUND: the waves from some directions are unknown"
    sentences = [f"The {governing.load.name} case governs: it requires {required}."]
    margin_m = None if governing.margin_m is None else round(governing.margin_m, 2)
    if margin_m is None:
        return " ".join(sentences)
    if margin_m < 0:
        verdict = f"is {-margin_m:.2f} m TOO LOW"
    elif result.is_a_lower_bound:
        verdict = f"has a margin of at most {margin_m:.2f} m, and may have none"
    else:
        verdict = f"is {margin_m:.2f} m above that" if margin_m else "has no margin"
    return " ".join([*sentences, f"The crest of {crest_m:.2f} m {verdict}."])


def cases_table(result: Freeboard, units: str, speed_digits: int = 1) -> Table:
    rows = [_case_row(case, result, units) for case in result.cases]
    which = "the required crest" if result.reservoir.crest is None else "the given crest"
    notes = [
        conclusion(result),
        f"Overtopping is over {which}, once it has settled. Values are added before rounding.",
    ]
    hints = []
    if result.reservoir.crest is None:
        hints.append(f"Give {voice.option('crest')} for its margin.")
    title = f"Freeboard: winds of {result.governing.study.wind.record.station.name}"
    grid = _cases_grid(rows, result, speed_digits)
    return Table(
        "freeboard",
        title,
        _COLUMNS,
        rows,
        result.basis,
        notes,
        [grid],
        hints=hints,
        stays_whole=True,
    )
