"""Where a building's storeys put the ground, for a model that has no terrain there."""

from collections import defaultdict
from typing import NamedTuple

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.elements.relations import Relations, text
from rw_bim.readers.ifc.geometry.bodies import DAMAGE, Bodies
from rw_bim.readers.ifc.geometry.placement import Entity
from rw_bim.readers.recognition.model_words import storey_kind

_LEAST_STOREY, _USUAL_STOREY = 1500.0, 3000.0  # mm


class Datum(NamedTuple):
    level: float  # of the ground floor, in the world
    has_basement: bool = False  # a storey lies well below it
    is_named: bool = False  # the name of a storey says so


class _Storey(NamedTuple):
    level: float
    elevation: float  # above the building's own zero
    name: str


class Storeys:
    def __init__(self, model: Entity, relations: Relations, bodies: Bodies, scale: float) -> None:
        self._relations = relations
        buildings: dict[int, list[Entity]] = defaultdict(list)
        for storey in model.by_type("IfcBuildingStorey"):
            owners = relations.wholes.get(storey.id(), ())
            buildings[owners[0].id() if owners else 0].append(storey)
        self._datums: dict[int, Datum] = {}
        for storeys in buildings.values():
            try:
                datum = _datum([_storey(each, bodies, scale) for each in storeys])
            except DAMAGE:
                continue
            self._datums |= {storey.id(): datum for storey in storeys}
        self._common = min(self._datums.values(), default=Datum(0.0))

    def datum(self, element: Element) -> Datum:
        holders = self._relations.containers.get(element.entity.id(), ())
        return next((self._datums[each.id()] for each in holders if each.id() in self._datums), self._common)


def _storey(entity: Entity, bodies: Bodies, scale: float) -> _Storey:
    level = float(bodies.placement(entity)[2, 3])
    return _Storey(level, level if entity.Elevation is None else entity.Elevation * scale, text(entity[2]))


def _datum(storeys: list[_Storey]) -> Datum:
    """The storey named as the ground floor, or the first above those named as basements, or the zero."""
    if len({round(each.level) for each in storeys}) == 1 < len({round(each.elevation) for each in storeys}):
        storeys = [each._replace(level=each.level + each.elevation) for each in storeys]  # none is placed
    storeys = sorted(storeys)
    level = storeys[0].level - storeys[0].elevation
    if named := [each.level for each in storeys if storey_kind(each.name) == "ground"]:
        level = named[0]
    elif (below := [each for each in storeys if storey_kind(each.name) == "basement"]) and (
        level < below[-1].level or below[-1].elevation > -1 or level > storeys[-1].level + 2 * _USUAL_STOREY
    ):
        above = (each.level for each in storeys if each.level > below[-1].level + _LEAST_STOREY)
        level = next(above, below[-1].level + _USUAL_STOREY)
    elif level > storeys[-1].level + 2 * _USUAL_STOREY:
        level = storeys[0].level  # a survey's zero, far above the whole building
    return Datum(level, storeys[0].level < level - _LEAST_STOREY, any(storey_kind(s.name) for s in storeys))
