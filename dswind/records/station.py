"""A station as a directory lists it."""

from dataclasses import dataclass
from typing import NamedTuple

TERRITORIES = "Northwest Territories, Nunavut and Yukon"
MANUAL_AREAS = ("Alberta", "Saskatchewan", "Manitoba", "Ontario", TERRITORIES)
OWN_AREA = "My stations"


class Archive(NamedTuple):
    """Where ECCC keeps a station's observations."""

    climate_id: str
    eccc_id: int
    first_year: int
    last_year: int | None  # None while the station reports

    @property
    def years(self) -> str:
        return f"{self.first_year}-{self.last_year or 'present'}"


@dataclass(frozen=True)
class Station:
    id: str
    name: str
    area: str = OWN_AREA
    climate_id: str = ""
    latitude: float | None = None
    longitude: float | None = None
    archives: tuple[Archive, ...] = ()  # its own, then those of its renumbered successors


def area_of_province(province: str) -> str:
    name = province.strip().title().replace(" And ", " and ")
    return TERRITORIES if name.startswith(("Northwest", "Nunavut", "Yukon")) else name


def area_of_climate_id(climate_id: str) -> str:
    """The first digit of a climate ID is the province; the Atlantic ones take two."""
    areas = {"1": "British Columbia", "2": TERRITORIES, "3": "Alberta", "4": "Saskatchewan"}
    areas |= {"5": "Manitoba", "6": "Ontario", "7": "Quebec", "81": "New Brunswick"}
    areas |= {"82": "Nova Scotia", "83": "Prince Edward Island"}
    areas |= {"84": "Newfoundland", "85": "Newfoundland"}
    found = areas.get(climate_id[:1]) or areas.get(climate_id[:2], OWN_AREA)
    return found if len(climate_id) == 7 else OWN_AREA
