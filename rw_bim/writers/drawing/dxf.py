"""New drawings: the views at full size in model space, and the sheets that look at them in paper space."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.units import MM

from rw_bim.model.results import WallResult
from rw_bim.model.section import Point
from rw_bim.model.wall import Wall
from rw_bim.writers.drawing.dxf_entities import Plotter
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, one_line, wrap
from rw_bim.writers.drawing.paper.primitives import Block, Box, Sheet, Text
from rw_bim.writers.drawing.sheet.layout import wall_sheets
from rw_bim.writers.drawing.sheet.title_block import PAPER, verdict
from rw_bim.writers.drawing.views.selection import outline_views

_GAP = 15.0  # between views in model space, in mm at their scale
_VIEWPORT_MARGIN = 1.0
_NOT_IN_LAYOUT_NAMES = re.compile(r'[<>/\\":;?*|,=`%^]')


class _ModelSpace:
    """Places views side by side, in rows from the top down."""

    def __init__(self) -> None:
        self.drawing: Drawing = new("R2018", units=MM)
        for variable, value in (("$MEASUREMENT", 1), ("$LWDISPLAY", 1), ("$PSLTSCALE", 0), ("$LUPREC", 0)):
            self.drawing.header[variable] = value
        self._x = self._top = self._bottom = self._width = 0.0

    def new_row(self) -> None:
        self._x, self._top = 0.0, self._bottom

    def add(self, block: Block) -> Plotter:
        scale = block.scale or 1
        # On a round hundred, so that coordinates read well.
        origin = (round(self._x - block.box.left * scale, -2), round(self._top - block.box.top * scale, -2))
        plotter = Plotter(self.drawing.modelspace(), origin, scale)
        plotter.draw(block.figures)
        self._x += (block.box.width + _GAP) * scale
        self._bottom = min(self._bottom, self._top - (block.box.height + _GAP) * scale)
        self._width = max(self._width, self._x)
        return plotter

    def save(self, path: Path) -> None:
        box = Box(0, self._bottom, self._width, 0)
        self.drawing.set_modelspace_vport(max(box.height, box.width / 1.6, 1000) * 1.1, box.centre)
        self.drawing.modelspace().reset_extents((box.left, box.bottom, 0), (box.right, box.top, 0))
        self.drawing.saveas(path)


def write_dxf(results: Sequence[WallResult], path: Path) -> None:
    """A paper-space layout for each sheet of each wall."""
    model = _ModelSpace()
    layouts = model.drawing.layouts
    blank = layouts.names_in_taborder()[1]
    for number, result in enumerate(results, 1):
        sheets = wall_sheets(result)
        model.add(_heading(result, sheets))
        model.new_row()
        name = _NOT_IN_LAYOUT_NAMES.sub(" ", one_line(result.wall.name))[:40]
        for page, sheet in enumerate(sheets, 1):
            _add_layout(model, one_line(f"{number}.{page} {name}"), sheet)
        model.new_row()
    if results:
        layouts.delete(blank)
        layouts.set_active_layout(layouts.names_in_taborder()[1])
        model.drawing.header["$TILEMODE"] = 0  # opens on the first sheet
    model.save(path)


def _heading(result: WallResult, sheets: Iterable[Sheet]) -> Block:
    """Model space has no title block, and must still show whose views these are and whether it stands."""
    scale = max((block.scale or 0 for sheet in sheets for block, _ in sheet.blocks), default=0) or 25
    name = wrap(result.wall.name, LARGE, 200, 1) or ["Wall"]
    return Block(
        [Text(name[0], (0, 9), Layer.TEXT, LARGE), Text(verdict(result), (0, 0), _verdict_layer(result), 5)],
        scale,
    )


def _verdict_layer(result: WallResult) -> Layer:
    return Layer.STATUS if result.status == "pass" else Layer.STAMP


def _add_layout(model: _ModelSpace, name: str, sheet: Sheet) -> None:
    layout = model.drawing.layouts.new(name)
    layout.page_setup(size=PAPER, margins=(0, 0, 0, 0), name="ISO_full_bleed_A3", device="DWG To PDF.pc3")
    layout.dxf.layout_flags = 0  # each layout has its own PSLTSCALE, and our dashes are scaled already
    status = 1  # the order in which viewports are stacked; the paper itself is the first
    for block, origin in sheet.blocks:
        paper = Plotter(layout, origin)
        if block.scale is None:
            paper.draw(block.figures)
            continue
        window, status = block.box.grown(_VIEWPORT_MARGIN), status + 1
        target: Point = model.add(block).place(window.centre)
        layout.add_viewport(
            paper.place(window.centre),
            (window.width, window.height),
            target,
            window.height * block.scale,
            status,
            paper.on(Layer.VIEWPORTS),
        )


def write_dxf_sections(walls: Sequence[Wall], path: Path) -> None:
    """Geometry only: each wall's dimensioned sections, as they were found, in model space."""
    model = _ModelSpace()
    views = outline_views(walls)
    per_row = math.ceil(math.sqrt(2 * len(views)))
    for number, view in enumerate(views):
        if number % per_row == 0:
            model.new_row()
        model.add(view)
    model.save(path)
