"""The table of how far the required crest moves with each assumption."""

from collections.abc import Sequence

from dswind.page.table import Column, Grid, Row, Table, printed
from dswind.products.parts.riprap import mass_text
from dswind.products.parts.wave_formulas import LAW_NAMES
from dswind.records.choices import METHODS
from dswind.records.reservoir import HIGHER
from dswind.study.reservoir.freeboard import Freeboard
from dswind.study.reservoir.variation import Variation, as_it_stands

_METHOD_NAMES = {
    "moments": "the method of moments",
    "gringorten": "least squares at Gringorten's positions",
    "likelihood": "maximum likelihood",
    "pooled": "a spread shared with the neighbours",
}


def variation_in_words(variation: Variation) -> str:
    """A phrase that can follow 'with'."""
    assumption, value = variation.assumption, variation.value
    if not assumption:
        return "this study's assumptions"
    if assumption == "wave law":
        if value == HIGHER:
            return "the larger of two wave laws"
        return f"the {LAW_NAMES[value]} wave law"
    if assumption == "method":
        return _METHOD_NAMES.get(value, METHODS[value])
    if assumption == "wind":
        return f"winds {value}"
    if assumption == "years":
        return f"the winds of {value} alone"
    return f"the winds of {value}" if assumption in ("season", "station") else value


def _line(variation: Variation, result: Freeboard) -> list[str]:
    base_m, given_m = result.governing.required_crest_m, result.reservoir.crest
    crest_m = variation.required_crest_m
    line = [printed(variation.crests_m.get(case.load.name), 2) for case in result.cases]
    line.append("-" if crest_m is None else f"{round(crest_m, 2) - round(base_m, 2):+z.2f}")
    if given_m is not None:
        line.append(printed(None if crest_m is None else given_m - crest_m, 2))
    if result.reservoir.has_rock:
        line.append(mass_text(variation.stone_kg) if variation.stone_kg else "-")
    return [variation_in_words(variation), *line]


def sensitivity_table(result: Freeboard, variations: Sequence[Variation]) -> Table:
    base_m, rows = result.governing.required_crest_m, list[Row]()
    for variation in variations:
        crest_m = variation.required_crest_m
        rows.append(
            {
                "assumption": variation.assumption,
                "value": variation.value,
                "required_crest": crest_m,
                "change": None if crest_m is None else crest_m - base_m,
                "case": variation.governing_case or "no estimate",
                "stone_kg": variation.stone_kg,
            }
        )
    columns = [
        *map(Column, ("assumption", "value")),
        *(Column(key, None, 2) for key in ("required_crest", "change")),
        Column("case"),
        Column("stone_kg", None, 1),
    ]
    header = ["With", "Normal case, m", "Flood case, m", "Change, m"]
    if result.reservoir.crest is not None:
        header.append("Margin, m")
    if result.reservoir.has_rock:
        header.append("Median stone, kg")
    lines = [_line(variation, result) for variation in (as_it_stands(result), *variations)]
    title = f"How far the required crest moves from {base_m:.2f} m"
    notes = ["The required crest is the higher of the two cases."]
    if any("limit" in variation.value for variation in variations):
        notes[0] += " The true wind passes an upper limit more often than the limit's name implies."
    if any("-" in line for line in lines):
        notes[0] += " A dash marks what was not worked out."
    grid = Grid(header, lines, strong=frozenset({0}))
    return Table("sensitivity", title, columns, rows, result.basis, notes, [grid])
