"""What a run found. Every writer prints from these and from nothing else."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from rw_bim.model.cage import Cage
from rw_bim.model.errors import FileError
from rw_bim.model.forces import LoadCase, MemberDiagram, Piece, Situation, SlipCircle
from rw_bim.model.formula import Entry
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.section import Section
from rw_bim.model.site import Site
from rw_bim.model.wall import Segment, Side, Wall

Status = Literal["pass", "fail", "needs_input", "unsupported"]

_DETAILING_RULES = frozenset(
    (
        "minimum_steel",
        "maximum_steel",
        "spacing",
        "clear_spacing",
        "distribution",
        "cover",
        "anchorage",
        "mandrel",
        "strut",
        "diagonal",
        "laps",
        "concrete",
    )
)


class Check(NamedTuple):
    """One effect against one resistance. With factors of safety, the resistance is divided by the factor."""

    id: str
    combination: str  # empty for a rule that no load enters
    effect: float | None  # None where it could not be computed, which fails
    resistance: float
    unit: str
    clause: str
    where: str = ""  # level and face, load pattern, or "undrained"
    working: Sequence[Entry] = ()
    note: str = ""  # why nothing resists, or why there is no effect
    load_case: LoadCase | None = None
    base_pressure: Sequence[Piece] = ()  # kN/m² against x in metres
    circle: SlipCircle | None = None
    factor_of_safety: float | None = None  # the one achieved, where the standard works with them

    @property
    def utilisation(self) -> float | None:
        if self.effect is None or not 0 < self.resistance < math.inf:
            return None
        ratio = self.effect / self.resistance
        return ratio if math.isfinite(ratio) else None

    @property
    def passed(self) -> bool:
        return (
            self.effect is not None
            and -math.inf < self.effect <= self.resistance < math.inf
            and self.resistance > 0
        )

    @property
    def severity(self) -> float:
        """The utilisation, for sorting: infinite where there is none."""
        utilisation = self.utilisation
        return math.inf if utilisation is None else utilisation

    @property
    def is_detailing_rule(self) -> bool:
        return self.id.rpartition(".")[2] in _DETAILING_RULES


def governing_check(checks: Iterable[Check]) -> Check | None:
    """The worst check. A detailing rule that is met governs nothing: bars are chosen to just meet it."""
    return max(checks, key=lambda c: (not c.passed, not c.is_detailing_rule, c.severity), default=None)


class Reaction(NamedTuple):
    """The design force, in kN/m, on something that holds the wall and that the user must design."""

    support: Literal["prop", "base"]
    combination: str
    force: float
    basis: str
    height: float | None = None  # of a prop, in mm above the top of the base
    moment: float | None = None  # kNm/m, on a slab


class Chapter(NamedTuple):
    """Working that several checks share: materials, weights, the forces in a member."""

    title: str
    working: Sequence[Entry]
    load_case: LoadCase | None = None
    base_pressure: Sequence[Piece] = ()


@dataclass(frozen=True)
class Case:
    """One section checked with the soil on one side. `section` has its toe on the left."""

    section: Section
    station: float
    soil_side: Side  # of the wall as it was found
    site: Site
    checks: tuple[Check, ...]
    weights: Chapter
    situations: tuple[Situation, ...]  # one for each combination
    members: tuple[Chapter, ...] = ()  # materials, then how each member's forces arise
    reactions: tuple[Reaction, ...] = ()
    # Only a report needs these, so they are computed when called.
    diagrams: Callable[[], Sequence[MemberDiagram]] = field(default=tuple, compare=False, repr=False)
    fixity: float = 1.0  # the share that the footing of a propped stem takes of what a fixed foot gives it

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)

    @cached_property
    def governing(self) -> Check:
        check = governing_check(self.checks)
        assert check is not None
        return check


@dataclass(frozen=True)
class SegmentResult:
    """`segment` and `reinforcement` have the toe on the left, as the wall's governing case has it.

    The bars satisfy every case: both ends, and both ways round where the soil's side is unknown.
    """

    segment: Segment
    cases: tuple[Case, ...]
    reinforcement: Reinforcement | None


@dataclass(frozen=True)
class Quantities:
    """For the whole wall: m³, m² and kg. `steel` is None until there is a cage."""

    concrete: float
    masonry: float
    formwork: float
    steel: float | None = None


@dataclass(frozen=True)
class WallResult:
    wall: Wall
    status: Status
    segments: tuple[SegmentResult, ...] = ()
    reason: str = ""  # for needs_input and unsupported: what is missing, or what cannot be done
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    advice: tuple[str, ...] = ()  # what would mend a failure
    quantities: Quantities | None = None
    cage: Cage | None = None  # only on a wall that passes, and only after detailing

    @property
    def cases(self) -> tuple[Case, ...]:
        return tuple(case for segment in self.segments for case in segment.cases)

    @property
    def case(self) -> Case | None:
        """The governing one."""
        return max(self.cases, key=lambda case: case.governing.severity, default=None)

    @property
    def checks(self) -> tuple[Check, ...]:
        case = self.case
        return case.checks if case else ()

    @property
    def governing(self) -> Check | None:
        case = self.case
        return case.governing if case else None

    @property
    def section(self) -> Section | None:
        case = self.case
        return case.section if case else self.wall.section


@dataclass(frozen=True)
class RunResult:
    walls: tuple[WallResult, ...]
    errors: tuple[FileError, ...] = ()
