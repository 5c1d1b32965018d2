"""The laws that a case asks for, with every default noted."""

from bondfem import fitted
from bondfem.case.bond import BondInput
from bondfem.case.materials import ConcreteInput, MountedPlate, Plate, Tensile
from bondfem.case.reinforcement import GirderPlate
from bondfem.errors import InputError
from bondfem.materials.bond import calibrations
from bondfem.materials.bond.catalogue import BOND_SHAPES, SHAPE_KEYS
from bondfem.materials.bond.cohesive_zone import Opening
from bondfem.materials.bond.groove import zhang
from bondfem.materials.bond.shapes import Envelope
from bondfem.materials.elastic import Elastic
from bondfem.materials.plastic import Plastic, steel
from bondfem.notes import Notes

# Each rule's source, and its tested plate width [mm], modulus × thickness [kN/mm] and concrete strength [MPa].
_BEAM_TESTS = ((25, 480), (4, 660), (14, 63))
_RULES = {
    "neubauer": ("Neubauer (2000), eqs. 4.8 to 4.32", ((50, 100), (180, 450), (20, 55))),
    "neubauer-with-friction": (
        "Neubauer (2000), with the friction of the DAfStb guideline",
        ((10, 480), (4, 660), (14, 75)),
    ),
    "zhang": ("Zhang, Teng and Yu (2013), not checked against the paper", ((10, 30), (150, 500), (20, 60))),
    "lu": ("Lu et al. (2005)", _BEAM_TESTS),
    "lu-with-friction": ("the peak of Lu et al. (2005), with friction fitted to 240 published beam tests", _BEAM_TESTS),
}
_FITTED = {
    "neubauer-with-friction": (fitted.FADING_SLIP,),
    "lu-with-friction": tuple(figure for figure in fitted.FIGURES.values() if figure.part == fitted.OLDER_LAW),
}
_BARS = {"ribbed": calibrations.ribbed_bar, "plain": calibrations.plain_bar, "smooth": calibrations.drawn_wire}


def given_envelope(bond: BondInput) -> Envelope:
    return BOND_SHAPES[str(bond.law)](*(getattr(bond, key) for key in SHAPE_KEYS[str(bond.law)]))


def bar_envelope(bond: BondInput, concrete: ConcreteInput, surface: str, key: str, notes: Notes) -> Envelope:
    """For a girder's steel, which never comes near the end of its law."""
    if bond.is_given:
        return given_envelope(bond)
    envelope = _BARS[surface](concrete.strength)
    source = f"fib Model Code 2010, 6.1.1: {surface} surface, good bond, no splitting"
    notes.default(f"{key}.peak_stress", envelope.peak_stress, "MPa", source)
    return envelope


def plate_envelope(
    bond: BondInput,
    plate: Plate,
    concrete: ConcreteInput | None,
    concrete_width: float,
    part: str,
    notes: Notes,
    arm: float = 0.0,
) -> Envelope:
    """`concrete_width` is the width that belongs to one plate, and `arm` its shear span on a girder."""
    if bond.is_given or concrete is None:
        return given_envelope(bond)
    law, key = rule_for(bond, plate), f"{part}.bond" if hasattr(plate, "bond") else "bond"
    source, ranges = _RULES[law]
    if isinstance(plate, MountedPlate) and law == "zhang":
        depth = notes.choose(f"{part}.groove_depth", plate.groove_depth, plate.width + 2.0, "mm", "a usual groove")
        width = notes.choose(f"{part}.groove_width", plate.groove_width, plate.thickness + 4.0, "mm", "a usual groove")
        notes.check_range(f"{part}: groove depth over width", depth / width, 2.0, 6.0, "", f"the {law} law")
        envelope = zhang(concrete.strength, depth, width, plate.width)
    else:
        envelope = _on_the_surface(law, bond, plate, concrete, concrete_width, arm, notes)
    inputs = (
        (f"{part}.width", plate.width, "mm"),
        (f"{part}: modulus × thickness", plate.modulus * plate.thickness / 1e3, "kN/mm"),
        ("concrete.strength", concrete.strength, "MPa"),
    )
    for (name, value, unit), (low, high) in zip(inputs, ranges, strict=True):
        notes.check_range(name, value, low, high, unit, f"the {law} law")
    notes.rely_on(*_FITTED.get(law, ()))
    notes.choose(f"{key}.law", bond.law, law, "", source)
    points = ", ".join(
        f"[{slip:.3g}, {stress:.3g}]" for slip, stress in zip(envelope.slip[1:], envelope.stress[1:], strict=True)
    )
    notes.default(f"{key}.points", points, "mm, MPa", source)
    return envelope


def _on_the_surface(
    law: str, bond: BondInput, plate: Plate, concrete: ConcreteInput, concrete_width: float, arm: float, notes: Notes
) -> Envelope:
    measured, widths = concrete.pull_off_strength, (plate.width, concrete_width)
    tensile = calibrations.lu_tensile_strength(concrete.strength)
    if law.startswith("lu"):
        tensile = notes.choose(
            "concrete.pull_off_strength", measured, tensile, "MPa", "the tensile strength of Lu et al. (2005)"
        )
        if law == "lu":
            return calibrations.lu(tensile, *widths)
        return calibrations.lu_with_friction(tensile, *widths, arm / (plate.modulus * plate.thickness))
    pull_off = calibrations.pull_off_strength(concrete.strength)
    pull_off = notes.choose("concrete.pull_off_strength", measured, pull_off, "MPa", "Neubauer (2000), eq. 6.20")
    cohesive = calibrations.neubauer(pull_off, *widths, bond.level == "characteristic")
    return cohesive if law == "neubauer" else calibrations.with_friction(cohesive, concrete.strength)


def rule_for(bond: BondInput, plate: Plate) -> str:
    """Friction needs the cracks of a girder, and only Neubauer gives a characteristic value."""
    if isinstance(plate, MountedPlate) and plate.mounting == "groove":
        return "zhang"
    has_friction = isinstance(plate, GirderPlate) and bond.level == "mean"
    return bond.law or ("neubauer-with-friction" if has_friction else "neubauer")


def axial_law(material: Tensile, key: str, notes: Notes) -> tuple[Elastic | Plastic, float | None]:
    """The law of a bar or a plate, and the strain at which it breaks, if it does."""
    if material.yield_strength is None:
        return Elastic(material.modulus), material.strength and material.strength / material.modulus
    if material.strength is None:
        notes.default(f"{key}.strength", "no hardening, no rupture", "", "EN 1992-1-1, 3.2.7, horizontal top branch")
        return steel(material.modulus, material.yield_strength, None, 0.0), None
    ultimate = notes.choose(
        f"{key}.ultimate_strain", material.ultimate_strain, 0.05, "", "EN 1992-1-1, annex C, class B"
    )
    return steel(material.modulus, material.yield_strength, material.strength, ultimate), ultimate


def opening_of(table: BondInput, envelope: Envelope, key: str) -> Opening | None:
    if table.opening_strength is None or table.opening_energy is None:
        return None
    if envelope.friction >= envelope.peak_stress:
        raise InputError(f"{key}.opening_strength needs a bond law that softens")
    return Opening(table.opening_strength, table.opening_energy, table.mixing != "power", table.mixing_exponent)
