"""Reads a written DXF as a plotter would, with ezdxf's own fonts and geometry and none of our layout code."""

import math
from dataclasses import dataclass, field

import ezdxf
import shapely
from ezdxf import disassemble
from ezdxf.tools.text_size import mtext_size
from shapely.affinity import affine_transform

BORDER = shapely.box(19.9, 9.9, 410.1, 287.1)


@dataclass
class Page:
    name: str
    texts: list = field(default_factory=list)  # (words, box, height of capitals)
    lines: list = field(default_factory=list)  # (layer, shape)

    @property
    def words(self):
        return " ".join(words for words, _, _ in self.texts)

    def add(self, entities, matrix=(1, 0, 0, 1, 0, 0)):
        for entity, shape in _shapes(entities):
            self.add_shape(entity, affine_transform(shape, matrix), matrix[0])
        return self

    def add_shape(self, entity, shape, factor):
        if entity.dxftype() in ("TEXT", "MTEXT"):
            height = entity.dxf.height if entity.dxftype() == "TEXT" else entity.dxf.char_height
            self.texts.append((entity.plain_text(), shape, height * factor))
        else:
            self.lines.append((entity.dxf.layer, shape))

    def overlaps(self):
        boxes = [box for _, box, _ in self.texts]
        names = [words for words, _, _ in self.texts] + [layer for layer, _ in self.lines]
        tree = shapely.STRtree(boxes + [shape for _, shape in self.lines])
        return [(self.name, names[a], names[b]) for a, b in tree.query(boxes, "intersects").T if a < b]

    def off_the_sheet(self):
        things = [*((words, box) for words, box, _ in self.texts), *self.lines]
        return [(self.name, name) for name, shape in things if not BORDER.contains(shape)]


def _measured(entity):
    """An MTEXT of no width is one line in CAD programs, but `disassemble` would break it at every word."""
    if entity.dxftype() == "MTEXT" and not entity.dxf.get("width"):
        entity.dxf.width = 1.02 * mtext_size(entity).total_width
    return entity


def _shapes(entities):
    for primitive in disassemble.to_primitives(map(_measured, disassemble.recursive_decompose(entities))):
        entity = primitive.entity
        if entity.dxftype() in ("TEXT", "MTEXT"):
            yield entity, shapely.MultiPoint([point.vec2 for point in primitive.vertices()]).convex_hull
        elif entity.dxftype() == "LWPOLYLINE":
            points = [point.vec2 for point in ezdxf.path.make_path(entity).flattening(math.inf, 4)]
            yield entity, shapely.LineString(points)
        elif len(points := [point.vec2 for point in primitive.vertices()]) > 1:
            yield entity, shapely.LineString(points)


def pages(path):
    """Each layout with what its viewports show. It fails if the audit does, or a viewport cuts anything."""
    drawing = audited(path)
    model = list(_shapes(drawing.modelspace()))
    tree = shapely.STRtree([shape for _, shape in model])
    found = []
    for name in drawing.layouts.names_in_taborder()[1:]:
        layout = drawing.layouts.get(name)
        page = Page(name).add(entity for entity in layout if entity.dxftype() != "VIEWPORT")
        for viewport in layout.viewports()[1:]:
            window = shapely.box(*viewport.get_modelspace_limits())
            factor, target = viewport.get_scale(), viewport.dxf.view_center_point
            x, y, _ = viewport.dxf.center - target * factor
            for index in sorted(tree.query(window, "intersects")):
                entity, shape = model[index]
                assert window.contains(shape), f"{name}: a viewport cuts {entity}"
                page.add_shape(entity, affine_transform(shape, (factor, 0, 0, factor, x, y)), factor)
        found.append(page)
    return found


def assert_legible(sheets):
    assert sheets
    for page in sheets:
        assert page.overlaps() == []
        assert page.off_the_sheet() == []
        assert min(height for _, _, height in page.texts) >= 1.8 - 1e-6  # the least of ISO 3098


def words_on(sheets):
    return " ".join(page.words for page in sheets)


def audited(path):
    drawing = ezdxf.readfile(path)
    auditor = drawing.audit()
    assert [fault.message for fault in (*auditor.errors, *auditor.fixes)] == []
    return drawing


def on_layer(layout, name):
    return layout.query(f'*[layer=="RWBIM-{name}"]')
