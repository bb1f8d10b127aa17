"""STUDY.toml: a station, the choices, and what to make of them."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dswind.files.toml import TomlFile, toml_text
from dswind.library.reservoirs import settings_from
from dswind.records.choices import Choices
from dswind.records.directions import direction
from dswind.records.errors import DswindError, located
from dswind.records.reservoir import Reservoir
from dswind.records.values import one_of, path, words, yes_no

# What a study can make, and the options of each.
PRODUCTS: dict[str, dict[str, Any]] = {
    "view": {"direction": direction},
    "check": {},
    "annual": {},
    "gumbel": {},
    "transpose": {},
    "rose": {"reservoir": yes_no, "with_table": yes_no},
    "durations": {"ratios_from": words},
    "compare": {"direction": direction},
    "fetches": {},
    "waves": {},
    "report": {"title": words, "author": words},
}
FORMATS = ("text", "csv", "json", "xlsx")
_DESTINATION = {"file": path, "device": words, "format": one_of(*FORMATS)}


@dataclass(frozen=True)
class Output:
    make: str
    options: dict[str, Any] = field(default_factory=dict)
    file: Path | None = None
    device: str | None = None
    format: str | None = None

    @classmethod
    def of(
        cls, table: Mapping[str, Any], at: Callable[[str], AbstractContextManager[None]] = located
    ) -> "Output":
        """`at` locates an error by the key that caused it."""
        with at("make"):
            make = one_of(*PRODUCTS)(table.get("make", ""))
        parsers, values = PRODUCTS[make] | _DESTINATION, {}
        for key in [key for key in table if key != "make"]:
            with at(key):
                if key not in parsers:
                    raise DswindError(f"'{key}' does not go with {make}. Use {', '.join(parsers)}.")
                values[key] = parsers[key](table[key])
        place: dict[str, Any] = {key: values.pop(key) for key in _DESTINATION if key in values}
        return cls(make, values, **place)


@dataclass(frozen=True)
class StudyFile:
    station: str  # may be empty in a file that is meant for a batch
    choices: Choices
    reservoir: Reservoir
    outputs: tuple[Output, ...]

    def text(self, folder: Path | None = None) -> str:
        """Paths within `folder` are relative, so that it can be moved. None gives bare names."""

        def relative(target: Path) -> str:
            if folder is None:
                return target.name
            whole, base = target.resolve(), folder.resolve()
            return (whole.relative_to(base) if whole.is_relative_to(base) else whole).as_posix()

        choices, reservoir = self.choices.to_plain(), self.reservoir.to_plain()
        if self.reservoir.outline:
            reservoir["outline"] = relative(self.reservoir.outline)
        outputs = []
        for each in self.outputs:
            place = {
                "file": each.file and relative(each.file),
                "device": each.device,
                "format": each.format,
            }
            outputs.append(
                {k: v for k, v in {"make": each.make, **each.options, **place}.items() if v}
            )
        sections = {"choices": choices, "reservoir": reservoir, "output": outputs}
        return toml_text({"station": self.station} | {k: v for k, v in sections.items() if v})


def read_study(location: Path) -> StudyFile:
    file = TomlFile(location, ("station", "choices", "reservoir", "output"))
    choices = settings_from(file, file.table("choices", Choices.options()), Choices())
    reservoir = settings_from(file, file.table("reservoir", Reservoir.options()), Reservoir())
    keys = [
        "make",
        *_DESTINATION,
        *dict.fromkeys(key for each in PRODUCTS.values() for key in each),
    ]
    outputs = tuple(_output(file, line, table) for line, table in file.tables("output", keys))
    station = words(file.values.get("station", ""))
    return StudyFile(station, choices, reservoir, outputs or (Output("gumbel"),))


def _output(file: TomlFile, line: int, table: dict[str, Any]) -> Output:
    output = Output.of(table, lambda key: file.at(key, line))
    return replace(output, file=output.file and file.path.parent / output.file)
