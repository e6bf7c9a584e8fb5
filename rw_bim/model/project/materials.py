"""The project file's tables on concrete, steel and masonry."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from rw_bim.model.project.table import Table
from rw_bim.model.units import Factor, Size, Stress, UnitWeight

# Cylinder and cube strengths: EN 1992-1-1 Table 3.1, and the further classes of BS 8500.
STRENGTH_CLASSES = {
    12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50,
    45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95, 90: 105,
}  # fmt: skip

Exposure = Literal["X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"]


def _strength_class(value: object) -> str:
    match = re.fullmatch(r"C\s*(\d+)\s*/\s*(\d+)", str(value).strip(), re.IGNORECASE)
    if not match or STRENGTH_CLASSES.get(int(match[1])) != int(match[2]):
        known = ", ".join(f"C{cylinder}/{cube}" for cylinder, cube in STRENGTH_CLASSES.items())
        raise ValueError(f"{value!r} is not a strength class; use one of {known}")
    return f"C{int(match[1])}/{int(match[2])}"


class Concrete(Table):
    strength_class: Annotated[str, BeforeValidator(_strength_class)] = "C30/37"
    """Cylinder and cube strength."""
    unit_weight: UnitWeight = 25
    """With its reinforcement."""
    exposure: Exposure = "XC4"
    """Exposure class; sets the cover that is not given, and the least cover and strength class."""
    cover: Size | None = Field(default=None, ge=10)
    """Nominal cover on every face."""
    cover_front: Size | None = Field(default=None, ge=10)
    """On the stem's front face."""
    cover_rear: Size | None = Field(default=None, ge=10)
    """On the stem's rear face."""
    cover_top: Size | None = Field(default=None, ge=10)
    """On the top of the base."""
    cover_bottom: Size | None = Field(default=None, ge=10)
    """On the underside and the ends of the base, and on the key."""
    aggregate_size: Size = 20
    """Largest."""
    crack_width: Size = Field(default=0.3, le=1)
    """Limit under quasi-permanent loads."""
    gamma_c: Factor = 1.5
    """Partial factor."""
    alpha_cc: Factor | None = Field(default=None, le=1)
    """Long-term factor on the compressive strength; the annex's if left out."""
    alpha_ct: Factor = Field(default=1, le=1)
    """Long-term factor on the tensile strength."""
    tabulated: bool = False
    """Round the tensile strengths as EN 1992-1-1 Table 3.1 does."""

    @property
    def cylinder_strength(self) -> int:
        return int(self.strength_class[1:].partition("/")[0])

    @property
    def cube_strength(self) -> int:
        return STRENGTH_CLASSES[self.cylinder_strength]


class Steel(Table):
    yield_strength: Stress = Field(default=500, ge=250, le=600)
    """Characteristic, of ribbed bars."""
    ductility: Literal["A", "B", "C"] = "B"
    """Ductility class, for the grade's name."""
    modulus: Stress = Field(default=200_000, ge=150_000, le=250_000)
    """E_s."""
    gamma_s: Factor = 1.15
    """Partial factor."""

    @property
    def grade(self) -> str:
        return f"B{self.yield_strength:g}{self.ductility}"


class Masonry(Table):
    unit_weight: UnitWeight | None = None
    """Required for a masonry stem."""
    strength: Stress | None = Field(default=None, gt=0)
    """Characteristic compressive strength f_k. Required for a masonry stem."""
    mortar: Literal["i", "ii", "iii", "iv"] = "iv"
    """Designation: i is M12, ii M6, iii M4 and iv M2."""
    shear_strength: Stress | None = None
    """Characteristic, under no compression; from the mortar if left out."""
    gamma_m: Factor | None = None
    """Partial factor in compression; 3.5 (BS 5628-1) or 3.0 (EN 1996-1-1) if left out."""
    gamma_mv: Factor = 2.5
    """Partial factor in shear."""
