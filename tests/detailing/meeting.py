"""Two walls that meet at a corner, as an IFC model, with their concrete in plan for the test to use."""

import math
import random
from dataclasses import dataclass

from shapely import Polygon, affinity, box, union_all

from tests.readers.ifc.models import Model

BASE = 400
LENGTH = 5000  # of each wall, from the crossing of the stems' left faces


@dataclass
class Meeting:
    model: Model
    stems: list[Polygon]
    heights: list[float]
    base: Polygon


def _band(left, right, turn=None):
    """Along the first wall, or turned along the second, and far past the corner."""
    if turn is None:
        return box(-LENGTH, -right, 20_000, -left)
    return affinity.rotate(box(-20_000, -right, LENGTH, -left), turn, (0, 0))


def _corner(first, second, turn):
    """Two bands, each between two offsets to the right, trimmed where their outer edges cross."""
    outer = (lambda band: (-30_000, band[1])) if turn > 0 else (lambda band: (band[0], 30_000))
    return _band(*first) & _band(*outer(second), turn), _band(*second, turn) & _band(*outer(first))


def meeting(turn, joint, seed=0):
    """The soil is on the right, so a turn to the right puts the heels inside the corner."""
    rng, model = random.Random(f"{turn} {joint} {seed}"), Model()
    heights = [2400, 2400 if seed == 0 else rng.choice((1500, 2400))]
    # Unequal walls that meet at a shallow angle would have edges that cross far from the corner.
    unequal = seed > 0 and abs(turn) >= 45
    thickness = [300, rng.choice((250, 300)) if unequal else 300]
    bands = [(-rng.choice((500, 700)), t + rng.choice((1600, 1900))) for t in thickness]
    if not unequal or abs(turn) < 80:
        bands[1] = bands[0]
    first, second = _corner((0, thickness[0]), (0, thickness[1]), turn)
    if joint == "mitred":
        angle = math.radians(turn)
        x, y = (thickness[1] - thickness[0] * math.cos(angle)) / math.sin(angle), -thickness[0]
        first = Polygon([(0, 0), (-LENGTH, 0), (-LENGTH, y), (x, y)])
    stems = [first.simplify(0.01), (second - first).buffer(-0.01, join_style="mitre")]
    base = union_all(_corner(*bands, turn)).simplify(0.01)
    for name, stem, height in zip(("First", "Second"), stems, heights, strict=True):
        model.add("IfcWall", name, model.upright(stem.exterior.coords[:-1], BASE, BASE + height))
    model.add("IfcSlab", "Base", model.upright(base.exterior.coords[:-1], 0, BASE))
    return Meeting(model, stems, heights, base)
