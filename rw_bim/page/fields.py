"""The keys as a form shows them: in which order, under which name, and as what text."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from rw_bim.model.project.keys import Key, keys_by_name, settings_keys
from rw_bim.model.project.materials import STRENGTH_CLASSES
from rw_bim.model.project.settings import Settings
from rw_bim.writers.report.inputs import key_label

# The few keys that everyone needs. All the others follow, table by table.
FIRST = {
    "Retained soil": ("retained_soil.unit_weight", "retained_soil.friction_angle"),
    "Base soil": ("base_soil.unit_weight", "base_soil.friction_angle"),
    "Ground and loads": (
        "loads.variable_surcharge",
        "ground.slope",
        "ground.water_level",
        "ground.depth_over_toe",
    ),
    "Standard and concrete": ("code", "annex", "concrete.strength_class"),
}
MAIN_SIZES = tuple(key.name for key in keys_by_name()["section"].children.values() if key.required)
_NAMES = {"code": "Standard", "annex": "National annex", "approach": "Design approach"}


def is_group(key: Key) -> bool:
    """Whether its values make sense only together, as those of a load or of a key under the base."""
    return bool(key.children) and (key.is_list or key.name == "section.key")


def leaves(table: Key) -> Iterator[Key]:
    for key in table.children.values():
        yield from leaves(key) if key.children and not is_group(key) else [key]


def further_groups() -> dict[str, list[Key]]:
    first = {name for names in FIRST.values() for name in names}
    groups: dict[str, list[Key]] = {}
    for key in leaves(settings_keys()):
        table = key.name.rpartition(".")[0].partition(".")[0]
        if key.name not in first:
            groups.setdefault(key_label(table) if table else "Approach, props and stem", []).append(key)
    return groups


def label(key: Key) -> str:
    """Within its table."""
    return _NAMES.get(key.name) or key_label(key.name.partition(".")[2] or key.name)


def full_label(key: Key) -> str:
    table, dot, _ = key.name.partition(".")
    return f"{key_label(table)}: {label(key)}" if dot else label(key)


def choices(key: Key) -> tuple[str, ...]:
    if key.name == "concrete.strength_class":
        return tuple(f"C{cylinder}/{cube}" for cylinder, cube in STRENGTH_CLASSES.items())
    return ("yes", "no") if key.kind == "flag" else () if key.is_list else key.choices


def in_force(settings: Settings, name: str) -> object:
    value: Any = settings
    for part in name.split("."):
        value = getattr(value, part, None)
    return value


def text_of(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        parts = (f"[{text_of(each)}]" if isinstance(each, list | tuple) else text_of(each) for each in value)
        return ", ".join(parts) or "none"
    return "" if value is None else str(value)


def value_of(text: str, key: Key) -> object:
    """What to write for a field's text. The project file's reader judges it."""
    text = text.strip()
    if not text:
        return None
    if key.kind == "flag":
        return text == "yes"
    if key.is_list and text.casefold() == "none":
        return []
    if key.name == "section.outline":
        return f"[{text}]" if not text.startswith("[[") else text
    if key.is_list and len(parts := re.split(r"\s*;\s*|,\s+", text)) > 1:
        return [value_of(part, key) for part in parts if part]
    if key.kind == "number" and re.fullmatch(r"-?\d{1,12}(\.\d+)?", text):
        # As a number it would be written with its unit, and 1.5 meant in metres would go unquestioned.
        return text if key.is_unusual(float(text)) else float(text)
    return text


def items_of(values: Mapping[str, object], key: Key) -> list[Mapping[str, object]] | None:
    """The rows of a group, if it is written."""
    if key.is_list:
        items = values.get(key.name)
        return list(items) if isinstance(items, list | tuple) else None
    own = {leaf: values[inner.name] for leaf, inner in key.children.items() if inner.name in values}
    return [own] if own else None


def without_place(message: str) -> str:
    """A reader's message, for the field that it is about."""
    return re.sub(r"^\[\[wall\]\] \d+( \(.*?\))?: ", "", message)


def heights_in(value: object) -> list[float]:
    """Of a key that is one number or several."""
    return [
        each
        for each in (value if isinstance(value, list | tuple) else [value])
        if isinstance(each, int | float)
    ]
