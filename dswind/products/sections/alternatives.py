"""The crest under each assumption that a report tries beyond those of `freeboard`."""

from collections.abc import Iterator
from dataclasses import replace

from dswind.records.cautions import Code
from dswind.records.directions import ALL, ByDirection
from dswind.records.reservoir import FLOOD_WIND_PERIODS
from dswind.study.reservoir import sensitivity, site_sensitivity
from dswind.study.reservoir.freeboard import Freeboard, load_cases
from dswind.study.reservoir.variation import Variation, refitted, stronger_winds
from dswind.study.winds.annual import annual_extremes
from dswind.study.winds.building_code import CODE_PERIOD, code_wind_kmh, like_the_code
from dswind.study.winds.other_years import MOST_GAIN, longer_record, with_every_year
from dswind.study.winds.region import Region
from dswind.study.winds.returns import return_winds

_METHODS = ("moments", "gringorten", "likelihood", "pooled")
_BY_MOMENTS = (Code.OWN_SCATTER, Code.LIGHTER_METHOD)


def alternatives(
    crest: Freeboard, region: Region | None, doubts_criteria: bool
) -> Iterator[Variation]:
    yield from sensitivity.variations(crest)
    yield from (item for item in _other_fits(crest, region) if item.crests_m)
    yield from _at_the_neighbours(crest, region)
    yield from _as_in_the_code(crest)
    yield from _as_in_a_longer_record(crest)
    yield from site_sensitivity.from_land_to_water(crest)
    yield from site_sensitivity.of_the_site(crest)
    yield from sensitivity.as_usually_chosen(crest)
    rarer = [
        years for years in FLOOD_WIND_PERIODS.values() if years > crest.flood.load.return_period
    ]
    if doubts_criteria and rarer:
        yield sensitivity.with_flood_period(crest, min(rarer))


def _other_fits(crest: Freeboard, region: Region | None) -> Iterator[Variation]:
    record = crest.governing.study.wind.record
    for method in _METHODS:
        if method != record.choices.method and (region or method != "pooled"):
            variation = refitted(crest, "method", method, replace(record.choices, method=method))
            yield variation._replace(answers=_BY_MOMENTS if method == "moments" else ())
    if record.apart.durations:
        yield _on_the_other_record(crest)


def _on_the_other_record(crest: Freeboard) -> Variation:
    """A published record may hold only its own season, and then that serves."""
    wind = crest.governing.study.wind
    kind = wind.record.apart.kind
    other = replace(wind.record.choices, record=kind, duration=None, years=None)
    value = f"the station's {kind} record"
    if not other.exposure:  # a published record has a power of its own
        powers = wind.water.returns.annual.adjusted.powers.tolist()
        other = replace(other, power=ByDirection.of_each(powers))
        value += ", on the same ground"
    variation = refitted(crest, "record", value, other)
    if not variation.crests_m:
        value = f"the station's {kind} record, for its own months"
        variation = refitted(crest, "record", value, replace(other, season=None))
    return variation._replace(answers=(Code.NO_HOURLY_WINDS,))


def _as_in_a_longer_record(crest: Freeboard) -> Iterator[Variation]:
    annual = crest.governing.study.wind.water.returns.annual
    whole = with_every_year(annual).record
    for caution in longer_record(whole):
        start, why = crest, ", as in the whole record"
        if caution.code is Code.LONGER_RECORD:
            why = ", as a longer record can give"
        elif whole is not annual.record:  # the known gain is over all the years that are held
            loads = [case.load for case in crest.cases]
            cases = load_cases(whole.library, whole.station, whole.choices, loads)
            start, why = replace(crest, cases=cases), f" than in all the years held{why}"
        yield stronger_winds(start, 1 + MOST_GAIN, caution.code, why)


def _at_the_neighbours(crest: Freeboard, region: Region | None) -> Iterator[Variation]:
    """The same dam on each neighbour's own record: those that ask most of the crest and the stone.

    One that cannot be fitted by direction lends its lead over this station, if it has one.
    """
    if not region:
        return
    own, *others = region.stations
    ours, tried = crest.governing.study.wind.record.choices, []
    for winds in others:
        record = winds.annual.record
        choices = replace(record.choices, water_ratio=ours.water_ratio)
        item = refitted(crest, "station", record.station.name, choices, record.station)
        lead = float(winds.band.speed[region.reference] / own.band.speed[region.reference])
        if item.crests_m:
            tried.append(item._replace(answers=(Code.UNDER_NEIGHBOURS,)))
        elif lead > 1:
            why = f", as at {record.station.name}"
            tried.append(stronger_winds(crest, lead, Code.UNDER_NEIGHBOURS, why))
    if tried:
        yield (highest := max(tried, key=lambda item: item.demand_m))
        heaviest = max(tried, key=lambda item: item.stone_kg or 0)
        if (heaviest.stone_kg or 0) > (highest.stone_kg or 0):
            yield heaviest


def _as_in_the_code(crest: Freeboard) -> Iterator[Variation]:
    record = crest.governing.study.wind.record
    if record.choices.code_q50 and crest.basis.cautions_of(Code.UNDER_THE_CODE):
        alike = annual_extremes(like_the_code(record))
        ours = return_winds(alike, None, (CODE_PERIOD,), only_all=True).band.speed[ALL, 0]
        factor = float(code_wind_kmh(record.choices.code_q50) / ours)
        yield stronger_winds(crest, factor, Code.UNDER_THE_CODE, ", as in the building code")
