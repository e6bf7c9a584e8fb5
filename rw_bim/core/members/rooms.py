"""The room that a section leaves for the ends of bars in its base."""

import math
from collections.abc import Sequence
from itertools import pairwise

from rw_bim.core.members.hooks import Room, Turn
from rw_bim.model.reinforcement import Covers
from rw_bim.model.section import Chain, Section

_SLOPE_LOSS = 10.0  # mm that rounding may take from a bar whose bends are not square
_THIN_STEM = 350.0  # mm
_HIGHEST_TAIL = 1200.0  # mm above the base


def chamfers(section: Section) -> tuple[float, float]:
    """The largest chamfer on the base, and on the stem."""
    sizes = [0.0, 0.0]
    if section.outline != section.body:
        body = section.body
        for a, b, c in zip((body[-1], *body), body, (*body[1:], body[0]), strict=False):
            if (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]):
                part = b[1] > section.base_thickness + 0.5
                sizes[part] = max(sizes[part], min(math.dist(b, point) for point in section.outline))
    return sizes[0], sizes[1]


def past_chamfer(cover: float, chamfer: float) -> float:
    """The cover on one face of a corner at which a bar keeps `cover` to a 45° chamfer too."""
    return max(cover, chamfer + 0.6 * cover) if chamfer else cover


class Rooms:
    """Every room is described leftwards: the section is mirrored for a bar that runs to the right.

    `covers.front` is to the vertical bars of the face on the left.
    """

    def __init__(self, section: Section, covers: Covers, lowest_top: float) -> None:
        self.section, self._covers = section, covers
        self._ceiling = min(
            lowest_top - max(covers.front, covers.rear) - 50, section.base_thickness + _HIGHEST_TAIL
        )
        chamfer = chamfers(section)[0]
        end = past_chamfer(covers.bottom, chamfer)
        self._toe_top = section.toe_top or section.front[:1]
        start, finish = self._toe_top[0][0], (section.heel_top or section.rear[:1])[-1][0]
        # The values of x up to which the base's bars, and the stem's, keep their cover.
        self.end = start + (end if section.toe_top else max(end, covers.front))
        self._flush = self.end if section.toe_top or chamfer else start + covers.front
        self._other_end = finish - (end if section.heel_top else max(end, covers.rear))

    def _under_top(self, left: float, right: float) -> float:
        """The level of the top's cover, at its lowest between two values of x."""
        section = self.section
        edges = (*pairwise(section.toe_top), *pairwise(section.heel_top))
        slopes = [abs(b[1] - a[1]) / max(b[0] - a[0], 1) for a, b in edges if a[0] < right and b[0] > left]
        depth = min(section.base_depth(left), section.base_depth(right))
        return depth - self._covers.top * math.hypot(1, max(slopes, default=0))

    def _inside_left_face(self, level: float) -> float:
        """The x of the outside of a plumb bar that keeps its cover from the base up to a level."""
        front = self.section.front
        xs = [x for x, y in front if y <= level + self._covers.front] + [self.section.stem_faces(level)[0]]
        return max(max(xs) + self._covers.front * math.hypot(1, _lean(front)), self._flush)

    def starter(self, size: int, mats: float, *, away: bool = False) -> Room:
        """Of the right face's bars, whose feet stand on `mats`. With `away`, of the left face's."""
        section, covers = self.section, self._covers
        depth, floor = section.base_thickness, covers.bottom + mats
        face = section.front if away else section.rear
        lean = _lean(face)
        x = face[0][0] + (covers.front + size if away else -covers.rear) * math.hypot(1, lean)
        x = min(x, x - lean * (depth - floor))
        straight = depth - floor - size / 2 - _SLOPE_LOSS * bool(lean)
        end = self.end if section.toe_top else self._flush
        if self._under_top(end, x) < floor + size:  # a toe that tapers below the foot
            end = max(end, section.toe)
        if away:
            return Room(straight, x - end)
        top = self._under_top(end, end + size) - floor
        in_toe = [Turn(x - end, top, top)] * bool(section.toe_top)
        reach = min(self._ceiling, depth + 25 * size)
        in_stem = Turn(x - self._inside_left_face(reach), reach - floor, depth - floor)
        turns = sorted([*in_toe, in_stem], reverse=True)
        return Room(straight, x - end, turns, half_circle=not lean and len(face) == 2)

    def mat(self, size: int, face: str, longest: float) -> Room:
        """Of the bars of the overhang on the right, beyond the stem's right face."""
        section, covers, end = self.section, self._covers, self.end
        root, depth = section.rear[0][0], section.base_thickness
        level = all(y == depth for _, y in (*section.toe_top, *section.heel_top))
        own = section.heel_top[0][1] if section.heel_top else depth
        top = self._under_top(end, end + size)
        if face == "top" and not level:
            ridge = self._toe_top[-1][1] - self._toe_top[0][1] > 50 and own - section.heel_top[-1][1] > 50
            apart = own - self._toe_top[-1][1]
            if apart >= (10 if ridge else 1):  # the toe lies lower, and has bars of its own
                end, top = section.toe + max(covers.bottom, covers.front), own - covers.top
            elif apart <= -1:
                top = own - covers.top
            if root - end > longest + section.stem_thickness or _has_hollow(section.toe_top):
                return Room(min(root - end - size, longest), 0.0)
        inside = top - covers.bottom
        straight = root - end - size / 2 - (5 if level else _SLOPE_LOSS + size)
        loop = [Turn(inside, min(self._other_end - end, root - end + longest), root - end)]
        reach = min(self._ceiling, depth + longest / 2)
        if face == "bottom" and not section.toe_top and self._inside_left_face(reach) <= end:
            return Room(straight, max(reach - covers.bottom, inside))  # it turns up into the stem
        return Room(straight, inside, loop if level else ())

    def bob(self, size: int) -> float:
        """The outside length that a leg at the left end of a mat can have."""
        return self._under_top(self.end, self.end + size) - self._covers.bottom

    def diagonal(
        self, size: int, mats: float, anchorage: float, shortest: float, inside: float
    ) -> tuple[Chain, float]:
        """A bar across the corner of the right face and the base, from the top down; and its anchorage.

        In a thick stem it stays `inside` the left face's bars, to lie in one plane with them.
        """
        section, covers, half = self.section, self._covers, size / 2
        x, y = section.rear[0][0], section.heel_top[0][1]
        line = x + y - (max(covers.rear, covers.top) + half) * math.sqrt(2)
        reach = min(self._ceiling, y + section.stem_thickness + anchorage)
        left, floor = (
            self._inside_left_face(reach) + half + inside * (section.stem_thickness > _THIN_STEM),
            covers.bottom + mats + half,
        )
        left, right = max(left, line - reach), min(line - floor, self._other_end - half)
        upper, lower = (left, line - left), (right, line - right)
        middle = (x - y + line) / 2
        above, below = (middle - left) * math.sqrt(2), (right - middle) * math.sqrt(2)
        path = [upper, lower]
        if (rise := min(max(anchorage - above + 40, shortest), reach - upper[1])) >= shortest:
            path, above = [(left, upper[1] + rise), *path], above + rise
        if (run := min(max(anchorage - below + 40, shortest), self._other_end - right - 25)) >= shortest:
            path, below = [*path, (right + run, lower[1])], below + run
        return tuple(path), max(min(above, below) - 40, 0.0)


def _lean(face: Chain) -> float:
    (x1, y1), (x2, y2) = face[:2]
    return (x2 - x1) / (y2 - y1) if y2 > y1 else 0.0


def _has_hollow(top: Sequence[tuple[float, float]]) -> bool:
    """A bar cannot be bent round a re-entrant corner."""
    return any(
        (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]) + 1
        for a, b, c in zip(top, top[1:], top[2:], strict=False)
    )
