"""Whole buildings with basements, from a seed, and what is true of their walls. Names mean nothing."""

import math
import random
from itertools import pairwise
from typing import NamedTuple

import shapely

from tests.readers.ifc.models import Model


class Outer(NamedTuple):
    """A basement's outer wall. Its soil is on the right of its own x."""

    id: str
    thickness: float
    props: tuple[float, ...]
    soil_side: str


def ring(polygon):
    return list(shapely.orient_polygons(polygon).exterior.coords)


class Building:
    """The ground floor's top is at 0. Any of the choices can be given instead of drawn."""

    def __init__(self, seed, **given):
        self._draw = draw = random.Random(seed)
        choices = {
            "storeys": draw.choice([1, 2]),
            "tall_walls": draw.random() < 0.5,  # one element for all the storeys below ground
            "terrain": draw.choice(["none", "cut", "uncut"]),
            "notch": draw.random() < 0.5,
            "projection": draw.choice([0, 0, 300, 800]),
            "thickness": draw.randrange(250, 451, 50),
            "clear": draw.randrange(2400, 3201, 100),
            "site": (draw.uniform(-4e7, 4e7), draw.uniform(-4e7, 4e7), draw.uniform(-2e4, 4e5)),
            "angle": draw.uniform(0, 360),
            "unit": draw.choice(["mm", "m", "ft"]),
        }
        vars(self).update(choices | given)
        self.model = Model("IFC4", self.unit, self.site, self.angle)
        self.floor = draw.randrange(200, 301, 20)
        self.length, self.width = draw.randrange(12_000, 20_000, 500), draw.randrange(9000, 13_000, 500)
        self.plan = shapely.box(0, 0, self.length, self.width)
        if self.notch:
            self.plan -= shapely.box(self.length - 4000, self.width - 3500, self.length, self.width)
        self.levels = [(self.clear + self.floor) * number for number in range(-self.storeys, 2)]
        self.outer = []
        self._storeys()
        self._slabs()
        self._outer_walls()
        for level in self.levels[:-1]:
            self._indoors(level)
        self._outdoors()

    def add(self, kind, *items, material="Concrete", **place):
        element = self.model.add(kind, f"x{self._draw.randrange(10**5)}", *items, **place)
        self.model.made_of(element, material)
        return element

    def _storeys(self):
        model = self.model
        for number, level in enumerate(self.levels):
            placement = model.new("IfcLocalPlacement", model.ground, model.axes((0, 0, level)))
            elevation = level / model.scale
            model.rooted(
                "IfcBuildingStorey", Name=f"n{number}", ObjectPlacement=placement, Elevation=elevation
            )

    def _slabs(self):
        model, bottom = self.model, self.levels[0]
        raft = self.plan.buffer(self.projection, join_style="mitre")
        self.add("IfcSlab", model.upright(ring(raft)[:-1], bottom - 400, bottom))
        for level in self.levels[1:]:
            inset = self.thickness if self.tall_walls and level < 0 else 0
            plan = self.plan.buffer(-inset, join_style="mitre")
            slab = self.add("IfcSlab", model.upright(ring(plan)[:-1], level - self.floor, level))
            model.void(slab, model.box(1500, 4500, -2800, -1800, level - 500, level + 100))

    def _outer_walls(self):
        below = self.levels[: self.storeys + 1]
        lifts = [below] if self.tall_walls else list(pairwise(below))
        for a, b in pairwise(ring(self.plan)):
            for lift in lifts:
                props = [level - self.floor / 2 - lift[0] for level in lift[1:-1]]
                top = lift[-1] - self.floor
                wall, side = self._outer_wall(a, b, lift[0], top, "Concrete")
                self.outer.append(Outer(wall.GlobalId, self.thickness, (*props, top - lift[0]), side))
            self._outer_wall(a, b, 0, self.clear, self._draw.choice(["Concrete", "Brick"]))

    def _outer_wall(self, a, b, bottom, top, material):
        """From a to b with the outside on the right, or the other way. It butts against the one before it."""
        length, thickness = math.dist(a, b), self.thickness
        east, north = (b[0] - a[0]) / length, (b[1] - a[1]) / length

        def is_concave(x, y):
            return self.plan.contains(shapely.Point(x - north * 10, y + east * 10))

        start = 0 if is_concave(a[0] - east * 10, a[1] - north * 10) else thickness
        end = length + thickness * is_concave(b[0] + east * 10, b[1] + north * 10)
        angle = math.degrees(math.atan2(north, east))
        if self._draw.random() < 0.5:
            body = self.model.box(start, end, -thickness, 0, bottom, top)
            return self.add("IfcWall", body, material=material, at=(*a, 0), angle=angle), "right"
        body = self.model.box(-end, -start, 0, thickness, bottom, top)
        return self.add("IfcWall", body, material=material, at=(*a, 0), angle=angle + 180), "left"

    def _indoors(self, level):
        model, draw, t, top = self.model, self._draw, self.thickness, level + self.clear
        x, y = draw.randrange(5200, self.length - 5000, 100), draw.randrange(3200, self.width - 4500, 100)
        for body, angle in (
            (model.box(t, self.width - t, x, x + draw.choice([200, 300]), level, top), 90),
            (model.box(t, x, -y - 200, -y, level, top), 0),
            (model.box(t, 1400, 4800, 5000, level, top), 90),  # a stub against the outer wall
        ):
            self.add("IfcWall", body, material=draw.choice(["Concrete", "Brick", "Gypsum"]), angle=angle)
        self.add("IfcColumn", model.box(x + 2000, x + 2400, -2400, -2000, level, top))
        if level == self.levels[0]:
            self.add("IfcFooting", model.box(x + 1300, x + 3100, -3100, -1300, level - 1000, level - 400))
        flight = [(1500, level), (1900, level), (4500, top - 300), (4500, top)]
        self.add("IfcStair", model.across(flight, -2700, -1900))
        self.add("IfcMember", model.across(flight, -1900, -1850), material="Steel")

    def _outdoors(self):
        model, grounds = self.model, shapely.box(-15_000, -15_000, 35_000, 30_000)
        self.add("IfcFooting", model.box(-9000, -6600, 4000, 6400, -1400, -1000))
        self.add("IfcColumn", model.box(-8300, -7300, 4900, 5500, -1000, 0))
        if self.terrain == "cut":
            loops = [model.polyline(ring(polygon)[:-1]) for polygon in (grounds, self.plan)]
            profile = model.new("IfcArbitraryProfileDefWithVoids", "AREA", None, loops[0], loops[1:])
            self.add("IfcGeographicElement", model.upright(profile, -8000, -400), material="m1")
        elif self.terrain == "uncut":
            corners = [(x, y, -400) for x, y in ring(grounds)[:-1]]
            self.add(
                "IfcGeographicElement",
                model.skin(corners, [(0, 1, 2), (0, 2, 3)], "triangles"),
                material="m1",
            )
