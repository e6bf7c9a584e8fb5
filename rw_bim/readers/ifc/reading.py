"""From a file to its candidate walls, and why each is or is not selected."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.errors import GEOSException

from rw_bim.formats.ifc import IfcSource, open_source
from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.patterns import matches
from rw_bim.model.wall import Reading, Wall
from rw_bim.readers.ifc.elements.damage import damaged_products, fatal_damage, missing_elements
from rw_bim.readers.ifc.elements.element import Element, Elements, geometry_fault, some_names
from rw_bim.readers.ifc.elements.left_out import in_another_unit, not_there
from rw_bim.readers.ifc.elements.properties import set_values
from rw_bim.readers.ifc.elements.relations import INPUT_SET, SOURCE_SET, Relations
from rw_bim.readers.ifc.elements.storeys import Storeys
from rw_bim.readers.ifc.geometry.bodies import DAMAGE, Bodies
from rw_bim.readers.ifc.geometry.units import read_units
from rw_bim.readers.ifc.sections.measuring import unit_fault
from rw_bim.readers.ifc.sections.scene import Scene
from rw_bim.readers.ifc.surroundings.contacts import wall_id
from rw_bim.readers.ifc.surroundings.place import Places
from rw_bim.readers.ifc.surroundings.terrain import Terrain
from rw_bim.readers.ifc.walls import Found, WallReader
from rw_bim.readers.recognition.evidence import Evidence, Kind, weigh

_LOWEST_LISTED = 1000.0  # mm, of a stem that is neither classed nor selected as a wall


def read_ifc(path: Path, patterns: Sequence[str] = (), limits: Limits = DEFAULT_LIMITS) -> Reading:
    """Every candidate wall of an .ifc or .ifczip file. A pattern selects walls whatever they look like."""
    source = open_source(path, limits)
    try:
        if fault := fatal_damage(source):
            raise InputError(str(path), fault)
        with np.errstate(all="ignore"):  # a damaged number is caught where the solids are built
            return _Model(source, str(path), patterns).read()
    except DAMAGE as error:
        raise InputError(str(path), f"is damaged: its structure cannot be read ({error})") from error


class _Model:
    def __init__(self, source: IfcSource, name: str, patterns: Sequence[str]) -> None:
        self._source, self._patterns = name, patterns
        self._units = read_units(source.model)
        self._relations = Relations(source.model)
        bodies = Bodies(self._units)
        reader = Elements(self._relations, bodies, self._units.length, damaged_products(source))
        self._elements = reader.read(source.model, set(patterns))
        self._matched = {
            e for e in self._elements if patterns and matches(patterns, e.id, (e.name, *e.labels))
        }
        self._absent = not_there(self._elements, self._relations, self._matched)
        self._foreign = {e: reason for e in self._elements if (reason := in_another_unit(e, self._units))}
        there = [e for e in self._elements if e not in self._absent and e not in self._foreign]
        self._scene = Scene(there, self._matched, self._relations, bodies)
        self._terrain = Terrain(there)
        storeys = Storeys(source.model, self._relations, bodies, self._units.length)
        self._places = Places(there, self._scene, self._terrain, storeys)
        unit = (
            ""
            if "LENGTHUNIT" in self._units.declared
            else "The model names no unit of length; metres are taken."
        )
        self._warnings = tuple(filter(None, (unit, missing_elements(source))))

    def read(self) -> Reading:
        found = {element: self._stems(element) for element in self._elements}
        broken = [element for element in self._elements if element.fault]
        self._warnings += _unbuilt(broken)
        decided = {element: [self._selected(one) for one in stems] for element, stems in found.items()}
        owners = {
            part: f'it is {role} of "{wall.name}"'
            for element, stems in found.items()
            for one, wall in zip(stems, decided[element], strict=True)
            for part, role in one.others.items()
            if part is not element and (part in one.stem or not self._stands_alone(part, decided[part], wall))
        } | self._absent
        walls: list[Wall] = []
        for element, stems in decided.items():
            if element not in owners:
                walls += [wall for wall in stems if _is_listed(wall, element)]
            elif element.role == "wall" or element.id in self._patterns:
                walls.append(replace(self._blank(element), selected=False, why=owners[element]))
        selected = {wall.id for wall in walls if wall.selected}
        errors = [
            InputError(self._source, f"{element.name} ({element.id}): {element.fault}")
            for element in broken
            if element.role in ("wall", "footing") and element.id not in selected
        ]
        return Reading(_with_distinct_ids(walls), tuple(errors))

    def _blank(self, element: Element) -> Wall:
        return Wall(id=element.id, name=element.name, source=self._source, kind="ifc", labels=element.labels)

    def _stems(self, element: Element) -> list[Found]:
        axes = self._scene.axes.get(element, [])
        try:
            found = []
            for index, axis in enumerate(axes):
                blank = self._blank(element)
                if len(axes) > 1:
                    blank = replace(
                        blank,
                        id=wall_id(element, index, len(axes)),
                        name=f"{element.name} #{index + 1}",
                        labels=(element.name, *blank.labels),
                    )
                reader = WallReader(blank, element, axis, self._scene, self._terrain, self._places)
                is_named = bool(element.declaration) or element in self._matched or blank.id in self._patterns
                found.append(reader.read(is_named=is_named))
        except (*DAMAGE, GEOSException) as error:
            found, element.fault = [], geometry_fault(error)
        if found:
            return found
        reason = element.fault or self._foreign.get(element) or self._scene.shapeless.get(element)
        if element in self._scene.shapeless and (fault := unit_fault(element.height)):
            reason = f"{fault} (it is {element.height:.3g} mm high)"
        if not reason and (element.role == "wall" or element.id in self._patterns):
            reason = "it is not an upright wall" if element.solids else "the model gives it no body"
        if not reason:
            return []
        wall = replace(self._blank(element), unsupported=reason)
        evidence = Evidence(Kind.SOMETHING_ELSE, reason)
        if element.is_abutment and element in self._scene.shapeless and element.height > 2 * _LOWEST_LISTED:
            evidence = Evidence(Kind.HOLDS_SOIL, "it is an abutment or a wing wall")
        return [Found(wall, [element], {}, [evidence])]

    def _selected(self, found: Found) -> Wall:
        wall, element = found.wall, found.stem[0]
        # Only a wall that is named on its own can be a footing or a drain on the retaining walls' layer.
        named = element.role in ("wall", "other") or bool(wall.axis) or element.id in self._patterns
        evidence = list(found.evidence)
        if named:
            evidence += [Evidence(Kind.DECLARED, part.declaration) for part in found.stem if part.declaration]
            if wall.id in self._patterns or not self._matched.isdisjoint(found.stem):
                evidence.append(Evidence(Kind.ASKED_FOR, "it matches a pattern"))
        selected, why, offered = weigh(evidence)
        if not selected:
            return replace(wall, selected=False, why=why, offered=offered, solids=None)
        stated = dict(wall.stated)
        try:
            for part in reversed(found.stem):
                stated |= set_values(part.entity, INPUT_SET, self._relations, self._units)
            wall = _with_source(wall, set_values(element.entity, SOURCE_SET, self._relations, self._units))
        except DAMAGE as error:
            wall = replace(wall, unsupported=f"its {INPUT_SET} set cannot be read: {error}")
        return replace(wall, why=why, stated=stated, warnings=(*wall.warnings, *self._warnings))

    def _stands_alone(self, part: Element, walls: list[Wall], owner: Wall) -> bool:
        """Whether an element that looks like part of another wall is better listed as a wall of its own."""
        return any(wall.segments for wall in walls) and (not owner.selected or part.id in self._patterns)


def _with_source(wall: Wall, carried: dict[str, object]) -> Wall:
    """In a model that rw-bim made, what the wall's first source showed. The model's own values win."""
    if not carried:
        return wall
    carried.pop("Format", None)
    unsupported = str(carried.pop("Unsupported", ""))
    if wall.soil_side:  # terrain has been added since
        carried = {key: value for key, value in carried.items() if not key.startswith("ground.")}
    return replace(wall, unsupported=wall.unsupported or unsupported, measured={**carried, **wall.measured})


def _is_listed(wall: Wall, element: Element) -> bool:
    if wall.selected or wall.offered or element.role == "wall" or element.fault:
        return True
    return element.height >= (_LOWEST_LISTED if wall.segments else 2 * _LOWEST_LISTED) and (
        bool(wall.segments) or element.role != "member"
    )


def _unbuilt(broken: list[Element]) -> tuple[str, ...]:
    if not broken:
        return ()
    return (f"The geometry of {some_names(broken)} cannot be built; see that none belongs to this wall.",)


def _with_distinct_ids(walls: list[Wall]) -> tuple[Wall, ...]:
    """Copied elements sometimes keep their GlobalId."""
    seen: Counter[str] = Counter()
    distinct = []
    for wall in walls:
        seen[wall.id] += 1
        distinct.append(
            wall if seen[wall.id] == 1 else replace(wall, id=f"{wall.id}#copy{seen[wall.id] - 1}")
        )
    return tuple(distinct)
