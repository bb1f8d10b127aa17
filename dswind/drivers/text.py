"""Tables, facts and cautions as plain text of a given width."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from dswind.drivers.wrapping import WIDTH, wrapped
from dswind.page.table import Grid, Table
from dswind.records.text import plain
from dswind.study.basis import Basis

_NUMERIC = re.compile(r"[-+]?[\d.]*|[\d.]+ (to |\+/-)[\d.]+")


def fact_lines(facts: Iterable[tuple[str, str]], width: int = WIDTH) -> list[str]:
    """Short facts share a line, to leave the screen to the numbers."""
    lines: list[str] = []
    room = 0
    for label, text in facts:
        fact = f"{label}: {text}"
        if len(fact) + 3 <= room:
            lines[-1] += f"   {fact}"
        else:
            lines += textwrap.wrap(fact, width, subsequent_indent="  ", break_on_hyphens=False)
        room = 0 if len(fact) > width else width - len(lines[-1])
    return lines


def caution_lines(cautions: Iterable[str], width: int = WIDTH) -> list[str]:
    return [line for text in cautions for line in wrapped(text, width, "Caution: ")]


def heading_lines(title: str, basis: Basis, width: int = WIDTH) -> list[str]:
    return [*wrapped(title, width), "=" * min(len(title), width), *fact_lines(basis.facts, width)]


def is_numeric(grid: Grid, column: int) -> bool:
    return column > 0 and all(_NUMERIC.fullmatch(row[column]) for row in grid.rows)


def grid_lines(grid: Grid, width: int = WIDTH) -> list[str]:
    """Words are wrapped in their column; too many numbers go on in a second block."""
    if not grid.header:
        return []
    count = len(grid.header)
    rows = [[plain(cell) for cell in row] for row in (grid.header, *grid.rows)]
    widths = [max(max(len(row[at]) for row in rows), 1) for at in range(count)]
    numeric = [is_numeric(grid, at) for at in range(count)]

    def excess() -> int:
        return sum(widths) + 2 * (count - 1) - width

    if excess() > 0:  # two-line headings
        for at in (at for at in range(count) if numeric[at]):
            widths[at] = max(
                len(word) for word in [*rows[0][at].split(), *(row[at] for row in rows[1:])]
            )
    while excess() > 0:
        at = max(range(count), key=lambda n: 0 if numeric[n] else widths[n])
        if numeric[at] or widths[at] <= 20:
            break
        widths[at] -= 1
    blocks: list[list[int]] = [[0]]
    for at in range(1, count):
        if sum(widths[n] + 2 for n in blocks[-1]) + widths[at] > width:
            blocks.append([0])
        blocks[-1].append(at)
    lines = [grid.caption] * bool(grid.caption)
    for block in blocks:
        lines += [""] * (block is not blocks[0])
        for index, row in enumerate(rows):
            lines += _row_lines(
                [row[at] for at in block],
                [widths[at] for at in block],
                [numeric[at] for at in block],
            )
            lines += ["-" * (sum(widths[at] + 2 for at in block) - 2)] * (index == 0)
    return lines


def _row_lines(cells: Sequence[str], widths: Sequence[int], numeric: Sequence[bool]) -> list[str]:
    parts = [
        [c] if len(c) <= w else textwrap.wrap(c, w, break_on_hyphens=False)
        for c, w in zip(cells, widths, strict=True)
    ]
    return [
        "  ".join(
            f"{part[line] if line < len(part) else '':{'>' if right else '<'}{width}}"
            for part, width, right in zip(parts, widths, numeric, strict=True)
        ).rstrip()
        for line in range(max(map(len, parts)))
    ]


def body_lines(table: Table, width: int = WIDTH) -> list[str]:
    lines = [line for grid in table.grids if grid.header for line in ("", *grid_lines(grid, width))]
    return lines + [line for note in table.notes for line in wrapped(note, width)]
