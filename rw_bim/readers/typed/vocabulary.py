"""What an everyday heading means. Its words become ideas, and a set of ideas names a key.

One word that is not known makes the whole heading unknown, so "Barrier height" is never the wall's.
"""

import re
import unicodedata
from functools import cache, lru_cache

# Each idea, with its words. German compounds are split into these.
_WORDS = {
    "wall": "wall walls rw retaining wand mauer stütz stützwand winkelstützwand muro mur",
    "stem": "stem schenkel schaft voile fuste",
    "base": "base footing ftg slab sohle sohl sohlplatte platte bodenplatte fußplatte zapata semelle",
    "foundation": "foundation fdn fundament",
    "toe": "toe talsporn zehe puntera",
    "heel": "heel bergsporn ferse talon",
    "spur": "sporn überstand auskragung projection overhang outstand",
    "key": "key nib downstand",
    "shear": "shear",
    "front": "front exposed vorn vorne vorderer vordere vorder luftseitig luftseitiger luftseite talseitig",
    "rear": "rear back earth hinten hinterer hintere hinter erdseitig erdseitiger erdseite bergseitig",
    "face": "face side seite",
    "top": "top crest head oben obere kopf krone",
    "bottom": "bottom btm bot foot root unten untere fuß",
    "start": "start begin beginning left anfang links",
    "end": "end right ende rechts",
    "max": "max maximum maximale",
    "min": "min minimum minimale",
    "total": "total overall gesamt",
    "height": "height ht hgt high höhe hauteur altura",
    "thickness": "thickness thk thick thkns dicke stärke epaisseur espesor",
    "width": "width wide breite largeur ancho",
    "length": "length len lg länge longueur longitud",
    "depth": "depth deep tiefe",
    "position": "position offset distance lage abstand",
    "embedment": "embedment einbinde einbindung",
    "over": "over above über",
    "freeboard": "freeboard",
    "retained": "retained ret",
    "drop": "geländesprung sichthöhe",
    "fill": "backfill fill hinterfüllung verfüllung",
    "soil": "soil ground boden gelände",
    "subsoil": "subsoil founding formation subgrade baugrund untergrund",
    "weight": "weight wt density gamma γ wichte raumgewicht",
    "unit": "unit bulk moist feucht",
    "saturated": "saturated sat gesättigt",
    "friction": "friction shearing reibung",
    "phi": "phi φ",
    "delta": "delta δ",
    "angle": "angle winkel",
    "cohesion": "cohesion kohäsion",
    "undrained": "cu su undrained",
    "allowable": "allowable permissible safe presumed allow zul zulässige sbc abp",
    "ultimate": "ultimate",
    "bearing": "bearing pressung bodenpressung sohldruck sohlspannung",
    "pressure": "pressure capacity",
    "slope": "slope gradient beta β neigung böschung",
    "water": "water groundwater gwl wasser grundwasser",
    "level": "level table stand spiegel",
    "surcharge": "surcharge udl auflast flächenlast surcharges sobrecarga",
    "load": "load loading last",
    "variable": "variable live imposed traffic qk verkehr nutz veränderlich veränderliche",
    "permanent": "permanent dead gk ständig ständige",
    "line": "line linien",
    "concrete": "concrete conc beton",
    "steel": "steel stahl betonstahl",
    "grade": "grade class strength mix güte klasse festigkeit sorte",
    "exposure": "exposure exposition",
    "cover": "cover cnom deckung",
    "bars": "bars bar rebar reinforcement reinf rft bewehrung",
    "main": "main haupt",
    "vertical": "vertical vert vertikal senkrecht",
    "horizontal": "horizontal horiz",
    "distribution": "distribution dist longitudinal",
    "prop": "prop",
    "material": "material baustoff",
    "code": "code standard norm",
    "name": "name ref reference mark id tag label no nr number pos bezeichnung nummer bauteil",
    "": "of the at to in for on a der des am an design nominal characteristic value internal effective"
    " resistance innerer k cv crit",
}
# Single letters count where they agree with the words, and are passed over where they do not.
_SYMBOLS = {
    "h": "height", "b": "width", "w": "width", "l": "length", "t": "thickness", "d": "depth",
    "q": "variable", "p": "variable", "g": "permanent", "c": "cohesion",
}  # fmt: skip
_ALONE = {
    "H": "section.stem_height", "h": "section.stem_height", "Hs": "section.stem_height",
    "B": "section.base_width", "L": "length", "ts": "section.stem_thickness", "tw": "section.stem_thickness",
    "tf": "section.base_thickness", "hf": "section.base_thickness", "q": "loads.variable_surcharge",
    "c'": "soil.cohesion", "c′": "soil.cohesion",
}  # fmt: skip

# Columns that are no key, but from which one follows.
TOTAL_HEIGHT, EMBEDMENT = "total height", "embedment"
_DERIVED = (TOTAL_HEIGHT, EMBEDMENT)
EITHER_SOIL = "soil."

_ACROSS = "length|width? spur? base|foundation?"
_SOIL_VALUES = {
    "unit_weight": ("weight unit?",),
    "saturated_unit_weight": ("weight saturated unit?",),
    "friction_angle": ("phi friction? angle?", "friction angle shear?"),
    "cohesion": ("cohesion",),
}
_SOILS = {
    "retained_soil.": "retained|fill soil?",
    "base_soil.": "subsoil|foundation|base soil?",
    EITHER_SOIL: "soil?",
}
# The ideas that name each key: "a|b" is either or both, and "a?" may be absent. The first that fits holds.
_PHRASES = {
    "name": ("name wall?",),
    "length": ("length wall? total?",),
    "section.stem_height": ("height stem? wall? start|max?", "height stem? wall? over base top?"),
    "section.stem_height_end": ("height stem? wall? end|min",),
    TOTAL_HEIGHT: ("height total wall?",),
    "sizing.retained_height": ("retained height soil? max?", "drop max?"),
    "section.stem_top_thickness": ("thickness|width top stem? wall?", "stem top wall?"),
    "section.base_thickness": ("base|foundation thickness|height", "base depth thickness?"),
    "section.stem_thickness": (
        "thickness stem? wall? bottom?",
        "thickness|width stem|wall bottom?",
        "stem base|bottom thickness|width? wall?",
    ),
    "section.base_width": ("base|foundation width total?",),
    "section.toe": (f"toe {_ACROSS}", "spur front length|width?"),
    "section.heel": (f"heel {_ACROSS}", "spur rear length|width?"),
    "section.key.depth": ("key depth|height shear?",),
    "section.key.thickness": ("key thickness|width shear?",),
    "section.key.position": ("key position shear?",),
    EMBEDMENT: ("embedment depth?",),
    "ground.depth_over_toe": ("over toe soil|fill|cover? depth|height?",),
    "ground.freeboard": ("freeboard height?",),
    "ground.front_slope": ("slope front soil? angle?",),
    "ground.slope": ("slope soil|fill|retained|rear? angle?",),
    "ground.water_level": ("water height rear?",),
    "base_soil.base_friction_angle": ("base friction delta? angle?", "base delta"),
    "retained_soil.wall_friction_angle": ("wall friction delta? angle?", "delta wall? fill|retained?"),
    **{
        soil + leaf: tuple(f"{phrase} {words}" for phrase in phrases)
        for soil, words in _SOILS.items()
        for leaf, phrases in _SOIL_VALUES.items()
    },
    "base_soil.undrained_strength": ("undrained shear? grade?",),
    "base_soil.allowable_pressure": ("allowable bearing|pressure? soil?",),
    "base_soil.ultimate_pressure": ("ultimate bearing pressure?",),
    "loads.permanent_surcharge": ("permanent surcharge load?",),
    "loads.variable_surcharge": ("surcharge variable? load?", "variable load"),
    "concrete.strength_class": ("concrete grade?",),
    "concrete.unit_weight": ("concrete weight unit?",),
    "concrete.exposure": ("exposure grade?",),
    "concrete.cover": ("cover concrete? bars?",),
    "steel.yield_strength": ("steel grade?", "bars grade steel?"),
    "bars.stem_rear": (
        "bars stem|wall? rear face? main|vertical?",
        "bars stem|wall main",
        "bars stem|wall? vertical main?",
    ),
    "bars.stem_front": ("bars stem|wall? front face? main|vertical?",),
    "bars.stem_horizontal": ("bars stem|wall? horizontal",),
    "bars.base_top": ("bars base|foundation|heel top main?", "bars heel main?"),
    "bars.base_bottom": ("bars base|foundation|toe bottom main?", "bars toe main?"),
    "bars.base_distribution": ("bars base|foundation distribution",),
    "prop_height": ("prop height",),
    "stem_material": ("material stem|wall?",),
    "code": ("code",),
}

# Of a column that only describes the wall, its place or its paperwork.
_DESCRIBING = (
    "chainage ch chg station sta stationing location place zone grid gridline drawing dwg drg sheet"
    " detail section revision rev date status phase stage checked approved drawn designed designer engineer"
    " author by owner client contractor project job type finish finishes colour color notes note remark"
    " remarks comment comments description easting northing coordinates latitude longitude qty quantity"
    " count volume vol cost price formwork item bemerkung bemerkungen anmerkung anmerkungen hinweis kommentar"
    " drainage entwässerung panel bay element designation utilisation utilization ausnutzung m3"
    " beschreibung stationierung km achse ort standort plan zeichnung blatt datum index geprüft bearbeiter"
    " abschnitt bauabschnitt typ art menge anzahl stück volumen kosten preis schalung oberfläche"
)
# Of a heading over several columns, which adds nothing to theirs.
_GROUPING = (
    "geometry dimensions dims sizes loads actions materials parameters properties data general schedule"
    " geometrie abmessungen maße lasten einwirkungen baustoffe kennwerte"
)
_SIZES_AND_LOADS = {
    "height", "thickness", "width", "length", "depth", "position", "embedment", "freeboard", "slope", "water",
    "level", "surcharge", "load", "pressure", "bearing", "friction", "phi", "angle", "cohesion", "prop",
    "variable", "permanent", "toe", "heel", "key", "spur", "cover", "weight", "bars", "over",
}  # fmt: skip
_MEASURES = {"height", "thickness", "width", "length", "depth", "position", "angle", "level", "slope"}
_WALL_AND_GROUND = {"wall", "stem", "base", "foundation", "soil", "load", "concrete", "bars", "material"}


def everyday_key(heading: str) -> str | None:
    """A key; or one of TOTAL_HEIGHT and EMBEDMENT; or a soil's key that starts with EITHER_SOIL."""
    if alone := _ALONE.get(re.sub(r"[\s_]", "", heading)):
        return alone
    words, symbols = _ideas(heading)
    if not words:
        return None
    # After a soil's symbol a letter is an index, and changes its meaning: gamma_w is the water's.
    plain = _key_for(words) or ""
    return _key_for(words | symbols) or (plain if "soil." not in plain else "") or None


def is_any_height(heading: str) -> bool:
    """Whether it leaves open from where a height is measured."""
    return _ideas(heading)[0].isdisjoint(("stem", "wall", "base")) and heading[:2] != "Hs"


def describes(heading: str) -> bool:
    """Whether it says that its column only describes."""
    words = _ideas(heading)[0]
    return bool(words & {"describing", "name"}) and not names_size_or_load(heading)


def names_size_or_load(heading: str) -> bool:
    return not _ideas(heading)[0].isdisjoint(_SIZES_AND_LOADS)


def only_groups(group: str, heading: str) -> bool:
    """Whether a heading means the same without the one above it."""
    above, own = _ideas(group)[0], _ideas(heading)[0]
    if own <= _MEASURES and own != {"slope"}:
        return above <= {"grouping", "wall"}
    return above <= {"grouping", "describing", *_WALL_AND_GROUND}


def likeliest_key(heading: str) -> str | None:
    """What it would mean without its unknown words."""
    words, symbols = _ideas(heading)
    known = words - {"unknown", "describing", "grouping"}
    return _key_for(known | symbols) or _key_for(known) if known or symbols else None


def possible_keys(heading: str) -> list[str]:
    """What it may mean with one more word."""
    words = _ideas(heading)[0]
    if words in ({"base", "length"}, {"foundation", "length"}):
        return ["section.base_width", "length"]

    def nearly_fits(phrase: str) -> bool:
        met = [not words.isdisjoint(part.split("|")) for part in phrase.split() if not part.endswith("?")]
        return words <= _allowed(phrase) and any(met) and met.count(False) == 1

    keys = (key for key, phrases in _PHRASES.items() if any(map(nearly_fits, phrases)))
    return [key for key in keys if key not in _DERIVED and not key.startswith(EITHER_SOIL)]


def _allowed(phrase: str) -> set[str]:
    return set(re.findall(r"\w+", phrase))


def _plain(word: str) -> str:
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _vocabulary() -> dict[str, str]:
    without_umlauts = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
    return {
        _plain(spelling): idea
        for idea, words in ({"describing": _DESCRIBING, "grouping": _GROUPING} | _WORDS).items()
        for word in words.split()
        for spelling in (word, word.translate(without_umlauts))
    }


@lru_cache(maxsize=4096)
def _ideas(heading: str) -> tuple[frozenset[str], frozenset[str]]:
    """Those of its words, and those of its symbols."""
    words: set[str] = set()
    symbols: set[str] = set()
    for word in re.findall(r"[^\W_]+", re.sub("at (the )?base", "bottom", _plain(heading[:120]))):
        if ideas := _split(word):
            words.update(ideas)
        elif re.fullmatch(r"[γφδβ][kd]", word):
            words.add(_vocabulary()[word[0]])
        elif re.fullmatch(r"[a-z][a-z\d]?", word) and word[0] in "abcdghlpqtw":
            symbols.add(_SYMBOLS.get(word, "unknown"))
        else:
            words.add("unknown")
    return frozenset(words - {""}), frozenset(symbols)


@lru_cache(maxsize=4096)
def _split(word: str) -> tuple[str, ...]:
    """The ideas of a word, which may be made of several: Reibung-s-winkel."""
    known = _vocabulary()
    if word in known:
        return (known[word],)
    for cut in range(min(len(word) - 3, 16), 2, -1):
        if word[:cut] in known:
            rest = word[cut:]
            if ideas := _split(rest) or (_split(rest[1:]) if rest[0] in "sn" and rest[3:] else ()):
                return (known[word[:cut]], *ideas)
    return ()


@lru_cache(maxsize=4096)
def _key_for(ideas: frozenset[str]) -> str | None:
    for key, phrases in _PHRASES.items():
        for phrase in phrases:
            parts = [(set(part.rstrip("?").split("|")), part.endswith("?")) for part in phrase.split()]
            if ideas <= _allowed(phrase) and all(
                is_optional or ideas & either for either, is_optional in parts
            ):
                return key
    return None
