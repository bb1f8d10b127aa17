"""A report's account of its methods, and its references."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from dswind.methods import exposure, gumbel, riprap
from dswind.methods.water import FULL_FETCH_KM, MCKAY_RATIOS
from dswind.methods.wave_growth import WAVE_LAWS
from dswind.page.document import Part, Prose
from dswind.page.numbering import appendix
from dswind.products.parts import wave_formulas as formulas
from dswind.products.sections.findings import Findings
from dswind.records.choices import MANUAL_RATIO, MCKAY_RATIO, METHODS, WITHOUT_LIMITS, Choices
from dswind.records.duration import HOUR
from dswind.records.history import STANDARD_HEIGHT_M
from dswind.records.reservoir import FETCH_RULES, Reservoir
from dswind.records.terrain import WATER
from dswind.records.text import listed
from dswind.study.reservoir.transposition import ratio_rule
from dswind.study.reservoir.wave_case import laws_of
from dswind.study.winds.record import Record


class Reference(Enum):
    CDA = (
        "Canadian Dam Association, 2007, revised 2013. Dam Safety Guidelines. "
        "Its load cases are given from memory."
    )
    DAVENPORT = (
        "Davenport, A.G., 1960. Rationale for determining design wind velocities. "
        "Proceedings ASCE, Structural Division 86 (ST5), 39-68. As quoted by Hopkinson (1991)."
    )
    EUROTOP = (
        "EurOtop, 2018. Manual on wave overtopping of sea defences and related structures, "
        "second edition."
    )
    GOMES = "Gomes, L. and Vickery, B.J., 1978. Extreme wind speeds in mixed wind climates."
    HARRIS = (
        "Harris, R.I., 1999. Improvements to the method of independent storms. "
        "Journal of Wind Engineering and Industrial Aerodynamics 80, 1-30. "
        "As described by Hui et al. (2014)."
    )
    HOPKINSON = (
        "Hopkinson, R.F., 1991. PPWB design wind program user's manual. "
        "Prairie Provinces Water Board Report 115."
    )
    HUDSON = "Hudson, R.Y., 1959. Laboratory investigation of rubble-mound breakwaters."
    HUI = (
        "Hui, Y., Yang, Q. and Li, Z., 2014. "
        "An alternative method for estimation of annual extreme wind speeds."
    )
    MCKAY = (
        "McKay, G.A., 1966. Design winds for reservoirs in southern Manitoba. "
        "PFRA Meteorological Report 20. As quoted by Hopkinson (1991)."
    )
    RWDI = "RWDI, 1998. Phase II technical memorandum for the Anchorage area-wide wind speed study."
    SAVILLE = (
        "Saville, T., McClendon, E.W. and Cochran, A.L., 1962. "
        "Freeboard allowances for waves in inland reservoirs."
    )
    CEM = (
        "US Army Corps of Engineers. Coastal Engineering Manual, EM 1110-2-1100, "
        "Part II, Chapter 2."
    )
    SPM = "US Army Corps of Engineers, 1984. Shore Protection Manual, fourth edition."
    USBR = "US Bureau of Reclamation, 2012. Design Standards 13, Chapter 6: Freeboard."
    VAN_DER_MEER = "Van der Meer, J.W., 1988. Rock slopes and gravel beaches under wave attack."
    YOUNG = (
        "Young, I.R. and Verhagen, L.A., 1996. "
        "The growth of fetch limited waves in water of finite depth."
    )


_READ = (Reference.HOPKINSON, Reference.HUI, Reference.RWDI)  # as docs/sources.md has it
_CITED_FOR = {
    "storms": (Reference.HARRIS, Reference.HUI),
    "storm-count": (Reference.HUI,),
    "mixed": (Reference.GOMES,),
    "upcrossing": (Reference.RWDI,),
    "saville": (Reference.SAVILLE,),
    "straight": (Reference.CEM,),
    "spm": (Reference.SPM,),
    "usbr": (Reference.USBR,),
    "young-verhagen": (Reference.YOUNG,),
}


_MCKAY = "in straight lines from no gain at the shore through " + listed(
    [f"{ratio:g} at {km:g} km" for km, ratio in MCKAY_RATIOS.items() if km]
)


class Note(NamedTuple):
    lead: str
    text: str
    cites: tuple[Reference, ...] = ()


def method_notes(findings: Findings) -> list[Part]:
    record, fetches, choices = findings.record, findings.request.fetches, findings.record.choices
    notes = [_extremes(record), *_height(choices), _fit(choices)]
    if not choices.raw:
        notes.append(_over_water(record))
    if fetches.survey:
        notes.append(_fetch(fetches.reservoir))
    if findings.waves:
        notes += _waves(fetches.reservoir, with_other_laws=bool(findings.crest))
    if findings.crest:
        notes.append(_crest(fetches.reservoir, () if findings.criteria else (Reference.CDA,)))
    if findings.riprap:
        notes.append(_RIPRAP)
    if findings.waves:
        notes.append(_CHECKS)
    cited = {Reference.HOPKINSON, *(reference for note in notes for reference in note.cites)}
    cited |= {
        reference for method in findings.other_fits for reference in _CITED_FOR.get(method, ())
    }
    return [
        appendix("Methods"),
        *(Prose(note.text, note.lead) for note in notes),
        appendix("References"),
        *_references(cited),
    ]


def _references(cited: set[Reference]) -> Iterator[Prose]:
    if cited - {*_READ}:
        yield Prose(
            "The program was written without a copy of the works marked *. Their formulas and "
            "figures are as other reports and programs give them, but for any that are said to be "
            "from memory.",
            introduces=True,
        )
    for reference in (reference for reference in Reference if reference in cited):
        yield Prose(reference.value if reference in _READ else f"{reference.value} *")


def _extremes(record: Record) -> Note:
    relaxed = record.choices.relax
    if record.extremes.about.season:
        return Note(
            "Extremes.",
            "The annual extremes are taken as published. "
            f"A year with one month missing is {'used' if relaxed else 'left out'}.",
        )
    sectors = (
        "Winds are sorted into eight 45-degree sectors by where they come from. An extreme of "
        "several hours is the largest mean of consecutive hours, all within the sector; ALL "
        "ignores direction."
    )
    return Note(
        "Extremes.",
        f"{sectors if record.extremes.directional else 'Winds of all directions go together.'} "
        f"A month counts with {record.choices.min_coverage:.0%} of its "
        f"readings, and a year with {'all its months but one' if relaxed else 'all its months'}.",
    )


def _height(choices: Choices) -> Iterator[Note]:
    if choices.exposure:
        yield Note(
            "Exposure.",
            f"Winds are carried up to {exposure.BOUNDARY_LAYER_M:g} m with the site's exponent "
            f"and down to {STANDARD_HEIGHT_M:g} m with {exposure.OPEN_EXPONENT}, "
            "for open terrain (RWDI, 1998).",
            (Reference.RWDI,),
        )
    elif not choices.raw:
        yield Note(
            "Height.",
            "u(z1) = u(z0) (z1/z0)^p, with the height in force each month and the powers of "
            "Davenport (1960), as in Hopkinson (1991).",
            (Reference.DAVENPORT,),
        )


def _fit(choices: Choices) -> Note:
    text = f"Each direction is fitted alone: {METHODS[choices.method]}."
    if choices.method == "pooled":
        text = (
            "Gumbel by moments. Each direction keeps the station's own mean, but all take one "
            "spread, which is weighed together with those of the neighbouring stations."
        )
    if choices.method == "moments":
        text += (
            " With the mean m and standard deviation s of n annual extremes, V = m + K s, where "
            f"K = {gumbel.SCALE_PER_SD:.4f} (y - {gumbel.EULER}) and y = -ln(-ln(1 - 1/T)). "
            f"The limits are z (s/sqrt(n)) sqrt(1 + {gumbel.GUMBEL_SKEW} K + "
            f"{gumbel.KURTOSIS_TERM} K^2), with z = {gumbel.normal_quantile(choices.confidence)}. "
            "These formulas are inferred from the manual's tables, which they reproduce."
        )
    if choices.method in WITHOUT_LIMITS:
        text += " It gives no confidence limits."
    else:
        text += (
            f" Limits show sampling error only; in theory, {choices.limits_text} miss the true "
            f"value {1 - choices.confidence:.0%} of the time."
        )
    return Note("Return periods.", text, _CITED_FOR.get(choices.method, ()))


def _over_water(record: Record) -> Note:
    rule, lead = ratio_rule(record), "Over water."
    if rule == MANUAL_RATIO:
        water = f"({WATER.gradient_height_m:g}/{STANDARD_HEIGHT_M:g})^{WATER.power}"
        text = (
            f"Each sector's extremes at 10 m are multiplied by (Zg/10)^p / {water}, where Zg is "
            "the gradient height over land, and fitted again (Hopkinson, 1991; the "
            f"{WATER.gradient_height_m:g} m over water is inferred from his ratios). "
            f"That needs {FULL_FETCH_KM:g} km of water. For a shorter fetch, DSWIND reduces the "
            f"gain in proportion to the gain by McKay's (1966) ratios, {_MCKAY}."
        )
        return Note(lead, text, (Reference.MCKAY,))
    if rule == MCKAY_RATIO:
        text = f"Each sector's extremes are multiplied by McKay's (1966) ratio, {_MCKAY}."
        return Note(lead, text, (Reference.MCKAY,))
    return Note(lead, f"Every extreme is multiplied by {rule:g}.")


def _fetch(reservoir: Reservoir) -> Note:
    return Note(
        "Fetch.",
        f"Effective fetch: {FETCH_RULES[reservoir.fetch_rule]}. A sector takes the bearing with "
        "the largest. Where land near the point hides part of the lake, radials also run from "
        "further along the dam. Islands stop them for waves, but not for set-up.",
        _CITED_FOR[reservoir.fetch_rule],
    )


def _waves(reservoir: Reservoir, with_other_laws: bool) -> Iterator[Note]:
    laws = laws_of(reservoir)
    growth_time = formulas.law_text(next(iter(laws)), reservoir).growth_time
    larger = " Each design value is the larger by the next two laws." if len(laws) > 1 else ""
    yield Note(
        "Waves.",
        "U is the wind over water, X the fetch, d the mean depth, H the significant height and T "
        "the peak period, in SI units. U is averaged over the waves' growth time, "
        f"t = {growth_time}. By the standard curve, the wind over t is the hourly one times "
        f"{formulas.averaging_text(0)} under an hour, and "
        f"{formulas.averaging_text(HOUR.seconds)} beyond. "
        f"In shallow water {formulas.DEPTH_LIMITS}.{larger}",
        (Reference.CEM,),
    )
    others = {name: law for name, law in WAVE_LAWS.items() if with_other_laws and name not in laws}
    for name, law in (laws | others).items():
        text = formulas.law_text(name, reservoir if name in laws else Reservoir())
        scale = f"V = {text.scale}. " if text.scale else ""
        said = f"{scale}H = {text.height}. T = {text.period}."
        if text.growth_time != growth_time:
            said += f" t = {text.growth_time}."
        if name in others:
            said += " It serves only to test the sensitivity."
        yield Note(f"{law.source}.", said, _CITED_FOR.get(name, ()))
    yield Note(
        "Set-up and run-up.",
        f"Set-up is {formulas.SETUP}, with the straight fetch F in km. The run-up that 2% of "
        f"waves pass is {formulas.runup_text(reservoir)} (EurOtop, 2018), where xi = "
        f"{formulas.BREAKER}, and gf and gb allow for roughness and angle. Both are also worked "
        "out from each year's sector extremes, and their largest total is fitted as 'any "
        "direction'. The design value is the larger of that and the worst sector's.",
        (Reference.EUROTOP,),
    )


def _crest(reservoir: Reservoir, cites: tuple[Reference, ...]) -> Note:
    return Note(
        "Crest.",
        "Each load case requires its level, plus set-up and run-up or the minimum if that is more, "
        "plus settlement. Run-ups are taken to have a Rayleigh distribution. Mean overtopping is "
        f"{formulas.overtopping_text(reservoir)}, where R is the settled crest's height above the "
        f"level plus set-up (EurOtop, 2018). Here {formulas.OVERTOPPING_FACTORS}. The largest flow "
        "of any direction and wave law is given.",
        cites,
    )


_CHECKS = Note(
    "Checks.",
    "The program's tests hold the wave laws against ScientiMate and against Reclamation's example, "
    "the set-up against a published calculation, and the run-up, overtopping and riprap against "
    "Deltares' coastal structures toolbox, whose ceiling on the run-up of surging waves is higher. "
    "The limits in shallow water have been checked against nothing.",
)
_RIPRAP = Note(
    "Riprap.",
    "With the rock's density r, D = r/1000 - 1 and a face of 1 in c, Hudson's (1959) median mass "
    "is r H^3 / (K D^3 c). The Shore Protection Manual (1984) puts "
    f"{riprap.TENTH_OVER_SIGNIFICANT} H for H. The default K is from memory. "
    "Van der Meer's (1988) size is "
    f"H / (D B), where B = {riprap.PLUNGING} P^{riprap.PLUNGING_PERMEABILITY_POWER} "
    f"(S/sqrt(N))^{riprap.DAMAGE_POWER} / sqrt(xm) for plunging waves, and "
    f"P^{riprap.SURGING_PERMEABILITY_POWER} (S/sqrt(N))^{riprap.DAMAGE_POWER} sqrt(c) xm^P for "
    "surging ones. P is the permeability, S the damage, N the number of waves, and xm the breaker "
    f"parameter at the mean period T/{riprap.PEAK_OVER_MEAN_PERIOD}. The grading is that of the "
    "Corps of Engineers' program ACES.",
    (Reference.HUDSON, Reference.SPM, Reference.VAN_DER_MEER),
)
