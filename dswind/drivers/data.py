"""Tables as CSV, JSON and Excel workbooks."""

import csv
import io
import json
from collections.abc import Sequence

from dswind.files.versions import FORMAT
from dswind.page.table import Cell, Column, Table, known
from dswind.records.text import guard_formula, plain
from dswind.records.version import __version__


def _csv_cell(value: Cell, column: Column) -> str:
    value = known(value)
    if value is None or isinstance(value, str):
        return guard_formula(value or "")
    return f"{value:.10g}" if column.digits is None else f"{value:z.4f}"


def csv_text(table: Table) -> str:
    """One header row, then data. The first row's last two cells hold the basis and cautions."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow([*(column.key for column in table.columns), "basis", "cautions"])
    told = [table.basis.facts_in_one_line, " | ".join(table.basis.cautions)]
    for row in table.rows:
        writer.writerow([*map(_csv_cell, row, table.columns), *map(guard_formula, told)])
        told = ["", ""]
    return buffer.getvalue()


def json_text(tables: Sequence[Table]) -> str:
    def content(table: Table) -> dict[str, object]:
        about = {
            "basis": dict(table.basis.facts),
            "cautions": table.basis.cautions,
            "notes": table.notes,
        }
        return {"name": table.name, "title": plain(table.title), **about, "rows": table.records()}

    whole = {"format": FORMAT, "program": f"DSWIND {__version__}", **content(tables[0])}
    return (
        json.dumps(whole | {"more_tables": [content(table) for table in tables[1:]]}, indent=1)
        + "\n"
    )


def xlsx_bytes(tables: Sequence[Table]) -> bytes:
    """A sheet a table, of numbers under one header row, and a last sheet on how they were got."""
    import xlsxwriter

    buffer = io.BytesIO()
    as_text = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, as_text) as book:
        bold, wrap = (
            book.add_format({"bold": True}),
            book.add_format({"text_wrap": True, "valign": "top"}),
        )
        about = [("", "Program", f"DSWIND {__version__}, format {FORMAT}")]
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.freeze_panes(1, 0)
            for at, column in enumerate(table.columns):
                shape = (
                    book.add_format({"num_format": f"{0:.{column.digits}f}"})
                    if column.digits
                    else None
                )
                sheet.set_column(at, at, max(len(column.key) + 2, 10), shape)
                sheet.write_string(0, at, column.key, bold)
                for line, row in enumerate(table.rows, 1):
                    if (value := known(row[at])) not in (None, ""):
                        (sheet.write_string if isinstance(value, str) else sheet.write_number)(
                            line, at, value
                        )
            told = [
                ("Title", table.title),
                *table.basis.facts,
                *(("Note", note) for note in table.notes),
            ]
            about += [
                (table.name, *each)
                for each in (*told, *(("Caution", c) for c in table.basis.cautions))
            ]
        sheet = book.add_worksheet("about")
        sheet.set_column(0, 1, 16)
        sheet.set_column(2, 2, 110)
        for line, cells in enumerate(about):
            for at, text in enumerate(cells):
                sheet.write_string(line, at, plain(text), wrap)
    return buffer.getvalue()
