"""A model's building and terrain as triangles and edges, to be shown."""

from pathlib import Path

import numpy as np
from ifcopenshell import geom

from rw_bim.formats.ifc import open_ifc
from rw_bim.model.limits import Limits
from rw_bim.model.scenery import MOST_POINTS, Scenery, no_points
from rw_bim.readers.ifc.geometry.placement import Entity
from rw_bim.readers.recognition.model_words import hints

_TERRAIN = ("IfcSite", "IfcGeographicElement", "IfcEarthworksFill", "IfcGeotechnicalStratum")
_CLUTTER = (
    "IfcFeatureElement",
    "IfcVirtualElement",
    "IfcFurnishingElement",
    "IfcDistributionElement",
    "IfcElementComponent",
    "IfcReinforcingElement",
    "IfcDoor",
    "IfcWindow",
    "IfcRailing",
    "IfcCovering",
)


def model_scenery(path: Path, limits: Limits) -> Scenery:
    model = open_ifc(path, limits)
    products = (*model.by_type("IfcSite"), *model.by_type("IfcElement"))
    shown = [each for each in products if each.Representation and not _is_clutter(each)]
    settings: Entity = geom.settings()
    settings.set("use-world-coords", True)
    settings.set("no-normals", True)
    settings.set("mesher-linear-deflection", 0.02)
    lines, faces, terrain = [no_points()], [no_points()], [no_points()]
    elements: dict[str, slice] = {}
    corners = total = 0
    shapes: Entity = geom.iterate(settings, model, include=shown) if shown else ()
    for shape in shapes:
        mesh, product = shape.geometry, model.by_id(shape.id)
        points = np.reshape(mesh.verts, (-1, 3)) * 1000
        if not np.isfinite(points).all():
            continue
        if (total := total + len(mesh.faces) + len(mesh.edges)) > MOST_POINTS:
            break
        triangles = points[np.array(mesh.faces, dtype=np.intp)]
        if _is_terrain(product):
            terrain.append(triangles)
            continue
        faces.append(triangles)
        lines.append(points[np.array(mesh.edges, dtype=np.intp)])
        elements[product.GlobalId] = slice(corners, corners := corners + len(triangles))
    return Scenery(np.vstack(lines), np.vstack(faces), np.vstack(terrain), elements, total <= MOST_POINTS)


def _is_clutter(product: Entity) -> bool:
    return not product.is_a("IfcBuildingElementPart") and any(map(product.is_a, _CLUTTER))


def _is_terrain(product: Entity) -> bool:
    return any(map(product.is_a, _TERRAIN)) or (
        not product.is_a("IfcWall") and "terrain" in hints(product.Name or "")
    )
