"""Files that people type or save, as text."""

import codecs
import re
import unicodedata
from pathlib import Path

from rw_bim.model.errors import InputError
from rw_bim.model.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gbk", "cp949"]


def read_bytes(path: Path, limits: Limits) -> bytes:
    try:
        megabytes = path.stat().st_size / 1e6
        if megabytes > limits.max_file_mb:
            raise InputError(
                str(path),
                f"the file has {megabytes:.4g} MB, above the limit of {limits.max_file_mb:g} MB;"
                " raise it with --max-file-mb",
            )
        content = path.read_bytes()
    except FileNotFoundError:
        raise InputError(str(path), "there is no such file") from None
    except OSError as error:
        raise InputError(str(path), f"the file cannot be read: {error.strerror}") from None
    if not content.strip():
        raise InputError(str(path), "the file is empty")
    return content


def decode(content: bytes, source: str) -> tuple[str, str]:
    """The text with plain line ends, and the code page if one had to be guessed."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _bare_utf16(content)
    guessed = ""
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked:
            raise InputError(source, f"the file is cut off or damaged: it is not all {marked}") from None
        guessed = _code_page(content)
        text = content.decode(guessed, errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if re.search("[\x00-\x08]", text):
        raise InputError(source, "this is not a text file")
    if not text.strip():
        raise InputError(source, "the file is empty")
    # macOS keeps accents as letters of their own, and a match would miss its wall.
    return unicodedata.normalize("NFC", re.sub("\r+\n|\r", "\n", text)), guessed


def _bare_utf16(content: bytes) -> str | None:
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(content: bytes) -> str:
    """Western European, unless whole words lie outside ASCII. Detectors guess badly from a few names."""
    as_utf8 = content.decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a stray byte pasted in
    words = re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?){4,}", content)
    words = [word for word in words if re.search(rb"[\x80-\xff]{4}", word)]
    if not words:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words[:1000]), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else _OTHER_SCRIPTS[0]
