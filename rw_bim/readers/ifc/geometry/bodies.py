"""An element's body as solids in world coordinates.

Extrusions, clippings, breps, face sets and mapped items are read directly, which is ten to a hundred
times quicker than the kernel. The kernel builds whatever else there is.
"""

from collections.abc import Iterable

import numpy as np
import shapely

from rw_bim.readers.ifc.geometry.mesh import Floats, Solid, clipped, from_faces, from_triangles, prism
from rw_bim.readers.ifc.geometry.placement import Entity, NeedsKernel, axis_placement, direction, operator
from rw_bim.readers.ifc.geometry.profiles import SAGITTA, closed_curve, profile_loops
from rw_bim.readers.ifc.geometry.units import Units

# What reading a damaged entity through ifcopenshell can raise: any value may be absent or of a wrong kind.
DAMAGE = (AttributeError, TypeError, ValueError, LookupError, ArithmeticError, RuntimeError)

_NOT_SOLID = (
    "IfcCurve",
    "IfcPoint",
    "IfcGeometricSet",
    "IfcTextLiteral",
    "IfcBoundingBox",
    "IfcAnnotationFillArea",
)
_BODY_NAMES = ("body", "facetation", "reference", "body-fallback", "mesh", "")
_OUTLINE_TYPES = ("curve2d", "curve3d", "curve", "boundingbox", "annotation2d", "geometriccurveset")
_MOST_SOLIDS = 20_000  # of one element; mapped items can nest to any number
_FURTHEST = 1e12  # mm from the origin


class Bodies:
    def __init__(self, units: Units) -> None:
        self._units = units
        self._placements: dict[int, Floats] = {}
        self._maps: dict[int, list[Solid]] = {}

    def placement(self, product: Entity) -> Floats:
        try:
            return self._placement(product.ObjectPlacement)
        except NeedsKernel:  # on a grid or along an alignment
            matrix = np.array(_by_kernel(product).transformation.matrix).reshape(4, 4).T
            matrix[:3, 3] *= 1000
            return matrix

    def _placement(self, placement: Entity) -> Floats:
        if placement is None:
            return np.eye(4)
        if placement.is_a() != "IfcLocalPlacement":
            raise NeedsKernel
        if placement.id() not in self._placements:
            matrix = axis_placement(placement[1], self._units.length)
            parent = placement[0]
            self._placements[placement.id()] = matrix if parent is None else self._placement(parent) @ matrix
        return self._placements[placement.id()]

    def solids(self, product: Entity, *, less_openings: bool = False) -> list[Solid]:
        """Raises one of DAMAGE where they cannot be built."""
        shapes = body_representations(product)
        if not shapes:
            return []
        if less_openings:
            local = [_meshed(_by_kernel(product, shapes[0]).geometry)]
        else:
            local = [solid for shape in shapes for solid in self._items(shape[3])]
        matrix = self.placement(product)
        solids = [solid.placed(matrix) for solid in local]
        if not all(np.abs(solid.points).max() < _FURTHEST for solid in solids):
            raise ValueError("a coordinate is out of range")
        return solids

    def across(self, items: Iterable[Entity]) -> tuple[float, float]:
        """The least and the greatest y of some of a body's items. Raises one of DAMAGE."""
        offsets = np.concatenate([solid.points[:, 1] for solid in self._items(items)])
        return float(offsets.min()), float(offsets.max())

    def _items(self, items: Iterable[Entity]) -> list[Solid]:
        solids: list[Solid] = []
        for item in items:
            try:
                solids += self._item(item)
            except NeedsKernel:
                if not any(item.is_a(kind) for kind in _NOT_SOLID):
                    solids.append(_meshed(_by_kernel(item)))
            if len(solids) > _MOST_SOLIDS:
                raise ValueError("it has too many parts")
        return solids

    def _item(self, item: Entity) -> list[Solid]:
        kind, scale = item.is_a(), self._units.length
        if kind in ("IfcExtrudedAreaSolid", "IfcExtrudedAreaSolidTapered"):
            return [self._extrusion(item)]
        if kind == "IfcMappedItem":
            return self._mapped(item)
        if kind in ("IfcBooleanClippingResult", "IfcBooleanResult"):
            return self._boolean(item)
        if kind in ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet", "IfcTriangulatedIrregularNetwork"):
            return [_face_set(item, scale)]
        if kind == "IfcFacetedBrep":
            return [_shells([item[0]], scale)]
        if kind == "IfcFacetedBrepWithVoids":
            return [_shells([item[0], *item[1]], scale)]
        if kind in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
            return [_shells(item[0], scale)]
        raise NeedsKernel

    def _extrusion(self, item: Entity) -> Solid:
        scale, loops = self._units.length, profile_loops(item[0], self._units)
        ends = loops if item.is_a() == "IfcExtrudedAreaSolid" else profile_loops(item[4], self._units)
        if list(map(len, ends)) != list(map(len, loops)):
            raise NeedsKernel
        sweep = np.array(direction(item[2], (0, 0, 1))) * (item[3] * scale)
        return prism(loops, ends, sweep).placed(axis_placement(item[1], scale))

    def _mapped(self, item: Entity) -> list[Solid]:
        source, scale = item[0], self._units.length
        if source.id() not in self._maps:
            self._maps[source.id()] = self._items(source[1][3])
        matrix = operator(item[1], scale) @ axis_placement(source[0], scale)
        return [solid.placed(matrix) for solid in self._maps[source.id()]]

    def _boolean(self, item: Entity) -> list[Solid]:
        if item[0] == "UNION":
            return self._items([item[1], item[2]])
        half = item[2]
        if item[0] != "DIFFERENCE" or not half.is_a("IfcHalfSpaceSolid") or half[0].is_a() != "IfcPlane":
            raise NeedsKernel
        plane = axis_placement(half[0][0], self._units.length)
        normal = -plane[:3, 2] if half[1] else plane[:3, 2]  # towards what is cut away
        bounds = self._bounds(half) if half.is_a() == "IfcPolygonalBoundedHalfSpace" else []
        planes = [
            *((-outwards, -offset) for outwards, offset in bounds),
            (normal, float(normal @ plane[:3, 3])),
        ]
        if len(inner := self._items([item[1]])) > _MOST_SOLIDS // 100:
            raise NeedsKernel
        return [part for solid in inner for part in _less_convex(solid, planes)]

    def _bounds(self, half: Entity) -> list[tuple[Floats, float]]:
        """The planes round a convex boundary, each with its outward normal."""
        boundary = shapely.Polygon(closed_curve(half.PolygonalBoundary, self._units)).simplify(0.01)
        if not boundary.is_valid or boundary.convex_hull.area > boundary.area * (1 + 1e-9):
            raise NeedsKernel
        matrix = axis_placement(half.Position, self._units.length)
        corners = shapely.get_coordinates(shapely.orient_polygons(boundary))
        sides = np.diff(corners, axis=0)
        outwards = (sides[:, ::-1] * (1, -1) / np.hypot(*sides.T)[:, None]) @ matrix[:3, :2].T
        points = corners[:-1] @ matrix[:3, :2].T + matrix[:3, 3]
        return [(normal, float(normal @ point)) for normal, point in zip(outwards, points, strict=True)]


def _less_convex(solid: Solid, planes: list[tuple[Floats, float]]) -> list[Solid]:
    """What is left of a solid without the space that lies beyond all the planes."""
    parts: list[Solid | None] = []
    rest = solid
    for normal, offset in reversed(planes):
        beyond = clipped(rest, -normal, -offset)
        if beyond is None:
            return [solid]
        parts.append(clipped(rest, normal, offset))
        rest = beyond
    return [part for part in parts if part]


def body_representations(product: Entity) -> list[Entity]:
    shape = product.Representation
    named: dict[str, list[Entity]] = {}
    for found in shape[2] if shape else ():
        if found.is_a() == "IfcShapeRepresentation" and (found[2] or "").lower() not in _OUTLINE_TYPES:
            named.setdefault((found[1] or "").lower(), []).append(found)
    return next((named[name] for name in _BODY_NAMES if name in named), [])


def _face_set(item: Entity, scale: float) -> Solid:
    points = np.array(item[0][0], dtype=float) * scale
    if item.PnIndex:
        points = points[np.array(item.PnIndex) - 1]
    if item.is_a() != "IfcPolygonalFaceSet":
        return from_triangles(points, np.array(item.CoordIndex, dtype=np.intp) - 1)
    faces = [[face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces]
    return from_faces(points, ([[index - 1 for index in loop] for loop in loops] for loops in faces))


def _shells(shells: Iterable[Entity], scale: float) -> Solid:
    numbers: dict[int, int] = {}
    points: list[tuple[float, ...]] = []
    faces = []
    for shell in shells:
        for face in shell[0]:
            loops = []
            for bound in face[0]:
                loop = bound[0]
                if loop.is_a() != "IfcPolyLoop":
                    raise NeedsKernel
                indices = []
                for point in loop[0]:
                    indices.append(numbers.setdefault(point.id(), len(points)))
                    if len(numbers) > len(points):
                        points.append(point[0])
                loops.append(indices)
            faces.append(loops)
    return from_faces(np.array(points, dtype=float).reshape(len(points), 3) * scale, faces)


def _by_kernel(entity: Entity, representation: Entity = None) -> Entity:
    from ifcopenshell import geom

    settings: Entity = geom.settings()
    settings.set("mesher-linear-deflection", SAGITTA / 1000)
    settings.set("no-normals", True)
    return geom.create_shape(settings, entity, representation, geometry_library="opencascade")


def _meshed(mesh: Entity) -> Solid:
    return from_triangles(
        np.array(mesh.verts).reshape(-1, 3) * 1000, np.array(mesh.faces, dtype=np.intp).reshape(-1, 3)
    )
