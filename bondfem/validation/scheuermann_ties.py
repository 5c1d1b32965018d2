"""The ties of Scheuermann (1987): their cracks, his hand formulas, and his plane model of a partial crack."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from bondfem.analysis.driver import analyse
from bondfem.analytical import ties
from bondfem.io.case.file import read_source
from bondfem.materials import cold
from bondfem.members.catalogue import member_of
from bondfem.simulation import run
from bondfem.validation import scores
from bondfem.validation.packaged import packaged_rows

_WIDTH, _HEIGHT, _COVER = 200.0, 400.0, 32.0  # the cover is assumed
_STRENGTH, _AVERAGED = 6.83, 48.0  # his criterion: the mean stress over this depth reaches the tensile strength


def ties_tested() -> list[dict[str, Any]]:
    return list(packaged_rows("scheuermann-ties.csv"))


def _changes(tie: dict[str, Any]) -> dict[str, Any]:
    return {"bar.count": int(tie["bars"]), "bar.diameter": tie["diameter"], "temperature": tie["temperature"]}


def through_spacing(tie: dict[str, Any]) -> scores.Row:
    return scores.row(tie["specimen"], tie["through_spacing"], run("tie-cold", _changes(tie)).summary["crack_spacing"])


def tie_series() -> list[dict[str, Any]]:
    stiffness, through, surface = [], [], []
    for row in ties_tested():
        name, bars, diameter = row["specimen"], int(row["bars"]), row["diameter"]
        if row["stiffness"]:
            stiffness.append(scores.row(name, 1e9 * row["stiffness"], _stiffness(_changes(row))))
        axis = _COVER + 0.5 * diameter
        between_faces = _spacings_by_hand(bars, diameter, _HEIGHT - 2.0 * axis)
        through.append(through_spacing(row) | {"rules": between_faces})
        along_face = _spacings_by_hand(bars, diameter, (_WIDTH - 2.0 * axis) / (0.5 * bars - 1.0))
        for face, measured, rules in (
            ("front", row["front"], along_face),
            ("top and bottom", 0.5 * (row["top"] + row["bottom"]), between_faces),
        ):
            others = {rule: value for rule, value in rules.items() if rule != "eq. 7.34"}
            surface.append(scores.row(f"{name}, {face}", measured, rules["eq. 7.34"], rules=others))
    return [
        scores.series("Scheuermann: stiffness of uncracked ties", "GN", 1e-9, stiffness),
        scores.series(
            "Scheuermann: spacing of through cracks",
            "mm",
            1.0,
            through,
            "At yield, for one seed. The least distance of cold cracks is calibrated to these same five cold ties.",
        ),
        scores.series(
            "Scheuermann: spacing of all cracks on a face, by eq. 7.34",
            "mm",
            1.0,
            surface,
            "The model knows only through cracks. His effective cover and area are lost, and others stand in for them.",
        ),
        _hand_formulas(),
        _partial_crack(),
    ]


def _spacings_by_hand(bars: int, diameter: float, bar_spacing: float) -> dict[str, float]:
    steel, axis = bars * math.pi * diameter**2 / 4.0, _COVER + 0.5 * diameter
    effective = ties.effective_ratio(steel, _WIDTH, _HEIGHT, axis)
    first, second = ties.spacings_by_bar_spacing(_COVER, bar_spacing, diameter, effective)
    return {
        "eq. 7.32": ties.crack_spacing(_COVER, diameter, steel / (_WIDTH * _HEIGHT)),
        "eq. 7.33 with 2 c": first,
        "eq. 7.33 with c": second,
        "eq. 7.34": ties.spacing_by_effective_cover(axis, bar_spacing),
    }


def _averaged_stress(depth: float) -> dict[float, float]:
    """Of the sheet, ahead of a partial crack of this depth. By the distance from the through crack."""
    frames = run("partial-crack", {"interface": [{"group": f"crack {depth:g}"}] if depth else []}).frames
    frame = frames[max(frames)]
    sheet = frame.extract_cells(frame.cell_data["part"] == 0).point_data_to_cell_data(pass_point_data=True)
    x, y, _ = (sheet.cell_centers().points - sheet.cell_data["displacement"]).T
    ahead = (y > depth) & (y < depth + _AVERAGED)
    return {at: float(sheet.cell_data["stress_xx"][ahead & (x.round() == at)].mean()) for at in np.unique(x.round())}


def _partial_crack() -> dict[str, Any]:
    whole = _averaged_stress(0.0)
    largest = max(whole, key=whole.__getitem__)
    near = [at for at in whole if abs(at - largest) < 20.0]
    curvature, slope, _ = np.polyfit(near, [whole[at] for at in near], 2)
    rows = [
        scores.row("place of the largest stress [mm]", 90.0, float(-0.5 * slope / curvature)),
        scores.row("force at which it cracks [kN]", 85.0, 85.0 * _STRENGTH / whole[largest]),
    ]
    for depth, found in ((48.0, "above"), (96.0, "about"), (128.0, "well below")):
        ahead = _averaged_stress(depth)
        stress = float(np.interp(96.0, list(ahead), list(ahead.values())))
        rows.append(
            scores.row(
                f"stress ahead of a crack of {depth:g} mm: {found} [MPa]",
                _STRENGTH,
                stress,
            )
        )
    return scores.series(
        "Scheuermann: partial crack in a plane sheet",
        "as named",
        1.0,
        [row | {"counted": False} for row in rows],
        "Not tests: his own finite elements. Their length, the place of the bar and the slope of his linear law are "
        "lost. He gives the stress ahead of a crack only in words, against the strength of 6.83 MPa.",
    )


def _stiffness(changes: dict[str, Any]) -> float:
    """From the strain that 50 kN add in the middle."""
    case: Any = read_source("tie-cold").changed(changes | {"analysis.until_force": 50e3}).check()
    member = member_of(case)
    strains = [member.profiles(member.snapshot())[0].strain for _ in analyse(member)]
    return 50e3 / float((strains[-1] - strains[0])[len(strains[0]) // 2])


def _hand_formulas() -> dict[str, Any]:
    """For his tie with six bars. The formulas take the 5 % strength for the first crack."""
    steel, rows = 6.0 * math.pi * 64.0, []
    for temperature in (20.0, -165.0):
        summary = run("tie-cold", {"temperature": temperature}).summary
        strength = cold.compressive_strength(25.6, 0.077, temperature)
        modulus, mean = cold.steel_modulus(205_700.0, temperature), cold.tensile_strength(strength)
        tie = ties.PlainTie(steel, modulus, 80_000.0 - steel, cold.concrete_modulus(22_000.0, 0.077, temperature))
        tie = replace(tie, mismatch=summary["restraint_stress"] * (1.0 + tie.stiffness_ratio) / modulus)
        low, at = mean * 0.174 / 0.284, f"{temperature:g} °C"
        first = tie.cracking_force(low)
        force, strain, width = np.array(
            [(row["force"], row["mean_strain"], row["mean_crack_width"]) for row in summary["loading"]]
        ).T
        rows += [
            (f"cracking force [kN], {at}", 1e-3 * first, 1e-3 * summary["cracking_force"]),
            (
                f"mean strain at 1.5 times it [‰], {at}",
                1e3 * tie.mean_strain(1.5 * first, low),
                1e3 * np.interp(1.5 * first, force, strain),
            ),
            (
                f"steel stress at the last crack [MPa], {at}",
                tie.last_cracking_stress(mean),
                max(crack["force"] for crack in summary["cracks"]) / steel,
            ),
        ]
        if temperature == 20.0:
            by_hand = ties.crack_width(16.0, 0.03016, 300.0, first / steel, modulus)
            rows.append((f"mean crack width at 300 MPa [mm], {at}", by_hand, np.interp(300.0 * steel, force, width)))
        else:
            limit = next(event["force"] for event in summary["events"] if event["name"] == "splitting")
            rows.append(
                (
                    f"steel stress at a jump [MPa], {at}",
                    ties.jump_stress(cold.splitting_strength(strength), 2.0),
                    limit / steel,
                )
            )
    return scores.series(
        "Scheuermann: hand formulas for a tie",
        "as named",
        1.0,
        [scores.row(name, by_hand, float(model), counted=False) for name, by_hand, model in rows],
        "Not tests: his eqs. 7.19 to 7.36 stand in the place of a measurement.",
    )
