"""From walls to results."""

from collections.abc import Sequence
from dataclasses import replace

from rw_bim.model.cage import Cage
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.limits import LONGEST_WALL
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Wall
from rw_bim.pipeline.both_readings import check_each_reading
from rw_bim.pipeline.guard import BarsInTheAirError, refuse_bars_in_the_air


def check(wall: Wall) -> WallResult:
    """The verdict, with advice for a failure. Raises InputError for values that cannot be right.

    The bars of a wall that passes are tried too, so that `design` can always build it.
    """
    result = _advised(wall)
    built = caged(result)
    return replace(result, assumptions=built.assumptions) if built.status == result.status else built


def design(wall: Wall) -> WallResult:
    """As `check`, with the cage of a wall that passes."""
    return caged(_advised(wall))


def _advised(wall: Wall) -> WallResult:
    if wall.lacks_base and not wall.unsupported:
        from rw_bim.sizing.bare_stem import check_stem

        return check_stem(wall, check_each_reading)
    result = check_each_reading(wall)
    if result.cases and wall.not_checked:
        result = replace(result, not_checked=(*result.not_checked, *wall.not_checked))
    if result.status != "fail":
        return result
    from rw_bim.sizing import advise

    return replace(result, advice=advise(result))


def caged(result: WallResult) -> WallResult:
    """A wall whose bars cannot be built does not pass."""
    if result.status != "pass":
        return result
    try:
        if result.wall.length > LONGEST_WALL:
            raise UnsupportedError(f"its length is above the limit of {LONGEST_WALL / 1000:g} m")
        cage = _cage_within_solids(result)
    except BarsInTheAirError as error:
        if result.wall.lacks_starters or not result.wall.settings.on_slab:
            return _without_bars(result, error)
        # Architects draw a floor up to the walls' inner faces, and leave the corner under them empty.
        wall = replace(result.wall, lacks_starters=True)
        assumed = "The model has no concrete for its starters: the slab is taken to run on under the wall."
        return caged(replace(result, wall=wall, assumptions=(assumed, *result.assumptions)))
    except UnsupportedError as error:
        return _without_bars(result, error)
    quantities = result.quantities and replace(result.quantities, steel=cage.mass)
    return replace(result, cage=cage, quantities=quantities, warnings=result.warnings + cage.warnings)


def _cage_within_solids(result: WallResult) -> Cage:
    from rw_bim.detailing import build_cage, cage_short_of_corners

    try:
        refuse_bars_in_the_air(result.wall, cage := build_cage(result))
    except BarsInTheAirError:
        if not result.wall.junctions:
            raise
        refuse_bars_in_the_air(result.wall, cage := cage_short_of_corners(result))
    return cage


def _without_bars(result: WallResult, error: UnsupportedError) -> WallResult:
    reason = f"Its checks pass, but it has no bars: {error}"
    quantities = result.quantities and replace(result.quantities, steel=None)
    return replace(result, status="unsupported", reason=reason, cage=None, quantities=quantities)


def _strays(result: WallResult, before: WallResult) -> bool:
    try:
        if result.cage and result.cage is not before.cage:
            refuse_bars_in_the_air(result.wall, result.cage)
    except BarsInTheAirError:
        return True
    return False


def joined(results: Sequence[WallResult]) -> tuple[WallResult, ...]:
    """The designed walls, with corner bars between those of one source that meet.

    A wall whose bars would then leave the model's solids keeps its own cage, which warns of the corner.
    """
    if not any(result.cage and result.wall.junctions for result in results):
        return tuple(results)
    from rw_bim.detailing import join_cages

    together = list(results)
    for source in {result.wall.source for result in results}:
        places = [place for place, result in enumerate(results) if result.wall.source == source]
        while True:
            tied = dict(zip(places, join_cages([results[place] for place in places]), strict=True))
            places = [place for place in places if not _strays(tied[place], results[place])]
            if len(places) == len(tied):
                break
        for place, result in tied.items():
            together[place] = result
    return tuple(together)
