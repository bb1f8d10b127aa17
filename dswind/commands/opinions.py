"""The commands for bare lists, short records and averaging times."""

from typing import Any

import click

import dswind
from dswind.commands.common import deliver, given, output_options, settings_options
from dswind.records.choices import Choices


@click.command()
@click.argument("file")
@click.option("--years", metavar="N", help="The list is storm peaks from this many years.")
@click.option("--column", metavar="COLUMN", help="The column of speeds, by heading or number.")
@click.option("--units", metavar="UNIT", help="Of the results, and of a file that states none.")
@click.option("--method", metavar="NAME", help="One estimator. Default: all that apply.")
@settings_options(Choices, only=("periods", "confidence", "threshold", "squared", "ddof"))
@output_options
def fit(file: str, **typed: Any) -> None:
    """Fit a list of annual maxima or storm peaks."""
    deliver(dswind.fit(file, **given(typed)), typed)


@click.command()
@click.argument("source", metavar="STATION|FILE")
@click.option("--against", metavar="STATION", help="Compare two instruments instead.")
@click.option("--units", metavar="UNIT", help="Of the results, and of a file that states none.")
@click.option("--periods", metavar="T,T", help="Return periods in years. Default 1,10,50.")
@output_options
def short(source: str, **typed: Any) -> None:
    """Daily maxima and gust factors of a short record."""
    deliver(dswind.short(source, **given(typed)), typed)


@click.command()
@click.argument("station", metavar="SHORT")
@click.option(
    "--from", "neighbour", required=True, metavar="LONG", help="A neighbour with a long record."
)
@click.option("--id", metavar="ID", help="Of the new station. Default: SHORT-synthetic.")
@click.option("--duration", metavar="1h", help="Whole hours. Default 1h.")
@output_options
def extend(station: str, **typed: Any) -> None:
    """Lengthen a short record from a neighbour's."""
    deliver(dswind.extend(station, force=typed["force"], **given(typed)), typed)


@click.command()
@click.argument("speed")
@click.option(
    "--from", "source", metavar="TIME", help="gust, fastest-mile, 1min, 10min or 1h (the default)."
)
@click.option("--to", "target", metavar="TIME", help="Default: all of those.")
@click.option("--units", metavar="UNIT", help="km/h (the default), m/s, mph or kn.")
@output_options
def convert(speed: str, **typed: Any) -> None:
    """Convert a speed between averaging times."""
    deliver(dswind.convert(speed, **given(typed)), typed)
