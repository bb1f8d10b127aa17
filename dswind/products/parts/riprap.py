"""Tables of the riprap's median stone and its grading."""

import math

from dswind.methods.riprap import Stone, gradation, layer_thickness_m
from dswind.page.table import Column, Grid, Row, Table, printed
from dswind.products.parts.wave_formulas import LAW_NAMES
from dswind.study.reservoir import protection
from dswind.study.reservoir.protection import Riprap, SizedStone

_FORMULAS = {
    protection.HUDSON: "Hudson",
    protection.VAN_DER_MEER: "Van der Meer",
    protection.HUDSON_TENTH: "Hudson with 1.27 H",
}
_STONE = (Column("mass_kg", None, 1), Column("size_m", None, 3))


def mass_text(mass_kg: float) -> str:
    """To two figures: the formulas differ by more than that."""
    return f"{float(f'{mass_kg:.2g}'):g}"


def _layer_text(stone: Stone) -> str:
    """Up to the next tenth of a metre."""
    return f"{math.ceil(10 * layer_thickness_m(stone) - 1e-9) / 10:.1f}"


def stone_text(riprap: Riprap) -> str:
    stone = riprap.design.stone
    return (
        f"a median stone of {mass_text(stone.mass_kg)} kg, about {stone.size_m:.2f} m across, "
        f"in a layer {_layer_text(stone)} m thick on a filter"
    )


def _row(sized: SizedStone, governs: bool) -> Row:
    return {
        "formula": _FORMULAS[sized.formula],
        "case": sized.load,
        "direction": sized.direction,
        "wave_law": sized.law,
        "wave_height": sized.wave.height_m,
        "wave_period": sized.wave.period_s,
        **sized.stone._asdict(),
        "layer_m": layer_thickness_m(sized.stone),
        "governing": int(governs),
    }


def _median_table(riprap: Riprap) -> Table:
    stones, design = riprap.by_formula, riprap.design
    columns = [
        *map(Column, ("formula", "case", "direction", "wave_law")),
        Column("wave_height", None, 2),
        Column("wave_period", None, 2),
        *_STONE,
        Column("layer_m", None, 2),
        Column("governing"),
    ]
    lines = [
        ["Load case", *(f"{sized.load}, {sized.direction}" for sized in stones)],
        ["Wave law", *(LAW_NAMES[sized.law] for sized in stones)],
        ["Wave height H, m", *(printed(sized.wave.height_m, 2) for sized in stones)],
        ["Peak period, s", *(printed(sized.wave.period_s, 1) for sized in stones)],
        ["Mass, kg", *(mass_text(sized.stone.mass_kg) for sized in stones)],
        ["Size, m", *(printed(sized.stone.size_m, 2) for sized in stones)],
        ["Layer, m", *(_layer_text(sized.stone) for sized in stones)],
        ["Adopted", *("yes" if sized is design else "no" for sized in stones)],
    ]
    header = ["Formula", *(_FORMULAS[sized.formula] for sized in stones)]
    grid = Grid(header, lines, values=frozenset(range(1, len(header))))
    notes = [
        "Each is the median stone for the worst wave of any case, direction and wave law. Size is "
        "the side of a cube of that mass, and the layer is two stones thick, rounded up. "
        "Height and period are the named law's, which need not be the one that gives the run-up.",
        f"The heavier of '{_FORMULAS[riprap.hudson]}' and 'Van der Meer' is adopted. H is the "
        "significant height; the Shore Protection Manual (1984) puts 1.27 H, the mean of the "
        "highest tenth of the waves, into Hudson's formula.",
    ]
    rows = [_row(sized, sized is design) for sized in stones]
    return Table("riprap", "Riprap: the median stone", columns, rows, riprap.basis, notes, [grid])


def riprap_tables(riprap: Riprap) -> list[Table]:
    limits = gradation(riprap.design.stone)
    rows: list[Row] = [
        {"percent_lighter": percent, **limit._asdict()} for percent, limit in limits.items()
    ]
    lines = [
        ["Mass, kg", *(mass_text(limit.mass_kg) for limit in limits.values())],
        ["Size, m", *(printed(limit.size_m, 2) for limit in limits.values())],
    ]
    grid = Grid(["Share that is lighter", *(f"{percent}%" for percent in limits)], lines)
    columns, title = (
        [Column("percent_lighter"), *_STONE],
        "Riprap: the grading of the adopted stone",
    )
    grading = Table("gradation", title, columns, rows, riprap.basis, layout=[grid])
    return [_median_table(riprap), grading]
