"""The project file's tables on soil, ground, loads and earthquake."""

from typing import Literal, Self

from pydantic import Field, model_validator

from rw_bim.model.project.table import Table
from rw_bim.model.units import Angle, Factor, Length, LineForce, Number, Offset, Pressure, Size, UnitWeight


class SoilLayer(Table):
    depth: Size
    """To the top of the layer: below the retained ground at the stem, or below the base's underside."""
    unit_weight: UnitWeight
    """Moist."""
    friction_angle: Angle = Field(gt=0)
    """Characteristic φ′."""
    saturated_unit_weight: UnitWeight | None = None
    """Below the water; the moist weight if left out."""
    cohesion: Pressure = 0
    """Characteristic c′."""
    undrained_strength: Pressure | None = Field(default=None, gt=0)
    """Characteristic c_u of a layer below the base."""


class Soil(Table):
    unit_weight: UnitWeight | None = None
    """Moist. Required."""
    friction_angle: Angle | None = Field(default=None, gt=0)
    """Characteristic φ′. Required."""
    saturated_unit_weight: UnitWeight | None = None
    """Below the water; the moist weight if left out."""
    cohesion: Pressure = 0
    """Characteristic c′."""
    wall_friction_angle: Angle = 0
    """Characteristic δ against the wall."""
    layers: tuple[SoilLayer, ...] = ()
    """Further layers below this one, downwards."""
    typical_of: str = ""
    """The kind of soil, where these are its typical values and not the site's. They are listed as assumed."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.friction_angle and self.wall_friction_angle > self.friction_angle:
            raise ValueError("wall_friction_angle may not exceed friction_angle")
        depths = [layer.depth for layer in self.layers]
        if depths != sorted(set(depths)):
            raise ValueError("each of the layers must lie deeper than the one before")
        soils: list[Soil | SoilLayer] = [self, *self.layers]
        for soil in soils:
            if soil.saturated_unit_weight and soil.saturated_unit_weight < (soil.unit_weight or 0):
                raise ValueError("saturated_unit_weight may not be less than unit_weight")
        return self


class BaseSoil(Soil):
    base_friction_angle: Angle | None = None
    """Characteristic δ under the base; φ′ but at most 30° if left out."""
    undrained_strength: Pressure | None = Field(default=None, gt=0)
    """Characteristic c_u. Adds the undrained checks."""
    allowable_pressure: Pressure | None = Field(default=None, gt=0)
    """Bearing is checked against this, under unfactored loads."""
    ultimate_pressure: Pressure | None = Field(default=None, gt=0)
    """Bearing is checked against this, on the effective width, under design loads."""

    @model_validator(mode="after")
    def _base_friction_fits(self) -> Self:
        if self.friction_angle and (self.base_friction_angle or 0) > self.friction_angle:
            raise ValueError("base_friction_angle may not exceed friction_angle")
        return self


class Ground(Table):
    slope: Angle = 0
    """Rising from the stem's rear face."""
    slope_length: Size | None = None
    """In plan, after which the ground is level; endless if left out."""
    freeboard: Length = 0
    """Top of the stem above the retained ground."""
    depth_over_toe: Length = 0
    """Ground in front, above the top of the base."""
    excavation: Length | None = None
    """Unplanned, in front; 10 % of the retained height, at most 500 mm, if left out."""
    front_slope: Angle = 0
    """Falling away from the end of the toe."""
    water_level: Offset | None = None
    """Behind the wall, above the base's underside, or negative below it; dry if left out."""
    front_water_level: Offset | None = None
    """Above the base's underside; as behind, but no higher than the ground in front, if left out."""
    water_unit_weight: UnitWeight = 9.81
    """Of the ground water."""


class LineLoad(Table):
    direction: Literal["vertical", "horizontal"] = "vertical"
    """Vertical loads act downwards."""
    permanent: LineForce = 0
    """Characteristic."""
    variable: LineForce = 0
    """Characteristic."""
    offset: Offset | None = None
    """Vertical load: from the rear face of the stem's top, negative in front; on the stem if left out."""
    height: Length | None = None
    """Horizontal load: above the top of the base; at the top of the stem if left out."""
    towards: Literal["front", "rear"] = "front"
    """Horizontal load: "front" acts with the earth pressure."""

    @model_validator(mode="after")
    def _keys_fit_direction(self) -> Self:
        if self.direction == "vertical" and (self.height is not None or self.towards == "rear"):
            raise ValueError('height and towards belong to direction = "horizontal"')
        if self.direction == "horizontal" and self.offset is not None:
            raise ValueError('offset belongs to direction = "vertical"')
        return self


class StripLoad(Table):
    offset: Length = 0
    """From the rear face of the stem's top to the strip's near edge."""
    width: Size
    """In plan, across the wall."""
    permanent: Pressure = 0
    """Characteristic."""
    variable: Pressure = 0
    """Characteristic."""


class Loads(Table):
    permanent_surcharge: Pressure = 0
    """On all the retained ground, on plan."""
    variable_surcharge: Pressure = 0
    """On all the retained ground, on plan."""
    line: tuple[LineLoad, ...] = ()
    """Line loads."""
    strip: tuple[StripLoad, ...] = ()
    """Strip loads on the retained ground."""
    compaction: LineForce = 0
    """Effective line load of the roller that compacts the fill."""
    on_openings: bool | None = None
    """Whether soil presses on what fills the stem's openings. Both are tried if left out."""
    psi_2: Number = Field(default=0.6, le=1)
    """Quasi-permanent share of the variable loads, for crack widths and earthquake."""


class Seismic(Table):
    acceleration: Number = Field(default=0, le=1)
    """α, the design acceleration of type A ground over g; 0 for no earthquake."""
    soil_factor: Factor = 1
    """S of EN 1998-1."""
    displacement_factor: Factor = Field(default=1, ge=1, le=2)
    """r of EN 1998-5 Table 7.1; k_h = αS/r."""
    vertical_ratio: Number = Field(default=0.5, le=1)
    """k_v over k_h: 0.5 or 0.33."""
    pervious: bool = False
    """The water moves freely in the fill (k above 5·10⁻⁴ m/s)."""
