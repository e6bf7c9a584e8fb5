"""What single DXF entities draw, in the coordinates of the block that holds them."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.line import Line
from ezdxf.entities.mleader import MultiLeader
from ezdxf.entities.mtext import MText
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.entities.text import Text
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.path import Path, from_hatch, make_path
from ezdxf.tools.text import fast_plain_mtext, plain_text

_CURVES = frozenset({"LWPOLYLINE", "POLYLINE", "ARC", "ELLIPSE", "SPLINE"})
_CHORDS = 6  # to each Bézier curve, which spans a quarter circle at most
_LETTER_WIDTH = 0.75  # over the height
_STACKED = re.compile(r"\\S([^;]*?)([/#^])([^;]*);")
_LINEAR, _ALIGNED, _ORDINATE = 0, 1, 6
_ALONG_X = 64  # a flag of an ordinate dimension
_FEET_AND_INCHES = (3, 4)  # values of DIMLUNIT


class Lettering(NamedTuple):
    text: str
    centre: Vec3
    along: Vec3  # as long as the text is high
    width: float  # over the height


class Measurement(NamedTuple):
    text: str
    start: Vec3
    end: Vec3
    along: Vec3


def decoded(text: str) -> str:
    """Older drawings spell what their code page lacks as \\U+00FC."""
    if "\\" in text:
        text = decode_mif_to_unicode(decode_dxf_unicode(text))
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def chains(entity: DXFEntity) -> Iterator[list[Vec3]]:
    """Runs of points; a closed one ends where it began."""
    if isinstance(entity, Line):
        yield [entity.dxf.start, entity.dxf.end]
    elif isinstance(entity, DXFPolygon):
        for path in from_hatch(entity):
            for part in path.sub_paths():
                part.close()
                yield _flattened(part)
    elif isinstance(entity, Polyline) and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
        return
    elif isinstance(entity, Spline) and entity.dxf.degree == 1 and entity.control_point_count():
        yield Vec3.list(entity.control_points)
    elif entity.dxftype() in _CURVES:
        yield _flattened(make_path(entity))


def _flattened(path: Path) -> list[Vec3]:
    return list(path.flattening(math.inf, _CHORDS))


def lettering(entity: DXFEntity) -> Lettering | None:
    if isinstance(entity, MText):
        return _paragraph(entity)
    if isinstance(entity, MultiLeader) and (text := entity.context.mtext):
        words = _plain(text.default_content)
        along = text.text_direction * entity.context.char_height
        return Lettering(words, text.insert + along * (_width(words) / 2), along, _width(words))
    if not isinstance(entity, Text) or entity.dxftype() == "ATTDEF":
        return None
    words = " ".join(plain_text(decoded(entity.dxf.text)).split())
    width = _width(words) * entity.dxf.width
    along = Vec3.from_deg_angle(entity.dxf.rotation, entity.dxf.height)
    alignment, anchor, second = entity.get_placement()
    if second is not None:
        anchor = anchor.lerp(second)
    elif alignment.name.endswith(("LEFT", "RIGHT")):
        anchor += along * (width / 2 if alignment.name.endswith("LEFT") else -width / 2)
    if entity.dxf.valign < 2:
        anchor += along.orthogonal() / 2
    ocs = entity.ocs()
    return Lettering(words, ocs.to_wcs(anchor), ocs.to_wcs(along), width)


def _paragraph(entity: MText) -> Lettering:
    lines = _plain_lines(entity.text)
    width = max(map(_width, lines), default=0.0)
    if entity.dxf.get("width") and entity.dxf.char_height:
        width = min(width, entity.dxf.width / entity.dxf.char_height)
    along = entity.get_text_direction().normalize(entity.dxf.char_height)
    row, column = divmod(entity.dxf.attachment_point - 1, 3)
    centre = entity.dxf.insert + along * ((1 - column) * width / 2) + along.orthogonal() * ((row - 1) / 2)
    return Lettering(_plain(entity.text), centre, along, width)


def _plain_lines(marked: str) -> list[str]:
    """A stacked fraction is parted from its whole number, lest 10½ be read as 101/2."""
    unstacked = _STACKED.sub(lambda m: f" {m[1]}{'^' if m[2] == '^' else '/'}{m[3]}", decoded(marked))
    return [plain_text(line) for line in fast_plain_mtext(unstacked, split=True)]


def _plain(marked: str) -> str:
    return " ".join(" ".join(_plain_lines(marked)).split())


def _width(text: str) -> float:
    return _LETTER_WIDTH * len(text)


def leaders(entity: DXFEntity) -> Iterator[tuple[Vec3, Vec3]]:
    """The tip and the tail of each arrow."""
    if isinstance(entity, MultiLeader) and entity.context.mtext:
        for leader in entity.context.leaders:
            for line in leader.lines:
                if line.vertices:
                    yield Vec3(line.vertices[0]), entity.context.mtext.insert
    elif entity.dxftype() == "LEADER" and (vertices := getattr(entity, "vertices", None)):
        yield Vec3(vertices[0]), Vec3(vertices[-1])


def measurement(entity: Dimension) -> Measurement | None:
    if entity.dxftype() != "DIMENSION" or entity.dimtype not in (_LINEAR, _ALIGNED, _ORDINATE):
        return None
    if entity.dimtype == _ORDINATE:
        return _typed_ordinate(entity)
    start, end = Vec3(entity.dxf.defpoint2), Vec3(entity.dxf.defpoint3)
    if start.isclose(end):
        return None
    along = (end - start).normalize()
    if entity.dimtype == _LINEAR:
        along = entity.ocs().to_wcs(Vec3.from_deg_angle(entity.dxf.get("angle", 0)))
    return Measurement(_shown(entity, abs((end - start).dot(along))), start, end, along)


def _typed_ordinate(entity: Dimension) -> Measurement | None:
    """From its datum to its feature. One that shows its own measure contradicts nothing."""
    typed = entity.dxf.get("text", "") or "<>"
    if "<>" in typed:
        return None
    along = Vec3(1, 0) if entity.dxf.dimtype & _ALONG_X else Vec3(0, 1)
    return Measurement(_plain(typed), Vec3(entity.dxf.defpoint), Vec3(entity.dxf.defpoint2), along)


def _shown(entity: Dimension, measured: float) -> str:
    typed: str = entity.dxf.get("text", "") or "<>"
    if "<>" not in typed:
        return _plain(typed)
    if entity.doc and entity.doc.blocks.get(entity.dxf.get("geometry", "")):
        for part in entity.get_geometry_block() or ():
            if drawn := lettering(part):
                return drawn.text
    style = entity.override()
    inches = '"' if style.get("dimlunit") in _FEET_AND_INCHES else ""
    return _plain(typed.replace("<>", f"{measured * abs(style.get('dimlfac') or 1):.4f}{inches}"))
