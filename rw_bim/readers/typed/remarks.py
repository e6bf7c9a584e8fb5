"""Text in a table that is not read as a value, but that may speak of a load or of another kind of wall."""

import re
from collections.abc import Collection, Iterator

from rw_bim.model.wall import Question

_NEIGHBOUR = (
    r"(adjacent|adj\b|adjoining|neighbou?r|nearby|higher|upper|existing)\w*[\W_]+(\w+[\W_]+)?"
    r"(wall|footing|foundation|building|house|structure|pad)|(wall|footing|foundation|building|house)s?\W+"
    r"(above|behind|nearby)|\btiered|\bneighbou?r|nachbar"
    r"|bestandsgeb|bestandsfund|\bobere[rn]? (stütz)?(wand|mauer)"
)
_LOADS = ("loads.strip", "loads.line", "loads.permanent_surcharge")
# What such words may mean, and the keys that show that it has been thought of.
_TOPICS = (
    (_NEIGHBOUR, "a neighbour that may load the wall", _LOADS),
    (
        r"surcharge|crane|vehicle|traffic|\bhgv|lorr(y|ies)|truck|railway|stockpile"
        r"|auflast|verkehrslast|\bkran|\b(slw|lkw)",
        "a load",
        ("loads.variable_surcharge", *_LOADS),
    ),
    (r"barrier|parapet|impact|anprall|schutzplanke|lärmschutz", "a load on the stem", ("loads.line",)),
    (
        r"ground ?water|water (table|level|pressure)|undrained|flood|no drain"
        r"|drain\w*: (no|none)\b|grundwasser",
        "water",
        ("ground.water_level",),
    ),
    (r"(slop|böschung|neigung)\D{0,20}\d|sloping (ground|fill|backfill)", "a slope", ("ground.slope",)),
    (r"\bpropped|\bbasement wall|kellerwand", "a prop", ("prop_height",)),
    (r"seismic|earthquake|erdbeben", "an earthquake", ("seismic.acceleration",)),
    (
        r"(masonry|brick(work)?|blockwork|mauerwerk)\b(?!\W+(fac|clad))|mass concrete|plain concrete|gravity"
        r"|unreinforced|unbewehrt|schwergewicht|gabion|\bcrib\b",
        "another material",
        ("stem_material",),
    ),
    (r"counterfort|buttress|\bpile[ds]?\b|anchored|spundwand|pfahl|pfähle", "another kind of wall", ()),
)
_FORCE = re.compile(
    r"(\d+(?:[.,]\d+)?)\s*(?:kn(?!/m[3³])|kpa|psf|ksf|plf|tonnes?\b|t\b(?!/m[3³]))", re.IGNORECASE
)
_DENIAL = re.compile(r"\b(no|not|without|keine?|ohne)\W+(\w+\W+)?$", re.IGNORECASE)
_DENIAL_AFTER = re.compile(r"[^:]*: (none|no|keine?|n/a|[-–])", re.IGNORECASE)
_UNIT_NOTE = re.compile(
    r"(?:dimensions?|dims|ma(?:ß|ss)e|abmessungen|units?)\W+(?:(?:are|given|shown|sind|in)\W+)*"
    r"(mm|cm|m|ft|feet|inches|(?:milli|centi|zenti)?met(?:re|er)s?)\b",
    re.IGNORECASE,
)


def _is_denied(text: str, words: re.Match[str]) -> bool:
    return bool(_DENIAL.search(text[: words.start()]) or _DENIAL_AFTER.fullmatch(text[words.end() :]))


def names_a_neighbour(text: str) -> bool:
    return bool(re.search(_NEIGHBOUR, text[:500], re.IGNORECASE))


def stated_units(text: str) -> list[str]:
    """As in "All dimensions in metres"."""
    return _UNIT_NOTE.findall(text[:2000])


def questions_from(text: str, where: str, remedy: str, figures: Collection[float]) -> Iterator[Question]:
    """`figures` are the loads and pressures that the wall's own row gives."""
    text = " ".join(text[:2000].split())
    start = f'{where} says "{text:.100}", which names'
    if any(float(number.replace(",", ".")) not in {0, *figures} for number in _FORCE.findall(text)):
        yield Question(f"{start} a load that its row does not give. Give it under loads, or {remedy}", ())
        return
    for pattern, topic, keys in _TOPICS:
        found = re.finditer(pattern, text, re.IGNORECASE)
        if any(not _is_denied(text, each) for each in found):
            give = f"Give {keys[0]} for this wall, or" if keys else "To check it as it is typed,"
            yield Question(f"{start} {topic}. {give} {remedy}", keys)
