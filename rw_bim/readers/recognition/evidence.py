"""What a reader saw of a candidate, and the one weighing that decides whether it is a retaining wall."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    """The kinds of evidence, the weightiest first."""

    ASKED_FOR = auto()  # the user's pattern fits it
    NO_SECTION = auto()  # what is drawn is a plan or an elevation
    MISPLACED = auto()  # it is called one, but its place speaks against that
    DECLARED = auto()  # its class, name, layer or title calls it a retaining wall
    HOLDS_SOIL = auto()  # terrain, ground lines or its place in a building or bridge show that it does
    SOMETHING_ELSE = auto()  # its shape, material or neighbours are those of another member
    UNSETTLED = auto()  # it may be one, and nothing settles it
    SHAPE = auto()  # it looks like one


_IN_FAVOUR = frozenset((Kind.ASKED_FOR, Kind.DECLARED, Kind.HOLDS_SOIL, Kind.SHAPE))


class Evidence(NamedTuple):
    kind: Kind
    words: str  # for the user


class Decision(NamedTuple):
    """Selected, offered, or neither: no wall."""

    selected: bool
    why: str
    offered: bool = False


def weigh(evidence: Iterable[Evidence]) -> Decision:
    """The weightiest evidence decides, and of equals the first."""
    deciding = min(evidence, key=lambda each: each.kind.value)
    return Decision(
        deciding.kind in _IN_FAVOUR, deciding.words, deciding.kind in (Kind.MISPLACED, Kind.UNSETTLED)
    )
