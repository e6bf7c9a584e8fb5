"""What a model's relations say of each element, gathered in one pass over each kind."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rw_bim.readers.ifc.geometry.placement import Entity

INPUT_SET = "RWBIM_Input"
SOURCE_SET = "RWBIM_Source"
CONCRETE_SET = "Pset_ConcreteElementGeneral"
STATUS_SETS = "status"  # any set that may say that an element is to be demolished
_WITH_STATUS = re.compile(
    r"pset_(?:wall|footing|slab|beam|column|buildingelementproxy)common|.*phas(?:ing|en|e)"
)


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


def entities(value: object) -> list[Entity]:
    """The entities in an attribute that holds one, several or, in a damaged file, anything."""
    values = value if isinstance(value, tuple) else (value,)
    return [item for item in values if hasattr(item, "is_a")]


class Relations:
    """Each table is keyed by the number of the instance."""

    def __init__(self, model: Entity) -> None:
        self.types = _table(model, "IfcRelDefinesByType", 4, 5)
        self.materials = _table(model, "IfcRelAssociatesMaterial", 4, 5)
        self.classes = _table(model, "IfcRelAssociatesClassification", 4, 5)
        self.parts = _table(model, "IfcRelAggregates", 4, 5)
        self.wholes = _table(model, "IfcRelAggregates", 5, 4)
        self.containers = _table(model, "IfcRelContainedInSpatialStructure", 4, 5)
        self.openings = _table(model, "IfcRelVoidsElement", 4, 5)
        self.fillings = _table(model, "IfcRelFillsElement", 4, 5)
        self.layers: dict[int, list[str]] = defaultdict(list)
        for layer in model.by_type("IfcPresentationLayerAssignment"):
            for item in entities(layer[2]):
                self.layers[item.id()].append(text(layer[0]))
        self._sets: dict[tuple[str, int], list[Entity]] = defaultdict(list)
        for name, found in _wanted_sets(model):
            for user in model.get_inverse(found):
                owners = entities(user[4]) if user.is_a("IfcRelDefinesByProperties") else [user]
                for owner in owners:
                    self._sets[name, owner.id()].append(found)

    def with_type(self, element: Entity) -> list[Entity]:
        """The element's type, then the element, which overrules it."""
        return [*self.types.get(element.id(), ()), element]

    def material(self, element: Entity) -> Entity:
        owners = reversed(self.with_type(element))
        return next((found for owner in owners for found in self.materials.get(owner.id(), ())), None)

    def properties(self, element: Entity, name: str) -> list[Entity]:
        return [
            item
            for owner in self.with_type(element)
            for found in self._sets.get((name, owner.id()), ())
            for item in entities(found[4])
            if item.is_a("IfcProperty")
        ]


def _table(model: Entity, kind: str, key: int, value: int) -> dict[int, list[Entity]]:
    table: dict[int, list[Entity]] = defaultdict(list)
    for relation in model.by_type(kind):
        values = entities(relation[value])
        for owner in entities(relation[key]):
            table[owner.id()] += values
    return dict(table)


def _wanted_sets(model: Entity) -> Iterator[tuple[str, Entity]]:
    wanted = {name.casefold(): name for name in (INPUT_SET, SOURCE_SET, CONCRETE_SET)}
    for found in model.by_type("IfcPropertySet"):
        # Revit adds "(Type)" to the name of a set of type parameters.
        if name := wanted.get(text(found[2]).casefold().removesuffix("(type)").strip().replace(" ", "_")):
            yield name, found
        elif _WITH_STATUS.fullmatch(text(found[2]).casefold()) and any(map(_is_status, entities(found[4]))):
            yield STATUS_SETS, found


def _is_status(item: Entity) -> bool:
    return bool(re.search(r"stat|estado|demol|abgebr", text(item[0]).casefold()))
