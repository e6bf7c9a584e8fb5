"""What a wall's materials mean for its section and its settings."""

from rw_bim.model.project.materials import STRENGTH_CLASSES
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.sections.axis import Axis
from rw_bim.readers.recognition.declarations import declares_masonry, why_another_kind
from rw_bim.readers.recognition.grades import class_within_grade, named_class
from rw_bim.readers.recognition.model_words import substance

_CONCRETE = ("concrete", "plain")


def material_values(stem: Element, base: list[Element]) -> dict[str, object]:
    """Project keys. Stem and base share one class, so the weaker is taken."""
    values: dict[str, object] = {}
    strengths = [part.material.strength for part in (stem, *base) if part.material.strength]
    if strengths:
        values["concrete.strength_class"] = _class_name(min(strengths))
    if stem.material.substance in ("masonry", "plain"):
        values["stem_material"] = stem.material.substance
    elif stem.material.substance is None and any(map(declares_masonry, stem.own_names)):
        values["stem_material"] = "masonry"
    if base and base[0].material.substance == "plain":
        values["base_material"] = "plain"
    return values


def unfit_material(stem: Element) -> str:
    if stem.material.substance == "other":
        return f"it is made of {stem.material.name}, not of concrete or masonry"
    return next(filter(None, map(why_another_kind, stem.own_names)), "")


def concrete_core(stem: Element, axis: Axis) -> tuple[float, float] | None:
    """Offsets of the faces of the layers that carry the load. Where no order is given, they are centred."""
    layers, material = stem.material.layers, stem.material
    if material.substance:
        core = [index for index, layer in enumerate(layers) if substance(layer.name) in _CONCRETE]
    else:  # in a language that is not known, the thickest layer that is not known for a finish
        core = [index for index, layer in enumerate(layers) if layer.name == material.name]
    total = sum(layer.thickness for layer in layers)
    if not core or abs(total - axis.thickness) > 3:
        return None
    # Of a sandwich wall's leaves, one carries the load.
    first = last = max(core, key=lambda index: layers[index].thickness)
    while first - 1 in core:
        first -= 1
    while last + 1 in core:
        last += 1
    minus, plus = (sum(layer.thickness for layer in side) for side in (layers[:first], layers[last + 1 :]))
    if not stem.material.ordered:
        return ((minus + plus - total) / 2, (total - minus - plus) / 2) if minus + plus >= 1 else None
    (east, north), (y_east, y_north) = axis.legs[0].along, stem.placement[:2, 1].tolist()
    leftwards = east * y_north - north * y_east
    if minus + plus < 1 or abs(leftwards) < 0.1:
        return None
    left, right = (plus, minus) if leftwards > 0 else (minus, plus)
    return left - total / 2, total / 2 - right


def grade_notes(parts: list[Element]) -> list[str]:
    """Where a class was inferred from a grade of another standard."""
    return [
        f'"{material.name}" is taken as {_class_name(material.strength)} (concrete.strength_class).'
        for material in (part.material for part in parts)
        if material.strength
        and not named_class(material.name)
        and class_within_grade(material.name) == material.strength
    ]


def _class_name(strength: int) -> str:
    return f"C{strength}/{STRENGTH_CLASSES[strength]}"


def unknown_layers(stem: Element, axis: Axis) -> str:
    """A doubt, where a concrete wall's body holds insulation or a finish of unknown thickness."""
    material = stem.material
    light = [name for name in material.others if substance(name) == "other"]
    if not light or material.substance not in _CONCRETE or concrete_core(stem, axis):
        return ""
    concrete = sum(layer.thickness for layer in material.layers if substance(layer.name) in _CONCRETE)
    if concrete > axis.thickness - 5:
        return ""
    return f"Its {axis.thickness:.0f} mm also hold {', '.join(light)}, and the model does not say how much"


def material_notes(stem: Element, axis: Axis) -> list[str]:
    others = ", ".join(stem.material.others)
    if not others:
        return stem.notes
    if faces := concrete_core(stem, axis):
        where = "" if stem.material.ordered else " The model does not say where it lies, so it is centred."
        core = "concrete" if stem.material.substance in _CONCRETE else stem.material.name
        return [
            *stem.notes,
            f"Its section is the {faces[1] - faces[0]:.0f} mm of {core}, without other layers ({others})."
            + where,
        ]
    return [
        *stem.notes,
        f"Its whole thickness is taken as {stem.material.name}, although it also has {others}.",
    ]
