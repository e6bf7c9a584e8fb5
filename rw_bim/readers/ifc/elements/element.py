"""The elements that may be a wall, part of one, or something that bears on one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from rw_bim.readers.ifc.elements.materials import Material, is_finish, read_material
from rw_bim.readers.ifc.elements.relations import INPUT_SET, Relations, entities, text
from rw_bim.readers.ifc.geometry.bodies import DAMAGE, Bodies, body_representations
from rw_bim.readers.ifc.geometry.mesh import Floats, Solid
from rw_bim.readers.ifc.geometry.placement import Entity
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.model_words import Hint, hints

Role = Literal["wall", "footing", "slab", "member", "other", "pile", "anchor", "roof", "terrain"]

# The first class that fits gives the role. An element of any other class is not even meshed.
_ROLES: tuple[tuple[Role, tuple[str, ...]], ...] = (
    ("wall", ("IfcWall",)),
    ("footing", ("IfcFooting",)),
    ("slab", ("IfcSlab", "IfcPavement", "IfcRamp", "IfcRampFlight")),
    ("pile", ("IfcPile", "IfcDeepFoundation")),
    ("member", ("IfcBeam", "IfcColumn", "IfcMember")),
    ("roof", ("IfcRoof",)),
    ("anchor", ("IfcTendon", "IfcTendonAnchor", "IfcReinforcedSoil")),
    ("terrain", ("IfcSite", "IfcEarthworksFill", "IfcGeotechnicalStratum")),
    (
        "other",
        (
            "IfcBuildingElementProxy",
            "IfcCivilElement",
            "IfcElementAssembly",
            "IfcPlate",
            "IfcBuildingElementPart",
        ),
    ),
)
_NEVER = ("IfcFeatureElement", "IfcReinforcingBar", "IfcReinforcingMesh", "IfcVirtualElement")
_OWN_THEIR_PARTS = ("IfcStair", "IfcRamp", "IfcCurtainWall", "IfcRailing", "IfcDoor", "IfcWindow")
_NO_ABUTMENTS: tuple[Hint, ...] = ("pile", "topping", "furniture", "fill", "bedding")
_LEAST_TERRAIN = 8000.0  # mm across
_UNICLASS_RETAINING = "Ss_20_60"


@dataclass(eq=False)
class Element:
    entity: Entity
    id: str
    name: str
    role: Role
    names: list[tuple[str, str]]  # what kind of name, and the name
    declaration: str  # how the model declares it a retaining wall, if it does
    material: Material = field(default_factory=Material)
    solids: list[Solid] = field(default_factory=list)  # whole, until `cut_openings`
    bodied: list[Entity] = field(default_factory=list)  # itself, or its parts
    placement: Floats = field(default_factory=lambda: np.eye(4))
    openings: list[Entity] = field(default_factory=list)
    is_cut: bool = False
    fault: str = ""  # why its geometry cannot be built
    notes: list[str] = field(default_factory=list)
    is_abutment: bool = False  # or a wing wall, by its name or its part of a bridge

    @cached_property
    def points(self) -> Floats:
        return np.concatenate([solid.points for solid in self.solids])

    @cached_property
    def low(self) -> list[float]:
        return list(self.points.min(axis=0).tolist())

    @cached_property
    def high(self) -> list[float]:
        return list(self.points.max(axis=0).tolist())

    @property
    def height(self) -> float:
        return self.high[2] - self.low[2]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for kind, name in self.names if kind not in ("name", "description")))

    def cut_openings(self, bodies: Bodies) -> None:
        """Takes the openings out of the solids. Raises one of DAMAGE where that cannot be done."""
        self.solids = [solid for part in self.bodied for solid in bodies.solids(part, less_openings=True)]
        self.is_cut = True
        for name in ("points", "low", "high"):
            vars(self).pop(name, None)

    @property
    def own_names(self) -> list[str]:
        return [name for kind, name in self.names if kind in ("name", "type")]

    @cached_property
    def _hints(self) -> frozenset[Hint]:
        return frozenset(hint for name in self.own_names for hint in hints(name))

    def suggests(self, hint: Hint) -> bool:
        return hint in self._hints


class Elements:
    """Reads a model's elements. `damaged` holds the products that the parser could not read whole."""

    def __init__(self, relations: Relations, bodies: Bodies, scale: float, damaged: set[int]) -> None:
        self._relations, self._bodies, self._scale, self._damaged = relations, bodies, scale, damaged
        self._roles: dict[str, Role | Literal["never"] | None] = {}

    def read(self, model: Entity, ids: set[str]) -> list[Element]:
        """In the file's order. An element whose GlobalId is in `ids` is read whatever its class."""
        elements = []
        for entity in sorted((*model.by_type("IfcElement"), *model.by_type("IfcSite")), key=lambda e: e.id()):
            role = self._role(entity)
            if role == "never" or self._is_part(entity):
                continue
            element = self._named(entity, role or "other")
            wanted = role or element.id in ids or element.declaration
            if wanted or element.role in ("terrain", "anchor") or self._may_be_terrain(entity):
                self._build(element)
                _settle_terrain(element, role)
                if (wanted or element.role != "other") and (
                    element.solids or element.fault or role == "wall"
                ):
                    elements.append(element)
        return elements

    def _role(self, entity: Entity) -> Role | Literal["never"] | None:
        kind = entity.is_a()
        if kind not in self._roles:
            roles = (role for role, classes in _ROLES if any(map(entity.is_a, classes)))
            bare: Role | None = "other" if kind == "IfcBuiltElement" else None
            self._roles[kind] = "never" if any(map(entity.is_a, _NEVER)) else next(roles, bare)
        return self._roles[kind]

    def _may_be_terrain(self, entity: Entity) -> bool:
        """Trees are of the same class, but are copies of a type."""
        if entity.is_a() != "IfcGeographicElement" or entity.PredefinedType == "VEGETATION":
            return False
        try:
            return any(shape[2] != "MappedRepresentation" for shape in body_representations(entity))
        except DAMAGE:
            return False

    def _is_part(self, entity: Entity) -> bool:
        """Whether it is read with the element that it is a part of, or not at all."""
        for whole in self._relations.wholes.get(entity.id(), ()):
            if any(map(whole.is_a, _OWN_THEIR_PARTS)):
                return True
            if whole.is_a("IfcElement") and self._belongs(entity, whole):
                return True
        return False

    def _belongs(self, part: Entity, whole: Entity) -> bool:
        if part.is_a("IfcBuildingElementPart"):
            return True
        # The members of an assembly, and the parts of an element with a body, stand on their own.
        loose = whole.is_a("IfcElementAssembly") or (whole[6] is not None and self._has_body(whole))
        return not loose and self._role(part) not in ("never", "pile", "anchor", None)

    def _has_body(self, entity: Entity) -> bool:
        try:
            return bool(body_representations(entity))
        except DAMAGE:
            return True  # so that building it reports the fault

    def _named(self, entity: Entity, role: Role) -> Element:
        names = list(dict.fromkeys((kind, name) for kind, name in self._names(entity) if name))
        owners = self._relations.with_type(entity)
        kinds = [owner[index] for owner in owners if (index := _predefined_type(owner)) is not None]
        declared = (
            f'its {kind} is "{name}"'
            for kind, name in names
            if declares_retaining(name) or (kind == "classification" and name.startswith(_UNICLASS_RETAINING))
        )
        declaration = "it is declared RETAININGWALL" if "RETAININGWALL" in kinds else next(declared, "")
        if not declaration and any(map(_has_value, self._relations.properties(entity, INPUT_SET))):
            declaration = f"it has an {INPUT_SET} property set"
        label = text(entity[0]) or f"#{entity.id()}"
        element = Element(
            entity, label, text(entity[2]) or f"{entity.is_a()} {label}", role, names, declaration
        )
        element.is_abutment = self._is_abutment(element)
        is_ground = element.suggests("fill") or (element.suggests("terrain") and not declaration)
        if role in ("other", "slab") and ("TERRAIN" in kinds or is_ground):
            element.role = "terrain"
        elif role in ("other", "member") and element.suggests("anchor") and not declaration:
            element.role = "anchor"
        return element

    def _is_abutment(self, element: Element) -> bool:
        if element.role not in ("wall", "other", "slab", "member"):
            return False
        if element.suggests("abutment") or element.suggests("wing"):
            return not any(map(element.suggests, _NO_ABUTMENTS))
        number = element.entity.id()
        holders = (*self._relations.containers.get(number, ()), *self._relations.wholes.get(number, ()))
        return element.role == "wall" and any(
            getattr(holder, "PredefinedType", None) == "ABUTMENT" or "abutment" in hints(text(holder[2]))
            for holder in holders
        )

    def _names(self, entity: Entity) -> Iterator[tuple[str, str]]:
        relations = self._relations
        yield "name", text(entity[2])
        yield "type", text(entity[4])
        for kind in relations.types.get(entity.id(), ()):
            yield "type", text(kind[2]) if kind.is_a("IfcRoot") else ""
        for whole in relations.wholes.get(entity.id(), ()):
            if whole.is_a("IfcElementAssembly"):
                yield "assembly", text(whole[2])
        for owner in relations.with_type(entity):
            for reference in relations.classes.get(owner.id(), ()):
                if reference.is_a("IfcClassificationReference"):
                    yield from (("classification", text(reference[index])) for index in (2, 1))
        if relations.layers:
            yield from (("layer", name) for name in self._layers(entity))
        yield "description", text(entity[3])

    def _layers(self, entity: Entity) -> list[str]:
        try:
            shapes = body_representations(entity)
            drawn = [*shapes, *(item for shape in shapes for item in shape[3][:8])]
            return [name for item in drawn for name in self._relations.layers.get(item.id(), ())]
        except DAMAGE:
            return []  # building the body reports it

    def _build(self, element: Element) -> None:
        try:
            parts = self._bodied(element.entity)
            if any(part.id() in self._damaged for part in (element.entity, *parts)):
                raise ValueError("the file is damaged there")
            materials = [read_material(part, self._relations, self._scale, self._bodies) for part in parts]
            if any(material.substance in ("concrete", "plain") for material in materials):
                finishes = [material.name for material in materials if is_finish(material)]
                parts = [part for part, found in zip(parts, materials, strict=True) if not is_finish(found)]
                materials = [material for material in materials if not is_finish(material)]
                element.notes += [f"Its part of {name} is left out of the section." for name in finishes]
            own = read_material(element.entity, self._relations, self._scale, self._bodies)
            element.material = next((found for found in materials if found.substance), own)
            element.placement = self._bodies.placement(element.entity)
            element.bodied = parts
            element.solids = [solid for part in parts for solid in self._bodies.solids(part)]
            owners = {owner.id() for owner in (element.entity, *parts)}
            element.openings = [
                hole for key in sorted(owners) for hole in self._relations.openings.get(key, ())
            ]
        except DAMAGE as error:
            element.solids = []
            element.fault = geometry_fault(error)

    def _bodied(self, entity: Entity) -> list[Entity]:
        """The element itself where it has a body, otherwise its parts."""
        if self._has_body(entity):
            return [entity]
        parts = [
            part
            for part in entities(tuple(self._relations.parts.get(entity.id(), ())))
            if part.is_a("IfcElement")
        ]
        return [found for part in parts if self._belongs(part, entity) for found in self._bodied(part)]


def _has_value(item: Entity) -> bool:
    """An exporter may give every wall the same set, with nothing filled in."""
    if not item.is_a("IfcPropertySingleValue"):
        return True
    return any(str(value[0]).strip() not in ("", "UNKNOWN") for value in entities(item[2]))


def _settle_terrain(element: Element, by_class: Role | None) -> None:
    """The material overrules the name: a "slab on terrain" is concrete, and a floor may be made of earth."""
    if by_class not in ("other", "slab", None) or not element.solids:
        return
    if element.material.substance in ("concrete", "plain"):
        element.role = (by_class or "other") if element.role == "terrain" else element.role
    elif not hints(element.material.name).isdisjoint(("terrain", "fill")):
        element.role = "terrain"
    elif element.entity.is_a() == "IfcGeographicElement" and not element.declaration:
        breadth = min(high - low for low, high in zip(element.low[:2], element.high[:2], strict=True))
        element.role = "terrain" if breadth > max(_LEAST_TERRAIN, 2 * element.height) else element.role


def some_names(elements: list[Element]) -> str:
    names = list(dict.fromkeys(f'"{element.name}"' for element in elements))
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def geometry_fault(error: Exception) -> str:
    ours = type(error) is ValueError and str(error).startswith(("the file", "it has", "a "))
    return "its geometry cannot be built" + (f": {error}" if ours else "")


def _predefined_type(entity: Entity) -> int | None:
    index: int = entity.get_argument_index("PredefinedType")
    return index if 0 <= index < len(entity) else None
