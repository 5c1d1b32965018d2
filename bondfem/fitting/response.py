"""What the model of one specimen does with a trial law."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.interpolate import Akima1DInterpolator

from bondfem.analysis.driver import SideAnalysis
from bondfem.arrays import Floats
from bondfem.case import CrackElement, Pull, Sleeve
from bondfem.errors import InputError
from bondfem.io.case.file import Source
from bondfem.members.anchorage.line_member import LineAnchorage
from bondfem.members.anchorage.line_model import AnchorageCase, bond_line
from bondfem.notes import Notes
from bondfem.solvers.load_stage import LoadStage

_ANY_LAW = {"law": "bilinear", "peak_stress": 5.0, "peak_slip": 0.05, "final_slip": 0.3}
_ENDS = ("until_force", "until_displacement", "history", "force_history", "control")
_MOST_STEPS = 3000


@dataclass(frozen=True, eq=False)
class Response:
    slip: Floats
    force: Floats
    positions: Floats
    strains: Floats  # a row for each step, if they were asked for
    completed: bool


class _Trial(LineAnchorage):
    """Looks less closely for the peak, which on a plateau would take most of the steps."""

    def load_stages(self) -> Iterator[LoadStage]:
        return (replace(one, settings=replace(one.settings, peak_tolerance=4e-3)) for one in super().load_stages())


class SpecimenModel:
    """The case's own law and the end of its run are set aside: the measurements decide both."""

    def __init__(self, source: Source) -> None:
        data = copy.deepcopy(source.data)
        if isinstance(data.get("analysis"), dict):
            data["analysis"] = {key: value for key, value in data["analysis"].items() if key not in _ENDS}
        self.source = Source(source.name, data, source.folder)
        self.case = case = self._case(_ANY_LAW, {"until_force": 1.0})
        if case.analysis.dimension != 1:
            raise InputError(f"{source.name}: fit works in one dimension: add --set analysis.dimension=1")
        self.line = bond_line(case, Notes())
        self._step_scale = case.analysis.step_scale

    def _case(self, bond: dict[str, Any], analysis: dict[str, float]) -> AnchorageCase:
        case = self.source.changed(
            {"bond": bond} | {f"analysis.{key}": value for key, value in analysis.items()}
        ).check()
        assert isinstance(case, Pull | CrackElement | Sleeve)
        return case

    def respond(self, bond: dict[str, Any], end: dict[str, float], with_strains: bool, quickly: bool) -> Response:
        """A quick run takes long steps, and rounds the curve between them."""
        quickly = quickly and not with_strains
        steps = {"step_scale": min(2.0 * self._step_scale, 4.0)} if quickly else {}
        member = (_Trial if quickly or with_strains else LineAnchorage)(self._case(bond, end | steps))
        curve, strains, positions, analysis = [], [], np.empty(0), SideAnalysis(member, _MOST_STEPS)
        for step in analysis:
            curve.append((step.displacement, step.force))
            if with_strains:
                (profile,) = member.profiles(member.snapshot())
                positions = profile.position
                strains.append(profile.strain)
        slip, force = (_rounded(np.array(curve)) if quickly else np.array(curve)).T
        return Response(slip, force, positions, np.array(strains), not analysis.stopped)


def _rounded(curve: Floats) -> Floats:
    """Chords lie under the curve, and would bias the law. Akima's cubics follow it, and keep straight runs straight."""
    along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(curve, axis=0) / (np.ptp(curve, axis=0) + 1e-300), axis=1)))
    along, distinct = np.unique(along, return_index=True)
    if len(along) < 5:
        return curve
    between = np.interp(np.arange(3 * len(along) - 2) / 3.0, np.arange(len(along)), along)
    return Akima1DInterpolator(along, curve[distinct])(between)
