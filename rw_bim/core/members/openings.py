"""The stem beside its openings. Trimmers replace the bars that an opening cuts, but not its concrete."""

from collections.abc import Iterator

from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Case, Check
from rw_bim.model.wall import Opening, Segment, Wall

BESIDE = "beside the opening"

CONCENTRATED = Formula(
    "Shear, with that of the opening's width", "V_Ed", "V_0 * (1 + w / (b_1 + b_2))", "kN/m"
)
_SMALL = 300.0  # mm; the wall arches round a narrower one
_THINNEST_PIER = 1.0


def opening_checks(wall: Wall, segment: Segment, case: Case) -> Iterator[Check]:
    """The pressure on an opening goes to the wall beside it, as far as half the stem's height each way."""
    own = [
        o
        for o in wall.openings
        if o.end - o.start > _SMALL and o.start < segment.end and o.end > segment.start
    ]
    if not own or wall.settings.loads.on_openings is False:
        return
    stem = next(diagram for diagram in case.diagrams() if diagram.member == "stem")
    clause = next(check.clause for check in case.checks if check.id == "stem.shear")
    for opening in own:
        low, high = opening.bottom - segment.level, opening.top - segment.level
        reach = case.section.stem_height / 24  # between the diagram's points
        levels = zip(stem.positions, stem.shear, stem.shear_resistance, strict=True)
        beside = [
            (shear, resistance)
            for y, shear, resistance in levels
            if low - reach <= y <= high + reach and resistance
        ]
        if not beside:
            continue
        shear, resistance = max(beside, key=lambda each: each[0] / each[1])
        before, after = (min(pier, case.section.stem_height / 2) for pier in _piers(wall, opening))
        w = Working()
        effect = w(CONCENTRATED, V_0=shear, w=opening.end - opening.start, b_1=before, b_2=after)
        w.state("Shear resistance of the solid stem there", "V_Rd", resistance, "kN/m", clause)
        where = f"{BESIDE} from {opening.start / 1000:.2f} m to {opening.end / 1000:.2f} m"
        yield Check("stem.shear", "", effect, resistance, "kN/m", clause, where, w)


def _piers(wall: Wall, opening: Opening) -> tuple[float, float]:
    """On each side: to the wall's end, or half the way to the next opening at this level."""
    level = [other for other in wall.openings if other.bottom < opening.top and other.top > opening.bottom]
    before = [
        opening.start - wall.segments[0].start,
        *((opening.start - o.end) / 2 for o in level if o.end <= opening.start),
    ]
    after = [
        wall.segments[-1].end - opening.end,
        *((o.start - opening.end) / 2 for o in level if o.start >= opening.end),
    ]
    return max(min(before), _THINNEST_PIER), max(min(after), _THINNEST_PIER)
