"""The constraint equation that fixes where on the path a step ends."""

from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.kernels import kernel
from bondfem.linalg.vectors import dot

LOAD, DISPLACEMENT, ARC_LENGTH, DISSIPATION = range(4)
_NO_VECTOR = np.zeros(0)


class Control(NamedTuple):
    kind: int
    target: float
    length: float  # of the step, in the quantity that is prescribed
    vector: Floats


def load_control(force: float) -> Control:
    return Control(LOAD, float(force), 1.0, _NO_VECTOR)


def displacement_control(selection: Floats, target: float, length: float) -> Control:
    """Prescribes `selection` · displacements."""
    return Control(DISPLACEMENT, float(target), float(length), selection)


def arc_length_control(start: Floats, length: float) -> Control:
    """Cylindrical arc length (Crisfield, 1981): prescribes the norm of the step, linearised in each iteration."""
    return Control(ARC_LENGTH, 0.0, float(length), start)


def dissipation_control(target: float, length: float) -> Control:
    """Prescribes the energy spent in softening (after Gutiérrez, 2004), which elastic unloading cannot supply.

    Plastic work is left out: steel flows before a snap-back and unloads in it, so it would put a corner in the way.
    """
    return Control(DISSIPATION, float(target), float(length), _NO_VECTOR)


@kernel(error_model="numpy", allocates=False)
def constraint_residual(control: Control, displacements: Floats, force: float, softening: float) -> float:
    """What is left to go, over the length of the step."""
    if control.kind == LOAD:
        return 0.0 if force == control.target else 1.0
    if control.kind == ARC_LENGTH:
        squared = 0.0
        for i in range(len(displacements)):
            squared += (displacements[i] - control.vector[i]) ** 2
        return 0.5 * (1.0 - squared / control.length**2)
    reached = softening if control.kind == DISSIPATION else dot(control.vector, displacements)
    return (control.target - reached) / control.length


@kernel(error_model="numpy", allocates=False)
def next_force(
    control: Control,
    to_go: float,
    displacements: Floats,
    force: float,
    softening_gradient: Floats,
    balancing: Floats,
    per_force: Floats,
) -> float:
    """The force that meets the constraint, if the displacements change by `balancing` + its change × `per_force`."""
    if control.kind == LOAD:
        return control.target
    if control.kind == ARC_LENGTH:
        missing, rate = to_go * control.length**2, 0.0
        for i in range(len(displacements)):
            step = displacements[i] - control.vector[i]
            missing, rate = missing - step * balancing[i], rate + step * per_force[i]
        return force + missing / rate
    gradient = softening_gradient if control.kind == DISSIPATION else control.vector
    return force + (to_go * control.length - dot(gradient, balancing)) / dot(gradient, per_force)
