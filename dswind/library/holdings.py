"""Which records a station has, told from the names of its files."""

from typing import NamedTuple

from dswind.library.home import Library
from dswind.records.duration import Duration
from dswind.records.errors import DswindError

OBSERVED, PUBLISHED = "observed", "published"


class Holding(NamedTuple):
    duration: Duration
    kind: str  # computed from observations, or a ready-made table

    def path(self, station_id: str) -> str:
        return f"data/{station_id}/{'published-' * (self.kind == PUBLISHED)}{self.duration}.csv"

    def __str__(self) -> str:
        return str(self.duration) + " (published)" * (self.kind == PUBLISHED)


def holdings(library: Library, station_id: str) -> list[Holding]:
    found = set()
    for path in library.listing(f"data/{station_id}", ".csv"):
        name = path.stem.removeprefix("published-")
        try:
            duration = Duration.parse(name)
        except DswindError:
            continue  # exclusions, a duration table, or the user's own notes
        if name == str(duration):
            found.add(Holding(duration, OBSERVED if name == path.stem else PUBLISHED))
    return sorted(found)


def observations_path(station_id: str, daily: bool) -> str:
    return f"data/{station_id}/{'daily-gusts' if daily else 'observations'}.npz"
