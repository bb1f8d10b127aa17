"""Speeds and directions as people write them."""

import math
import re
import unicodedata

from dswind.records.directions import compass_bearing
from dswind.records.units import units_in

MISSING_WORDS = {"", "na", "n/a", "#n/a", "nan", "m", "mm", "nd", "null", "none", "missing"}
MISSING_WORDS |= {"-", "--", "---", "?", "*", "\u2013", "\u2014", ".", "x", "manquant"}
MISSING_NUMBERS = (999, 999.9, 999.99, 9999, 9999.9, 99999, 6999, 7999, 32767)
MISSING_NUMBERS_BELOW = -8.99  # -9, -99, -999 ...
CALM = -1.0  # in a column of directions
_CALM_WORDS = {"calm", "calme", "clm", "c"}
_VARIABLE_WORDS = {"vrb", "var", "variable", "v"}
_AMOUNT = re.compile(r"([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?)\s*(.*)")


def _word(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).strip(" '\"\xa0\t").replace("\u2212", "-").lower()


def speed_cell(cell: str, unit: str, gust: bool) -> float | None:
    """NaN for a missing value, None for one that cannot be read."""
    word = _word(cell)
    if word in MISSING_WORDS:
        return math.nan
    if word in _CALM_WORDS or (gust and re.fullmatch(r"<\s*[0-9]+", word)):
        return 0.0
    found = _AMOUNT.fullmatch(word)
    if found and (not found[2] or (units_in(found[2]) == [unit] and len(found[2]) < 7)):
        return float(found[1].replace(",", "."))
    return None


def direction_cell(cell: str) -> tuple[float | None, bool]:
    """The value, and whether it is a compass point and so in degrees whatever the column's unit."""
    word = _word(cell)
    if word in MISSING_WORDS or word in _VARIABLE_WORDS:
        return math.nan, False
    if word in _CALM_WORDS:
        return CALM, False
    found = _AMOUNT.fullmatch(word)
    if found and found[2] in ("", "\xb0", "o", "deg"):
        return float(found[1].replace(",", ".")), False
    return compass_bearing(word), True
