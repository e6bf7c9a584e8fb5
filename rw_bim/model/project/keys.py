"""The keys of the project file, as the tables of the model define them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from types import UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from rw_bim.model.project.dimensions import Dimensions, Outline
from rw_bim.model.project.settings import DEFAULT_SETTINGS, Settings
from rw_bim.model.project.standards import Choices
from rw_bim.model.project.table import Table
from rw_bim.model.units import LENGTH, UNIT_WEIGHT, Unit

Kind = Literal["table", "number", "flag", "choice", "text"]

# A bare length below so many mm may be meant in metres.
SMALL_LENGTH = 20
_SMALL_FOR = {
    "length": 500,
    "ground.slope_length": 200,
    "loads.strip.width": 101,
    "retained_soil.layers.depth": 50,
    "base_soil.layers.depth": 50,
}
_TRULY_SMALL = ("concrete.", "section.outline")
MOST_TONNES = 3.0  # no soil or concrete weighs more t/m³
_LIGHTEST_SOIL = 10.0  # kN/m³; less is lightweight fill, or a weight under water
STRONGEST_SOIL = 45.0  # degrees


@dataclass(frozen=True)
class Key:
    name: str  # dotted, from the top of the file
    kind: Kind
    help: str = ""
    is_list: bool = False
    may_be_one: bool = False  # a list that is usually a single value
    unit: Unit | None = None
    find_choices: Callable[[], tuple[str, ...]] = tuple
    default: object = None
    required: bool = False
    children: Mapping[str, "Key"] = field(default_factory=dict)

    @property
    def choices(self) -> tuple[str, ...]:
        return self.find_choices()

    def is_unusual(self, bare: float) -> bool:
        """Whether a number without a unit may well mean something else."""
        if self.unit is LENGTH and not self.name.startswith(_TRULY_SMALL):
            return 0 < abs(bare) < _SMALL_FOR.get(self.name, SMALL_LENGTH)
        if self.unit is UNIT_WEIGHT:
            return bare < (_LIGHTEST_SOIL if "soil" in self.name else MOST_TONNES)
        if self.name.endswith(".friction_angle"):
            return bare > STRONGEST_SOIL
        return self.name.endswith("slope") and 0 < bare < 1

    def walk(self) -> Iterator["Key"]:
        """Every key below this one."""
        for child in self.children.values():
            yield child
            yield from child.walk()


@cache
def settings_keys() -> Key:
    """What may stand at the top level of a project file."""
    return Key("", "table", children=_children(Settings, ""))


@cache
def entry_keys() -> Key:
    """What may stand in a [[wall]], or at the head of a table's column."""
    outline = _children(Outline, "section.")["outline"]
    section = {**_children(Dimensions, "section."), "outline": replace(outline, required=False)}
    own = (
        Key("name", "text", "Of a wall that has a section."),
        Key(
            "match", "text", "A pattern as for --wall, or a list of them. It selects the walls that it fits."
        ),
        Key(
            "leave_out",
            "flag",
            "With a match: these are no retaining walls, and are not checked unless --wall names them.",
            default=False,
        ),
        Key(
            "either_side",
            "flag",
            "The section's toe and heel mean only left and right: retained_side says which holds the soil,"
            " and without it the wall is checked both ways round.",
            default=False,
        ),
        Key(
            "section",
            "table",
            "Makes this a wall of its own. With a match, corrects a drawn wall.",
            children=section,
        ),
    )
    return Key("", "table", children={key.name: key for key in own} | dict(settings_keys().children))


@cache
def keys_by_name() -> Mapping[str, Key]:
    return {key.name: key for key in entry_keys().walk()}


def _children(table: type[Table], prefix: str) -> dict[str, Key]:
    children = {}
    for name, info in table.model_fields.items():
        parts = [*_parts(info.annotation), *info.metadata]
        inner = next((p for p in parts if isinstance(p, type) and issubclass(p, Table)), None)
        literals = tuple(choice for p in parts if get_origin(p) is Literal for choice in get_args(p))
        choices = next((p for p in parts if isinstance(p, Choices)), Choices(literals.__iter__))
        kinds: dict[Kind, object] = {
            "table": inner,
            "choice": choices(),
            "flag": bool in parts,
            "number": float in parts or int in parts,
            "text": True,
        }
        children[name] = Key(
            name=prefix + name,
            kind=next(kind for kind, fits in kinds.items() if fits),
            help=" ".join((info.description or "").split()),
            is_list=tuple in parts,
            may_be_one=tuple in parts and parts.index(tuple) > 0,
            unit=next((part for part in parts if isinstance(part, Unit)), None),
            find_choices=choices,
            default=None if info.is_required() else info.default,
            required=info.is_required() or prefix + name in DEFAULT_SETTINGS.missing(),
            children=_children(inner, f"{prefix}{name}.") if inner else {},
        )
    return children


def _parts(annotation: object) -> Iterator[object]:
    origin = get_origin(annotation)
    if origin is tuple:
        yield tuple
    if origin in (Annotated, Union, UnionType, tuple):
        for argument in get_args(annotation):
            yield from _parts(argument)
    else:
        yield annotation


def flatten(table: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    """Nested tables as dotted keys. A list is one value: a later layer replaces all of it."""
    flat: dict[str, object] = {}
    for name, value in table.items():
        flat |= flatten(value, f"{prefix}{name}.") if isinstance(value, Mapping) else {prefix + name: value}
    return flat


def nest(values: Mapping[str, object]) -> dict[str, object]:
    """Dotted keys as nested tables."""
    root: dict[str, object] = {}
    for name, value in values.items():
        *parents, leaf = name.split(".")
        table = root
        for parent in parents:
            inner = table.setdefault(parent, {})
            if not isinstance(inner, dict):
                raise ValueError(f"{parent} is given both as a value and as a table")
            table = inner
        table[leaf] = value
    return root
