"""The project file's table on sizing a wall."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rw_bim.model.project.table import Table
from rw_bim.model.units import Length, Number, Size

Rate = Annotated[Number, Field(le=1e12)]


class CostRates(Table):
    concrete: Rate = Field(default=180, gt=0)
    """For 1 m³, placed. The default rates are examples, in no currency."""
    steel: Rate = 1.5
    """For 1 kg, fixed."""
    masonry: Rate = Field(default=450, gt=0)
    """For 1 m³, laid."""
    formwork: Rate = 55
    """For 1 m²."""
    earthworks: Rate = 20
    """For 1 m³ of the ground over the base, dug and filled."""


class CarbonRates(Table):
    concrete: Rate = Field(default=290, gt=0)
    """kg CO2e for 1 m³. The default rates are examples."""
    steel: Rate = 1.2
    """kg CO2e for 1 kg."""
    masonry: Rate = Field(default=350, gt=0)
    """kg CO2e for 1 m³."""
    formwork: Rate = 3
    """kg CO2e for 1 m²."""
    earthworks: Rate = 4
    """kg CO2e for 1 m³ of the ground over the base."""


class Sizing(Table):
    objective: Literal["cost", "carbon"] = "cost"
    """What the section is to have least of."""
    retained_height: Size | None = Field(default=None, le=30_000)
    """For a [[wall]] with no section: the retained ground at the stem, above the ground in front."""
    fixed_stem: bool = False
    """Keep the stem as it is, and size the base alone."""
    stem_top_thickness: Size | None = Field(default=None, ge=100)
    """Batter the stem down from this. If left out, a top that is thinner than the foot stays as it is."""
    min_stem_thickness: Size = Field(default=200, ge=100)
    """At the foot."""
    max_stem_thickness: Size | None = None
    """At the foot."""
    min_base_thickness: Size = Field(default=250, ge=100)
    """The top of the base stays, so this sets the shallowest foundation."""
    max_base_thickness: Size | None = None
    """Likewise the deepest, without the key."""
    min_toe: Length = 0
    """Shortest toe."""
    max_toe: Length | None = None
    """A boundary in front; 0 for no toe."""
    min_heel: Length = 0
    """Shortest heel."""
    max_heel: Length | None = None
    """A boundary behind; 0 for no heel."""
    max_base_width: Size | None = None
    """Toe, stem and heel together."""
    key: bool = True
    """The base may have a key."""
    max_key_depth: Length | None = None
    """Below the base's underside."""
    cost: CostRates = CostRates()
    carbon: CarbonRates = CarbonRates()

    @model_validator(mode="after")
    def _limits_leave_room(self) -> Self:
        for name in ("stem_thickness", "base_thickness", "toe", "heel"):
            least, most = getattr(self, f"min_{name}"), getattr(self, f"max_{name}")
            if most is not None and most < least:
                raise ValueError(f"max_{name} = {most:g} is less than min_{name} = {least:g}")
        return self
