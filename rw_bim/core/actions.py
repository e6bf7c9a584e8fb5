"""Actions on a wall, the patterns in which they come, and their partial factors."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.forces import Combination, Force, LoadCase, Piece

# A thrust drives the wall towards its toe, or resists that. A weight may help or harm.
Sense = Literal["drives", "resists", "weight", "uplift"]
PointLoad = tuple[float, float, float]  # position, force, couple

_MOST_VARIABLE_LOADS = 10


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


class Pattern(NamedTuple):
    """Whether the weights are unfavourable, and which of the loads that may be absent are present."""

    heavy: bool
    present: tuple[str, ...] = ()
    eased: tuple[str, ...] = ()  # thrusts that help a propped wall, and so are favourable

    @property
    def name(self) -> str:
        words = "weights unfavourable" if self.heavy else "weights favourable"
        if self.present:
            words += f", with {', '.join(self.present).lower()}"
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
    if sense == "drives":
        return (favourable if action.force.name in pattern.eased else unfavourable)(action, combination)
    if action.variable:
        adverse = action.force.name in pattern.present
    else:
        adverse = pattern.heavy if sense == "weight" else sense == "uplift" and not pattern.heavy
    value = unfavourable(action, combination) if adverse else favourable(action, combination)
    return value * (1 + combination.k_v) if sense == "weight" else value


def subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Each load present or absent, the fullest first."""
    if len(names) > _MOST_VARIABLE_LOADS:
        # Too many to try every pattern, but a moment about any point is worst with the loads on one side.
        runs = [tuple(names[:n]) for n in range(len(names), -1, -1)]
        return runs + [tuple(names[n:]) for n in range(1, len(names))]
    return [chosen for size in range(len(names), -1, -1) for chosen in combinations(names, size)]


def patterns(
    actions: Iterable[Action], combination: Combination, *, all_loads: bool, heavy_only: bool = False
) -> list[Pattern]:
    loose = sorted((a for a in actions if a.variable and a.sense != "drives"), key=lambda a: a.force.x)
    if all_loads:
        return [Pattern(True, tuple(action.force.name for action in loose if action.sense == "weight"))]
    alike = combination.permanent == combination.structural_permanent == combination.permanent_favourable
    weights = (True,) if alike or heavy_only else (True, False)
    choices = subsets([action.force.name for action in loose])
    return [Pattern(heavy, present) for heavy in weights for present in choices]


def summed(name: str, rows: Sequence[tuple[Force, float]]) -> LoadCase:
    horizontal = vertical = moment = 0.0
    for (_, push, weight, x, y), share in rows:
        horizontal += share * push
        vertical += share * weight
        moment += share * (weight * x - push * y)
    if moment != moment:
        raise UnsupportedError("its forces cannot be computed")
    return LoadCase(name, rows, horizontal, vertical, moment)
