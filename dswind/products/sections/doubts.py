"""A report's cautions, ranked by what they would do to its crest."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from dswind.page.document import Heading, Part, Prose, is_shown
from dswind.page.figure import Figure
from dswind.page.numbering import section
from dswind.page.table import Table
from dswind.products.parts.riprap import mass_text
from dswind.products.parts.sensitivity import variation_in_words
from dswind.products.sections.findings import Findings
from dswind.records.basis import by_weight
from dswind.records.cautions import Caution, Code, Weight
from dswind.records.text import counted
from dswind.study.reservoir.variation import Variation

_LEADS = {
    Weight.CHANGES_ANSWER: "What could change the answer",
    Weight.CHECK: "To check before relying on it",
    Weight.INFORMATION: "For information",
}
_ALWAYS_FIRST = (Code.CRITERIA_UNCONFIRMED, Code.RIPRAP_ASSUMED)
_FIRST_WITHOUT_A_CREST = (Code.UNDER_NEIGHBOURS, Code.OWN_SCATTER)  # no crest tells their effect
_OF_A_LOW_RECORD = (Code.UNDER_THE_CODE, Code.UNDER_NEIGHBOURS, Code.LONGER_RECORD)
_TELLING_RISE_M = 0.15  # of the required crest
_MOST_NAMED = 3  # of the further assumptions that the crest fails


class Doubt(NamedTuple):
    caution: Caution
    tried: Variation | None  # the assumption that shows its effect, the worst if several do


Doubts = Mapping[Weight, Sequence[Doubt]]


def _cautions(findings: Findings, parts: Iterable[Part]) -> list[Caution]:
    """Those that the reader of these parts needs, each once."""
    every = by_weight(
        replace(caution, sentence=findings.rounded(caution.sentence))
        for part in parts
        if isinstance(part, Table | Figure) and is_shown(part)
        for caution in part.basis.cautions
    )
    repeats = [caution for caution in every if caution.code is Code.FAR_BEYOND_RECORD]
    if repeats:  # one is enough: that of the table with the most return periods
        repeats.remove(next(iter(findings.land.basis.cautions_of(repeats[0].code)), repeats[0]))
    answered = [Code.SECTOR_ABOVE_ALL]  # the tables give the larger value that it asks for
    reservoir = findings.reservoir
    if reservoir.crest is not None and reservoir.crest > (reservoir.flood_level or 0):
        answered.append(Code.CREST_TOO_LOW)  # it is the conclusion, and the margins show it
    if findings.criteria:
        answered.append(Code.CRITERIA_UNCONFIRMED)
    return [item for item in every if item.code not in answered and item not in repeats]


def _crest_m(variation: Variation | None) -> float:
    return variation.demand_m if variation else -float("inf")


def _severity(variation: Variation) -> tuple[float, float]:
    """A minimum freeboard can give several the same crest."""
    return variation.demand_m, variation.stone_kg or 0


def _uses_up_the_margin(findings: Findings, variation: Variation | None) -> bool:
    return variation is not None and findings.clears(variation) is False


def _weight(findings: Findings, doubt: Doubt) -> Weight:
    required_m = findings.crest.governing.required_crest_m if findings.crest else 0
    is_telling = _crest_m(doubt.tried) - required_m >= _TELLING_RISE_M
    is_telling |= _uses_up_the_margin(findings, doubt.tried)
    is_telling |= findings.pooling_runs_low and doubt.caution.code is Code.OWN_SCATTER
    is_telling |= not findings.crest and doubt.caution.code in _FIRST_WITHOUT_A_CREST
    if is_telling or doubt.caution.code in _ALWAYS_FIRST:
        return Weight.CHANGES_ANSWER
    return doubt.caution.weight


def doubts_of(findings: Findings, parts: Iterable[Part]) -> Doubts:
    """In each weight, those of unknown effect come first, and then the largest."""
    doubts = []
    for caution in _cautions(findings, parts):
        tried = [item for item in findings.variations if caution.code in item.answers]
        worst = max((item for item in tried if item.crests_m), key=_severity, default=None)
        doubts.append(Doubt(caution, worst))
    doubts.sort(key=lambda doubt: -_crest_m(doubt.tried) if doubt.tried else -float("inf"))
    return {
        weight: [doubt for doubt in doubts if _weight(findings, doubt) is weight]
        for weight in Weight
    }


def _effect(findings: Findings, variation: Variation) -> str:
    text = (
        f"With {variation_in_words(variation)}, the required crest is {_crest_m(variation):.2f} m"
    )
    text += ", ABOVE the crest" if _uses_up_the_margin(findings, variation) else ""
    is_no_mere_trial = (
        variation is findings.higher_by_moments or Code.KNOWN_LOW in variation.answers
    )
    if variation.stone_kg and is_no_mere_trial:
        text += f", and the stone {mass_text(variation.stone_kg)} kg"
    return f"{text}."


def _in_brief(findings: Findings, alike: list[Doubt]) -> str:
    """Where their effect is known, that takes the place of their further sentences."""
    if not (tried := alike[0].tried):
        return " ".join(doubt.caution.sentence for doubt in alike)
    sentences = [
        caution.sentence
        if caution.code is Code.CRITERIA_UNCONFIRMED
        else f"{caution.sentence.split('. ')[0].removesuffix('.')}."
        for caution, _ in alike
    ]
    return " ".join([*dict.fromkeys(sentences), _effect(findings, tried)])


def _are_alike(one: Doubt, other: Doubt) -> bool:
    """One assumption answers both, or both say that the record runs low."""
    if not (one.tried and other.tried):
        return False
    return one.tried is other.tried or {one.caution.code, other.caution.code} <= {*_OF_A_LOW_RECORD}


def _grouped(doubts: Iterable[Doubt]) -> list[list[Doubt]]:
    groups: list[list[Doubt]] = []
    for doubt in doubts:
        if group := next((group for group in groups if _are_alike(group[0], doubt)), None):
            group.append(doubt)
        else:
            groups.append([doubt])
    return groups


def on_the_first_page(findings: Findings, doubts: Doubts) -> Iterator[Part]:
    groups = _grouped(doubts[Weight.CHANGES_ANSWER])
    items = [_in_brief(findings, alike) for alike in groups]
    told = [alike[0].tried for alike in groups]
    failed = [item for item in findings.variations if _uses_up_the_margin(findings, item)]
    if further := sorted((item for item in failed if item not in told), key=_crest_m, reverse=True):
        named = [f"{variation_in_words(item)} ({_crest_m(item):.2f} m)" for item in further]
        if len(named) > _MOST_NAMED:
            named[_MOST_NAMED:] = ["others that ask less"]
        items.append(f"The crest would be too low with {'; with '.join(named)}.")
    yield Heading(_LEADS[Weight.CHANGES_ANSWER])
    yield from (Prose(text, f"{number}.") for number, text in enumerate(items, 1))
    lesser = counted(len(doubts[Weight.CHECK]) + len(doubts[Weight.INFORMATION]), "lesser point")
    found = "" if items else "The program's checks found nothing that is likely to. "
    yield Prose(f"{found}The section 'Limits of this study' has {lesser}.")


def limits(doubts: Doubts) -> Iterator[Part]:
    """benchmarks/pooling.py gives the figure for the airports."""
    yield section("Limits of this study")
    yield Prose(
        "Confidence limits cover the chance of a short record only: not an error in the record, "
        "nor a change of climate. At 16 airports, the 95% limits of a fit by moments to 15 years "
        "of gusts held the other years' 50-year wind 86 times in 100. At 1000 years no method's "
        "limits can be relied on, as the shape of the tail matters more than chance. "
        "The cautions follow in full, the weightiest first."
    )
    for weight, lead in _LEADS.items():
        if doubts[weight]:
            yield Prose("", f"{lead}:", introduces=True)
            yield from (Prose(f"\u2022 {doubt.caution.sentence}") for doubt in doubts[weight])
