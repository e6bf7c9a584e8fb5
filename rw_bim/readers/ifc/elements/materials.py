"""What an element is made of, as the model names it."""

from dataclasses import dataclass
from itertools import pairwise

from rw_bim.readers.ifc.elements.relations import CONCRETE_SET, Relations, entities, text
from rw_bim.readers.ifc.geometry.bodies import DAMAGE, Bodies
from rw_bim.readers.ifc.geometry.placement import Entity
from rw_bim.readers.recognition.grades import class_within_grade, named_class
from rw_bim.readers.recognition.model_words import Substance, substance

_BY_STRUCTURE: tuple[Substance, ...] = ("concrete", "plain", "masonry")


@dataclass(frozen=True)
class Layer:
    name: str
    thickness: float


@dataclass(frozen=True)
class Material:
    name: str = ""
    substance: Substance | None = None
    strength: int | None = None  # cylinder strength of a concrete class
    layers: tuple[Layer, ...] = ()  # from the element's -y to its +y, where `ordered`
    ordered: bool = False
    others: tuple[str, ...] = ()  # the other materials in its body


def is_finish(material: Material) -> bool:
    return material.substance == "other"


def read_material(element: Entity, relations: Relations, scale: float, bodies: Bodies) -> Material:
    found = relations.material(element)
    sense = None
    if found and found.is_a("IfcMaterialLayerSetUsage"):
        sense = found.DirectionSense if found.LayerSetDirection == "AXIS2" else None
        found = found.ForLayerSet
    layers = []
    if found and found.is_a("IfcMaterialLayerSet"):
        layers = [Layer(" ".join(_names(layer[0])), (layer[1] or 0) * scale) for layer in entities(found[0])]
    elif found and found.is_a("IfcMaterialConstituentSet") and element.is_a("IfcWall"):
        layers = _drawn_layers(element, found, bodies)
        sense = "POSITIVE" if layers else None
        layers = layers or _measured_layers(element, scale)
    thickest_first = [layer.name for layer in sorted(layers, key=lambda layer: -layer.thickness)]
    names = [name for name in thickest_first or _names(found) if name]
    structural = (name for kind in _BY_STRUCTURE for name in names if substance(name) == kind)
    # Of a body with an unknown material in it, nothing can be said from its finishes.
    name = next(structural, next((name for name in names if substance(name) is None), "".join(names[:1])))
    stated = [
        text(value[0])
        for item in relations.properties(element, CONCRETE_SET)
        if item[0] == "StrengthClass" and item.is_a("IfcPropertySingleValue")
        for value in entities(item[2])
    ]
    # A bare grade counts only in a concrete's name: C24 is a timber, and M20 a bolt.
    graded = (*reversed(stated), *[name] * (substance(name) in ("concrete", "plain")))
    strengths = (*map(named_class, (*reversed(stated), name)), *map(class_within_grade, graded))
    strength = next(filter(None, strengths), None)
    return Material(
        name,
        substance(name) or ("concrete" if strength else None),
        strength,
        tuple(layers[::-1] if sense == "NEGATIVE" else layers),
        sense is not None,
        tuple(dict.fromkeys(other for other in names if other != name)),
    )


def _drawn_layers(wall: Entity, constituents: Entity, bodies: Bodies) -> list[Layer]:
    """In a Reference View each layer is a solid of the body, and an aspect with its constituent's name."""
    materials = {text(each[0]): " ".join(_names(each)) for each in entities(constituents[2])}
    try:
        spans = sorted(
            (*bodies.across([item]), materials.get(text(aspect[1]), text(aspect[1])))
            for aspect in getattr(wall.Representation, "HasShapeAspects", ())
            for shape in entities(aspect[0])
            for item in entities(shape[3])
        )
    except DAMAGE:
        return []
    spans = list(dict.fromkeys((round(low, 1), round(high, 1), name) for low, high, name in spans))
    if len(spans) < 2 or any(abs(b[0] - a[1]) > 1 for a, b in pairwise(spans)):
        return []
    return [Layer(name, high - low) for low, high, name in spans]


def _measured_layers(wall: Entity, scale: float) -> list[Layer]:
    """The widths that a Reference View gives among the base quantities, under each material's name."""
    return [
        Layer(text(layer[0]), width[3] * scale)
        for relation in wall.IsDefinedBy
        for quantities in entities(relation[5])
        if quantities.is_a("IfcElementQuantity")
        for layer in entities(quantities[5])
        if layer.is_a("IfcPhysicalComplexQuantity") and text(layer[3]).casefold() == "layer"
        for width in entities(layer[2])[:1]
        if width.is_a("IfcQuantityLength") and isinstance(width[3], float)
    ]


def _names(found: Entity) -> list[str]:
    if found is None:
        return []
    if found.is_a("IfcMaterial"):
        return [text(found[0])]
    holders = ("ForProfileSet", "MaterialProfiles", "MaterialConstituents", "Materials", "Material")
    inner = next((name for name in holders if name in found.get_attribute_names()), None)
    return [name for item in entities(getattr(found, inner) if inner else None) for name in _names(item)]
