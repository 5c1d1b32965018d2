import numpy as np
import pytest

from bondfem.design.codes.aci.flexure import parabola, stress_block
from bondfem.io.case.file import read_source
from bondfem.sections.capacity import bare_capacity, plated_capacity
from bondfem.sections.cracking import cracked_section
from bondfem.sections.diagram import Diagram
from bondfem.sections.girder_sections import GirderSections
from bondfem.sections.outline import Outline
from bondfem.sections.plane_section import Layer, PlaneSection


def case(name="girder", overrides=None):
    return read_source(name).changed(overrides or {}).check()


def test_bare_capacity_is_that_of_the_stress_block():
    moment = 201_000 * (260 - 0.416 * 201_000 / (0.81 * 35 * 200))
    assert bare_capacity(case()).force == pytest.approx((moment - 1.5 * 3000**2 / 8) / 500, rel=0.003)


def test_cracked_elastic_strains_are_those_of_the_transformed_section():
    n_rho = 200_000 / (1.05 * 22_000 * 3.5**0.3) * 402 / (200 * 260)
    k = (n_rho**2 + 2 * n_rho) ** 0.5 - n_rho
    plane = GirderSections(case()).bare(1500, 1).under(2e6)
    assert plane.strain(260) == pytest.approx(2e6 / (260 * (1 - k / 3) * 402 * 200_000), rel=0.005)


def test_a_plate_bonded_under_load_starts_from_the_strain_it_finds():
    fresh, loaded = (
        plated_capacity(case(overrides=keys), {0: 0.004}) for keys in ({}, {"stage": [{"force": 60_000}, {"bond": 0}]})
    )
    found = (30e6 + 1.6875e6) / (0.912 * 260 * 402 * 200_000) * (300.6 - 69) / (260 - 69)
    assert loaded.failure.plane.strain(300.6) - 0.004 == pytest.approx(found, rel=0.02)
    assert fresh.failure.plane.strain(300.6) == pytest.approx(0.004, abs=3e-5)
    assert fresh.failure.mode == "intermediate-debonding"


@pytest.mark.parametrize(("name", "strain", "force"), [("capolago-4", 9.2e-3, 445e3), ("capolago-2", 7.8e-3, 481e3)])
def test_the_capolago_joint_agrees_with_a_separate_layered_analysis(name, strain, force, capolago_joint):
    capacity = plated_capacity(capolago_joint(name), {0: strain})
    assert capacity.position == 7900
    assert capacity.force / 4 == pytest.approx(force, rel=0.03)


@pytest.mark.parametrize("area", [500.0, 2550.0, 2560.0, 3500.0])
def test_the_stress_block_of_a_t_beam_is_that_of_the_hand_calculation(area):
    corners = [(0, 800), (60, 800), (60, 250), (700, 250), (700, 250)]
    failure = PlaneSection.exact(corners, stress_block(25, 23_500), [Layer(640, area, 2e5, 400)], 0.003).failure()
    compressed = area * 400 / (0.85 * 25)
    flange = min(compressed, 800 * 60)
    web = compressed - flange
    centroid = (flange * flange / 1600 + web * (60 + web / 500)) / compressed
    assert failure.mode == "crushing"
    assert 0.003 / failure.plane.curvature == pytest.approx((flange / 800 + web / 250) / 0.85, rel=1e-7)
    assert failure.moment == pytest.approx(area * 400 * (640 - centroid), rel=1e-7)


@pytest.mark.parametrize(("limit", "mode"), [(0.004, "debonding"), (0.05, "crushing")])
def test_a_falling_parabola_gives_the_block_factors_of_aci_440(limit, mode):
    layers = [Layer(450, 1200, 2e5, 400), Layer(500, 100, 165e3, limit=limit, mode="debonding")]
    section = PlaneSection.exact([(0, 300), (500, 300)], parabola(20, 21_000), layers, 0.003)
    failure = section.failure()
    strain, peak = -failure.plane.top_strain, 1.7 * 20 / 21_000
    axis, beta = strain / failure.plane.curvature, (4 * peak - strain) / (6 * peak - 2 * strain)
    force = (3 * peak * strain - strain**2) / (3 * peak**2) * 20 * 300 * axis
    assert failure.mode == mode
    assert max(strain / 0.003, layers[1].strain(failure.plane) / limit) == pytest.approx(1.0)
    assert section.compression(failure.plane) == pytest.approx((force, beta * axis / 2), rel=1e-5)
    assert sum(layer.area * layer.stress(failure.plane) for layer in layers) == pytest.approx(force, rel=1e-5)


def test_an_uncracked_linear_trapezoid_bends_by_its_moment_of_inertia():
    section = PlaneSection.exact([(0, 400), (600, 200)], Diagram.linear(30_000), [], 0.003)
    inertia = 600**3 * (400**2 + 4 * 400 * 200 + 200**2) / (36 * 600)
    assert section.under(5e7, cracked=False).curvature == pytest.approx(5e7 / (30_000 * inertia), rel=1e-7)


def test_the_cracked_rectangle_is_that_of_the_closed_form():
    n_rho = 200_000 * 900 / (30_000 * 300 * 450)
    axis = 450 * ((n_rho**2 + 2 * n_rho) ** 0.5 - n_rho)
    outline, stiffness = Outline([(0, 300), (500, 300)]), np.array([200_000 * 900.0])
    found = cracked_section(outline, 30_000, stiffness, np.array([450.0]), -1.0)
    assert found == pytest.approx((axis, stiffness[0] * (450 - axis) * (450 - axis / 3), axis / 3), rel=0.005)


@pytest.mark.parametrize("strains", [[0.0], [0.001, 0.002], [0.0, 0.002, 0.002]])
def test_a_diagram_needs_strains_that_rise_from_the_origin(strains):
    with pytest.raises(ValueError, match="rise from the origin"):
        Diagram(strains, np.zeros(len(strains)), 30_000)
