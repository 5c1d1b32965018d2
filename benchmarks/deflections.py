"""Find how much of a beam's deflection near yield is shear, and whether shear can explain what the model misses.

    python benchmarks/deflections.py FOLDER

FOLDER holds public-deflection-tests.csv, which is not part of bondfem; docs/validation.md says whose it is.
"""

import sys
from pathlib import Path

import numpy as np
from published_tables import specimens_of

from bondfem.analysis.driver import analyse
from bondfem.io.case.file import read_source
from bondfem.members.girder.beam.member import BeamGirder
from bondfem.members.girder.beam.model import BeamModel
from bondfem.validation import scores
from bondfem.validation.specimens import Specimen

SHORT = 3.0  # shear span over effective depth


def parts(specimen: Specimen) -> tuple[float, float, float]:
    """Return the shear span over the depth, test over prediction, and the share of the prediction that is shear."""
    member = BeamGirder(read_source(specimen.case).check())
    model, sliding = member.model, []
    assert isinstance(model, BeamModel)
    bands = np.arange(len(model.stations))
    # By virtual work, each band's offset counts with the shear of a unit load at midspan.
    operator = model.sections.shear_offset(bands) * 0.5 * np.sign(model.reported_position - model.stations)[:, None]
    for step in analyse(member):
        displacements, deflection = np.append(member.system.state.displacements, 0.0), step.displacement
        sliding.append(float((operator * displacements[model.sections.dofs]).sum()))
    slenderness = specimen.case["load"][0]["at"] / specimen.case["rebar"][0]["depth"]
    return slenderness, specimen.measured / deflection, (sliding[-1] - sliding[0]) / deflection


if __name__ == "__main__":
    slenderness, ratios, shares = np.array([*map(parts, specimens_of(Path(sys.argv[1]), "deflection"))]).T
    print("| beams | tests | mean | CoV | share of shear | shear would have to be this many times larger |")
    for name, chosen in {"all": ratios > 0.0, "short": slenderness < SHORT, "slender": slenderness >= SHORT}.items():
        found, share = scores.scatter(ratios[chosen].tolist()), shares[chosen].mean()
        needed = 1.0 + (found["mean"] - 1.0) / share
        print(f"| {name} | {found['count']} | {found['mean']:.2f} | {found['cov']:.2f} | {share:.0%} | {needed:.1f} |")
    print(f"The ratio and the share of shear correlate by {np.corrcoef(ratios, shares)[0, 1]:.2f}.")
