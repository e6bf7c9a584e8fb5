"""Figures as DXF entities."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf import const
from ezdxf.render.arrows import ARROWS

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper import dimensioning
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, one_line
from rw_bim.writers.drawing.paper.primitives import (
    ARROW_LENGTH,
    Dimension,
    Dot,
    Figure,
    Leader,
    Line,
    Text,
    Triangle,
)

APP_ID = "RWBIM"
FORMAT = 1  # of what we store under it
_TEXT_STYLE = "RWBIM"
_LONGEST_FACT = 255  # bytes
_RESULT_LAYERS = (Layer.BARS, Layer.CALLOUTS, Layer.SCHEDULE, Layer.NOTES, Layer.STAMP, Layer.STATUS)
_RESULT_TAG = (1000, "role=result")
_RESULT_TAGS = [(1000, f"format={FORMAT}"), _RESULT_TAG]
_ALIGNMENTS = {
    "left": TextEntityAlignment.LEFT,
    "centre": TextEntityAlignment.CENTER,
    "right": TextEntityAlignment.RIGHT,
}
_ATTACHMENTS = {
    "left": const.MTEXT_TOP_LEFT,
    "centre": const.MTEXT_TOP_CENTER,
    "right": const.MTEXT_TOP_RIGHT,
}
_CODES = re.compile(r"%[%<]|[\\^]")  # what CAD programs act on in a TEXT
# In MTEXT an empty group parts the characters of a code, and so leaves them as they are.
_MTEXT_ESCAPES = {"\\": "\\\\{}", "{": "\\{", "}": "\\}", "%": "%{}", "^": "^ "}


@dataclass(frozen=True)
class Plotter:
    """Draws on a layout: a mm of paper is `scale` units, turned about `origin` by `turn` degrees."""

    layout: BaseLayout
    origin: Point = (0.0, 0.0)
    scale: float = 1.0
    turn: float = 0.0

    @property
    def drawing(self) -> Drawing:
        assert self.layout.doc is not None
        return self.layout.doc

    @property
    def _is_r12(self) -> bool:
        return self.drawing.dxfversion <= const.DXF12

    def place(self, point: Point) -> Point:
        cos, sin = (self.scale * ratio(math.radians(self.turn)) for ratio in (math.cos, math.sin))
        return self.origin[0] + cos * point[0] - sin * point[1], self.origin[1] + sin * point[
            0
        ] + cos * point[1]

    def draw(self, figures: Iterable[Figure]) -> None:
        if APP_ID not in self.drawing.appids:
            self.drawing.appids.add(APP_ID)
        if _TEXT_STYLE not in self.drawing.styles:
            self.drawing.styles.add(_TEXT_STYLE, font="arial.ttf")
        for figure in figures:
            if isinstance(figure, Leader) and self._is_r12:
                self.draw(figure.parts)
                continue
            entity = self._entity(figure)
            if figure.layer in _RESULT_LAYERS:
                entity.set_xdata(APP_ID, _RESULT_TAGS)

    def _entity(self, figure: Figure) -> DXFGraphic:
        match figure:
            case Line():
                return self._line(figure)
            case Dot((x, y), radius, layer):  # a ring so wide that it has no hole
                return self._polyline(
                    ((x - radius / 2, y), (x + radius / 2, y)), layer, True, radius, bulge=1
                )
            case Triangle(points, layer):
                return self.layout.add_solid([self.place(point) for point in points], self.on(layer))
            case Text():
                return self._text(figure)
            case Leader(points, layer, has_arrow):
                attributes = self.on(layer) | {"has_arrowhead": int(has_arrow), "has_hookline": 0}
                return self.layout.add_leader(
                    map(self.place, points), self._dimension_style(), dxfattribs=attributes
                )
            case Dimension():
                return self._dimension(figure)

    def on(self, layer: Layer) -> dict[str, Any]:
        """The attributes of an entity on the layer, which is made if the drawing lacks it."""
        pen, drawing = layer.pen, self.drawing
        if layer.value not in drawing.layers:
            if pen.dashes and layer.value not in drawing.linetypes:
                strokes = [-length if index % 2 else length for index, length in enumerate(pen.dashes)]
                drawing.linetypes.add(layer.value, [sum(pen.dashes), *strokes])
            drawing.layers.add(
                layer.value,
                color=pen.colour_index,
                linetype=layer.value if pen.dashes else "Continuous",
                lineweight=round(100 * pen.weight),
                plot=layer is not Layer.VIEWPORTS,
            )
        return {"layer": layer.value, "ltscale": self.scale} if pen.dashes else {"layer": layer.value}

    def _line(self, line: Line) -> DXFGraphic:
        is_bar = line.layer is Layer.BARS
        entity: DXFGraphic
        if len(line.points) == 2 and not is_bar:
            entity = self.layout.add_line(
                self.place(line.points[0]), self.place(line.points[1]), self.on(line.layer)
            )
        else:
            entity = self._polyline(line.points, line.layer, line.closed, line.width * is_bar)
        if line.width and not is_bar:
            entity.dxf.lineweight = round(100 * line.width)
        if line.facts:
            facts = {"format": str(FORMAT), **line.facts}
            entity.set_xdata(APP_ID, [(1000, _fact(key, value)) for key, value in facts.items()])
        return entity

    def _polyline(
        self, points: Sequence[Point], layer: Layer, closed: bool, width: float, bulge: float = 0
    ) -> DXFGraphic:
        vertices = [(*self.place(point), bulge) for point in points]
        widths = ("default_start_width", "default_end_width") if self._is_r12 else ("const_width",)
        attributes = self.on(layer) | dict.fromkeys(widths if width else (), width * self.scale)
        add = self.layout.add_polyline2d if self._is_r12 else self.layout.add_lwpolyline
        entity: DXFGraphic = add(vertices, "xyb", close=closed, dxfattribs=attributes)
        return entity

    def _text(self, text: Text) -> DXFGraphic:
        attributes = self.on(text.layer) | {"style": _TEXT_STYLE, "rotation": self.turn + 90 * text.upwards}
        content, height = text.text, text.height * self.scale
        if _CODES.search(content) and not self._is_r12:
            top = (
                (text.at[0] - text.height, text.at[1])
                if text.upwards
                else (text.at[0], text.at[1] + text.height)
            )
            attributes |= {
                "char_height": height,
                "insert": self.place(top),
                "attachment_point": _ATTACHMENTS[text.align],
            }
            return self.layout.add_mtext("".join(_MTEXT_ESCAPES.get(c, c) for c in content), attributes)
        entity = self.layout.add_text(content, height=height, dxfattribs=attributes)
        return entity.set_placement(self.place(text.at), align=_ALIGNMENTS[text.align])

    def _dimension(self, dimension: Dimension) -> DXFGraphic:
        """With its picture drawn by us, so that the figure stays in the free place that was found for it."""
        picture = self.drawing.blocks.new_anonymous_block("D")
        Plotter(picture, self.origin, self.scale, self.turn).draw(dimension.parts)
        text = dimension.text
        middle = (
            (text.at[0] - SMALL / 2, text.at[1]) if text.upwards else (text.at[0], text.at[1] + SMALL / 2)
        )
        attributes = {
            "dimstyle": self._dimension_style(),
            "geometry": picture.name,
            "dimtype": const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
            "angle": self.turn + 90 * text.upwards,
            "defpoint": self.place(dimension.line_at),
            "defpoint2": self.place(dimension.start),
            "defpoint3": self.place(dimension.end),
            "text_midpoint": self.place(middle),
            "text": f"<>{dimension.suffix}",
            "actual_measurement": abs(dimension.end[text.upwards] - dimension.start[text.upwards])
            * self.scale,
        }
        return self.layout.new_entity("DIMENSION", self.on(Layer.DIMENSIONS) | attributes)

    def _dimension_style(self) -> str:
        """One for each scale, so that a dimension that the user edits keeps its look."""
        name = f"RWBIM-{self.scale:.4g}".replace(".", "_")
        if name not in self.drawing.dimstyles:
            sizes = {
                "dimscale": self.scale,
                "dimtxt": SMALL,
                "dimasz": ARROW_LENGTH,
                "dimtsz": dimensioning.TICK,
                "dimexo": dimensioning.STAND_OFF,
                "dimexe": dimensioning.OVERSHOOT,
                "dimgap": dimensioning.TEXT_GAP,
            }
            manner = {
                "dimtxsty": _TEXT_STYLE,
                "dimlfac": 1,
                "dimdec": 0,
                "dimtad": 1,
                "dimtmove": 2,
                "dimtih": 0,
                "dimtoh": 0,
            }
            self.drawing.dimstyles.add(name, dxfattribs=sizes | manner | {"dimldrblk": ARROWS.closed_filled})
        return name


def is_design_result(entity: DXFEntity) -> bool:
    """It was drawn by us, and holds only for the run that drew it."""
    return entity.has_xdata(APP_ID) and _RESULT_TAG in entity.get_xdata(APP_ID)


def _fact(key: str, value: str) -> str:
    literal = re.sub(
        r"\\(?=[UM]\+)", r"\\U+005C", one_line(value)
    )  # or it would be read as a character's code
    return f"{key}={literal}".encode()[:_LONGEST_FACT].decode(errors="ignore")
