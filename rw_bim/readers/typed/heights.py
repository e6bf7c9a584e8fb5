"""A schedule's height may be the stem's or the retained one, which differ by the ground's levels."""

from collections.abc import Iterator

from rw_bim.model.wall import Question, Wall
from rw_bim.readers.typed.doubts import Doubt

_ROUNDING = 25.0  # mm


def height_doubt(heading: str, wall: Wall) -> Iterator[Doubt]:
    ground = wall.settings.ground
    more = ground.depth_over_toe + ground.freeboard
    if more and wall.segments and not wall.settings.sizing.retained_height:
        segment = wall.segments[0]
        taller = {
            "section.stem_height": segment.start_section.stem_height + more,
            "section.stem_height_end": segment.end_section.stem_height + more,
        }
        words = (
            f'"{heading}" is read as the stem\'s height, but may be the retained height, with a stem'
            f' {more:g} mm higher; head it "stem height" if it is measured from the top of the base'
        )
        yield Doubt("section.stem_height", words, (taller,))


def height_question(wall: Wall) -> Iterator[Question]:
    """Where both heights are given."""
    given, ground, section = wall.settings.sizing.retained_height, wall.settings.ground, wall.section
    if given and section:
        checked = section.stem_height - ground.freeboard - ground.depth_over_toe
        if given > checked + _ROUNDING:
            yield Question(
                f"Its retained height is given as {given:g} mm, but stem_height less ground.freeboard and"
                f" ground.depth_over_toe is {checked:g} mm; make them agree",
                (),
            )
