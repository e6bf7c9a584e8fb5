"""Bars and results added to the model that the walls were read from."""

from collections.abc import Callable, Sequence
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.unit
import numpy as np

from rw_bim.formats.ifc import open_ifc, read_step
from rw_bim.model.errors import InputError
from rw_bim.model.limits import Limits
from rw_bim.model.results import WallResult
from rw_bim.model.version import __version__
from rw_bim.writers.global_ids import WallId, bar_id
from rw_bim.writers.ifc.bars import CageWriter
from rw_bim.writers.ifc.earlier_run import Entity, find_earlier_run
from rw_bim.writers.ifc.place import Matrix, Place
from rw_bim.writers.ifc.source_text import SourceText
from rw_bim.writers.ifc.step import Step, Token, reference
from rw_bim.writers.ifc.target import APPLICATION, Target, Units
from rw_bim.writers.ifc.verdict import add_verdict


class SourceModel:
    def __init__(self, path: Path, limits: Limits) -> None:
        self._path = path
        self._model = open_ifc(path, limits)
        self._text = SourceText(read_step(path, limits))
        self._units = _units(self._model)
        self._bearers: dict[str, list[Entity]] = {}
        for element in sorted(self._model.by_type("IfcProduct"), key=lambda entity: entity.id()):
            self._bearers.setdefault(element.GlobalId or "", []).append(element)

    def with_results(self, results: Sequence[WallResult]) -> bytes:
        hosts = {result.wall.id: self._host(result) for result in results}
        new_bar_ids = {
            bar_id(result.wall.id, row.mark, row.id)
            for result in results
            if result.cage
            for row in result.cage.rows
        }
        removal = find_earlier_run(self._model, self._text, hosts, new_bar_ids)
        taken = (
            entity.GlobalId for entity in self._model.by_type("IfcRoot") if entity.id() not in removal.removed
        )
        target = Target(
            self._step(),
            self._units,
            taken,
            self._our_application(lambda entity: entity not in removal.removed),
        )
        cages = CageWriter(target)
        for result in results:
            host = hosts[result.wall.id]
            add_verdict(target, reference(host.id()), result.wall.id, result)
            if result.cage:
                cages.add(result.wall, result.cage, self._place(result.wall.id, host, reference(host.id())))
        return self._text.amended(removal.removed, removal.pruned, target.step)

    def bars_alone(self, results: Sequence[WallResult]) -> bytes:
        """With the source's project, map position and storeys, so that it links in the right place."""
        model = self._model
        kept = {entity.id() for entity in model.by_type("IfcProject")}
        if model.schema != "IFC2X3":
            kept |= {entity.id() for entity in model.by_type("IfcCoordinateOperation")}
        target = Target(
            self._step(), self._units, (), self._our_application(self._text.closure(kept).__contains__)
        )
        cages = CageWriter(target)
        containers: dict[int, Entity] = {}
        for result in results:
            if result.cage:
                host = self._host(result)
                cages.add(result.wall, result.cage, self._place(result.wall.id, host, None))
                kept.add(self._context(host).id())
                containers |= {space.id(): space for space in _spaces_above(host)}
        for space in containers.values():
            if whole := ifcopenshell.util.element.get_aggregate(space):
                parts = [reference(space.id())]
                target.rooted(
                    "IfcRelAggregates",
                    space.GlobalId,
                    RelatingObject=reference(whole.id()),
                    RelatedObjects=parts,
                )
        shapes = {space.Representation.id() for space in containers.values() if space.Representation}
        return self._text.extract(self._text.closure(kept | containers.keys(), shapes), shapes, target.step)

    def _step(self) -> Step:
        return Step(self._model.schema_identifier, self._text.last_id)

    def _our_application(self, stays: Callable[[int], bool]) -> Token | None:
        """The schema allows an application to be listed only once."""
        for application in self._model.by_type("IfcApplication"):
            named = (application.ApplicationFullName, application.Version)
            if named == (APPLICATION, __version__) and stays(application.id()):
                return reference(application.id())
        return None

    def _host(self, result: WallResult) -> Entity:
        """A copied element may keep its GlobalId: then the name and the file's order tell it apart."""
        wall = result.wall
        global_id, part, copy = WallId.parse(wall.id)
        bearers = self._bearers.get(global_id, [])
        if len(bearers) <= copy:
            message = f"has no element {wall.id}: it is not the model that {wall.name!r} came from"
            raise InputError(str(self._path), message)
        named = [each for each in bearers if f"{each.Name} {part}".strip() == wall.name]
        return named[0] if len(named) == 1 else bearers[copy]

    def _place(self, key: str, host: Entity, link: Token | None) -> Place:
        context = reference(self._context(host).id())
        spaces = _spaces_above(host)
        if not spaces:
            return Place(key, context, None, link)
        container, placement = reference(spaces[0].id()), spaces[0].ObjectPlacement
        in_world = _in_world(placement, self._units.length) if placement else None
        if in_world is None:
            return Place(key, context, container, link)
        return Place(
            key,
            context,
            container,
            link,
            reference(placement.id()),
            np.linalg.inv(in_world).astype(np.float64),
        )

    def _context(self, host: Entity) -> Entity:
        """That of the wall's own body, so that every viewer that shows the wall shows the bars."""
        for element in (host, *ifcopenshell.util.element.get_parts(host)):
            shapes = element.Representation.Representations if element.Representation else ()
            for shape in shapes:
                if shape.RepresentationIdentifier == "Body" and shape.ContextOfItems:
                    return shape.ContextOfItems
        contexts = self._model.by_type("IfcGeometricRepresentationContext")
        solid = [context for context in contexts if context.CoordinateSpaceDimension == 3]
        if not solid:
            raise InputError(str(self._path), "has no three-dimensional representation context to hold bars")
        return max(solid, key=lambda context: context.ContextIdentifier == "Body")


def _units(model: ifcopenshell.file) -> Units:
    def scale(kind: str) -> float:
        return float(ifcopenshell.util.unit.calculate_unit_scale(model, kind))

    mass_unit = ifcopenshell.util.unit.get_project_unit(model, "MASSUNIT")
    mass = scale("MASSUNIT") / 1000 if mass_unit else None  # the scale is to grams
    return Units(scale("LENGTHUNIT") * 1000, scale("AREAUNIT") * 1e6, mass, scale("PLANEANGLEUNIT"))


def _spaces_above(element: Entity) -> list[Entity]:
    """The element's storey, its building and so on up."""
    spaces: list[Entity] = []
    space = ifcopenshell.util.element.get_container(element)
    while space and space.is_a("IfcProduct") and space not in spaces:
        spaces.append(space)
        space = ifcopenshell.util.element.get_aggregate(space)
    return spaces


def _in_world(placement: Entity, millimetres: float) -> Matrix | None:
    """None for a placement on a grid or an alignment, which readers do not agree on."""
    matrix, seen = np.eye(4), set()
    while placement:
        if placement.id() in seen or not placement.is_a("IfcLocalPlacement"):
            return None
        seen.add(placement.id())
        axes = placement.RelativePlacement
        if not axes or not axes.is_a("IfcAxis2Placement3D"):
            return None
        z = np.array(axes.Axis.DirectionRatios if axes.Axis else (0.0, 0.0, 1.0))
        y = np.cross(z, axes.RefDirection.DirectionRatios if axes.RefDirection else (1.0, 0.0, 0.0))
        if not y.any():
            return None
        own = np.eye(4)
        own[:3, :3] = np.column_stack([axis / np.linalg.norm(axis) for axis in (np.cross(y, z), y, z)])
        own[:3, 3] = np.multiply(axes.Location.Coordinates, millimetres)
        matrix, placement = own @ matrix, placement.PlacementRelTo
    return matrix
