"""The tools that are not part of one station's study."""

from collections.abc import Callable
from typing import Any

import dswind
from dswind.api.study import run_outputs
from dswind.drivers.progress import progress_bar
from dswind.library.directory import Directory
from dswind.library.holdings import holdings, observations_path
from dswind.menus.importing import existing
from dswind.menus.output import present, settled, show
from dswind.menus.session import Session
from dswind.menus.settings import ask_setting, edit_settings
from dswind.records import values
from dswind.records.duration import Duration
from dswind.records.errors import DswindError
from dswind.records.field_options import FieldOptions
from dswind.records.units import KMH_PER

_GRID_HELP = "A GeoTIFF or ESRI ASCII grid of ground elevations in metres."


def run_tool(session: Session) -> None:
    tools = {
        "Fit a list of annual maxima or storm peaks": _fit,
        "Convert a speed between averaging times": _convert,
        "Short record: daily maxima and gust factors": _short,
        "Compare two instruments": _instruments,
        "Extend a short record from a neighbour": _extend,
        "Wind field over terrain": _field,
        "Map of design wind zones": _zones,
        "Many stations at once": _batch,
        "Run a saved study file": _run,
    }
    tool = session.choose(
        "Choose a tool", tools.items(), 1, "Each is also a command; 'dswind --help' lists them."
    )
    if result := tool(session):
        present(session, result)


def _station(session: Session, text: str, observed: bool = True) -> str:
    library = session.library

    def usable() -> list[tuple[str, str]]:
        stations = Directory(library).stations.values()
        return [
            (s.name, s.id)
            for s in stations
            if (
                library.find(observations_path(s.id, False))
                if observed
                else holdings(library, s.id)
            )
        ]

    if not (options := session.do(usable)):
        raise DswindError(
            "This needs a station's observations. Download or import a station first."
        )
    return session.choose(
        text, options, 1, "Only stations with the data that this tool needs are listed."
    )


def _with_progress(
    what: str, function: Callable[..., dswind.Result], *arguments: Any, **options: Any
) -> dswind.Result:
    with progress_bar(what) as progress:
        return function(*arguments, progress=progress, **options)


def _fit(session: Session) -> dswind.Result:
    file = session.enter("File", existing, "", "A text, CSV or Excel file with a column of speeds.")
    years = None
    if not session.confirm(
        "Is it one maximum a year?", True, "Answer no for the peaks of independent storms."
    ):
        years = session.enter(
            "Years of record",
            values.between(0.1, 1e4),
            "",
            "The time in which those storms were observed.",
        )
    return settled(session, lambda **answers: dswind.fit(file, years=years, **answers))


def _convert(session: Session) -> dswind.Result:
    units = session.choose(
        "Unit", [(each, each) for each in KMH_PER], 1, "Of the speed and the results."
    )
    speed = session.enter("Speed", values.between(0.1, 450), "", "At 10 m over open terrain.")
    source = session.enter(
        "Its averaging time", Duration.parse, "1h", "gust, fastest-mile, 1min, 10min or 1h."
    )
    return session.do(lambda: dswind.convert(speed, str(source), units=units))


def _short(session: Session) -> dswind.Result:
    if session.confirm(
        "Use a station in the library?",
        True,
        "Answer no for a file of daily maxima, with columns such as 5min and 60min.",
    ):
        source = _station(session, "Which station?")
    else:
        source = session.enter(
            "File", existing, "", "One row a day, and one column for each averaging time."
        )
    return settled(session, lambda **answers: dswind.short(source, **answers))


def _instruments(session: Session) -> dswind.Result:
    first, second = (
        _station(session, "The trusted instrument"),
        _station(session, "The one to compare with it"),
    )
    return session.do(lambda: dswind.short(first, against=second))


def _extend(session: Session) -> dswind.Result:
    site, neighbour = (
        _station(session, "The short record"),
        _station(session, "The long-record neighbour"),
    )
    exists = session.do(lambda: f"{site}-synthetic" in Directory(session.library).stations)
    force = exists and session.confirm(
        f"Replace the existing {site}-synthetic?", False, "It was made by an earlier extension."
    )
    return session.do(lambda: dswind.extend(site, neighbour, force=force))


def _storm(session: Session) -> FieldOptions:
    help = (
        "A file or folder with station, latitude, longitude, height, time, speed and "
        "direction in each row."
    )
    return FieldOptions().changed(observations=session.enter("Observations", existing, "", help))


def _field(session: Session) -> dswind.Result:
    grid = session.enter("Elevation grid", existing, "", _GRID_HELP)
    storm = session.choose(
        "Which wind?",
        [("One wind", False), ("Stations' observations through a storm", True)],
        1,
        "A storm gives a map of its highest hourly wind.",
    )
    if storm:
        options = _storm(session)
    else:
        options = ask_setting(
            session, FieldOptions(), "speed", "Speed in km/h, at 10 m over open terrain"
        )
        options = ask_setting(session, options, "direction", "From which direction?")
    scored = storm and session.confirm(
        "Score it by leaving each station out?", False, "That takes several times as long."
    )
    plain = edit_settings(session, options, "Wind field settings").to_plain()
    return settled(
        session,
        lambda **answers: _with_progress(
            "Wind fields", dswind.field, grid, leave_one_out=scored, **plain | answers
        ),
    )


def _zones(session: Session) -> dswind.Result:
    grid = session.enter("Elevation grid", existing, "", _GRID_HELP)
    stations = [_station(session, "Scale to which station?", observed=False)]
    while session.confirm(
        "Add another station?", False, "The scale is interpolated between stations."
    ):
        stations.append(_station(session, "Scale to which station?", observed=False))
    period = session.enter(
        "Return period in years", values.between(1.01, 1e5), "50", "Of the stations' winds."
    )
    storm = session.confirm(
        "Scale an observed storm's field?", False, "No uses eight directional fields."
    )
    options = _storm(session) if storm else FieldOptions()
    levels = session.enter(
        "Speeds between zones (may be blank)",
        lambda t: t and values.rising(0, 1000)(t),
        "",
        "In km/h, such as 80,100,120.",
    )
    place = session.enter(
        "Latitude,longitude of the dam (may be blank)",
        lambda t: values.point(t) if t else None,
        "",
        "The wind there is listed.",
    )
    plain = edit_settings(
        session, options, "Wind field settings", without=("speed", "direction", "height")
    ).to_plain()
    plain |= {
        "stations": stations,
        "period": period,
        "levels": levels,
        "points": {"Dam": place} if place else {},
    }
    return settled(
        session,
        lambda **answers: _with_progress("Wind fields", dswind.zones, grid, **plain | answers),
    )


def _batch(session: Session) -> dswind.Result:
    help = (
        "A folder with one folder for each station is imported. A study file is run on every "
        "station of an area."
    )
    source, area = session.enter("Folder of stations, or study file", existing, "", help), None
    if not values.path(source).is_dir():
        area = session.enter(
            "Area", str, "all", "An area's name, or 'all' for every station with data."
        )
    folder = session.enter(
        "Folder for the results",
        values.path,
        "batch-results",
        "Run again with the same folder, a batch goes on where it stopped.",
    )
    return session.do(
        lambda: _with_progress("Stations", dswind.batch, source, area=area, folder=folder)
    )


def _run(session: Session) -> None:
    file = session.enter("Study file", existing, "", "A .toml file saved at the end of a study.")
    force = session.confirm(
        "Replace its output files if they exist?", False, "With no, an existing file stops the run."
    )
    for _, result, written in session.do(
        lambda: run_outputs(values.path(file), force, session.library)
    ):
        if written:
            session.say(*(f"Wrote {path}" for path in written))
        else:
            show(session, result, pause=True)
