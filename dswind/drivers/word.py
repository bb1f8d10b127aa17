"""A document for Word, in its own styles of heading, caption and table. Sizes are in points."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Any

import docx
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt

from dswind.drivers import word_parts as parts
from dswind.drivers.columns import SetColumn, column_blocks
from dswind.drivers.drawing import natural_height
from dswind.drivers.images import plot_png
from dswind.drivers.text import for_print
from dswind.drivers.typesetting import text_width
from dswind.page.document import Cover, Document, Heading, Prose
from dswind.page.figure import Figure
from dswind.page.table import Grid, Table
from dswind.records.basis import Fact
from dswind.records.text import plain
from dswind.records.version import __version__

_WIDTH, _DPI = 486, 200
_ON_THE_FIRST_PAGE, _IN_THE_BODY = 0.78, 0.88  # of a figure's height: Word cannot shrink it to fit
_MEASURING_SIZE = 7.8  # at which DejaVu Sans is as wide as Arial at 8.5
_ON_A_CROWDED_PAGE = 0.7
_CROWDED_LETTERS, _FIRST_PAGE_LETTERS = 1200, 1660  # of prose; the most that fit with the exhibits
_KEPT_WHOLE = 25  # rows: a longer table may run over a page's end
_LABEL = re.compile(r"\b((?:Table|Figure) \d+)\b")


def _text(text: str) -> str:
    return for_print(text).replace("\xa0", " ")  # Word's search would not find them


class _Writer:
    def __init__(self, document: Document) -> None:
        self.file: Any = docx.Document()
        self.labels = {part.label for part in document.exhibits if part.label}
        self.said: set[Fact] = set()
        parts.set_styles(self.file)
        parts.set_page(self.file, _WIDTH, _text(document.title), f"DSWIND {__version__}")
        about = self.file.core_properties
        about.title, about.comments = plain(document.title)[:255], f"DSWIND {__version__}"
        about.author = plain(document.cover.author)[:255] if document.cover else ""
        about.last_modified_by = about.author
        about.created = about.modified = datetime.now(UTC)

    def paragraph(self, text: str, style: str = "Normal", lead: str = "") -> Any:
        """A mention of a table or figure is a cross-reference, which Word can renumber."""
        made = self.file.add_paragraph(style=style)
        if lead:
            made.add_run(f"{_text(lead)} ").bold = True
        for piece in _LABEL.split(_text(text)):
            if piece in self.labels:
                parts.add_field(made, rf"REF {parts.bookmark_name(piece)} \h", piece)
            elif piece:
                made.add_run(piece)
        return made

    def cover(self, cover: Cover) -> None:
        self.file.add_paragraph(_text(cover.title), "Title")
        if cover.warning:
            self.file.sections[0].header.paragraphs[0].add_run(_text(cover.warning)).bold = True
        rows = [[label, text] for label, text in cover.about.items()]
        rows += [[role, name, "Signed", "Date"] for role, name in cover.signers.items()]
        table = parts.new_table(self.file, len(rows), [0.15, 0.35, 0.32, 0.18], _WIDTH)
        for index, (row, texts) in enumerate(zip(table.rows, rows, strict=True)):
            cells, is_signed = row.cells, index >= len(cover.about)
            if not is_signed:
                cells = [cells[0], cells[1].merge(cells[-1])]
            for place, (cell, text) in enumerate(zip(cells, texts, strict=True)):
                cell.paragraphs[0].style = parts.CELL
                cell.paragraphs[0].add_run(_text(text)).bold = place == 0
                if is_signed:
                    cell.paragraphs[0].paragraph_format.space_before = Pt(9)
                if is_signed and place:
                    parts.underline(cell)

    def heading(self, heading: Heading) -> None:
        """Word numbers the sections itself, so that they fall in with a report they are put in."""
        text = heading.numbered if heading.is_appendix else heading.text
        made = self.file.add_paragraph(_text(text), "Heading 1" if heading.number else "Heading 2")
        if heading.is_appendix:
            parts.leave_unnumbered(made)

    def contents(self, headings: Sequence[Heading], letters: int) -> None:
        """It starts a page, unless the first page's letters are likely to have run over."""
        title = self.file.add_paragraph("Contents", "TOC Heading")
        title.paragraph_format.page_break_before = letters < _FIRST_PAGE_LETTERS
        parts.add_contents(self.file, [_text(heading.numbered) for heading in headings])

    def prose(self, prose: Prose, is_an_item: bool) -> None:
        if prose.verbatim:
            for line in prose.text.split("\n"):
                self.file.add_paragraph(plain(line), parts.CODE)
        else:
            made = self.paragraph(prose.text, parts.ITEM if is_an_item else "Normal", prose.lead)
            made.paragraph_format.keep_with_next = prose.introduces or None

    def exhibit(self, part: Table | Figure, share: float) -> None:
        caption = self.file.add_paragraph(style="Caption")
        if part.label:
            kind, number = part.label.split()
            with parts.bookmarked(caption, parts.bookmark_name(part.label)):
                caption.add_run(f"{kind} ")
                parts.add_field(caption, rf"SEQ {kind} \* ARABIC", number)
        caption.add_run(_text(part.title.removeprefix(part.label)))
        if isinstance(part, Figure):
            self._picture(part, share * part.height_in_a_report)
        grids = part.grids if isinstance(part, Table) else [*filter(None, [part.table])]
        for grid in (grid for grid in grids if grid.header):
            self._grid(grid, has_notes=bool(part.notes) and grid is grids[-1])
        for count, note in enumerate(part.notes, 1):
            line = self.paragraph(note, parts.NOTE)
            line.paragraph_format.keep_with_next = count < len(part.notes)
        if facts := [fact for fact in part.basis.facts if fact not in self.said]:
            self.paragraph(" \xb7 ".join(f"{f.label}: {f.text}" for f in facts), parts.NOTE)
        self.said |= {*facts}

    def _picture(self, figure: Figure, most_height: float) -> None:
        height = min(natural_height(figure, _WIDTH), most_height)
        holder = self.file.add_paragraph()
        holder.paragraph_format.keep_with_next = bool(figure.notes or figure.table)
        png = io.BytesIO(plot_png(figure, _WIDTH, height, _DPI))
        parts.describe(holder.add_run().add_picture(png, Pt(_WIDTH)), _text(figure.title))

    def _grid(self, grid: Grid, has_notes: bool) -> None:
        if grid.caption:
            self.paragraph(grid.caption, parts.NOTE).paragraph_format.keep_with_next = True
        measure = partial(text_width, size=_MEASURING_SIZE, bold=True)
        for columns in column_blocks(grid, _WIDTH, measure):
            self._table(grid, columns)
            parts.add_gap(self.file).paragraph_format.keep_with_next = has_notes

    def _table(self, grid: Grid, columns: list[SetColumn]) -> None:
        lines = [grid.header, *grid.rows]
        table = parts.new_table(self.file, len(lines), [column.width for column in columns], 1)
        table.style = parts.TABLE
        parts.repeat_as_header(table.rows[0])
        style = self.file.styles[parts.CELL].style_id
        for index, (row, texts) in enumerate(zip(table.rows, lines, strict=True), -1):
            is_near_an_end = index < 2 or index > len(lines) - 5 or len(lines) <= _KEPT_WHOLE
            for cell, column in zip(row.cells, columns, strict=True):
                line = cell.paragraphs[0]
                parts.give_style(line, style)
                run = line.add_run(_text(texts[column.place]))
                if index < 0 or index in grid.strong:
                    run.bold = True
                if index in grid.minor:
                    run.font.color.rgb = parts.FAINT
                if column.is_numeric:
                    line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if index < 0:
                    cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
                if column.indent:
                    line.paragraph_format.left_indent = Pt(column.indent)
                if is_near_an_end or index + 1 in grid.minor:
                    line.paragraph_format.keep_with_next = True


def docx_bytes(document: Document) -> bytes:
    writer, shown = _Writer(document), document.shown
    first_page = len(document.first_page) if document.cover else 0
    letters = sum(len(part.text) for part in shown[:first_page] if isinstance(part, Prose))
    first_share = _ON_A_CROWDED_PAGE if letters > _CROWDED_LETTERS else _ON_THE_FIRST_PAGE
    if document.cover:
        writer.cover(document.cover)
    for place, part in enumerate(shown):
        if document.cover and place == first_page:
            headings = [item for item in shown[place:] if isinstance(item, Heading)]
            writer.contents(headings, letters)
        if isinstance(part, Heading):
            writer.heading(part)
        elif isinstance(part, Prose):
            writer.prose(part, is_an_item=place < first_page and bool(part.lead))
        else:
            writer.exhibit(part, first_share if place < first_page else _IN_THE_BODY)
    for caution in () if document.cover else document.cautions:
        if caution.is_for_paper:
            writer.paragraph(caution.sentence, lead="Caution:")
    buffer = io.BytesIO()
    writer.file.save(buffer)
    return buffer.getvalue()
