"""The choices that define a study."""

from dataclasses import dataclass
from typing import Any

from dswind.records.directions import ByDirection, by_direction
from dswind.records.duration import Duration
from dswind.records.errors import DswindError
from dswind.records.months import Season
from dswind.records.settings import Settings, option
from dswind.records.units import unit
from dswind.records.values import between, height_m, one_of, rising, whole, year_span, yes_no

MANUAL_PERIODS = (2.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 50.0, 100.0)
METHODS = {
    "moments": "Gumbel by moments (Hopkinson, 1991)",
    "least-squares": "Gumbel by least squares, positions i/(n+1)",
    "gringorten": "Gumbel by least squares, Gringorten's positions",
    "likelihood": "Gumbel by maximum likelihood",
    "l-moments": "Gumbel by L-moments",
    "gev": "generalized extreme value by L-moments",
    "storms": "independent storms (Harris, 1999)",
    "storm-count": "storm counts over thresholds (Hui et al., 2014)",
    "pot": "peaks over a threshold, exponential",
    "upcrossing": "up-crossings of a Weibull parent (RWDI, 1998)",
}
PRESENT_HEIGHT = "present"


def _to_height(value: object) -> Any:
    return PRESENT_HEIGHT if str(value).strip().lower() == PRESENT_HEIGHT else height_m(value)


@dataclass(frozen=True)
class Choices(Settings):
    duration: Duration | None = option(
        None, Duration.parse, "1h|3h|gust", "Default: 1 hour, where the station has it."
    )
    record: str | None = option(
        None,
        one_of("observed", "published"),
        "observed|published",
        "Which record, where there are two. Default: the longer.",
    )
    years: tuple[int, int] | None = option(None, year_span, "FIRST-LAST", "Use these years only.")
    power: ByDirection = option(
        ByDirection(),
        by_direction(0.01, 0.6),
        "[DIR=]P",
        "The power of the height law, for all or one direction. Default 0.154.",
        repeats=True,
    )
    gradient_height: ByDirection = option(
        ByDirection(),
        by_direction(100, 2000),
        "[DIR=]M",
        "The gradient height over land. Default: the power's own.",
        repeats=True,
    )
    to_height: float | str = option(
        10.0, _to_height, "M|present", "The height to adjust to. Default 10."
    )
    raw: bool = option(False, yes_no, "", "Make no height adjustment.")
    exposure: bool = option(
        False, yes_no, "", "Correct to open terrain with the exposure in the station's history."
    )
    season: Season | None = option(
        None, Season.parse, "SEASON", "year, summer, a month (jul) or a span (nov-mar)."
    )
    relax: bool = option(False, yes_no, "", "Allow one missing month in a season.")
    min_coverage: float = option(
        0.9, between(0, 1), "SHARE", "A month with less is missing. Default 0.9."
    )
    periods: tuple[float, ...] = option((), rising(1.01, 1e5), "T,T", "Return periods in years.")
    confidence: float = option(
        0.5, between(0.01, 0.99), "SHARE", "Of the limits. Default 0.5, as in the manual."
    )
    units: str = option("km/h", unit, "UNIT", "km/h, m/s, mph or kn.")
    averaging: Duration | None = option(
        None, Duration.parse, "TIME", "Convert to gust, fastest-mile, 1min, 10min or 1h."
    )
    method: str = option(
        "moments", one_of(*METHODS), "NAME", f"{', '.join(METHODS)}. Default: the first."
    )
    threshold: float | None = option(
        None, between(0.1, 450), "SPEED", "For storm methods. Default: four storms a year."
    )
    separation: float = option(
        48.0, between(1, 720), "HOURS", "Between independent storms. Default 48."
    )
    squared: bool = option(False, yes_no, "", "Fit 'storms' to the square of the speed.")
    reduction: float = option(
        1.0, between(0.1, 1), "FACTOR", "On the hourly rate of change in 'upcrossing'. Default 1."
    )
    ddof: int = option(
        1, lambda v: whole(v, 0, 1), "0|1", "'moments' divides the variance by n less this."
    )

    def __post_init__(self) -> None:
        adjusts = self.power or self.gradient_height or self.to_height != 10
        if self.raw and (adjusts or self.exposure):
            raise DswindError("--raw makes no adjustment. Leave out the height and power options.")
        if self.exposure and adjusts:
            raise DswindError(
                "--exposure corrects to 10 m with the history's own exponents. "
                "Leave out --power, --gradient-height and --to-height."
            )
