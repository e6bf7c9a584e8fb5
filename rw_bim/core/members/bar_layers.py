"""The layers of main bars of a segment, each with the demands of every case that it must serve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rw_bim.core.members.demand import Demand, Envelope
from rw_bim.core.members.structure import Structure
from rw_bim.model.project.bars import GivenBars
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Section

_SAME_LEVEL = 5.0  # mm


@dataclass(eq=False)
class Layer:
    """`name` is a field of Reinforcement. A stem's layer serves from `start`, and its zone begins at `level`.

    The two differ by the shift rule, except at a step. Both are the section's y, in mm.
    """

    name: str
    given: Bars | None
    length: float  # of each bar, roughly, to weigh one choice against another
    thickness: float
    level: float = 0.0
    start: float = 0.0
    demands: list[tuple[int, Demand]] = field(default_factory=list)  # each with its case's index


def base_layers(structures: Sequence[Structure], section: Section, given: GivenBars) -> list[Layer]:
    layers = {
        "top": Layer("base_top", given.base_top, section.base_width, section.base_thickness),
        "bottom": Layer("base_bottom", given.base_bottom, section.base_width, section.base_thickness),
    }
    if section.key:
        reach = 2 * (section.key.depth + section.base_thickness)
        layers["key"] = Layer("key", given.key, reach, section.key.thickness)
    for index, structure in enumerate(structures):
        for member in structure.members[1:]:
            for demand in Envelope(member).demands():
                layers["key" if member.name == "key" else demand.face].demands.append((index, demand))
    return list(layers.values())


def stem_layers(
    structures: Sequence[Structure],
    section: Section,
    given: GivenBars,
    cover: float,
    either_side: bool,
    curtailment: float | None = None,
) -> list[Layer]:
    """Where the soil may be on either side, the rear's layers serve both faces."""
    faces = {"rear": list(_zones(section, given, "rear", cover, either_side, curtailment))}
    faces["front"] = (
        faces["rear"] if either_side else list(_zones(section, given, "front", cover, False, None))
    )
    bounds = {layer.start / 1000 for layers in faces.values() for layer in layers}
    for index, structure in enumerate(structures):
        for demand in Envelope(structure.stem, bounds).demands():
            begun = [
                layer for layer in faces[demand.face] if layer.start <= demand.start * 1000 + _SAME_LEVEL
            ]
            (begun or faces[demand.face][:1])[-1].demands.append((index, demand))
    return faces["rear"] + ([] if either_side else faces["front"])


def _zones(
    section: Section, given: GivenBars, face: str, cover: float, either_side: bool, curtailment: float | None
) -> Iterator[Layer]:
    foot = section.base_thickness
    chain = section.rear if face == "rear" else section.front
    steps = [y for y in section.steps if either_side or any(level == y for _, level in chain)]
    lowest: Bars | None = getattr(given, f"stem_{face}")
    named = {foot: lowest or (given.stem_front if either_side else None)}
    for upper in given.stem_upper:
        level = next(
            (y for y in section.steps if abs(y - foot - upper.height) <= _SAME_LEVEL), foot + upper.height
        )
        if getattr(upper, face) and level < section.top:
            named[level] = getattr(upper, face)
    levels = sorted({*named, *steps, *([curtailment] if curtailment else ())})
    bars, below = None, foot
    for level, end in pairwise((*levels, section.top)):
        bars = named.get(level, bars)
        front, rear = section.stem_faces(level)
        # The shift rule, with a_l = d: EN 1992-1-1 9.2.1.3 and 6.2.2(5).
        start = level if level == foot or level in section.steps else level - (rear - front - cover)
        start = max(start, below + 2 * _SAME_LEVEL) if level != foot else start
        yield Layer(f"stem_{face}", bars, end - level, rear - front, level, start)
        below = start
