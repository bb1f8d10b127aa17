"""Saved reservoirs, in reservoirs/."""

from pathlib import Path
from typing import Any, TypeVar

from dswind.files.toml import TomlFile, toml_text
from dswind.library.home import Changes, Library
from dswind.records.errors import DswindError
from dswind.records.reservoir import Reservoir
from dswind.records.settings import Settings
from dswind.records.text import slug

S = TypeVar("S", bound=Settings)


def settings_from(file: TomlFile, table: dict[str, Any], blank: S) -> S:
    """Settings read from a TOML table. Paths in it are relative to the file."""
    for key, value in table.items():
        with file.at(key):
            blank = blank.changed(**{key: value})
            if isinstance(found := getattr(blank, key), Path):
                blank = blank.changed(**{key: file.path.absolute().parent / found})
    return blank


def reservoir_names(library: Library) -> list[str]:
    return sorted({path.stem for path in library.listing("reservoirs", ".toml")})


def read_reservoir(library: Library, name: str) -> Reservoir:
    path = library.find(f"reservoirs/{slug(name)}.toml")
    if path is None:
        saved = ", ".join(reservoir_names(library)) or "none"
        raise DswindError(f"No reservoir is saved as '{name}'. Saved ones: {saved}.")
    file = TomlFile(path, [key for key in Reservoir.options() if key != "site"])
    return settings_from(file, file.values, Reservoir())


def reservoir_changes(name: str, reservoir: Reservoir, outline_geojson: str | None) -> Changes:
    """The outline is copied in, so that the description outlives the user's own file."""
    values, changes = reservoir.to_plain(), {}
    values.pop("site", None)
    if outline_geojson:
        values["outline"] = f"{name}.geojson"
        changes[f"reservoirs/{name}.geojson"] = outline_geojson.encode("utf-8")
    return changes | {f"reservoirs/{name}.toml": toml_text(values).encode("utf-8")}
