"""ECCC's download service: one request at a time, tried again where that may help."""

import calendar
import os
import re
import threading
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import httpx

from dswind.files.limits import MEGABYTE
from dswind.files.text import decode
from dswind.records.errors import DswindError
from dswind.records.version import __version__

DATA_URL = "https://climate.weather.gc.ca/climate_data/bulk_data_e.html"
INVENTORY_URL = (
    "https://collaboration.cmc.ec.gc.ca/cmc/climate/Get_More_Data_Plus_de_donnees/"
    "Station%20Inventory%20EN.csv"
)
CONNECTIONS = 3
WAITS_S = (0.5, 1.0, 2.0, 4.0)
TIMEOUT_S = 30.0
_LONGEST_WAIT_S = 120.0
_LARGEST_REPLY = 32 * MEGABYTE
_STAMP = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b")


class Request(NamedTuple):
    eccc_id: int
    year: int
    month: int | None  # None asks for a year of daily values

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}" if self.month else str(self.year)

    @property
    def last_day(self) -> date:
        month = self.month or 12
        return date(self.year, month, calendar.monthrange(self.year, month)[1])

    @property
    def rows(self) -> int:
        return 24 * self.last_day.day if self.month else 365 + calendar.isleap(self.year)


class _Passing(Exception):
    """A fault that may be gone at the next try."""

    def __init__(self, what: str, wait_s: float = 0.0) -> None:
        super().__init__(what)
        self.wait_s = wait_s


class Service:
    def __init__(self) -> None:
        agent = {"User-Agent": f"dswind/{__version__}"}
        self.client = httpx.Client(timeout=TIMEOUT_S, follow_redirects=True, headers=agent)
        self.stopped = threading.Event()

    def close(self) -> None:
        self.stopped.set()
        self.client.close()

    def inventory(self) -> str:
        def check(text: str) -> None:
            last = text.rstrip("\n").rpartition("\n")[2]
            if "HLY First Year" not in text[:5000] or last.count(",") < 18:
                raise _Passing("sent something other than the whole station inventory")

        return self._get(os.environ.get("DSWIND_INVENTORY_URL") or INVENTORY_URL, {}, check)

    def table(self, request: Request) -> tuple[str, bool]:
        """The file, and whether it has every row. A month without data has its rows too."""
        replies: list[str] = []

        def check(text: str) -> None:
            rows = _rows(text, request)
            replies.append(text)
            # The same short reply twice is what the archive holds, not a broken transfer.
            if rows < request.rows and replies.count(text) < 2 and request.last_day < date.today():
                raise _Passing("sent a file that was cut short")

        query = {"format": "csv", "stationID": request.eccc_id, "Year": request.year}
        query |= {"Month": request.month or 1, "Day": 14, "timeframe": 1 if request.month else 2}
        text = self._get(os.environ.get("DSWIND_ECCC_URL") or DATA_URL, query, check)
        return text, _rows(text, request) >= request.rows

    def _get(self, url: str, query: dict[str, object], check: Callable[[str], None]) -> str:
        for wait_s in (*WAITS_S, None):
            try:
                text = self._once(url, query)
                check(text)
                return text
            except _Passing as fault:
                if wait_s is None or self.stopped.wait(max(wait_s, fault.wait_s)):
                    raise DswindError(f"The service at {url} {fault}. Try again later.") from None
        raise AssertionError("unreachable")

    def _once(self, url: str, query: dict[str, object]) -> str:
        body = b""
        try:
            params = {key: str(value) for key, value in query.items()} or None
            with self.client.stream("GET", url, params=params) as reply:
                if reply.status_code in (408, 429) or reply.status_code >= 500:
                    asked = reply.headers.get("Retry-After", "")
                    wait_s = min(float(asked), _LONGEST_WAIT_S) if asked.isdecimal() else 0.0
                    raise _Passing(f"is busy or down (HTTP {reply.status_code})", wait_s)
                if reply.status_code != 200:
                    raise DswindError(
                        f"The service at {url} refused the request (HTTP {reply.status_code}). "
                        "If it has moved, set DSWIND_ECCC_URL or DSWIND_INVENTORY_URL."
                    )
                for chunk in reply.iter_bytes():
                    body += chunk
                    if len(body) > _LARGEST_REPLY:
                        raise DswindError(f"The service at {url} sent far too much data.")
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            raise DswindError(f"'{url}' is not a web address. Check DSWIND_ECCC_URL.") from None
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError):
            raise _Passing("cannot be reached; check the network connection") from None
        except httpx.TimeoutException:
            raise _Passing("did not answer in time") from None
        except httpx.HTTPError:
            raise _Passing("broke off its answer") from None
        return decode(body)


def _rows(text: str, request: Request) -> int:
    if text.lstrip().startswith("<"):
        raise _Passing("sent a web page instead of data")
    head, found, body = text.partition("Date/Time")
    if not found or len(head) > 5000:
        raise _Passing("sent something other than a table of observations")
    rows = body.rstrip("\n").split("\n")[1:]
    if rows and not text.endswith("\n") and (rows[-1].count('"') % 2 or len(rows) < request.rows):
        raise _Passing("sent a file that was cut short")
    first = _STAMP.search(rows[0]) if rows else None
    if first and (int(first[1]), int(first[2])) != (request.year, request.month or 1):
        raise _Passing(f"sent {first[0]} when asked for {request}")
    return len(rows)
