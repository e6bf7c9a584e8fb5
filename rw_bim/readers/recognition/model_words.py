"""What names say of an element or a material. Names never give a dimension."""

import re
from functools import lru_cache
from typing import Literal

from rw_bim.readers.recognition.declarations import plain_words

Substance = Literal["concrete", "plain", "masonry", "other"]
Hint = Literal[
    "terrain", "fill", "former", "paving", "bedding", "anchor", "pile", "rib", "furniture", "topping",
    "abutment", "wing", "basement", "precast",
]  # fmt: skip
StoreyKind = Literal["basement", "ground"]

_BASEMENT = (
    r"basement|cellar|keller|untergescho|tiefgarage|sous sol|sotano|soterrani|subsolo|interrat|kelder"
    r"|kjeller|kallar|kaelder|kellari|piwnic|suteren|podzemn|\bpince\b|bodrum|подвал|地下|지하"
)

# Each is matched against `plain_words`; the first that fits wins.
_SUBSTANCES: dict[Substance, str] = {
    "masonry": r"masonry|brick|block(?:work|s?\b)|\bcmu\b|mauerwerk|ziegel|kalksand|porenbeton"
    r"|sand lime|\bks\b"
    r"|(?:lime|sand|natural |natur)(?:stone|stein)|\bstone\b|maconnerie|brique|parpaing|mamposteria|ladrillo"
    r"|alvenaria|tijolo|muratura|matton|laterizi|metselwerk|baksteen|kalkzandsteen|murverk|tegl|tegel\b|cegla"
    r"|кирпич|砖|砌",
    "plain": r"(?:mass|plain|unreinforced|non reinforced) concrete|concrete (?:mass|plain|unreinforced)"
    r"|unbewehrt|stampfbeton|non arme|hormigon en masa|ongewapend|uarmert|oarmerad",
    "concrete": r"concret|beton|betong|betoni|betao|hormigon|calcestruzzo|\bcls\b|\bstb\b|\brc\b|бетон"
    r"|(?<![a-z])c \d\d \d\d|\bha \d\d\b|in ?situ|precast|zelbet|betoon|\bж ?б\b|σκυροδεμ|混凝土|砼"
    r"|コンクリート|콘크리트",
    "other": r"timber|wood|lumber|holz|\bbois\b|madera|legno|\bhout|steel|stahl|acier|acero|acciaio|\bstaal"
    r"|metal|\bstud|alumin|glass?\b|gyps|\bgyp\b|\bgwb\b|drywall|joist|gips|plaster|render|putz|enduit|insulat|d(?:a|ae)mm|isol|aisla"
    r"|\b[xe]ps\b|polysty|membran|waterproof|abdicht|bitum|drain|dran|\bair\b|luft|gabion|plastic|geotext"
    r"|styro|izol|eriste|szigetel|утепл|изоляц|保温|防水|断熱|단열|foam|wool|wolle|\blaine|etanch|impermeab"
    r"|\btynk|omitk|vakolat|intonac|stuc|pleister|\byeso|\bplatre|штукатур",
}
_HINTS: dict[Hint, str] = {
    "bedding": r"blinding|\blean\b|mud ?(?:mat|slab)|sauberkeit|magerbeton|proprete|limpieza|magrone"
    r"|werkvloer|gravel|hardcore|sub ?base|bedding|\bsand\b|\bkies|schotter|frostschutz|mortar|mortel",
    "terrain": r"terrain|\btopo|gel(?:a|ae)nde\b|terreno|terreng|terrang|terrein|maaiveld|erdreich"
    r"|^(?:(?:existing|finished|proposed|retained|site) )?(?:ground|soil|earth)(?: \d+| surface)?$",
    "fill": r"\bback ?fill|(?:hinter|ver)f(?:u|ue)ll|remblai|relleno|rinterro|aanvulling|tilbakefyll",
    "former": r"\bexist|\boriginal|bestand|urgel|bestaand|eksisterende|befintlig|esistente",
    "paving": r"\bpav(?:ing|ement|iment)|\broad|\b(?:foot|side|drive|walk) ?(?:way|path|walk)|asphalt"
    r"|pflaster|gehweg|trottoir|\bacera|bestrating",
    "anchor": r"anchor|\bsoil nail|tie ?back|anker\b|bodennagel|tirant|ancrage|anclaje|\bstag\b",
    "pile": r"piles?\b|pf(?:a|ae)hl|\bpieux?\b|pilote|\bpal[oi]\b|estaca|paal\b|\bpel(?:er)?\b",
    "rib": r"counterfort|buttress|strebe|rippe\b|contrefort|contrafuerte|contraf?forte|steunbe",
    "furniture": r"stair|\bsteps\b|treppe|escalier|escalera|\bkerb|\bcurb|bordstein|barrier|bench"
    r"|\bseat|stringer|\bdrainage (?:layer|board|blanket)|cladding|waterproofing|insulation",
    "topping": r"parapet|fence|railing|balustrade|coping|screen|brustung|zaun|gelander|cloture|garde corps",
    "abutment": r"abutment|widerlager|\bculee|\bestribos?\b|landhoofd|\blandkar|landfaste|\bspall[ae]\b"
    r"|przyczol|\bencontro|maatuki|hidfo\b|\bopera mostu|устои|桥台|橋台|교대",
    "wing": r"wing ?walls?\b|fl(?:u|ue)gel ?(?:wand|mauer)|^fl(?:u|ue)gel\b|mur en (?:aile|retour)|^aletas?\b"
    r"|vleugel ?(?:wand|muur)|^vinge\b|vinge?mur|muro d ala|siipimuur|открылок|翼墙",
    "precast": r"precast|prefab|hollow ?core|plank|fertigteil|hohldiele|kanaalplaat|alveol|hulldekke|ontelo",
    "basement": rf"{_BASEMENT}|\bpit\b|\bsump|unterfahrt|erdber(?:u|ue)hrt|\bfosse|\bfoso\b|liftput|enterr",
}
_STOREYS: dict[StoreyKind, str] = {
    "basement": rf"{_BASEMENT}|lower ground|\b(?:ug|kg|ss|pp)\b|^(?:level |floor )?[bu] 0?\d(?: f)?$",
    "ground": r"ground ?(?:floor|level)|^ground$|erdgescho|\b(?:eg|gf|rdc)\b|rez de chauss|planta baj?i?x?a"
    r"|begane grond|piano terra|terreo|\bparter|prizemi|foldszint|stueetage|zemin kat",
}


@lru_cache(maxsize=4096)
def substance(name: str) -> Substance | None:
    words = plain_words(name)
    return next((kind for kind, pattern in _SUBSTANCES.items() if re.search(pattern, words)), None)


@lru_cache(maxsize=4096)
def hints(name: str) -> frozenset[Hint]:
    words = plain_words(name)
    return frozenset(kind for kind, pattern in _HINTS.items() if re.search(pattern, words))


def storey_kind(name: str) -> StoreyKind | None:
    words = plain_words(name)
    numbered: StoreyKind | None = "basement" if re.search(r"(?:^|\s)-0?[1-9](?![\d.,])", name) else None
    return next((kind for kind, pattern in _STOREYS.items() if re.search(pattern, words)), numbered)


@lru_cache(maxsize=4096)
def says_demolished(name: str, value: str) -> bool:
    """Of a property: a status of "demolish", or a phase in which the element is demolished."""
    gone = r"demoli|abbruch|abgebrochen|derrib|\bsloop|slopen|gesloopt|rives\b"
    name, value = plain_words(name), plain_words(value)
    if re.search(gone, name):
        return "phase" in name and value not in ("", "none", "keine", "aucun", "aucune")
    return bool(re.search(r"status|statut|estado", name) and re.search(gone, value))
