"""Our own TOML files, with errors that name the file and line."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dswind.files.text import read_text
from dswind.files.versions import FORMAT, check_format
from dswind.records.errors import DswindError, located


class TomlFile:
    def __init__(self, path: Path, keys: Collection[str]) -> None:
        self.path, self.text = path, read_text(path)
        try:
            self.values: dict[str, Any] = _lowered(tomllib.loads(self.text))
        except (ValueError, RecursionError) as error:
            problem = str(error).replace("end of document", f"line {self.text.count(chr(10)) + 1}")
            raise DswindError(
                f"{path}: {problem}. Text needs straight quotes, numbers a decimal point, "
                "and a Windows path forward slashes or 'single quotes'."
            ) from None
        check_format(path, self.values.pop("format", None))
        self.check_keys(self.values, keys)

    @contextmanager
    def at(self, key: str, after: int = 0) -> Iterator[None]:
        """Locate errors at the first line below line `after` that sets `key`."""
        line = next((line for line in self.lines_of(key) if line > after), after or 1)
        with located(f"{self.path}, line {line}"):
            yield

    def lines_of(self, key: str) -> list[int]:
        name = re.escape(key).replace("_", "[-_]")
        start = re.compile(rf"\s*\[*\s*(\w+\.)?[\"']?{name}[\"']?\s*[=\].]", re.I)
        return [n for n, line in enumerate(self.text.split("\n"), 1) if start.match(line)]

    def check_keys(self, table: Mapping[str, Any], known: Collection[str], after: int = 0) -> None:
        for key in table:
            if key not in known:
                with self.at(key, after):
                    raise DswindError(f"'{key}' is not known here. Use {', '.join(known)}.")

    def table(self, key: str, known: Collection[str]) -> dict[str, Any]:
        table = self.values.get(key, {})
        if not isinstance(table, dict):
            with self.at(key):
                raise DswindError(f"'{key}' must be a section, headed [{key}].")
        self.check_keys(table, known, max(self.lines_of(key)[:1], default=1) - 1)
        return table

    def tables(self, key: str, known: Collection[str]) -> list[tuple[int, dict[str, Any]]]:
        """Each [[key]] section, with the line that it starts on."""
        tables = self.values.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
            with self.at(key):
                raise DswindError(f"each '{key}' must be a section, headed [[{key}]].")
        lines = [n for n in self.lines_of(key) if "." not in self.text.split("\n")[n - 1]]
        found = list(zip(lines + [0] * len(tables), tables, strict=False))
        for line, table in found:
            self.check_keys(table, known, line)
        return found


def _lowered(value: Any) -> Any:
    if isinstance(value, dict):
        return {key.lower().replace("-", "_"): _lowered(each) for key, each in value.items()}
    return [_lowered(each) for each in value] if isinstance(value, list) else value


def toml_text(values: Mapping[str, Any]) -> str:
    import tomlkit

    def shaped(value: Any, depth: int) -> Any:
        """A table within a section stays on one line."""
        if isinstance(value, dict) and depth > 1:
            inline = tomlkit.inline_table()
            inline.update(value)
            return inline
        if isinstance(value, dict):
            return {key: shaped(each, depth + 1) for key, each in value.items()}
        return [shaped(each, depth) for each in value] if isinstance(value, list) else value

    return tomlkit.dumps(shaped({"format": FORMAT, **values}, 0))
