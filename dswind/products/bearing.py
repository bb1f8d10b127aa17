"""Which of the options given have no bearing on an output. That is a caution, never an error."""

from collections.abc import Collection, Mapping
from typing import Any

from dswind.page.document import Document
from dswind.products.declaration import STUDY_OPTIONS, Product, Uses
from dswind.products.request import Request
from dswind.records import voice
from dswind.records.cautions import Caution, Code
from dswind.records.choices import METHODS
from dswind.records.errors import DswindError
from dswind.records.reservoir import FORMAT_1_LAW
from dswind.records.settings import Settings, Step
from dswind.records.text import listed

STATION = "station"
_OF_THE_ROCK = (
    "rock_density",
    "hudson_k",
    "hudson_height",
    "permeability",
    "damage",
    "storm_waves",
)


def idle_options(
    product: Product[Any],
    request: Request,
    options: Settings,
    document: Document,
    among: Collection[str] | None = None,
) -> dict[str, str]:
    """Each option that did not shape the document, with the reason. `among` narrows the search."""
    uses, idle = product.uses_with(options), {}
    if request.named_station and Step.RECORD not in uses.steps:
        idle[STATION] = Step.RECORD.value
    for settings in (request.choices, request.reservoir):
        for name in settings.given:
            if among is not None and name not in among:
                continue
            reason = uses.why_not(name) or _lacks_its_partner(name, request, uses)
            is_worth_trying = not reason and _may_be_idle(settings, name) and not product.is_slow
            if is_worth_trying and _is_the_same_without(name, product, request, options, document):
                reason = "with these data, its table is the same either way"
            if reason:
                idle[name] = reason
    return {name: reason for name, reason in idle.items() if among is None or name in among}


def _lacks_its_partner(name: str, request: Request, uses: Uses) -> str:
    option = STUDY_OPTIONS[name]
    if option.methods and name not in uses.whatever_the_method:
        methods = METHODS if uses.why_not("method") else [request.choices.method]
        return for_other_methods(name, methods)
    if option.step in (Step.FETCH, Step.WAVES, Step.CREST) or name == "season":
        return _idle_at_the_dam(name, request, uses)
    return ""


def _idle_at_the_dam(name: str, request: Request, uses: Uses) -> str:
    if Step.FETCH not in uses.steps:
        return ""
    reservoir = request.fetches.reservoir
    is_for_waves = Step.WAVES in uses.steps and "duration" in uses.ignores  # and not a report
    is_measured = reservoir.outline or (Step.CREST in uses.steps and reservoir.flood_outline)
    if STUDY_OPTIONS[name].needs == "outline" and not is_measured:
        return f"it goes with {voice.option('outline')}"
    if name == "at" and Step.OVER_WATER not in uses.steps and not is_measured:
        return f"it goes with {voice.option('outline')}, or with a station's winds"
    if name == "period_coefficient" and reservoir.law != FORMAT_1_LAW:
        return f"it goes with {voice.option('wave_law', FORMAT_1_LAW)}"
    if name == "season" and reservoir.open_water and is_for_waves:
        return (
            f"waves take the months of {voice.option('open_water')}, {reservoir.open_water.label}"
        )
    if name == "consequence" and reservoir.flood_period:
        return f"{voice.option('flood_period')} sets the flood's wind"
    if name in _OF_THE_ROCK and not reservoir.has_rock:
        return f"a {reservoir.facing} face has no riprap"
    return ""


def lacking_partners(settings: Settings) -> dict[str, str]:
    """The options that were given without the one that they go with."""
    options = settings.options()
    return {
        name: f"it goes with {voice.option(options[name].needs)}"
        for name in settings.given
        if options[name].needs not in ("", *settings.given)
    }


def for_other_methods(name: str, methods: Collection[str]) -> str:
    """Why the option has no bearing on fits by these methods; empty if it has."""
    wanted = STUDY_OPTIONS[name].methods
    if not wanted or {*wanted} & {*methods}:
        return ""
    return f"it is for the method {listed(wanted, 'or')}"


def _may_be_idle(settings: Settings, name: str) -> bool:
    option = STUDY_OPTIONS[name]
    return option.depends_on_data and getattr(settings, name) != option.default


def _is_the_same_without(
    name: str, product: Product[Any], request: Request, options: Settings, document: Document
) -> bool:
    try:
        other = product.make(request.without(name), options)
    except DswindError:
        return False
    return [table.records() for table in other.tables] == [
        table.records() for table in document.tables
    ]


def no_bearing(idle: Mapping[str, str], on: str = "this output") -> list[Caution]:
    """One caution for each reason."""
    names_by_reason: dict[str, list[str]] = {}
    for name, reason in idle.items():
        spelled = "The station" if name == STATION else voice.option(name)
        names_by_reason.setdefault(reason, []).append(spelled)
    return [
        Caution(
            Code.NO_BEARING,
            f"{listed(names)} {'has' if len(names) == 1 else 'have'} no bearing on {on}: {reason}.",
        )
        for reason, names in names_by_reason.items()
    ]
