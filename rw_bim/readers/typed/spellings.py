"""Values as engineers write them, in the form that the keys take. What is not known passes unchanged."""

import math
import re
import unicodedata
from collections.abc import Mapping

from rw_bim.model.project.keys import Key

_YES = "true yes y 1 x on wahr ja vrai oui verdadero sí si vero waar"
_NO = "false no n 0 off falsch nein faux non falso nee onwaar"
FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_NONE = {"none", "nil", "dry", "drained", "kein", "keine", "keiner", "ohne", "trocken"}
_NOT_GIVEN = re.compile(r"[-–—−/]+|n[./]? ?a\.?|not applicable|entf(\.|ällt)|k\. ?a\.")
_LEVEL = {"level", "flat", "horizontal", "eben", "waagerecht", "waagrecht"}
_RATIO = re.compile(rf"{_NUMBER}\s*([vh]?)\s*(?::|in|on|to|zu)\s*{_NUMBER}(?::00)?\s*([vh]?)\s*(v:h|h:v)?")
_BARS = re.compile(
    r"(?:[htbynd]|[øφϕ⌀∅]|ds?\s*=)?\s*(\d+)\s*(?:mm)?\s*(?:dia\.?|[øφϕ⌀∅])?\s*(?:bars)?"
    rf"(?:\s*(?:[@/–-]|at|alle|,?\s*[sae]\s*=)\s*|\s*c(?=\d)){_NUMBER}\s*(mm|cm)?"
    r"\s*(?:c/c|c-c|c\.?c\.?|crs\.?|ctrs\.?|cts\.?|cent(?:re|er)s|o\.?c\.?)?"
)
_CLOSEST_BARS = 40  # mm; a smaller spacing is in cm, as in Ø12/15
_STEEL = re.compile(r"(?:grade)?(?:b|bst)?([4-6]\d0)(?:([abc])|s)?")
_GRADES = {
    "concrete": "concrete.strength_class",
    "concrete.class": "concrete.strength_class",
    "concrete.grade": "concrete.strength_class",
    "steel": "steel.yield_strength",
    "steel.grade": "steel.yield_strength",
}


def with_grades(values: Mapping[str, object]) -> dict[str, object]:
    """Dotted values, in which a grade such as steel = "B500B" has become the keys that it stands for."""
    found: dict[str, object] = {}
    for written, value in values.items():
        name = _GRADES.get(written.casefold(), written) if isinstance(value, str) else written
        pairs: dict[str, object] = {name: value}
        if name.casefold() == "steel.yield_strength" and (grade := _STEEL.fullmatch(_letters(value))):
            pairs = {name: int(grade[1])} | ({"steel.ductility": grade[2].upper()} if grade[2] else {})
        for key, item in pairs.items():
            if found.setdefault(key, item) is not item and found[key] != item:
                raise ValueError(f"{key} is given twice")
    return found


def spelt(value: object, key: Key) -> object:
    if key.kind == "flag":
        return FLAGS.get(str(value).strip().casefold(), value)
    if key.kind == "choice":
        wanted = (_letters(value), _choice(_letters(value), key))
        return next((c for c in key.choices if _letters(c) in wanted), value)
    if not isinstance(value, str):
        return value
    text = value.strip().casefold()
    if is_slope(key):
        return _slope(text, key) or value
    if key.name == "concrete.strength_class":
        grade = re.fullmatch(r"(?:r?c)?\s*(\d+)\s*[/_-]\s*(\d+)", text)
        return f"C{grade[1]}/{grade[2]}" if grade else value
    if key.name.startswith("bars.") and key.kind == "text" and (bars := _BARS.fullmatch(text)):
        spacing = _float(bars[2])
        in_cm = bars[3] == "cm" or (not bars[3] and spacing < _CLOSEST_BARS and "@" not in text)
        return f"{bars[1]}@{spacing * 10 if in_cm else spacing:g}"
    return value


def is_none(cell: object) -> bool:
    return isinstance(cell, str) and cell.casefold() in _NONE


def is_nothing(cell: object) -> bool:
    return cell is None or is_none(cell) or bool(_NOT_GIVEN.fullmatch(str(cell).casefold()))


def is_slope(key: Key) -> bool:
    return key.name in ("ground.slope", "ground.front_slope")


def _letters(value: object) -> str:
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", str(value)).casefold())


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _choice(letters: str, key: Key) -> str:
    if key.name == "code":
        # Editions from 2014 on are other standards than those of the same number before.
        letters = re.sub(r":(19\d\d|200\d)(\+a1:2013)?$", "", letters)
        eurocode = re.fullmatch(r"(?:(?:bs|din)?en199|ec|eurocode)(\d)1?", letters)
        return f"en199{eurocode[1]}" if eurocode else letters
    if key.name == "approach":
        return re.sub(r"^(designapproach|approach|nachweisverfahren)?(?=\d$)", "da", letters)
    if key.name == "annex":
        return re.sub(r"(?<=..)(na|(national)?annex)$", "", letters)
    return re.sub(r"(?<=.)concrete$", "", {"rc": "reinforced", "massconcrete": "plain"}.get(letters, letters))


def _slope(text: str, key: Key) -> str:
    if text in _LEVEL:
        return "0°"
    if percent := re.fullmatch(rf"{_NUMBER}\s*%", text):
        rise, run = _float(percent[1]), 100.0
    elif ratio := _RATIO.fullmatch(text):
        rise, run = _float(ratio[1]), _float(ratio[3])
        order = ratio[2] + ratio[4] or (ratio[5] or "").replace(":", "")
        if order == "hv":
            rise, run = run, rise
        elif order != "vh" and (order or rise > run):
            either = f'"{rise:g}H:{run:g}V" or "{rise:g}V:{run:g}H"'
            raise ValueError(f'{key.name}: "{text}" can be read both ways; write {either}')
    else:
        return ""
    return f"{math.degrees(math.atan2(rise, run)):.2f}°"
