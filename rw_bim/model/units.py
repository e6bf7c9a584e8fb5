"""Quantities as people type them ("3.4 m"), and numbers as people read them."""

import math
import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import BeforeValidator, Field

_POUND = 4.4482216152605e-3  # kN
_FOOT = 0.3048  # m
_QUANTITY = re.compile(r"([-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?)\s*(.*)", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(r"""(\d+)\s*['′’]\s*-?\s*(\d+(?:\.\d+)?)(?:[ -](\d+)/([1-9]\d*))?\s*["″”]""")
_UNIT_NAMES = {
    name: unit
    for unit, names in {
        "mm": "millimetre millimetres millimeter millimeters",
        "cm": "centimetre centimetres centimeter centimeters zentimeter",
        "m": "metre metres meter meters",
        "in": "inch inches",
        "ft": "foot feet",
        "deg": "grad degs",
        "kn/m": "kn/mrun kn/lfm",
        "kn/m2": "kn/sqm kn/qm",
        "psf": "lb/ft2",
        "pcf": "lb/ft3",
    }.items()
    for name in names.split()
}
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Unit:
    """The unit of a bare number, and the factor to it from each unit that a string may carry."""

    name: str
    factors: tuple[tuple[str, float], ...] = ()

    def parse(self, value: object) -> object:
        if isinstance(value, bool):
            raise ValueError("a number is needed here, not true or false")
        if not isinstance(value, str):
            return value
        if self.name == "mm" and (imperial := _FEET_AND_INCHES.fullmatch(value.strip())):
            feet, inches, above, below = (float(part or 0) for part in imperial.groups())
            return (12 * feet + inches + (above / below if below else 0)) * 25.4
        match = _QUANTITY.fullmatch(value.strip().replace("−", "-"))
        if not match:
            raise ValueError(f"{value!r} is not a number")
        return _number(match[1]) * self.factor(match[2])

    def factor(self, written: str) -> float:
        spelling = _plain(written)
        for name, factor in (("", 1.0), (self.name, 1.0), *self.factors):
            if _plain(name) == spelling:
                return factor
        known = ", ".join([self.name or "no unit", *(name for name, _ in self.factors)])
        raise ValueError(f"the unit {written!r} does not fit here; use {known}")


def _plain(unit: str) -> str:
    plain = re.sub(r"[\s^.]", "", unit).lower().replace("²", "2").replace("³", "3")
    plain = re.sub(r"^(kn|n)m[-⁻]([23])$", r"\1/m\2", plain)
    return _UNIT_NAMES.get(plain, plain)


def _number(text: str) -> float:
    if _MAYBE_THOUSANDS.fullmatch(text):
        raise ValueError(f"{text!r} may mean {text.replace(',', '')} or {text.replace(',', '.')}; write one")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{text!r} is not a number") from None


LENGTH = Unit("mm", (("cm", 10), ("m", 1000), ("in", 25.4), ('"', 25.4), ("ft", 304.8), ("'", 304.8)))
ANGLE = Unit("°", (("deg", 1), ("degree", 1), ("degrees", 1), ("º", 1), ("rad", 180 / math.pi)))
LINE_LOAD = Unit("kN/m", (("N/mm", 1), ("N/m", 1e-3), ("plf", _POUND / _FOOT)))
PRESSURE = Unit(
    "kN/m²",
    (
        ("kPa", 1),
        ("Pa", 1e-3),
        ("MPa", 1000),
        ("N/mm²", 1000),
        ("psf", _POUND / _FOOT**2),
        ("ksf", 1000 * _POUND / _FOOT**2),
        ("t/m²", 9.80665),
    ),
)
UNIT_WEIGHT = Unit(
    "kN/m³", (("N/m³", 1e-3), ("kg/m³", 9.80665e-3), ("t/m³", 9.80665), ("pcf", _POUND / _FOOT**3))
)
STRESS = Unit("N/mm²", (("MPa", 1), ("GPa", 1000), ("kN/mm²", 1000), ("kPa", 1e-3)))
NO_UNIT = Unit("")

_FINITE = Field(allow_inf_nan=False)
Offset = Annotated[float, _FINITE, Field(ge=-1e7, le=1e7), LENGTH, BeforeValidator(LENGTH.parse)]
Length = Annotated[float, _FINITE, Field(ge=0, le=1e7), LENGTH, BeforeValidator(LENGTH.parse)]
Size = Annotated[float, _FINITE, Field(gt=0, le=1e7), LENGTH, BeforeValidator(LENGTH.parse)]
Angle = Annotated[float, _FINITE, Field(ge=0, le=55), ANGLE, BeforeValidator(ANGLE.parse)]
LineForce = Annotated[float, _FINITE, Field(ge=0, le=1e5), LINE_LOAD, BeforeValidator(LINE_LOAD.parse)]
Pressure = Annotated[float, _FINITE, Field(ge=0, le=1e5), PRESSURE, BeforeValidator(PRESSURE.parse)]
UnitWeight = Annotated[float, _FINITE, Field(gt=0, le=60), UNIT_WEIGHT, BeforeValidator(UNIT_WEIGHT.parse)]
Stress = Annotated[float, _FINITE, Field(ge=0, le=1e6), STRESS, BeforeValidator(STRESS.parse)]
Number = Annotated[float, _FINITE, Field(ge=0), NO_UNIT, BeforeValidator(NO_UNIT.parse)]
Factor = Annotated[float, _FINITE, Field(gt=0, le=10), NO_UNIT, BeforeValidator(NO_UNIT.parse)]


def significant(value: float, figures: int = 3) -> str:
    """The value to so many significant figures, keeping every digit before the point."""
    if value == 0:
        return "0"
    decimals = max(0, figures - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
