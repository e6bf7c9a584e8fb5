"""What the fixer and the engineer must be told beside the bars."""

import math
from collections.abc import Sequence

from rw_bim.detailing.details.floors import INTO_A_FLOOR
from rw_bim.detailing.rows.assembly import Assembly
from rw_bim.detailing.rows.longitudinal import stagger_of
from rw_bim.detailing.section.starters import feet_on_mat
from rw_bim.detailing.section.stem import TAPER_STEP
from rw_bim.model.cage import BarRow
from rw_bim.model.project.settings import Settings
from rw_bim.model.wall import Junction

_SQUARE = 2.0  # degrees

NO_STARTERS = (
    "Its starters are NOT drawn or scheduled, as the model has no concrete where they would lie. The checks"
    " take slab and wall as cast in one, and need them: run the slab on under the wall, and design it again."
)


def unjoined(junction: Junction) -> str:
    words = f"No bars cross into the wall that meets this one at its {junction.at}: U-bars close that end."
    if abs(math.remainder(junction.turn, 90)) > _SQUARE:
        words += " The walls meet askew, but the end is detailed square: cut its bars to suit the concrete."
    return words


def fixing_notes(assemblies: Sequence[Assembly], rows: Sequence[BarRow]) -> tuple[str, ...]:
    notes: list[str] = []
    for assembly in assemblies:
        if assembly.drafts:
            notes += _of_run(assembly) + assembly.omissions
    if any(not row.mark.isdigit() for row in rows):
        notes.append("Marks with one number and different letters are one set, whose lengths vary.")
    return tuple(dict.fromkeys(notes))


def floor_notes(settings: Settings, rows: Sequence[BarRow]) -> list[str]:
    """The bars of a building's slab and floors are its designer's."""
    notes = []
    if settings.on_slab:
        notes.append(
            "The slab's own bars are not shown. They must carry the stem's moment on from the starters."
        )
    if settings.on_slab and (heights := ", ".join(f"{height:g}" for height in settings.prop_heights)):
        notes.append(
            f"Anchor the floors' bars in the stem, {heights} mm above the slab. They are not scheduled here."
        )
    if any(row.position.startswith(INTO_A_FLOOR) for row in rows):
        notes.append(
            "Starters into a floor lap with its top bars. They are nominal: check them with the floor."
        )
    return notes


def _of_run(assembly: Assembly) -> list[str]:
    run, envelope = assembly.run, assembly.run.envelope
    steel, notes = envelope.steel, []
    if sizes := sorted({zone.bars.diameter for zone in steel.stem_front + steel.stem_rear}):
        if not envelope.has_starters:
            rear, front = steel.stem_rear[0].bars, steel.stem_front[0].bars
            notes.append(f"{NO_STARTERS} They are to be {rear} at the rear, and {front} at the front.")
        elif envelope.section.base_thickness:
            feet = "stand on the bottom mat" if feet_on_mat(envelope) else "lie between the bottom main bars"
            kicker = envelope.detailing.kicker
            start = f"a {kicker:g} mm kicker" if kicker else "the top of the base"
            notes.append(f"The starters' feet {feet}. Bars that lap with them stand on {start}.")
        laps = ", ".join(f"{envelope.lap(size):g} mm for size {size}" for size in sizes)
        notes.append(f"Least lap of vertical bars: {laps}.")
        if sizes[-1] >= envelope.laps.large:
            notes.append(
                f"Laps of vertical bars of size {envelope.laps.large} or more are staggered, as shown."
            )
        outside = " The front face's horizontal bars lie outside them." * steel.front_horizontal_outside
        notes.append(f"Main bars lie outermost, and bars that lap or cross lie side by side.{outside}")
    if steel.base_bottom and steel.covers.bottom < envelope.cover_on_soil:
        notes.append("Cast the base on blinding: its cover is too small for concrete cast against the soil.")
    stock = envelope.detailing.stock_length
    for member, layers in assembly.layers.items():
        lap = max(layer.lap for layer in layers)
        stagger = (
            stagger_of(lap, stock, envelope.laps.stagger) if run.plan.end - run.plan.start > stock else 0
        )
        staggered = f", with neighbouring laps {stagger:g} mm apart" if stagger else ""
        if member != "key":
            notes.append(f"Least lap of bars along the {member}: {lap:g} mm{staggered}.")
    if run.slope and sizes:
        notes.append(f"Vertical bars follow the sloping top; their laps grow by up to {TAPER_STEP:g} mm.")
    if not run.plan.is_straight:
        notes.append("On the curve, transverse bars are radial, and their spacing holds at the outer edge.")
    if assembly.is_dodging:
        notes.append("Where bars at different spacings meet, move single bars aside, as in the model.")
    return notes
