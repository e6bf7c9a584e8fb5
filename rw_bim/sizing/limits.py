"""Which of the user's limits holds an answer back, or rules out every answer."""

import math
from collections.abc import Iterator, Mapping

from rw_bim.model.project.settings import Settings
from rw_bim.model.project.sizing import CarbonRates, CostRates, Sizing
from rw_bim.sizing.grid import Grid, Point
from rw_bim.sizing.search import Search
from rw_bim.sizing.shape import STEP, Shape
from rw_bim.sizing.trial_checks import least

_UPPER = (
    "max_heel",
    "max_toe",
    "max_base_width",
    "max_stem_thickness",
    "max_base_thickness",
    "max_key_depth",
)
_OTHERS = ("key", "fixed_stem", "stem_top_thickness", "min_toe", "min_heel", "min_base_thickness")


def reached_limits(grid: Grid, point: Point, settings: Settings) -> tuple[str, ...]:
    """The limits that the user gave and that the answer touches."""
    shape, limits = grid.shape(point), settings.sizing
    sizes = {"toe": shape.toe, "heel": shape.heel, "base_thickness": shape.base}
    sizes |= {} if limits.fixed_stem else {"stem_thickness": shape.stem}
    lowest = [f"min_{name}" for name, size in sizes.items() if size - STEP < getattr(limits, f"min_{name}")]
    sizes |= {"base_width": shape.width} | ({"key_depth": shape.key.depth} if shape.key else {})
    most = {f"max_{name}": (size, getattr(limits, f"max_{name}")) for name, size in sizes.items()}
    highest = [name for name, (size, limit) in most.items() if limit is not None and size + STEP > limit]
    return (*highest, *(name for name in lowest if name in limits.model_fields_set and getattr(limits, name)))


def binding_limits(
    start: Shape, settings: Settings, rates: CostRates | CarbonRates, failed: Search
) -> tuple[tuple[str, ...], str]:
    """The limits that rule out every section, found by lifting each in turn; and that in words."""
    given, usual = settings.sizing, Sizing()
    checker = failed.checker

    def passing(changes: Mapping[str, object]) -> Shape | None:
        grid = Grid(start, settings.model_copy(update={"sizing": given.model_copy(update=changes)}))
        point = Search(grid, checker, rates, lambda _: True).any_passing()
        return grid.shape(point) if point else None

    def remedy(name: str, shape: Shape) -> str:
        if name not in _UPPER:
            return f"without sizing.{name} = {_shown(getattr(given, name))}"
        low, high = int(getattr(given, name) // STEP) + 1, math.ceil(_size(name, shape) / STEP)
        steps = least(lambda n: passing({name: n * STEP}) is not None, low, high - 1, (low + high) // 2)
        return f"with sizing.{name} = {(steps or high) * STEP}, not {getattr(given, name):g}"

    lifted = {n: getattr(usual, n) for n in (*_UPPER, *_OTHERS) if getattr(given, n) != getattr(usual, n)}
    worst = failed.failure().governing
    cause = ""
    if worst and not worst.passed:
        figure = f" at {worst.severity:.2f}" if worst.utilisation else ""
        cause = f" (the best that was tried fails {worst.id}{figure})"
    unlimited = passing(lifted) if lifted else None
    if unlimited is None:
        scope = "No section passes, whatever the limits" if lifted else "No section passes"
        return (), f"{scope}{cause}. It needs better ground, less load, a prop or another kind of wall."
    single = {name: shape for name, value in lifted.items() if (shape := passing({name: value}))}
    if single:
        remedies = "; or ".join(remedy(name, shape) for name, shape in single.items())
        return tuple(single), f"No section within the limits passes{cause}. One does {remedies}."
    needed = tuple(_broken(given, unlimited)) or tuple(lifted)
    names = " and ".join(f"sizing.{name}" for name in needed)
    return needed, f"No section within the limits passes{cause}. One does with {names} lifted together."


def _size(name: str, shape: Shape) -> float:
    sizes = (shape.heel, shape.toe, shape.width, shape.stem, shape.base, shape.key.depth if shape.key else 0)
    return sizes[_UPPER.index(name)]


def _broken(limits: Sizing, shape: Shape) -> Iterator[str]:
    for name in _UPPER:
        if (limit := getattr(limits, name)) is not None and _size(name, shape) > limit:
            yield name
    if shape.key and not limits.key:
        yield "key"
    if limits.fixed_stem:
        yield "fixed_stem"


def _shown(value: float | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else f"{value:g}"
