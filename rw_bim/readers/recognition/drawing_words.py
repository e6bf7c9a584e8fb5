"""What drafters' words mean, on layers, in titles and in labels."""

import re
from functools import lru_cache
from typing import Literal

from rw_bim.readers.recognition.declarations import declares_masonry, declares_retaining, plain_words
from rw_bim.readers.recognition.grades import class_within_grade, is_below_default, named_class

# What a line is for, as far as its layer, linetype or pattern tells.
Role = Literal["outline", "hatch", "soil", "ground", "hidden", "annotation"]
View = Literal["section", "other"]


def _any(words: str) -> re.Pattern[str]:
    """Whole words of `plain_words`, parted by spaces. A `*` is any ending, a `_` a space or none."""
    pattern = re.sub(r"(?<!\\w)\*", r"\\w*", "|".join(words.split())).replace("_", " ?")
    return re.compile(rf"\b(?:{pattern})\b")


_GROUND = _any("""
    ground* grnd terrain* terren* soil* earth* grade topo* (?:[fneo]_)?g_l ffl back_fill* fill gelaende*
    gelande* gok boden erdreich erde hinterfull* remblai* tn relleno* rasante rinterro maaiveld grond teren
""")
_FORMER = _any("exist* exg [eo]_g_l original bestand* urgelande existant* bestaand*")
_WATER = _any("water* groundwater wl gwl gwt hwl wasser* grundwasser* gw eau nappe agua freatic* falda")
_ANNOTATION = _any("""
    dim dims dimension* bemass* cota cotas cotation* quote maatvoering text* txt anno* note* leader*
    defpoints title* border grid* axis axes achse* cent(?:er|re)_line* cent(?:er|re) cl patt hatch*
    rebar* rbar bar bars reinf reinforcement reinforcing stirrup* links mesh bewehr* ferraill* armatur*
    armadur* armado* wapening* zbrojen*
    drain* membrane* waterproof* geotext* insul* blinding sauberkeit* excav* fenc* railing* handrail*
""")
_CONCRETE = _any("conc concrete rc beton* stahlbeton* hormigon* calcestruzzo cls")
_FILL_PATTERN = _any("earth* gravel* sand grass* clay* swamp mudst")
_BROKEN_LINE = re.compile(
    r"dash|hidden|cent[er]{2}|phantom|dot|divide|acad_iso|verdeckt|strich|mitte|cache|trazo"
)

_SECTION = _any("""
    section* sect sec(?=_elev) \\w*schnitt \\w*querschnitt coupe seccion* sezion* corte \\w*doorsnede przekroj
    snitt
""")
_OTHER_VIEW = _any("""
    plan plans planta pianta plattegrond grundriss* draufsicht lageplan rzut layout elevation* elev alzado
    prospetto \\w*ansicht \\w*aanzicht widok longitudinal langsschnitt laengsschnitt schedule
""")
_CUT_ELEVATION = re.compile(r"(?<=sectional )elev\w*|(?<=sec )elev\w*")
_OTHER_MEMBER = _any("""
    column* pad pier beam lintel stair* kerb curb corbel poteau poutre pilar viga pilastro trave stutze
    einzelfundament unterzug treppe* escalier* escalera* culvert* manhole* girder* pedestal* plinth* pile_cap*
    (?:isolated|individual|combined|spread|sloped|trapezoidal)_(?:footing|foundation)s?
    footing_f_\\d+ base_plate balcony bracket (?:pressure|moment|force|stress)_diagram* kocherfundament*
""")
_VESSEL = _any("tank* reservoir* sump* cistern* pool \\w*behalter \\w*becken deposito cuve vasca")
_FOUNDATION = _any(
    "strip_(?:footing|foundation)s? streifenfundament* semelle_(?:filante|isolee) zapata_aislada"
)
_STEEL_SECTION = re.compile(r"\b(?:l|ea|ua|rsa|t) \d+ x \d+")
_WATER_TABLE = _any(
    "water_(?:table|level) ground_water gwl gwt hwl hfl grundwasser* nappe freatic* falda grondwater*"
)
_WATER_MARK = re.compile(r"(?:max )?(?:(?:g )?w ?[tl]|m?h?gws?|h?hw|n ?f)(?: \d+)*(?: m)?")  # as "W.T." alone
_CLAUSE_END = re.compile(
    r";|(?<!\S)\d\d?[.)] |(?:(?<=[^\W\d]{6})|(?<=\d)|(?<=mm)|(?<=wall))\. ", re.IGNORECASE
)
_CLASS = re.compile(r"\bC ?\d\d ?/ ?\d\d\b")
_SURCHARGE = _any("""
    surcharge* auflast* verkehrslast* sobrecarga* sovraccaric* bovenbelasting* (?:live|traffic|imposed)_load*
""")
_PRESSURE = re.compile(r"(\d+(?:[.,]\d+)?) ?(k[nN] ?/ ?(?:m ?\^?[2²]|sq|m$)|kpa|psf|t/m[2²])", re.IGNORECASE)
_KILOPASCALS = {"k": 1.0, "p": 0.04788, "t": 9.81}  # by the unit's first letter
_NEIGHBOUR = _any("""
    (?:exist*|exg|adjacent|adjoining|neighbou?r*|upper|house|building)_(?:footing|foundation|building|house)s?
    upper_(?:retaining_)?wall nachbar(?:fundament|gebaude|bebauung)* bestands(?:fundament|gebaude)*
    (?:fondation|batiment)s?_(?:existant|voisin)*
""")
_SLOPE = _any("slope* embankment bank boschung* boeschung* talus talud scarpata")
_GRADIENT = re.compile(r"[\d.,]+ ?(?:[°%]|[VH]? ?(?::|in) ?[\d.,]+ ?[VH]?)", re.IGNORECASE)
_NOT_A_LOAD = _any("""
    bearing allowable capacity sbc sohl* portance admisible cohesion strength c_u fck base_pressure
""")
_STEM = _any("stem voile alzado wand(?:dicke|starke|hohe)")
_BASE = _any("base footing ftg foundation heel toe fundament* sohl(?:e|platte|dicke|breite) semelle zapata")
_LAYER = _any("""
    sub granular gravel sand filter drain* backing behind under below above fac(?:e|ed|ing) clad* coping
    render* plaster* membrane* insul* parapet fenc* joint* brick* stone*
    kicker* key nib slab topsoil \\w*rail* lifts? pours? groove* chamfer* starter* upstand barrier
""")
_DRAINAGE = _any("weep* granular gravel filter perforated geotext* membrane*")
_BLINDING = _any(
    "blinding lean pcc levell?ing bed* fill* sauberkeit* magerbeton proprete limpieza magrone werkvloer"
)
_NOT_TO_SCALE = _any("""
    n_t_s not_to_scale no_scale scale_none ohne_massstab unmassstablich nicht_massstab* sans_echelle
    exaggerat* uberhoht* sin_escala
    fuori_scala schematic* schematisch* diagrammatic* prinzipskizze systemskizze
    (?:table|schedule)_for_(?:wall_)?(?:size|dim)* (?:size|dim)*_(?:see|refer_to|as_per)_(?:table|schedule)
""")
_SCALE = _any("scale m massstab echelle ech escala esc scala schaal detail*")
_VARIES = re.compile(r"\bvar(?:ies|iable|iabel|iabile|\.)", re.IGNORECASE)
_NOT_A_SIZE = _any("load* action* slope* spacing cover length")
_AXIS = r"\b(h|hor\w*|l|längen?|v|ver\w*|höhen?)\b"
_AXIS_THEN_SCALE = re.compile(rf"{_AXIS}[ .:=-]*(?:scale[ :=-]*)?1 ?: ?([1-9]\d+)", re.IGNORECASE)
_SCALE_THEN_AXIS = re.compile(rf"\b1 ?: ?([1-9]\d+)[ (]*{_AXIS}", re.IGNORECASE)
_TWO_SCALES = re.compile(r"\b1 ?: ?([1-9]\d+) ?/ ?([1-9]\d+)\b")
_WEEP_HOLE = _any("weep* pipe* drain* entwasser* \\w*rohr barbacan* mechinal*")
_LEVEL_MARK = re.compile(r"\d[.,]\d\d|\b(?:T\.?O\.?[WCF]|OK|UK|top|level|EL|RL)\b", re.IGNORECASE)
_BARS = re.compile(
    r"[@#Øø⌀∅φΦϕ]|c/|\b(?:crs|ctrs|cts|dia|bars?|links?|o\.?c)\b"
    r"|[A-Z]\d\d? ?(?:[-/]|at\b) ?\d|\d ?[A-Z]{1,2}\d\d\b",
    re.IGNORECASE,
)
_NO_SOIL = _any("""
    shear core compound boundary garden parapet partition party screen* noise acoustic fire free_standing
    balcony (?:garten|schutz|trenn|brand|larmschutz)(?:wand|mauer) brustung* cloture acrotere cerramiento
""")
_CUT_THROUGH = re.compile(
    r"\b(?:through|thru|of|durch) (\S.*)|\b(?:footing|foundation) section", re.IGNORECASE
)
_JUNCTION = _any("corner* junction* intersection* eck(?:e|en|ausbildung|detail) esquina* encuentro*")
_SAYS_NOTHING = _any("""
    scale m massstab echelle escala scala n_t_s not to typ* details? detalle dettaglio fig* reinf*
    rebar bewehrung* general arrangement standard dimension* geometry outline concrete r_c all in are mm cm
    notes? of and \\d+ \\w\\w? cross through thru durch chainage station grid* line the max* min* height
""")
_WALL = _any("wall* rw \\w*wand \\w*mauer mur muro \\w*muur abutment*")
_MARK = re.compile(r"\b[^\W\d]{1,4}[-_ .]?\d{1,3}[^\W\d]?\b")
_TYPE = re.compile(
    r"(?:(?:wall|mur|muro|wand) ?)?(?:type?|tipo) (?:[a-z]{1,2}|(?:[a-z] )?\d{1,3}(?: [a-z])?)"
)

_HEEL = _any("heel talon ferse erdsporn hiel tacco tardoz")
_TOE = _any("toe patin puntera luftsporn teen punta biqueira")
_SOIL_FACE = _any("""
    back_fill* retained earth_(?:face|side) soil_(?:face|side) erdseit* hinterfull* hinterfuell* remblai*
    cote_terres? trasdos relleno rinterro lato_monte grondzijde
""")
_OPEN_FACE = _any("exposed_face front_face air_side luftseit* intrados lato_valle")
_NOT_OF_THE_WALL = _any("slope batter embankment bank talus talud drain* no not")

_SUPPORTS = {
    "counterforts": _any("counter_fort* contrefort* contrafuerte* contraffort* contraforte* querrippe*"),
    "buttresses": _any("buttress* strebepfeiler steunbe(?:er|ren)"),
    "piles": _any("""
        piles? piled piling micro_piles? \\w*pfahl \\w*pfaehle \\w*pfahle (?:micro)?pieux? (?:micro)?pilotes?
        (?:micro)?pali heipa(?:al|len) estacas?
    """),
    "anchors": _any("""
        (?:ground|rock|soil)_anchors? anchored tie_backs? soil_nails? (?:verpress|erd|fels|dauer|grond)ankers?
        tirants? tirant[ei]s?
    """),
}
_DENIAL = _any("no not without ohne kein* sans sin senza geen")


@lru_cache(maxsize=4096)
def line_role(layer: str, linetype: str) -> Role:
    # A bound external reference puts its file's name before the layer's own.
    own = re.split(r"\$\d+\$|\|", layer)[-1]
    words = plain_words(own)
    is_concrete = declares_retaining(own) or _CONCRETE.search(words)
    found = [match[0] for match in _ANNOTATION.finditer(words)]
    if is_concrete:  # "hormigón armado" is concrete, though "armado" alone is its bars
        found = [word for word in found if not word.startswith(("armado", "reinf", "hatch"))]
    if found or (_WATER.search(words) and not is_concrete):
        return "annotation"
    if _BROKEN_LINE.search(linetype.casefold()):
        return "hidden"
    if _GROUND.search(words) and not is_concrete and not _WALL.search(words):
        return "hidden" if _FORMER.search(words) else "ground"
    return "outline"


def hatch_role(layer: str, pattern: str) -> Role:
    is_fill = _FILL_PATTERN.search(plain_words(pattern)) or (
        line_role(layer, "") == "ground" and plain_words(layer) != "fill"
    )
    if not is_fill:
        return "hatch"
    return "soil" if plain_words(pattern).startswith("earth") else "annotation"


@lru_cache(maxsize=4096)
def view_named(text: str) -> View | None:
    """What a title says is drawn: a section that may be a wall's, or something else."""
    words = plain_words(text)
    if len(words.split()) > 9 or re.search(r"\b(?:see|refer|siehe|voir|ver|per|elev\w* \d+ \d+)\b", words):
        return None
    if _OTHER_MEMBER.search(words) and not _WALL.search(words):
        return "other" if _SECTION.search(words) or "detail" in words else None
    if _OTHER_VIEW.search(_CUT_ELEVATION.sub("", words)):
        return "other"
    return "section" if _SECTION.search(words) else None


def clauses(text: str) -> list[str]:
    """The numbered notes or the sentences of a paragraph, each of which speaks of one thing."""
    return [clause.strip() for clause in _CLAUSE_END.split(text) if clause.strip()]


def names_wall(text: str) -> bool:
    return bool(_WALL.search(plain_words(text)))


def names_wall_without_soil(text: str) -> bool:
    """Whether a title is of a kind of wall that seldom holds any: a shear wall, a boundary wall."""
    return bool(_NO_SOIL.search(plain_words(text)))


def names_junction(text: str) -> bool:
    return bool(_JUNCTION.search(plain_words(text)))


def names_a_subject(text: str) -> bool:
    """Whether a caption says what is drawn, as "SCALE 1:20", "DETAIL A" and a label of a part do not."""
    words = plain_words(text)
    labels = (_BLINDING, _DRAINAGE, _STEM, _HEEL, _TOE, _SOIL_FACE, _SURCHARGE, _WATER_TABLE)
    is_label = any(each.search(words) for each in labels)
    is_label |= "=" in text or bool(_PRESSURE.search(text) or named_class(text))
    is_label |= bool(_BASE.fullmatch(words)) or names_bars(text) or names_type(text) or is_mark(text)
    return (
        not is_label
        and not text[0].isdigit()
        and bool(_SAYS_NOTHING.sub("", _SECTION.sub("", words)).strip())
    )


def cut_through(title: str) -> str:
    """What a section's title says is cut, as in "SECTION THROUGH DRAIN" and "FOOTING SECTION"."""
    found = _CUT_THROUGH.search(title)
    return title if found and names_a_subject(found[1] or title) else ""


def names_bars(text: str) -> bool:
    return bool(_BARS.search(text))


def names_other_member(text: str) -> bool:
    """Whether a short text names something else that has a T or an L for its section."""
    words = plain_words(text)
    is_other = _OTHER_MEMBER.search(words) or _FOUNDATION.search(words) or _STEEL_SECTION.search(words)
    return len(words.split()) <= 7 and bool(_VESSEL.search(words) or (is_other and not _WALL.search(words)))


def _affirms(pattern: re.Pattern[str], words: str) -> bool:
    found = pattern.search(words)
    return found is not None and not _DENIAL.search(words, max(0, found.start() - 12), found.start())


def names_water_table(text: str) -> bool:
    words = plain_words(text)
    return _affirms(_WATER_TABLE, words) or bool(_WATER_MARK.fullmatch(words))


def names_neighbour(text: str) -> bool:
    """Whether a label names a building, a footing or a wall other than the one that is drawn."""
    words = plain_words(text)
    return len(words.split()) <= 7 and bool(_NEIGHBOUR.search(words))


def names_slope(text: str) -> bool:
    """Whether it is a word for a slope, or a gradient such as 1:2, 1V:3H or 15°."""
    return bool(_SLOPE.search(plain_words(text)) or _GRADIENT.fullmatch(text.strip()))


def names_surcharge(text: str, by_name: bool = False) -> bool:
    """Away from the section a pressure may be anything, so there it counts only `by_name`."""
    words = plain_words(text)
    if _SURCHARGE.search(words):
        return _affirms(_SURCHARGE, words)
    return not by_name and bool(_PRESSURE.search(text)) and not _NOT_A_LOAD.search(words)


def pressure_in(text: str) -> float:
    """The largest that the text gives, in kN/m²; 0 for none."""
    found = _PRESSURE.findall(text)
    sizes = (float(size.replace(",", ".")) * _KILOPASCALS[unit[0].lower()] for size, unit in found)
    return round(max(sizes, default=0.0), 1)


def names_masonry_stem(text: str, by_name: bool = False) -> bool:
    """Of a note; a title that says so is read as `stem_material`. Away from the section, only `by_name`."""
    words = plain_words(text)
    is_of_it = _STEM.search(words) if by_name else not _NEIGHBOUR.search(words)
    return declares_masonry(text) and bool(is_of_it) and not declares_retaining(text)


def part_named(text: str) -> Literal["stem", "base"] | None:
    """The part of the wall itself that a note speaks of, and not what lies on or under it."""
    words = plain_words(text)
    if _BLINDING.search(words) or _LAYER.search(words) or _NEIGHBOUR.search(words):
        return None
    if _BASE.search(words):
        return "base"
    return "stem" if _STEM.search(words) or _WALL.search(words) or declares_retaining(text) else None


def names_sloping_fill(text: str) -> bool:
    """Whether a note gives the retained ground a gradient."""
    words = plain_words(text)
    is_fill = _SOIL_FACE.search(words) or (_SLOPE.search(words) and _GROUND.search(words))
    return bool(is_fill and _SLOPE.search(words) and _GRADIENT.search(text))


def weak_concrete_in(text: str) -> int | None:
    """The strength of a class or grade, other than the blinding's, that is weaker than the default."""
    words = plain_words(text)
    if len(classes := sorted(filter(None, map(named_class, _CLASS.findall(text))))) > 1:
        weakest = classes[bool(_BLINDING.search(words))]
        return weakest if is_below_default(weakest) else None
    strength = named_class(text) or (class_within_grade(text) if _CONCRETE.search(words) else None)
    return strength if strength and is_below_default(strength) and not _BLINDING.search(words) else None


def names_scale(text: str) -> bool:
    """Whether a ratio in the text would be a view's scale, and no slope or fall."""
    words = plain_words(text)
    return bool(_SCALE.search(words) or view_named(text) or declares_retaining(text))


def says_not_to_scale(text: str) -> bool:
    return bool(_NOT_TO_SCALE.search(plain_words(text)))


def says_varies(text: str) -> bool:
    return bool(_VARIES.search(text))


def says_size_varies(text: str) -> bool:
    """Of a note, which may also speak of a variable load or a ground level that varies."""
    words = plain_words(text)
    return says_varies(text) and not (_SURCHARGE.search(words) or _NOT_A_SIZE.search(words))


def exaggeration_in(texts: list[str]) -> float | None:
    """By how much heights are drawn larger than widths, where notes such as "H 1:100 V 1:50" say so."""
    scales = {}
    for text in texts:
        if both := _TWO_SCALES.search(text):
            scales = {"h": float(both[1]), "v": float(both[2])}
        found = _AXIS_THEN_SCALE.findall(text)
        if len(after := [pair[::-1] for pair in _SCALE_THEN_AXIS.findall(text)]) > len(found):
            found = after
        scales |= {"v" if axis.lower().startswith(("v", "hö")) else "h": float(size) for axis, size in found}
    return scales["h"] / scales["v"] if len(set(scales.values())) == 2 else None


def names_weep_hole(text: str) -> bool:
    return bool(_WEEP_HOLE.search(plain_words(text)))


def names_level(text: str) -> bool:
    return bool(_LEVEL_MARK.search(text))


def is_mark(text: str) -> bool:
    """Whether the text is a mark alone, such as RW-3."""
    return bool(_MARK.fullmatch(text))


def marks_in(title: str) -> list[str]:
    """The marks among a title's words: "RETAINING WALL RW-1 (TYP.)" has "RW-1"."""
    return [word for word in re.split(r"[\s,;:()]+", title) if is_mark(word)]


def names_type(text: str) -> bool:
    """Whether the text is a caption such as "TYPE A" or "WALL TYPE 2"."""
    return bool(_TYPE.fullmatch(plain_words(text)))


def without_view(title: str) -> str:
    """The mark where a title is only a view and a mark: "SECTION RW-3" gives "RW-3"."""
    first, _, rest = title.partition(" ")
    return rest if _SECTION.fullmatch(plain_words(first)) and is_mark(rest) else title


def line_named(text: str) -> Literal["ground", "other"] | None:
    """What a text beside a line says that the line is."""
    words = plain_words(text)
    if _WATER.search(words) or _FORMER.search(words):
        return "other"
    return "ground" if _GROUND.search(words) else None


def side_named(text: str) -> Literal["heel", "toe", "soil", "open"] | None:
    """What a short label says of the place that it stands in or points to."""
    words = plain_words(text)
    if len(words.split()) > 6 or _NOT_OF_THE_WALL.search(words):
        return None
    kinds: tuple[Literal["heel", "toe", "soil", "open"], ...] = ("heel", "toe", "soil", "open")
    patterns = (_HEEL, _TOE, _SOIL_FACE, _OPEN_FACE)
    found = [kind for kind, pattern in zip(kinds, patterns, strict=True) if pattern.search(words)]
    return found[0] if len(found) == 1 else None


@lru_cache(maxsize=4096)
def support_named(text: str) -> str | None:
    """Counterforts, buttresses, piles or anchors, where the text speaks of them."""
    words = plain_words(text)
    return next((support for support, pattern in _SUPPORTS.items() if _affirms(pattern, words)), None)
