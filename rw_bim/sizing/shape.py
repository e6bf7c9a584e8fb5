"""A section whose parts can be stretched. The stem's top and the top of the base stay where they are."""

from dataclasses import dataclass, replace

from shapely import Polygon

from rw_bim.model.outline import section_from_outline
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Chain, Key, Point, Section

STEP = 50  # mm
SHALLOWEST_KEY = 300  # mm
_THINNEST_KEY = 300  # mm


@dataclass(frozen=True)
class Shape:
    """In mm. A chain starts from the foot of its own face, so that it moves with that face."""

    front: Chain
    rear: Chain
    stem: float  # thickness at the foot
    toe: float
    heel: float
    base: float  # thickness
    key: Key | None = None
    toe_top: Chain = ((0, 0),)  # from the stem outwards, without the foot; the last x is replaced
    heel_top: Chain = ((0, 0),)

    @classmethod
    def of(cls, section: Section) -> "Shape":
        """Fillets and chamfers are dropped."""
        front, rear = section.front[0], section.rear[0]
        return cls(
            front=_from(front, section.front),
            rear=_from(rear, section.rear),
            stem=section.stem_thickness,
            toe=section.toe,
            heel=section.heel,
            base=section.base_thickness,
            key=section.key,
            toe_top=_from(front, section.toe_top[::-1]) or ((0, 0),),
            heel_top=_from(rear, section.heel_top) or ((0, 0),),
        )

    @property
    def width(self) -> float:
        return self.toe + self.stem + self.heel

    @property
    def top_thickness(self) -> float:
        return self.stem + self.rear[-1][0] - self.front[-1][0]

    def with_key(self, depth: float, *, at_heel: bool = False) -> "Shape":
        """A key as thick as the base, under the stem or at the end of the heel."""
        # A key as wide as the base would be no key.
        thickness = min(max(self.base, _THINNEST_KEY), self.width - STEP)
        position = self.width - thickness if at_heel else min(self.toe, self.width - thickness)
        return replace(self, key=Key(position, depth, thickness, position, thickness))

    def section(self) -> Section:
        """Raises UnsupportedError where the parts make no wall."""
        front, rear = (self.toe, self.base), (self.toe + self.stem, self.base)
        ring: list[Point] = [(0, 0)]
        if key := self.key:
            ring += [(key.position, 0), (key.tip_position, -key.depth)]
            ring += [(key.tip_position + key.tip_thickness, -key.depth), (key.position + key.thickness, 0)]
        ring.append((self.width, 0))
        if self.heel:
            ring += _at(rear, (*self.heel_top[:-1], (self.heel, self.heel_top[-1][1])))[::-1]
        ring += _at(rear, self.rear) + _at(front, self.front)[::-1]
        if self.toe:
            ring += _at(front, (*self.toe_top[:-1], (-self.toe, self.toe_top[-1][1])))
        polygon = Polygon(ring)
        return section_from_outline(polygon.buffer(0) if self.key else polygon, self.base)[0]


def _from(origin: Point, chain: Chain) -> Chain:
    return tuple((x - origin[0], y - origin[1]) for x, y in chain)


def _at(origin: Point, chain: Chain) -> list[Point]:
    return [(x + origin[0], y + origin[1]) for x, y in chain]


def deepest_lowering(settings: Settings) -> float:
    """How far the base's underside can go down before it meets another layer."""
    layers = settings.base_soil.layers
    return layers[0].depth - 1 if layers else float("inf")


def lowered(settings: Settings, depth: float) -> Settings:
    """The same ground and water, measured from an underside that is `depth` lower."""
    changes: dict[str, object] = {}
    levels = {name: getattr(settings.ground, name) for name in ("water_level", "front_water_level")}
    if levels := {name: level + depth for name, level in levels.items() if level is not None}:
        changes["ground"] = settings.ground.model_copy(update=levels)
    if layers := settings.base_soil.layers:
        moved = tuple(layer.model_copy(update={"depth": layer.depth - depth}) for layer in layers)
        changes["base_soil"] = settings.base_soil.model_copy(update={"layers": moved})
    return settings.model_copy(update=changes) if depth and changes else settings


def without_bars(settings: Settings) -> Settings:
    """The settings with the bars left to be chosen."""
    given = settings.model_fields_set - {"bars"}
    return Settings.model_construct(**{name: getattr(settings, name) for name in given})
