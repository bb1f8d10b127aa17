"""A reservoir and its dam, as the user describes them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dswind.records import dam_values, voice
from dswind.records.dam_values import metres
from dswind.records.directions import ByDirection, bearing, by_direction
from dswind.records.errors import DswindError
from dswind.records.months import Season
from dswind.records.settings import Settings, Step, option
from dswind.records.values import between, number, one_of, path, point, return_period, words

# Roughness factors from EurOtop (2018). Riprap is two layers of rock on an impermeable core.
FACINGS = {"riprap": 0.55, "thin-riprap": 0.60, "concrete": 1.0, "grass": 1.0}
FETCH_RULES = {
    "spm": "mean of 9 radials 3 degrees apart (Shore Protection Manual, 1984)",
    "saville": "15 weighted radials 6 degrees apart (Saville, 1962)",
    "straight": "the longest straight line (Coastal Engineering Manual)",
}
HIGHER, FORMAT_1_LAW = "higher", "cem"
HIGHEST_TENTH = "tenth"  # of the waves
WAVE_LAW_NAMES = (HIGHER, "usbr", "young-verhagen", "cem", "spm")
# The return period of the wind that goes with the flood, by the dam's consequence class.
# Canadian Dam Association (2007, 2013), from memory.
FLOOD_WIND_PERIODS = {"low": 100, "significant": 10, "high": 2, "very-high": 2, "extreme": 2}

_fetches = by_direction(between(0, 1000))
_depths = by_direction(metres(0.2, 1000))
_level = metres(-500, 9000)


def _facing(value: object) -> Any:
    name = str(value).strip().lower()
    return one_of(*FACINGS)(name) if name[:1].isalpha() else number(name, 0.3, 1)


def _period_coefficient(value: object) -> float:
    if number(value) not in (0.651, 0.751):
        raise DswindError("the printings give 0.651 or 0.751. Choose one of them.")
    return number(value)


def _consequence(value: object) -> str:
    return one_of(*FLOOD_WIND_PERIODS)("-".join(str(value).replace("_", " ").split()))


def _wave_share(value: object) -> int:
    percent = number(str(value).strip().removesuffix("%"))
    if percent not in (2, 5):
        raise DswindError("give the per cent of waves that may pass: 2 or 5.")
    return int(percent)


@dataclass(frozen=True)
class Reservoir(Settings):
    site: str | None = option(None, words, "NAME", "A saved reservoir.", Step.FETCH)
    fetch_km: ByDirection = option(
        ByDirection(),
        _fetches,
        "[DIR=]KM",
        "The fetch, for all or one direction; 0 if it blows off the land.",
        Step.FETCH,
        repeats=True,
    )
    outline: Path | None = option(
        None, path, "FILE", "The shore: GeoJSON, KML, a shapefile or a CSV of vertices.", Step.FETCH
    )
    at: tuple[float, float] | None = option(
        None, point, "LAT,LON", "A point on the dam.", Step.FETCH
    )
    crs: str | None = option(
        None,
        words,
        "CODE",
        "The outline's coordinates, such as EPSG:26913. 'local' is plain metres, and the point "
        "is then NORTH,EAST.",
        Step.FETCH,
        needs="outline",
    )
    fetch_rule: str = option(
        "spm",
        one_of(*FETCH_RULES),
        "|".join(FETCH_RULES),
        "How radials give a fetch. Default {default}.",
        Step.FETCH,
        needs="outline",
    )
    depth: ByDirection = option(
        ByDirection(),
        _depths,
        "[DIR=]M",
        "The mean depth along the fetch.",
        Step.WAVES,
        repeats=True,
    )
    slope: float | None = option(
        None, dam_values.slope, "N", "The dam's face slopes 1 in N.", Step.WAVES
    )
    facing: str | float = option(
        "riprap",
        _facing,
        "KIND",
        f"{', '.join(FACINGS)}, or a roughness factor. Default {{default}}.",
        Step.WAVES,
    )
    dam_faces: float | None = option(
        None,
        bearing,
        "BEARING",
        "The way the upstream face looks. Default: all waves head-on.",
        Step.FETCH,
        depends_on_data=True,
    )
    period_coefficient: float = option(
        0.651,
        _period_coefficient,
        "0.651|0.751",
        "In the period of the wave law cem, which it implies. Default {default}.",
        Step.WAVES,
    )
    runup_form: str = option(
        "design",
        one_of("design", "mean"),
        "design|mean",
        "EurOtop's form. Default {default}.",
        Step.WAVES,
    )
    wave_law: str = option(
        HIGHER,
        one_of(*WAVE_LAW_NAMES),
        "LAW",
        f"{', '.join(WAVE_LAW_NAMES)}. Default: {HIGHER}, the larger of the next two.",
        Step.WAVES,
    )
    setup_fetch_km: ByDirection = option(
        ByDirection(),
        _fetches,
        "[DIR=]KM",
        "The length of water for set-up. Default: the straight fetch, past any islands.",
        Step.WAVES,
        repeats=True,
    )
    open_water: Season | None = option(
        None,
        Season.parse,
        "MONTHS",
        "From break-up to freeze-up, such as may-nov; 'year' if it never freezes.",
        Step.WAVES,
        depends_on_data=True,
    )
    normal_level: float | None = option(
        None, _level, "M", "The highest normal water level.", Step.CREST
    )
    flood_level: float | None = option(
        None, _level, "M", "The peak level of the inflow design flood.", Step.CREST
    )
    crest: float | None = option(
        None, _level, "M", "The crest's level, to find its margin.", Step.CREST
    )
    consequence: str | None = option(
        None,
        _consequence,
        "CLASS",
        f"{', '.join(FLOOD_WIND_PERIODS)}. It sets the flood's wind.",
        Step.CREST,
    )
    normal_period: float = option(
        1000.0,
        return_period,
        "YEARS",
        "Of the wind at the normal level. Default {default}.",
        Step.CREST,
    )
    flood_period: float | None = option(
        None, return_period, "YEARS", "Of the wind in the flood. Default: by the class.", Step.CREST
    )
    wave_share: int = option(
        5,
        _wave_share,
        "2|5",
        "The per cent of waves that may pass the crest. Default {default}.",
        Step.CREST,
    )
    settlement: float = option(
        0.0, metres(0, 10), "M", "An allowance added to the crest. Default {default}.", Step.CREST
    )
    minimum_freeboard: float = option(
        0.0, metres(0, 10), "M", "The least height above each level. Default {default}.", Step.CREST
    )
    flood_outline: Path | None = option(
        None, path, "FILE", "The shore in the flood. Default: the normal one.", Step.CREST
    )
    flood_fetch_km: ByDirection = option(
        ByDirection(),
        _fetches,
        "[DIR=]KM",
        "The fetch in the flood. Default: the normal one.",
        Step.CREST,
        repeats=True,
    )
    flood_depth: ByDirection = option(
        ByDirection(),
        _depths,
        "[DIR=]M",
        "The mean depth in the flood. Default: the normal one.",
        Step.CREST,
        repeats=True,
    )
    rock_density: float = option(
        2650.0, between(1500, 4000), "KG/M3", "Of the riprap. Default {default}.", Step.CREST
    )
    hudson_k: float = option(
        2.2, between(0.5, 10), "K", "Hudson's stability number. Default {default}.", Step.CREST
    )
    hudson_height: str = option(
        HIGHEST_TENTH,
        one_of(HIGHEST_TENTH, "significant"),
        f"{HIGHEST_TENTH}|significant",
        "The wave in Hudson's formula. Default {default}: 1.27 times the significant height.",
        Step.CREST,
    )
    permeability: float = option(
        0.1,
        between(0.05, 0.7),
        "P",
        "Van der Meer's. Default {default}: rock on a filter over an earth core.",
        Step.CREST,
    )
    damage: float = option(
        2.0,
        between(0.5, 20),
        "S",
        "Van der Meer's. Default {default}: the start of damage.",
        Step.CREST,
    )
    storm_waves: float = option(
        3000.0,
        between(100, 50_000),
        "N",
        "The number of waves in Van der Meer's storm. Default {default}.",
        Step.CREST,
    )

    def __post_init__(self) -> None:
        normal, flood = self.normal_level, self.flood_level
        if normal is not None and flood is not None and flood < normal:
            raise DswindError(
                f"The flood level, {flood:g} m, is under the normal level, {normal:g} m. "
                f"Check that {voice.option('normal_level')} and {voice.option('flood_level')} "
                "are not swapped, and that both are in metres above one datum."
            )

    @property
    def law(self) -> str:
        """The wave law in force. A period coefficient belongs to one law, and so chooses it."""
        if "period_coefficient" in self.given and "wave_law" not in self.given:
            return FORMAT_1_LAW
        return self.wave_law

    @property
    def has_fetch(self) -> bool:
        return bool(self.fetch_km or self.outline)

    @property
    def is_local(self) -> bool:
        """Whether its coordinates are said to be plain metres."""
        return (self.crs or "").lower() == "local"

    @property
    def has_rock(self) -> bool:
        return self.facing not in ("concrete", "grass")

    @property
    def share(self) -> float:
        """Of the waves that may pass the required crest."""
        return self.wave_share / 100

    @property
    def is_for_design(self) -> bool:
        """Whether EurOtop's formulas take their design form, and not their mean."""
        return self.runup_form == "design"

    @property
    def roughness(self) -> float:
        return FACINGS[self.facing] if isinstance(self.facing, str) else self.facing
