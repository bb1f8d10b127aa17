"""A document as text, for a terminal or a text file."""

import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from dswind.drivers.text import body_lines, caution_lines, heading_lines
from dswind.drivers.wrapping import WIDTH, wrapped
from dswind.page.document import Document, Heading, Part, Prose
from dswind.page.figure import Figure
from dswind.page.table import Table
from dswind.study.basis import Basis


@dataclass(frozen=True)
class Screen:
    width: int = WIDTH
    height: int = 21  # for a figure
    braille: bool = False

    @classmethod
    def of_terminal(cls, ascii_only: bool = False) -> "Screen":
        columns, rows = shutil.get_terminal_size((80, 24))
        unicode = (getattr(sys.stdout, "encoding", None) or "").lower().startswith("utf")
        # The fonts of Windows's old console and of Linux's text console have no Braille.
        poor_font = os.environ.get("TERM") in ("dumb", "linux") or (
            os.name == "nt" and "WT_SESSION" not in os.environ
        )
        return cls(
            min(max(columns - 1, 59), 119),
            min(max(rows - 3, 16), 40),
            unicode and not poor_font and not ascii_only,
        )

    def blocks(
        self, document: Document, cautions: str = "after"
    ) -> Iterator[tuple[Part, list[str]]]:
        """Each part's lines. `cautions` go 'before' or 'after' the numbers, or 'nowhere'."""
        facts: set[tuple[str, str]] = set()
        told: set[str] = set()
        for part in document.shown:
            if isinstance(part, Heading):
                yield part, [part.text.upper()]
            elif isinstance(part, Prose):
                yield (
                    part,
                    part.text.split("\n")
                    if part.verbatim
                    else wrapped(f"{part.lead} {part.text}".strip(), self.width),
                )
            else:
                # What an earlier part of the same document has said is not said again.
                fresh = Basis(tuple(fact for fact in part.basis.facts if fact not in facts))
                warnings = caution_lines(
                    (c for c in part.basis.cautions if c not in told), self.width
                )
                facts, told = facts | set(fresh.facts), told | set(part.basis.cautions)
                lines = heading_lines(part.title, fresh, self.width) + warnings * (
                    cautions == "before"
                )
                yield part, lines + self._body(part) + warnings * (cautions == "after")

    def _body(self, part: Table | Figure) -> list[str]:
        if isinstance(part, Table):
            return body_lines(part, self.width)
        from dswind.drivers.terminal import figure_lines

        return figure_lines(part, self.width, self.height, self.braille)

    def text(self, document: Document, cautions: str = "after") -> str:
        return "\n\n".join("\n".join(lines) for _, lines in self.blocks(document, cautions)) + "\n"
