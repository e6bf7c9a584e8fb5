"""Everything about a wall but its shape: the values of the project file, after layering."""

from functools import cache
from typing import Annotated, Literal

from pydantic import BeforeValidator, PlainValidator, TypeAdapter

from rw_bim.model.project.bars import Detailing, GivenBars
from rw_bim.model.project.materials import Concrete, Masonry, Steel
from rw_bim.model.project.method import Factors, Method
from rw_bim.model.project.sizing import Sizing
from rw_bim.model.project.soil import BaseSoil, Ground, Loads, Seismic, Soil
from rw_bim.model.project.standards import ANNEXES, APPROACHES, CODES, listed
from rw_bim.model.project.table import Table
from rw_bim.model.units import Size

# A job number or a date is text to us, however TOML typed it.
Text = Annotated[str, BeforeValidator(lambda value: value if isinstance(value, dict | list) else str(value))]
DrawingUnit = Literal["mm", "cm", "m", "in", "ft"]


@cache
def _sizes() -> TypeAdapter[tuple[float, ...]]:
    return TypeAdapter(tuple[Size, ...])


def _one_or_several(value: object) -> float | tuple[float, ...] | None:
    """One size stays a number, as programs that read it expect."""
    given = value if isinstance(value, list | tuple) else [] if value is None else [value]
    sizes = sorted(set(_sizes().validate_python(given)))
    return tuple(sizes) if sizes[1:] else sizes[0] if sizes else None


class ProjectInfo(Table):
    name: Text = ""
    """For the report's header and the drawing's title block."""
    job_number: Text = ""
    """Likewise."""
    author: Text = ""
    """Likewise."""
    checker: Text = ""
    """Likewise."""
    date: Text = ""
    """Today if left out."""
    revision: Text = ""
    """Of the report, the drawing and the schedule."""


class Settings(Table):
    code: Annotated[str, CODES, BeforeValidator(CODES.check)] = "EN1997"
    """The standard."""
    approach: Annotated[str, APPROACHES, BeforeValidator(APPROACHES.check)] = "DA1"
    """Design approach of EN 1997-1."""
    annex: Annotated[str, ANNEXES, BeforeValidator(ANNEXES.check)] = "recommended"
    """National annex."""
    retained_side: Literal["long", "short", "left", "right"] | None = None
    """For walls from models and drawings: the overhang or the side that holds the soil."""
    drawing_unit: DrawingUnit | None = None
    """What one unit of a DXF drawing is; worked out from the drawing if left out."""
    length: Size | None = None
    """Of a typed or drawn wall. A model's wall is measured."""
    prop_height: Annotated[Size | tuple[Size, ...] | None, PlainValidator(_one_or_several)] = None
    """Of a prop on the stem, above the top of the base. A list for several floors, and [] for none."""
    base_held: bool = False
    """A slab holds the base against sliding."""
    backfill_before_props: bool = False
    """Check also the stage in which the wall holds its fill and the props are not yet in."""
    on_slab: bool = False
    """The base is a building's slab: it holds the wall, gets no bars, and is not checked as a footing."""
    open_question: Text = ""
    """A doubt that its model or drawing raised. The wall cannot pass until this is taken out."""
    stem_material: Literal["reinforced", "plain", "masonry"] = "reinforced"
    """Reinforced concrete, plain concrete or unreinforced masonry."""
    base_material: Literal["reinforced", "plain"] | None = None
    """If left out: plain under a plain stem, otherwise reinforced."""
    project: ProjectInfo = ProjectInfo()
    retained_soil: Soil = Soil()
    base_soil: BaseSoil = BaseSoil()
    ground: Ground = Ground()
    loads: Loads = Loads()
    seismic: Seismic = Seismic()
    concrete: Concrete = Concrete()
    steel: Steel = Steel()
    masonry: Masonry = Masonry()
    bars: GivenBars = GivenBars()
    detailing: Detailing = Detailing()
    method: Method = Method()
    factors: Factors = Factors()
    sizing: Sizing = Sizing()

    @property
    def standard(self) -> str:
        """The standards in force, as an engineer names them."""
        return listed()[self.code].title(self)

    @property
    def base_is_reinforced(self) -> bool:
        if self.on_slab:
            return False
        if self.base_material:
            return self.base_material == "reinforced"
        return self.stem_material != "plain"

    @property
    def prop_heights(self) -> tuple[float, ...]:
        """Rising."""
        given = self.prop_height
        return (given,) if isinstance(given, int | float) else given or ()

    @property
    def base_is_held(self) -> bool:
        return self.base_held or self.on_slab

    def missing(self) -> tuple[str, ...]:
        """Keys that have no default and that a check needs."""
        needed = {
            "retained_soil.unit_weight": self.retained_soil.unit_weight,
            "retained_soil.friction_angle": self.retained_soil.friction_angle,
            "base_soil.unit_weight": self.base_soil.unit_weight,
            "base_soil.friction_angle": self.base_soil.friction_angle,
            **listed()[self.code].required(self),
        }
        if self.stem_material == "masonry":
            needed["masonry.unit_weight"] = self.masonry.unit_weight
            needed["masonry.strength"] = self.masonry.strength
        return tuple(key for key, value in needed.items() if value is None)


DEFAULT_SETTINGS = Settings()
