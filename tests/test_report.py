"""The report, read as its signer would read it."""

import re
import shutil
import subprocess
from pathlib import Path

import docx
import numpy as np
import pypdfium2
import pytest
from dams import freeboard_of
from helpers import by_cell, pdf_pages, write

from dswind import Study
from dswind.api.result import document_of
from dswind.methods.gumbel import shares_above_limit
from dswind.products.parts.chain import crest_chain
from dswind.records.cautions import Code
from dswind.study.reservoir.protection import riprap_for
from dswind.study.reservoir.variation import stronger_winds

SHORE = ["longitude,latitude", "-107,51", "-106.95,51.02", "-107.03,51.07", "-107.09,51.06"]
DAM = {"at": (50.999, -107), "depth": 12, "slope": 3, "facing": "riprap", "open_water": "may-nov"}
LEVELS = {"normal_level": 556, "flood_level": 557.5, "crest": 559, "consequence": "high"}
NAMES = {"project": "Review 7", "dam": "Example Dam", "author": "An Author", "reviewer": "A Peer"}


@pytest.fixture(scope="module")
def signed(tmp_path_factory):
    """The example dam's study, and its report as a PDF and for Word."""
    folder = tmp_path_factory.mktemp("report")
    lake = write(folder / "lake.csv", SHORE)
    others = {"neighbours": "regina-a", "code_q50": 0.54}
    study = Study("swift", library=folder / "library", outline=lake, **DAM, **LEVELS, **others)
    report = study.report(**NAMES)
    return study, report, report.save(folder / "r.pdf")[0], report.save(folder / "r.docx")[0]


def numbers_in(text):
    return set(
        re.findall(
            r"\d+(?:\.\d+)?", re.sub(r"DSWIND \S+|\d{4}-\d\d-\d\d|Page \d+ of \d+", "", text)
        )
    )


def test_page_one_has_the_answer_and_each_of_its_numbers_is_in_the_body(signed):
    _, report, pdf, _ = signed
    first, *rest = pdf_pages(pdf)
    assert [name for name in NAMES.values() if name not in first] == []
    for case in report.part("freeboard").rows:
        cells = "{level:.2f} {return_period:g} {direction} {wind_speed:.0f} {wave_height:.2f} "
        cells += "{setup:.2f} {runup:.2f} {required_crest:.2f} {margin:.2f}"
        assert cells.format(**case) in first
    assert "10 m is assumed" in first and "has a step" in first and "landslide" not in first
    ticks = {text for _, text in (tick for axis in _section_axes(signed) for tick in axis.ticks)}
    assert numbers_in(first) - numbers_in(" ".join(ticks)) <= numbers_in(" ".join(rest))


def _section_axes(signed):
    (panel,) = document_of(signed[1].part("section")).figures[0].panels
    return panel.x, panel.y


def test_a_low_wind_is_followed_through_to_the_crest(signed):
    _, report, pdf, _ = signed
    factor = (2 * 540 / 1.2929) ** 0.5 * 3.6 / by_cell(Study("swift").gumbel().rows)["ALL", 50]
    (row,) = (row for row in report.part("sensitivity").rows if "building code" in row["value"])
    assert row["value"].startswith(f"{factor - 1:.0%} stronger") and row["change"] > 0.2
    assert f"the required crest is {row['required_crest']:.2f} m" in pdf_pages(pdf)[0]
    assert {row["station"] for row in report.part("neighbours").rows} == {
        "Swift Current A",
        "Regina A",
    }


def test_a_pooled_fit_that_runs_low_where_it_governs_clears_no_crest():
    dam = DAM | LEVELS | {"fetch_km": {"ALL": 0, "NW": 9}, "flood_level": 556.5}
    own, pooled = (freeboard_of("swift", **dam, method=name) for name in ("moments", "pooled"))
    own_m, pooled_m = own.governing.required_crest_m, pooled.governing.required_crest_m
    study = Study("swift", **dam | {"crest": round((own_m + pooled_m) / 2, 2)}, method="pooled")
    report = study.report()
    text = said_in(report)
    assert own_m > pooled_m + 0.1
    assert f"method of moments, which requires {own_m:.2f} m, ABOVE the crest" in text
    assert "By this fit, the riprap needs" in text and "also clears" not in text
    assert "shared spread. The annual extremes" not in text  # it is said once
    assert document_of(report).cover.warning.startswith("Not for design")


def test_a_pooled_fit_that_is_low_only_for_the_stone_says_so():
    dam = DAM | LEVELS | {"fetch_km": {"ALL": 0, "NW": 9}, "neighbours": "regina-a,yorkton-a"}
    stone_kg = riprap_for(freeboard_of("swift", **dam)).design.stone.mass_kg
    text = said_in(Study("swift", **dam, method="pooled").report())
    assert f"moments, which requires a median stone of {round(stone_kg, -2):.0f} kg." in text


@pytest.mark.parametrize(("method", "is_for_design"), [("gev", False), ("pooled", True)])
def test_a_fit_that_asks_less_than_moments_says_so_on_page_one(method, is_for_design):
    dam = {"fetch_km": "2 NW=6", "depth": 12, "slope": 3, "relax": True, **LEVELS}
    station = "outlook" if is_for_design else "regina"
    stone_kg = riprap_for(freeboard_of(station, **dam)).design.stone.mass_kg
    first = said_in(Study(station, **dam, method=method).report()).partition("THE SITE")[0]
    assert "asks less of this dam" in first and f"the stone {round(stone_kg, -1):.0f} kg" in first
    assert ("DO NOT DESIGN" not in first) is is_for_design


def test_lighter_load_cases_and_savilles_fetch_are_followed_through_to_the_crest():
    dam = DAM | LEVELS | {"outline": write(Path("lake.csv"), SHORE), "neighbours": "regina-a"}
    dam |= {"consequence": "low", "depth": 1.5}
    periods, rule = {"flood_period": 2, "normal_period": 100}, {"fetch_rule": "saville"}
    first = said_in(Study("swift", **dam, **periods, **rule).report()).partition("THE SITE")[0]
    for words, kept in (("the usual return periods", rule), ("rule for the fetch", periods)):
        required_m = freeboard_of("swift", **dam, **kept).governing.required_crest_m
        assert f"{words}, the required crest is {required_m:.2f} m" in first
    assert "too large beside the depth" in first


def test_a_published_record_is_still_compared_when_it_lacks_the_season():
    dam = {"fetch_km": "2 NW=6", "depth": 12, "slope": 3, "relax": True, "open_water": "may-nov"}
    dam |= LEVELS | {"neighbours": "yorkton-a"}
    report = Study("outlook", **dam, record="observed").report()
    crests = {row["value"]: row["required_crest"] for row in report.part("sensitivity").rows}
    published_m = freeboard_of("outlook", **dam, record="published").governing.required_crest_m
    assert crests["the station's published record, for its own months"] == pytest.approx(
        published_m
    )
    assert "and holds only Jan-Dec. Its 50-year wind is" in said_in(report)


def test_page_one_says_whose_winds_they_are_and_the_body_that_there_are_more(signed):
    first, *rest = (" ".join(page.split()) for page in pdf_pages(signed[2]))
    assert "Swift Current A, in 15 years from 1989 to 2003 (May-Nov)" in first
    assert re.search(r"riprap needs a median stone of \d+ kg, and up to [\d,]+ kg", first)
    assert "known to run low" in first and f"wind {96.1 / 83.4 - 1:.0%} over that of 1989" in first
    assert "ECCC lists hourly observations at the station from 1953" in " ".join(rest)
    assert "Gumbel records of 15 years it does so up to about 34 times" in " ".join(rest)


def test_the_body_is_in_plain_words_and_says_things_once(signed):
    text = " ".join(pdf_pages(signed[2]))
    body = text[: text.rindex("Appendix A. Basis")]
    assert not re.search(r"--\w|dswind |`|\bSum\b|Lasts|[NESW] >|on page 1|take the larger", body)
    assert not re.search(r"\b(usbr|young-verhagen|l-moments|gev)\b", body)
    assert text.count("Open Government Licence") == text.count("adjusted to 10 m; anemom") == 1


def test_no_page_is_half_empty(signed):
    *pages, _ = pypdfium2.PdfDocument(signed[2].read_bytes())
    for number, page in enumerate(pages, 1):
        inked = (page.render(scale=0.5).to_numpy()[:-30] < 200).any(axis=(1, 2))
        assert np.flatnonzero(inked).max() > 0.68 * len(inked), number


def test_the_contents_and_bookmarks_lead_to_their_pages(signed):
    pages, pdf = pdf_pages(signed[2]), pypdfium2.PdfDocument(signed[2].read_bytes())
    for mark in pdf.get_toc():
        title, index = mark.get_title(), mark.get_dest().get_index()
        assert title in pages[index] and f"{title} {index + 1}" in pages[1]


def test_winds_and_roses_reach_the_designs_return_periods_in_its_own_season(signed):
    _, report, _, _ = signed
    expected = Study("swift", season="may-nov", periods="2,1000").gumbel().rows
    assert by_cell(expected).items() <= by_cell(report.part("land-winds").rows).items()
    land, water = (document_of(report.part(name)).figures[0] for name in ("rose", "reservoir-rose"))
    assert land.panels[0].x == water.panels[0].x
    assert {"2 years", "1000 years"} <= {line.label for line in water.legend}


def test_the_site_map_is_true_to_distance_and_bearing(signed):
    from pyproj import Geod

    bearing, _, metres = Geod(ellps="WGS84").inv(-107, 50.999, -107.68, 50.3)
    marks = {mark.label: mark for mark in document_of(signed[1].part("site-map")).figures[0].legend}
    east, north = np.subtract(
        marks["Swift Current A, 50.3 N, 107.68 W"].marks[0], marks["dam, 50.999 N, 107 W"].marks[0]
    )
    assert np.hypot(east, north) == pytest.approx(metres, rel=0.005)
    assert np.degrees(np.arctan2(east, north)) == pytest.approx(bearing, abs=0.3)
    labels = [mark.label for mark in document_of(signed[1].part("fetch-map")).figures[0].legend]
    assert "point as given" in labels and any("as moved" in label for label in labels)


def test_word_has_the_same_report_in_real_headings_captions_and_tables(signed):
    _, report, _, path = signed
    file, document = docx.Document(path), document_of(report)
    captions = [line for line in file.paragraphs if line.style.name == "Caption"]
    titles = [part.title for part in document.shown if hasattr(part, "title")]
    assert [line.text for line in captions] == titles
    assert all(" SEQ " in line._p.xml for line in captions)
    headings = [line.text for line in file.paragraphs if line.style.name == "Heading 1"]
    assert headings[0] == "The site" and "Appendix A. Basis" in headings
    assert len(file.inline_shapes) == len(document.figures)
    flood = [cell.text for cell in file.tables[1].rows[2].cells]
    assert flood == document_of(report.part("load-cases")).tables[0].grids[0].rows[1]


def test_libreoffice_puts_words_first_page_on_one_page(signed):
    if not (program := shutil.which("soffice")):
        pytest.skip("needs LibreOffice")
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "pdf", str(signed[3])]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    first, second, *_ = pdf_pages("r.pdf")
    assert "lesser point" in first and second.startswith("Contents") and "1. The site" in second


def said_in(report):
    return " ".join(str(report).split())


def test_without_levels_it_is_a_wind_study_that_prints_the_larger_wind():
    study = Study("swift", season="may-nov")
    speeds = by_cell(study.gumbel().rows)
    highest = max(speed for (_, period), speed in speeds.items() if period == 100)
    assert round(highest) > round(speeds["ALL", 100])
    text = said_in(study.report())
    assert f"is {highest:.0f} km/h over land" in text and "finds no waves" in text


def test_what_would_use_up_the_margin_is_on_page_one():
    dam = {"fetch_km": "NW=8 W=3", "depth": 12, "slope": 3, **LEVELS, "neighbours": "regina-a"}

    def required(**other):
        return freeboard_of("outlook", **dam | other).governing.required_crest_m

    study = Study("outlook", **dam | {"crest": required() + 0.02}, season="year", to_height=30)
    report = study.report(criteria="Our province's rule 12")
    first = said_in(report).partition("THE SITE")[0]
    smooth = f"With a smooth face, the required crest is {required(facing='concrete'):.2f} m, ABOVE"
    assert smooth in first and "assumed to be of riprap" in first and "found nothing" not in first
    assert f"Manual wave law, the required crest is {required(wave_law='spm'):.2f} m, AB" in first
    assert f"low with McKay's water/land ratios ({required(water_ratio='mckay'):.2f} m)" in first
    assert "under that of Regina A" in first and "checked the load cases against: Our" in first
    assert "checked against that text" not in said_in(report) + " ".join(report.cautions)
    crests = {row["value"]: row["required_crest"] for row in report.part("sensitivity").rows}
    assert crests["fetches 25% longer"] == pytest.approx(required(fetch_km="NW=10 W=3.75"))
    assert crests["depths 25% less"] == pytest.approx(required(depth=9))
    assert crests["gringorten"] == pytest.approx(required(method="gringorten"))
    assert by_cell(report.part("gumbel").rows) == by_cell(study.gumbel().rows)
    assert "adjusted to 30 m" in said_in(report) and "Its observed record" in said_in(report)


def test_each_assumption_gives_what_the_same_dam_gives_when_it_is_chosen():
    dam = {"fetch_km": "2 NW=6", "depth": 12, "slope": 3, "facing": "riprap", "relax": True}
    dam |= LEVELS
    report = Study("outlook", **dam).report()
    rows = {row["value"]: row for row in report.part("sensitivity").rows}
    chosen = {
        "Regina A": freeboard_of("regina", **dam, record="observed"),
        "McKay's water/land ratios": freeboard_of("outlook", **dam, water_ratio="mckay"),
        "rougher ground at the station, of power 0.182": freeboard_of(
            "outlook", **dam, power=0.182
        ),
        "a smoother face, of roughness 0.6": freeboard_of("outlook", **dam | {"facing": 0.6}),
    }
    for value, crest in chosen.items():
        assert rows[value]["required_crest"] == pytest.approx(crest.governing.required_crest_m)
        assert rows[value]["stone_kg"] == pytest.approx(riprap_for(crest).design.stone.mass_kg)

    own = freeboard_of("outlook", **dam)
    (upper,) = (case for case in own.cases[0].waves.at_upper_limit if case.approach.fetch_km == 6)
    hudson = 2650 * (1.27 * upper.height_m) ** 3 / (2.2 * 1.65**3 * 3)
    limit = rows["at the upper 50% limit"]
    assert limit["required_crest"] == pytest.approx(own.flood.upper_crest_m)
    assert limit["stone_kg"] == pytest.approx(hudson)

    first, _, body = said_in(report).partition("THE SITE")
    regina_m = chosen["Regina A"].governing.required_crest_m
    assert f"(the winds of Regina A) requires {regina_m:.2f} m" in first and "sheltered" in first
    assert "69 to 224 km" in first and "has not been assessed" in body
    assert "second edition. *" in body and "Report 115. *" not in body


def test_a_ratio_that_was_stated_is_set_beside_the_manuals_and_needs_no_ground():
    dam = {"fetch_km": 3, "depth": 6, "slope": 3, "facing": "concrete", **LEVELS}
    report = Study("outlook", **dam, water_ratio=1.05, neighbours="regina-a").report()
    crests = {row["assumption"]: row["required_crest"] for row in report.part("sensitivity").rows}
    at_regina = freeboard_of("regina", **dam, record="observed", water_ratio=1.05)
    assert crests["ratio"] == pytest.approx(freeboard_of("outlook", **dam).flood.required_crest_m)
    assert crests["station"] == pytest.approx(at_regina.governing.required_crest_m)
    assert not {"ground", "facing"} & {*crests} and "been assessed" not in said_in(report)
    assert "1.05 times that at the station by choice" in said_in(report)


def test_choices_that_lower_the_crest_are_on_page_one_and_are_undone_one_at_a_time():
    dam = {"fetch_km": "2 NW=6", "depth": 12, "slope": 3, "facing": "concrete", **LEVELS}
    dam |= {"open_water": "may-nov", "neighbours": "yorkton-a"}
    lower = {"dam_faces": 20, "runup_form": "mean"}
    report = Study("regina", **dam, **lower).report()
    crests = {row["value"]: row["required_crest"] for row in report.part("sensitivity").rows}
    chosen = {
        "all waves head-on": {"runup_form": "mean"},
        "the design form of the run-up": {"dam_faces": 20},
        "likelihood": lower | {"method": "likelihood"},
        "the station's observed record, on the same ground": lower
        | {"record": "observed", "power": 0.133, "open_water": "year"},
    }
    for value, choices in chosen.items():
        required_m = freeboard_of("regina", **dam | choices).governing.required_crest_m
        assert crests[value] == pytest.approx(required_m), value
    first, _, body = said_in(report).partition("THE SITE")
    assert "looks toward 20 degrees" in first and "EurOtop's mean form" in first
    assert "means of 3 hours, which errs low" in first and "gb = 1 - 0.0033 angle" in body
    assert "May-Nov, but the record holds only the extremes of Jan-Dec" in body


@pytest.mark.parametrize(("minimum_m", "governs"), [(0.5, False), (2, True)])
def test_the_conclusion_says_when_the_minimum_freeboard_governs(minimum_m, governs):
    dam = {"fetch_km": 6, "depth": 12, "slope": 3, "minimum_freeboard": minimum_m, **LEVELS}
    assert (
        "m, for the minimum freeboard" in said_in(Study("outlook", **dam).freeboard())
    ) is governs


def test_choosing_the_calm_side_of_a_step_does_not_hide_the_step():
    dam = DAM | LEVELS | {"fetch_km": 4, "neighbours": "regina-a"}
    report = Study("swift", **dam, years="1989-1994").report()
    crests = {row["value"]: row["required_crest"] for row in report.part("sensitivity").rows}
    for value, years in (("every year of the record", None), ("1995-2003", "1995-2003")):
        required_m = freeboard_of("swift", **dam, years=years).governing.required_crest_m
        assert crests[value] == pytest.approx(required_m)
    first, _, body = said_in(report).partition("THE SITE")
    assert "1995-2003 are held too" in first and "the whole record has a step in 1995" in first
    assert "too short to show an outlier or a step" in body and "It has no step" not in body
    every_year = freeboard_of("swift", **dam)
    stronger = stronger_winds(every_year, 1.15, Code.KNOWN_LOW).required_crest_m
    assert f"as in the whole record, the required crest is {stronger:.2f} m" in first
    assert "Years 1989-1994" in body and "1989-1995" not in body


@pytest.mark.parametrize(("season", "span"), [("may-nov", "1991-2000"), ("nov-mar", "1991-2001")])
def test_the_years_named_are_those_that_were_chosen(season, span):
    assert f"Years: {span}" in str(Study("swift", years="1991-2000", season=season).gumbel())


@pytest.mark.parametrize(("confidence", "period"), [(0.5, 50), (0.95, 2), (0.95, 1000)])
def test_the_chance_of_passing_the_upper_limit_is_that_of_scipys_records(confidence, period):
    from scipy import stats

    records = stats.gumbel_r.rvs(70, 7, size=(20_000, 15), random_state=5)
    k = (stats.gumbel_r.isf(1 / period) - np.euler_gamma) * 6**0.5 / np.pi
    reach = k + stats.norm.isf((1 - confidence) / 2) * ((1 + 1.14 * k + 1.1 * k**2) / 15) ** 0.5
    upper = records.mean(axis=1) + reach * records.std(axis=1, ddof=1)
    passed = np.mean(stats.gumbel_r.isf(1 / period, 70, 7) > upper)
    (share,) = shares_above_limit(15, np.array([period]), confidence)
    assert share == pytest.approx(passed, abs=0.01) and share > (1 - confidence) / 2 + 0.02


def test_unconfirmed_criteria_trends_and_halves(signed):
    first, *rest = pdf_pages(signed[2])
    rarer = freeboard_of(
        "swift", outline=signed[2].with_name("lake.csv"), **DAM, **LEVELS, flood_period=10
    )
    assert "not been checked against that text" in first.partition("What could change")[2]
    assert f"in the flood, the required crest is {rarer.governing.required_crest_m:.2f}" in first
    assert "not been checked against that text" in " ".join(rest)
    text = said_in(Study("swift").report())
    assert re.search(r"likely for N \([+-]\d+\.\d\) and NE \([+-]", text)
    assert "73 km/h" in text and not re.search(r"\.5 km/h", text)


def test_a_pooled_report_can_be_checked_by_hand_and_speaks_of_no_gusts():
    dam = {"fetch_km": "NW=3", "depth": 6, "slope": 3, **LEVELS, "record": "observed"}
    result = freeboard_of("regina", **dam, method="pooled")
    for case in result.cases:
        for row in crest_chain(case, result.basis).rows:
            if parts := re.search(r"pooled[^:]*: (\S+) \+ \((\S+)\) x ([\d.]+)", row["how"]):
                mean, factor, deviation = map(float, parts.groups())
                assert mean + factor * deviation == pytest.approx(row["value"], rel=1e-3)
                break
        else:
            pytest.fail("no step shows the pooled fit")
    assert "gust:" not in said_in(Study("regina", record="observed").report())


def test_a_short_record_is_warned_of_on_every_page():
    pages = pdf_pages(Study("calgary", years="1990-1999").report().save("r.pdf")[0])
    assert all("less than 15 years" in page for page in pages)
    assert "large lake" not in pages[0]  # the ratio over water is not for gusts
