"""Builds IFC models for tests and benchmarks, with none of the product's code.

Dimensions are in mm, whatever the file's unit. An outline is (offset to the right, height) as seen looking
along the element's x, so that its first coordinate is the element's -y.
"""

import math
import random
from itertools import pairwise

import ifcopenshell
import ifcopenshell.guid
import shapely

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


class Model:
    def __init__(self, schema="IFC4", unit="mm", site=(0, 0, 0), site_angle=0.0):
        self.file = ifcopenshell.file(schema=schema)
        self.scale, self._count, self._contained = UNITS[unit], 0, []
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        degree = self._converted("PLANEANGLEUNIT", "DEGREE", "RADIAN", math.pi / 180)
        self.units = self.new("IfcUnitAssignment", [self._length_unit(unit), degree])
        project = self.rooted(
            "IfcProject", Name="Test", RepresentationContexts=[self.context], UnitsInContext=self.units
        )
        self.ground = self.new("IfcLocalPlacement", None, self.axes(site, site_angle))
        self.site = self.rooted("IfcSite", Name="Site", ObjectPlacement=self.ground)
        self.rooted("IfcRelAggregates", RelatingObject=project, RelatedObjects=[self.site])

    def new(self, kind, *values, **named):
        return self.file.create_entity(kind, *values, **named)

    def rooted(self, kind, **values):
        self._count += 1
        return self.new(
            kind, GlobalId=ifcopenshell.guid.compress(f"{self._count * 0x9E3779B97F4A7C15F39:032x}"), **values
        )

    def _length_unit(self, unit):
        if unit in ("in", "ft"):
            return self._converted(
                "LENGTHUNIT", {"in": "INCH", "ft": "FOOT"}[unit], "METRE", UNITS[unit] / 1000
            )
        return self.new(
            "IfcSIUnit", None, "LENGTHUNIT", {"mm": "MILLI", "cm": "CENTI", "m": None}[unit], "METRE"
        )

    def _converted(self, kind, name, base, factor):
        size = self.new(
            "IfcMeasureWithUnit",
            self.new("IfcRatioMeasure", factor),
            self.new("IfcSIUnit", None, kind, None, base),
        )
        exponents = self.new("IfcDimensionalExponents", int(base == "METRE"), 0, 0, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", exponents, kind, name, size)

    def scaled(self, point):
        return [value / self.scale for value in point]

    def point(self, *values):
        return self.new("IfcCartesianPoint", self.scaled(values))

    def direction(self, *values):
        return self.new("IfcDirection", [float(value) for value in values])

    def axes(self, at=(0, 0, 0), angle=0.0, z=(0, 0, 1), x=None):
        x = x or (math.cos(math.radians(angle)), math.sin(math.radians(angle)), 0)
        return self.new("IfcAxis2Placement3D", self.point(*at), self.direction(*z), self.direction(*x))

    def polyline(self, points):
        corners = [self.point(*point) for point in points]
        return self.new("IfcPolyline", [*corners, corners[0]])

    def extrusion(self, profile, position, depth):
        if not isinstance(profile, ifcopenshell.entity_instance):
            profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.polyline(profile))
        return self.new(
            "IfcExtrudedAreaSolid", profile, position, self.direction(0, 0, 1), depth / self.scale
        )

    def upright(self, plan, bottom, top):
        return self.extrusion(plan, self.axes((0, 0, bottom)), top - bottom)

    def box(self, start, end, left, right, bottom, top):
        centre = self.new("IfcAxis2Placement2D", self.point((start + end) / 2, -(left + right) / 2))
        sizes = self.scaled((end - start, right - left))
        return self.upright(self.new("IfcRectangleProfileDef", "AREA", None, centre, *sizes), bottom, top)

    def along(self, outline, start, end):
        position = self.axes((start, 0, 0), z=(1, 0, 0), x=(0, 1, 0))
        return self.extrusion([(-right, height) for right, height in outline], position, end - start)

    def across(self, elevation, left, right):
        """From an elevation of (station, height), which may be a profile with voids."""
        return self.extrusion(elevation, self.axes((0, -left, 0), z=(0, -1, 0)), right - left)

    def clip(self, solid, at, normal, boundary=None):
        """Without what lies on the side that the normal points to, within the boundary in plan."""
        plane = self.new("IfcPlane", self.axes(at, z=normal, x=(0, 1, 0) if normal[1] == 0 else (1, 0, 0)))
        if boundary:
            half = self.new(
                "IfcPolygonalBoundedHalfSpace", plane, False, self.axes(), self.polyline(boundary)
            )
        else:
            half = self.new("IfcHalfSpaceSolid", plane, False)
        return self.new("IfcBooleanClippingResult", "DIFFERENCE", solid, half)

    def skin(self, points, faces, form="brep"):
        if form in ("triangles", "polygons"):
            coordinates = self.new("IfcCartesianPointList3D", [self.scaled(point) for point in points])
            numbered = [[index + 1 for index in face] for face in faces]
            if form == "triangles":
                return self.new("IfcTriangulatedFaceSet", Coordinates=coordinates, CoordIndex=numbered)
            polygons = [self.new("IfcIndexedPolygonalFace", face) for face in numbered]
            return self.new("IfcPolygonalFaceSet", Coordinates=coordinates, Faces=polygons)
        corners = [self.point(*point) for point in points]
        loops = (self.new("IfcPolyLoop", [corners[index] for index in face]) for face in faces)
        shell = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        if form == "surface":
            return self.new("IfcShellBasedSurfaceModel", [self.new("IfcOpenShell", shell)])
        return self.new("IfcFacetedBrep", self.new("IfcClosedShell", shell))

    def loft(self, outlines, path, form="brep"):
        """Outlines with as many corners each, mitred along a path in the element's plan."""
        return self.skin(*lofted(outlines, path, form == "triangles"), form)

    def mapped(self, items, factor=1.0, mirror=False, shift=(0, 0, 0)):
        source = self.new("IfcRepresentationMap", self.axes(), self.shape(items))
        axes = self.direction(1, 0, 0), self.direction(0, -1 if mirror else 1, 0)
        target = self.new(
            "IfcCartesianTransformationOperator3D", *axes, self.point(*shift), factor, self.direction(0, 0, 1)
        )
        return self.new("IfcMappedItem", source, target)

    def shape(self, items):
        kinds = {
            "IfcExtrudedAreaSolid": "SweptSolid",
            "IfcBooleanClippingResult": "Clipping",
            "IfcFacetedBrep": "Brep",
            "IfcMappedItem": "MappedRepresentation",
        }
        return self.new(
            "IfcShapeRepresentation", self.context, "Body", kinds.get(items[0].is_a(), "Tessellation"), items
        )

    def add(self, kind, name, *items, at=(0, 0, 0), angle=0.0, **values):
        placement = self.new("IfcLocalPlacement", self.ground, self.axes(at, angle))
        body = self.new("IfcProductDefinitionShape", None, None, [self.shape(items)]) if items else None
        element = self.rooted(kind, Name=name, ObjectPlacement=placement, Representation=body, **values)
        self._contained.append(element)
        return element

    def whole(self, kind, name, parts, **place):
        element = self.add(kind, name, **place)
        self.rooted("IfcRelAggregates", RelatingObject=element, RelatedObjects=parts)
        self._contained = [
            other for other in self._contained if other.id() not in {part.id() for part in parts}
        ]
        return element

    def void(self, element, item, **place):
        opening = self.add("IfcOpeningElement", "Opening", item, **place)
        self._contained.pop()
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)
        return opening

    def made_of(self, element, material):
        material = self.new("IfcMaterial", material) if isinstance(material, str) else material
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)

    def property_set(self, name, values):
        """Each value is (measure, value) or (measure, value, unit)."""
        properties = [
            self.new("IfcPropertySingleValue", key, None, self.new(measure, value), *unit)
            for key, (measure, value, *unit) in values.items()
        ]
        return self.rooted("IfcPropertySet", Name=name, HasProperties=properties)

    def describe(self, element, name, values):
        found = self.property_set(name, values)
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=found)

    def save(self, path):
        if self._contained:
            self.rooted(
                "IfcRelContainedInSpatialStructure",
                RelatedElements=self._contained,
                RelatingStructure=self.site,
            )
        self._contained = []
        self.file.write(str(path))
        return path


def lofted(outlines, path, triangles=False):
    headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(path)]
    points, size = [], len(outlines[0])
    for outline, (x, y), (before, after) in zip(
        outlines, path, pairwise([headings[0], *headings, headings[-1]]), strict=True
    ):
        half = math.remainder(after - before, math.tau) / 2
        east, north = math.sin(before + half) / math.cos(half), -math.cos(before + half) / math.cos(half)
        points += [(x + right * east, y + right * north, height) for right, height in outline]
    faces = []
    for ring in range(0, len(points) - size, size):
        for a, b in pairwise([*range(ring, ring + size), ring]):
            faces += (
                [(a, a + size, b + size), (a, b + size, b)] if triangles else [(a, a + size, b + size, b)]
            )
    for outline, first, sense in ((outlines[0], 0, 1), (outlines[-1], len(points) - size, -1)):
        caps = [outline]
        if triangles:
            mesh = shapely.orient_polygons(shapely.constrained_delaunay_triangles(shapely.Polygon(outline)))
            caps = [triangle.exterior.coords[:3] for triangle in mesh.geoms]
        faces += [[first + outline.index(corner) for corner in cap][::sense] for cap in caps]
    return points, faces


def outlines(height=3000, thickness=300, toe=800, heel=1900, base=400, top=None, key=None):
    """Of the stem, the base and both together, anticlockwise. The stem's left face is at offset 0."""
    left, right = -toe, thickness + heel
    stem = [(0, base), (thickness, base), (top or thickness, base + height), (0, base + height)]
    underside = [
        (left, 0),
        *([(0, 0), (0, -key), (thickness, -key), (thickness, 0)] if key else []),
        (right, 0),
    ]
    whole = [*underside, (right, base), *stem[1:], stem[0], (left, base)]
    footing = [*underside, (right, base), (left, base)]
    return stem, list(dict.fromkeys(footing)), list(dict.fromkeys(whole))


def _pair(model, name, stem, base, place, kind="IfcFooting"):
    wall = model.add("IfcWall", name, stem, **place)
    model.add(kind, f"Base of {name}", base, **place)
    return wall


def _boxes(model, name, length, shape, place):
    stem, base, _ = outlines(**shape)
    boxes = [
        model.box(0, length, *shapely.Polygon(part).bounds[::2], *shapely.Polygon(part).bounds[1::2])
        for part in (stem, base)
    ]
    return _pair(model, name, *boxes, place)


def _clipped(model, name, length, shape, place):
    (_, foot), (thick, _), (top, crest), _ = outlines(**shape)[0]
    solid = model.box(0, length, 0, thick, foot, crest + 700)
    solid = model.clip(
        solid,
        (0, 0, crest),
        (0, 0, 1),
        [(-9, 9), (-9, -thick - 9), (length + 9, -thick - 9), (length + 9, 9)],
    )
    if top < thick:
        solid = model.clip(solid, (0, -thick, foot), (0, foot - crest, thick - top))
    return _pair(model, name, solid, model.along(outlines(**shape)[1], 0, length), place, "IfcSlab")


def _along_pair(model, name, length, shape, place):
    stem, base, _ = outlines(**shape)
    return _pair(model, name, model.along(stem, 0, length), model.along(base, 0, length), place, "IfcBeam")


def _one_piece(form, kind="IfcWall"):
    def build(model, name, length, shape, place):
        whole = outlines(**shape)[2]
        item = model.loft([whole] * 2, [(0, 0), (length, 0)], form) if form else model.along(whole, 0, length)
        return model.add(kind, name, item, **place)

    return build


def _mapped(model, name, length, shape, place):
    halved = [(-right / 2, height / 2) for right, height in outlines(**shape)[2]][::-1]
    item = model.mapped([model.along(halved, -100, length / 2 - 100)], 2.0, mirror=True, shift=(200, 0, 0))
    return model.add("IfcWall", name, item, **place)


def _parts(model, name, length, shape, place):
    parts = [
        model.add("IfcBuildingElementPart", "Part", model.along(part, 0, length), **place)
        for part in outlines(**shape)[:2]
    ]
    return model.whole("IfcWall", name, parts, **place)


# "boxes" can be neither battered nor keyed; "triangles" and "polygons" need IFC4.
FORMS = {
    "boxes": _boxes,
    "extrusion": _one_piece(None),
    "extrusions": _along_pair,
    "clipping": _clipped,
    "brep": _one_piece("brep"),
    "surface": _one_piece("surface"),
    "triangles": _one_piece("triangles"),
    "polygons": _one_piece("polygons"),
    "mapped": _mapped,
    "parts": _parts,
    "proxy": _one_piece("brep", "IfcBuildingElementProxy"),
}


def add_wall(model, form="boxes", name="W1", length=6000, at=(0, 0, 0), angle=0.0, **shape):
    return FORMS[form](model, name, length, shape, {"at": at, "angle": angle})


def many_walls(path, count, seed=1):
    """An IFC4 model of so many free-standing walls in every form, no two alike. The heel is on the right."""
    model, draw, side = Model(), random.Random(seed), math.ceil(math.sqrt(count))
    for number in range(count):
        form, height = list(FORMS)[number % len(FORMS)], draw.randrange(1500, 5000, 5)
        thickness = round(200 + height / 15, -1)
        shape = {"height": height, "thickness": thickness, "base": thickness + 50}
        shape |= {
            "toe": round(height * draw.uniform(0.2, 0.3)),
            "heel": round(height * draw.uniform(0.6, 0.8)),
        }
        if form != "boxes":
            shape |= {"top": draw.choice([None, 250]), "key": draw.choice([None, None, 400])}
        at = 30_000 * (number % side), 30_000 * (number // side), draw.uniform(0, 5000)
        add_wall(
            model,
            form,
            f"RW{number + 1}",
            draw.randrange(4000, 12_000, 50),
            at,
            draw.uniform(0, 360),
            **shape,
        )
    return model.save(path)
