"""The station directories: one file an area, in data/."""

import re
from pathlib import Path

from dswind.files.sheet import read_sheet, sheet_bytes
from dswind.library.home import Changes, Library
from dswind.records.errors import DswindError, explain, located
from dswind.records.station import Archive, Station
from dswind.records.text import checked_id, plain, slug
from dswind.records.values import number

HEADINGS = ("id", "name", "climate_id", "latitude", "longitude", "eccc")
_ARCHIVE = re.compile(r"(\w+):(\d+):(\d{4})-(\d{4}|present)", re.ASCII)


class Directory:
    """Every station that can be read, and a message for each file or row that cannot."""

    def __init__(self, library: Library) -> None:
        self.stations: dict[str, Station] = {}
        self.problems: list[str] = []
        for path in library.listing("data", ".csv"):
            try:
                self._read(path)
            except (DswindError, OSError) as error:
                self.problems.append(explain(error))

    def _read(self, path: Path) -> None:
        sheet = read_sheet(path, HEADINGS[:2])
        area = sheet.about.get("area") or plain(path.stem.replace("-", " ").title())
        for row in sheet.rows:
            try:
                with located(row.where):
                    station = _station(row.checked(), area)
                self.stations[station.id] = station
            except DswindError as error:
                self.problems.append(str(error))

    def search(self, text: str) -> list[Station]:
        wanted = slug(text)
        return [
            station
            for station in self.stations.values()
            if wanted in f"{station.id} {slug(station.name)} {slug(station.area)}"
            or wanted == station.climate_id.lower()
        ]

    def matches(self, text: str) -> list[Station]:
        """Stations with this id; else this name or climate ID; else a name that holds the text."""
        wanted, stations = slug(text), list(self.stations.values())
        if wanted in self.stations:
            return [self.stations[wanted]]
        exact = [s for s in stations if wanted and wanted in (slug(s.name), s.climate_id.lower())]
        exact = exact or [s for s in stations if s.name == text]
        return exact or [s for s in stations if wanted and wanted in f"{s.id} {slug(s.name)}"]

    def find(self, text: str) -> Station:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            ids = ", ".join(station.id for station in found[:8]) + ", ..." * (len(found) > 8)
            raise DswindError(f"'{text}' fits {len(found)} stations: {ids}. Give one of the ids.")
        from difflib import get_close_matches

        close = get_close_matches(slug(text), self.stations, 3, 0.7)
        hint = f" Did you mean {' or '.join(close)}?" if close else ""
        damage = "".join(f" Could not read {problem}" for problem in self.problems[:3])
        raise DswindError(f"No station fits '{text}'.{hint} 'dswind stations' lists them.{damage}")


def _station(cells: dict[str, str], area: str) -> Station:
    archives = []
    for text in cells.get("eccc", "").split():
        found = _ARCHIVE.fullmatch(text)
        if not found:
            raise DswindError(f"'{text}' should be CLIMATE_ID:STATION_ID:FIRST-LAST.")
        last = None if found[4] == "present" else int(found[4])
        archives.append(Archive(found[1], int(found[2]), int(found[3]), last))
    latitude, longitude = cells.get("latitude"), cells.get("longitude")
    return Station(
        checked_id(cells["id"].lower()),
        plain(cells["name"]) or cells["id"],
        area,
        plain(cells.get("climate_id", "")),
        number(latitude, -90, 90) if latitude else None,
        number(longitude, -180, 180) if longitude else None,
        tuple(archives),
    )


def _cells(station: Station) -> dict[str, object]:
    eccc = " ".join(f"{a.climate_id}:{a.eccc_id}:{a.years}" for a in station.archives)
    values = (station.id, station.name, station.climate_id, station.latitude, station.longitude)
    return dict(zip(HEADINGS, (*values, eccc), strict=True))


def listing_changes(library: Library, station: Station, former_area: str | None) -> Changes:
    """The user's directory files with the station listed, and every other row as it stands."""
    changes = {}
    for area in dict.fromkeys([former_area or station.area, station.area]):
        relative = f"data/area-{slug(area)[:64] or 'other'}.csv"
        about, headings = {"area": area}, list(HEADINGS)
        rows: dict[object, dict[str, object]] = {}
        if (library.home / relative).exists():
            sheet = read_sheet(library.home / relative, HEADINGS[:2])
            about |= sheet.about
            headings += [name for name in sheet.headings if name and name not in HEADINGS]
            for row in sheet.rows:
                with located(row.where):
                    own = row.checked()["id"].lower() == station.id
                rows[station.id if own else row.where] = dict(row.cells)
        former = rows.pop(station.id, {}) if area != station.area else rows.get(station.id, {})
        if area == station.area:
            rows[station.id] = former | _cells(station)
        if rows or former:
            table = [[row.get(name, "") for name in headings] for row in rows.values()]
            changes[relative] = sheet_bytes(about, headings, table)
    return changes
