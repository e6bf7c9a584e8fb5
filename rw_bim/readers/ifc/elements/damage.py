"""What the instances that the parser could not read whole mean for the model's elements."""

from rw_bim.formats.ifc import IfcSource
from rw_bim.readers.ifc.elements.relations import INPUT_SET, entities, text
from rw_bim.readers.ifc.geometry.placement import Entity

_GEOMETRY = (
    "IfcRepresentationItem", "IfcProfileDef", "IfcRepresentation", "IfcProductRepresentation",
    "IfcRepresentationMap", "IfcObjectPlacement",
)  # fmt: skip
_UNITS = ("IfcUnitAssignment", "IfcNamedUnit", "IfcMeasureWithUnit")
_HOLDERS = ("IfcRelContainedInSpatialStructure", "IfcRelAggregates", "IfcRelVoidsElement")


def _is_any(entity: Entity, kinds: tuple[str, ...]) -> bool:
    return any(map(entity.is_a, kinds))


def damaged_products(source: IfcSource) -> set[int]:
    """The products whose geometry holds a damaged instance."""
    seen, waiting, products = set(source.damaged), list(source.damaged), set()
    while waiting:
        entity = source.model.by_id(waiting.pop())
        if entity.is_a("IfcProduct"):
            products.add(entity.id())
        elif _is_any(entity, _GEOMETRY):
            users = {user.id() for user in source.model.get_inverse(entity)} - seen
            seen |= users
            waiting += users
    return products


def fatal_damage(source: IfcSource) -> str:
    """Damage after which any wall's dimensions or values might be wrong."""
    for number in sorted(source.damaged):
        entity: Entity = source.model.by_id(number)
        has_no_units = entity.is_a("IfcProject") and entity[8] is None
        if _is_any(entity, _UNITS) or has_no_units:
            return f"is damaged: its units cannot be read (#{number})"
        holders = [entity, *source.model.get_inverse(entity)] if entity.is_a("IfcProperty") else [entity]
        holders += entities(entity[5]) if entity.is_a("IfcRelDefinesByProperties") else []
        if any(holder.is_a("IfcPropertySet") and text(holder[2]) == INPUT_SET for holder in holders):
            return f"is damaged: a {INPUT_SET} property set cannot be read (#{number})"
    return ""


def missing_elements(source: IfcSource) -> str:
    """A warning, where the file lists elements or properties that it does not hold."""
    kinds = (*_HOLDERS, "IfcRelDefinesByProperties", "IfcRelAssociatesMaterial")
    if any(_is_any(source.model.by_id(number), kinds) for number in source.damaged):
        return "The file lacks elements or properties that it refers to; see that none belongs to this wall."
    return ""
