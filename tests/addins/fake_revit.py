"""A stand-in for Revit with pyRevit, whose model is a real Revit export."""

import runpy
import uuid
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from tests.writers.ifc import readback

FOOT = 304.8
STRUCTURE = (
    "Rebar",
    "RebarBarType",
    "RebarHostData",
    "RebarStyle",
    "RebarShapeDrivenAccessor",
    "RebarHookOrientation",
    "BarTerminationsData",
)

_CATEGORIES = {"IfcWall": "OST_Walls", "IfcFooting": "OST_StructuralFoundation", "IfcSlab": "OST_Floors"}
_SURVEY_POINT = (431_000_000.0, 207_000_000.0, 35_000.0)


def load_api(version):
    names = runpy.run_path(str(Path(__file__).with_name("fake_revit_api.py")), {"VERSION": version})
    return SimpleNamespace(**names)


class ProgressBar:
    cancelled = False
    cancel_after = None  # updates

    def __init__(self, title, indeterminate, cancellable):
        self._updates = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def update_progress(self, new_value, max_value):
        self._updates += 1
        self.cancelled = self._updates == self.cancel_after


class Output:
    def __init__(self):
        self.html = ""

    def print_html(self, html_str):
        self.html += html_str

    def linkify(self, element_ids):
        return f'<a href="revit://{element_ids._number}"></a>'


@cache
def meshes(export):
    """Of the export's walls, footings and floors, by GlobalId."""
    model = ifcopenshell.open(export)
    elements = (element for kind in _CATEGORIES for element in model.by_type(kind) if element.Representation)
    return {element.GlobalId: readback.triangles(element) for element in elements}


class Revit:
    def __init__(self, version, export, model_path):
        api = self.api = load_api(version)
        self._export = export
        self.alerts, self.output, self.exported = [], Output(), []
        self.progress_bar = type("ProgressBar", (ProgressBar,), {})
        doc = self.doc = api.Document()
        doc._data, doc._undo, doc._open, doc._exporter = {}, [], True, self._write_ifc
        doc._fails_on_commit, doc._has_rebar_shapes = False, True
        doc.PathName, doc.Application, doc.ParameterBindings = (
            str(model_path),
            api.Application(),
            api.BindingMap(),
        )
        doc.ParameterBindings._document = doc
        doc.ActiveView = api.View()._join(doc)
        api.FillPatternElement()._join(doc)
        self.door = api.Element()._join(doc, api.BuiltInCategory.OST_Doors)
        model = ifcopenshell.open(export)
        self.elements = {global_id: self._element(model.by_guid(global_id)) for global_id in meshes(export)}
        doc._open = None
        self.uidoc = api.UIDocument()
        self.uidoc.Document, self.uidoc.Selection = doc, api.Selection()
        self.select()

    def modules(self):
        """What the scripts may import."""
        api = self.api
        api.SpecTypeId.String = api.String
        structure = SimpleNamespace(**{name: getattr(api, name) for name in STRUCTURE if hasattr(api, name)})
        db = SimpleNamespace(
            **{name: item for name, item in vars(api).items() if name not in STRUCTURE and name[0].isupper()}
        )
        db.Structure = structure
        pyrevit = SimpleNamespace(
            revit=SimpleNamespace(uidoc=self.uidoc),
            forms=SimpleNamespace(
                alert=lambda msg, title: self.alerts.append(msg), ProgressBar=self.progress_bar
            ),
            script=SimpleNamespace(get_output=lambda: self.output),
        )
        return {
            "Autodesk.Revit": SimpleNamespace(DB=db),
            "Autodesk.Revit.DB": db,
            "System": SimpleNamespace(Guid=api.Guid),
            "System.Collections.Generic": SimpleNamespace(List=api.NetList),
            "pyrevit": pyrevit,
        }

    def select(self, *elements):
        self.uidoc.Selection._ids = [element.Id for element in elements]

    def undo(self):
        _, self.doc._data = self.doc._undo.pop()

    def state(self):
        assert self.doc._open is None
        return dict(self.doc._data)

    def parameters(self, element):
        bound = [value[0] for key, value in self.doc._data.items() if key[0] == "binding"]
        values = {options._name: element._get(options.GUID) for options in bound}
        return {name: value for name, value in values.items() if value is not None}

    def colour(self, element):
        for view_filter in self.doc._all(self.api.ParameterFilterElement):
            guid, value = view_filter._rule
            look = self.doc.ActiveView._get(view_filter.Id._number)
            if look and element._get(guid) == value:
                return look._colour._rgb
        return None

    def sets(self):
        return self.doc._all(self.api.Rebar)

    def bars(self, rebar):
        """The corners of each bar of a set, in mm."""
        count, spacing = rebar._get("layout")
        return [FOOT * (rebar._points + n * spacing * rebar._normal) for n in range(count)]

    def _element(self, exported):
        api = self.api
        category = next(name for kind, name in _CATEGORIES.items() if exported.is_a(kind))
        kind = api.WallFoundation if exported.is_a("IfcFooting") else api.Element
        element = kind()._join(self.doc, api.BuiltInCategory[category], int(exported.Tag))
        element.Name, element._global_id = exported.Name, exported.GlobalId
        element._export_id = uuid.UUID(ifcopenshell.guid.expand(exported.GlobalId))
        element._box = api.BoundingBoxXYZ()
        corners = readback.extents(meshes(self._export)[exported.GlobalId]) / FOOT
        element._box.Min, element._box.Max = (api.XYZ(*corner) for corner in corners)
        return element

    def _write_ifc(self, path, options):
        """The real export, with the bodies of the listed elements alone."""
        numbers = {int(number) for number in options["ElementsForExport"].split(";")}
        model = ifcopenshell.open(self._export)
        for exported in model.by_type("IfcElement"):
            element = self.elements.get(exported.GlobalId)
            if element and element.Id._number in numbers:
                self.exported.append(element)
                exported.GlobalId = element._get(self.api.BuiltInParameter.IFC_GUID) or exported.GlobalId
            elif not exported.is_a("IfcOpeningElement"):
                exported.Representation = None
        if options.get("SitePlacement") != "Internal":
            axes = model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement
            shifted = np.add(axes.Location.Coordinates, _SURVEY_POINT).tolist()
            model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement = model.createIfcAxis2Placement3D(
                model.createIfcCartesianPoint(shifted)
            )
        model.write(path)
        return True
