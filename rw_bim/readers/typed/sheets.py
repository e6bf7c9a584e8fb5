"""The cells of a CSV or xlsx file."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rw_bim.model.errors import InputError
from rw_bim.model.limits import Limits
from rw_bim.readers.typed.text import decode, read_bytes

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

Row = list[object]

HEADER_WITHIN = 50  # rows from the top
_END = "\x01"  # a last row of our own, which an open quotation mark would swallow
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# In a number format: quoted or escaped words; colours, padding and fill; digits; other signs.
_FORMAT = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]|[_*].|(General|[0#?][0#?.,]*(?:E[-+]0+)?)|(.)', re.IGNORECASE)
_OLE_MARK = b"\xd0\xcf\x11\xe0"


class Unreadable(NamedTuple):
    """A cell whose value cannot be trusted; it is a fault only in a column that is read."""

    reason: str


class Shown(NamedTuple):
    """A number with the words that its format puts round it, as in 24.0 m."""

    before: str
    number: float
    after: str

    def __str__(self) -> str:
        return f"{self.before}{self.number:.12g} {self.after}".strip()


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    delimiter: str = ""  # empty for a workbook
    code_page: str = ""
    lacks_line_end: bool = False


def read_csv(path: Path, limits: Limits, headings_in: Callable[[Row], int]) -> Sheet:
    """The delimiter is the one under which some row has the most headings."""
    text, code_page = decode(read_bytes(path, limits), str(path))
    declared = re.match(r'"?sep=(.)"?.*', text, re.IGNORECASE)
    top = text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]

    def headings(delimiter: str) -> int:
        return max(headings_in(list(line[:20_000].replace('"', "").split(delimiter))) for line in top)

    delimiter = declared[1] if declared else max(",;\t|", key=headings)
    reader = csv.reader(
        io.StringIO(text.removesuffix("\n") + f"\n{_END}"), delimiter=delimiter, skipinitialspace=True
    )
    try:
        rows: list[Row] = [[_tidy(cell) for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(str(path), f"line {reader.line_num} is not valid CSV: {error}") from None
    if rows.pop() != [_END]:
        raise InputError(str(path), f"row {len(rows) + 1} opens a quotation mark that is never closed")
    return Sheet("", rows, delimiter, code_page, not text.endswith("\n"))


def _tidy(value: object) -> object:
    if not isinstance(value, str):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    text = re.sub("[\xa0\u202f\u2009]", " ", re.sub("[\u200b\ufeff]", "", value)).strip()
    text = unicodedata.normalize("NFC", text)
    kept_as_text = re.fullmatch('="(.*)"|\'([-+=@\\d].*)', text)
    return (kept_as_text[1] or kept_as_text[2] if kept_as_text else text) or None


def read_xlsx(path: Path, limits: Limits) -> list[Sheet]:
    """Every visible sheet."""
    content = read_bytes(path, limits)
    if content.startswith(_OLE_MARK):
        raise InputError(str(path), "the workbook has a password or is an old .xls; save it as a plain .xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings(action="ignore"):
            # zipfile never unpacks more than a member's stated size.
            megabytes = sum(member.file_size for member in archive.infolist()) / 1e6
            if megabytes > limits.max_workbook_mb:
                raise InputError(
                    str(path),
                    f"the workbook unpacks to {megabytes:.4g} MB, above the limit of"
                    f" {limits.max_workbook_mb:g} MB; raise it with --max-workbook-mb",
                )
            return list(_sheets(content, archive, str(path), limits.max_entities))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(str(path), f"this is not an xlsx workbook, or it is cut off ({error})") from None


def _sheets(content: bytes, archive: zipfile.ZipFile, source: str, most_cells: int) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    values, formulae = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=saved) for saved in (True, False)
    )
    room = most_cells
    for sheet in values.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows = []
        for row in _rows(sheet, formulae[sheet.title]):
            rows.append(row)
            room -= max(len(row), 1)
            if room < 0:
                message = f"the workbook spans over {most_cells:,} cells; raise the limit with --max-entities"
                raise InputError(source, message)
        # Read lazily, as a big workbook must be, openpyxl tells nothing of merged cells.
        for span in _MERGED.findall(archive.read(sheet._worksheet_path)):  # type: ignore[attr-defined]
            _fill_down(rows, span.decode())
        yield Sheet(sheet.title, rows)


def _fill_down(rows: list[Row], span: str) -> None:
    """A cell merged down over several rows holds for each of them."""
    from openpyxl.utils import range_boundaries

    column, first, _, last = (bound or 1 for bound in range_boundaries(span))
    if first > len(rows) or column > len(rows[first - 1]):
        return
    for row in rows[first:last]:
        if any(cell is not None for cell in row):
            row += [None] * (column - len(row))
            row[column - 1] = rows[first - 1][column - 1]


def _rows(values: "Worksheet", formulae: "Worksheet") -> Iterator[Row]:
    for sheet in (values, formulae):
        sheet.reset_dimensions()  # type: ignore[attr-defined]  # some programs state a wrong size
    for cells, sources in zip(values.iter_rows(), formulae.iter_rows(), strict=True):
        row: Row = []
        for cell, source in zip(cells, sources, strict=True):
            if cell.data_type == "e":
                row.append(Unreadable(f"the cell shows {cell.value}"))
            elif source.data_type == "f" and cell.value is None and cell.data_type == "n":
                row.append(Unreadable("its formula has no saved value; open the workbook and save it"))
            elif cell.data_type == "n" and isinstance(cell.value, int | float):
                row.append(_as_shown(cell.value, cell.number_format or ""))
            else:
                row.append(_tidy(cell.value))
        yield row


def _as_shown(number: float, number_format: str) -> object:
    words, scale = [""], 1.0
    for quoted, escaped, digits, sign in _FORMAT.findall(number_format):
        if sign == ";":
            break
        if digits:
            words.append("")
            scale /= 1000 ** (len(digits) - len(digits.rstrip(",")))
        scale *= 100 if sign == "%" else 1
        words[-1] += quoted or escaped or sign.strip("@")
    if len(words) != 2 or not (words[0] + words[1]).strip(" +"):
        return _tidy(number)
    return Shown(words[0].lstrip(" +"), number * scale, words[1].strip())
