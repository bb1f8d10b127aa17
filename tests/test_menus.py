"""The real menus, through a pseudo-terminal and through a pipe."""

import io
import os
import random
import shlex
import sys
import time
from pathlib import Path

import pyte
import pytest
from helpers import PROGRAM, by_cell, pdf_pages, run_program, wind_file, write

import dswind

UP, DOWN, ESC = "\x1b[A", "\x1b[B", "\x1b"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


class Terminal:
    def __init__(self, term="xterm"):
        import pexpect

        self.screen = pyte.HistoryScreen(80, 24, history=5000)
        self.stream = pyte.Stream(self.screen)
        environment = os.environ | {"TERM": term, "PYTHONUTF8": "1"}
        self.child = pexpect.spawn(
            PROGRAM[0], PROGRAM[1:], dimensions=(24, 80), env=environment, encoding="utf-8"
        )
        self.child.delaybeforesend, self.raw = None, ""
        self.see("Choice [7]")

    def read(self):
        import pexpect

        try:
            text = self.child.read_nonblocking(65536, 0.05)
        except (pexpect.TIMEOUT, pexpect.EOF):
            return False
        self.raw += text
        self.stream.feed(text)
        return True

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def see(self, wanted):
        deadline = time.monotonic() + 40
        while self.read() or wanted not in self.text:
            assert time.monotonic() < deadline, f"waiting for {wanted!r} on:\n{self.text}"
        return self

    def type(self, keys, then):
        self.child.send(keys)
        return self.see(then)

    def end(self):
        while self.read() or self.child.isalive():
            pass
        assert "Traceback" not in self.raw
        return self.child.exitstatus


@posix
def test_the_classic_flow_with_mistakes_and_going_back():
    t = Terminal()
    t.type("99\r", "not one of the choices").type("?", "work without a network")
    t.type(UP * 5 + "\r", "29  Elbow").type("outl", "Choice [1]: outl")
    assert "Regina" not in t.text
    t.type("\r", "Is that right? [Y/n]").type("perhaps\r", "Type y for yes").type(
        "\r", "Choose a duration"
    )
    t.type("\r", "Choice [9]").type("8\r", "Choose an output device").type(
        "\r", "Another plot? [y/N]"
    )
    assert "1975" in t.text and "Outlook PFRA | 1 hour" in t.screen.display[-1]
    t.type("\r", "common anemometer height? [Y/n]").type("\r", "Adjust to which").type(
        "\r", "all directions? [Y/n]"
    )
    t.type("\r", "10  No adjustment").type("5\r", "power 0.222").type(ESC, "Choice [5]")
    t.type(UP + UP + "\r", "power 0.154").type("0\r", "different adjustment? [y/N]").type(
        "\r", "only one value a year"
    )
    t.type("1\r", "not one of the choices").type("\r", "missing month in a season? [y/N]").type(
        "y\r", "return-period winds? [Y/n]"
    )
    t.type("\r", "wind rose? [Y/n]")
    assert "N          37.6  43.7" in t.text and "ALL        59.2  64.7" in t.text
    t.type("\r", "Choice [1]").type("2\r", "File name [").type("\r", "such as a PDF? [y/N]").type(
        "\r", "reservoir? [Y/n]"
    )
    t.type("\r", "ALL        68.7  75.1").type("\r", "Choice [1]").type(
        "\r", "such as a PDF? [y/N]"
    )
    assert all(name in t.text for name in ("NW", "SE", "100 years", "km/h"))
    t.type("\r", "Anything more").type("\r", "full report? [y/N]").type("\r", "study file? [y/N]")
    assert "dswind transpose outlook-pfra --duration 1h --power 0.154 --relax" in t.text
    t.type("y\r", "File name [").type("study\r", "another station? [y/N]").child.send("\r")
    assert t.end() == 0
    assert any(
        line[0].data + line[1].data + line[2].data + line[3].data == "1963"
        for line in t.screen.history.top
    )
    before = pdf_pages("outlook-pfra-rose.pdf")
    assert "Design wind rose" in before[0] and "59.2" in before[1]
    dswind.run("study.toml", force=True)
    assert pdf_pages("outlook-pfra-rose.pdf") == before


@posix
@pytest.mark.parametrize(
    ("term", "key", "status"),
    [("xterm", "\x03", 130), ("xterm", "\x04", 0), ("dumb", "\x03", 130), ("dumb", "\x04", 0)],
)
def test_leaving(term, key, status):
    t = Terminal(term).type("2\r", "Choice [1]")
    t.child.send(key)
    assert t.end() == status and (term != "dumb" or "\x1b" not in t.raw)


@posix
@pytest.mark.parametrize("seed", range(3))
def test_random_keys(seed):
    keys = [
        *["\r"] * 14,
        *"0123456789",
        *"yn?x/é",
        UP,
        DOWN,
        ESC,
        "\x7f",
        "\t",
        "\x1b[6~",
        "\x01",
        "\x17",
    ]
    t, chance = Terminal().type("7\r", "Choice [1]"), random.Random(seed)
    for _ in range(150):
        if t.child.isalive():
            t.child.send(chance.choice(keys))
            t.read()
    deadline = time.monotonic() + 60
    while t.child.isalive() and time.monotonic() < deadline:
        t.child.send("\x03")
        time.sleep(0.3)
        t.read()
    assert not t.child.isalive() and t.end() in (0, 130, None)


@pytest.fixture
def menus(cli, monkeypatch):
    def run(answers):
        monkeypatch.setattr("sys.stdin", io.StringIO(answers.replace("|", "\n") + "\n"))
        status, out, _ = cli()
        assert status == 0
        return out

    return run


@pytest.mark.parametrize("seed", range(12))
def test_random_lines(menus, seed):
    answers = [
        *[""] * 10,
        *"0123456789",
        "10",
        "y",
        "n",
        "<",
        "?",
        "swift",
        "-1",
        "1e999",
        "nan",
        "é",
        "NW=2",
        "1990",
    ]
    assert menus("|".join(["7", *random.Random(seed).choices(answers, k=120)])).startswith("DSWIND")


def test_piped_lines_and_the_repeated_commands(menus, cli):
    powers = "|".join(["3", "5", *"333333"])
    out = menus(f"2|22||3|0||3|12,5|n|{powers}|0||4|nov|3||||2|||n|||n")
    assert (
        max(
            len(line)
            for line in out.splitlines()
            if not line.startswith("dswind") and "/" not in line
        )
        < 80
    )
    command = next(line for line in out.splitlines() if line.startswith("dswind gumbel"))
    assert (
        command == "dswind gumbel swift-current-a --duration 3h --power 0.154 --power NE=0.222 "
        "--to-height 12.5 --season nov-mar"
    )
    row = next(
        line for line in cli(*shlex.split(command)[1:])[1].splitlines() if line.startswith("NE ")
    )
    assert row in out


def test_gusts_have_no_rose_and_an_adjusted_record_is_not_adjusted_again(menus):
    out = menus("6|regina||0|||||")
    assert (
        "already adjusted" in out and "110.2" in out and "127.9" in out and "wind rose?" not in out
    )


def test_the_menus_ask_before_replacing_a_file(menus):
    write("v.png", ["mine"])
    out = menus("2|18|||9|4|v|n|w")
    assert (
        "Replace the existing v.png?" in out
        and Path("v.png").read_bytes() == b"mine\n"
        and Path("w.png").exists()
    )


def test_importing_asks_what_the_file_leaves_open(menus):
    text = wind_file("my mast.csv").read_text("utf-8").replace("speed (km/h)", "speed")
    write("my mast.csv", [text])
    out = menus('9|"my mast.csv"|Dam mast|12||m/s')
    assert (
        "is not stated" in out
        and "Speeds in m/s" in out
        and dswind.history("dam-mast").rows[0]["height_m"] == 12
    )


def test_history_exclusion_exposure_and_estimated_power(menus):
    out = menus(
        "2|22|||10|5|start|25|||5|1995-01|10|||2|1990-01|icing|0|"
        "0||1||3|0|y|4|suburban|open; NE=urban|0"
    )
    assert [(r["height_m"], r["exposure"]) for r in dswind.history("swift").rows] == [
        (25, "ALL=suburban"),
        (10, "ALL=open; NE=urban"),
    ]
    assert "Excluded 1990-01" in out and "cannot tell which power" in out and "open terrain)" in out


def test_reservoir_waves_and_report(menus):
    menus("2|18|||0|||||0|||y|n|3|1|0 NW=4.2||||12|3|||||dam|0|y|Title|Me|||y|s")
    assert (
        "Title" in pdf_pages("outlook-pfra-report.pdf")[0]
        and Path("outlook-pfra-report.xlsx").exists()
    )
    assert by_cell(dswind.Study("outlook", site="dam").waves().rows, "fetch_km")["NW", 100] == 4.2
    assert len(dswind.run("s.toml", force=True)) == 4


def test_tools(menus):
    write("list.txt", map(str, [31, 33, 29, 30, 27, 36, 29, 28]))
    out = menus("10|1|list.txt|||||10|2|3|58|||10|3|")
    assert "gringorten" in out and "73.5" in out and "needs a station's observations" in out


def test_end_of_input_in_a_real_process():
    done = run_program(input="2\n")
    assert (done.returncode, done.stderr) == (0, b"")
