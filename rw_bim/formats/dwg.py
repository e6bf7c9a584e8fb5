"""Turns a DWG into a DXF, by the ODA File Converter where it is installed, otherwise by ezdwg."""

import importlib
import importlib.util
import io
import math
import os
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagwriter import TagWriter

from rw_bim.model.errors import InputError

# Each kind that is copied from ezdwg, with the attributes that ezdxf calls the same.
_SAME_NAMES = {
    "LINE": "start end",
    "ARC": "center radius start_angle end_angle",
    "CIRCLE": "center radius",
    "ELLIPSE": "center major_axis",
    "TEXT": "text insert height rotation width halign valign",
    "MTEXT": "insert char_height text_direction attachment_point",
    "INSERT": "name insert xscale yscale zscale rotation",
    "DIMENSION": "defpoint defpoint2 defpoint3 text text_midpoint",
    "POINT": "location",
    "VIEWPORT": "center width height view_height view_twist_angle",
} | dict.fromkeys(("LWPOLYLINE", "POLYLINE_2D", "POLYLINE_3D", "SPLINE", "SOLID", "HATCH"), "")
_PLACES = {*" ".join(_SAME_NAMES.values()).split(), "points", "paths", "fit_points", "control_points"}
_FARTHEST = 1e15
_MASKS = {"WIPEOUT", "SPATIAL_FILTER"}
MASKS_LOST = "RWBIM_MASKS_LOST"  # a custom property of the converted drawing
_ELLIPSE_NAMES = {"ratio": "axis_ratio", "start_param": "start_angle", "end_param": "end_angle"}
_DIMENSION_TYPES = {"linear": 32, "aligned": 33}  # 32 marks one that owns its block


def convert_dwg(path: Path, folder: Path) -> tuple[Path, tuple[str, ...]]:
    """The DXF, written into `folder`, and what the user should know of the conversion."""
    target = folder / "converted.dxf"
    has_ezdwg = importlib.util.find_spec("ezdwg") is not None
    if oda := _find_oda():
        try:
            _by_oda(oda, path, target)
            return target, ()
        except OSError as error:
            if not has_ezdwg:
                raise InputError(str(path), f"the ODA File Converter could not read it: {error}") from error
    if has_ezdwg:
        return target, _by_ezdwg(path, target)
    raise InputError(
        str(path),
        'reading DWG needs a converter: run pip install "rw-bim[dwg]", or install the ODA File Converter, '
        "or save the drawing as DXF",
    )


def _find_oda() -> ModuleType | None:
    """On Windows it installs into a folder named after its version, where ezdxf does not look."""
    odafc = importlib.import_module("ezdxf.addons.odafc")
    programs = os.environ.get("PROGRAMFILES")
    if programs and not odafc.is_installed():
        for program in sorted(Path(programs).glob("ODA/*/ODAFileConverter.exe")):
            odafc.ezdxf.options.set("odafc-addon", "win_exec_path", str(program))
    return odafc if odafc.is_installed() else None


def _by_oda(odafc: ModuleType, path: Path, target: Path) -> None:
    # The converter takes a folder and a filter, which an odd file name would upset.
    copy = shutil.copyfile(path, target.with_name("source.dwg"))
    try:
        odafc.convert(copy, target, version="R2018", audit=False)
    except KeyError as error:
        raise OSError("on Linux it needs a display, or Xvfb") from error
    if not target.is_file():
        raise OSError("it wrote no drawing")


def _by_ezdwg(path: Path, target: Path) -> tuple[str, ...]:
    """Its own `to_dxf` spills blocks into model space, unscaled, so we copy what it has decoded."""
    ezdwg = importlib.import_module("ezdwg")
    try:
        document = ezdwg.read(str(path))
        source = document.edit(strict=False)
        kinds = {header[4] for header in ezdwg.raw.list_object_headers_with_type(str(path))}
        papers: dict[object, list[Any]] = {}
        for entity in document.paperspace().query("TEXT MTEXT VIEWPORT"):
            papers.setdefault(document.entity_placement(entity.handle), []).append(entity)
    except Exception as error:
        raise InputError(
            str(path),
            f"the DWG is damaged, or beyond ezdwg ({error}); "
            "save it as DXF, or install the ODA File Converter",
        ) from error
    finally:
        ezdwg.clear_decode_caches()
    drawing = new("R2018", units=source.header.get("insunits") or 0)
    for name, values in source.layers.items():
        _copy_layer(name, values, drawing)
    with_text = {name for name, block in source.blocks.items() if any(block.query("TEXT MTEXT"))}
    for dimension in source.modelspace().query("DIMENSION"):
        if dimension.dxf.get("geometry") not in with_text:
            _write_out(dimension.dxf)
    left_out = _copy_layout(source.modelspace(), drawing.modelspace())
    for name, block in source.blocks.items():
        left_out += _copy_layout(block, drawing.blocks.new(name, block.base_point))
    for number, entities in enumerate(papers.values(), 1):
        left_out += _copy_entities(entities, drawing.layouts.new(f"Sheet {number}"))
    if kinds & _MASKS:
        drawing.header.custom_vars.append(MASKS_LOST, "yes")
    drawing.saveas(target)
    counts = ", ".join(f"{count} {kind}" for kind, count in sorted(Counter(left_out).items()))
    return (
        "The DWG was converted by ezdwg, which keeps model space and the texts of layouts"
        + (f", less {counts}" if counts else "")
        + "; check the section against the drawing.",
    )


def _copy_layer(name: str, values: Mapping[str, Any], drawing: Drawing) -> None:
    if name not in drawing.layers:
        drawing.layers.new(name)
    layer = drawing.layers.get(name)
    layer.dxf.linetype = _linetype(values.get("linetype", "Continuous"), drawing)
    if 0 < values.get("color_index", 0) < 256:
        layer.color = values["color_index"]
    if values.get("frozen"):
        layer.freeze()
    if values.get("off"):
        layer.off()


def _linetype(name: str, drawing: Drawing) -> str:
    if name not in drawing.linetypes:
        drawing.linetypes.new(name)
    return name


def _copy_layout(source: Any, layout: BaseLayout) -> list[str]:
    return _copy_entities(source.query(), layout, source.attribs)


def _copy_entities(
    entities: Iterable[Any], layout: BaseLayout, attributes_of: Callable[[Any], Iterable[Any]] = lambda _: ()
) -> list[str]:
    """The kind of each entity that was left out, as unknown or badly decoded."""
    left_out = []
    for entity in entities:
        count = len(layout)
        try:
            if not _is_sound(entity.dxf):
                raise ValueError("badly decoded")
            copy = _copy_entity(entity.dxftype, entity.dxf, layout)
            if isinstance(copy, Insert):
                for text in (each.dxf for each in attributes_of(entity) if "insert" in each.dxf):
                    copy.add_attrib(text["tag"], text["text"], text["insert"], {"height": text["height"]})
            copy.export_dxf(TagWriter(io.StringIO()))  # what cannot be written would cost the whole file
        except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError, DXFError):
            left_out.append(entity.dxftype)
            if len(layout) > count:
                layout.delete_entity(layout[-1])
    return left_out


def _is_sound(value: object) -> bool:
    """Bits that are read out of step give numbers of any size, and names with control characters."""
    if isinstance(value, Mapping):
        names = (value.get(key) or "" for key in ("name", "pattern_name", "layer", "linetype"))
        normal = value.get("extrusion") or (0, 0, 1)
        is_readable = all(str(name).isprintable() for name in names) and math.hypot(*normal) > 1e-9
        return is_readable and all(_is_sound(each) for key, each in value.items() if key in _PLACES)
    if isinstance(value, list | tuple):
        return all(map(_is_sound, value))
    return not isinstance(value, float) or abs(value) < _FARTHEST


def _copy_entity(kind: str, values: Mapping[str, Any], layout: BaseLayout) -> DXFGraphic:
    attributes = {name: values[name] for name in _SAME_NAMES[kind].split()}
    for name in ("layer", "linetype", "invisible", "extrusion", "align_point", "geometry"):
        if values.get(name):
            attributes[name] = values[name]
    if layout.doc and "linetype" in attributes:
        _linetype(attributes["linetype"], layout.doc)
    if kind in ("LWPOLYLINE", "POLYLINE_2D"):
        bulges = [*(values.get("bulges") or ()), *[0] * len(values["points"])]
        corners = [
            (point[0], point[1], bulge) for point, bulge in zip(values["points"], bulges, strict=False)
        ]
        return layout.add_lwpolyline(corners, "xyb", close=values["closed"], dxfattribs=attributes)
    if kind == "POLYLINE_3D":
        return layout.add_polyline3d(values["points"], close=values["closed"], dxfattribs=attributes)
    if kind == "SOLID":
        return layout.add_solid(values["points"], attributes)
    if kind == "MTEXT":
        return layout.add_mtext(values["text"], attributes | {"width": values.get("rect_width") or 0})
    if kind == "HATCH":
        return _copy_hatch(values, layout, attributes)
    if kind == "SPLINE":
        return _copy_spline(values, layout, attributes)
    return layout.new_entity(kind, attributes | _other_names(kind, values))


def _other_names(kind: str, values: Mapping[str, Any]) -> dict[str, Any]:
    if kind == "ELLIPSE":
        return {ours: values[theirs] for ours, theirs in _ELLIPSE_NAMES.items()}
    if kind == "VIEWPORT":
        return {"view_center_point": values["view_center"], "view_target_point": values["view_target"]}
    if kind == "DIMENSION":
        return {"dimtype": _DIMENSION_TYPES[values["dimtype"]], "angle": values.get("angle") or 0}
    return {}


def _write_out(dimension: dict[str, Any]) -> None:
    """Its style is not copied, so without its block only the stored value tells of a scale factor."""
    if (shown := dimension.get("actual_measurement") or 0) > 0:
        number = f"{shown:.4f}".rstrip("0").rstrip(".")
        dimension["text"] = (dimension.get("text") or "<>").replace("<>", number)


def _copy_hatch(values: Mapping[str, Any], layout: BaseLayout, attributes: dict[str, Any]) -> DXFGraphic:
    """ezdwg gives every boundary as points."""
    boundaries = [[point[:2] for point in path["points"]] for path in values["paths"]]
    hatch = layout.add_hatch(dxfattribs=attributes)
    if not values.get("solid_fill"):
        lines = [
            [each[key] for key in ("angle", "base", "offset", "dashes")]
            for each in values.get("pattern_lines") or ()
        ]
        hatch.set_pattern_fill(values["pattern_name"], definition=lines)
    for points in boundaries:
        hatch.paths.add_polyline_path(points)
    return hatch


def _copy_spline(values: Mapping[str, Any], layout: BaseLayout, attributes: dict[str, Any]) -> DXFGraphic:
    spline = layout.add_spline(values["fit_points"] or None, values["degree"], attributes)
    spline.control_points, spline.knots, spline.weights = (
        values[key] for key in ("control_points", "knots", "weights")
    )
    return spline
