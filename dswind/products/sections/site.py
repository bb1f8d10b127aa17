"""Where the dam and the station are, and what was given about the dam and its lake."""

from collections.abc import Iterator

import numpy as np

from dswind.page.document import Part, Prose
from dswind.page.figure import INK, Area, Figure, Label, Line, Mark, dots
from dswind.page.numbering import section, see_figure, see_table
from dswind.page.table import Column, Row, Table
from dswind.products.parts.maps import broken_line, frame, map_panel, turned
from dswind.products.sections.findings import Findings, place_of
from dswind.products.station.fetches import fetch_parts, water_within
from dswind.records.arrays import Floats
from dswind.records.basis import Topic
from dswind.records.directions import SECTOR_DEGREES, sector_name
from dswind.records.places import EARTH_RADIUS_KM, distance_km
from dswind.records.text import listed
from dswind.study.reservoir.fetches import Fetches

_STATION_STYLE, _NEIGHBOUR_STYLE, _BETWEEN_STYLE, _FETCH_STYLE = 1, 2, 6, 0
_AS_NEAR = 1.2  # times the distance of the study's station, within which others are mapped
_ASSUMED = ". The riprap is ASSUMED: no facing was given"


def _place_text(place: tuple[float, float]) -> str:
    latitude, longitude = place[0], (place[1] + 180) % 360 - 180
    north, east = "N" if latitude >= 0 else "S", "E" if longitude >= 0 else "W"
    return f"{abs(latitude):.7g} {north}, {abs(longitude):.8g} {east}"


def _bearing(start: tuple[float, float], end: tuple[float, float]) -> float:
    """In radians from true north, along the great circle as it leaves the start."""
    (latitude, longitude), (to_latitude, to_longitude) = np.radians([start, end])
    apart = to_longitude - longitude
    north = np.cos(latitude) * np.sin(to_latitude)
    north -= np.sin(latitude) * np.cos(to_latitude) * np.cos(apart)
    return float(np.arctan2(np.sin(apart) * np.cos(to_latitude), north))


def _offset_m(start: tuple[float, float], end: tuple[float, float]) -> Floats:
    bearing = _bearing(start, end)
    metres = 1000 * distance_km(start, end)
    return np.array([metres * np.sin(bearing), metres * np.cos(bearing)])


def site(findings: Findings, datum: str | None) -> Iterator[Part]:
    station, fetches = findings.record.station, findings.request.fetches
    dam, place = findings.dam_place, place_of(station)
    yield section("The site")
    text = f"The winds are those of {station.name}"
    text += f", at {_place_text(place)}." if place else ", whose position is not known."
    if dam:
        text += f" The point on the dam was given as {_place_text(dam)}."
    if dam and place:
        side = sector_name(float(np.degrees(_bearing(dam, place))) % 360)
        text += (
            f" The station is {distance_km(dam, place):,.0f} km to the {side} of it "
            f"({see_figure('site-map')}), and its winds are taken to hold at the reservoir."
        )
    elif findings.reservoir.has_fetch:
        text += " Its distance from the dam is not known, so there is no map of the two."
    yield Prose(text)
    if dam and place:
        yield _map(findings, dam, place)
    if findings.waves:
        yield _given(findings, datum)
    if findings.reservoir.has_fetch:
        yield Prose(_about_fetches(findings))
        yield from fetch_parts(fetches)


def _about_fetches(findings: Findings) -> str:
    fetches = findings.request.fetches
    text = f"{see_table('fetches')} gives the fetch, the length of water that each wind crosses."
    if not fetches.survey:
        return f"{text} The lengths were given, and not measured from an outline."
    survey = fetches.survey
    text += f" It was measured on the outline ({see_figure('fetch-map')})."
    text += f" The point was {survey.basis[Topic.POINT]}."
    if (dam := findings.dam_place) and np.hypot(*survey.given_point) >= 1:
        east, north = np.degrees(-survey.given_point / (1000 * EARTH_RADIUS_KM)).tolist()
        moved = (round(dam[0] + north, 4), round(dam[1] + east / np.cos(np.radians(dam[0])), 4))
        text += f" It is then at {_place_text(moved)}."
    return text


def _given(findings: Findings, datum: str | None) -> Table:
    assert findings.waves
    reservoir, basis = findings.reservoir, (findings.crest or findings.waves).basis
    levels = {
        "Normal water level": reservoir.normal_level,
        "Flood level": reservoir.flood_level,
        "Crest level": reservoir.crest,
    }
    given = {label: f"{level:.2f} m" for label, level in levels.items() if level is not None}
    if findings.crest:
        given["Datum of the levels"] = datum or "not stated"
        for label, metres in (
            ("Allowance for settlement", reservoir.settlement),
            ("Minimum freeboard", reservoir.minimum_freeboard),
        ):
            given[label] = f"{metres:g} m" if metres else "none"
        given["Consequence class"] = (reservoir.consequence or "").replace("-", " ")
    in_flood = {
        "outline": reservoir.flood_outline,
        "fetches": reservoir.flood_fetch_km,
        "depths": reservoir.flood_depth,
    }
    own = [name for name, value in in_flood.items() if value]
    open_water, season = reservoir.open_water, findings.record.season
    months = open_water.label if open_water else ""
    if open_water and open_water != season:
        months += f", but the record holds only the extremes of {season.label}"
    given |= {
        "Upstream face": basis[Topic.DAM] + ("" if "facing" in reservoir.given else _ASSUMED),
        "Mean depth": basis[Topic.MEAN_DEPTH],
        "Months of open water": months,
        "The lake in flood": f"has its own {listed(own)}" if own else "",
    }
    rows: list[Row] = [{"item": label, "value": text} for label, text in given.items() if text]
    columns = [Column("item", "Item"), Column("value", "In this study")]
    return Table("dam", "The dam and its reservoir", columns, rows, basis)


def _tips_as_given(fetches: Fetches) -> list[Floats]:
    """The far end of each fetch, along the middle of its sector."""
    return [
        turned(np.array([0, 1000 * km]), sector * SECTOR_DEGREES)
        for sector, km in enumerate(fetches.effective_km.tolist())
        if km > 0
    ]


def _map(findings: Findings, dam: tuple[float, float], place: tuple[float, float]) -> Figure:
    """Distances and bearings from the dam are true."""
    fetches, name = findings.request.fetches, findings.record.station.name
    survey, away_km = fetches.survey, distance_km(dam, place)
    origin = survey.given_point if survey else np.zeros(2)
    station = origin + _offset_m(dam, place)
    tips = [sector.tip for sector in survey.sectors] if survey else _tips_as_given(fetches)
    others = (
        [w.annual.record.station for w in findings.region.stations[1:]] if findings.region else []
    )
    nearer = {
        other.name: origin + _offset_m(dam, there)
        for other in others
        if (there := place_of(other)) and distance_km(dam, there) <= _AS_NEAR * away_km
    }
    points = np.array([origin, station, *tips, *nearer.values()])
    margin = 0.12 * max(float(np.ptp(points, axis=0).max()), 1000)
    corners = np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
    wanting = max(1.5 * np.ptp(corners[:, 1]) - np.ptp(corners[:, 0]), 0)  # to suit a page's width
    corners[:, 0] += (-wanting / 2, wanting / 2)
    marks: list[Mark] = []
    if survey:
        marks.append(Area(water_within(survey, corners), 0.25, "reservoir"))
    elif tips:
        radials = [np.array([origin, tip]) for tip in tips]
        marks.append(broken_line(radials, _FETCH_STYLE, "fetches, as given"))
    x, y = np.array([origin, station]).T
    for other_name, (east, north) in nearer.items():
        marks.append(dots([east], [north], _NEIGHBOUR_STYLE, "another station"))
        marks.append(Label(east + 0.25 * margin, north, other_name, "left"))
    marks += [
        Line(x, y, _BETWEEN_STYLE, f"{away_km:,.0f} km"),
        dots(x[:1], y[:1], INK, f"dam, {_place_text(dam)}"),
        dots(x[1:], y[1:], _STATION_STYLE, f"{name[:40]}, {_place_text(place)}"),
        frame(corners),
    ]
    return Figure("site-map", "The dam and the station", [map_panel(marks, corners)], fetches.basis)
