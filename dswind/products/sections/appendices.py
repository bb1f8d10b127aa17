"""The appendices on a report's basis, data and study file."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from dswind.page.document import Part, Prose
from dswind.page.numbering import appendix
from dswind.page.table import Column, Row, Table
from dswind.products.request import Request
from dswind.products.sections.findings import Findings
from dswind.products.study_file import Output, study_file_of
from dswind.records.basis import Basis, Topic
from dswind.records.settings import Settings
from dswind.records.version import __version__

# These stand in the body, or with the credit for the data.
_SAID_ELSEWHERE = (
    Topic.SOURCE,
    Topic.CRITERIA,
    Topic.DISTANCE,
    Topic.SETUP_FETCH,
    Topic.WATER_RATIO,
    Topic.BUILDING_CODE,
    Topic.OPEN_WATER,
    Topic.DAM,
    Topic.MEAN_DEPTH,
    Topic.POINT,
)
_IN_WORDS = {
    Topic.RELAXED: "Years that lack a month",
    Topic.POWER: "Power of the height law",
    Topic.DURATION: "Duration of the winds",
    Topic.WIND_DURATION: "Averaging time at the dam",
}


def basis(findings: Findings) -> Iterator[Part]:
    whole = findings.land.basis
    for further in (findings.water and findings.water.returns, findings.crest or findings.waves):
        whole = whole.merged(further.basis) if further else whole
    whole = whole.merged(findings.riprap.basis) if findings.riprap else whole
    whole = whole.add(
        {
            Topic.HEIGHT: findings.land.basis[Topic.HEIGHT],
            Topic.RELAXED: whole[Topic.RELAXED] if findings.record.choices.relax else "left out",
            Topic.OTHER_RECORD: "",
            Topic.FETCH: "" if findings.reservoir.has_fetch else whole[Topic.FETCH],
            Topic.WAVE_LAW: whole[Topic.WAVE_LAW].partition(": ")[2],
        }
    )
    rows: list[Row] = [
        {"item": _IN_WORDS.get(fact.topic, fact.label), "how": fact.text}
        for fact in whole.facts
        if fact.topic not in _SAID_ELSEWHERE
    ]
    columns = [Column("item", "Item"), Column("how", "In this study")]
    yield appendix("Basis")
    yield Table("basis", "The choices behind every table and figure", columns, rows, Basis())


def _input_files(request: Request) -> list[Path]:
    library, station, reservoir = request.library, request.station, request.fetches.reservoir
    by_name = {
        path.name: path
        for suffix in (".csv", ".npz")
        for path in library.listing(f"data/{station.id}", suffix)
    }
    others = [
        library.find(f"anhistory/{station.id}.toml"),
        reservoir.outline,
        reservoir.flood_outline,
    ]
    return [by_name[name] for name in sorted(by_name)] + [path for path in others if path]


def provenance(findings: Findings, options: Settings) -> Iterator[Part]:
    request, about, reservoir = findings.request, findings.record.extremes.about, findings.reservoir
    digests = []
    for path in _input_files(request):
        with path.open("rb") as stream:
            digests.append(f"{hashlib.file_digest(stream, 'sha256').hexdigest()}  {path.name}")
    yield appendix("Data and program")
    source = filter(None, [about.source or "As imported by the user", about.credit])
    yield Prose(" ".join(f"{text[0].upper()}{text[1:].rstrip('.')}." for text in source), "Data.")
    if region := findings.region:
        credits = {winds.annual.record.extremes.about.credit for winds in region.stations}
        if others := sorted(credits - {about.credit, ""}):
            yield Prose(f"{'; '.join(others)}.", "The other stations.")
    live = "the fit and the crest" if findings.crest else "the fit"
    workbook = f"The workbook that goes with the PDF has every table, and {live} as formulas."
    yield Prose(f"DSWIND {__version__}. {workbook}", "Program.")
    yield Prose(
        "The SHA-256 digests of all the station's files, and of any outline:",
        "Input.",
        introduces=True,
    )
    yield Prose("\n".join(digests), verbatim=True)
    yield appendix("Study file")
    where = " beside the outline" if reservoir.outline else ""
    how = f"To repeat the study, save this as study.toml{where}, and run 'dswind run study.toml'."
    yield Prose(how, introduces=True)
    standing_alone = replace(request, reservoir=reservoir.cleared("site"))
    study = study_file_of(standing_alone, [Output("report", options, Path("report.pdf"))])
    yield Prose(study.text().rstrip(), verbatim=True)
