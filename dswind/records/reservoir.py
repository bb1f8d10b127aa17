"""A reservoir and its dam, as the user describes them."""

from dataclasses import dataclass
from pathlib import Path

from dswind.records.directions import ByDirection, bearing, by_direction
from dswind.records.errors import DswindError
from dswind.records.settings import Settings, option
from dswind.records.values import between, number, one_of, path, point, words

# Roughness factors from EurOtop (2018). Riprap is two layers of rock on an impermeable core.
FACINGS = {"riprap": 0.55, "thin-riprap": 0.60, "concrete": 1.0, "grass": 1.0}
FETCH_RULES = {
    "spm": "mean of 9 radials 3 degrees apart (Shore Protection Manual, 1984)",
    "saville": "15 weighted radials 6 degrees apart (Saville, 1962)",
}


def _facing(value: object) -> str | float:
    name = str(value).strip().lower()
    return one_of(*FACINGS)(name) if name[:1].isalpha() else number(name, 0.3, 1)


def _period_coefficient(value: object) -> float:
    if number(value) not in (0.651, 0.751):
        raise DswindError("the printings give 0.651 or 0.751. Choose one of them.")
    return number(value)


@dataclass(frozen=True)
class Reservoir(Settings):
    site: str | None = option(None, words, "NAME", "A reservoir saved with 'dswind reservoir'.")
    fetch_km: ByDirection = option(
        ByDirection(),
        by_direction(0, 1000),
        "[DIR=]KM",
        "The fetch, for all or one direction; 0 if it blows off the land.",
        repeats=True,
    )
    outline: Path | None = option(
        None, path, "FILE", "The shore: GeoJSON, KML, a shapefile or a CSV of vertices."
    )
    at: tuple[float, float] | None = option(None, point, "LAT,LON", "A point on the dam.")
    crs: str | None = option(
        None,
        words,
        "CODE",
        "The outline's coordinates, such as EPSG:26913; 'local' for plain metres (--at "
        "NORTH,EAST).",
    )
    fetch_rule: str | None = option(
        None, one_of(*FETCH_RULES), "spm|saville", "How radials give a fetch. Default spm."
    )
    depth: ByDirection = option(
        ByDirection(),
        by_direction(0.2, 1000),
        "[DIR=]M",
        "The mean depth along the fetch.",
        repeats=True,
    )
    slope: float | None = option(None, between(0.5, 50), "N", "The dam's face slopes 1 in N.")
    facing: str | float | None = option(
        None, _facing, "KIND", f"{', '.join(FACINGS)}, or a roughness factor. Default riprap."
    )
    dam_faces: float | None = option(
        None, bearing, "BEARING", "The way the upstream face looks. Default: all waves head-on."
    )
    period_coefficient: float | None = option(
        None, _period_coefficient, "0.651|0.751", "In the wave period formula. Default 0.651."
    )
    runup_form: str | None = option(
        None, one_of("design", "mean"), "design|mean", "EurOtop's form. Default design."
    )

    @property
    def has_fetch(self) -> bool:
        return bool(self.fetch_km or self.outline)
