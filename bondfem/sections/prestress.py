"""Where a girder's steel runs, the prestress of its tendons and plates, and its decompression moment."""

import numpy as np
from numpy.typing import ArrayLike

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate, Losses, Rebar, Tendon
from bondfem.sections.outline import Outline
from bondfem.sections.statics import permanent_loads, with_reactions


def pieces(case: Girder, steel: Rebar | Tendon) -> list[tuple[float, float]]:
    """The stretches that are left of a layer or a tendon, once it is cut at the joints that it does not cross."""
    start, end = case.extent(steel)
    found = []
    for joint in () if steel.crosses_joints else sorted(case.joint, key=lambda joint: joint.at):
        found.append((start, min(end, joint.at - 0.5 * joint.width)))
        start = max(start, joint.at + 0.5 * joint.width)
    return [(left, right) for left, right in [*found, (start, end)] if right - left >= 1.0]


def effective_prestress(case: Girder, tendon: Tendon, x: Floats, concrete_modulus: float) -> Floats:
    """The tendon's stress under the permanent loads [MPa]; zero where it does not run."""
    places, values = np.array(tendon.prestress).T
    stress = np.interp(x, places, values)
    if tendon.losses is not None:
        stress = _after_losses(case, tendon, tendon.losses, x, stress, concrete_modulus)
    share = np.zeros_like(x)
    for start, end in pieces(case, tendon):
        inside = np.minimum(x - start, end - x)
        share = np.maximum(
            share, np.clip(inside / tendon.transfer_length, 0.0, 1.0) if tendon.transfer_length else inside >= 0.0
        )
    return stress * share


def plate_prestress(plate: GirderPlate, x: ArrayLike) -> Floats:
    """Return the stress [MPa] in a plate when it is bonded, at the positions x [mm]. It is zero beyond the plate."""
    inside = np.minimum(np.subtract(x, plate.start), np.subtract(plate.end, x))
    if plate.gradient_length:
        share = np.clip(inside / plate.gradient_length, 0.0, 1.0)
    else:
        share = np.where(inside >= 0.0, 1.0, 0.0)
    return np.asarray(plate.prestress * share, dtype=float)


def decompression_moment(case: Girder, outline: Outline, x: Floats, sign: float, concrete_modulus: float) -> Floats:
    """Return the moment [Nmm] of this sign that takes the tendons' compression off the face that it stretches.

    Where the tendons themselves stretch that face, the moment is negative.
    """
    kern = outline.section_modulus(sign) / outline.area
    moment = np.zeros_like(x)
    for tendon in case.tendon:
        force = tendon.area * effective_prestress(case, tendon, x, concrete_modulus)
        moment += force * (kern + sign * (tendon.depth_at(x) - outline.centroid))
    return moment


def _after_losses(case: Girder, tendon: Tendon, losses: Losses, x: Floats, jacked: Floats, modulus: float) -> Floats:
    """Friction, creep, shrinkage and relaxation, each on its own, as Czaderski and Motavalli (2006) apply SIA 262."""
    start, end = case.extent(tendon)
    jack = start if losses.jack_at is None else losses.jack_at
    grid = np.linspace(start, end, 401)
    slopes = np.arctan(np.diff(tendon.depth_at(grid)) / np.diff(grid))
    turned = np.append(0.0, np.cumsum(np.abs(np.diff(slopes))))
    middles = 0.5 * (grid[1:] + grid[:-1])
    angle = losses.angle_outside + np.abs(np.interp(x, middles, turned) - np.interp(jack, middles, turned))
    stress = jacked * np.exp(-losses.friction * (angle + losses.wobble * np.abs(x - jack)))
    outline = Outline(case.section.corners)
    eccentricity, force = tendon.depth_at(x) - outline.centroid, stress * tendon.area
    moment = force * eccentricity - with_reactions(case, permanent_loads(case)).moment(x)
    compressed = np.maximum(force / outline.area + moment * eccentricity / outline.inertia, 0.0) / modulus
    creep = losses.creep_coefficient * (compressed if losses.concrete_strain is None else losses.concrete_strain)
    return np.maximum(stress * (1.0 - losses.relaxation) - tendon.modulus * (creep + losses.shrinkage), 0.0)
