"""What a reader saw of a candidate, and the one weighing that decides whether it is a retaining wall."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    """The kinds of evidence, the weightiest first."""

    ASKED_FOR = auto()  # the user's pattern fits it
    NO_SECTION = auto()  # what is drawn is a plan or an elevation
    DECLARED = auto()  # its class, name, layer or title calls it a retaining wall
    SOMETHING_ELSE = auto()  # its shape, material or neighbours are those of another member
    SHAPE = auto()  # it looks like one


_IN_FAVOUR = frozenset((Kind.ASKED_FOR, Kind.DECLARED, Kind.SHAPE))


class Evidence(NamedTuple):
    kind: Kind
    words: str  # for the user


class Decision(NamedTuple):
    selected: bool
    why: str


def weigh(evidence: Iterable[Evidence]) -> Decision:
    """The weightiest evidence decides, and of equals the first."""
    deciding = min(evidence, key=lambda each: each.kind.value)
    return Decision(deciding.kind in _IN_FAVOUR, deciding.words)
