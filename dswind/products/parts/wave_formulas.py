"""The wave formulas as text, with the constants that the calculation uses."""

from typing import NamedTuple

from dswind.methods import averaging, overtopping, runup
from dswind.methods import wave_growth as growth
from dswind.methods.wind_setup import ZUIDER_ZEE
from dswind.records.duration import HOUR
from dswind.records.reservoir import HIGHER, Reservoir

LAW_NAMES = {
    HIGHER: "The larger of two",
    "usbr": "Reclamation",
    "young-verhagen": "Young and Verhagen",
    "cem": "Coastal Engineering Manual",
    "spm": "Shore Protection Manual",
}
SETUP = f"(3.6 U)^2 F / ({ZUIDER_ZEE:,} d)"
BREAKER = f"(1/slope) / sqrt(2 pi H / (g (T/{runup.PEAK_OVER_SPECTRAL_PERIOD})^2))"
ANGLE = f"1 - {runup.RUNUP_LOSS_PER_DEGREE} angle"
OVERTOPPING_FACTORS = (
    f"gb = 1 - {overtopping.OVERTOPPING_LOSS_PER_DEGREE} angle, up to {runup.WIDEST_ATTACK_DEG:g} "
    "degrees, and gf is that of the run-up in the first term and the face's own in the second"
)
DEPTH_LIMITS = (
    f"T cannot pass {growth.SHALLOW_PERIOD} sqrt(d/g), the waves stop growing where it reaches "
    f"that, and H cannot pass {growth.SHALLOW_HEIGHT} d"
)
_FRICTION = f"U sqrt({growth.DRAG_UNIT} ({growth.DRAG_AT_REST} + {growth.DRAG_PER_MS} U))"


class LawText(NamedTuple):
    scale: str  # the wind's scale V, for a law that has one
    height: str
    period: str
    growth_time: str
    height_at_period: str = ""  # on the shorter fetch at which the period reaches T


def averaging_text(seconds: float) -> str:
    """The wind over t seconds as a share of the hourly one, by the standard curve."""
    if seconds >= HOUR.seconds:
        return f"{averaging.LONG_INTERCEPT} - {averaging.LONG_FALL} log10(t)"
    return (
        f"{averaging.SHORT_MIDDLE} + {averaging.SHORT_SWING} "
        f"tanh({averaging.SHORT_RATE} log10({averaging.SHORT_MIDDLE_S}/t))"
    )


def _power(term: growth.Power, of: str) -> str:
    return f"{term.coefficient:g} {of}^{term.exponent:.4g}"


def _shallow(term: growth.ShallowGrowth, symbol: str) -> tuple[str, str]:
    """The growth, and what its symbol stands for."""
    fetch, depth = _power(term.fetch, "(gX/U^2)"), _power(term.depth, "(gd/U^2)")
    grown = f"{term.full:g} ({symbol} tanh({fetch} / {symbol}))^{term.exponent:g}"
    return grown, f"{symbol} = tanh({depth})"


def fetch_growth(law: str, reservoir: Reservoir) -> growth.FetchGrowth | None:
    """The constants of a law that scales with one speed V."""
    cem = growth.CEM._replace(period=reservoir.period_coefficient)
    return {"cem": cem, "usbr": growth.USBR, "spm": growth.SPM}.get(law)


def law_text(law: str, reservoir: Reservoir) -> LawText:
    growth_time = (
        f"{growth.CEM_TIME} X^{growth.CEM_TIME_FETCH_POWER} / "
        f"(U^{growth.CEM_TIME_WIND_POWER} g^{growth.CEM_TIME_GRAVITY_POWER})"
    )
    if not (constants := fetch_growth(law, reservoir)):
        energy, a = _shallow(growth.YOUNG_VERHAGEN_ENERGY, "a")
        frequency, b = _shallow(growth.YOUNG_VERHAGEN_FREQUENCY, "b")
        return LawText(
            "", f"4 (U^2/g) sqrt({energy}), with {a}", f"U / (g {frequency}), with {b}", growth_time
        )
    scale = _FRICTION
    if constants is growth.SPM:
        scale = _power(growth.SPM_STRESS, "U")
        growth_time = f"(V/g) {_power(growth.SPM_TIME, '(gX/V^2)')}"
    height = f"{constants.height} V sqrt(X/g), at most {constants.full_height} V^2/g"
    period = f"{constants.period} (V X / g^2)^(1/3), at most {constants.full_period} V/g"
    at_period = f"{constants.height} sqrt(g V (T/{constants.period})^3), for the fetch that gives T"
    return LawText(scale, height, period, growth_time, at_period)


def runup_text(reservoir: Reservoir) -> str:
    form = runup.DESIGN_RUNUP if reservoir.is_for_design else runup.MEAN_RUNUP
    ceiling = f"{form.ceiling:g} ({runup.CEILING_BASE} - {runup.CEILING_FALL}/sqrt(xi))"
    return f"H gf gb min({form.breaking} xi, {ceiling})"


def overtopping_text(reservoir: Reservoir) -> str:
    form = (
        overtopping.DESIGN_OVERTOPPING if reservoir.is_for_design else overtopping.MEAN_OVERTOPPING
    )
    power = overtopping.DECAY_POWER
    return (
        f"sqrt(g H^3) min({form.breaking} sqrt(slope) xi "
        f"exp(-({form.breaking_decay} R / (xi H gf gb))^{power}), "
        f"{form.ceiling} exp(-({form.ceiling_decay} R / (H gf gb))^{power}))"
    )


def roughness_text(reservoir: Reservoir) -> str:
    own, start, end = f"{reservoir.roughness:g}", runup.SURGING_FROM, runup.SURGING_FULLY
    return f"{own} + (1 - {own}) (xi - {start}) / {end - start:g}, at most 1"
