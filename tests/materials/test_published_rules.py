import numpy as np
import pytest
from structuralcodes.codes import ec2_2004, mc2010

from bondfem.materials.bond import calibrations, shapes
from bondfem.materials.concrete import ConcreteProperties
from bondfem.mechanics.crack_spacing import first_crack_spacing


def test_neubauers_law_has_his_printed_constants():
    law = calibrations.neubauer(2.0, 50, 150)
    assert (law.peak_stress, law.peak_slip, law.final_slip) == pytest.approx((4.644, 0.03483, 0.224 * 1.29), rel=3e-3)
    assert 50 * np.sqrt(2 * law.fracture_energy * 204_000) == pytest.approx(26_202.8, rel=1e-3)


def test_neubauers_characteristic_law_anchors_his_characteristic_force():
    law = calibrations.neubauer(2.0, 50, 150, characteristic=True)
    assert 50 * np.sqrt(2 * law.fracture_energy * 204_000) == pytest.approx(20_434.9, rel=1e-3)


def test_width_factor_stays_between_its_limits():
    factors = [calibrations.neubauer_width_factor(*widths) for widths in ((300, 450), (100, 200), (20, 500))]
    assert factors == pytest.approx([1.0, 1.06 * np.sqrt(1.5 / 1.25), 1.29])


def test_lus_law_has_a_width_factor_of_one_on_half_the_width():
    law = calibrations.lu(4.0, 50, 100)
    assert (law.peak_stress, law.peak_slip, law.fracture_energy) == pytest.approx((6.0, 0.078, 0.616))


@pytest.mark.parametrize("strength", [20, 38, 58, 78])
def test_concrete_defaults_agree_with_fibs_library(strength):
    mix, f_ck = ConcreteProperties.of(strength), strength - 8
    assert mix.modulus == pytest.approx(ec2_2004.Ecm(strength))
    assert mix.tensile_strength == pytest.approx(ec2_2004.fctm(f_ck))
    assert mix.peak_strain == pytest.approx(ec2_2004.eps_c1(strength))
    assert mix.fracture_energy == pytest.approx(mc2010.Gf(f_ck) / 1000)
    assert calibrations.ribbed_bar(strength).peak_stress == pytest.approx(mc2010.tau_bmax("good", strength))


def test_crack_spacing_of_slab_p1_is_the_printed_one():
    assert first_crack_spacing(7, 8, 75_900, 2.5, 100, 0.305) == pytest.approx(89, rel=0.02)


def test_sampled_shapes_have_the_area_of_their_formula():
    assert shapes.exponential(6, 0.02, 0.6).fracture_energy == pytest.approx(0.6)
    assert shapes.power(14, 1, 0.4).fracture_energy == pytest.approx(14 / 1.4, rel=3e-4)


def test_spreading_a_cliff_keeps_stiffness_and_fracture_energy():
    spread = shapes.linear_brittle(6, 0.2).spread(0.02)
    assert spread.final_slip - spread.peak_slip == pytest.approx(0.02, rel=0.05)
    assert (spread.peak_stress / spread.peak_slip, spread.fracture_energy) == pytest.approx((30, 0.6), rel=1e-5)
