"""The fallback: energy minimisation or viscous relaxation, while the load or its displacement is held."""

import math

import numpy as np

from bondfem.arrays import Floats
from bondfem.linalg.vectors import largest_magnitude
from bondfem.solvers.active_set import Descent
from bondfem.solvers.line_search import MOST_TRIALS, first_bracket, is_stable, next_length
from bondfem.solvers.system import EquilibriumSystem, State

# A pass over plane cells is dear, and after a short move the next is mostly short too. So its first trial goes no
# further than this multiple of the last one.
_REACH = 5.0


def find_stable_equilibrium(
    system: EquilibriumSystem,
    displacements: Floats,
    force: float,
    hold_load: bool,
    most_iterations: int = 3000,
    patience: float = math.inf,
    largest_release: float = math.inf,
) -> State | None:
    """Go downhill from the given displacements. None if there is no minimum, as under a load that is too high.

    `patience` is the number of unstable iterations to put up with, for callers who want only a minimum nearby. They
    can also give up after the `largest_release` of energy, which counts from the committed state, at its load.
    """
    if not system.model.symmetric:
        with np.errstate(all="ignore"):
            return _relax(system, system.trial(displacements, force), hold_load, most_iterations)
    state, at_rest = _descend(system, displacements, force, hold_load, most_iterations, patience, largest_release)
    return state if at_rest else None


def start_to_move(system: EquilibriumSystem, displacements: Floats, force: float) -> Floats:
    """Where the first few iterations of a descent lead. Only the direction matters, so any law will do."""
    moved = _descend(system, displacements, force, False, 12, 4, math.inf)[0].displacements
    return system.trial(moved, force).displacements


def _direction(
    system: EquilibriumSystem, balancing: Floats, per_force: Floats, hold_load: bool
) -> tuple[Floats, float]:
    change = 0.0 if hold_load else -float(np.divide(system.conjugate(balancing), system.conjugate(per_force)))
    return balancing + change * per_force, change


def _descend(
    system: EquilibriumSystem,
    displacements: Floats,
    force: float,
    hold_load: bool,
    most_iterations: int,
    patience: float,
    largest_release: float,
) -> tuple[State, bool]:
    """Minimise the incremental energy: Newton where it is convex, absolute pivots where it is not."""
    start, scale = system.state, float(system.displacement_scale)
    level = start.energy.stored + start.energy.dissipated
    noise, least = 1e-11 * (abs(level) + system.force_scale * scale), level - largest_release
    least += system.work(start.force, displacements - start.displacements)
    limits = Descent(hold_load, most_iterations, float(patience), least, noise, scale, *_usual_range(system))
    if system.model.is_piecewise_linear:
        in_place = limits._replace(least_energy=least - system.model.dissipated_by_removed)
        return system.solve_compiled(displacements, force, in_place)
    with np.errstate(all="ignore"):
        return _descend_in_passes(system, system.trial(displacements, force), limits)


def _descend_in_passes(system: EquilibriumSystem, state: State, limits: Descent) -> tuple[State, bool]:
    """For any laws with an energy: each trial is a pass over all of them."""
    to_release = state.energy.stored + state.energy.dissipated - limits.least_energy
    patience, reach = limits.patience, math.inf
    for _ in range(limits.most_iterations):
        residual = system.residual(state.force)
        imbalance = system.imbalance(residual)
        if imbalance <= 1.0:
            return state, True
        is_near = limits.least_conjugate <= system.conjugate(state.displacements) <= limits.most_conjugate
        if not math.isfinite(imbalance) or to_release < 0.0 or not is_near:
            break
        system.iterations += 1
        negative_pivots = system.tangent.factorise()
        stable = negative_pivots < 2
        if stable:
            balancing, per_force = system.tangent.solve(residual, system.reference_load)
            stable = is_stable(negative_pivots, system.conjugate(per_force), limits.hold_load)
        if not stable:
            patience -= 1
            if patience < 0:
                break
            balancing, per_force = system.tangent.solve(residual, system.reference_load, absolute=True)
        direction, change = _direction(system, balancing, per_force, limits.hold_load)
        state, rise, moved = _search_line(system, state, direction, state.force + change, limits.noise, reach)
        to_release, reach = to_release + rise, _REACH * moved
    return state, False


def _usual_range(system: EquilibriumSystem) -> tuple[float, float]:
    """Of the displacement on which the load works. Outside it, the member has run away."""
    start = system.conjugate(system.state.displacements)
    reach = 100.0 * max(system.displacement_scale, abs(start))
    return start - reach, start + reach


def _search_line(
    system: EquilibriumSystem, start: State, direction: Floats, force: float, noise: float, reach: float
) -> tuple[State, float, float]:
    """Returns the state, the rise of the energy, and the largest motion."""
    work_rate = system.work(force, direction)
    first_slope = float(system.model.forces @ direction) - work_rate
    level = start.energy.stored + start.energy.dissipated
    # A loose part has almost no stiffness, so the raw direction can be absurdly long.
    size = largest_magnitude(direction, 1e-300)
    longest = largest_magnitude(start.displacements, float(system.displacement_scale)) / size
    bracket, further = first_bracket(first_slope), min(1.0, longest, reach / size)
    for _ in range(MOST_TRIALS):
        length = further
        state = system.trial(start.displacements + length * direction, force)
        slope = float(system.model.forces @ direction) - work_rate
        rise = state.energy.stored + state.energy.dissipated - level - length * work_rate
        bracket, further = next_length(bracket, length, slope, rise > noise, first_slope, longest)
        if not further:
            break
    return state, rise, length * size


def _relax(system: EquilibriumSystem, state: State, hold_load: bool, most_iterations: int) -> State | None:
    """For laws without an energy: creep through a viscous medium, which thins out as the motion dies."""
    viscosity = 1e-6
    last_iteration = system.iterations + most_iterations
    least, most = _usual_range(system)
    while system.iterations < last_iteration and least <= system.conjugate(state.displacements) <= most:
        moved = _viscous_step(system, state, viscosity * system.tangent.initial_diagonal, hold_load)
        if moved is None:
            viscosity *= 8.0
            continue
        state, viscosity = moved, viscosity / 4.0
        if system.imbalance(system.residual(state.force)) <= 1.0:
            return state
    return None


def _viscous_step(system: EquilibriumSystem, start: State, damping: Floats, hold_load: bool) -> State | None:
    """One backward-Euler step. It fails if the damping is too weak to make the motion stable."""
    displacements, force = start.displacements, start.force
    for iteration in range(8):
        state = system.trial(displacements, force)
        residual = system.residual(force) - damping * (displacements - start.displacements)
        if iteration and system.imbalance(residual) <= 0.5:
            return state
        system.iterations += 1
        negative_pivots = system.tangent.factorise(damping)
        balancing, per_force = system.tangent.solve(residual, system.reference_load)
        if not is_stable(negative_pivots, system.conjugate(per_force), hold_load):
            return None
        direction, change = _direction(system, balancing, per_force, hold_load)
        displacements, force = displacements + direction, force + change
    return None
