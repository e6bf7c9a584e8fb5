"""Global stability: a circle against pyslope, a wall's whole search, and a finer search."""

from collections.abc import Iterator
from contextlib import redirect_stderr
from functools import partial
from importlib.util import find_spec
from io import StringIO
from statistics import median

from benchmarks.measure import quickest
from benchmarks.row import Row
from rw_bim.core.stability.slip import check_slip
from rw_bim.core.stability.slip.bishop import factors_of_safety
from rw_bim.core.stability.slip.ground import wall_search
from rw_bim.core.statics import Statics
from tests.core.stability.slip.peer import mirrored_circles, twin_slopes
from tests.core.stability.slip.random_walls import random_wall
from tests.walls import make_section, make_settings

_SLICES = 50
_WALLS = 100
_SEARCH = 0.030  # seconds


def rows() -> Iterator[Row]:
    yield _against_pyslope()
    plain = _search_time(Statics(make_section(), make_settings()))
    yield Row("Slip search of a plain wall", f"{plain * 1e3:.0f} ms", "under 30 ms", plain < _SEARCH)
    walls = [Statics(*random_wall(seed)) for seed in range(_WALLS)]
    times = [_search_time(wall) for wall in walls]
    yield Row(
        f"Slip search, {_WALLS} seeded walls with layers, water and loads; on clay, each of the two",
        f"median {median(times) * 1e3:.0f} ms, longest {max(times) * 1e3:.0f} ms;"
        f" {sum(time < _SEARCH for time in times)} under 30 ms",
        "under 30 ms",
        max(times) < _SEARCH,
    )
    drop = max(map(_finer_finds, walls))
    yield Row(
        "A search ten times finer, on those walls", f"F falls by at most {drop:.2%}", "under 1 %", drop < 0.01
    )


def _against_pyslope() -> Row:
    """On the same circles. Its own time to lay them out is left off."""
    work, target = f"A slip circle of {_SLICES} slices", "a tenth of pyslope's time"
    if not find_spec("pyslope"):
        return Row(work, "pyslope is not installed", target, False)
    theirs, slope = twin_slopes(0, _SLICES, plain=True)
    theirs.update_analysis_options(iterations=2000, tolerance=0.005)  # its default tolerance; ours is tighter
    with redirect_stderr(StringIO()):  # its progress bar
        theirs.analyse_slope()
    planes = theirs._search
    circles = mirrored_circles(planes)

    def each_of_theirs() -> None:
        for one in planes:
            theirs._analyse_circular_failure_bishop(
                one["c_x"], one["c_y"], one["radius"], one["l_c"], one["r_c"]
            )

    peer = quickest(each_of_theirs, 5) / len(planes)
    ours = quickest(partial(factors_of_safety, slope, circles, _SLICES)) / len(planes)
    measured = f"{ours * 1e6:.1f} µs; pyslope {peer * 1e6:.0f} µs, {peer / ours:.0f} times as long"
    return Row(work, measured, target, ours <= peer / 10)


def _search_time(wall: Statics) -> float:
    """With the worst circle's working. A wall on clay has two searches, and this is their mean."""
    work = partial(check_slip, wall.section, wall.site, wall.settings, wall.combinations.slip[0])
    return quickest(work, 5) / len(work())


def _finer_finds(wall: Statics) -> float:
    search = wall_search(wall.section, wall.site, wall.settings, wall.combinations.slip[0])
    usual, finer = search.worst(), search.worst(fineness=10)
    assert usual and finer
    return 1 - finer.factor / usual.factor
