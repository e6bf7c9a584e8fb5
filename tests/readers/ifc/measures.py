"""Measures of what was read, and an independent test of where it lies."""

import ifcopenshell.geom
import numpy as np
import pytest
import shapely

from tests.walls import sizes

TEE = (3000, 300, 300, 800, 1900, 400)  # the default of models.outlines


def to_2_mm(*values):
    return pytest.approx(values, abs=2)


def only_section(wall):
    """The sizes of a wall that can be checked and has one section throughout."""
    assert wall.unsupported == ""
    (segment,) = wall.segments
    assert segment.start_section == segment.end_section
    return sizes(segment.section)


def stations(wall):
    return [station for segment in wall.segments for station in (segment.start, segment.end)]


def selected(walls):
    return sorted(name for name, wall in walls.items() if wall.selected)


def points_outside(wall, file, margin=40, ids=None, inset=None):
    """The corners of its sections, set in by the margin, that lie in none of the kernel's meshes."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    elements = [file.by_guid(id) for id in ids] if ids else file.by_type("IfcElement")
    meshes = []
    for element in elements:
        if element.Representation and not element.is_a("IfcOpeningElement"):
            mesh = ifcopenshell.geom.create_shape(
                settings, element, geometry_library="hybrid-cgal-simple-opencascade"
            ).geometry
            meshes.append(np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3))] * 1000)
    points, inset = [], inset or margin
    for segment in wall.segments:
        fall = (segment.start_section.top - segment.end_section.top) / (segment.end - segment.start) * inset
        for section, other, station, drop in (
            (segment.start_section, segment.end_section, segment.start + inset, fall),
            (segment.end_section, segment.start_section, segment.end - inset, -fall),
        ):
            outline = np.array(section.outline)
            if len(other.outline) == len(outline):  # a haunch may fall with the top
                outline[:, 1] += (
                    (other.outline - outline)[:, 1].clip(max=0) * inset / (segment.end - segment.start)
                )
            corners = shapely.get_coordinates(shapely.Polygon(outline).buffer(-margin, join_style="mitre"))
            corners[:, 1] = corners[:, 1].clip(max=section.top - drop - margin)
            points += [wall.locate(segment, x, y, station) for x, y in corners]
    assert points
    return [point for point in points if not any(_encloses(mesh - point) for mesh in meshes)]


def _encloses(triangles):
    """Whether the triangles wind round the origin, by their solid angles."""
    a, b, c = (corner / np.linalg.norm(corner, axis=1)[:, None] for corner in triangles.transpose(1, 0, 2))
    volumes = (a * np.cross(b, c)).sum(axis=1)
    return abs(2 * np.arctan2(volumes, 1 + (a * b + b * c + c * a).sum(axis=1)).sum()) > 2 * np.pi
