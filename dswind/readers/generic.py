"""Any table of time, speed and direction, recognised from its headings."""

import re

from dswind.readers.layout import Header, Layout, heading_words
from dswind.records.errors import Ambiguous
from dswind.records.import_options import ImportOptions
from dswind.records.units import units_in

_ZONE = "( (lst|utc|gmt|z|local|hnl|[cemp][sd]t|yyyy|yy|dd|mm|hh|ss|hhmm|m|d|y|24 ?h))*"
_STAMP = "(local |obs |observation |utc )?(date ?time|date heure|time ?stamp|date|datum|valid)"
_CLOCK = "(local |obs |observation |utc )?(time|heure|hhmm)"
_PARTS = {
    "year": "year|yr|yyyy|yy|annee",
    "month": "month|mo|mon|mm|mois",
    "day": "day|dy|dd|jour",
    "hour": f"(hour|hr|hh)( ending| beginning)?{_ZONE}",
    "minute": "minute|min|mi|mn",
}
_SPEED = r".*\b(speed|spd|wspd|ws|windspeed|velocity|vel|vit|vitesse|sknt|ff|wind|vent)\b.*"
_DIRECTION = r".*\b(dir|direction|wdir|wd|winddir|winddirection|drct|bearing)\b.*"
_GUST = r".*\b(gusts?|gst|rafales?|raf|max|maximum|peak)\b.*"
_OTHER = (
    r".*\b(flag|indicateur|quality|qc|\w*std|sd|sd 1|stdev|sigma|min|minimum|chill|run|time|units?"
    r"|temp|temperature|current|wave|vertical)\b.*"
)


def _time(header: Header, options: ImportOptions) -> dict[str, int]:
    if options.time_column:
        whole = options.time_column in header.cells
        names = [options.time_column] if whole else options.time_column.split("+")
        columns = [header.named(name, "time_column") for name in names]
        return dict(zip(("stamp", "clock"), columns, strict=False))
    found = header.roles(stamp=_STAMP + _ZONE, clock=_CLOCK + _ZONE, **_PARTS)
    if "stamp" in found and re.search("time|heure|valid", header.words[found["stamp"]]):
        return {"stamp": found["stamp"]}
    within_day = {role: found[role] for role in ("clock", "hour", "minute") if role in found}
    if "clock" in within_day:
        within_day = {"clock": found["clock"]}
    if "stamp" in found:
        return {"stamp": found["stamp"]} | within_day
    if found.keys() >= {"year", "month", "day"}:
        return {role: found[role] for role in ("year", "month", "day")} | within_day
    return {"stamp": found["clock"]} if "clock" in found else {}


def _candidates(header: Header) -> tuple[list[int], list[int], list[int]]:
    """The columns that may hold mean speeds, directions and gusts."""
    speeds, directions, gusts = [], [], []
    for column, words in enumerate(header.words):
        full = re.sub(r"\b\d+ min\b", "", heading_words(header.text(column)))
        has_unit = bool(units_in(header.text(column)))
        if re.fullmatch(_OTHER, full):
            continue
        if re.fullmatch(_DIRECTION, words):
            directions.append(column)
        elif re.fullmatch(_GUST, full):
            if has_unit or re.fullmatch(_SPEED, words) or re.search("gu?st|raf", words):
                gusts.append(column)
        elif has_unit or re.fullmatch(_SPEED, words):
            speeds.append(column)
    return speeds, directions, gusts


def _height_m(header: Header, column: int) -> float | None:
    found = re.search(r"(?<![\d.])(\d+(?:\.\d+)?) ?m(?![a-z/])(?![_ -]?s\b)", header.cells[column])
    return float(found[1]) if found and 0.5 <= float(found[1]) <= 500 else None


def _companion(header: Header, speed: int, among: list[int], name: str | None, option: str) -> int:
    """The direction or gust column that belongs with a speed column; -1 for none."""
    if name:
        return -1 if name.lower() == "none" else header.named(name, option)
    if len(among) > 1:
        own = [at for at in among if header.cells[at].startswith(header.cells[speed])]
        steady = [at for at in among if not re.fullmatch(_GUST, header.words[at])]
        among = own or steady or among
    height = _height_m(header, speed)
    if len(among) > 1 and height and all(_height_m(header, at) for at in among):
        apart = [abs((_height_m(header, at) or 0) - height) for at in among]
        among = [at for at, each in zip(among, apart, strict=True) if each == min(apart)]
    if len(among) > 1:
        raise header.ask(f"several columns may be the {option.split('_')[0]}.", option, among)
    return among[0] if among else -1


def layout(header: Header, options: ImportOptions) -> Layout | None:
    time = _time(header, options)
    speeds, directions, gusts = _candidates(header)
    if options.speed_column:
        speeds = [header.named(options.speed_column, "speed_column")]
    if not time or not (speeds or gusts):
        return None
    if len(speeds or gusts) > 1:
        raise header.ask("several columns hold wind speeds.", "speed_column", speeds or gusts)
    speed = (speeds or gusts)[0]
    only_gusts = speed in gusts or (options.duration is not None and not options.duration.is_mean)
    columns = time | {"speed": speed} | header.roles(station_id="station( id| name)?|climate id")
    direction = _companion(header, speed, directions, options.direction_column, "direction_column")
    gust = (
        -1 if only_gusts else _companion(header, speed, gusts, options.gust_column, "gust_column")
    )
    columns |= {role: at for role, at in (("direction", direction), ("gust", gust)) if at >= 0}
    found = Layout(
        "imported table of winds", columns, _unit(header, speed, options), daily=only_gusts
    )
    if gust >= 0 and len(own_unit := units_in(header.text(gust))) == 1:
        found.gust_unit = own_unit[0]
    if direction >= 0:
        tens = re.search(r"\b(10 ?s|tens|x ?10)\b", heading_words(header.text(direction)))
        found.direction_units = options.direction_units or ("tens" if tens else None)
        found.direction_certain = found.direction_units is not None
    found.utc = any(re.search(r"\b(utc|gmt|z)\b", header.text(at).lower()) for at in time.values())
    if height := _height_m(header, speed):
        found.facts["height"] = str(height)
    used = [(r, columns[r]) for r in ("speed", "direction", "gust") if r in columns]
    found.notes.append(
        "Columns: " + "; ".join(f"{role} '{header.cells[at]}'" for role, at in used) + "."
    )
    if direction < 0:
        found.notes.append("No column of directions was found: only ALL can be given.")
    return found


def _unit(header: Header, speed: int, options: ImportOptions) -> str:
    if re.search(r"\b(tenths?|0[.,]1|x ?10|10x)\b|\*10", header.text(speed).lower()):
        raise Ambiguous(
            f"'{header.cells[speed]}' seems to be in tenths. Add a column in whole units.",
            "speed_column",
        )
    return "kn" if header.words[speed] == "sknt" else header.unit(speed, options)
