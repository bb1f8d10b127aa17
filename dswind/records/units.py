"""Speed units. Speeds are km/h everywhere inside the program."""

import re

from dswind.records.errors import DswindError

KMH_PER = {"km/h": 1.0, "m/s": 3.6, "mph": 1.609344, "kn": 1.852}
FASTEST_WIND_KMH = 450.0  # above any surface gust on record

_SPELLINGS = {
    "km/h": r"km ?[/_ ]? ?hr?(-1)?|kph|kmph|kilomet(re|er)s?[ _/](per[ _])?hour",
    "m/s": r"m ?[/_ ] ?s(ec)?(-1)?|mps|ms(-1)?|met(re|er)s?[ _/](per[ _])?sec(ond)?",
    "mph": r"mph|mi/hr?|miles?[ _/](per[ _])?hour",
    "kn": r"kn|kts?|knots?|noeuds?",
}


def units_in(text: str) -> list[str]:
    """The speed units that a column heading or title mentions, in order."""
    found = {
        unit: match.start()
        for unit, spelling in _SPELLINGS.items()
        if (match := re.search(rf"(?<![a-z0-9])({spelling})(?![a-z0-9])", text.lower()))
    }
    return sorted(found, key=found.__getitem__)


def unit(value: object) -> str:
    for name, spelling in _SPELLINGS.items():
        if re.fullmatch(spelling, str(value).strip().lower()):
            return name
    raise DswindError(f"'{value}' is not a speed unit. Choose from {', '.join(KMH_PER)}.")
