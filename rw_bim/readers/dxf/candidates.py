"""Makes a candidate wall of each figure."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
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
from rw_bim.readers.dxf.evidence import gather_evidence, only_other_views
from rw_bim.readers.dxf.figures import Figure
from rw_bim.readers.dxf.ground import Soil, read_floors, read_soil
from rw_bim.readers.dxf.neighbours import Neighbour, carried_questions, neighbour_questions
from rw_bim.readers.dxf.notes import note_questions, weaker_concrete
from rw_bim.readers.dxf.repairs import Repairs, describe_repairs, why_too_torn
from rw_bim.readers.dxf.scale import UNITS, Scale, settle_scale
from rw_bim.readers.dxf.scene import Scene
from rw_bim.readers.dxf.sketch import Frame, Sketch, Stroke, Text, around, size_of
from rw_bim.readers.dxf.supports import why_unsupported
from rw_bim.readers.dxf.titles import Titles, read_titles, texts_by_figure
from rw_bim.readers.dxf.upright import fullness, squared
from rw_bim.readers.recognition.declarations import declares_masonry, declares_retaining, why_another_kind
from rw_bim.readers.recognition.drawing_words import (
    marks_in,
    says_not_to_scale,
    says_varies,
)
from rw_bim.readers.recognition.evidence import weigh

_LEANING = math.radians(15)
_SYMBOL = re.compile(r"""["']?[^\W\d]\w?["']?""")  # such as H or B1, whose values stand in a table


@dataclass
class Sheet:
    """What the figures of one sketch share."""

    source: str
    sketch: Sketch
    repairs: Repairs
    header_unit: str | None
    unit: str | None

    @cached_property
    def view(self) -> str:
        return only_other_views(self.sketch)


class _View(NamedTuple):
    figure: Figure
    texts: list[Text]
    titles: Titles


def candidates(sheet: Sheet, figures: list[Figure]) -> Iterator[Wall]:
    """In the order in which they were drawn."""
    figures = sorted(figures, key=lambda figure: min(figure.pieces[0].strokes))
    owned = texts_by_figure(figures, sheet.sketch)
    taken = {text for texts in owned for text in texts}
    general = [text.text for text in sheet.sketch.texts if text not in taken]
    views = [
        _View(figure, texts, read_titles(figure, texts)) for figure, texts in zip(figures, owned, strict=True)
    ]
    tree = STRtree([figure.drawn for figure in figures])
    for view in views:
        near = (
            views[index] for index in tree.query(view.figure.drawn, "dwithin", 3 * size_of(view.figure.drawn))
        )
        others = [
            Neighbour(other.figure.drawn, bool(view.titles.section and other.titles.section))
            for other in near
            if other is not view and not other.titles.other_view
        ]
        if wall := _candidate(sheet, view, general, others):
            yield wall


def _candidate(sheet: Sheet, view: _View, general: list[str], others: list[Neighbour]) -> Wall | None:
    """`general` are the texts that stand by no figure."""
    figure, texts, titles = view
    notes = [text.text for text in texts]
    strokes = [sheet.sketch.strokes[index] for piece in figure.pieces for index in piece.strokes]
    blocks = [name for name in strokes[0].placement.blocks[::-1] if not name.startswith("*")]
    names = list(dict.fromkeys([*(stroke.layer for stroke in strokes), *blocks]))
    scale = settle_scale(figure, sheet.sketch, texts, sheet.header_unit, sheet.unit)
    mended = sheet.repairs.on(figure)
    repairs = describe_repairs(figure, mended, scale.millimetres)
    section, frame, unsupported = _section(figure, scale, rounded=bool(repairs))
    soil = Soil()
    floors: tuple[float, ...] = ()
    questions: list[Question] = []
    if section:
        scene = Scene(sheet.sketch, frame, section, texts)
        soil, floors = read_soil(scene), read_floors(scene)
        unsupported = why_another_kind(titles.declaration) or why_unsupported(scene)
        carried = [
            shapely.transform(shape, lambda points: points * scale.millimetres) for shape in figure.carried
        ]
        questions = [
            *soil.questions,
            *carried_questions(carried),
            *neighbour_questions(scene, soil, others),
            *note_questions(notes, general),
        ]
        if figure.ambiguity:
            line = f"section.stem_height = {section.stem_height:.0f}"
            words = f"{figure.ambiguity}; if it is read right, write {line} for this wall"
            questions.append(Question(words, ("section.stem_height",), may_help=True))
    if not _is_worth_listing(figure, scale, titles, names, soil):
        return None
    choice = weigh(gather_evidence(figure, section, titles, names, soil, sheet.sketch, sheet.view))
    doubt = figure.doubt or scale.doubt or _leaning(figure) or why_too_torn(mended, scale.millimetres)
    if doubt:
        section, soil, floors, questions = None, Soil(), (), []
    dimensions = [
        each.text for each in sheet.sketch.dimensions_in(around(figure.drawn, 0.1 * size_of(figure.drawn)))
    ]
    turned = [
        f"The section is drawn turned by {_degrees(figure)}, and was stood upright."
    ] * figure.frame.is_turned
    return Wall(
        id=strokes[0].id,
        name=titles.name or next(iter(blocks), ""),
        source=sheet.source,
        kind="dxf",
        segments=(Segment(0, NOMINAL_LENGTH, section, section, in_drawing=frame.affine),) if section else (),
        labels=tuple(dict.fromkeys([*titles.all, *marks_in(titles.name), *names])),
        selected=choice.selected,
        why=choice.why,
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
                    *_cautions(strokes, [text.text for text in texts], dimensions),
                )
            )
        ),
    )


def _section(figure: Figure, scale: Scale, rounded: bool) -> tuple[Section | None, Frame, str]:
    """The section and its own axes, or why there is none. A mended outline is good to a millimetre."""
    frame = figure.frame._replace(scale=scale.millimetres)
    outline = shapely.transform(squared(figure.polygon)[0], lambda points: points * scale.millimetres)
    if rounded:
        corner = np.array(outline.bounds[:2])
        outline = shapely.transform(outline, lambda points: _whole_if_near(points - corner) + corner)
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


def _cautions(strokes: list[Stroke], texts: list[str], dimensions: list[str]) -> Iterator[str]:
    across, up = strokes[0].placement.scales
    conversions = [a / b for a in UNITS.values() for b in UNITS.values()]
    if not (
        math.isclose(across, up, rel_tol=1e-6)
        and any(math.isclose(up, each, rel_tol=1e-4) for each in conversions)
    ):
        factors = " by ".join(dict.fromkeys(significant(factor) for factor in (across, up)))
        yield f"Its block is placed at a scale of {factors}; check its size."
    if any(says_varies(text) for text in (*texts, *dimensions)) or any(map(_SYMBOL.fullmatch, dimensions)):
        yield "The drawing says that a dimension varies; only the section as drawn is checked."
    if any(map(says_not_to_scale, texts)):
        yield "The drawing says that it is not to scale, and the section is read as drawn; check its sizes."
