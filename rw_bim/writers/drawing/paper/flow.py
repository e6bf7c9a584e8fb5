"""Matter that may run on from one column to the next: the notes and the schedule."""

from collections.abc import Sequence
from typing import NamedTuple

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.primitives import Block, Line, Text


class Row(NamedTuple):
    """Figures between y = 0 and y = -height, which are never parted."""

    height: float
    figures: Sequence[Line | Text]
    keep_with_next: bool = False


class Flow(NamedTuple):
    heading: Row
    continued: Row  # the heading of each further piece
    rows: Sequence[Row]

    @property
    def height(self) -> float:
        return self.heading.height + sum(row.height for row in self.rows)

    def split(self, room: float) -> tuple[Block | None, "Flow"]:
        """As much as fits in the room, and the rest."""
        used, count = self.heading.height, 0
        for number, row in enumerate(self.rows, 1):
            used += row.height
            if used > room:
                break
            if not row.keep_with_next:
                count = number
        if not count:
            return None, self
        return stacked([self.heading, *self.rows[:count]]), Flow(
            self.continued, self.continued, self.rows[count:]
        )


def stacked(rows: Sequence[Row]) -> Block:
    figures: list[Line | Text] = []
    drop = 0.0
    for row in rows:
        figures += [figure.moved(0, -drop) for figure in row.figures]
        drop += row.height
    return Block(_rules_joined(figures))


def _rules_joined(figures: Sequence[Line | Text]) -> list[Line | Text]:
    """A table's upright rules as one line each, not one a row."""
    joined: list[Line | Text] = []
    rules: dict[Point, tuple[int, Point]] = {}  # by its foot: each rule's place in the list, and its head
    for figure in figures:
        if isinstance(figure, Line) and not figure.width and len({x for x, _ in figure.points}) == 1:
            head, foot = ((round(x, 3), round(y, 3)) for x, y in figure.points)
            index, head = rules[foot] = rules.pop(head, (len(joined), head))
            joined[index : index + 1] = [figure._replace(points=(head, foot))]
        else:
            joined.append(figure)
    return joined
