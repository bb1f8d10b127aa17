"""A figure: panels of lines, areas and labels in the units of the data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from dswind.page.table import Grid
from dswind.records.arrays import Floats
from dswind.records.basis import Basis
from dswind.records.scales import round_step, round_ticks

Values: TypeAlias = Sequence[float] | Floats
INK, GUIDE = -1, -2  # styles besides the numbered ones: plain black, and a faint line


class Line(NamedTuple):
    """NaN breaks the line. Numbered styles differ in dash and marker, not only in colour."""

    x: Values
    y: Values
    style: int = INK
    label: str = ""
    joined: bool = True
    marks: Sequence[tuple[float, float]] = ()
    fine: bool = False  # detail that a terminal leaves out


class Area(NamedTuple):
    rings: Sequence[Floats]  # closed; a hole winds against the ring around it
    tone: float  # 0 is the lightest and 1 the darkest
    label: str = ""
    fine: bool = False
    backdrop: bool = False  # lines lie all over it, so a pen hatches only its edge
    is_earth: bool = False  # and so must not look like water


class Label(NamedTuple):
    x: float
    y: float
    text: str
    align: str = "center"
    strong: bool = False
    fine: bool = False
    side: int = 0  # 1 puts it just above its point, and -1 just below


Mark: TypeAlias = Line | Area | Label


class Axis(NamedTuple):
    low: float
    high: float
    label: str = ""
    ticks: Sequence[tuple[float, str]] = ()
    needs_label: bool = True  # False where the ticks or the title make it plain


class Panel(NamedTuple):
    marks: Sequence[Mark]
    x: Axis
    y: Axis
    title: str = ""
    weight: float = 1.0  # its share of the height
    is_map: bool = False  # one scale both ways, and no axes


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    panels: Sequence[Panel]
    basis: Basis
    notes: Sequence[str] = ()
    legend_title: str = ""
    fills_page: bool = False  # in a report, it gets more room than other figures
    table: Grid | None = None  # the numbers that go on its sheet
    label: str = ""  # in a report: "Figure 3"
    shown: bool = True  # False: only for those who ask for it by name

    @property
    def height_in_a_report(self) -> float:
        """The most that it takes there, in points."""
        if self.fills_page:
            return 315
        return 290 if self.panels[0].is_map else 235

    @property
    def own_axis(self) -> list[bool]:
        """For each panel, whether it labels its x axis or leaves that to the one below."""
        return [*(panel.x != below.x for panel, below in pairwise(self.panels)), True]

    @property
    def legend(self) -> list[Line | Area]:
        marks = (mark for panel in self.panels for mark in panel.marks)
        keyed = {mark.label: mark for mark in marks if not isinstance(mark, Label) and mark.label}
        return list(keyed.values())


def crossings(rings: Sequence[Floats], y: float) -> Floats:
    """Where a level line crosses closed rings, from left to right: in, out, in, out ..."""
    starts = np.concatenate([ring[:-1] for ring in rings])
    ends = np.concatenate([ring[1:] for ring in rings])
    crosses = (starts[:, 1] <= y) != (ends[:, 1] <= y)
    (x0, y0), (x1, y1) = starts[crosses].T, ends[crosses].T
    return np.sort(x0 + (y - y0) / (y1 - y0) * (x1 - x0))


def dots(x: Values, y: Values, style: int = INK, label: str = "") -> Line:
    points = [(a, b) for a, b in zip(x, y, strict=True) if np.isfinite(a + b)]
    return Line(x, y, style, label, joined=False, marks=points)


def axis_for(label: str, *values: Values, count: int = 6) -> Axis:
    """An axis with round ends that holds all the values."""
    every = np.concatenate([np.ravel(series) for series in values])
    every = every[np.isfinite(every)]
    low, high = (float(every.min()), float(every.max())) if len(every) else (0.0, 1.0)
    if high - low < 1e-6 * max(abs(high), 1):
        low, high = low - 1, high + 1
    step = round_step(high - low, count)
    low, high = step * np.floor(low / step + 1e-9), step * np.ceil(high / step - 1e-9)
    ticks = [(at, f"{at:z.6g}") for at in np.arange(low, high + step / 2, step).round(9).tolist()]
    return Axis(float(low), float(high), label, ticks)


def year_axis(first: float, last: float) -> Axis:
    ticks = [(at, f"{at:.0f}") for at in round_ticks(first, last, 8) if at == int(at)]
    return Axis(first, last, "Year", ticks, needs_label=False)
