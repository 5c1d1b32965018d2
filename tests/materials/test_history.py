from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfem.materials import piecewise_linear as rows
from bondfem.materials.bond import shapes
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.materials.concrete import ConcreteProperties, CrackBandLaw
from bondfem.materials.elastic import Elastic
from bondfem.materials.law import DISSIPATED, SOFTENING, STORED
from bondfem.materials.plastic import steel

MIX = ConcreteProperties.of(35.0)
ENVELOPES = {
    "linear-brittle": shapes.linear_brittle(6, 0.2).spread(0.01),
    "bilinear": shapes.bilinear(6, 0.02, 0.2),
    "trilinear": shapes.trilinear(6, 0.02, 0.2, 1.5),
    "exponential": shapes.exponential(6, 0.02, 0.6),
    "power": shapes.power(14, 0.25, 0.4, start=1e-2),
    "table": shapes.table([(0.03, 5), (0.1, 2), (0.2, 2.5), (0.3, 1)]),
}
# Each law, with the size of strain that takes it through all its branches.
LAWS = {
    **{name: (BondSlipLaw(envelope), 0.4) for name, envelope in ENVELOPES.items()},
    **{f"{name}, retracing": (BondSlipLaw(envelope, retraces=True), 0.4) for name, envelope in ENVELOPES.items()},
    "steel": (steel(200_000, 500, 600, 0.05), 0.02),
    "concrete, cracking": (
        CrackBandLaw([(MIX.tension(100), MIX.compression(100))], np.zeros(1, dtype=np.int64)),
        0.002,
    ),
    "concrete, crushing": (CrackBandLaw([(MIX.tension(100), MIX.compression(100))], np.zeros(1, dtype=np.int64)), 0.02),
    "FRP": (Elastic(165_000), 0.02),
    "slack": (Elastic(1000, slack=True), 0.02),
    "plastic bond": (BondSlipLaw(replace(ENVELOPES["trilinear"], is_plastic=True)), 0.4),
}
histories = st.lists(st.integers(-1000, 1000).map(lambda n: n / 1000), min_size=1, max_size=5)


def trial(law, points, strain):
    points.strain[0, 0] = strain
    law.update(points)
    return points.stress[0, 0]


def follow(law, strains):
    points, stresses = law.points(1), []
    for strain in strains:
        stresses.append(trial(law, points, strain))
        points.commit()
    return points, np.array(stresses)


@pytest.mark.parametrize("name", LAWS)
@given(history=histories)
def test_tangent_and_softening_gradient_match_finite_differences(name, history):
    law, size = LAWS[name]
    points, _ = follow(law, size * np.array(history[:-1]))
    strain, step = size * (history[-1] + 1.2345e-4), 1e-8 * size
    ahead, softened = trial(law, points, strain + step), points.energy[0, SOFTENING]
    behind, softened = trial(law, points, strain - step), softened - points.energy[0, SOFTENING]
    trial(law, points, strain)
    assert points.tangent[0, 0, 0] == pytest.approx((ahead - behind) / (2 * step), rel=1e-4, abs=1e-3)
    assert points.softening_gradient[0, 0] == pytest.approx(softened / (2 * step), rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("name", LAWS)
@given(history=histories)
def test_the_stress_is_linear_up_to_the_limits_of_its_branch(name, history):
    law, size = LAWS[name]
    points, _ = follow(law, size * np.array(history[:-1]))
    table, strain = np.zeros((rows.ROWS, 1)), size * (history[-1] + 1.2345e-4)
    table[rows.KIND], curves, table[rows.CURVE], table[rows.MODULUS] = law.parameters
    table[rows.STRAIN], table[rows.OLD : rows.STRAIN] = strain, points.old.T
    rows.respond(curves, table, np.uint64(0), np.uint64(1))
    stress, slope, low, high = table[[rows.STRESS, rows.TANGENT, rows.LOW, rows.HIGH], 0]
    assert low < high
    assert low <= strain <= high
    for other in np.linspace(max(low, -3 * size), min(high, 3 * size), 5):
        assert trial(law, points, other) == pytest.approx(stress + slope * (other - strain), abs=1e-6)


@pytest.mark.parametrize("name", LAWS)
def test_work_along_a_cycle_is_stored_or_dissipated(name):
    law, size = LAWS[name]
    strains = size * np.interp(np.linspace(0, 4, 6000), range(5), [0, 0.3, -0.45, 1, 0.2])
    points, stresses = follow(law, strains)
    taken_up = points.energy[0, STORED] + points.energy[0, DISSIPATED]
    assert taken_up == pytest.approx(np.trapezoid(stresses, strains), rel=2e-3)


@pytest.mark.parametrize("name", ENVELOPES)
def test_first_loading_follows_the_envelope(name):
    envelope, slips = ENVELOPES[name], np.linspace(0, 0.7, 200)
    assert follow(BondSlipLaw(envelope), slips)[1] == pytest.approx(
        np.interp(slips, envelope.slip, envelope.stress), abs=1e-9
    )


def test_damage_unloads_to_the_origin_and_a_retracing_law_forgets():
    assert follow(BondSlipLaw(ENVELOPES["bilinear"]), [0.11, 0.055, 0])[1] == pytest.approx([3, 1.5, 0])
    assert follow(BondSlipLaw(ENVELOPES["bilinear"], retraces=True), [0.11, 0.02])[1] == pytest.approx([3, 6])


def test_friction_unloads_elastically_and_reverses():
    assert follow(BondSlipLaw(ENVELOPES["trilinear"]), [1.0, 0.98, 0.5])[1] == pytest.approx([1.5, 0, -1.5], abs=1e-9)


def test_steel_hardens_to_its_strength_and_unloads_elastically():
    assert follow(LAWS["steel"][0], [0.0025, 0.05, 0.049])[1] == pytest.approx([500, 600, 400])


@pytest.mark.parametrize("band", [20, 100, 400])
def test_a_crack_band_of_any_length_dissipates_the_fracture_energy(band):
    law = CrackBandLaw([(MIX.tension(band), MIX.compression(band))], np.zeros(1, dtype=np.int64))
    assert follow(law, [1.0])[0].energy[0, DISSIPATED] * band == pytest.approx(0.073 * 35**0.18)


def test_a_crack_closes_with_the_full_stiffness():
    assert follow(LAWS["concrete, cracking"][0], [0.01, -1e-4])[1] == pytest.approx([0, -1e-4 * MIX.modulus])
