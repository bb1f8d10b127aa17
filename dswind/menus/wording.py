"""What the menus call each option, command and answer. A name that is not here is spelt out."""

from dswind.records.choices import METHODS, Choices
from dswind.records.reservoir import FACINGS, FETCH_RULES, FLOOD_WIND_PERIODS, Reservoir
from dswind.records.settings import Option, Settings

# By an option's name, or by its class and name where one name has two meanings.
LABELS = {
    # The winds
    "duration": "Duration",
    "record": "Kind of record",
    "years": "Years to use",
    "power": "Power of the height law",
    "gradient_height": "Gradient height, m",
    "to_height": "Height to adjust to, m",
    "raw": "Leave the winds raw",
    "exposure": "Correct to open terrain",
    "season": "Season",
    "relax": "Allow one missing month",
    "min_coverage": "Least coverage of a month",
    "periods": "Return periods, years",
    "confidence": "Confidence of the limits",
    "units": "Units",
    "averaging": "Convert to averaging time",
    "method": "Estimator",
    "threshold": "Storm threshold",
    "separation": "Hours between storms",
    "squared": "Fit storms' squared speed",
    "reduction": "Up-crossing rate factor",
    "ddof": "Variance divided by",
    "water_ratio": "Water/land wind ratio",
    "neighbours": "Neighbouring stations",
    "code_q50": "Building code pressure, kPa",
    "storm_days": "Thunderstorm days",
    # The reservoir and the dam
    "site": "Saved reservoir",
    "fetch_km": "Fetch, km",
    "outline": "Outline of the lake",
    "at": "Position of the dam",
    "crs": "Coordinate system",
    "fetch_rule": "Effective fetch rule",
    "depth": "Mean depth, m",
    "slope": "Slope of the face, 1 in",
    "facing": "Facing",
    "dam_faces": "Bearing the face looks toward",
    "period_coefficient": "Period coefficient of cem",
    "runup_form": "Form of run-up formula",
    "wave_law": "Wave law",
    "setup_fetch_km": "Fetch for set-up, km",
    "open_water": "Months of open water",
    "normal_level": "Normal water level, m",
    "flood_level": "Flood level, m",
    "crest": "Crest level, m",
    "consequence": "Consequence class",
    "normal_period": "Normal case's wind, years",
    "flood_period": "Flood case's wind, years",
    "wave_share": "Waves that may pass, %",
    "settlement": "Settlement allowance, m",
    "minimum_freeboard": "Minimum freeboard, m",
    "flood_outline": "Outline in the flood",
    "flood_fetch_km": "Fetch in the flood, km",
    "flood_depth": "Depth in the flood, m",
    "rock_density": "Rock density, kg/m3",
    "hudson_k": "Hudson's stability number",
    "hudson_height": "Wave in Hudson's formula",
    "permeability": "Notional permeability",
    "damage": "Damage level of the rock",
    "storm_waves": "Waves in the storm",
    # One output's own
    "direction": "Direction",
    "plots": "Probability plots",
    "daily": "Daily gusts instead",
    "title": "Title",
    "project": "Project",
    "dam": "Name of the dam",
    "reviewer": "Reviewer",
    "datum": "Datum of the levels",
    "criteria": "Criteria checked against",
    "classic": "As drawn in 1991",
    "author": "Author",
    "wind": "One given wind",
    "ratios_from": "Borrow ratios from",
    "reservoir": "Over water",
    "with_table": "With the table",
    # An import
    "id": "Station name",
    "name": "Station name",
    "area": "Area to list it under",
    "height": "Height, m",
    "ImportOptions.height": "Anemometer height, m",
    "ImportOptions.units": "Unit of the speeds",
    "hours": "Further durations, hours",
    "time_column": "Column of times",
    "speed_column": "Column of speeds",
    "direction_column": "Column of directions",
    "gust_column": "Column of gusts",
    "direction_units": "Unit of the directions",
    "date_order": "Order of day and month",
    "missing": "Speeds that mean missing",
    "utc_offset": "Hours ahead of UTC",
    "duplicates": "Of two values, keep",
    "join": "Join renumbered stations",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "source": "Source of the data",
    "credit": "Credit for the data",
    "scale": "Multiply the speeds by",
    "clock": "Clock of the times",
    "bad_flags": "Bad quality codes",
    # Terrain
    "speed": "Wind speed",
    "FieldOptions.height": "Height of that wind, m",
    "observations": "A storm's observations",
    "time": "One hour of the storm",
    "roughness": "Grid of roughness",
    "land_use": "Grid of land use",
    "lake": "Outline of open water",
    "grid_crs": "Grid's coordinate system",
    "spacing": "Grid spacing, m",
    "layers": "Levels in the vertical",
    "stability": "Stability of the air",
    "exponent": "Exponent of the profile",
    "radius_km": "Reach of a station, km",
    "model": "Flow model",
    "slope_flows": "Slope flows",
    "cloud": "Cloud cover",
    "temperature": "Air temperature",
    "station_at": "Position of the anemometer",
    "elevation_units": "Unit of the elevations",
}

# As messages name them.
COMMANDS = {
    "dswind history": "Add or change a height",
    "dswind exclude": "Exclude a value",
    "dswind import": "Import my own files",
    "dswind download": "Download or update",
    "dswind stations": "Choose a station",
    "dswind undo": "Take back a change",
    "dswind pack": "Pack a study with its data",
    "dswind gumbel": "Return-period winds",
    "dswind view": "Monthly extremes over time",
    "dswind annual": "Annual extremes",
    "dswind check": "Record checks",
    "dswind compare": "Every estimator, side by side",
    "dswind durations": "Winds by duration",
    "dswind neighbours": "Neighbours",
    "dswind freeboard": "Freeboard",
    "dswind short": "Other tools: short records",
    "dswind extend": "Other tools: extend a record",
    "dswind fit": "Other tools: fit a list",
    "start": "From which month?",
    "format": "Kind of file",
}

# In place of an option's own help, where that speaks in the command line's terms.
HELP = {
    "years": "The first and last, such as 1995-2003.",
    "season": "One month, such as July, or a span, such as Nov-Mar.",
    "periods": "Separated by commas, such as 10, 100, 1000.",
    "confidence": "In per cent. The manual's limits are 50%, and 95% is usual elsewhere.",
    "min_coverage": "In per cent. A month with less counts as missing. The default is 90%.",
    "squared": "For the method of independent storms.",
    "reduction": "For up-crossings: a factor on the hourly rate of change. The default is 1.",
    "ddof": "In the method of moments: 1 divides by n - 1, as the manual does, and 0 by n.",
    "method": (
        "The manual's method is the first. For a short record, sharing the spread with neighbours "
        "is steadier. Those of storms, peaks and up-crossings need the station's observations."
    ),
    "neighbours": "Their names, separated by commas. The default is the nearest that have data.",
    "storm_days": "A file of the days with thunderstorms, one to a line. The default is ECCC's.",
    "water_ratio": "Type manual, mckay, or a number. The default is the manual's, or 1 for a buoy.",
    "to_height": "Or 'present', for the anemometer's own. Design winds are quoted at 10 m.",
    "at": "Latitude and longitude, such as 51.27,-106.86 or 51 16 N 106 52 W.",
    "wave_law": "The default suits design.",
    "period_coefficient": "Printings of the Coastal Engineering Manual give 0.651 or 0.751.",
    "consequence": "The graver the class, the rarer its flood, and the commoner the wind with it.",
    "reservoir": "The rose over the reservoir, and not over land.",
    "ratios_from": "The name of a station in the same region, such as Regina A.",
    "time_column": "By its heading or number. Join a date's and an hour's with a plus sign.",
}

_FACINGS = {"riprap": "Riprap, two layers", "thin-riprap": "Riprap, one layer"}

# The answers to offer as a list, each with its words.
ANSWERS: dict[str, dict[str, str]] = {
    "method": {name: text[0].upper() + text[1:] for name, text in METHODS.items()},
    "units": {"km/h": "km/h", "m/s": "m/s", "mph": "mph", "kn": "knots"},
    "ddof": {"1": "n - 1", "0": "n"},
    "direction": {name: name for name in ("N", "NE", "E", "SE", "S", "SW", "W", "NW", "ALL")},
    "fetch_rule": {name: text[0].upper() + text[1:] for name, text in FETCH_RULES.items()},
    "facing": {
        name: f"{_FACINGS.get(name, name.capitalize())} (roughness {factor})"
        for name, factor in FACINGS.items()
    },
    "wave_law": {
        "higher": "The higher of the next two",
        "usbr": "US Bureau of Reclamation",
        "young-verhagen": "Young and Verhagen",
        "cem": "Coastal Engineering Manual",
        "spm": "Shore Protection Manual",
    },
    "consequence": {
        name: f"{name.replace('-', ' ').capitalize()} (the {period}-year wind blows in the flood)"
        for name, period in FLOOD_WIND_PERIODS.items()
    },
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
}
TAKE_A_NUMBER_TOO = ("facing",)

_UNSET = {
    "season": "the full year",
    "years": "all",
    "power": "the usual",
    "periods": "the usual",
    "neighbours": "the nearest",
    "dam_faces": "all waves head-on",
    "open_water": "the study's season",
    "flood_period": "by the class",
}
_HINTS = {
    "M": "Type 'ft' after a number of feet.",
    "[DIR=]M": "One number, or a list such as: 12 NW=8. Feet can be typed, as in 33 ft.",
    "[DIR=]KM": "One number, or a list such as: 0 NW=4.2 W=3.",
    "[DIR=]P": "One number, or a list such as: 0.154 NE=0.222.",
}


def label_of(name: str, settings: Settings | None = None) -> str:
    label = LABELS.get(f"{type(settings).__name__}.{name}") or LABELS.get(name)
    return label or name.replace("_", " ").capitalize()


def unset(name: str, settings: Settings) -> str:
    """What a study takes for an option that has no value."""
    return _UNSET.get(name, "") if isinstance(settings, Choices | Reservoir) else ""


def help_of(name: str, option: Option) -> str:
    return f"{HELP.get(name, option.help)} {_HINTS.get(option.metavar, '')}".strip()


def answers_of(name: str, option: Option) -> dict[str, str]:
    """Empty where the answer must be typed."""
    if name in ANSWERS and option.metavar != "NW|315":
        return ANSWERS[name]
    words = option.metavar.split("|")
    is_closed = len(words) > 1 and option.metavar == option.metavar.lower() and name != "duration"
    return {word: word for word in words} if is_closed else {}
