"""The list of what a user has excluded from a station's record."""

from collections.abc import Iterable

from dswind.files.sheet import read_sheet, sheet_bytes
from dswind.library.home import Changes, Library
from dswind.records.errors import located
from dswind.records.exclusion import Exclusion
from dswind.records.text import plain

_HEADINGS = ("when", "reason")


def _path(station_id: str) -> str:
    return f"data/{station_id}/exclusions.csv"


def read_exclusions(library: Library, station_id: str) -> tuple[Exclusion, ...]:
    path, found = library.find(_path(station_id)), []
    for row in read_sheet(path, _HEADINGS).rows if path else ():
        with located(row.where):
            found.append(Exclusion.parse(row.checked()["when"], plain(row.cells["reason"])))
    return tuple(found)


def exclusion_changes(station_id: str, exclusions: Iterable[Exclusion]) -> Changes:
    return {_path(station_id): sheet_bytes({}, _HEADINGS, [(e.when, e.reason) for e in exclusions])}
