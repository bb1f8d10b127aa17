"""Frozen sets of options, declared once for the commands, menus, study files and Python."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

from dswind.records.directions import ByDirection
from dswind.records.errors import DswindError, located

T = TypeVar("T")


class Option(NamedTuple):
    parse: Callable[[Any], Any]
    metavar: str  # empty for an on-off flag
    help: str
    repeats: bool


def option(
    default: T, parse: Callable[[Any], T], metavar: str, help: str, *, repeats: bool = False
) -> T:
    return field(default=default, metadata={"option": Option(parse, metavar, help, repeats)})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Settings:
    @classmethod
    def options(cls) -> dict[str, Option]:
        return {each.name: each.metadata["option"] for each in fields(cls)}

    @classmethod
    def own(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """The entries of `values` that belong to this set."""
        return {name: values[name] for name in cls.options() if name in values}

    def changed(self, **values: Any) -> Self:
        """A copy with the values parsed and checked. None leaves a value as it is."""
        options, parsed = self.options(), {}
        for name, value in values.items():
            if name not in options:
                raise DswindError(f"'{name}' is not an option. Choose from {', '.join(options)}.")
            if value is not None:
                with located(flag_of(name)):
                    parsed[name] = options[name].parse(value)
        return replace(self, **parsed)

    def to_plain(self, *, defaults: bool = False) -> dict[str, Any]:
        """Values as TOML and JSON can hold them, and as `changed` reads them back."""
        values = {each.name: (getattr(self, each.name), each.default) for each in fields(self)}
        return {
            name: _plain(value)
            for name, (value, default) in values.items()
            if value != default or (defaults and value not in (None, (), ByDirection()))
        }

    def to_flags(self) -> list[str]:
        """The command-line arguments that give these settings."""
        options, flags = self.options(), []
        for name, value in self.to_plain().items():
            if isinstance(value, dict):
                value = [v if key == "ALL" else f"{key}={_typed(v)}" for key, v in value.items()]
            if value is True:
                flags.append(flag_of(name))
                continue
            for each in value if options[name].repeats and isinstance(value, list) else [value]:
                flags += [flag_of(name), _typed(each)]
        return flags


def _plain(value: object) -> Any:
    if isinstance(value, ByDirection):
        pairs = {name: _plain(each) for name, each in value.pairs}
        return pairs["ALL"] if list(pairs) == ["ALL"] else pairs
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    if isinstance(value, Path):
        return value.as_posix()
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if isinstance(value, int | float) else str(value)


def _typed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(_plain(value))
