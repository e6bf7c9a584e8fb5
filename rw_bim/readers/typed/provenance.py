"""Tells which values came from a model or a drawing, and which of them the project file overrules."""

from collections.abc import Iterator
from functools import reduce

from rw_bim.model.project.keys import keys_by_name
from rw_bim.model.wall import Origin, Wall

# The least change of a measured value, in the direction that helps the wall, that is worth a warning.
_HELPING = {
    "ground.slope": -0.5,
    "ground.front_slope": -0.5,
    "ground.freeboard": 25.0,
    "ground.depth_over_toe": 25.0,
}
_MATERIALS = ("concrete.strength_class", "stem_material")
_TOLD_ELSEWHERE = ("length", "retained_side", "open_question")


def values_read(wall: Wall, source: Origin) -> tuple[str, ...]:
    names = [
        name for name, origin in wall.origins.items() if origin == source and name not in _TOLD_ELSEWHERE
    ]
    untold = [name for name in names if not any(name in sentence for sentence in wall.assumptions)]
    values = [f"{name} = {_shown(name, _in_force(wall, name))}" for name in untold]
    return (f"Read from the {source}: {', '.join(values)}.",) if values else ()


def values_overruled(wall: Wall, source: Origin) -> Iterator[tuple[str, str]]:
    """Each key whose value may be kinder to the wall than the source's, with words that say so."""
    for name, found in wall.measured.items():
        if wall.origins.get(name, source) == source:
            continue
        given = _in_force(wall, name)
        if isinstance(found, int | float) and isinstance(given, int | float) and name in _HELPING:
            matters = (given - found) / _HELPING[name] > 1
        else:
            matters = name in _MATERIALS and given != found
        if matters:
            yield (
                name,
                (
                    f"{name} = {_shown(name, given)} from the {wall.origins[name]} is used, "
                    f"but the {source} shows {_shown(name, found)}"
                ),
            )


def _in_force(wall: Wall, name: str) -> object:
    return reduce(getattr, name.split("."), wall.settings)


def _shown(name: str, value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        unit = keys_by_name()[name].unit
        return f"{value:.5g} {unit.name if unit else ''}".replace(" °", "°").strip()
    return f"a list of {len(value)}" if isinstance(value, tuple | list) else str(value)
