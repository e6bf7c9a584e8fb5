"""A cage simple enough to measure by hand: five L-bars, 2000 high with a foot of 1000, 200 apart."""

from dataclasses import replace

from rw_bim.model.cage import BarRow, Cage, Move, ScheduleLine, Shape
from rw_bim.model.results import WallResult
from tests.walls import make_wall

SHAPE = Shape("11", {"A": 2010, "B": 1010}, 3000, 32, ((2010, 90), (1010, 0)))
MASS = 5 * 3 * 1.579


def l_bars(corner=(100, 100, 100), moves=None):
    x, y, z = corner
    path = ((x, y, z + 2000), (x, y, z), (x + 1000, y, z))
    moves = moves or tuple(Move((0, 200 * n, 0)) for n in range(5))
    row = BarRow(
        id="stem rear",
        mark="01",
        member="stem",
        role="starter",
        position="rear face",
        diameter=16,
        spacing=200,
        shape=SHAPE,
        mass=3 * 1.579,
        path=path,
        moves=moves,
        segment=0,
        local_path=path,
        local_shifts=tuple(move.shift for move in moves),
    )
    return Cage("B500B", (row,), (ScheduleLine("RW1", "01", 16, 5, SHAPE, MASS),))


def boxes(corner=(100, 100, 100)):
    x, y, z = corner
    return [[(x - 8, y + 200 * n - 8, z - 8), (x + 1000, y + 200 * n + 8, z + 2000)] for n in range(5)]


def result_for(wall_id="RW1", cage=None, **changes):
    return WallResult(replace(make_wall(name=wall_id), **changes), "pass", cage=cage or l_bars())
