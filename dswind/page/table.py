"""A table: rows of values for files, and grids of text for people."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from dswind.records.text import plain
from dswind.study.basis import Basis

Cell: TypeAlias = float | int | str | None


class Column(NamedTuple):
    key: str
    label: str | None = None  # None: in files only
    digits: int | None = None  # printed decimals of a measured value


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    minor: frozenset[int] = frozenset()  # rows that belong to the one above, such as limits


def known(value: Cell) -> Cell:
    """A plain Python value; None for what is unknown."""
    if isinstance(value, str):
        return plain(value)
    if value is None or not math.isfinite(value):
        return None
    return float(value) if isinstance(value, float) else int(value)


def printed(value: Cell, digits: int | None = 1) -> str:
    value = known(value)
    if value is None or isinstance(value, str):
        return "-" if value is None else value
    return f"{value:g}" if digits is None else f"{value:z.{digits}f}"


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    basis: Basis
    notes: Sequence[str] = ()
    layout: Sequence[Grid] = ()  # where people read it in another shape than files hold it
    shown: bool = True  # False: the numbers behind a figure, for files only

    @property
    def grids(self) -> Sequence[Grid]:
        if self.layout:
            return self.layout
        labelled = [
            (at, column) for at, column in enumerate(self.columns) if column.label is not None
        ]
        rows = [[printed(row[at], column.digits) for at, column in labelled] for row in self.rows]
        return [Grid([column.label or "" for _, column in labelled], rows)]

    def records(self) -> list[dict[str, Cell]]:
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, map(known, row), strict=True)) for row in self.rows]
