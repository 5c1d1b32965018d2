"""The tolerances and step rules of the path follower. docs/solver.md gives the equations in which they occur."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class SolverSettings:
    """A range is the largest force or displacement so far. A step's size is its share of a full step."""

    # Newton-Raphson
    max_iterations: int = 14
    max_stalled_iterations: int = 3  # without progress, as when the iterations cycle between branches of the laws
    constraint_slack: float = 0.3  # share of a step by which it may miss its aim; any equilibrium nearby will do

    # Step size
    full_step: float = 0.05  # share of a range by which a full step changes the force or the displacement
    longest_step: float = 2.5  # in full steps; a longer one could have skipped something
    target_iterations: int = 6  # a step that needs no more has converged quickly
    fast_growth: float = 2.0  # of the size, after a step that converged quickly
    slow_growth: float = 1.2  # of the size, after any other step
    cutback: float = 0.3  # of the size, after a step that did not converge
    max_cutbacks: int = 40
    smallest_size: float = 1e-3  # below it, the follower turns to strain control and then to a jump
    short_size: float = 0.2  # the same limit, where the state has several unstable modes
    tiny_size: float = 0.02  # the same limit, after repeated failures
    restart_size: float = 0.25  # after a jump or a corner, which made the steps short
    second_control_size: float = 1.0  # the longest failed step that is tried under a less promising control too

    # Accepting a step: the work of the loads must match the energy that the laws took up
    step_energy_tolerance: float = 3e-3  # share of the step's work
    total_energy_tolerance: float = 1e-4  # share of the largest work so far
    least_softening: float = 0.1  # share of the predicted softening; a backward step with less is elastic unloading

    # Passing the small snaps of cracks, each of which would take many steps to follow
    small_snap: float = 0.0  # the most that one step may release, over the product of the system's scales
    small_snaps_below: float = -math.inf  # a force that the member is sure to pass later
    hidden_peak: float = 3e-3  # above that force, the share of the force range by which a snap may hide a peak

    # Locating peaks and events
    peak_tolerance: float = 1e-4  # share of the force range by which a step may step over a peak
    event_tolerance: float = 2e-3  # by which a utilisation may exceed 1 at its event
    anticipates_events: bool = False  # whether a step aims at the next event, where a failed try would be dear
    size_after_event: float = 0.25
    peak_cutback: float = 0.4  # of the size, after a step over a peak
    target_cutback: float = 0.5  # of the size, where the stage's target could not be met exactly
    largest_fall: float = 0.9  # share of the force that one step may lose, as the path ends at zero force

    # Strain control, at a sharp corner of the path
    strain_increments: tuple[float, ...] = (0.1, 0.02)  # shares of the critical strain, tried in turn
    strain_force_range: float = 2.0  # in full steps: how far the force may change meanwhile
    corner_size: float = 0.05  # of the next step, while the corner still lies ahead

    # Energy minimisation
    displacement_push: float = 0.05  # in full steps: how far the member is pushed to start a jump
    force_push: float = 0.2  # the same, where the load is held
    lowest_snap_back: float = -math.inf  # share of the peak under which a snap-back is left by a jump
    uplift: float = 0.01  # share of the force range; a member that must be held up by more has collapsed
    step_effort: tuple[int, int] = (25, 8)  # most iterations, and most unstable ones, of an ordinary step
    restoring_iterations: int = 500  # after material was removed

    # Stages in which every step is found by energy minimisation
    unstable_iterations: int = 60  # after which a long step is cut back
    sudden_fall: float = 0.02  # share of the force range; near the peak, a step that loses more is cut back
    near_peak: float = 0.95  # share of the peak
    least_jump: float = 0.1  # share of a rising step's work; the small snaps of cracks release less
    wildest_push: float = 100.0  # largest motion of a first guess, over that of the stage's first shape
    minimisation_cutback: float = 0.35
    minimisation_growth: float = 1.5
