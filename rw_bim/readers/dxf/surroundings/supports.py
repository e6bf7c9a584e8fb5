"""Signs that a section is not what it seems: it is held by something else, or is only part of a wall."""

import numpy as np
import shapely

from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.drawn.sketch import Floats, edges_of, lengths
from rw_bim.readers.recognition.drawing_words import support_named

_COVER = 15.0, 130.0  # mm
_OVERSHOOT = 200.0  # mm
_PILE = 140.0, 1600.0  # mm across


def why_unsupported(scene: Scene) -> str:
    if _is_inside_other_lines(scene):
        return "other lines run close round it, so it may be the bars of a wall whose outline is not closed"
    if _stem_goes_on(scene):
        return (
            "the stem's faces go on above it, so its outline is broken there; draw it as one closed polyline"
        )
    layers = dict.fromkeys(
        scene.strokes[index].layer for index in np.flatnonzero(_touching(scene, scene.lines)).tolist()
    )
    for text in (*(text.text for text in scene.texts), *layers):
        if support := support_named(text):
            return f"the drawing shows {support} ({text[:60]!r}), so it is no plain cantilever"
    for shows, support in (
        (_shows_rib, "counterforts or buttresses"),
        (_shows_piles, "piles"),
        (_shows_anchor, "anchors"),
    ):
        if shows(scene):
            return f"lines that look like {support} are drawn, so it is no plain cantilever"
    return ""


def shows_second_stem(scene: Scene) -> bool:
    """As of a tank or a channel: a narrow shape stands on the base, well apart from the stem."""
    section, lines = scene.section, _structure(scene)
    foot, head = lines[:, 0], lines[:, 1]
    front, rear = section.toe, section.toe + section.stem_thickness
    rises = (foot[:, 1] < section.base_thickness + 5) & (foot[:, 1] > -5)
    rises &= head[:, 1] > section.base_thickness + 0.3 * section.stem_height
    rises &= np.abs(head[:, 0] - foot[:, 0]) < 0.15 * (head[:, 1] - foot[:, 1])
    rises &= (foot[:, 0] > -5) & (foot[:, 0] < section.base_width + 5)
    rises &= np.maximum(front - foot[:, 0], foot[:, 0] - rear) > 2 * section.stem_thickness
    caps = lines[(np.abs(head[:, 1] - foot[:, 1]) < 5) & (lengths(lines) > 0.4 * section.stem_top_thickness)]
    caps = caps[lengths(caps) < 2 * section.stem_thickness]
    apart = np.abs(caps[:, :, None] - head[rises]).max(axis=3)
    return bool((apart < 5).any(axis=2).all(axis=1).any())


def _touching(scene: Scene, lines: Floats) -> np.ndarray:
    return np.asarray(shapely.dwithin(scene.section.polygon, shapely.linestrings(lines), 5))


def _structure(scene: Scene) -> Floats:
    """Lines that may be members, seen or hidden, each from its lower end to its upper."""
    lines = scene.lines[np.isin(scene.roles, ("outline", "hidden"))]
    falling = lines[:, 0, 1] > lines[:, 1, 1]
    lines[falling] = lines[falling, ::-1]
    return lines[lengths(lines) > 0]


def _is_inside_other_lines(scene: Scene) -> bool:
    lines = scene.lines[np.isin(scene.roles, ("outline", "hatch"))]
    followed = 0.0
    for start, end in edges_of(scene.section.polygon):
        length = float(np.hypot(*(end - start)))
        along = (end - start) / length
        out, on = (lines - start) @ (along[1], -along[0]), (lines - start) @ along
        parallel = (out.min(axis=1) >= _COVER[0]) & (out.max(axis=1) <= _COVER[1])
        followed += float(np.ptp(np.clip(on[parallel], 0, length), axis=1).sum().clip(max=length))
    return followed > 0.7 * scene.section.polygon.length


def _stem_goes_on(scene: Scene) -> bool:
    """Beyond a weep hole, a break or a gap. A dimension's extension lines are shorter."""
    section, lines = scene.section, _structure(scene)
    rise = lines[:, 1, 1] - lines[:, 0, 1]
    lines = lines[(lines[:, 1, 1] > section.top + 700) & (lines[:, 0, 1] < section.top + 400) & (rise > 0)]
    for (x1, y1), (x2, y2) in (section.front[-2:], section.rear[-2:]):
        if (
            y2 <= y1
            or not (np.abs(x1 + (lines[:, :, 1] - y1) * (x2 - x1) / (y2 - y1) - lines[:, :, 0]) < 5)
            .all(axis=1)
            .any()
        ):
            return False
    return True


def _alone(lines: Floats, chosen: np.ndarray) -> bool:
    """Whether one of the chosen lines is not merely a stroke of a hatch."""
    angles = np.arctan2(lines[:, 1, 1] - lines[:, 0, 1], lines[:, 1, 0] - lines[:, 0, 0])
    return any((np.abs(angles - angle) < 0.01).sum() <= 4 for angle in angles[chosen])


def _shows_rib(scene: Scene) -> bool:
    """A sloping line from far out on the base to high on the stem."""
    section, lines = scene.section, _structure(scene)
    foot, head = lines[:, 0], lines[:, 1]
    high = (head[:, 1] > section.base_thickness + 0.4 * section.stem_height) & (
        head[:, 1] < 1.15 * section.top
    )
    low = (foot[:, 1] < section.base_thickness + 0.2 * section.stem_height) & (foot[:, 1] > -_OVERSHOOT)
    on_toe = (
        (foot[:, 0] > -_OVERSHOOT)
        & (foot[:, 0] < 0.6 * section.toe)
        & (head[:, 0] > foot[:, 0] + 0.25 * section.toe)
    )
    heel_end = section.base_width
    on_heel = (foot[:, 0] < heel_end + _OVERSHOOT) & (foot[:, 0] > heel_end - 0.6 * section.heel)
    on_heel &= head[:, 0] < foot[:, 0] - 0.25 * section.heel
    chosen = high & low & (on_toe | on_heel) & (scene.distances(head) < max(500, 0.2 * section.top))
    return _alone(
        lines, chosen & (scene.distances(lines.mean(axis=1)) > 30) & _outside(scene, lines.mean(axis=1))
    )


def _outside(scene: Scene, points: Floats) -> np.ndarray:
    return ~np.asarray(shapely.intersects_xy(scene.section.polygon, points[:, 0], points[:, 1]))


def _shows_piles(scene: Scene) -> bool:
    """Two parallel lines that go deep from the underside, and not from corners as a dimension's do."""
    section, lines = scene.section, _structure(scene)
    foot, head = lines[:, 0], lines[:, 1]
    depth = section.key.depth if section.key else 0
    corners = np.array([x for x, _ in section.body])
    chosen = (
        (head[:, 1] > -110)
        & (head[:, 1] <= section.base_thickness)
        & (foot[:, 1] < -max(500, depth + 200))
        & (np.abs(head[:, 0] - foot[:, 0]) < 0.4 * (head[:, 1] - foot[:, 1]))
        & (head[:, 0] > 0)
        & (head[:, 0] < section.base_width)
        & (np.abs(head[:, 0, None] - corners).min(axis=1) > 5)
    )
    gaps = np.diff(np.unique(head[chosen, 0].round()))
    return bool(((gaps >= _PILE[0]) & (gaps <= _PILE[1])).any())


def _shows_anchor(scene: Scene) -> bool:
    """A long line that starts at one face of the stem, passes through it and dips into the ground."""
    section, lines = scene.section, _structure(scene)
    foot, head = lines[:, 0], lines[:, 1]
    run, fall = np.abs(head[:, 0] - foot[:, 0]), head[:, 1] - foot[:, 1]
    chosen = (
        (run > max(0.8 * section.top, 2500))
        & (fall > 0.08 * run)
        & (fall < 1.2 * run)
        & (head[:, 1] > section.base_thickness)
        & (head[:, 1] < section.top - 100)
        & (scene.distances(head) < 300)
    )
    through = shapely.length(shapely.intersection(section.polygon, shapely.linestrings(lines[chosen])))
    chosen[chosen] = through > 0.5 * section.stem_top_thickness
    return _alone(lines, chosen)
