"""The eight sectors, and values that may differ between them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from dswind.records.errors import DswindError
from dswind.records.values import number, several

if TYPE_CHECKING:
    from dswind.records.arrays import Floats

SECTORS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
DIRECTIONS = (*SECTORS, "ALL")
ALL = 8  # the column of the non-directional extreme
SECTOR_DEGREES = 45

Degrees = TypeVar("Degrees", float, "Floats")

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_WORDS = {"NORTH": "N", "NORD": "N", "SOUTH": "S", "SUD": "S", "OUEST": "W", "WEST": "W"}
_WORDS |= {"EAST": "E", "EST": "E", "O": "W"}


def compass_bearing(text: str) -> float | None:
    """Degrees for one of the 16 compass points, in English or French letters or words."""
    letters = re.sub(r"[\s.-]", "", text.upper())
    letters = re.sub("|".join(_WORDS), lambda word: _WORDS[word[0]], letters)
    points = _POINTS.split()
    return points.index(letters) * 22.5 if letters in points else None


def bearing(value: object) -> float:
    degrees = compass_bearing(str(value))
    return number(value, 0, 360) if degrees is None else degrees


def sector_index(degrees: Degrees) -> Degrees:
    """The place in SECTORS of a bearing, or of each of an array. A boundary goes clockwise."""
    return (degrees + SECTOR_DEGREES / 2) // SECTOR_DEGREES % len(SECTORS)


def sector_name(degrees: float) -> str:
    return SECTORS[int(sector_index(degrees))]


def direction(value: object) -> str:
    name = str(value).strip().upper()
    degrees = compass_bearing(name)
    if degrees is not None and degrees % SECTOR_DEGREES == 0:
        return sector_name(degrees)
    if name != "ALL":
        raise DswindError(f"'{value}' is not a direction. Choose from {', '.join(DIRECTIONS)}.")
    return name


@dataclass(frozen=True)
class ByDirection:
    """A number for some sectors; the entry ALL stands for the rest."""

    pairs: tuple[tuple[str, float], ...] = ()

    @staticmethod
    def of_each(values: list[float]) -> "ByDirection":
        """From one value for each of DIRECTIONS."""
        return ByDirection(tuple(zip(DIRECTIONS, values, strict=True)))

    def __bool__(self) -> bool:
        return bool(self.pairs)

    def get(self, name: str) -> float | None:
        values = dict(self.pairs)
        return values.get(name, values.get("ALL"))

    @property
    def names_sectors(self) -> bool:
        return any(name in SECTORS for name, _ in self.pairs)

    def over(self, under: "ByDirection") -> "ByDirection":
        """These numbers, and those of `under` for the sectors that they leave out."""
        if self.get("ALL") is not None:
            return self
        return ByDirection(tuple(dict(under.pairs + self.pairs).items()))


def by_direction(parse_amount: Callable[[object], float]) -> Callable[[object], ByDirection]:
    """A parser for 0.154, 'NE=0.222', a list of those, or a mapping."""

    def parse(value: object) -> ByDirection:
        if isinstance(value, ByDirection):
            return value
        if isinstance(value, dict):
            value = [f"{name}={amount}" for name, amount in value.items()]
        amounts: dict[str, float] = {}
        for part in several(value):
            for item in re.split(r"[,;\s]+(?=[A-Za-z]+\s*=)", str(part).strip()):
                name, _, typed = item.rpartition("=")
                name, amount = direction(name or "ALL"), parse_amount(typed)
                if amounts.setdefault(name, amount) != amount:
                    raise DswindError(f"{name} is given twice, with different values. Keep one.")
        order = ("ALL", *SECTORS)
        return ByDirection(tuple((name, amounts[name]) for name in order if name in amounts))

    return parse
