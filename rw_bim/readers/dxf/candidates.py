"""Makes a candidate wall of each figure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely import STRtree

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.section import Section
from rw_bim.model.units import significant
from rw_bim.model.wall import NOMINAL_LENGTH, Question, Segment, Wall
from rw_bim.readers.dxf.annotation.notes import note_questions, weaker_concrete
from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.annotation.titles import Titles, read_titles, texts_by_figure
from rw_bim.readers.dxf.drawn.sketch import Frame, Sketch, Text, size_of
from rw_bim.readers.dxf.evidence import Seen, Subject, gather_evidence, subject_of
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.shapes.repairs import Repairs, describe_repairs, why_too_torn
from rw_bim.readers.dxf.shapes.upright import DEEPEST_GROOVE, fullness, squared, without_grooves
from rw_bim.readers.dxf.sizes.questions import dimension_questions, doubt_questions
from rw_bim.readers.dxf.sizes.scale import Scale, settle_scale
from rw_bim.readers.dxf.surroundings.ground import Soil, read_floors, read_soil
from rw_bim.readers.dxf.surroundings.neighbours import Neighbour, carried_questions, neighbour_questions
from rw_bim.readers.dxf.surroundings.supports import shows_second_stem, why_unsupported
from rw_bim.readers.recognition.declarations import declares_masonry, declares_retaining, why_another_kind
from rw_bim.readers.recognition.drawing_words import (
    marks_in,
    names_weep_hole,
)
from rw_bim.readers.recognition.evidence import weigh

_LEANING = math.radians(15)
_THICKEST_BLINDING = 160.0  # mm


@dataclass
class Sheet:
    """What the figures of one sketch share."""

    source: str
    sketch: Sketch
    repairs: Repairs
    header_unit: str | None
    unit: str | None
    layout: str  # empty for model space

    @cached_property
    def subject(self) -> Subject:
        return subject_of(self.sketch)


class _View(NamedTuple):
    figure: Figure
    texts: list[Text]
    titles: Titles


class _Found(NamedTuple):
    wall: Wall
    view: _View
    scene: Scene | None  # where it has a section
    soil: Soil


def candidates(sheet: Sheet, figures: list[Figure]) -> Iterator[Wall]:
    """In the order in which they were drawn."""
    figures = sorted(figures, key=lambda figure: min(figure.pieces[0].strokes))
    owned = texts_by_figure(figures, sheet.sketch)
    taken = {text for texts in owned for text in texts}
    general = [text.text for text in sheet.sketch.texts if text not in taken]
    titled = {text.text for text in taken}
    general += sheet.sketch.sheet_notes + [
        each.text for each, _ in sheet.sketch.captions if each.text not in titled
    ]
    views = [
        _View(figure, texts, read_titles(figure, texts, sheet.sketch))
        for figure, texts in zip(figures, owned, strict=True)
    ]
    found = [each for view in views if (each := _candidate(sheet, view, general))]
    tree = STRtree([each.view.figure.drawn for each in found])
    for each in found:
        wall, drawn = each.wall, each.view.figure.drawn
        if each.scene:
            near = (found[index] for index in tree.query(drawn, "dwithin", 3 * size_of(drawn)))
            others = [
                Neighbour(other.view.figure.drawn, _may_share_a_view(each, other))
                for other in near
                if other is not each and not other.view.titles.other_view
            ]
            wall = replace(
                wall, questions=(*wall.questions, *neighbour_questions(each.scene, each.soil, others))
            )
        yield wall


def _may_share_a_view(one: _Found, other: _Found) -> bool:
    if not one.scene or not other.scene or (one.view.titles.section and other.view.titles.section):
        return False
    ours, theirs = one.scene.frame, other.scene.frame
    return ours.scale == theirs.scale and abs(ours.angle - theirs.angle) < 0.01


def _candidate(sheet: Sheet, view: _View, general: list[str]) -> _Found | None:
    """`general` are the texts that stand by no figure."""
    figure, texts, titles = view
    notes = [text.text for text in texts]
    strokes = [sheet.sketch.strokes[index] for piece in figure.pieces for index in piece.strokes]
    blocks = [name for name in strokes[0].placement.blocks[::-1] if not name.startswith("*")]
    names = list(dict.fromkeys([*(stroke.layer for stroke in strokes), *blocks]))
    scale = settle_scale(figure, sheet.sketch, texts, sheet.header_unit, sheet.unit)
    mended = sheet.repairs.on(figure)
    repairs = describe_repairs(figure, mended, scale.millimetres)
    section, frame, unsupported = _section(figure, scale, repairs)
    soil, scene = Soil(), None
    floors: tuple[float, ...] = ()
    questions: list[Question] = []
    if section:
        scene = Scene(sheet.sketch, frame, section, texts)
        soil, floors = read_soil(scene), read_floors(scene)
        unsupported = why_another_kind(titles.declaration) or why_unsupported(scene)
        carried = [
            shapely.transform(shape, lambda points: points * scale.millimetres) for shape in figure.carried
        ]
        figure = replace(figure, ambiguity=figure.ambiguity or _ambiguity(figure, section, scale, notes))
        questions = [
            *dimension_questions(scene, figure, scale, soil.side),
            *doubt_questions(scene, figure, scale, general, sheet.layout),
            *soil.questions,
            *carried_questions(carried),
            *note_questions(notes, general),
        ]
    if not _is_worth_listing(figure, scale, titles, names, soil):
        return None
    torn = figure.doubt or _leaning(figure) or why_too_torn(mended, scale.millimetres)
    if not torn and scene and shows_second_stem(scene):
        torn = "it has more than one stem"
    doubt = torn or scale.doubt
    no_section = torn or (
        unsupported if section is None else "" if scale.assumption and titles.section else scale.doubt
    )
    seen = Seen(figure, section, titles, names, soil, scale, no_section, floors)
    choice = weigh(gather_evidence(seen, sheet.sketch, sheet.subject))
    if doubt:
        section, scene, soil, floors, questions = None, None, Soil(), (), []
    turned = [
        f"The section is drawn turned by {_degrees(figure)}, and was stood upright."
    ] * figure.frame.is_turned
    wall = Wall(
        id=strokes[0].id,
        name=titles.name or next(iter(blocks), ""),
        source=sheet.source,
        kind="dxf",
        segments=(Segment(0, NOMINAL_LENGTH, section, section, in_drawing=frame.affine),) if section else (),
        labels=tuple(dict.fromkeys([*titles.all, *marks_in(titles.name), *names])),
        selected=choice.selected,
        why=choice.why,
        offered=choice.offered,
        unsupported=doubt or unsupported,
        soil_side=soil.side,
        soil_side_evidence=soil.evidence,
        floors=floors,
        questions=tuple(questions),
        measured=soil.measured
        | weaker_concrete([*notes, *general])
        | ({"stem_material": "masonry"} if declares_masonry(titles.declaration) else {}),
        assumptions=tuple(filter(None, (scale.assumption, *turned))),
        warnings=tuple(
            dict.fromkeys(
                (
                    *scale.warnings,
                    *repairs,
                    *figure.notes,
                    *soil.warnings,
                )
            )
        ),
    )
    return _Found(wall, view, scene, soil)


def _section(figure: Figure, scale: Scale, repairs: list[str]) -> tuple[Section | None, Frame, str]:
    """The section and its own axes, or why there is none. What more it mends is added to `repairs`."""
    frame = figure.frame._replace(scale=scale.millimetres)
    outline = shapely.transform(squared(figure.polygon)[0], lambda points: points * scale.millimetres)
    if repairs:  # a mended outline is good to a millimetre
        corner = np.array(outline.bounds[:2])
        outline = shapely.transform(outline, lambda points: _whole_if_near(points - corner) + corner)
    if (filled := without_grooves(outline, DEEPEST_GROOVE)) is not outline:
        outline = filled
        repairs.append("A groove in a face was filled; the bars' cover must be kept behind it.")
    try:
        section, origin = section_from_outline(outline)
    except UnsupportedError as error:
        return None, frame, str(error)
    return section, frame.moved_to(origin), ""


def _whole_if_near(values: np.ndarray) -> np.ndarray:
    fives = np.round(values / 5) * 5
    return np.where(np.abs(values - fives) <= 0.6, fives, values)


def _is_worth_listing(figure: Figure, scale: Scale, titles: Titles, names: list[str], soil: Soil) -> bool:
    """A pattern selects every candidate that it fits, so a mere trapezium or a small symbol is none."""
    is_called_one = bool(titles.declaration or titles.section) and not titles.other_view
    is_on_its_layer = any(map(declares_retaining, names))
    if not scale.assumption:  # no unit gives it a wall's size
        return figure.is_shaped and (is_called_one or is_on_its_layer)
    is_convex = figure.polygon.area > 0.99 * figure.polygon.convex_hull.area
    if not is_convex:
        return True
    if figure.trial is None or titles.other_view or (figure.frame.is_turned and not figure.turned_with):
        return False
    has_level_top = abs(figure.trial.front[-1][1] - figure.trial.rear[-1][1]) < 0.02 * figure.trial.top
    return has_level_top and (
        is_called_one or is_on_its_layer or soil.side is not None or figure.slenderness > 1.3
    )


def _degrees(figure: Figure) -> str:
    return f"{significant(math.degrees(math.remainder(figure.frame.angle, math.tau)))}°"


def _leaning(figure: Figure) -> str:
    """Gravity walls are built leaning; only text that leans too shows that the view is turned instead."""
    leans = (
        figure.frame.is_turned
        and abs(figure.frame.angle) < _LEANING
        and figure.turned_with not in ("title", "text")
    )
    if leans and fullness(figure.polygon) > 0.45:
        return f"it leans by {_degrees(figure).lstrip('-')}, and the underside of its base is not level"
    return ""


def _ambiguity(figure: Figure, section: Section, scale: Scale, notes: list[str]) -> str:
    """What the lines leave open, once the figure's size is known."""
    is_bridged = any(piece.is_bridged for piece in figure.pieces)
    if is_bridged and not scale.is_confirmed and not any(map(names_weep_hole, notes)):
        return "The gap in its stem may be a break that shortens it"
    if not section.base_thickness and (bed := figure.bed * scale.millimetres) > _THICKEST_BLINDING:
        return f"The shape under it, {bed:.0f} mm thick, was left out and may be its footing"
    return ""
