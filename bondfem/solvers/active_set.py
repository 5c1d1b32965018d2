"""Newton-Raphson and energy minimisation as compiled loops, for models whose laws are all piecewise linear.

The iterations are those of `newton_raphson.py` and `minimisation.py`, but ask the laws only about the points that
change their branch. A whole pass over the laws starts each solution, and has the last word on its equilibrium.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import uint64

from bondfem.arrays import Floats
from bondfem.fem import branches
from bondfem.fem.model import Model
from bondfem.fem.scalars import ScalarArrays, evaluate, stiffen_all
from bondfem.kernels import kernel, subroutine
from bondfem.linalg.minimum_degree import MinimumDegree, SparseFactor, backward, factorise, forward, substitute
from bondfem.linalg.skyline import Skyline, StoredMatrix
from bondfem.linalg.vectors import add_multiple, assign, dot, largest_magnitude
from bondfem.materials.piecewise_linear import STRAIN
from bondfem.solvers.controls import Control, constraint_residual, load_control, next_force
from bondfem.solvers.line_search import MOST_TRIALS, first_bracket, is_stable, next_length

_RESIDUAL, _DIRECTION, _PER_FORCE, _RESPONSE = range(4)  # the last is the tangent times the direction


class Descent(NamedTuple):
    hold_load: bool
    most_iterations: int
    patience: float  # the unstable iterations to put up with
    least_energy: float  # the descent is given up once it has released what the first guess has above this
    noise: float  # a rise of the energy that is only rounding
    displacement_scale: float
    least_conjugate: float  # between these two, the displacement on which the load works has not run away
    most_conjugate: float


class Correction(NamedTuple):
    most_iterations: int
    most_stalled: int
    slack: float
    largest_change: float  # of the force in one iteration


class _Arrays(NamedTuple):
    points: ScalarArrays
    results: Floats
    matrix: StoredMatrix
    factor: SparseFactor
    floor: Floats
    inverse: Floats
    motion: branches.Motion
    vectors: Floats


class ActiveSet:
    def __init__(self, model: Model, tangent: Skyline) -> None:
        assert isinstance(tangent.layout, MinimumDegree)
        points, self._tangent = model.scalars.arrays, tangent
        matrices = tangent.matrix, tangent.layout.factor, tangent.floor, tangent.inverse_pivots
        motion = branches.new_motion(len(points.weight))
        self._arrays = _Arrays(points, model.results, *matrices, motion, np.zeros((4, model.size)))
        if not _correct.overloads:
            self._compile(np.zeros(model.size))

    def _compile(self, zeros: Floats) -> None:
        """By a call without iterations, so that the time of a solve is that of the solver alone."""
        for method in (Descent(False, 0, *[0.0] * 6), (load_control(0.0), Correction(0, 0, 0.0, 0.0))):
            self.solve((zeros, zeros), zeros, 0.0, 0.0, method)

    def solve(
        self,
        loads: tuple[Floats, Floats],
        displacements: Floats,
        force: float,
        tolerance: float,
        method: Descent | tuple[Control, Correction],
    ) -> tuple[Floats, float, int, bool]:
        """`loads` are the permanent and the reference ones. Returns the displacements, the force, the iterations and
        whether they have found an equilibrium. Only then is it the model's last trial state.
        """
        self._tangent.clear_if_due()
        moved, loop = displacements.copy(), _descend if isinstance(method, Descent) else _correct
        force, iterations, found = loop(self._arrays, *loads, moved, float(force), tolerance, method)
        self._tangent.note_updates(iterations)
        return moved, force, iterations, found


@subroutine()
def _pass_over_laws(own: _Arrays, permanent: Floats, load: Floats, displacements: Floats, force: float) -> float:
    """Returns the norm of the residual."""
    residual = own.vectors[_RESIDUAL]
    for i in range(uint64(len(own.results))):
        own.results[i] = 0.0
    evaluate(own.points, displacements, own.results)
    for i in range(uint64(len(load))):
        residual[i] = permanent[i] - own.results[i] + force * load[i]
    return math.sqrt(dot(residual, residual))


@subroutine()
def _factorise(own: _Arrays, load: Floats, after_a_pass: bool) -> None:
    """And set up the two right-hand sides."""
    if after_a_pass:
        stiffen_all(own.points, own.matrix)
        assign(own.motion.strain, own.points.table[STRAIN])
    factorise(own.factor, own.matrix.touched, own.matrix.triangles[0], own.floor, own.inverse)
    assign(own.vectors[_DIRECTION], own.vectors[_RESIDUAL])
    assign(own.vectors[_PER_FORCE], load)


@kernel(error_model="numpy", allocates=False)
def _correct(
    own: _Arrays,
    permanent: Floats,
    load: Floats,
    displacements: Floats,
    force: float,
    tolerance: float,
    method: tuple[Control, Correction],
) -> tuple[float, int, bool]:
    (control, limits), gradient = method, own.results[len(load) : 2 * len(load)]
    residual, direction, per_force = own.vectors[_RESIDUAL], own.vectors[_DIRECTION], own.vectors[_PER_FORCE]
    iterations, stalled, least, norm, softening, needs_a_pass = 0, 0, math.inf, 0.0, 0.0, True
    while iterations < limits.most_iterations:
        if needs_a_pass:
            norm, softening = _pass_over_laws(own, permanent, load, displacements, force), own.results[-1]
        to_go = constraint_residual(control, displacements, force, softening)
        if norm <= tolerance and abs(to_go) <= limits.slack:
            if needs_a_pass:
                return force, iterations, True
            needs_a_pass = True
            continue
        least, stalled = (norm, 0) if norm < 0.9 * least else (least, stalled + 1)
        if stalled > limits.most_stalled:
            break
        iterations += 1
        _factorise(own, load, needs_a_pass)
        substitute(own.factor, own.inverse, direction, per_force)
        before, force = force, next_force(control, to_go, displacements, force, gradient, direction, per_force)
        if not abs(force - before) <= limits.largest_change:
            break
        add_multiple(direction, force - before, per_force)
        add_multiple(displacements, 1.0, direction)
        add_multiple(residual, -1.0, residual)  # a whole step leaves none on the old branches
        branches.aim(own.points, own.motion, direction)
        count = branches.try_length(own.points, own.motion, branches.list_leaving(own.points, own.motion, 1.0), 1.0)[0]
        softening += dot(gradient, direction)
        softening += branches.move(own.points, own.motion, count, 1.0, own.matrix, residual, gradient)
        norm, needs_a_pass = math.sqrt(dot(residual, residual)), False
    return force, iterations, False


@subroutine(error_model="numpy", fastmath={"reassoc", "contract"})
def _find_direction(own: _Arrays, load: Floats, hold_load: bool) -> tuple[float, bool]:
    """Newton's if the state is stable, and otherwise that of the absolute pivots.

    Returns the change of the force, which the residual takes in, and whether the state is stable.
    """
    factor, inverse, size = own.factor, own.inverse, uint64(len(load))
    direction, per_force, response = own.vectors[_DIRECTION], own.vectors[_PER_FORCE], own.vectors[_RESPONSE]
    forward(factor, direction, per_force)
    negative, flexibility, travel, absolute_flexibility, absolute_travel = 0, 0.0, 0.0, 0.0, 0.0
    for i in range(size):
        negative += inverse[i] < 0.0
        flexibility += per_force[i] * per_force[i] * inverse[i]
        travel += per_force[i] * direction[i] * inverse[i]
        absolute_flexibility += per_force[i] * per_force[i] * abs(inverse[i])
        absolute_travel += per_force[i] * direction[i] * abs(inverse[i])
    stable = is_stable(negative, flexibility, hold_load)
    change = 0.0 if hold_load else -travel / flexibility if stable else -absolute_travel / absolute_flexibility
    add_multiple(own.vectors[_RESIDUAL], change, load)
    assign(response, own.vectors[_RESIDUAL])
    for i in range(size):
        direction[i] = (direction[i] + change * per_force[i]) * inverse[i]
    for j in range(uint64(0) if stable else size):
        if factor.pivots[j] < 0.0:  # the true tangent answers with the opposite sign in this mode
            equation = factor.order[j]
            excess, direction[equation] = 2.0 * direction[equation] * factor.pivots[j], -direction[equation]
            response[equation] -= excess
            for q in range(factor.starts[j], factor.starts[j + uint64(1)]):
                response[factor.rows[q]] -= factor.lower[q] * excess
    backward(factor, direction)
    return change, stable


@subroutine(error_model="numpy")
def _search_line(own: _Arrays, longest: float, noise: float) -> tuple[float, float, int]:
    """Returns the length, the rise of the energy, and the number of points that change their branch."""
    points, motion, direction = own.points, own.motion, own.vectors[_DIRECTION]
    first_slope, curvature = -dot(own.vectors[_RESIDUAL], direction), dot(own.vectors[_RESPONSE], direction)
    branches.aim(points, motion, direction)
    bracket, further, length, rise = first_bracket(first_slope), min(1.0, longest), 0.0, 0.0
    listed, listed_up_to, count = 0, 0.0, 0
    for _ in range(MOST_TRIALS):
        length = further
        if length > listed_up_to:
            listed, listed_up_to = branches.list_leaving(points, motion, length), length
        count, rise, slope = branches.try_length(points, motion, listed, length)
        rise, slope = rise + length * (first_slope + 0.5 * length * curvature), slope + first_slope + length * curvature
        bracket, further = next_length(bracket, length, slope, rise > noise, first_slope, longest)
        if not further:
            break
        if further < length:
            listed, listed_up_to = count, length
    return length, rise, count


@kernel(error_model="numpy", allocates=False)
def _descend(
    own: _Arrays,
    permanent: Floats,
    load: Floats,
    displacements: Floats,
    force: float,
    tolerance: float,
    limits: Descent,
) -> tuple[float, int, bool]:
    residual, direction = own.vectors[_RESIDUAL], own.vectors[_DIRECTION]
    norm = _pass_over_laws(own, permanent, load, displacements, force)
    to_release = own.results[-3] + own.results[-2] - limits.least_energy
    iterations, patience, after_a_pass = 0, limits.patience, True
    while iterations < limits.most_iterations:
        if norm <= tolerance:
            if after_a_pass:
                return force, iterations, True
            norm, after_a_pass = _pass_over_laws(own, permanent, load, displacements, force), True
            continue
        is_near = limits.least_conjugate <= dot(load, displacements) <= limits.most_conjugate
        if not (is_near and norm < math.inf and to_release >= 0.0):
            break
        iterations += 1
        _factorise(own, load, after_a_pass)
        change, stable = _find_direction(own, load, limits.hold_load)
        patience -= not stable
        if patience < 0:
            break
        # A loose part has almost no stiffness, so the raw direction can be absurdly long.
        longest = largest_magnitude(displacements, limits.displacement_scale) / largest_magnitude(direction, 1e-300)
        length, rise, count = _search_line(own, longest, limits.noise)
        add_multiple(displacements, length, direction)
        add_multiple(residual, -length, own.vectors[_RESPONSE])
        branches.move(own.points, own.motion, count, length, own.matrix, residual, own.results[len(load) :])
        force, to_release = force + change, to_release + rise
        norm, after_a_pass = math.sqrt(dot(residual, residual)), False
    return force, iterations, False
