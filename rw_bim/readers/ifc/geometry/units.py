"""The model's units."""

from dataclasses import dataclass, field

from rw_bim.readers.ifc.geometry.placement import Entity

_PREFIXES = {
    None: 0, "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15, "ATTO": -18,
}  # fmt: skip
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


@dataclass(frozen=True)
class Units:
    declared: dict[str, Entity]  # by unit type
    length: float  # mm in one unit
    angle: float  # radians in one unit
    foreign: dict[int, float] = field(default_factory=dict)  # contexts of projects in another unit of length


def read_units(model: Entity) -> Units:
    """Where none is declared, a unit is the SI one."""
    assignments = [project.UnitsInContext for project in model.by_type("IfcProject")]
    assignment = next((found for found in (*assignments, *model.by_type("IfcUnitAssignment")) if found), None)
    units = assignment.Units if assignment else ()
    declared = {unit.UnitType: unit for unit in units if not unit.is_a("IfcMonetaryUnit")}
    length = 1000 * in_si(declared.get("LENGTHUNIT"))
    if not 1e-6 < length < 1e7:
        raise ValueError(f"one unit of length is {length:g} mm")
    foreign = {
        context.id(): size
        for project in model.by_type("IfcProject")[1:]
        for unit in (project.UnitsInContext.Units if project.UnitsInContext else ())
        if getattr(unit, "UnitType", "") == "LENGTHUNIT"
        and abs((size := 1000 * in_si(unit)) / length - 1) > 1e-6
        for context in project.RepresentationContexts or ()
    }
    return Units(declared, length, in_si(declared.get("PLANEANGLEUNIT")), foreign)


def in_si(unit: Entity) -> float:
    """The size of a unit in metres, kilograms, newtons and radians."""
    if unit is None:
        return 1.0
    if unit.is_a("IfcSIUnit"):
        exponent = _PREFIXES[unit.Prefix] * _POWERS.get(unit.Name, 1)
        return 10.0 ** (exponent - 3 if unit.Name == "GRAM" else exponent)
    if unit.is_a("IfcDerivedUnit"):
        size = 1.0
        for element in unit.Elements:
            size *= in_si(element.Unit) ** element.Exponent
        return size
    return float(unit.ConversionFactor.ValueComponent[0]) * in_si(unit.ConversionFactor.UnitComponent)
