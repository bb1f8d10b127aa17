"""Cautions: when not to trust a result. Code tests a caution's code, never its sentence."""

from dataclasses import dataclass, replace
from enum import Enum, IntEnum

from dswind.records import voice


class Weight(IntEnum):
    CHANGES_ANSWER = 1  # the number is likely to be off, or is not what it seems
    CHECK = 2  # it may be off: look before you sign
    INFORMATION = 3


CHANGES_ANSWER, CHECK, INFORMATION = Weight


class Code(Enum):
    """Each kind of caution, with its name in files and its weight."""

    key: str
    weight: Weight

    def __init__(self, key: str, weight: Weight) -> None:
        self.key, self.weight = key, weight

    # The request
    NO_BEARING = "no-bearing", INFORMATION
    UNREADABLE_FILE = "unreadable-file", CHECK

    # An import
    FILE_PASSED_OVER = "file-passed-over", CHECK
    DOWNLOAD_CUT_SHORT = "download-cut-short", CHANGES_ANSWER
    SITE_CONTINUES = "site-continues", INFORMATION
    DURATION_ASSUMED = "duration-assumed", CHANGES_ANSWER
    HEIGHTS_DISAGREE = "heights-disagree", CHANGES_ANSWER
    ROWS_SET_ASIDE = "rows-set-aside", CHECK
    UTC_MONTHS = "utc-months", INFORMATION
    HOURS_NOT_REPORTED = "hours-not-reported", CHANGES_ANSWER
    SPIKES = "spikes", CHECK
    MORE_CAUTIONS = "more-cautions", INFORMATION
    QUALITY_FLAGS = "quality-flags", CHECK
    IMPLAUSIBLE_WINDS = "implausible-winds", CHANGES_ANSWER
    UNFIT_FOR_EXTREMES = "unfit-for-extremes", CHANGES_ANSWER
    FILE_CUT_SHORT = "file-cut-short", CHANGES_ANSWER
    READING_ASSUMED = "reading-assumed", CHECK

    # A download, and the library
    MONTHS_NOT_DOWNLOADED = "months-not-downloaded", CHANGES_ANSWER
    STATIONS_OVERLAP = "stations-overlap", CHECK
    EDITED_BY_HAND = "edited-by-hand", CHECK
    EXTREMES_OUT_OF_DATE = "extremes-out-of-date", CHANGES_ANSWER
    DATA_CHANGED = "data-changed", CHANGES_ANSWER

    # The record
    SYNTHETIC = "synthetic", CHANGES_ANSWER
    SOURCE_NOTE = "source-note", CHECK
    COVERAGE_UNVERIFIED = "coverage-unverified", CHECK
    NO_DIRECTIONS = "no-directions", INFORMATION
    PEAK_WITHOUT_DIRECTION = "peak-without-direction", CHANGES_ANSWER
    FEW_YEARS = "few-years", CHANGES_ANSWER
    FEWER_YEARS_BY_DIRECTION = "fewer-years-by-direction", CHANGES_ANSWER
    YEARS_LEFT_OUT = "years-left-out", CHANGES_ANSWER
    LONGER_RECORD = "longer-record", CHECK
    KNOWN_LOW = "known-low", CHANGES_ANSWER
    SHORT_SEASON = "short-season", CHECK
    DROPPED_PEAK = "dropped-peak", CHANGES_ANSWER
    SPIKE = "spike", CHECK
    STUCK = "stuck", CHECK
    SKEW = "skew", CHECK
    OUTLIER = "outlier", CHECK
    STEP = "step", CHANGES_ANSWER
    TREND = "trend", CHECK
    SIXTEEN_POINTS = "sixteen-points", CHECK

    # Height and averaging time
    HEIGHT_ASSUMED = "height-assumed", CHANGES_ANSWER
    MIXED_HEIGHTS = "mixed-heights", CHANGES_ANSWER
    HEIGHT_CHANGE_IN_YEAR = "height-change-in-year", INFORMATION
    ALREADY_ADJUSTED = "already-adjusted", CHECK
    GUST_POWER_LAW = "gust-power-law", INFORMATION
    AVERAGING_CURVE = "averaging-curve", CHECK
    SAMPLED_HOURS = "sampled-hours", INFORMATION

    # The fit
    NO_ESTIMATE = "no-estimate", CHECK
    SEASONS_WITHOUT_WIND = "seasons-without-wind", INFORMATION
    FEW_OBSERVATIONS = "few-observations", CHECK
    FAR_BEYOND_RECORD = "far-beyond-record", INFORMATION
    SECTOR_ABOVE_ALL = "sector-above-all", CHECK
    NARROW_LIMITS = "narrow-limits", CHECK
    POOR_FIT = "poor-fit", CHECK
    UNDER_THE_CODE = "under-the-code", CHANGES_ANSWER
    FAR_NEIGHBOURS = "far-neighbours", CHECK
    UNDER_NEIGHBOURS = "under-neighbours", CHECK
    NEIGHBOURS_FAULTS = "neighbours-faults", CHECK
    OWN_SCATTER = "own-scatter", CHECK
    LIGHTER_METHOD = "lighter-method", CHANGES_ANSWER
    MADE_COHERENT = "made-coherent", INFORMATION
    KINDS_NOT_APART = "kinds-not-apart", CHECK

    # Durations
    DURATION_YEARS_DIFFER = "duration-years-differ", CHECK
    DURATIONS_CROSS = "durations-cross", CHECK
    BORROWED_RATIOS = "borrowed-ratios", CHECK

    # Lists, short records and batches
    BLANK_ROWS = "blank-rows", CHECK
    RANKED_LIST = "ranked-list", CHECK
    UNIT_UNSTATED = "unit-unstated", CHECK
    NOT_FOR_DESIGN = "not-for-design", CHANGES_ANSWER
    WEAK_RELATION = "weak-relation", CHECK
    MIXED_DURATIONS = "mixed-durations", CHANGES_ANSWER
    STATION_CAUTIONS = "station-cautions", CHECK

    # The reservoir
    FETCH_NOT_GIVEN = "fetch-not-given", CHECK
    FETCH_REPLACED = "fetch-replaced", CHECK
    FETCH_TYPED_OVER_OUTLINE = "fetch-typed-over-outline", CHANGES_ANSWER
    POINT_IN_WATER = "point-in-water", CHECK
    POINT_MOVED = "point-moved", CHECK
    OTHER_SHORE = "other-shore", CHECK
    NESTED_OUTLINES = "nested-outlines", CHECK
    ISLAND_SHELTERS = "island-shelters", CHANGES_ANSWER
    SHORE_SHELTERS = "shore-shelters", CHANGES_ANSWER
    COARSE_OUTLINE = "coarse-outline", CHECK
    LOW_WATER_RATIO = "low-water-ratio", CHANGES_ANSWER
    HIGH_WATER_RATIO = "high-water-ratio", CHECK
    GRADIENT_HEIGHT_UNCONFIRMED = "gradient-height-unconfirmed", INFORMATION
    GROUND_ASSUMED = "ground-assumed", CHECK
    RATIO_STATED = "ratio-stated", CHECK
    FAR_STATION = "far-station", CHANGES_ANSWER
    STATION_ON_WATER = "station-on-water", CHECK

    # Waves
    WIND_SHARE_ONLY = "wind-share-only", INFORMATION
    NO_HOURLY_WINDS = "no-hourly-winds", CHANGES_ANSWER
    OPEN_WATER = "open-water", INFORMATION
    SEASON_TOO_NARROW = "season-too-narrow", CHECK
    WAVES_UNKNOWN = "waves-unknown", CHANGES_ANSWER
    LOW_WAVE_LAW = "low-wave-law", CHANGES_ANSWER
    LAWS_UNTESTED = "laws-untested", CHECK
    FETCH_RULE_UNSUITED = "fetch-rule-unsuited", CHANGES_ANSWER
    SHORT_SETUP_FETCH = "short-setup-fetch", CHECK
    STEEP_WAVE = "steep-wave", CHECK
    MEAN_RUNUP = "mean-runup", CHANGES_ANSWER
    BEYOND_FORMULA = "beyond-formula", CHECK
    LARGE_SETUP = "large-setup", CHANGES_ANSWER
    UNLIKELY_LAKE = "unlikely-lake", CHANGES_ANSWER
    SLOPE_AS_ANGLE = "slope-as-angle", CHANGES_ANSWER
    RIPRAP_ASSUMED = "riprap-assumed", CHECK

    # The crest
    CRITERIA_UNCONFIRMED = "criteria-unconfirmed", CHECK
    LEVELS_FAR_APART = "levels-far-apart", CHANGES_ANSWER
    CREST_TOO_LOW = "crest-too-low", CHANGES_ANSWER
    WEAKER_CRITERIA = "weaker-criteria", CHANGES_ANSWER
    FLOOD_SHORTER = "flood-shorter", CHANGES_ANSWER
    FLOOD_AS_NORMAL = "flood-as-normal", INFORMATION
    STABILITY_UNCONFIRMED = "stability-unconfirmed", CHECK
    LOADS_LEFT_OUT = "loads-left-out", INFORMATION

    # Terrain
    SCREENING = "screening", CHANGES_ANSWER
    GRID_NOTE = "grid-note", CHECK
    OFF_THE_MAP = "off-the-map", CHECK
    STEEP_GROUND = "steep-ground", CHANGES_ANSWER
    LEE = "lee", CHECK
    LOW_ON_HILLS = "low-on-hills", CHANGES_ANSWER
    COARSE_GRID = "coarse-grid", CHECK
    NEAR_GRID_EDGE = "near-grid-edge", CHECK
    SLOPE_FLOW = "slope-flow", INFORMATION
    TERRAIN_RAISES_WIND = "terrain-raises-wind", CHANGES_ANSWER


@dataclass(frozen=True)
class Remedy:
    """What to do about a caution: advice, and the option or command that carries it out."""

    advice: str  # "Compare the two parts"
    option: str = ""
    value: str | float | None = None
    command: str = ""  # a function in Python
    output: str = ""  # one of a station's outputs
    station: str = ""  # for the command or the output

    def __str__(self) -> str:
        if self.option:
            means = voice.option(self.option, self.value)
        elif self.output:
            means = voice.output(self.output, self.station)
        elif self.station:
            means = voice.command(self.command, self.station)
        else:
            means = voice.command(self.command)
        return f"{self.advice} with {means}."


@dataclass(frozen=True)
class Caution:
    code: Code
    sentence: str  # about the winds, and fit for a report
    remedy: Remedy | None = None

    @property
    def weight(self) -> Weight:
        return self.code.weight

    @property
    def is_for_paper(self) -> bool:
        """A remark on what was typed means nothing to the reader of a printed page."""
        return self.code is not Code.NO_BEARING

    @property
    def is_on_every_page(self) -> bool:
        """In a report, whether it is written out wherever it applies, and not only cited."""
        return self.code in (Code.FEW_YEARS, Code.FEWER_YEARS_BY_DIRECTION, Code.SYNTHETIC)

    def about(self, subject: str) -> "Caution":
        """The same caution on an output that covers several stations or durations."""
        return replace(self, sentence=f"{subject}: {self.sentence}")

    def __str__(self) -> str:
        return f"{self.sentence} {self.remedy}" if self.remedy else self.sentence
