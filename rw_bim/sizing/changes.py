"""The single changes that advice may name. Each is what editing one value of a typed section would do."""

import math
from dataclasses import dataclass, replace

from rw_bim.model.project.settings import Settings
from rw_bim.sizing.shape import SHALLOWEST_KEY, STEP, Shape, deepest_lowering


@dataclass(frozen=True)
class Change:
    name: str  # heel, key, toe, base or stem

    def apply(self, shape: Shape, more: float) -> Shape:
        if self.name != "key":
            return replace(shape, **{self.name: getattr(shape, self.name) + more})
        if shape.key:
            return replace(shape, key=replace(shape.key, depth=shape.key.depth + more))
        return shape.with_key(more)

    def smallest(self, shape: Shape) -> int:
        return SHALLOWEST_KEY if self.name == "key" and not shape.key else STEP

    def area_rate(self, shape: Shape) -> float:
        """mm² of section that each mm adds."""
        key = shape.key or shape.with_key(SHALLOWEST_KEY).key
        assert key
        return {
            "heel": shape.base + shape.heel_top[-1][1],
            "toe": shape.base + shape.toe_top[-1][1],
            "key": key.thickness,
            "base": shape.width,
            "stem": shape.base + shape.front[-1][1],
        }[self.name]

    def room(self, shape: Shape, settings: Settings, done: float) -> float:
        """How many more mm the user's limits and good sense allow, when `done` are added already."""
        limits, height = settings.sizing, shape.front[-1][1] + shape.base
        if not shape.base and self.name != "stem":
            return 0
        if self.name == "key":
            depth = shape.key.depth if shape.key else 0
            return limits.key * (_within(max(height / 2, 600), limits.max_key_depth) - depth)
        if self.name == "base":
            most = _within(max(height / 4, 600) + shape.base - done, limits.max_base_thickness)
            return min(most - shape.base, deepest_lowering(settings) - done)
        sideways = _within(math.inf, limits.max_base_width) - shape.width
        if self.name == "stem":
            slender = settings.stem_material == "reinforced" and shape.base
            most = _within(shape.stem - done + height / (4 if slender else 1), limits.max_stem_thickness)
            return 0 if limits.fixed_stem else min(most - shape.stem, sideways)
        most = _within(2 * height + 1000, limits.max_toe if self.name == "toe" else limits.max_heel)
        return min(most - (shape.toe if self.name == "toe" else shape.heel), sideways)

    def words(self, before: Shape, after: Shape) -> str:
        if self.name == "key":
            assert after.key
            depth, thickness = after.key.depth, after.key.thickness
            if before.key:
                return f"deepen the key by {depth - before.key.depth:.0f} mm to {depth:.0f} mm"
            place = f"{after.key.position:.0f} mm from the end of the toe"
            return f"add a key {depth:.0f} mm deep and {thickness:.0f} mm thick, {place}"
        old, new = getattr(before, self.name), getattr(after, self.name)
        if self.name in ("toe", "heel"):
            longer = f"lengthen the {self.name} by {new - old:.0f} mm to {new:.0f} mm"
            return longer if old else f"add a {self.name} of {new:.0f} mm"
        if self.name == "base":
            return f"thicken the base downwards by {new - old:.0f} mm to {new:.0f} mm"
        is_even = all(abs(x) < 1 for x, _ in (*before.front, *before.rear))
        where = f"to {new:.0f} mm" if is_even else f"all the way up, to {new:.0f} mm at its foot"
        return f"thicken the stem by {new - old:.0f} mm {where}"


def _within(sensible: float, limit: float | None) -> float:
    return sensible if limit is None else min(sensible, limit)


# The likeliest first, as each later one is tried only where it could add less.
STEM, BASE = Change("stem"), Change("base")
CHANGES = (Change("heel"), Change("key"), Change("toe"), STEM, BASE)
