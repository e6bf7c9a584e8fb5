"""What weighs on the base, whatever the soil's strength: the wall, soil, water and loads."""

import math
from collections.abc import Iterator, Sequence

from rw_bim.core.actions import Action, Theory
from rw_bim.core.distributed_loads import (
    area_and_centroid,
    resultant,
    ring_between,
    ring_where,
    weight_along_x,
)
from rw_bim.core.ground.ground_loads import (
    GroundLoad,
    by_duration,
    ground_loads,
    is_on_stem,
    line_load_x,
    share_on_heel,
)
from rw_bim.core.ground.site import still_water_level
from rw_bim.model.forces import Force, Piece
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Point, Section
from rw_bim.model.site import Site, Stratum

STRIP_AREA = Formula("Its area", "A", "b * (h_1 + h_2) / 2", "m²")
STRIP_CENTROID = Formula(
    "Its centroid, from the toe", "x", "x_1 + b * (h_1 + 2 * h_2) / (3 * (h_1 + h_2))", "m"
)
WEIGHT = Formula("Its weight", "W", "A * gamma", "kN/m")
SPREAD_LOAD = Formula("Its load over the base", "W", "q * l", "kN/m")
UPLIFT = Formula("Water pressure under the base", "U", "gamma_w * (h_front + h_behind) / 2 * B", "kN/m")

BASE, UNDER_BASE, SURCHARGE = "Base", "Uplift", "Surcharge"
_SKY = 1e5  # m


def in_metres(ring: Sequence[Point]) -> list[Point]:
    return [(x / 1000, y / 1000) for x, y in ring]


def stem_unit_weight(settings: Settings) -> float:
    masonry = settings.masonry.unit_weight
    return masonry if masonry and settings.stem_material == "masonry" else settings.concrete.unit_weight


def soil_bands(
    strata: Sequence[Stratum], water: float, top: float, bottom: float
) -> Iterator[tuple[int, float, float, bool]]:
    """Level bands of one soil, downwards: its index, top and bottom in metres, and whether it is wet."""
    for index, stratum in enumerate(strata):
        high = min(stratum.top / 1000, top)
        low = max(strata[index + 1].top / 1000, bottom) if index + 1 < len(strata) else bottom
        if high > max(low, water):
            yield index, high, max(low, water), False
        if min(high, water) > low:
            yield index, min(high, water), low, True


def water_in_metres(level: float | None) -> float:
    return -math.inf if level is None else level / 1000


def _scaled(actions: list[Action], share: float) -> list[Action]:
    if share == 1:
        return actions
    return [
        action._replace(
            force=action.force._replace(vertical=share * action.force.vertical),
            pieces=[(a, b, share * p, share * q) for a, b, p, q in action.pieces],
        )
        for action in actions
    ]


class Weights:
    """`holding` resists sliding and overturning; `bearing` loads the ground and the base."""

    def __init__(self, section: Section, site: Site, settings: Settings, bare_share: float) -> None:
        """`bare_share` of the thrust acts on the wall's real back, and for that share no soil rides on it."""
        self.working = Working()
        self._section, self._site, self._settings = section, site, settings
        self._outline = in_metres(section.outline)
        method = settings.method
        self.working.heading(
            "Each body in upright strips, measured from its lowest level; a negative one is taken away"
        )
        self.concrete = self._wall()
        riding = 1 - bare_share
        self.backfill = _scaled(self._behind(), riding) if riding else []
        self.surcharges = _scaled(self._surcharges(), riding) if riding else []
        self.line_loads = self._line_loads(riding)
        self.under_wedges = [
            each for load in ground_loads(section, settings) for each in self._over_base(load)
        ]
        fixed = [*self.concrete, *self.backfill, *self.line_loads, *self.under_wedges, *self._uplift()]
        dug = self._in_front(site.excavated_level, "Soil over the toe")
        self.holding = fixed + dug + (self.surcharges if method.surcharge_holds_down else [])
        if not method.excavation_in_bearing:
            dug = self._in_front(site.front_level, "Soil over the toe, not excavated")
        self.bearing = fixed + dug + self.surcharges

    def _weigh(
        self, name: str, ring: Sequence[Point], unit_weight: float, *, structural: bool = False
    ) -> list[Action]:
        area, x, y = area_and_centroid(ring)
        if not area:
            return []
        w, pieces = self.working, weight_along_x(ring, unit_weight)
        for number, (start, end, first, last) in enumerate(pieces, 1):
            w.state(
                f"{name}, strip {number}: from" if len(pieces) > 1 else f"{name}: from", "x_1", start, "m"
            )
            first, last = first / unit_weight, last / unit_weight
            w(STRIP_AREA, b=end - start, h_1=first, h_2=last)
            w(STRIP_CENTROID, x_1=start, b=end - start, h_1=first, h_2=last)
        if len(pieces) != 1:
            w.state(f"{name}: area", "A", area, "m²")
            w.state("Its centroid, from the toe", "x", x, "m")
        weight = w(WEIGHT, A=area, gamma=unit_weight)
        return [Action(Force(name, 0.0, weight, x, y), "weight", False, structural, pieces)]

    def _wall(self) -> list[Action]:
        level, outline = self._section.base_thickness / 1000, self._outline
        concrete = self._settings.concrete.unit_weight
        stem = ring_where(outline, 0, -1, -level)
        return [
            *self._weigh("Stem", stem, stem_unit_weight(self._settings), structural=True),
            *self._weigh(BASE, ring_between(outline, 0, level), concrete, structural=True),
            *self._weigh("Key", ring_where(outline, 0, 1, 0), concrete, structural=True),
        ]

    def _behind(self) -> list[Action]:
        site, outline = self._site, self._outline
        end = max(outline)
        summit = max(outline, key=lambda point: (point[1], point[0]))
        back = outline[outline.index(end) : outline.index(summit) + 1]
        space = [*back[::-1], (end[0], _SKY), (summit[0], _SKY)]
        rise = math.tan(math.radians(site.slope))
        start = site.retained_from / 1000
        soil = ring_where(space, -rise, 1, site.retained_level / 1000 - rise * start)
        soil = ring_where(soil, 0, 1, site.retained_level_at(self._section.base_width) / 1000)
        return self._filled(space, soil, site.retained_strata, site.water_level, "Soil over the heel", "heel")

    def _in_front(self, level: float, name: str) -> list[Action]:
        site, method = self._site, self._settings.method
        ring = [*self._outline, self._outline[0]]
        summit = max(ring, key=lambda point: (point[1], -point[0]))
        end = max(point for point in ring if point[0] == ring[0][0])
        face = ring[ring.index(summit) : ring.index(end, 1) + 1]
        space = [*face[::-1], (summit[0], _SKY), (end[0], _SKY)]
        soil = ring_where(space, 0, 1, level / 1000) if method.soil_over_toe else ()
        water = site.front_water_level if method.front_water_forces else None
        return self._filled(space, soil, site.base_strata[:1], water, name, "toe")

    def _filled(
        self,
        space: Sequence[Point],
        soil: Sequence[Point],
        strata: Sequence[Stratum],
        water_level: float | None,
        name: str,
        side: str,
    ) -> list[Action]:
        """Soil at its submerged weight below the water, and all the water in and over it."""
        water, water_weight = water_in_metres(water_level), self._settings.ground.water_unit_weight
        actions = []
        for index, top, bottom, wet in soil_bands(strata, water, _SKY, -_SKY):
            stratum = strata[index]
            label = name + (f", layer {index + 1}" if len(strata) > 1 else "") + ", submerged" * wet
            weight = stratum.saturated_unit_weight - water_weight if wet else stratum.unit_weight
            actions += self._weigh(label, ring_between(soil, bottom, top), weight)
        if water_level is not None:
            still = max(still_water_level(self._site, self._settings), -_SKY)
            actions += self._weigh(f"Water over the {side}", ring_between(space, still, water), water_weight)
            buoying = self._weigh(
                f"Still water over the {side}", ring_where(space, 0, 1, still), water_weight
            )
            actions += [action._replace(sense="uplift") for action in buoying]
        return actions

    def _surcharges(self) -> list[Action]:
        loads, site, section = self._settings.loads, self._site, self._section
        start, end, rear = site.retained_from, section.base_width, section.rear[-1][0]
        spreads = [(SURCHARGE, start, end, loads.permanent_surcharge, loads.variable_surcharge)]
        for number, strip in enumerate(loads.strip, 1):
            near, far = rear + strip.offset, rear + strip.offset + strip.width
            spreads.append(
                (f"Strip {number}", max(near, start), min(far, end), strip.permanent, strip.variable)
            )
        actions = []
        for name, near, far, permanent, variable in spreads:
            for word, pressure, varies in by_duration(permanent, variable) if far > near else ():
                label = f"{name} over the heel, {word}"
                length = self.working.state(f"{label}: length", "l", (far - near) / 1000, "m")
                load = self.working(SPREAD_LOAD, q=pressure, l=length)
                middle = (near + far) / 2
                force = Force(label, 0.0, load, middle / 1000, site.retained_level_at(middle) / 1000)
                piece = (near / 1000, far / 1000, pressure, pressure)
                theory: Theory = "" if name == SURCHARGE else "elastic"
                actions.append(Action(force, "weight", varies, False, (piece,), (), theory))
        return actions

    def _line_loads(self, riding: float) -> list[Action]:
        section, actions = self._section, []
        for number, load in enumerate(self._settings.loads.line, 1):
            x = line_load_x(load, section)
            on_ground = x > section.rear[-1][0]
            share = riding * share_on_heel(x, section) if on_ground else 1.0
            if load.direction != "vertical" or x < 0 or not share:
                continue
            on_stem = is_on_stem(load, section)
            for word, size, varies in by_duration(share * load.permanent, share * load.variable):
                force = Force(f"Line load {number}, {word}", 0.0, size, x / 1000, section.top / 1000)
                points = () if on_stem else ((x / 1000, size, 0.0),)
                actions.append(
                    Action(force, "weight", varies, on_stem, (), points, "elastic" if on_ground else "")
                )
        return actions

    def _over_base(self, load: GroundLoad) -> list[Action]:
        """For the wedges: the whole of what stands in front of the heel's end."""
        start, end = load.start, min(load.end, self._section.base_width / 1000)
        if start > end or start == end < load.end:
            return []
        size = load.size if load.start == load.end else load.size * (end - start) / (load.end - start)
        middle = (start + end) / 2
        force = Force(
            f"{load.name}, over the heel",
            0.0,
            size,
            middle,
            self._site.retained_level_at(1000 * middle) / 1000,
        )
        pieces = [(start, end, size / (end - start), size / (end - start))] if end > start else []
        points = [] if pieces else [(start, size, 0.0)]
        return [Action(force, "weight", load.variable, False, pieces, points, "wedges", load)]

    def _uplift(self) -> list[Action]:
        site, key = self._site, self._section.key
        if site.water_level is None or not self._settings.method.uplift:
            return []
        water, width = self._settings.ground.water_unit_weight, self._section.base_width / 1000
        levels = ((site.front_water_level or 0.0) / 1000, site.water_level / 1000)
        front, behind = (max(level, 0.0) for level in levels)
        self.working(UPLIFT, gamma_w=water, h_front=front, h_behind=behind, B=width)
        pieces: list[Piece] = [(0.0, width, -water * front, -water * behind)]
        if key and (submerged := ring_where(self._outline, 0, 1, min(max(levels), 0))):
            pieces += weight_along_x(submerged, -water)
        force, moment = resultant(pieces)
        if not force:
            return []
        if key:
            self.working.state("With the buoyancy of the key", "U", -force, "kN/m")
        name = f"{UNDER_BASE}, with the key's buoyancy" if key else UNDER_BASE
        return [Action(Force(name, 0.0, force, moment / force, 0.0), "uplift", pieces=pieces)]
