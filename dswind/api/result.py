"""What every part of the API returns."""

from pathlib import Path
from typing import Any

from dswind.api import PathLike
from dswind.drivers import delivery
from dswind.drivers.screen import Screen
from dswind.library.home import Library
from dswind.page.document import Document
from dswind.records import values
from dswind.records.errors import DswindError


class Result:
    """Tables and figures, with how they were obtained and when not to trust them."""

    def __init__(self, document: Document, library: Library) -> None:
        self._document, self._library = document, library

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The first table, with the columns of its CSV form. An unknown value is None."""
        tables = self._document.tables
        return tables[0].records() if tables else []

    @property
    def basis(self) -> dict[str, str]:
        """Station, years, height, power and so on, as printed. The wording may change."""
        return dict((self._document.tables or self._document.figures)[0].basis.facts)

    @property
    def cautions(self) -> list[str]:
        return self._document.cautions

    def part(self, name: str) -> "Result":
        """One of the tables or figures alone."""
        return Result(delivery.only_part(self._document, name), self._library)

    def save(
        self,
        path: PathLike | None = None,
        *,
        format: str | None = None,
        device: str | None = None,
        force: bool = False,
    ) -> list[Path]:
        """Write to a file, whose suffix implies the format or device. Returns what was written."""
        file = None if path is None else values.path(path)
        target = delivery.target_for(self._library, self._document, file, format, device)
        if target.path is None:
            raise DswindError("Give the name of a file to save to.")
        return delivery.write(self._document, target, force)

    def show(self, device: str = "screen") -> None:
        """Print in the terminal, or open a window."""
        profile = delivery.target_for(self._library, self._document, None, None, device).device
        if profile.driver == "window":
            from dswind.drivers.images import show_windows

            show_windows(delivery.exhibits(self._document))
        elif profile.driver == "screen":
            print(Screen.of_terminal(profile.ascii).text(self._document), end="")
        else:
            raise DswindError(f"The device {device} writes a file. Use save().")

    def __str__(self) -> str:
        return Screen().text(self._document)

    def __repr__(self) -> str:
        return f"<dswind.Result: {self._document.title}>"


def document_of(result: Result) -> Document:
    """For the commands and menus, which choose how and where it is shown."""
    return result._document
