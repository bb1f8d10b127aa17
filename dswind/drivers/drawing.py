"""A figure drawn with matplotlib, for every device but the terminal. Sizes are in points."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Sheet
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation

from dswind.drivers.strokes import BACKDROP
from dswind.page.figure import GUIDE, INK, Area, Figure, Label, Line, Panel
from dswind.records.text import plain

# Colours that stay apart for colour-blind readers (after Okabe and Ito), darkened for print.
COLOURS = (
    "#0060a0",
    "#c84b00",
    "#00805c",
    "#a8508a",
    "#8a6d00",
    "#2a8fc4",
    "#5b3a9b",
    "#b00020",
    "#406030",
    "#704020",
)
DASHES = ((), (5, 2), (1, 1.6), (6, 1.6, 1, 1.6), (9, 3), (6, 1.5, 1, 1.5, 1, 1.5), (2.5, 2.5))
_LONGEST_LABEL, _LONGEST_TITLE = 60, 90  # characters
_BESIDE = 8  # from a line to the middle of its label
_MARKERS = "os^Dv<>PX*"
_STYLE = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "text.parse_math": False,
    "lines.scale_dashes": False,
    "axes.linewidth": 0.6,
    "axes.unicode_minus": False,
    "path.simplify": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "dswind",
}


@contextmanager
def house_style() -> Iterator[None]:
    """The same look whatever the user's own matplotlib settings are."""
    defaults: Any = {
        key: value for key, value in mpl.rcParamsDefault.items() if not key.startswith("backend")
    }
    with mpl.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _cut(text: str, longest: int) -> str:
    """Its middle goes, since a label often ends in its number."""
    text, half = plain(text), longest // 2 - 2
    return text if len(text) <= longest else f"{text[:half]} ... {text[-half:]}"


def _line_style(line: Line) -> dict[str, Any]:
    if line.style in (INK, GUIDE):
        colour, width, size = ("black", 0.7, 4.0) if line.style == INK else ("#909090", 0.35, 2.5)
        return {
            "color": colour,
            "linewidth": width,
            "linestyle": "-",
            "marker": "o",
            "markersize": size,
            "markeredgewidth": 0,
        }
    dash, colour = DASHES[line.style % len(DASHES)], COLOURS[line.style % len(COLOURS)]
    return {
        "color": colour,
        "linewidth": 0.9,
        "linestyle": (0, dash) if dash else "-",
        "marker": _MARKERS[line.style % len(_MARKERS)],
        "markersize": 4.2,
        "markerfacecolor": "white" if line.style % 2 == 0 else colour,
        "markeredgewidth": 0.7,
    }


def _patch(area: Area) -> PathPatch:
    rings = [Path(ring, closed=True) for ring in area.rings]
    colour = mpl.colormaps["Greys" if area.is_earth else "Blues"](0.08 + 0.7 * area.tone)
    style: dict[str, Any] = {"facecolor": colour, "edgecolor": "#50708c", "linewidth": 0.25}
    return PathPatch(
        Path.make_compound_path(*rings), gid=BACKDROP if area.backdrop else None, **style
    )


def _draw_panel(sheet: Sheet, axes: Axes, panel: Panel, with_axis: bool) -> None:
    for order, mark in enumerate(panel.marks, 3):
        if isinstance(mark, Area):
            axes.add_artist(_patch(mark)).set(zorder=order, clip_on=False)
        elif isinstance(mark, Label):
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
            weight = "bold" if mark.strong else "normal"
            axes.text(
                mark.x,
                mark.y,
                _cut(mark.text, _LONGEST_LABEL),
                ha=mark.align,
                va="center",
                weight=weight,
                bbox=box,
                zorder=order,
                transform=axes.transData
                + ScaledTranslation(0, _BESIDE * mark.side / 72, sheet.dpi_scale_trans),
            )
        else:
            style: dict[str, Any] = _line_style(mark) | {"zorder": order, "clip_on": False}
            if mark.joined:
                axes.add_line(Line2D(mark.x, mark.y, **style)).set_marker("")
            if mark.marks:
                axes.add_line(Line2D(*np.array(mark.marks).T, **style)).set_linestyle("")
    if panel.is_map:
        axes.set_aspect("equal")
        axes.set_axis_off()
    else:
        axes.set_xticks([at for at, _ in panel.x.ticks], [text for _, text in panel.x.ticks])
        axes.set_yticks([at for at, _ in panel.y.ticks], [text for _, text in panel.y.ticks])
        axes.tick_params(labelbottom=with_axis)
        if with_axis:
            axes.set_xlabel(_cut(panel.x.label, _LONGEST_TITLE))
        axes.set_ylabel(panel.y.label)
        axes.set_title(_cut(panel.title, _LONGEST_TITLE), loc="left", fontsize=8.5, pad=4, y=1)
        if len(panel.y.ticks) <= 10:
            axes.grid(color="#d8d8d8", linewidth=0.35)
            axes.set_axisbelow(True)
    axes.set_xlim(panel.x.low, panel.x.high)
    axes.set_ylim(panel.y.low, panel.y.high)


def natural_height(figure: Figure, width: float) -> float:
    first = figure.panels[0]
    plot = 190 * sum(panel.weight for panel in figure.panels) + 32 * len(figure.panels)
    if first.is_map:
        plot = width * min((first.y.high - first.y.low) / (first.x.high - first.x.low), 1)
    return plot + _legend_shape(figure, width)[1]


def _legend_shape(figure: Figure, width: float) -> tuple[int, float]:
    """The number of columns, and the height."""
    labels = [mark.label for mark in figure.legend]
    if not labels:
        return 1, 0
    columns = max(int(width // (50 + 4.7 * max(map(len, labels)))), 1)
    rows = -(-len(labels) // columns)
    return -(-len(labels) // rows), 12.5 * (rows + bool(figure.legend_title)) + 8


def _gaps(panel: Panel, with_axis: bool) -> tuple[int, int]:
    """The room above the panel for its title, and below it for its axis."""
    if panel.is_map:
        return 0, 0
    return 16 if panel.title else 6, 32 if with_axis else 5


def draw_plot(sheet: Sheet, figure: Figure, box: Sequence[float]) -> None:
    """The panels and the key, inside a box given as left, bottom, width and height."""
    page_width, page_height = sheet.get_size_inches() * 72
    left, bottom, width, height = box
    columns, key_height = _legend_shape(figure, width)
    panels = list(zip(figure.panels, figure.own_axis, strict=True))
    room = height - key_height - sum(sum(_gaps(*panel)) for panel in panels)
    top, all_weights = bottom + height, sum(panel.weight for panel in figure.panels)
    for panel, with_axis in panels:
        above, below = _gaps(panel, with_axis)
        tall = room * panel.weight / all_weights
        inset, right = (0, 0) if panel.is_map else (42, 14)
        top -= above + tall
        place = (
            (left + inset) / page_width,
            top / page_height,
            (width - inset - right) / page_width,
            tall / page_height,
        )
        _draw_panel(sheet, sheet.add_axes(place), panel, with_axis)
        top -= below
    if figure.legend:
        handles = [
            _patch(mark) if isinstance(mark, Area) else _handle(mark) for mark in figure.legend
        ]
        labels = [plain(mark.label) for mark in figure.legend]
        anchor = ((left + width / 2) / page_width, bottom / page_height)
        sheet.legend(
            handles,
            labels,
            loc="lower center",
            bbox_to_anchor=anchor,
            ncols=columns,
            frameon=False,
            handlelength=3.4,
            columnspacing=1.2,
            borderaxespad=0,
            title=figure.legend_title or None,
        )


def _handle(line: Line) -> Line2D:
    style = _line_style(line)
    if not line.marks:
        style["marker"] = ""
    if not line.joined:
        style["linestyle"] = ""
    return Line2D([], [], **style)


def new_sheet(width: float, height: float, kind: type[Sheet] = Sheet) -> Sheet:
    return kind((width / 72, height / 72), dpi=72)
