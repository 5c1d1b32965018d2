"""Naming what makes a girder's load fall from its highest peak."""

import numpy as np

from bondfem.analysis.criteria import Failure
from bondfem.arrays import Floats
from bondfem.members.girder.model import GirderModel, WebOpening
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.state import GirderState
from bondfem.parts import CONCRETE, Part
from bondfem.solvers.energy_balance import Step

_DECIDING_FALL = 0.1
_LEAST_FALL = 0.002
_CRACK_WEIGHT = 1e-3
_CRUSHED = 0.8  # of the peak load
_OPEN_WEB = 0.003  # of the height
_SLIDES = 0.75  # of the widest crack
_OF_A_WEB = ("crushing", "pull-out")
_FLEXURAL = 0.95  # of the moment at which plane sections crush

Cause = Part | str  # the part whose bond gives way, or else a failure mode


class FailureDiagnosis:
    """Each loss of load below the peak is put down to what did most negative second-order work in that step.

    That is lost strength times added strain. Dissipated energy would mislead: concrete that is compressed at a nearly
    constant stress, because a plate lets go, dissipates much and destabilises little.
    """

    def __init__(self, model: GirderModel, plates: Plates, start: GirderState) -> None:
        self._model, self._plates = model, plates
        self.peak = self._lowest = model.system.state.force
        self._losses: dict[Cause, float] = {}
        self._verdict: Failure | None = None
        self._state, self._web = start, WebOpening()
        self._places: dict[Cause, float] = {}
        self.cause: Cause = ""  # of the latest loss

    def update(self, state: GirderState, broke: Failure | None) -> bool:
        """Take in a step; `broke` is the mode and place of a break that caused it. Returns whether it is a new peak."""
        before, self._state, force = self._state, state, state.step.force
        if force > self.peak:
            self.peak = self._lowest = force
            self._losses, self._verdict, self.cause = {}, None, ""
            return True
        if force < self._lowest or broke:
            self.cause, self._places[self.cause] = broke or self._largest_cause(before.strengths)
            if self._verdict is None:
                # One of several layers of steel may break at little cost, so that is weighed like any other loss.
                broke_at_the_peak = broke and not self._losses and broke.mode != "steel-rupture"
                self._web = self._model.web_opening()
                self._losses[self.cause] = self._losses.get(self.cause, 0.0) + self._lowest - force
                if broke_at_the_peak or force < (1.0 - _DECIDING_FALL) * self.peak:
                    self._verdict = broke if broke_at_the_peak else self.verdict()
            self._lowest = min(self._lowest, force)
        return False

    def _largest_cause(self, before: dict[Part, tuple[Floats, Floats]]) -> tuple[Cause, float]:
        model = self._model
        weights = {CONCRETE: model.concrete.weight} | {bar.line.part: bar.bond.weight for bar in model.bars}
        spent: dict[Cause, Floats] = {
            part: weights[part] * (before[part][1] - strength) * np.abs(strain - before[part][0])
            for part, (strain, strength) in self._state.strengths.items()
        }
        concrete, compressed = spent.pop(CONCRETE), model.concrete_law.crushing(model.concrete.points) > 1.0
        # Cracks widen in every failure. They are its cause only where nothing else gives way.
        spent = {"cracking": _CRACK_WEIGHT * concrete * ~compressed, "crushing": concrete * compressed, **spent}
        cause = max(spent, key=lambda name: spent[name].sum())
        if cause == "cracking":
            # A bar whose end has slipped to its bond strength can take up nothing that a new crack sheds.
            for bar in model.bars:
                ends = np.abs(bar.bond.strain[[0, -1]])
                if not bar.line.is_plate and ends.max() >= bar.envelope.peak_slip:
                    return bar.line.part, float(bar.mesh.nodes[[0, -1]][ends.argmax()])
        places = next((bar.mesh.nodes for bar in model.bars if bar.line.part == cause), model.concrete_places)
        return cause, float(places[np.argmax(spent[cause])])

    @property
    def is_decided(self) -> bool:
        return self._verdict is not None

    def verdict(self) -> Failure | None:
        """The failure mode and its place; None while the load has not fallen."""
        if self._verdict is not None or self._lowest >= (1.0 - _LEAST_FALL) * self.peak:
            return self._verdict
        cause = max(self._losses, key=lambda name: self._losses[name])
        if isinstance(cause, str):
            return Failure(cause, self._places[cause])
        if cause in self._plates:
            return self._plates[cause].diagnosis()
        splits = any(line.anchorages for line in self._model.lines if line.part == cause)
        return Failure("splitting" if splits else "pull-out", self._places[cause])

    def is_final(self, step: Step) -> bool:
        """Whether the load has fallen for good."""
        model, plates = self._model, self._plates
        if step.force >= _CRUSHED * self.peak:
            return False
        if self.cause in ("crushing", "steel-rupture") or (isinstance(self.cause, Part) and self.cause not in plates):
            return True
        # Smeared cracks can also fail in shear. The drop after first cracking comes at a far smaller deflection.
        losing_plates = any(plate.lost for plate in plates.values()) or self.cause in plates
        well_cracked = step.displacement > 0.5 * model.system.displacement_scale
        return model.smeared and well_cracked and (not losing_plates or step.force < 0.3 * self.peak)

    def crack_failure(self, failure: Failure, peak: Step, bending: float) -> Failure | None:
        """Return the failure that smeared cracks stand for, if it is the web's or the cover's.

        `bending` is the utilisation of plane sections.
        """
        model, web = self._model, self._web
        is_open = web.size > _OPEN_WEB * model.case.section.depth
        if is_open and model.case.can_fail_in_shear:
            # The crack from which a plate debonds opens the web too, but opens more at its mouth.
            pries_off = failure.mode == "intermediate-debonding" and web.size > _SLIDES * web.widest_crack
            if failure.mode == "cracking" or (bending < _FLEXURAL and (pries_off or failure.mode in _OF_A_WEB)):
                return Failure("shear", web.position)
        # A crack that has unloaded a plate, and has left the web whole, runs through the cover.
        shedding = [plate for plate in self._plates.values() if plate.is_shedding]
        if failure.mode == "cracking" and shedding and not is_open:
            return shedding[0].diagnosis()
        if failure.mode == "cracking":  # a crack that brings down a well-cracked girder
            is_shear = peak.displacement > 0.2 * model.system.displacement_scale
        else:
            moment = np.abs(model.elastic.moment(np.append(model.stations, failure.position)))
            is_shear = failure.mode == "crushing" and moment[-1] < 0.5 * moment.max()
        return Failure("shear", failure.position) if is_shear else None
