"""A menu over any set of options, so that the menus can do whatever a command's flags can."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import TypeVar

from dswind.menus.session import Session
from dswind.records.settings import Settings

S = TypeVar("S", bound=Settings)


def typed_value(settings: Settings, name: str) -> str:
    value = settings.to_plain(defaults=True).get(name, "")
    if isinstance(value, dict):
        return " ".join(f"{key}={each:g}" for key, each in value.items()).removeprefix("ALL=")
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _changed(settings: S, name: str, typed: str) -> S:
    if typed.lower() in ("", "default"):
        return replace(settings, **{name: getattr(type(settings)(), name)})
    return settings.changed(**{name: typed})


def ask_setting(session: Session, settings: S, name: str, text: str = "", help: str = "") -> S:
    option = settings.options()[name]
    help = help or f"{option.help} Type 'default' to clear it."
    text = text or f"{name.replace('_', ' ').capitalize()} ({option.metavar or 'yes|no'})"
    return session.enter(text, partial(_changed, settings, name), typed_value(settings, name), help)


def edit_settings(session: Session, settings: S, title: str, without: Collection[str] = ()) -> S:
    while True:
        names = [name for name in settings.options() if name not in without]
        options = [
            (f"{name.replace('_', ' '):<18} {typed_value(settings, name)[:13]}", name)
            for name in names
        ]
        name = session.choose(
            title,
            [("Go on", ""), *options],
            0,
            "Choose a setting to change it; ? then explains it.",
            first=0,
        )
        if not name:
            return settings
        settings = ask_setting(session, settings, name)
