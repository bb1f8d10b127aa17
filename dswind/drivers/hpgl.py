"""HP-GL for pen plotters, using only commands that the ColorPro and the 7475A both know."""

import math
import re

from matplotlib.colors import to_rgb

from dswind.drivers.drawing import COLOURS, DASHES, draw_page, house_style, new_sheet
from dswind.drivers.strokes import Lettering, Stroke, flatten
from dswind.library.devices import Device
from dswind.page.figure import Figure
from dswind.page.table import Table
from dswind.records.text import unaccented

UNITS_PER_POINT = 1016 / 72
END_OF_LABEL = "\x03"
_MARGIN = 14
_POINTS_PER_COMMAND = 16  # the ColorPro's buffer is small
# For each of DASHES: the line type, and its length in per cent of the page's diagonal.
_LINE_TYPES = ("LT;", "LT2,1;", "LT1,0.4;", "LT4,1.5;", "LT3,2;", "LT6,2;", "LT5,1.5;")
_CAPITAL_HEIGHT, _LETTER_WIDTH = 0.68, 2 / 3  # of the font size; of the pitch


def _pen(item: Stroke | Lettering, pens: int) -> int:
    """Pen 1 is black; colours share the others."""
    colours = [to_rgb(colour) for colour in COLOURS]
    if isinstance(item, Lettering) or item.colour not in colours or pens == 1:
        return 1
    return 2 + colours.index(item.colour) % (pens - 1)


def _place(x: float, y: float, device: Device) -> str:
    return ",".join(
        str(min(max(round(v * UNITS_PER_POINT), 0), top))
        for v, top in zip((x, y), device.limits, strict=True)
    )


def _stroke(stroke: Stroke, device: Device) -> list[str]:
    commands = []
    for line in stroke.lines:
        points = [_place(x, y, device) for x, y in line]
        points = [
            point for point, before in zip(points, ["", *points], strict=False) if point != before
        ]
        commands.append(f"PU{points[0]};")
        for start in range(1, max(len(points), 2), _POINTS_PER_COMMAND):
            commands.append(f"PD{','.join(points[start : start + _POINTS_PER_COMMAND])};")
    return commands


def _label(label: Lettering, device: Device) -> list[str]:
    """Only printable ASCII goes in, so nothing can end the label or reach the plotter's port."""
    text = re.sub(r"[^ -~]", "?", unaccented(label.text))
    if not text.strip():
        return []
    per_point = 2.54 / 72
    size = f"{label.width / len(text) * _LETTER_WIDTH * per_point:.3f},{label.size * _CAPITAL_HEIGHT * per_point:.3f}"
    angle = math.radians(label.angle)
    start = f"PU{_place(label.x, label.y, device)};SI{size};DI{math.cos(angle):z.3f},{math.sin(angle):z.3f};"
    return [f"{start}LB{text}{END_OF_LABEL}"]


def hpgl_bytes(part: Figure | Table, device: Device) -> bytes:
    with house_style():
        sheet = new_sheet(*(limit / UNITS_PER_POINT for limit in device.limits))
        draw_page(sheet, part, _MARGIN)
        items = flatten(sheet)
    # A pen cannot fill: toned areas are outlined, and white ones are not drawn.
    items = [
        i for i in items if isinstance(i, Lettering) or i.colour or i.fill not in (None, (1, 1, 1))
    ]
    commands, pen, line_type = ["IN;", "PA;"], 0, _LINE_TYPES[0]
    for item in sorted(items, key=lambda each: _pen(each, device.pens)):
        if _pen(item, device.pens) != pen:
            pen = _pen(item, device.pens)
            commands.append(f"PU;SP{pen};")
        dashes = item.dashes if isinstance(item, Stroke) and item.dashes in DASHES else ()
        if _LINE_TYPES[DASHES.index(dashes)] != line_type:
            line_type = _LINE_TYPES[DASHES.index(dashes)]
            commands.append(line_type)
        commands += _label(item, device) if isinstance(item, Lettering) else _stroke(item, device)
    return "\n".join([*commands, "PU;SP0;", ""]).encode("ascii")
