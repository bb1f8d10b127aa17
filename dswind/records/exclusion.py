"""A stretch of a record that the user has set aside, with the reason."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from dswind.records.errors import DswindError
from dswind.records.months import EPOCH

_MOMENT = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d?)(?::\d\d){0,2})?)?)?", re.I)


@dataclass(frozen=True)
class Exclusion:
    when: str
    reason: str
    start: int  # seconds since 1970, included
    end: int  # not included

    @classmethod
    def parse(cls, when: str, reason: str) -> "Exclusion":
        """`when` is a year, month, day or clock hour, or two of them joined by '..'."""
        first, _, last = when.partition("..")
        start, end = _span(first)[0], _span(last or first)[1]
        if end <= start:
            raise DswindError(f"'{when}' ends before it begins.")
        return cls(when.strip(), reason, start, end)


def _span(text: str) -> tuple[int, int]:
    found = _MOMENT.fullmatch(text.strip())
    try:
        if not found:
            raise ValueError(text)
        year, month, day, hour = found.groups()
        start = datetime(int(year), int(month or 1), int(day or 1), int(hour or 0))
        if day:
            end = start + timedelta(hours=1 if hour else 24)
        else:
            end = (start + timedelta(days=31 if month else 366)).replace(day=1)
    except (ValueError, OverflowError):
        raise DswindError(
            f"'{text}' is not a time. Write an hour (1959-10-14T15:00), a day (1959-10-14), "
            "a month, a year, or two of them joined by '..'."
        ) from None
    return int((start - EPOCH).total_seconds()), int((end - EPOCH).total_seconds())
