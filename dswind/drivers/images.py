"""PNG and SVG files, and a window."""

import io
import os
import sys
from collections.abc import Sequence

from dswind.drivers.drawing import draw_page, house_style, natural_height, new_sheet
from dswind.library.devices import PAPER_POINTS, Device
from dswind.page.figure import Figure
from dswind.page.table import Table
from dswind.records.errors import DswindError

_MARGIN = 28


def image_bytes(part: Figure | Table, device: Device) -> bytes:
    width, height = PAPER_POINTS[device.paper]
    if isinstance(part, Figure):
        height = min(max(natural_height(part, width - 2 * _MARGIN) + 210, width), height)
    buffer = io.BytesIO()
    with house_style():
        sheet = new_sheet(width, height)
        draw_page(sheet, part, _MARGIN)
        sheet.savefig(buffer, format=device.driver, dpi=device.dpi)
    if device.driver == "svg":  # viewers would close the gaps that set the facts apart
        return buffer.getvalue().replace(b"<text ", b'<text xml:space="preserve" ')
    return buffer.getvalue()


def show_windows(parts: Sequence[Figure | Table]) -> None:
    no_window = DswindError(
        "No window can be opened here. Use the device 'screen', 'png' or 'pdf'."
    )
    if sys.platform.startswith("linux") and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        raise no_window
    from matplotlib import pyplot

    with house_style():
        for part in parts:
            sheet = pyplot.figure(figsize=(10.5, 7.2))
            if sheet.canvas.required_interactive_framework is None:
                pyplot.close(sheet)
                raise no_window
            draw_page(sheet, part, _MARGIN)
        pyplot.show()
