"""The bars, their schedule and the quantities, with which a wall's report ends."""

from collections.abc import Iterator, Sequence

from rw_bim.model.cage import Cage
from rw_bim.model.reinforcement import Bars, Reinforcement
from rw_bim.model.results import SegmentResult, WallResult
from rw_bim.writers.report.calculation import grouped
from rw_bim.writers.report.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Figures,
    Paragraph,
    Strong,
    Table,
    Title,
    Verdict,
)
from rw_bim.writers.report.figures.bars import bars_figure, shape_sketch
from rw_bim.writers.report.text import STATUS, figure

_LAYER_COLUMNS = (
    Column("Layer", 40),
    Column("Size@spacing\nmm", 12, True),
    Column("Area\nmm²/m", 9, True),
    Column("Cover\nmm", 8, True),
    Column("Anchorage, good / poor bond, mm", 16, True),
    Column("Lap, good / poor bond, mm", 15, True),
)
_SCHEDULE_COLUMNS = (
    Column("Member", 8),
    Column("Mark", 6),
    Column("Size", 6),
    Column("Number", 8, True),
    Column("Length\nmm", 8, True),
    Column("Shape", 7, True),
    Column("", 16),
    Column("Dimensions, mm", 27),
    Column("kg/m", 6, True),
    Column("Mass\nkg", 9, True),
)


def bar_blocks(result: WallResult) -> Iterator[Block]:
    reinforced = [(n, part) for n, part in enumerate(result.segments) if part.reinforcement and _layers(part)]
    if not reinforced:
        return
    yield Title(2, "Reinforcement")
    governing = result.case
    index, part = max(reinforced, key=lambda item: any(case is governing for case in item[1].cases))
    assert part.reinforcement
    section = part.segment.section
    station = part.segment.start if section is part.segment.start_section else part.segment.end
    yield Figures([bars_figure(section, part.reinforcement, result.cage, index, station)])
    if result.status != "pass":
        yield Verdict(STATUS[result.status], "These are the bars that were checked. Do not build from them.")
    for same in grouped((part for _, part in reinforced), lambda part: part.reinforcement):
        stretches = ", ".join(f"{figure(part.segment.start)} to {figure(part.segment.end)}" for part in same)
        caption = f"Stations {stretches} mm" if len(result.segments) > 1 else ""
        yield Table(_LAYER_COLUMNS, _layers(same[0]), caption)
    if result.status == "pass" and not result.cage:
        yield Paragraph("The bars have not been detailed, so there is no schedule.")


def _layers(part: SegmentResult) -> list[Sequence[Cell]]:
    layers, foot = part.reinforcement, part.segment.section.base_thickness
    assert layers
    covers = layers.covers
    named: list[tuple[str, Bars | None, float | None]] = []
    for face, zones, cover in (
        ("rear", layers.stem_rear, covers.rear),
        ("front", layers.stem_front, covers.front),
    ):
        for zone in zones:
            start = (
                f", from {figure(round(zone.level - foot))} mm above the base" if zone.level > foot else ""
            )
            named.append((f"Stem, {face} face, vertical{start}", zone.bars, cover))
    named += [
        ("Stem, horizontal, each face", layers.stem_horizontal, None),
        ("Base, top, across", layers.base_top, covers.top),
        ("Base, bottom, across", layers.base_bottom, covers.bottom),
        ("Base, along, each face", layers.base_distribution, None),
        ("Key, each face", layers.key, covers.bottom),
    ]
    return [
        (name, str(bars), figure(round(bars.area)), figure(cover), *_bond(layers, bars))
        for name, bars, cover in named
        if bars
    ]


def _bond(layers: Reinforcement, bars: Bars) -> tuple[str, str]:
    bond = layers.bond_of(bars.diameter)
    return f"{bond.anchorage:.0f} / {bond.anchorage_poor:.0f}", f"{bond.lap:.0f} / {bond.lap_poor:.0f}"


def quantity_blocks(result: WallResult) -> Iterator[Block]:
    cage, quantities = result.cage, result.quantities
    if cage and cage.schedule:
        yield Title(2, "Bar schedule")
        yield _schedule(cage)
        if cage.notes:
            yield Bullets(cage.notes)
    if not quantities:
        return
    amounts = [
        ("Concrete", quantities.concrete, "m³"),
        ("Masonry", quantities.masonry, "m³"),
        ("Formwork", quantities.formwork, "m²"),
        ("Reinforcement", cage.mass if cage else None, "kg"),
        *(
            (f"of which {size} mm bars", mass, "kg")
            for size, mass in (cage.mass_by_size.items() if cage else ())
        ),
    ]
    metres = result.wall.length / 1000
    columns = (
        Column("", 50),
        Column("Per metre", 18, True),
        Column(f"For {figure(metres)} m", 18, True),
        Column("", 14),
    )
    yield Title(2, "Quantities")
    yield Table(
        columns, [(name, figure(size / metres), figure(size), unit) for name, size, unit in amounts if size]
    )


def _schedule(cage: Cage) -> Table:
    # From the longest bar of each size, on which the rounding of its mass tells least.
    by_length = sorted(cage.schedule, key=lambda line: line.shape.length)
    per_metre = {line.diameter: 1000 * line.mass / (line.count * line.shape.length) for line in by_length}
    rows: list[Sequence[Cell]] = []
    for line in cage.schedule:
        shape = line.shape
        sizes = [f"{letter}\u00a0{size:g}" for letter, size in shape.dimensions.items()]
        rows.append(
            (
                line.member,
                line.mark,
                line.size or str(line.diameter),
                str(line.count),
                figure(shape.length),
                shape.code,
                shape_sketch(shape) if shape.form != "straight" else "straight",
                ", ".join(filter(None, (*sizes, shape.note))),
                figure(per_metre[line.diameter], 3),
                figure(line.mass),
            )
        )
    rows.append((Strong("Total"), *[""] * 8, Strong(figure(cage.mass))))
    return Table(_SCHEDULE_COLUMNS, rows, f"Following {cage.scheduled_to}, grade {cage.grade}")
