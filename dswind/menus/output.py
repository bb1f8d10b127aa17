"""Showing a result, and sending it to a device."""

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from dswind.api.result import Result, document_of
from dswind.drivers import delivery
from dswind.drivers.screen import Screen
from dswind.library.devices import all_devices
from dswind.menus.question import Back
from dswind.menus.session import Session
from dswind.page.document import Document
from dswind.records.errors import Ambiguous
from dswind.records.values import path

_FILES = {"csv": "CSV file of the numbers", "xlsx": "Excel workbook of the numbers"}
_EXPORTS = {".tif": "GeoTIFF file", ".geojson": "GeoJSON file"}
_DEVICE_HELP = (
    "The screen is for a quick look. For a report or a printer, choose PDF. "
    "Your own devices are files in the library's 'devices' folder."
)


def show(session: Session, result: Result, ascii_only: bool = False, pause: bool = False) -> None:
    """Cautions come before the numbers, so that the numbers are what stays on the screen."""
    screen = Screen.of_terminal(ascii_only)
    screen = replace(screen, height=screen.height - 1)
    blocks = session.do(lambda: list(screen.blocks(document_of(result), "before")))
    for index, (_, lines) in enumerate(blocks, 1):
        session.do(lambda: print("", *lines, sep="\n"))  # noqa: B023
        if pause or index < len(blocks):
            session.enter(
                "Press Enter to go on", str, "", "Earlier lines are in the terminal's scrollback."
            )


def send(
    session: Session,
    result: Result,
    on_paper: Result | None = None,
    pause: bool = False,
    default: str = "screen",
) -> dict[str, Any]:
    """Ask for a device and use it. Returns the file and device, as a study file names them."""
    document = document_of(result)
    devices, problems = session.do(lambda: all_devices(session.library))
    for problem in problems:
        session.say(f"Could not read {problem}")
    has_display = (
        not sys.platform.startswith("linux") or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    )
    usable = [
        d
        for d in devices
        if (d.driver != "window" or has_display) and (d.driver == "pdf" or not document.cover)
    ]
    options: list[tuple[str, dict[str, str]]] = [
        (d.description or d.name, {"device": d.name}) for d in usable
    ]
    options += [(label, {"format": kind}) for kind, label in _FILES.items() if not document.cover]
    options += [
        (label, {"suffix": suffix})
        for suffix, label in _EXPORTS.items()
        if suffix in document.exports
    ]
    start = next((n for n, device in enumerate(usable, 1) if device.name == default), 1)
    where = dict(session.choose("Choose an output device", options, start, _DEVICE_HELP))
    suffix = where.pop("suffix", delivery.FORMAT_SUFFIXES.get(where.get("format", "")))
    kind = where.get("format"), where.get("device")
    target = session.do(
        lambda: delivery.target_for(
            session.library, document, Path(document.name + suffix) if suffix else None, *kind
        )
    )
    if target.kind == "window":
        session.do(lambda: result.show(target.device.name))
    elif target.path is None:
        show(session, result, target.device.ascii, pause)
    else:
        return where | {
            "file": _save(
                session,
                document_of(on_paper or result) if target.kind == "pdf" else document,
                target,
            )
        }
    return {}


def file_name(
    session: Session, suggested: Path, paths_of: Callable[[Path], list[Path]] = lambda p: [p]
) -> Path:
    """A name with the right suffix, which is free or which the user agrees to replace."""

    def named(typed: str) -> Path:
        chosen = path(typed)
        if chosen.is_dir():
            return chosen / suggested.name
        return (
            chosen
            if chosen.suffix.lower() == suggested.suffix
            else chosen.with_name(chosen.name + suggested.suffix)
        )

    chosen = session.enter(
        "File name", named, str(suggested), f"A name alone goes into the folder {Path.cwd()}."
    )
    taken = session.do(lambda: [each.name for each in paths_of(chosen) if each.exists()])
    if taken and not session.confirm(
        f"Replace the existing {', '.join(taken)}?", False, "No lets you give another name."
    ):
        raise Back(2)
    return chosen


def _save(session: Session, document: Document, target: delivery.Target) -> Path:
    assert target.path
    if not delivery.is_port(target.path):
        chosen = file_name(
            session,
            target.path,
            lambda name: delivery.paths_for(document, replace(target, path=name)),
        )
        target = replace(target, path=chosen)
    written = session.do(lambda: delivery.write(document, target, force=True))
    session.say(*(f"Wrote {each.absolute()}" for each in written))
    return written[0]


def present(session: Session, result: Result) -> list[dict[str, Any]]:
    """Show a result, then offer it to devices. Returns where it was sent."""
    show(session, result)
    sent = []
    while session.confirm("Send this to a file or printer?", False, _DEVICE_HELP):
        sent.append(send(session, result, default="pdf"))
    return sent


def settled(
    session: Session, attempt: Callable[..., Result], given: dict[str, str] | None = None
) -> Result:
    """Call `attempt` until nothing is ambiguous. The options asked for are added to `given`."""
    answers = {} if given is None else given

    def tried() -> Result | Ambiguous:
        try:
            return attempt(**answers)
        except Ambiguous as doubt:
            return doubt

    while isinstance(outcome := session.do(tried), Ambiguous):
        session.say(outcome.cause)
        name, help = (
            outcome.option.replace("_", " ").capitalize(),
            "DSWIND never guesses this. Look in the file, or ask its source.",
        )
        if outcome.answers:
            answers[outcome.option] = session.choose(
                name, [(each, each) for each in outcome.answers], 1, help
            )
        elif outcome.option == "join":
            if not session.confirm(
                "Join them as one station?", False, "No lets you import under another name."
            ):
                raise Back(4)
            answers["join"] = "yes"
        else:
            answers[outcome.option] = session.enter(name, str, "", help)
    return outcome
