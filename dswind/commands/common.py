"""Options that several commands share, and the way a command's result goes out."""

import os
import sys
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from dswind.records import values
from dswind.records.settings import Settings, flag_of
from dswind.records.text import plain

if TYPE_CHECKING:
    from dswind.api.result import Result

F = TypeVar("F", bound=Callable[..., Any])
_OUTPUT = ("format", "device", "output", "part", "force")


def settings_options(
    settings: type[Settings], only: Collection[str] = (), without: Collection[str] = ()
) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for name, option in reversed(settings.options().items()):
            if name not in without and (not only or name in only):
                kind: dict[str, Any] = (
                    {"metavar": option.metavar, "multiple": option.repeats}
                    if option.metavar
                    else {"is_flag": True}
                )
                function = click.option(flag_of(name), name, help=option.help, **kind)(function)
        return function

    return decorate


def output_options(function: F) -> F:
    options = (
        click.option("--format", metavar="KIND", help="For tables: text, csv, json or xlsx."),
        click.option(
            "--device", metavar="NAME", help="screen, window, pdf, hpgl, png, svg or a profile."
        ),
        click.option(
            "-o", "--output", metavar="FILE", help="Its suffix implies the format or device."
        ),
        click.option("--part", metavar="NAME", help="One table or figure alone."),
        click.option("--force", is_flag=True, help="Replace a file that exists."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were typed, apart from those of `output_options`."""
    return {
        k: v
        for k, v in options.items()
        if k not in _OUTPUT and v not in (None, ()) and v is not False
    }


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def tell_written(result: "Result", paths: Iterable[Path]) -> None:
    _tell_cautions(result)
    tell(plain(f"Wrote {path}") for path in paths)


def _tell_cautions(result: "Result") -> None:
    from dswind.drivers.text import caution_lines

    tell(
        caution_lines(result.cautions)
        if sys.stderr.isatty()
        else (f"Caution: {c}" for c in result.cautions)
    )


def _one_stream() -> bool:
    try:
        both = sys.stdout.isatty() and sys.stderr.isatty()
        return both or os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


def deliver(result: "Result", options: dict[str, Any]) -> None:
    """Results go to standard output and cautions to standard error.

    Text that is being saved keeps its cautions too, so the saved table can stand alone.
    """
    from dswind.api.result import document_of
    from dswind.drivers import delivery
    from dswind.drivers.screen import Screen
    from dswind.library.home import Library

    result = result.part(options["part"]) if options.get("part") else result
    document, format = document_of(result), options.get("format")
    path = values.path(options["output"]) if options.get("output") else None
    target = delivery.target_for(
        Library(), document, path, format and format.lower(), options.get("device")
    )
    if target.path:
        tell_written(result, delivery.write(document, target, bool(options.get("force"))))
        return
    if target.kind == "window":
        result.show(target.device.name)
    else:
        screen = Screen.of_terminal(target.device.ascii)
        sys.stdout.write(
            delivery.text_of(document, target, screen, "nowhere" if _one_stream() else "after")
        )
        sys.stdout.flush()
    _tell_cautions(result)
