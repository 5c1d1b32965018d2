"""The rigid-plastic resistance of sections, which no distribution of stress can exceed. Units: N, mm, MPa."""

import numpy as np

from bondfem.arrays import Floats


def plastic_moments(levels: Floats, crushing_forces: Floats, depths: Floats, forces: Floats) -> Floats:
    """Return the plastic moment [Nmm] of each of several sections that have the same concrete.

    The concrete is given as fibres at `levels`, each with its force at the compressive strength, and has no tension.
    `depths` and `forces` have a row for each section, and a column for each layer of reinforcement with its largest
    force in tension or compression. All depths count from the compressed face.

    By the upper-bound theorem, the plastic moment is the least work of all parts in a unit rotation about any depth.
    That work is linear between two parts, so only their own depths need to be tried.
    """
    order = np.argsort(levels)
    levels, above = levels[order], np.cumsum(crushing_forces[order])
    concrete = np.append(0.0, np.cumsum(above[:-1] * np.diff(levels)))
    axes = np.hstack([np.broadcast_to(levels, (len(depths), len(levels))), np.clip(depths, levels[0], levels[-1])])
    work = np.interp(axes, levels, concrete)
    for depth, force in zip(depths.T, forces.T, strict=True):
        work += force[:, None] * np.abs(depth[:, None] - axes)
    return np.asarray(work.min(axis=1))
