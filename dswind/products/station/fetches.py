"""The fetch in each direction, and the map of radials where there is an outline."""

from typing import TYPE_CHECKING

import numpy as np

from dswind.page.document import Document, Part
from dswind.page.figure import GUIDE, INK, Area, Figure, Label, Line, Mark, dots
from dswind.page.table import Column, Row, Table
from dswind.products.declaration import MenuEntry, Product, Uses
from dswind.products.parts.maps import broken_line, frame, map_panel
from dswind.products.request import Request
from dswind.records.arrays import Floats
from dswind.records.directions import SECTORS
from dswind.records.errors import DswindError
from dswind.records.reservoir import Reservoir
from dswind.records.settings import Settings, Step
from dswind.study.reservoir.fetches import Fetches, how_to_give_a_fetch

if TYPE_CHECKING:
    from dswind.study.reservoir.survey import Survey

_USED_TOO = ("depth", "setup_fetch_km")
_GIVEN_POINT = 8  # a line style that no sector has


def make(request: Request, _: Settings) -> Document:
    return request.document("fetches", *fetch_parts(request.fetches))


PRODUCT = Product(
    "A reservoir's fetch in each direction. It needs no station.",
    place=85,
    uses=Uses((Step.FETCH, Step.WAVES)).ignoring(
        **{
            name: Step.WAVES.value
            for name, option in Reservoir.options().items()
            if option.step is Step.WAVES and name not in _USED_TOO
        }
    ),
    make=make,
    options=Settings(),
    menu=(MenuEntry("Fetches"),),
    needs_station=False,
)


def fetch_parts(fetches: Fetches) -> list[Part]:
    if not fetches.reservoir.has_fetch:
        raise DswindError(f"The reservoir needs a fetch: {how_to_give_a_fetch()}.")
    return [_table(fetches), _map(fetches)] if fetches.survey else [_table(fetches)]


def _table(fetches: Fetches) -> Table:
    reservoir, survey, rows = fetches.reservoir, fetches.survey, list[Row]()
    for sector, name in enumerate(SECTORS):
        fetch_km, bearing, remark = float(fetches.effective_km[sector]), None, ""
        if fetch_km == 0:
            remark = "off the land"
        elif survey and reservoir.fetch_km.get(name) is not None:
            remark = "typed in"
        elif survey:
            bearing = survey.sectors[sector].bearing
        rows.append(
            {
                "direction": name,
                "fetch_km": fetch_km,
                "bearing": bearing,
                "straight_km": float(fetches.setup_km[sector]),
                "depth_m": reservoir.depth.get(name),
                "remark": remark,
            }
        )
    columns = [
        Column("direction", "Wind from"),
        Column("fetch_km", "Fetch, km", 2),
        Column("bearing", "Bearing, degrees" if survey else None),
        Column("straight_km", "For set-up, km" if survey or reservoir.setup_fetch_km else None, 2),
        Column("depth_m", "Depth, m", 1),
        Column("remark", "Remark" if any(row["remark"] for row in rows) else None),
    ]
    notes = []
    if survey:
        notes.append(
            "Each sector takes the bearing with its largest fetch. "
            "Set-up takes the longest straight line, past any islands, or the waves' fetch if that "
            "is longer."
        )
    return Table("fetches", "Fetch by direction", columns, rows, fetches.basis, notes)


def water_within(survey: "Survey", corners: Floats) -> list[Floats]:
    """The rings of the water that a map with these corners shows."""
    import shapely

    lake = shapely.build_area(shapely.MultiLineString(survey.rings))
    water = shapely.get_parts(lake.intersection(shapely.box(*corners.ravel())))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(water)]


def _map(fetches: Fetches) -> Figure:
    survey = fetches.survey
    assert survey
    over_water = {
        name: sector
        for name, sector in zip(SECTORS, survey.sectors, strict=True)
        if sector.effective_m
    }
    radials = [
        np.array([sector.origin, tip]) for sector in over_water.values() for tip in sector.tips
    ]
    reached = np.vstack([np.zeros(2), survey.given_point, *radials])
    margin = 0.2 * max(float(np.ptp(reached, axis=0).max()), 100)
    corners = np.array([reached.min(axis=0) - margin, reached.max(axis=0) + margin])
    marks: list[Mark] = [
        Area(water_within(survey, corners), 0.1, "water", backdrop=True),
        broken_line(radials, GUIDE, "radials", fine=True),
    ]
    for style, (name, sector) in enumerate(over_water.items()):
        x, y = np.array([sector.origin, sector.tip]).T
        label = f"{name}: {sector.effective_m / 1000:.2f} km"
        marks.append(Line(x, y, style, label, marks=[(x[-1], y[-1])]))
        ray = sector.tip - sector.origin
        past_x, past_y = sector.tip + 0.35 * margin * ray / np.hypot(*ray)
        marks.append(Label(past_x, past_y, name, strong=True, fine=True))
    note = "Each direction shows the bearing, within its sector, that has the largest fetch."
    (given_x, given_y), point = survey.given_point, "point on the dam"
    if (moved_m := np.hypot(given_x, given_y)) >= 1:
        marks.append(dots([given_x], [given_y], _GIVEN_POINT, "point as given"))
        point = f"point as moved, {moved_m:,.0f} m"
    marks += [dots([0], [0], INK, point), frame(corners)]
    title = "Reservoir and fetch radials"
    return Figure("fetch-map", title, [map_panel(marks, corners)], fetches.basis, [note])
