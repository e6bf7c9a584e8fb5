"""Reads the wall sections of a DXF or DWG drawing.

drawn/         the drawing as one sketch of lines, texts and dimensions, less what is masked
shapes/        the closed shapes in it, and the figures among them that may be sections
annotation/    the titles, labels and notes of each figure
sizes/         its scale, and the dimensions that contradict its lines
surroundings/  its ground, neighbours and supports
evidence       whether it is a retaining wall
candidates     a wall of each figure, from all of these
own            the sections that rw-bim drew itself
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ezdxf.document import Drawing

from rw_bim.formats.dwg import MASKS_LOST
from rw_bim.formats.dxf import faults_as_input_errors, open_with_repairs
from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.patterns import matches
from rw_bim.model.wall import Question, Reading, Wall
from rw_bim.readers.dxf.annotation.notes import DISMISSED
from rw_bim.readers.dxf.candidates import Sheet, candidates
from rw_bim.readers.dxf.drawn.flatten import flatten
from rw_bim.readers.dxf.drawn.layouts import with_layout
from rw_bim.readers.dxf.drawn.sketch import Sketch
from rw_bim.readers.dxf.own import own_walls
from rw_bim.readers.dxf.shapes.figures import find_figures
from rw_bim.readers.dxf.shapes.pieces import find_pieces
from rw_bim.readers.dxf.shapes.repairs import Repairs
from rw_bim.readers.dxf.shapes.weep_holes import bridged
from rw_bim.readers.dxf.sizes.scale import HEADER_UNITS
from rw_bim.readers.recognition.drawing_words import Role

__all__ = ["read_dxf"]

_CONCRETE: tuple[Role, ...] = ("outline", "hatch")
_ANYTHING: tuple[Role, ...] = (*_CONCRETE, "ground", "hidden", "annotation")
_UNMASKED = Question(
    "The DWG has wipeouts or clipped blocks, and ezdwg shows what they hide; save it as DXF, or write "
    'open_question = "" for this wall if it is read right',
    (DISMISSED,),
    may_help=True,
)


def read_dxf(
    path: Path, patterns: Sequence[str] = (), limits: Limits = DEFAULT_LIMITS, unit: str | None = None
) -> Reading:
    """Every candidate in the drawing. `unit` is the project file's `drawing_unit`."""
    drawing, repairs = open_with_repairs(path, limits)
    header_unit = HEADER_UNITS.get(drawing.header.get("$INSUNITS", 0))
    walls: list[Wall] = []
    unread: list[str] = []
    for layout, sketch in _sketches(drawing, path):
        found = [*own_walls(sketch, str(path)), *_drawn_walls(sketch, str(path), layout, header_unit, unit)]
        walls += [_on_paper(wall, layout) for wall in found] if layout else found
        unread += sketch.unread
        if not layout and any(wall.selected for wall in walls):
            break
    if drawing.header.custom_vars.has_tag(MASKS_LOST):
        walls = [replace(wall, questions=(*wall.questions, _UNMASKED)) for wall in walls]
    unseen = ", ".join(dict.fromkeys(unread))
    if unseen and not walls:
        raise InputError(
            str(path), f"no section was found, but rw-bim cannot see {unseen}; bind or explode them"
        )
    notes = (*repairs, *[f"The drawing also holds {unseen}, which rw-bim cannot see."] * bool(unseen))
    return Reading(tuple(_finished(wall, patterns, notes) for wall in _told_apart(walls)))


def _sketches(drawing: Drawing, path: Path) -> Iterator[tuple[str, Sketch]]:
    """Model space, which has no name, and then each layout."""
    with faults_as_input_errors(path):
        model = flatten(drawing, drawing.modelspace())
        papers = [
            (layout, flatten(drawing, layout)) for layout in drawing.layouts if layout.is_any_paperspace
        ]
        for layout, paper in papers:
            model = with_layout(model, layout, paper)
    yield "", model
    yield from ((layout.name, paper) for layout, paper in papers)


def _drawn_walls(
    sketch: Sketch, source: str, layout: str, header_unit: str | None, unit: str | None
) -> list[Wall]:
    """Lines that their layer or linetype marks as no concrete are tried only if the others show nothing."""

    def walls_of(roles: Iterable[Role]) -> list[Wall]:
        pieces, repairs = find_pieces(sketch, tuple(roles))
        return list(
            candidates(
                Sheet(source, sketch, Repairs(repairs), header_unit, unit, layout),
                find_figures(sketch, bridged(pieces)),
            )
        )

    walls = walls_of(_CONCRETE)
    if walls or all(stroke.role in _CONCRETE for stroke in sketch.strokes):
        return walls
    why = "it is drawn in broken lines, or on a layer named for bars, ground or annotation"
    return [
        replace(wall, selected=False, offered=wall.selected or wall.offered, why=why)
        for wall in walls_of(_ANYTHING)
    ]


def _on_paper(wall: Wall, layout: str) -> Wall:
    """Bars are drawn into model space, where this section is not."""
    return replace(
        wall,
        segments=tuple(replace(segment, in_drawing=None) for segment in wall.segments),
        warnings=(*wall.warnings, f"It is drawn in the layout {layout!r}."),
    )


def _told_apart(walls: list[Wall]) -> Iterator[Wall]:
    """With a name for each, and no two ids or names alike."""
    ids: Counter[str] = Counter()
    names: Counter[str] = Counter()
    for number, wall in enumerate(sorted(walls, key=lambda wall: not wall.selected), 1):
        name = wall.name or f"Section {number}"
        ids[wall.id] += 1
        names[name] += 1
        yield replace(
            wall,
            id=wall.id if ids[wall.id] == 1 else f"{wall.id}#{ids[wall.id]}",
            name=name if names[name] == 1 else f"{name} ({names[name]})",
            labels=wall.labels if names[name] == 1 else tuple(dict.fromkeys((name, *wall.labels))),
        )


def _finished(wall: Wall, patterns: Sequence[str], notes: tuple[str, ...]) -> Wall:
    wall = replace(wall, warnings=(*notes, *wall.warnings))
    if not wall.selected and matches(patterns, wall.id, (wall.name, *wall.labels)):
        return replace(wall, selected=True, offered=False, why="a pattern fits it")
    return wall
