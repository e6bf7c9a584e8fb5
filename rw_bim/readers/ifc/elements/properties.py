"""A set such as RWBIM_Input, as project keys with values in the project file's units."""

import math

from rw_bim.readers.ifc.elements.relations import Relations, entities, text
from rw_bim.readers.ifc.geometry.placement import Entity
from rw_bim.readers.ifc.geometry.units import Units, in_si

# Measure: its kind of unit, the unit in which it is passed on, and that unit's share of the SI one.
# The unit is written out, so that a measure of the wrong kind for its key is refused.
_MEASURES = {
    "LengthMeasure": ("LENGTHUNIT", "mm", 1000.0),
    "PlaneAngleMeasure": ("PLANEANGLEUNIT", "deg", 180 / math.pi),
    "PressureMeasure": ("PRESSUREUNIT", "kPa", 1e-3),
    "PlanarForceMeasure": ("PLANARFORCEUNIT", "kPa", 1e-3),
    "ModulusOfElasticityMeasure": ("MODULUSOFELASTICITYUNIT", "kPa", 1e-3),
    "LinearForceMeasure": ("LINEARFORCEUNIT", "kN/m", 1e-3),
    "MassDensityMeasure": ("MASSDENSITYUNIT", "kg/m³", 1.0),
    "ModulusOfSubgradeReactionMeasure": ("MODULUSOFSUBGRADEREACTIONUNIT", "kN/m³", 1e-3),
}


def set_values(element: Entity, set_name: str, relations: Relations, units: Units) -> dict[str, object]:
    """An empty property states nothing. Raises ValueError for one that is not a value or a list."""
    values: dict[str, object] = {}
    for item in relations.properties(element, set_name):
        name = text(item[0])
        if item.is_a() not in (
            "IfcPropertySingleValue",
            "IfcPropertyEnumeratedValue",
            "IfcPropertyListValue",
        ):
            raise ValueError(f"{name} is an {item.is_a()}; make it a single value")
        unit = None if item.is_a("IfcPropertyEnumeratedValue") else item[3]
        given = [value for wrapped in entities(item[2]) if (value := _value(wrapped, unit, units)) != ""]
        if given:
            values[name] = given[0] if len(given) == 1 else given
    return values


def _value(wrapped: Entity, unit: Entity, units: Units) -> object:
    kind, value = wrapped.is_a(), wrapped[0]
    if kind == "IfcLogical" and not isinstance(value, bool):
        return ""
    if isinstance(value, str):
        return value.strip()
    for measure, (unit_type, name, factor) in _MEASURES.items():
        if kind.endswith(measure) or (unit and unit.UnitType == unit_type):
            return f"{value * in_si(unit or units.declared.get(unit_type)) * factor:.9g} {name}"
    return value
