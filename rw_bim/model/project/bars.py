"""The project file's tables on bars."""

import re
from typing import Annotated

from pydantic import BeforeValidator, Field, PlainSerializer

from rw_bim.model.project.table import Table
from rw_bim.model.reinforcement import DIAMETERS, Bars
from rw_bim.model.units import Length, Size


def _diameter(value: object) -> object:
    if str(value).strip().removesuffix(".0") not in map(str, DIAMETERS):
        raise ValueError(f"{value} is not a bar size; use one of {', '.join(map(str, sorted(DIAMETERS)))}")
    return value


def _bars(value: object) -> Bars:
    match = re.fullmatch(r"[HTBØøφ⌀]?\s*(\d+)\s*[@/-]\s*(\d+(?:\.\d+)?)", str(value).strip(), re.IGNORECASE)
    if not match or float(match[2]) <= int(match[1]):
        raise ValueError(f'{value!r} is not a layer of bars; write size and spacing in mm, as "16@150"')
    _diameter(match[1])
    return Bars(int(match[1]), float(match[2]))


BarsText = Annotated[Bars, BeforeValidator(_bars), PlainSerializer(str)]


class UpperBars(Table):
    height: Size
    """Above the top of the base: a step, or the level from which these bars suffice."""
    rear: BarsText | None = None
    """Vertical bars in the rear face from here up."""
    front: BarsText | None = None
    """Vertical bars in the front face from here up."""


class GivenBars(Table):
    stem_rear: BarsText | None = None
    """Vertical, on the soil's side, as "16@150". Bars that are left out are chosen."""
    stem_front: BarsText | None = None
    """Vertical, on the open side."""
    stem_upper: tuple[UpperBars, ...] = ()
    """Other vertical bars higher up the stem."""
    stem_horizontal: BarsText | None = None
    """In each face."""
    base_top: BarsText | None = None
    """Across the base."""
    base_bottom: BarsText | None = None
    """Across the base."""
    base_distribution: BarsText | None = None
    """Along the base, in each face."""
    key: BarsText | None = None
    """Vertical, in each face of the key."""


class Detailing(Table):
    diameters: tuple[Annotated[int, BeforeValidator(_diameter)], ...] = Field(
        default=(10, 12, 16, 20, 25, 32, 40), min_length=1
    )
    """Bar sizes to choose from."""
    spacings: tuple[Annotated[Size, Field(ge=50)], ...] = Field(
        default=(100, 125, 150, 200, 250), min_length=1
    )
    """Spacings to choose from."""
    stock_length: Size = Field(default=12_000, ge=3000, le=18_000)
    """Longest bar."""
    kicker: Length = Field(default=150, le=500)
    """Height of the kicker, above which the starters lap."""
    front_horizontal_outside: bool = False
    """The horizontal bars of the front face lie outside its vertical bars."""
