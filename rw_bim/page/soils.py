"""Soils to start from before there is a ground investigation. They are marked as assumed in every output."""

from typing import NamedTuple

from rw_bim.page.editing import Changes

SOILS = ("retained_soil", "base_soil")


class Typical(NamedTuple):
    name: str
    unit_weight: float
    saturated_unit_weight: float
    friction_angle: float

    def changes(self, soil: str, *, overruling: bool = False) -> Changes:
        """It takes the place of the whole soil but for its layers, so that no other's strength stays."""
        values = self._asdict()
        values["typical_of"] = values.pop("name")
        values |= dict.fromkeys(("cohesion", "wall_friction_angle"), 0 if overruling else None)
        if soil == "base_soil":
            values |= dict.fromkeys(("base_friction_angle", "undrained_strength"))
        return {f"{soil}.{key}": value for key, value in values.items()}


TYPICAL = (
    Typical("crushed stone", 20, 22, 36),
    Typical("dense sand and gravel", 19, 21, 34),
    Typical("medium dense sand", 18, 20, 32),
    Typical("loose or silty sand", 18, 20, 28),
    Typical("sandy clay", 19, 20, 26),
    Typical("plastic clay", 19, 20, 20),
)
