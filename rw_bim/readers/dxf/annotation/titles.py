"""The texts that belong to a figure, and what they call it."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rw_bim.readers.dxf.drawn.sketch import Sketch, Text, around, local_text, size_of
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.drawing_words import (
    cut_through,
    is_mark,
    names_a_subject,
    names_other_member,
    names_type,
    names_wall,
    names_wall_without_soil,
    view_named,
    without_view,
)

_LONGEST_TITLE = 70  # letters
_MOST_TITLE_LINES = 3  # more texts of one size are labels
_ABOVE = 2.5  # a title above a view counts as so much farther off: it may be the next view's


class Titles(NamedTuple):
    name: str
    all: tuple[str, ...]
    declaration: str  # the text that calls it a retaining wall
    section: str  # the title that calls it a section
    other_view: str  # the title that calls it a plan, an elevation or another member
    other_member: str  # the largest text under it, where that names another member
    wall: str = ""  # the title that calls it a wall of some kind
    may_be_anothers: bool = False  # the title of its view lies nearer to other lines
    other_subject: str = ""  # the title or label that says what it is, and not that it may hold soil


def texts_by_figure(figures: list[Figure], sketch: Sketch) -> list[list[Text]]:
    """Each text goes to the nearest figure, if that is within the figure's own size."""
    tree = STRtree([around(figure.drawn, 0) for figure in figures])
    owned = []
    for index, figure in enumerate(figures):
        near = sketch.texts_in(around(figure.drawn, size_of(figure.drawn)))
        owned.append([text for text in near if index in tree.query_nearest(shapely.Point(text.centre))])
    for caption, window in sketch.captions:
        shown = tree.query(window, "intersects").tolist()
        spot = shapely.Point(caption.centre)
        if shown:
            index = min(shown, key=lambda each: figures[each].drawn.distance(spot))
            owned[index].append(_under(figures[index], caption) if len(shown) == 1 else caption)
    return owned


def _under(figure: Figure, caption: Text) -> Text:
    """A viewport's caption is that of its only figure, however much room lies between them."""
    left, bottom, right, _ = figure.polygon.bounds
    x, y = figure.frame.world(((left + right) / 2, bottom - 0.3 * size_of(figure.polygon))).tolist()
    return caption._replace(centre=(x, y))


def _is_its_own(title: Text, figure: Figure, sketch: Sketch) -> bool:
    """Whether a title, in the figure's frame, is in line with it and no other view begins just beyond."""
    left, bottom, right, top = figure.polygon.bounds
    start, _, end, _ = Polygon(title.corners()).bounds
    y, size = title.centre[1], size_of(figure.polygon)
    if start > right or end < left:
        return False
    away = -1 if y < (bottom + top) / 2 else 1
    strip = shapely.box(min(start, left), y - size, max(end, right), y + size)
    lines = figure.frame.local(sketch.lines[sketch.lines_in(figure.frame.world_polygon(strip))])
    offsets = (lines[:, :, 1] - y) * away
    rising = np.ptp(offsets, axis=1) > 3 * title.height  # no underline, and no box round the title
    beyond = offsets[rising & (offsets.min(axis=1) > 0)].min(initial=size)
    return bool(-offsets[offsets.max(axis=1) < -title.height].max(initial=-size) <= beyond)


def read_titles(figure: Figure, texts: list[Text], sketch: Sketch) -> Titles:
    left, bottom, right, top = figure.polygon.bounds
    size = size_of(figure.polygon)
    placed = []
    for text in (local_text(each, figure.frame) for each in texts):
        start, _, end, _ = Polygon(text.corners()).bounds
        y = text.centre[1]
        if len(text.text) <= _LONGEST_TITLE and start < right + 0.3 * size and end > left - 0.3 * size:
            placed.append((max(bottom - y, _ABOVE * (y - top), 0), text))
    placed.sort(key=lambda each: each[0])
    views = [
        (not _is_its_own(text, figure, sketch), text.text)
        for far, text in placed
        if view_named(text.text) and far < size
    ]
    may_be_anothers, view = min(views, key=lambda each: each[0], default=(False, ""))
    is_section = view_named(view) == "section"
    declaration = next((text.text for _, text in placed if declares_retaining(text.text)), "")
    names = [text for _, text in placed if _name_rank(text, figure)]
    names.sort(
        key=lambda text: (
            -round(text.height / max(each.height for _, each in placed), 1),
            -_name_rank(text, figure),
        )
    )
    caption = max(
        (text for _, text in placed if text.centre[1] < bottom), key=lambda text: text.height, default=None
    )
    titles = [text.text for text in names]
    return Titles(
        without_view(titles[0]) if titles else "",
        tuple(dict.fromkeys(titles[:3])),
        declaration,
        view if is_section else "",
        "" if is_section else view,
        caption.text if caption and names_other_member(caption.text) else "",
        next((text for text in (view, *titles[:1]) if names_wall(text) and not names_other_member(text)), ""),
        may_be_anothers,
        _other_subject(figure, [text for _, text in placed], view),
    )


def _other_subject(figure: Figure, texts: list[Text], view: str) -> str:
    """No list holds all that has an L for its section, so any title will do that names no wall."""
    _, bottom, _, top = figure.polygon.bounds
    tallest = max((text.height for text in texts), default=0)
    large = [text for text in texts if text.height > 0.9 * tallest]
    titles = [text.text for text in large if not bottom < text.centre[1] < top]
    if kind := next(filter(names_wall_without_soil, (view, *titles)), ""):
        return kind
    if view or len(large) > _MOST_TITLE_LINES:
        titles = list(filter(None, [cut_through(view)]))
    if any(names_wall(text.text) for text in large) or names_wall(view):
        return ""
    labels = [] if any(names_wall(text.text) for text in texts) else [text.text for text in texts]
    members = (text for text in labels if names_other_member(text) or names_wall_without_soil(text))
    return next(filter(names_a_subject, titles), "") or next(members, "")


def _name_rank(text: Text, figure: Figure) -> int:
    """How good a name the text is; 0 for none. A bare mark may be a bar's, unless it is large."""
    if view_named(text.text) == "other":
        return 0
    is_numbered = any(is_mark(word) for word in text.text.split())
    if declares_retaining(text.text) or (names_wall(text.text) and (is_numbered or is_mark(text.text))):
        return 2 + is_numbered
    if view_named(text.text) == "section":
        return 1 + is_numbered
    if names_type(text.text):  # below the base: above it, "TYPE 1" is a fill
        return int(text.centre[1] < figure.polygon.bounds[1])
    is_bar_or_grade = text.text[0] in "HTYRBCØø" and text.text[1:2].isdigit()
    return int(is_mark(text.text) and not is_bar_or_grade and text.height > 0.03 * size_of(figure.polygon))
