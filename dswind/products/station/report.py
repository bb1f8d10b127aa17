"""The whole study, as a PDF with a workbook of the same name, or for Word."""

import textwrap
from dataclasses import dataclass, replace
from datetime import date

from dswind.page.document import Cover, Document, Part
from dswind.page.figure import Figure
from dswind.page.numbering import numbered
from dswind.page.table import Table
from dswind.products.declaration import Product, Uses
from dswind.products.request import Request
from dswind.products.sections import appendices
from dswind.products.sections.crest import at_the_dam, the_other_case
from dswind.products.sections.doubts import doubts_of, limits, on_the_first_page
from dswind.products.sections.findings import Findings, findings_of
from dswind.products.sections.first_page import first_page
from dswind.products.sections.for_scripts import tables_for_scripts
from dswind.products.sections.methods import method_notes
from dswind.products.sections.record import the_record
from dswind.products.sections.site import site
from dswind.products.sections.winds import as_asked_for, over_land, over_water
from dswind.products.workings import with_live_crest, with_live_fit
from dswind.records.cautions import Code, Weight
from dswind.records.settings import Settings, Step, option
from dswind.records.values import words


@dataclass(frozen=True)
class ReportOptions(Settings):
    title: str | None = option(None, words, "TEXT", "The report's title.")
    author: str | None = option(None, words, "NAME", "Who prepared it.")
    project: str | None = option(None, words, "TEXT", "The project's name or number.")
    dam: str | None = option(None, words, "NAME", "The dam's name.")
    reviewer: str | None = option(None, words, "NAME", "Who reviews it.")
    datum: str | None = option(None, words, "TEXT", "Of the levels, such as CGVD28.")
    criteria: str | None = option(
        None, words, "TEXT", "The guideline or rule that you have checked the load cases against."
    )


def make(request: Request, options: ReportOptions) -> Document:
    findings = findings_of(request, options.criteria)
    body = [
        *site(findings, options.datum),
        *the_record(findings),
        *over_land(findings),
        *over_water(findings),
        *at_the_dam(findings),
    ]
    picture = [] if findings.crest else _taken_from(body, _pictures_for(findings))
    doubts = doubts_of(findings, [*picture, *body])
    shown = [
        *first_page(findings, picture),
        *on_the_first_page(findings, doubts),
        *body,
        *limits(doubts),
        *appendices.basis(findings),
        *the_other_case(findings),
        *as_asked_for(findings),
        *method_notes(findings),
        *appendices.provenance(findings, options),
    ]
    names = {part.name for part in shown if isinstance(part, Table)}
    design, *others = (
        replace(table, shown=False)
        for table in tables_for_scripts(findings)
        if table.name not in names
    )
    design = replace(
        design,
        basis=design.basis.add(cautions=findings.crest.basis.cautions if findings.crest else ()),
    )
    parts = numbered([design, *shown, *others])
    if options.criteria:
        parts = [_without_doubt_of_criteria(part) for part in parts]
    lesser = [
        item.caution.sentence for item in (*doubts[Weight.CHECK], *doubts[Weight.INFORMATION])
    ]
    cover = _cover(findings, options)._replace(lesser_cautions=lesser)
    document = replace(request.document("report", *parts), cover=cover)
    return _with_workings(document, findings)


PRODUCT = Product(
    "The whole study as a PDF with a workbook, or for Word.",
    place=100,
    uses=Uses(tuple(Step), whatever_the_method=("neighbours",)),
    make=make,
    options=ReportOptions(),
    device="pdf",
    is_slow=True,
)


def _pictures_for(findings: Findings) -> list[str]:
    """The figures that could stand on the first page, the best first."""
    over_the_lake = ["reservoir-rose"] if findings.reservoir.has_fetch else []
    return [*over_the_lake, "rose", "probability"]


def _taken_from(body: list[Part], names: list[str]) -> list[Part]:
    """The first figure of these names, which is then no longer in the body."""
    for name in names:
        for place, part in enumerate(body):
            if isinstance(part, Figure) and part.name == name:
                return [body.pop(place)]
    return []


def _without_doubt_of_criteria(part: Part) -> Part:
    if isinstance(part, Table | Figure):
        return replace(part, basis=part.basis.without(Code.CRITERIA_UNCONFIRMED))
    return part


def _cover(findings: Findings, options: ReportOptions) -> Cover:
    station, site_name = findings.record.station.name, findings.reservoir.site
    title = f"Design winds: {station}"
    if findings.waves:
        kind = "Wind freeboard" if findings.crest else "Design winds and waves"
        name = options.dam or site_name
        title = f"{kind}: {name}" if name else f"{kind}, from the record of {station}"
    about = {}
    if options.project or not options.title:  # a title may be the project's own
        about["Project"] = options.project or "not stated"
    if options.dam or findings.waves:
        about["Dam"] = options.dam or site_name or "not stated"
    about["Date"] = date.today().isoformat()
    everywhere = [item.sentence for item in findings.land.basis.cautions if item.is_on_every_page]
    if why := findings.why_not_for_design:
        everywhere.insert(0, f"Not for design: {why}.")
    warning = textwrap.shorten(" ".join(everywhere), 300)
    return Cover(
        options.title or title, about, options.author or "", options.reviewer or "", warning
    )


def _with_workings(document: Document, findings: Findings) -> Document:
    if findings.crest:
        return with_live_crest(document, findings.crest, findings.land)
    water, is_at_ten_metres = findings.water, "to_height" not in findings.record.choices.given
    fit = water if water and is_at_ten_metres else findings.land
    return replace(with_live_fit(document, fit), is_summed_up=True)
