"""Lines of delimited text turned into columns, quickly, with one row for every line."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
import polars as pl

from dswind.files.sheet import OPEN_QUOTE, with_cells_rejoined
from dswind.readers.detect import cells_of
from dswind.readers.layout import SPACES
from dswind.records.arrays import Bools, Floats, Ints

T = TypeVar("T")
EXTRA = "extra"  # the cell after the last heading, which should be empty


def occurrences(text: bytes, letter: bytes) -> int:
    """Several times as quick as `bytes.count`; pieces that stay in the cache make it more so."""
    codes, size = np.frombuffer(text, np.uint8), 2**16
    pieces = (codes[at : at + size] for at in range(0, len(codes), size))
    return sum(int(np.count_nonzero(piece == letter[0])) for piece in pieces)


def split_columns(
    text: bytes, delimiter: str, width: int, columns: Mapping[str, int]
) -> dict[str, pl.Series]:
    wanted = {**columns, EXTRA: width}
    if delimiter == SPACES:
        text, delimiter = re.sub(rb"[ \t]+", b"\t", re.sub(rb"(?m)^[ \t]+", b"", text)), "\t"
    names = [f"c{at}" for at in range(width + 1)]
    # Our own heading row fixes the width, whatever the first line of data looks like.
    headed = delimiter.join(names).encode() + b"\n" + text
    try:
        frame = pl.read_csv(
            headed,
            separator=delimiter,
            columns=sorted(set(wanted.values())),
            infer_schema=False,
            null_values="",
            truncate_ragged_lines=True,
        )
        padded = b' "' in text[:2000].replace(b'" "', b"")
        if len(frame) == occurrences(text, b"\n") and not (padded or occurrences(text, b'"') % 2):
            return {role: frame[f"c{at}"] for role, at in wanted.items()}
    except pl.exceptions.PolarsError:
        pass
    # A stray quote: read line by line, so that it spoils one row only.
    lines = with_cells_rejoined(text.decode().split("\n")[:-1])
    rows = [_cells(line, delimiter, width) for line in lines]
    return {
        role: pl.Series([row[at] if at < len(row) else None for row in rows], dtype=pl.String)
        for role, at in wanted.items()
    }


def _cells(line: str, delimiter: str, width: int) -> list[str]:
    """A quote that never closes means a row cut short: it is marked as not fitting the headings."""
    cells = cells_of(line, delimiter)
    unclosed = line.count('"') % 2 and OPEN_QUOTE.search(line)
    return [*[*cells, *[""] * width][:width], unclosed[0]] if unclosed else cells


def distinct(cells: pl.Series) -> tuple[list[str], Ints]:
    """The distinct texts in order of appearance, and each cell's index among them."""
    cells = cells.fill_null("")
    texts = cells.unique(maintain_order=True).to_list()
    return texts, cells.cast(pl.Enum(texts)).to_physical().to_numpy()


def filled(cells: pl.Series) -> Bools:
    if cells.null_count() == len(cells):
        return np.zeros(len(cells), bool)
    return cells.str.strip_chars().str.len_bytes().fill_null(0).to_numpy() > 0


def numbers(cells: pl.Series, read: Callable[[str], float | None]) -> tuple[Floats, Bools]:
    """The cells as numbers, and which could not be read. `read` sees only what is no number."""
    cast = cells.cast(pl.Float64, strict=False)
    values = cast.to_numpy(writable=True)
    unreadable = np.zeros(len(cells), bool)
    worded = (cast.is_null() & cells.is_not_null()).arg_true().to_numpy()
    if len(worded):
        texts, index = distinct(cells.gather(worded))
        meanings = [read(text) for text in texts]
        values[worded] = np.array(meanings, float)[index]
        unreadable[worded] = np.array([meaning is None for meaning in meanings])[index]
    return values, unreadable
