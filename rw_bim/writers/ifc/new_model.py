"""A model of our own, for walls that came from a drawing, a table or a project file."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import PurePath

import numpy as np

from rw_bim.model.section import Chain, Section
from rw_bim.model.version import __version__
from rw_bim.model.wall import Segment, Side, Wall
from rw_bim.writers import carried_values
from rw_bim.writers.global_ids import derived_id
from rw_bim.writers.ifc.place import Frame, Place
from rw_bim.writers.ifc.step import Step, Token, encode, enumeration
from rw_bim.writers.ifc.target import APPLICATION, FORMAT, Property, Target, Units, label
from rw_bim.writers.ifc.wall_solids import WallSolids, base_outlines, stem_outlines

# Each schema's label, and the model view that holds what we write.
SCHEMAS = {
    "IFC2X3": ("IFC2X3", "CoordinationView_V2.0"),
    "IFC4": ("IFC4", "DesignTransferView_V1.0"),
    "IFC4X3": ("IFC4X3_ADD2", "DesignTransferView"),
}

_GAP = 5000.0  # mm between walls that have no position of their own


class NewModel:
    """In mm. Walls without a position stand side by side, from the origin eastwards."""

    def __init__(self, schema: str, name: str) -> None:
        if schema.upper() not in SCHEMAS:
            raise ValueError(f"{schema!r} is not an IFC schema that rw-bim writes; use {', '.join(SCHEMAS)}")
        self._label, self._view = SCHEMAS[schema.upper()]
        self._name = name
        self.target = Target(Step(self._label), Units())
        self._next_east = 0.0
        self._elements: list[Token] = []
        self._materials: dict[tuple[str, str], list[Token]] = {}
        self._add_spaces(self._add_project())

    def place(self, wall: Wall) -> Place:
        """The next free place. A wall from a model keeps its GlobalId and its position."""
        from_world = np.eye(4)
        if not wall.axis:
            ends = [(s.offset, s.offset + s.direction * s.section.base_width) for s in wall.segments]
            from_world[0, 3] = self._next_east - min(map(min, ends))
            self._next_east = from_world[0, 3] + max(map(max, ends)) + _GAP
        own = wall.kind == "ifc" and len(wall.id) == 22
        key = self.target.claim(wall.id if own else derived_id(PurePath(wall.source).name, wall.id))
        return Place(key, self._body, self._storey, None, self._storey_placement, from_world)

    def add_wall(self, wall: Wall, place: Place, side: Side | None) -> Token:
        target, settings = self.target, wall.settings
        solids, frame = WallSolids(target, wall, self._body), Frame(wall)
        placement = place.placement(target, frame)
        stem = target.rooted(
            "IfcWall",
            GlobalId=place.key,
            Name=label(wall.name or wall.id),
            ObjectType="Retaining wall",
            ObjectPlacement=placement,
            Representation=target.shape(solids.body(_pieces(wall, stem_outlines))),
            PredefinedType=enumeration("RETAININGWALL" if target.is_ifc4x3 else "USERDEFINED"),
        )
        concrete = (_concrete_name(wall), "concrete")
        self._register(stem, ("Masonry", "brick") if settings.stem_material == "masonry" else concrete)
        if base := _pieces(wall, base_outlines):
            footing = target.rooted(
                "IfcFooting",
                place.key,
                Name=label(f"Base of {wall.name or wall.id}"),
                ObjectPlacement=place.placement(target, frame),
                Representation=target.shape(solids.body(base)),
                PredefinedType=enumeration("STRIP_FOOTING"),
            )
            target.rooted("IfcRelConnectsElements", place.key, RelatingElement=stem, RelatedElement=footing)
            self._register(footing, concrete)
        for number, opening in enumerate(wall.openings):
            key = f"{place.key} {number}"
            void = target.rooted(
                "IfcOpeningElement",
                key,
                Name="Opening",
                ObjectPlacement=target.placement(placement, target.origin),
                Representation=target.shape(solids.opening(opening)),
            )
            target.rooted("IfcRelVoidsElement", key, RelatingBuildingElement=stem, RelatedOpeningElement=void)
        target.add_properties(stem, place.key, "Pset_WallCommon", {"LoadBearing": True})
        inputs = carried_values.stated(wall) | carried_values.described(wall) | {"retained_side": side}
        target.add_properties(stem, place.key, "RWBIM_Input", _single_values(inputs))
        found = carried_values.measured(wall) | {"Unsupported": wall.unsupported, "Format": FORMAT}
        target.add_properties(stem, place.key, "RWBIM_Source", _single_values(found))
        return stem

    def finish(self) -> bytes:
        target = self.target
        if self._elements:
            target.rooted(
                "IfcRelContainedInSpatialStructure",
                self._name,
                RelatedElements=self._elements,
                RelatingStructure=self._storey,
            )
        for (name, category), elements in self._materials.items():
            target.add_material(elements, f"{self._name} {name}", name, category)
        program, now = f"{APPLICATION} {__version__}", datetime.now(UTC).isoformat(timespec="seconds")
        header = (
            "ISO-10303-21;\nHEADER;\n"
            f"FILE_DESCRIPTION(('ViewDefinition [{self._view}]'),'2;1');\n"
            f"FILE_NAME{encode((label(self._name), now, ('',), ('',), program, program, ''))};\n"
            f"FILE_SCHEMA(('{self._label}'));\nENDSEC;\nDATA;\n"
        )
        return header.encode("ascii") + target.step.data() + b"ENDSEC;\nEND-ISO-10303-21;\n"

    def _register(self, element: Token, material: tuple[str, str]) -> None:
        self._elements.append(element)
        self._materials.setdefault(material, []).append(element)

    def _add_project(self) -> Token:
        target, step = self.target, self.target.step
        units = [
            target.si_unit("LENGTHUNIT", "METRE", "MILLI"),
            target.si_unit("AREAUNIT", "SQUARE_METRE"),
            target.si_unit("VOLUMEUNIT", "CUBIC_METRE"),
            target.si_unit("MASSUNIT", "GRAM", "KILO"),
            target.si_unit("PLANEANGLEUNIT", "RADIAN"),
        ]
        context = step.add(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            Precision=0.001,
            WorldCoordinateSystem=target.origin,
        )
        self._body = step.add(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=context,
            TargetView=enumeration("MODEL_VIEW"),
        )
        return target.rooted(
            "IfcProject",
            self._name,
            Name=label(self._name),
            RepresentationContexts=[context],
            UnitsInContext=step.add("IfcUnitAssignment", Units=units),
        )

    def _add_spaces(self, whole: Token) -> None:
        target, placement = self.target, None
        for entity, name in (
            ("IfcSite", "Site"),
            ("IfcBuilding", "Retaining walls"),
            ("IfcBuildingStorey", "Datum"),
        ):
            placement = target.placement(placement, target.origin)
            part = target.rooted(
                entity,
                self._name,
                Name=name,
                ObjectPlacement=placement,
                CompositionType=enumeration("ELEMENT"),
                Elevation=0.0,
            )
            target.rooted("IfcRelAggregates", self._name, entity, RelatingObject=whole, RelatedObjects=[part])
            whole = part
        self._storey, self._storey_placement = whole, placement


def _pieces(wall: Wall, outlines: Callable[[Section], list[Chain]]) -> list[tuple[Segment, Chain, Chain]]:
    return [
        (segment, first, last)
        for segment in wall.segments
        for first, last in zip(outlines(segment.start_section), outlines(segment.end_section), strict=True)
    ]


def _concrete_name(wall: Wall) -> str:
    """A default class is an assumption, and would be read back as a fact if the model named it."""
    key = "concrete.strength_class"
    if wall.origins.get(key, "default") != "default":
        return f"Concrete {wall.settings.concrete.strength_class}"
    known = wall.stated.get(key) or wall.measured.get(key)
    return f"Concrete {known}" if known else "Concrete"


def _single_values(values: dict[str, object]) -> dict[str, Property]:
    return {key: value for key, value in values.items() if isinstance(value, bool | int | float | str)}
