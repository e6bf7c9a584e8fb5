"""The words by which a name, a type or a layer declares a retaining wall, and of what kind."""

import re
import unicodedata
from functools import lru_cache

# Matched against `plain_words`, so without accents. A space may be absent in the text.
_PHRASES = (
    r"\bretaining(?! (?:ring|clip|screw|bolt|nut|pin|plate|strap|angle|bar)s?\b)",
    r"retaining wall|\b(?:ret|retg|rtg|retain) wall",
    r"\b(?:cantilever|cantilevered|gravity) wall",
    r"st(?:u|ue)tz (?:wand|waend|mauer|bauwerk|winkel)|schwergewichts? (?:wand|mauer)",  # German
    r"\bsoutenement|\bmur poids",  # French
    r"\bmuros? (?:de )?(?:contencion|sostenimiento|gravedad)",  # Spanish
    r"\bmuros? (?:en )?(?:mensula|voladizo)",
    r"\bmurs? (?:de )?contencio",  # Catalan
    r"\bmuros? (?:de )?(?:arrimo|contencao|suporte)",  # Portuguese
    r"\b(?:mur[oi]|oper[ae]) (?:di )?(?:sostegno|contenimento|controripa|sottoscarpa)",  # Italian
    r"keer (?:wand|muur|muren)|\bgrondker(?:ing|end)",  # Dutch
    r"\bsto(?:tte|d|ette) (?:mur|vegg|vaeg)|\bforstotningsmur",  # Norwegian, Danish, Swedish
    r"tukimuur|\btugimuur",  # Finnish, Estonian
    r"\b(?:mur|scian)\w* oporow",  # Polish
    r"\b(?:operna|operne|oporny|oporne|zarubni) (?:zed|zdi|sten|mur)",  # Czech, Slovak
    r"\btamfal|\bzid(?:ul|uri)? de sprijin",  # Hungarian, Romanian
    r"\bpo[dt]porni zid|\bistinat",  # Croatian, Serbian, Slovene, Turkish
    r"\batramin\w+ sien|\batbalst(?:a )?sien",  # Lithuanian, Latvian
    r"подпорн\w+ стен|підпірн\w+ стін|αντιστηριξ",  # Russian, Bulgarian, Ukrainian, Greek
    r"\b(?:dinding|tembok) penahan",  # Indonesian, Malay
    r"挡土墙|挡墙|擋土牆|擁壁|옹벽",  # Chinese, Japanese, Korean
)
_RETAINING = re.compile("|".join(re.sub(r"(?<!\(\?!) ", " ?", phrase) for phrase in _PHRASES))
_DENIED = re.compile(r"\b(?:non|not|not a|no|kein|keine|nicht|geen) ?$")
_OTHER_KIND = re.compile(
    r"\bgabb?ion|\bgavion|schanskor|\bcrib\b|sheet ?pil|spundwand|palplanche|tablestac|damwand"
    r"|(?:reinforced|stabili[sz]ed) (?:earth|soil)|bewehrte erde|terre armee|\bmse\b|king ?post"
    r"|(?:timber|sleeper) (?:retaining|wall)|diaphragm wall|schlitzwand|paroi moulee|\bsecant\b"
    r"|\bdry ?(?:stone|rubble|stack)|trockenmauer|pierres? seche|\bboulder|\brockery|segmental block"
)
_MASONRY = re.compile(
    r"masonry|\bbrick|blockwork|\bcmu\b|mauerwerk|maconnerie|mamposteria|muratura|metselwerk"
    r"|\b(?:stone|rubble) (?:retaining|gravity|wall)"
)
_ONLY_A_FACE = re.compile(r"\bfac(?:e|ed|ing)\b|\bclad|veneer|verblend|concret|beton|\brc\b")
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i"})


def plain_words(text: str) -> str:
    """Small letters without accents, one space between words: "RW_StützWand-2" gives "rw stutz wand 2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_LETTERS))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))  # Hangul, put together again


@lru_cache(maxsize=4096)
def declares_retaining(text: str) -> bool:
    """Whether the text says "retaining wall" in a language that is known. "Non-retaining" does not."""
    words = plain_words(text)
    return any(not _DENIED.search(words, 0, found.start()) for found in _RETAINING.finditer(words))


@lru_cache(maxsize=4096)
def why_another_kind(name: str) -> str:
    """Gabions, sheet piles and reinforced earth may be drawn as a plain block, and do not work as one."""
    words = plain_words(name)
    if _OTHER_KIND.search(words) and not _ONLY_A_FACE.search(words):
        return f"it is called {name!r}, which is no cantilever or gravity wall of concrete or masonry"
    return ""


@lru_cache(maxsize=4096)
def declares_masonry(name: str) -> bool:
    words = plain_words(name)
    return bool(_MASONRY.search(words)) and not _ONLY_A_FACE.search(words)
