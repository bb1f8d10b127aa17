"""Tables about stations: lists, histories, imports and checks."""

from collections.abc import Sequence

from dswind.library.holdings import Holding
from dswind.page.table import Cell, Column, Grid, Table
from dswind.records.exclusion import Exclusion
from dswind.records.history import History
from dswind.records.station import Station
from dswind.study.basis import Basis


def held_text(station: Station, held: Sequence[Holding]) -> str:
    if held:
        return ", ".join(map(str, held))
    return f"none; can download {station.archives[0].years}" if station.archives else "none"


def station_table(
    stations: Sequence[tuple[Station, Sequence[Holding]]], problems: Sequence[str]
) -> Table:
    columns = [
        Column("id", "Id"),
        Column("name", "Name"),
        Column("area"),
        Column("climate_id"),
        Column("latitude"),
        Column("longitude"),
        Column("has_data"),
        Column("data", "Data"),
    ]
    rows: list[list[Cell]] = [
        [
            s.id,
            s.name,
            s.area,
            s.climate_id,
            s.latitude,
            s.longitude,
            int(bool(held)),
            held_text(s, held),
        ]
        for s, held in sorted(stations, key=lambda pair: not pair[1])
    ]
    basis = Basis().add(cautions=[f"Could not read {problem}" for problem in problems])
    return Table("stations", "Stations, those with data first", columns, rows, basis)


def inventory_table(rows: Sequence[Sequence[Cell]], near: bool) -> Table:
    columns = [
        Column("climate_id", "Climate ID"),
        Column("name", "Name"),
        Column("area"),
        Column("hourly_years", "Hourly data"),
        Column("latitude"),
        Column("longitude"),
    ]
    columns.append(Column("distance_km", "km" if near else None, 0))
    notes = ["'dswind fetch CLIMATE_ID' downloads one."]
    return Table("inventory", "Stations in ECCC's inventory", columns, rows, Basis(), notes)


def history_table(station: Station, history: History, exclusions: Sequence[Exclusion]) -> Table:
    columns = [
        Column("from", "From"),
        Column("to", "To"),
        Column("height_m", "Height, m", 1),
        Column("assumed"),
        Column("joined"),
        Column("exposure"),
        Column("note"),
        Column("remarks", "Remarks"),
    ]
    rows: list[list[Cell]] = []
    for p in history.periods:
        remarks = [
            "assumed" * p.assumed,
            p.joined and f"joined {p.joined}",
            p.exposure and f"exposure {p.exposure}",
            p.note,
        ]
        told = "; ".join(str(remark) for remark in remarks if remark)
        rows.append(
            [
                p.first_text,
                p.last_text,
                p.height_m,
                int(p.assumed),
                p.joined,
                str(p.exposure),
                p.note,
                told,
            ]
        )
    place = (
        ""
        if station.latitude is None or station.longitude is None
        else f"{station.latitude:g}, {station.longitude:g}"
    )
    facts = {
        "Station": station.name,
        "Climate ID": station.climate_id,
        "Place": place,
        "Source": history.source,
    }
    facts["Excluded"] = "; ".join(f"{each.when} ({each.reason})" for each in exclusions)
    return Table(
        "history", f"Anemometer history: {station.name}", columns, rows, Basis().add(facts)
    )


def import_table(
    station: Station, basis: Basis, set_aside: Sequence[str], in_all: int, next_command: str
) -> Table:
    listed = 8
    more = f"{in_all - listed:,} more rows were set aside; --format csv lists up to 1,000." * (
        in_all > listed
    )
    grid = Grid(["Rows set aside"] * bool(set_aside), [[row] for row in set_aside[:listed]])
    notes = [more, f"Next: dswind {next_command} {station.id}"]
    rows = [[row] for row in set_aside]
    return Table(
        "import",
        f"Imported into {station.id}",
        [Column("set_aside")],
        rows,
        basis,
        list(filter(None, notes)),
        [grid],
    )
