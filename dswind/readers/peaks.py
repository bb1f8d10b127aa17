"""A bare list of annual maxima or storm peaks, or columns of daily maxima."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dswind.files.sheet import STRAY_CELLS
from dswind.readers import tables
from dswind.readers.detect import cells_of, delimiters_of, is_comment, is_data
from dswind.readers.layout import SPACES, Header
from dswind.readers.sources import blocks, expand
from dswind.readers.wind_files import whole_lines
from dswind.records.arrays import Floats
from dswind.records.errors import DswindError, located
from dswind.records.import_options import ImportOptions
from dswind.records.units import units_in

# A spreadsheet's row of totals or statistics is not one more value.
_FOOTER = re.compile(
    r'[" ,;\t]*(total|sum|mean|average|median|max|maximum|min|minimum|sd|st\.? ?dev|count)'
    r'[:" ,;\t]+[-\d.,;" \t]*\d[", ;\t]*$',
    re.IGNORECASE,
)


class Listing(NamedTuple):
    name: str
    header: Header
    rows: list[tuple[int, list[str]]]  # with their line numbers

    def unit(self, column: int, stated: str | None) -> str | None:
        """From the heading, the user, the title or the file's name; None if nothing says."""
        heading = units_in(self.header.text(column))
        others = units_in(" ".join(self.header.above)) or units_in(Path(self.name).stem)
        found = heading or ([stated] if stated else others)
        return found[0] if len(found) == 1 else stated

    def speeds(self, column: int, unit: str) -> Floats:
        """In km/h, with NaN for a missing value."""
        values = []
        for line, cells in self.rows:
            with located(f"{self.name}, line {line}"):
                if any(cells[len(self.header.cells) :]):
                    raise DswindError(STRAY_CELLS)
                values.append(tables.read_speed([*cells, *[""] * (column + 1)][column], unit))
        return np.array(values)


def read_listing(path: Path) -> Listing:
    source = next(expand([path]), None)
    lines = whole_lines(str(path), b"", blocks(source)) if source else []
    lines = ["" if _FOOTER.match(line) else line for line in lines]
    numeric = [n for n, line in enumerate(lines) if _is_row(line)]
    if not numeric:
        raise DswindError(f"{path} holds no list of numbers.")
    start = numeric[0]
    above = [line for line in lines[:start] if line.strip(' ,;\t"|')]
    delimiter = delimiters_of(lines[start])[0]
    if delimiter == "," and all(_is_decimal_comma(lines[n]) for n in numeric):
        delimiter = delimiter if above and "," in above[-1] else ";"
    rows = [
        (n + 1, cells_of(line, delimiter))
        for n, line in enumerate(lines[start : numeric[-1] + 1], start)
        if line.strip(' ,;\t"|') and not is_comment(line) and line not in above
    ]
    width = len(rows[0][1])
    header = Header(tuple(str(n + 1) for n in range(width)), delimiter, tuple(above))
    for count in (1, 2)[: len(above)]:
        line = above[-count].lstrip("# ")
        cells = [line] if width == 1 and delimiter == SPACES else cells_of(line, delimiter)
        under = tuple(tuple(cells_of(each, delimiter)) for each in above[len(above) - count + 1 :])
        found = tables.widened(
            Header(tuple(cells) or ("",), delimiter, tuple(above[:-count]), under), width
        )
        if len(found.cells) >= width and (count == 1 or not all(header.cells)):
            header = found
    return Listing(str(path), header, rows)


def _is_row(line: str) -> bool:
    return is_data(line) or line.strip(' ,;\t"').replace(".", "").replace(",", "").isdecimal()


def _is_decimal_comma(line: str) -> bool:
    """'31,4' on a line of its own is one number; '1952,31' is a year and a speed."""
    whole, _, fraction = line.strip().partition(",")
    return whole.isdecimal() and len(whole) <= 3 and (not fraction or fraction.isdecimal())


def speed_column(listing: Listing, name: str | None, units: str | None) -> int:
    header = listing.header
    if name:
        return header.named(name, "column")
    found = tables.speed_columns(header)
    if not found:
        found = [at for at in range(len(listing.rows[0][1])) if not _is_counter(listing, at)]
    if len(found) > 1 and tables.one_quantity(header, found):
        found = [at for at in found if header.unit(at, ImportOptions()) == units] or found[:1]
    if len(found) != 1:
        with located(listing.name):
            raise header.ask("it is not clear which column holds the speeds.", "column", found)
    return found[0]


def _is_counter(listing: Listing, column: int) -> bool:
    """A column of years or ranks."""
    cells = [row[column] for _, row in listing.rows if column < len(row)]
    ranks = cells == [str(n + 1) for n in range(len(cells))]
    return ranks or all(cell.isdecimal() and 1800 <= int(cell) <= 2200 for cell in cells)
