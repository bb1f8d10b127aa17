"""Made-up winds under made-up names, and ways to read results back."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pypdfium2
import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = [sys.executable, "-m", "dswind"]
DIRECTIONS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW", "ALL")
HEADER = "time,speed (km/h),direction"


def shared(relative):
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}, which is not part of the project")
    return path


def csv_rows(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def published(name):
    return csv_rows((ROOT / "tests/published" / f"{name}.csv").read_text(encoding="utf-8"))


def by_cell(rows, key="speed"):
    return {(row["direction"], float(row["return_period"])): row[key] for row in rows}


def winds(days=3, seed=1, start="2001-01-13", step_minutes=60):
    """Times, whole speeds in km/h, and directions in whole degrees, with some persistence."""
    random = np.random.default_rng(seed)
    count = days * 1440 // step_minutes
    time = np.datetime64(start, "m") + np.arange(count) * step_minutes
    smooth = np.convolve(random.normal(size=count + 11), np.ones(12), "valid")
    speed = np.round(np.abs(22 + 3 * smooth)) + 1
    direction = np.round(np.cumsum(random.normal(0, 25, count))) % 360 + 1
    return time, speed, direction


def lines_of(time, speed, direction):
    stamps = np.char.replace(np.datetime_as_string(time), "T", " ")
    return [f"{t},{s:.10g},{d:g}" for t, s, d in zip(stamps, speed, direction, strict=True)]


def write(path, lines, encoding="utf-8"):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(("\n".join(lines) + "\n").encode(encoding))
    return path


def wind_file(path, *arrays, **options):
    return write(path, [HEADER, *lines_of(*(arrays or winds(**options)))])


def stored(home, station, duration="1h"):
    return csv_rows((home / "data" / station / f"{duration}.csv").read_text(encoding="utf-8-sig"))


def snapshot(folder):
    """The library's visible files."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    named = {path.relative_to(folder).as_posix(): path for path in files}
    return {name: path.read_bytes() for name, path in named.items() if not name.startswith(".")}


def pdf_pages(path):
    with pypdfium2.PdfDocument(Path(path).read_bytes()) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def run_program(*arguments, input="", **environment):
    return subprocess.run(
        [*PROGRAM, *map(str, arguments)],
        input=input.encode(),
        capture_output=True,
        timeout=120,
        env=os.environ | environment,
    )
