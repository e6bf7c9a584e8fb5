"""How many millimetres one unit of the drawing is: by its dimensions, then by what a wall can measure."""

import math
import re
from typing import NamedTuple

import numpy as np
import shapely

from rw_bim.model.units import significant
from rw_bim.readers.dxf.drawn.sketch import Sketch, Text, size_of
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.shapes.upright import TRIAL_HEIGHT, squared
from rw_bim.readers.dxf.sizes.lengths import UNITS, Written, stated_lengths
from rw_bim.readers.recognition.drawing_words import names_scale

HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # $INSUNITS
_NAMES = {"mm": "millimetres", "m": "metres", "cm": "centimetres", "in": "inches", "ft": "feet"}
_SYSTEMS = (
    ("mm", "m", "cm"),
    ("in",),
    ("ft",),
)  # one drawing may write 3.40 for metres and 45 for centimetres
_DRAWING_SCALES = (1, 2, 2.5, 4, 5)  # times any power of ten
_IMPERIAL_SCALES = (12, 16, 24, 32, 48, 64, 96)

_LOWEST, _HIGHEST = 500.0, 25_000.0  # mm, of a whole section
_HIGHEST_USUAL, _THINNEST_USUAL = 15_000.0, 115.0
_THINNEST, _THICKEST = 90.0, 3000.0  # at the top of its stem

_RATIO = re.compile(
    r"(?<![\d.,])1 ?[:/] ?(10|15|20|25|30|40|50|60|75|100|125|150|200)(?![\d.,])(?! ?(?:fall|slope|batter))",
    re.IGNORECASE,
)
_LARGEST_ON_PAPER = 7.0  # mm, of lettering


class Scale(NamedTuple):
    millimetres: float
    assumption: str  # empty where no unit gives it a wall's size
    warnings: tuple[str, ...] = ()
    doubt: str = ""
    misfits: tuple[Written, ...] = ()  # dimensions that contradict the lines
    letters: tuple[Written, ...] = ()  # and those without a value
    is_confirmed: bool = False  # long dimensions agree with the lines, level and plumb
    rival: str = ""  # another size that it may as well have
    is_stretched: bool = False  # in the unit that the drawing itself suggests, it is a small part
    enlarged: str = ""  # why it may be drawn larger or smaller than the views beside it


def settle_scale(
    figure: Figure, sketch: Sketch, texts: list[Text], header: str | None, unit: str | None
) -> Scale:
    stated = stated_lengths(figure, sketch, texts)
    if unit:
        scale = Scale(UNITS[unit], f"The drawing is in {_NAMES[unit]}, as drawing_unit says.")
    else:
        scale = _worked_out(figure, stated.lengths, header, _paper_scale(texts))
    misfits = _misfits(stated.lengths, scale.millimetres)
    if misfits and _is_style_fault(stated.lengths, scale.millimetres):
        note = f"Its dimensions are too large for a wall ({mismatch(misfits[0], scale.millimetres)}); "
        scale, misfits = scale._replace(warnings=(*scale.warnings, f"{note}that factor was ignored.")), []
    long = (each for each in stated.lengths if each.drawn > 0.25 * size_of(figure.polygon))
    if len(misfits) == len(stated.lengths) and not unit and _unit_name(scale.millimetres):
        scale = scale._replace(enlarged=_other_scale(texts, sketch))
    return scale._replace(
        misfits=(*misfits, *(each for each in stated.loose if _contradicts(each, scale.millimetres))),
        letters=tuple(stated.letters),
        is_confirmed={each.axis for each in long if each not in misfits} >= {0, 1},
    )


def _worked_out(figure: Figure, written: list[Written], header: str | None, noted: float | None) -> Scale:
    ranked = _ranked(figure, written, header, noted)
    if not ranked:
        doubt = "no unit gives it a wall's size; dimension it, or set drawing_unit in the project file"
        return Scale(UNITS[header or "mm"], "", doubt=doubt)
    scale, name = ranked[0], _unit_name(ranked[0])
    misfits = _misfits(written, scale)
    agreeing = len(written) - len(misfits)
    doubt = ""
    is_one_slip = len(misfits) == 1 and name and _is_round(figure, scale)
    fits_no_scale = agreeing <= (0 if name else len(misfits)) and not is_one_slip
    if misfits and fits_no_scale and not _is_style_fault(written, scale):
        worst = " and ".join(
            mismatch(each, scale) for each in sorted(misfits, key=lambda each: -each.drawn)[:2]
        )
        doubt = (
            f"it is not drawn to scale: {_described(scale)}, {worst}; type it in the project file, as a "
            "[[wall]] with a name and a section"
        )
    if agreeing:
        basis = "as its dimensions show"
    elif scale == noted and not name:
        basis = "as its title says"
    else:
        basis = "as its header says" if header == name else "which gives it the size of a wall"
    notes = []
    if header and header != name and (name or header != "mm"):
        notes.append(f"The drawing's header says {_NAMES[header]}, which does not fit the section.")
    as_small = len(_misfits(written, 1.0)) <= len(misfits) and not doubt  # bare numbers fit any unit
    rival = _rival(figure, written, ranked, header, noted)
    is_guessed = header != name and (name in ("cm", "in", "ft") or (name, header) == ("m", "in"))
    is_guessed |= name == "in" and not _is_round(figure, scale)
    return Scale(
        scale,
        f"The section is taken as drawn {_described(scale)}, {basis}; drawing_unit overrides this.",
        tuple(notes),
        doubt,
        rival=rival,
        is_stretched=as_small and (is_guessed or bool(rival)),
    )


def _rival(
    figure: Figure, written: list[Written], ranked: list[float], header: str | None, noted: float | None
) -> str:
    """Inches are the header's default, so they settle it only where the sizes are whole inches."""
    scale, name = ranked[0], _unit_name(ranked[0])
    support = _support(figure, written, scale, noted)
    is_settled = header == name and (name != "in" or _is_round(figure, scale))
    for other in ranked[1:]:
        theirs = _support(figure, written, other, noted)
        if (theirs >= support and not is_settled) or (other == noted and theirs[0] == support[0]):
            heights = (significant(_height(figure) * each / 1000) for each in (scale, other))
            return "It is {} m high if drawn {a}, and {} m if {b}".format(
                *heights, a=_described(scale), b=_described(other)
            )
    if not written and name in ("cm", "in", "ft") and header != name and not _is_round(figure, scale):
        return f"It has no dimension, and no round sizes if drawn {_described(scale)}"
    return ""


def _paper_scale(texts: list[Text]) -> float | None:
    """The scale in a title, where the lettering has its size on paper, so that the lines may have too."""
    scales = {
        float(found[1])
        for text in texts
        if 1.5 <= text.height <= _LARGEST_ON_PAPER and (found := _RATIO.search(text.text))
    }
    return scales.pop() if len(scales) == 1 else None


def _other_scale(texts: list[Text], sketch: Sketch) -> str:
    """Views at two scales are both at true size only if each has its lettering sized to its own scale."""

    def scales(notes: list[Text]) -> list[tuple[float, float]]:
        titles = (text for text in notes if names_scale(text.text))
        return [(float(found[1]), text.height) for text in titles if (found := _RATIO.search(text.text))]

    for own, height in scales(texts):
        for other, other_height in scales(sketch.texts):
            if abs(math.log(height / other_height)) < abs(math.log(own / other)) / 2:
                return f"It has no dimension, and is drawn at 1:{own:g} beside a view at 1:{other:g}"
    return ""


def _contradicts(number: Written, scale: float) -> bool:
    """Of a number that may be no dimension at all: it is of the size of one, and fits no line."""
    units = [number.unit] if number.unit else {"mm", "m", _unit_name(scale) or "mm"}
    is_near = any(0.4 < number.value * UNITS[unit] / (number.drawn * scale) < 10 for unit in units)
    return is_near and bool(_misfits([number], scale))


def _unit_name(scale: float) -> str | None:
    return next((name for name, size in UNITS.items() if size == scale), None)


def _described(scale: float) -> str:
    name = _unit_name(scale)
    return f"in {_NAMES[name]}" if name else f"at {significant(scale, 4)} mm to the unit"


def mismatch(length: Written, scale: float) -> str:
    return f"a dimension reads {length.text} where {length.drawn * scale:.0f} mm is drawn"


def _height(figure: Figure) -> float:
    return figure.polygon.bounds[3] - figure.polygon.bounds[1]


def _misfits(written: list[Written], scale: float) -> list[Written]:
    return min(([each for each in written if not each.fits(scale, system)] for system in _SYSTEMS), key=len)


def _is_style_fault(written: list[Written], scale: float) -> bool:
    """Whether every dimension is too large by one power of ten, as under another drawing's style."""
    are_bare = not any(each.unit for each in written)
    return are_bare and any(not _misfits(written, scale * 10.0**power) for power in (1, 2, 3))


def _ranked(figure: Figure, written: list[Written], header: str | None, stated: float | None) -> list[float]:
    """The scales at which it has a wall's size, the best supported first."""
    scales = list(dict.fromkeys(filter(None, (stated, *UNITS.values()))))
    for length in sorted(written, key=lambda each: -each.drawn)[:8]:
        for unit in [length.unit] if length.unit else ("mm", "m", "cm"):
            exact = length.value * UNITS[unit] / length.drawn
            customary = _customary(exact)
            agreeing = {each.value for each in written if each.fits(exact, _SYSTEMS[0])}
            if (customary or len(agreeing) > 1) and all(abs(exact / known - 1) > 0.005 for known in scales):
                scales.append(customary or exact)
    plausible = [scale for scale in scales if _is_plausible(figure, scale)]
    plausible.sort(key=lambda scale: header is None or _unit_name(scale) != header)
    return sorted(plausible, key=lambda scale: _support(figure, written, scale, stated), reverse=True)


def _support(
    figure: Figure, written: list[Written], scale: float, stated: float | None
) -> tuple[int, bool, bool, bool]:
    """What speaks for a scale, the weightiest first. The header only breaks a tie."""
    height = _height(figure) * scale
    thickness = figure.trial.stem_thickness * height / TRIAL_HEIGHT if figure.trial else _THINNEST_USUAL
    is_usual = height <= _HIGHEST_USUAL and thickness >= _THINNEST_USUAL
    is_named = _unit_name(scale) is not None or scale == stated
    return -len(_misfits(written, scale)), is_named, is_usual, _is_round(figure, scale)


def _customary(scale: float) -> float | None:
    """The usual drawing scale, or ratio of two units, that this one all but equals."""
    metric = (step * 10.0**power for step in _DRAWING_SCALES for power in range(-3, 7))
    converted = (size * 10.0**power for size in (25.4, 1 / 25.4, 304.8, 1 / 304.8) for power in range(-3, 4))
    imperial = (25.4 * step for step in _IMPERIAL_SCALES)
    return next((usual for usual in (*metric, *converted, *imperial) if abs(scale / usual - 1) < 0.004), None)


def _is_plausible(figure: Figure, scale: float) -> bool:
    height = _height(figure) * scale
    if not _LOWEST <= height <= _HIGHEST:
        return False
    if figure.trial is None:
        return True
    shrink = height / TRIAL_HEIGHT
    thin, thick = figure.trial.stem_top_thickness, figure.trial.stem_thickness
    return thick * shrink >= _THINNEST and thin * shrink <= _THICKEST


def _is_round(figure: Figure, scale: float) -> bool:
    """Whether its lengths are such as a designer chooses: steps of 5 mm, or whole inches."""
    corners = shapely.get_coordinates(squared(figure.polygon)[0]) * scale
    spans = np.concatenate([np.unique(np.round(axis - axis.min(), 1))[1:] for axis in corners.T])

    def in_steps(step: float, share: float = 0.75) -> bool:
        return bool((np.abs(spans / step - np.round(spans / step)) < min(0.1, 2.5 / step)).mean() >= share)

    if _unit_name(scale) not in ("in", "ft"):
        return in_steps(10 if scale == UNITS["cm"] else 5)
    return in_steps(25.4) and not in_steps(5 * 25.4, 1)  # those are centimetres
