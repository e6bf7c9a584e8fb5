"""Asks about each size of a section that the drawing contradicts, or gives reason to doubt."""

import math
from collections.abc import Iterator

from rw_bim.model.section import Section
from rw_bim.model.units import significant
from rw_bim.model.wall import Question, Side
from rw_bim.readers.dxf.annotation.notes import quoted
from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.sizes.lengths import UNITS, Written
from rw_bim.readers.dxf.sizes.remarks import contradicting_remarks, part_with_break_line
from rw_bim.readers.dxf.sizes.scale import Scale, mismatch
from rw_bim.readers.recognition.drawing_words import (
    exaggeration_in,
    says_not_to_scale,
    says_size_varies,
)

_SAME = 0.006  # of the wall's height


def dimension_questions(scene: Scene, figure: Figure, scale: Scale, side: Side | None) -> Iterator[Question]:
    """One for each size whose dimension or note has another value than its lines, or none."""
    section = scene.section
    origin = figure.frame.local(scene.frame.origin)
    asked = set()
    for written in (*scale.misfits, *scale.letters):
        drawn = written.drawn * scale.millimetres
        low = (written.low - origin[written.axis or 0]) * scale.millimetres
        names, size = _size_spanned(section, side, written.axis, low, low + drawn)
        if names[0] in asked:
            continue
        asked.add(names[0])
        meant = size + _millimetres(written, drawn) - drawn
        value = f"{meant:.0f}" if written.value and meant > 0 else "…"
        words = f"{mismatch(written, scale.millimetres)}; write section.{names[0]} = {value} for this wall"
        yield _question(f"{words[0].upper()}{words[1:]}, or {size:.0f} if the lines are right", *names)
    for name, words in contradicting_remarks(scene):
        if name not in asked:
            asked.add(name)
            size = getattr(section, name)
            yield _question(
                f"{words} where {size:.0f} mm is drawn; write section.{name} = … for this wall", name
            )


def doubt_questions(
    scene: Scene, figure: Figure, scale: Scale, general: list[str], layout: str
) -> Iterator[Question]:
    """Doubts on the whole figure. Dimensions that agree with it both ways remove most of them."""
    section, own = scene.section, [text.text for text in scene.texts]
    if scale.rival:
        words = f"{scale.rival}; write drawing_unit = … at the top of the project file"
        yield Question(words, ("section.outline",), may_help=True)
    doubts = [figure.ambiguity, scale.enlarged]
    if varies := next(filter(says_size_varies, own), None):
        doubts.append("" if scale.letters else f"The drawing says {quoted(varies)}")
    if not scale.is_confirmed:
        if ratio := exaggeration_in(own) or exaggeration_in(general):
            for name in ("stem_height", "base_thickness"):
                size = getattr(section, name)
                yield _question(
                    f"A note gives heights another scale than widths; write section.{name} = "
                    f"{size / ratio:.0f} for this wall, or {size:.0f} if the lines are right",
                    name,
                )
        if any(map(says_not_to_scale, (*own, *general))):
            doubts.append("The drawing says that it is not to scale")
        if (broken := part_with_break_line(scene)) == "base":
            yield _question(
                "A break line crosses its base; write section.base_width = … for this wall, or "
                f"{section.base_width:.0f} if the lines are right",
                "base_width",
                "toe",
                "heel",
            )
        elif broken:
            doubts.append("A break line crosses its stem")
        if layout:
            doubts.append(f"It is drawn in the layout {layout!r}, where sizes are seldom true")
        doubts.append(_block_scale(scene, figure))
    if doubt := next(filter(None, doubts), None):
        yield _question(
            f"{doubt}; write its true sizes for this wall, or section.stem_height = "
            f"{section.stem_height:.0f} if it is read right",
            "stem_height",
        )


def _question(words: str, *names: str) -> Question:
    return Question(words, tuple(f"section.{name}" for name in (*names, "outline")), may_help=True)


def _block_scale(scene: Scene, figure: Figure) -> str:
    across, up = scene.sketch.strokes[figure.pieces[0].strokes[0]].placement.scales
    conversions = (a / b for a in UNITS.values() for b in UNITS.values())
    if math.isclose(across, up, rel_tol=1e-6) and any(math.isclose(up, c, rel_tol=1e-4) for c in conversions):
        return ""
    return f"Its block is placed at a scale of {' by '.join(dict.fromkeys(map(significant, (across, up))))}"


def _millimetres(written: Written, drawn: float) -> float:
    """In the unit that brings it nearest to what is drawn."""
    sizes = [written.value * UNITS[unit] for unit in ([written.unit] if written.unit else ("mm", "cm", "m"))]
    return min(sizes, key=lambda size: abs(math.log(size / drawn))) if written.value else 0.0


def _size_spanned(
    section: Section, side: Side | None, axis: int | None, low: float, high: float
) -> tuple[tuple[str, ...], float]:
    """The keys that would correct a stretch, the likeliest first, and that one's size as drawn."""
    slack = _SAME * section.top
    if axis != 0:
        if axis and section.key and high < slack:
            return ("key.depth",), section.key.depth
        if axis and high < section.base_thickness + slack:
            return ("base_thickness",), section.base_thickness
        return ("stem_height",), section.stem_height
    is_mirrored = side == "left" if side else section.toe > section.heel
    left, right = ("heel", "toe") if is_mirrored else ("toe", "heel")
    foot = section.toe, section.toe + section.stem_thickness
    stretches: list[tuple[tuple[str, ...], tuple[float, float]]] = [
        (("stem_thickness",), foot),
        (("stem_top_thickness",), section.stem_faces(section.top)),
        ((left,) if side else (left, right), (0, foot[0])),
        ((right,) if side else (right, left), (foot[1], section.base_width)),
    ]
    if key := section.key:
        stretches.append((("key.thickness",), (key.position, key.position + key.thickness)))
    for names, (start, end) in stretches:
        if abs(start - low) < slack and abs(end - high) < slack:
            return names, end - start
    return ("base_width", "toe", "heel"), section.base_width
