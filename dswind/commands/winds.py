"""The commands that run a study on one station, or on many."""

from collections.abc import Callable
from typing import Any

import click

import dswind
from dswind.commands.common import (
    deliver,
    given,
    output_options,
    settings_options,
    tell,
    tell_written,
)
from dswind.records import values
from dswind.records.choices import Choices
from dswind.records.errors import DswindError
from dswind.records.reservoir import Reservoir

_OWN_OPTIONS = ("direction", "reservoir", "with_table", "ratios_from", "title", "author")
_FIT = (
    "periods",
    "confidence",
    "method",
    "threshold",
    "separation",
    "squared",
    "reduction",
    "ddof",
)
_DIRECTION = click.option("--direction", metavar="DIR", help="N, NE ... NW, or ALL (the default).")


def _study_command(
    name: str, help: str, *options: Callable[..., Any], without: tuple[str, ...] = ()
) -> click.Command:
    """A command that calls the `Study` method of the same name."""

    def command(station: str, **typed: Any) -> None:
        chosen = given(typed)
        own = {key: chosen.pop(key) for key in _OWN_OPTIONS if key in chosen}
        if name == "rose" and Reservoir.own(chosen):
            own["reservoir"] = True
        if name == "report" and not (typed["output"] or typed["format"] or typed["device"]):
            typed["device"] = "pdf"
        deliver(getattr(dswind.Study(station, **chosen), name)(**own), typed)

    for decorate in (
        output_options,
        settings_options(Choices, without=without),
        *reversed(options),
        click.argument("station"),
    ):
        command = decorate(command)
    return click.command(name, help=help)(command)


@click.command()
@click.argument("study")
@click.option("--force", is_flag=True, help="Replace files that exist.")
def run(study: str, force: bool) -> None:
    """Repeat a saved study."""
    from dswind.api.study import run_outputs
    from dswind.library.home import Library

    for output, result, written in run_outputs(values.path(study), force, Library()):
        if written:
            tell_written(result, written)
        else:
            deliver(result, {"format": output.format, "device": output.device})


@click.command()
@click.argument("source", metavar="FOLDER|STUDY.toml")
@click.option("--area", metavar="AREA", help="Every station with data in this area, or 'all'.")
@click.option(
    "--station", "--stations", "stations", metavar="ID,ID", multiple=True, help="These stations."
)
@click.option(
    "-o", "--output", default="batch-results", metavar="FOLDER", help="Default: batch-results."
)
@click.option("--period", metavar="YEARS", help="Of the summary and map. Default 50.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes. Default: one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option(
    "--format", type=click.Choice(["text", "csv", "json"]), help="Of the printed summary."
)
@click.option("--force", is_flag=True, help="Redo finished stations, and replace their files.")
def batch(source: str, **typed: Any) -> None:
    """Import many stations, or run one study on many."""
    from dswind.drivers.progress import progress_bar

    with progress_bar("Stations") as progress:
        result = dswind.batch(
            source, folder=typed["output"], force=typed["force"], progress=progress, **given(typed)
        )
    deliver(result, {"format": typed["format"]})
    tell([f"The summary and map are in the folder {values.words(typed['output'])}."])
    if failed := [row["id"] for row in result.rows if row["status"] == "failed"]:
        raise DswindError(
            f"{len(failed)} of the stations failed, first {failed[0]}. The summary says why."
        )


def _study(
    help: str, *options: Any, without: tuple[str, ...] = ()
) -> Callable[[str], click.Command]:
    return lambda name: _study_command(name, help, *options, without=without)


_NO_FIT = (*_FIT, "averaging", "gradient_height")
_RESERVOIR = settings_options(Reservoir)

view = _study("VIEW: monthly extremes over time.", _DIRECTION, without=_NO_FIT)
check = _study("Look for faults in a record.", without=_NO_FIT)
annual = _study("Annual extremes by direction.")
gumbel = _study("GUMBEL: return-period winds by direction.")
transpose = _study("TRANSPOSE: return-period winds over a reservoir.", _RESERVOIR)
rose = _study(
    "The design wind rose.",
    click.option("--reservoir", is_flag=True, help="Over water. Giving a fetch implies it."),
    click.option("--with-table", is_flag=True, help="Add the table of return periods."),
    _RESERVOIR,
)
durations = _study(
    "Winds by duration, and ratios to the 1-hour wind.",
    click.option("--ratios-from", metavar="STATION", help="Apply this station's ratios."),
    without=("averaging",),
)
compare = _study("Every estimator, side by side.", _DIRECTION, without=("averaging",))
waves = _study("Waves, set-up and run-up at a dam.", _RESERVOIR, without=("averaging",))
report = _study(
    "The whole study as a PDF, with a workbook.",
    click.option("--title", metavar="TEXT", help="The project's title."),
    click.option("--author", metavar="NAME", help="Who prepared it."),
    _RESERVOIR,
)
