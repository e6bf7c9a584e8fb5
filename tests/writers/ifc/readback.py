"""Written IFC as other programs see it: ifcopenshell's kernel, its validator, and web-ifc."""

import json
import shutil
import subprocess

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest

from tests.walls import ROOT

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")


def faults(model, express_rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=express_rules)
    return [f"{fault.get('instance')}: {fault['message']}" for fault in logger.statements]


def triangles(element):
    """In world coordinates and mm."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    corners = 1000 * np.reshape(shape.geometry.verts, (-1, 3))
    return corners[np.reshape(shape.geometry.faces, (-1, 3))]


def volume(mesh):
    """m³; negative if the faces look inwards."""
    return np.linalg.det(mesh - mesh[0, 0]).sum() / 6e9


def extents(points):
    points = np.reshape(points, (-1, 3))
    return np.array([points.min(axis=0), points.max(axis=0)])


def inside(points, meshes):
    """For each point, whether it lies in any of the closed meshes, by their winding numbers."""
    found = np.zeros(len(points), bool)
    for mesh in meshes:
        a, b, c = (mesh[None, :, corner] - np.asarray(points)[:, None] for corner in range(3))
        la, lb, lc = (np.linalg.norm(ray, axis=2) for ray in (a, b, c))
        below = la * lb * lc + (a * b).sum(2) * lc + (b * c).sum(2) * la + (c * a).sum(2) * lb
        found |= abs(np.arctan2((a * np.cross(b, c)).sum(2), below).sum(1)) > np.pi
    return found


def web_ifc_boxes(path):
    """For each IfcReinforcingBar's GlobalId, the lowest and the highest corner of each of its bars."""
    folder = ROOT / "tests" / "node"
    node = shutil.which("node")
    if not node or not (folder / "node_modules" / "web-ifc").is_dir():
        pytest.skip("web-ifc needs node, and `npm install` in tests/node")
    run = subprocess.run([node, folder / "mesh_bars.js", path], capture_output=True, text=True, check=True)
    return {key: np.array(boxes) for key, boxes in json.loads(run.stdout.splitlines()[-1]).items()}


def properties(element, name):
    values = ifcopenshell.util.element.get_pset(element, name)
    return values and {key: value for key, value in values.items() if key != "id"}


def steel_mass(model):
    """kg, from the bars' quantities in whatever unit they have."""
    total = 0
    for bar in model.by_type("IfcReinforcingBar"):
        quantities = ifcopenshell.util.element.get_pset(bar, "Qto_ReinforcingElementBaseQuantities")
        quantity = next(q for q in model.by_id(quantities["id"]).Quantities if q.Name == "Weight")
        unit = quantity.Unit or ifcopenshell.util.unit.get_project_unit(model, "MASSUNIT")
        if unit.is_a("IfcConversionBasedUnit"):
            factor = unit.ConversionFactor
            total += (
                quantity.WeightValue * factor.ValueComponent.wrappedValue * _kilograms(factor.UnitComponent)
            )
        else:
            total += quantity.WeightValue * _kilograms(unit)
    return total


def _kilograms(unit):
    return {None: 1e-3, "KILO": 1, "MEGA": 1000}[unit.Prefix]
