"""The commands for wind over terrain."""

from typing import Any

import click

import dswind
from dswind.commands.common import deliver, given, output_options, settings_options
from dswind.drivers.progress import progress_bar
from dswind.records.choices import Choices
from dswind.records.field_options import FieldOptions


@click.command()
@click.argument("elevation", metavar="GRID")
@settings_options(FieldOptions)
@click.option("--leave-one-out", is_flag=True, help="Score the field at each station without it.")
@settings_options(Choices, only=("units",))
@output_options
def field(elevation: str, **typed: Any) -> None:
    """The wind at 10 m over an elevation grid. '-o FILE.tif' writes a GeoTIFF."""
    with progress_bar("Wind fields") as progress:
        result = dswind.field(elevation, progress=progress, **given(typed))
    deliver(result, typed)


@click.command()
@click.argument("elevation", metavar="GRID")
@click.option(
    "--station",
    "stations",
    metavar="STATION",
    multiple=True,
    help="Scale to its return-period winds.",
)
@click.option("--period", metavar="YEARS", help="The return period. Default 50.")
@click.option("--levels", metavar="V,V", help="The speeds between zones. Default: round ones.")
@click.option("--point", metavar="NAME=LAT,LON", multiple=True, help="Give the wind here.")
@settings_options(FieldOptions, without=("direction", "height"))
@settings_options(Choices, without=("periods", "raw", "to_height", "gradient_height"))
@output_options
def zones(elevation: str, point: tuple[str, ...], **typed: Any) -> None:
    """A map of design wind zones. '-o FILE.geojson' exports them."""
    points = {each.rpartition("=")[0] or each: each.rpartition("=")[2] for each in point}
    with progress_bar("Wind fields") as progress:
        result = dswind.zones(elevation, points=points, progress=progress, **given(typed))
    deliver(result, typed)
