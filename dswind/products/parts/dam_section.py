"""The top of the dam in section, with each load case's water, set-up and run-up."""

import numpy as np

from dswind.page.figure import INK, Area, Figure, Label, Line, Mark, Panel, axis_for
from dswind.study.reservoir.freeboard import Freeboard

_FLOOD_LEVEL, _REQUIRED_CREST = 5, 7  # line styles
_CASE_STYLES, _CASE_PLACES = (0, 4), (0.24, 0.38)  # of each load case; as shares of the width


def dam_section(result: Freeboard) -> Figure:
    reservoir, required_m = result.reservoir, result.governing.required_crest_m
    normal_m, flood_m = (case.load.level_m for case in result.cases)
    slope, crest_m = reservoir.slope or 0, reservoir.crest
    crest_m = required_m if crest_m is None else crest_m
    lowest_m, highest_m = min(normal_m, crest_m), max(required_m, crest_m)
    rise_m = highest_m - lowest_m
    levels = axis_for("Level, m", [lowest_m - 0.15 * rise_m, highest_m + 0.12 * rise_m], count=8)
    foot_m, run_m = levels.low, slope * (levels.high - levels.low)
    across = axis_for("Distance from the crest's edge, m", [-2.4 * run_m, 0.7 * run_m], count=9)
    left, right = across.low, across.high
    inset = 0.012 * (right - left)

    def on_face(level_m: float) -> float:
        """Above the crest, where the face would be if it went on."""
        return float(np.clip(slope * (level_m - crest_m), left, right))

    toe, shore = (on_face(foot_m), foot_m), (on_face(normal_m), normal_m)
    water = np.array([(left, foot_m), toe, shore, (left, normal_m), (left, foot_m)])
    dam = np.array([toe, (right, foot_m), (right, crest_m), (0, crest_m), toe])
    marks: list[Mark] = [
        Area([water], 0.1),
        Area([dam], 0.55, f"dam, 1 in {slope:g}", is_earth=True),
        Line([toe[0], 0, right], [foot_m, crest_m, crest_m], INK),
        Line([left, on_face(flood_m)], [flood_m, flood_m], _FLOOD_LEVEL),
        Line([left, on_face(required_m)], [required_m, required_m], _REQUIRED_CREST),
        Label(left + inset, normal_m, f"normal level {normal_m:.2f}", "left", side=-1),
        Label(left + inset, flood_m, f"flood level {flood_m:.2f}", "left", side=1),
        Label(
            -8 * inset, required_m, f"required crest {required_m:.2f}", "right", strong=True, side=1
        ),
    ]
    if reservoir.crest is not None:
        text = f"crest {crest_m:.2f}"
        marks.append(Label(right - inset, crest_m, text, "right", strong=True, side=-1))
    for style, place, case in zip(_CASE_STYLES, _CASE_PLACES, result.cases, strict=True):
        x, level_m, waves = left + place * (right - left), case.load.level_m, case.waves.design
        top_m = level_m + waves.total_m
        label = f"{case.load.name}: set-up and run-up, to {top_m:.2f}"
        marks.append(Line([x, x], [level_m, top_m], style, label, marks=[(x, level_m), (x, top_m)]))
    panel = Panel(marks, across, levels, weight=1.2)
    note = "Levels are in metres. The two scales differ, so the face is not at its true angle."
    return Figure("section", "The top of the dam, in section", [panel], result.basis, [note])
