"""A CSV or xlsx table with a wall a row and project keys as columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.units import LENGTH, LINE_LOAD, NO_UNIT, PRESSURE
from rw_bim.readers.typed.project import NotWallsError, Project, make_project
from rw_bim.readers.typed.sheets import HEADER_WITHIN, Row, Sheet, Unreadable, read_csv, read_xlsx
from rw_bim.readers.typed.values import column_key, find_key, key_named, squash

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_NAMES = {"wall", "wallname", "id", "wallid", "mark"}
_TOTALS = {"total", "totals", "sum", "summe", "gesamt"}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(r"([-+−]?[\d.,]*\d(?:[ '’]\d{3})*[\d.,]*(?:[eE][-+]?\d+)?)\s*(.*)")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}")


class _Column(NamedTuple):
    heading: str
    key: str
    unit: str = ""


def read_table(path: Path, limits: Limits = DEFAULT_LIMITS) -> Project:
    source = str(path)
    is_csv = path.suffix.casefold() == ".csv"
    sheets = [read_csv(path, limits, _headings_in)] if is_csv else read_xlsx(path, limits)
    tables = [(sheet, at) for sheet in sheets if (at := _header_row(sheet)) is not None]
    if not tables:
        raise NotWallsError(
            source,
            "no row heads a table of walls; it needs columns such as name, stem_height, stem_thickness,"
            " toe, heel and base_thickness",
        )
    rows: list[tuple[str, dict[str, object]]] = []
    errors: list[InputError] = []
    for sheet, at in tables:
        where = f"sheet {sheet.name}, " if len(sheets) > 1 else ""
        try:
            table = _Table(sheet, at)
        except ValueError as error:
            raise InputError(source, f"{where}row {at + 1}: {error}") from None
        for number, row in table.body():
            try:
                rows.append((f"{where}row {number}", table.values(row)))
            except ValueError as error:
                errors.append(InputError(source, f"{where}row {number}: {error}"))
                if "match" in table.keys:
                    raise errors[-1] from None
    project = make_project(source, {}, rows, sheets[0].code_page)
    return replace(project, errors=(*errors, *project.errors), is_table=True)


def _column(heading: object) -> _Column | None:
    """The key that a heading names, with the unit that may follow it."""
    text = " ".join(str(heading).translate(_FULL_WIDTH).split())
    if squash(text) in _NAMES:
        return _Column(text, "name")
    for name, unit in _name_and_unit(text[:200]):
        if key := find_key(name):
            return _Column(text, key, unit)
    return None


def _name_and_unit(text: str) -> Iterator[tuple[str, str]]:
    if bracketed := re.fullmatch(r"(.+?)[(\[](?:in )?(.+)[)\]]\W*", text):
        yield bracketed[1], bracketed[2].strip()
    if signed := re.fullmatch(r"(.+?)\s*([%°\"'])", text):
        yield signed[1], signed[2]
    yield text, ""
    if trailing := re.fullmatch(r"(.+?)(?: in |[ _,/]+)([kMG]?N[/_]m+[23²³]?|[A-Za-z]{1,7})", text):
        yield trailing[1], trailing[2].replace("_", "/")


def _makes_a_wall(key: str) -> bool:
    return key in ("match", "sizing.retained_height") or key.startswith("section.")


def _headings_in(row: Row) -> int:
    """How many keys a row names, if it may be the header."""
    keys = []
    for cell in row:
        try:
            if isinstance(cell, str) and (column := _column(cell)):
                keys.append(column.key)
        except ValueError:  # it names a key, but not which
            keys.append("")
    return len(keys) if any(map(_makes_a_wall, keys)) else 0


def _header_row(sheet: Sheet) -> int | None:
    counts = [_headings_in(row) for row in sheet.rows[:HEADER_WITHIN]]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


def _is_remark(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith("#")


class _Table:
    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self._sheet = sheet
        self._header = sheet.rows[header_row]
        self._first = header_row + 1
        self._columns = {
            index: _column(heading) or _Column(str(heading), column_key(str(heading)))
            for index, heading in enumerate(self._header)
            if heading is not None and not self._is_left_out(index, heading)
        }
        self.keys = [column.key for column in self._columns.values()]
        if twice := next((key for key in self.keys if self.keys.count(key) > 1), None):
            raise ValueError(f"two columns mean {twice}")
        self._take_units_row()
        for column in self._columns.values():
            if column.unit.strip("-–") and key_named(column.key).kind == "number":
                try:
                    (key_named(column.key).unit or LENGTH).factor(column.unit)
                except ValueError as error:
                    raise ValueError(f"{column.heading}: {error}") from None
        self._decimal_mark = self._find_decimal_mark()

    @staticmethod
    def _is_left_out(index: int, heading: object) -> bool:
        if index == 0 and _is_remark(heading) and _column(heading):
            return False  # the whole header line is written as a comment
        return _is_remark(heading) or squash(str(heading)) in _REMARKS

    def _numbers(self, row: Row) -> dict[int, object]:
        """The filled cells of the columns that hold numbers."""
        return {
            index: row[index]
            for index, column in self._columns.items()
            if index < len(row) and row[index] is not None and key_named(column.key).kind == "number"
        }

    def _take_units_row(self) -> None:
        number, row = next(self.body(), (0, []))
        units = {index: str(cell).strip("()[] ") for index, cell in self._numbers(row).items()}
        if not any(unit in ("mm", "cm", "m", "in", "ft", "°", "deg") for unit in units.values()):
            return
        self._first = number
        for index, unit in units.items():
            column = self._columns[index]
            if column.unit not in ("", unit):
                raise ValueError(f"{column.heading} has the unit {unit} below it")
            self._columns[index] = column._replace(unit=unit)

    def _find_decimal_mark(self) -> str:
        """The mark that the sheet's own numbers show, or "" where they show none or both."""
        marks = {"."} if self._sheet.delimiter == "," else set()
        for _, row in self.body():
            for index, cell in self._numbers(row).items():
                number = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
                is_list = key_named(self._columns[index].key).is_list
                if number and not is_list and not _GROUPED.fullmatch(number[1]):
                    marks.update(re.findall("[.,]", number[1])[-1:])
        return marks.pop() if len(marks) == 1 else ""

    def body(self) -> Iterator[tuple[int, Row]]:
        """The rows that hold walls, with their numbers as a spreadsheet shows them."""
        rows = []
        for number, row in enumerate(self._sheet.rows[self._first :], self._first + 1):
            filled = [cell for cell in row if cell is not None]
            is_remark = (
                filled and _is_remark(filled[0]) and not any(_NUMBER.match(str(c)) for c in filled[1:])
            )
            if filled and not is_remark and row != self._header:
                rows.append((number, row, filled[0]))
        if len(rows) > 1 and squash(str(rows[-1][2])) in _TOTALS:
            rows.pop()
        return ((number, row) for number, row, _ in rows)

    def values(self, row: Row) -> dict[str, object]:
        if self._sheet.delimiter == "," and any(cell is not None for cell in row[len(self._header) :]):
            raise ValueError("it has more cells than the header; put a number with a comma in quotes")
        is_open_ended = self._sheet.lacks_line_end and row is self._sheet.rows[-1]
        if is_open_ended and len(row) <= max(self._columns) and len(row) < len(self._sheet.rows[-2]):
            raise ValueError("the file stops in the middle of this row; is it cut off?")
        values: dict[str, object] = {}
        for index, (heading, cell) in enumerate(zip_longest(self._header, row)):
            if cell is not None and heading is None and index > min(self._columns):
                raise ValueError(
                    f'"{cell}" stands in a column with no heading; head it "notes" to leave it out'
                )
            if cell is not None and index in self._columns:
                column = self._columns[index]
                try:
                    values[column.key] = self._value(cell, column)
                except ValueError as error:
                    raise ValueError(f"{column.heading}: {error}") from None
        if not any(map(_makes_a_wall, values)):
            first = next(cell for cell in row if cell is not None)
            raise ValueError(f'"{first!s:.40}" has no dimensions; start it with # if it is only a remark')
        return values

    def _value(self, cell: object, column: _Column) -> object:
        key = key_named(column.key)
        if isinstance(cell, Unreadable):
            raise ValueError(cell.reason)
        if isinstance(cell, date | time):
            if key.kind != "text":
                raise ValueError(
                    "the spreadsheet has turned this cell into a date; type it again as a number"
                )
            return str(cell).removesuffix(" 00:00:00")
        number = _NUMBER.fullmatch(str(cell))
        if key.kind != "number" or key.is_list or not number:
            return cell
        unit = number[2] or column.unit.strip("-–")
        digits = self._digits(number[1], unit, column) if isinstance(cell, str) else number[1]
        return f"{digits} {unit}".strip()

    def _digits(self, written: str, unit: str, column: _Column) -> str:
        """A number with a decimal point and no thousands mark."""
        text = re.sub("[ '’]", "", written)
        if both := re.fullmatch(r"[-+−]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+", text):
            return text.replace(both[1], "").replace(",", ".")
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            return text.replace(",", ".")
        whole, decimal = text.replace(grouped[1], ""), text.replace(",", ".")
        quantity = key_named(column.key).unit or NO_UNIT
        factor = quantity.factor(unit)
        # No wall is 3.400 mm high, nor 3,400 m; no soil weighs 18,000 kN/m³.
        if quantity is LENGTH and factor == 1 and not column.key.startswith("concrete."):
            if grouped[1] != self._decimal_mark and float(decimal.replace("−", "-")) < 100:
                return whole
        elif factor >= 1 and quantity not in (PRESSURE, LINE_LOAD):
            return decimal
        if not self._decimal_mark:
            raise ValueError(f'"{written}" may mean {whole} or {decimal}; write it without a thousands mark')
        return decimal if grouped[1] == self._decimal_mark else whole
