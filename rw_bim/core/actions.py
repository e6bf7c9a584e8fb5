"""Actions on a wall, the patterns in which they come, and their partial factors."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Literal, NamedTuple, Protocol

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.forces import Combination, Force, LoadCase, Piece

# A thrust drives the wall towards its toe, or resists that. A weight may help or harm.
Sense = Literal["drives", "resists", "weight", "uplift"]
PointLoad = tuple[float, float, float]  # position, force, couple

# Line and strip loads on the retained ground are taken in each of two ways, and the worse governs.
Theory = Literal["", "elastic", "wedges"]

_MOST_VARIABLE_LOADS = 6


class Source(Protocol):
    @property
    def name(self) -> str: ...
    def factor(self, combination: Combination, *, unfavourable: bool) -> float: ...


class Action(NamedTuple):
    """One characteristic load with one partial factor.

    `pieces` and `points` spread it: downwards along x for the base, towards the toe along y for the stem.
    """

    force: Force
    sense: Sense
    variable: bool = False
    structural: bool = False
    pieces: Sequence[Piece] = ()
    points: Sequence[PointLoad] = ()
    theory: Theory = ""  # the only one under which it acts
    source: Source | None = None  # under wedges: the load that it comes from


class Pattern(NamedTuple):
    """Whether the weights are unfavourable, and which of the loads that may be absent are present."""

    heavy: bool
    present: tuple[str, ...] = ()
    eased: tuple[str, ...] = ()  # thrusts that help a propped wall, and so are favourable
    theory: Theory = "elastic"
    backwards: bool = False  # every thrust is favourable, and what acts towards the soil is not

    @property
    def name(self) -> str:
        words = "weights unfavourable" if self.heavy else "weights favourable"
        if self.present:
            words += f", with {', '.join(self.present).lower()}"
        words += ", by wedges" * (self.theory == "wedges") + ", thrust favourable" * self.backwards
        return f"{words}; favourable: {', '.join(self.eased).lower()}" if self.eased else words


LIGHT = Pattern(heavy=False)


def unfavourable(action: Action, combination: Combination) -> float:
    if action.variable:
        return combination.structural_variable if action.structural else combination.variable
    return combination.structural_permanent if action.structural else combination.permanent


def favourable(action: Action, combination: Combination) -> float:
    return 0.0 if action.variable else combination.permanent_favourable


def factor(action: Action, combination: Combination, pattern: Pattern) -> float:
    sense = action.sense
    if action.theory and action.theory != pattern.theory:
        return 0.0
    if action.source:
        value = action.source.factor(combination, unfavourable=action.source.name in pattern.present)
        return value * (1 + combination.k_v) if sense == "weight" else value
    if sense == "drives":
        if pattern.backwards and action.theory:
            return 0.0  # elastic theory gives an upper bound, which cannot be leant on
        adverse = not pattern.backwards and action.force.name not in pattern.eased
    elif action.variable:
        adverse = action.force.name in pattern.present
    elif sense == "resists":
        adverse = pattern.backwards
    else:
        adverse = pattern.heavy == (sense == "weight")
    value = unfavourable(action, combination) if adverse else favourable(action, combination)
    return value * (1 + combination.k_v) if sense == "weight" else value


def subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Each load present or absent, the fullest first."""
    if len(names) > _MOST_VARIABLE_LOADS:
        # Too many to try every pattern, but a moment about any point is worst with the loads on one side.
        runs = [tuple(names[:n]) for n in range(len(names), -1, -1)]
        return runs + [tuple(names[n:]) for n in range(1, len(names))]
    return [chosen for size in range(len(names), -1, -1) for chosen in combinations(names, size)]


def loose_loads(actions: Iterable[Action]) -> list[Action]:
    """Those whose absence may harm, from front to rear."""
    return sorted((a for a in actions if a.variable and a.sense != "drives"), key=lambda a: a.force.x)


def patterns(
    actions: Iterable[Action],
    combination: Combination,
    sources: Sequence[str] = (),
    *,
    all_loads: bool,
    heavy_only: bool = False,
) -> list[Pattern]:
    """`sources` are the loads on the retained ground, as the wedges know them."""
    loose = [
        a for a in loose_loads(actions) if a.theory != "wedges" and (a.sense == "weight" or not all_loads)
    ]
    names: dict[Theory, list[str]] = {"elastic": [a.force.name for a in loose]}
    if sources:
        names["wedges"] = [*(a.force.name for a in loose if not a.theory), *sources]
    if all_loads:
        return [Pattern(True, tuple(own), (), theory) for theory, own in names.items()]
    alike = combination.permanent == combination.structural_permanent == combination.permanent_favourable
    return [
        Pattern(heavy, present, (), theory)
        for theory, own in names.items()
        for heavy in ((True,) if alike or heavy_only else (True, False))
        for present in subsets(own)
    ]


def summed(name: str, rows: Sequence[tuple[Force, float]]) -> LoadCase:
    horizontal = vertical = moment = 0.0
    for (_, push, weight, x, y), share in rows:
        horizontal += share * push
        vertical += share * weight
        moment += share * (weight * x - push * y)
    if moment != moment:
        raise UnsupportedError("its forces cannot be computed")
    return LoadCase(name, rows, horizontal, vertical, moment)
