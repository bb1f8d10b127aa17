"""Downloads from a loopback server that replays the real files."""

import signal
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from helpers import PROGRAM, run_program, shared, stored

import dswind
from dswind import DswindError


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        server, query = self.server, dict(parse_qsl(urlsplit(self.path).query))
        with server.lock:
            server.asked.append(query)
            fault = server.faults.pop(0) if server.faults else None
            if len(server.asked) > server.good_replies:
                fault = server.then
        status, body = 200, server.body(query)
        length = len(body)
        if isinstance(fault, int):
            status = fault
        elif fault == "html":
            body = b"<!DOCTYPE html><html>Date/Time of maintenance</html>"
        elif fault in ("cut", "cut with length"):
            body = body[: len(body) // 2]
        elif fault == "cut at a line":
            body = body[: body.index(b"\n", 9000) + 1]
        elif fault == "slow":
            server.released.wait(20)
            return
        self.send_response(status)
        self.send_header("Content-Length", str(length if fault == "cut with length" else len(body)))
        self.end_headers()
        self.wfile.write(body)


class Archive(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.asked, self.faults, self.empty = [], [], set()
        self.good_replies, self.then = 10**6, None
        self.lock, self.released = threading.Lock(), threading.Event()

    def handle_error(self, request, address):
        pass

    def body(self, query):
        if not query:
            return shared("data/formats/eccc-station-inventory.csv").read_bytes()
        if query["timeframe"] == "2":
            return shared("data/formats/eccc-daily-2018.csv").read_bytes()
        year, month = int(query["Year"]), int(query["Month"])
        if (year, month) in self.empty:
            empty = shared("data/formats/eccc-hourly-2006-empty-month.csv").read_bytes()
            return empty.replace(b"2006", b"%d" % year)
        path = next(shared("data/eccc-hourly/regina-a").glob(f"*_{month:02}-{year}_*"))
        later = query["stationID"] == "51441"
        return path.read_bytes().replace(b"4016560", b"4016566" if later else b"4016560")


@pytest.fixture
def archive(monkeypatch):
    shared("data/eccc-hourly/regina-a")
    server = Archive()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    for name in ("DSWIND_ECCC_URL", "DSWIND_INVENTORY_URL"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{server.server_port}/data")
    yield server
    server.released.set()
    server.shutdown()
    server.server_close()


def assert_equals_import(home, years="2001"):
    dswind.import_files(shared("data/eccc-hourly/regina-a") / f"*-{years}_*", "direct")
    assert all(stored(home, "regina-a", d) == stored(home, "direct", d) for d in ("1h", "12h"))


@pytest.mark.parametrize(
    "fault", [429, 500, 503, "html", "cut", "cut with length", "cut at a line", "slow"]
)
def test_passing_faults_are_tried_again(home, archive, monkeypatch, fault):
    monkeypatch.setattr("dswind.readers.service.TIMEOUT_S", 1.0)
    archive.faults = [fault]
    dswind.fetch("regina-a", years="2001")
    assert len(archive.asked) >= 13
    assert archive.asked[0].keys() == {"format", "stationID", "Year", "Month", "Day", "timeframe"}
    assert (archive.asked[0]["stationID"], archive.asked[0]["timeframe"]) == ("3002", "1")
    assert_equals_import(home)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("html", "web page instead of data"),
        (503, "busy or down"),
        (404, "refused"),
        ("cut", "cut short"),
    ],
)
def test_a_lasting_fault_stops_and_the_next_run_resumes(home, archive, fault, message):
    archive.good_replies, archive.then = 6, fault
    with pytest.raises(DswindError, match=message):
        dswind.fetch("regina-a", years="2001")
    assert not (home / "data").exists()
    time.sleep(0.2)
    archive.good_replies, archive.asked = 10**6, []
    dswind.fetch("regina-a", years="2001")
    assert len(archive.asked) < 12
    assert_equals_import(home)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_then_resume_then_only_new_months(home, archive):
    archive.good_replies, archive.then = 9, "slow"
    process = subprocess.Popen(
        [*PROGRAM, "fetch", "regina-a", "--years", "2001-2002"], stderr=subprocess.PIPE
    )
    deadline = time.monotonic() + 30
    while len(archive.asked) < 12 and time.monotonic() < deadline:
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    error = process.communicate(timeout=10)[1].decode()
    assert process.returncode == 130 and "Traceback" not in error and len(archive.asked) == 12
    archive.good_replies, archive.asked = 10**6, []
    dswind.fetch("regina-a", years="2001-2002")
    assert len(archive.asked) == 15
    dswind.fetch("regina-a", years="2001-2003")
    assert len(archive.asked) == 27
    assert_equals_import(home, "200?")


def test_no_network(cli):
    status, _, err = cli("fetch", "regina-a", "--years", "2001")
    assert status == 1 and "check the network connection" in err


def test_an_empty_month_is_missing_and_not_asked_for_again(home, archive):
    archive.empty = {(2001, 1)}
    for _ in range(2):
        dswind.fetch("regina-a", years="2001")
    assert (len(archive.asked), stored(home, "regina-a")[0]["month"]) == (12, "2")


def test_a_renumbered_station_is_joined_on_request(home, archive):
    (home / "data").mkdir(parents=True)
    listing = (
        "id,name,climate_id,eccc\nsite,Site,4016560,4016560:3002:2001-2001 "
        "4016566:51441:2002-2002\n"
    )
    (home / "data/own.csv").write_text(listing, "utf-8")
    assert "--join adds" in " ".join(dswind.fetch("site").cautions)
    assert len(stored(home, "site")) == 12
    dswind.fetch("site", join=True)
    assert len(stored(home, "site")) == 24
    assert dswind.Study("site").view().basis["Joined"] == "4016566 from 2002-01"


def test_any_station_is_found_in_the_inventory_which_is_cached(home, archive):
    assert dswind.stations(near="50.03,-110.72").rows[0]["name"].startswith("Medicine Hat")
    assert "1163781" in [row["climate_id"] for row in dswind.stations("kamloops", eccc=True).rows]
    with pytest.raises(DswindError, match="Give one's climate ID"):
        dswind.fetch("kamloops")
    assert archive.asked == [{}]
    dswind.fetch("1163781", years="2018", gusts=True)
    assert [(r["id"], r["area"], r["data"]) for r in dswind.stations("kamloops").rows] == [
        ("kamloops-a", "British Columbia", "gust")
    ]


def test_the_menus_offer_the_download(home, archive):
    (home / "data").mkdir(parents=True)
    (home / "data/own.csv").write_text("id,name,eccc\nsite,Site,4016560:3002:2001-2001\n", "utf-8")
    out = run_program(input="own\n1\n\n").stdout.decode()
    assert (
        "Download 2001-2001?" in out
        and "Choose a duration" in out
        and len(stored(home, "site")) == 12
    )


def test_the_shipped_directory_has_the_manuals_order():
    from dswind.library.directory import Directory
    from dswind.library.home import Library

    names = [s.name for s in Directory(Library()).stations.values() if s.area == "Saskatchewan"]
    assert (len(names), names[0], names[17], names[21], names[28]) == (
        29,
        "Regina A",
        "Outlook PFRA",
        "Swift Current A",
        "Elbow",
    )
