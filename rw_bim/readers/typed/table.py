"""A CSV or xlsx table with a wall in each row."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time, timedelta
from pathlib import Path

from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.units import LENGTH, LINE_LOAD, NO_UNIT, PRESSURE
from rw_bim.model.wall import Question
from rw_bim.readers.typed.header import (
    Column,
    Header,
    find_header,
    headings_in,
    is_marked,
    is_quantity,
    is_unit,
    key_of,
    makes_a_wall,
    sorted_out,
)
from rw_bim.readers.typed.project import NotWallsError, Project, Written, make_project
from rw_bim.readers.typed.remarks import questions_from, stated_units
from rw_bim.readers.typed.rows import wall_values
from rw_bim.readers.typed.sheets import Row, Sheet, Shown, Unreadable, read_csv, read_xlsx
from rw_bim.readers.typed.spellings import is_nothing, is_slope
from rw_bim.readers.typed.values import squash
from rw_bim.readers.typed.vocabulary import EITHER_SOIL, EMBEDMENT, TOTAL_HEIGHT, is_any_height

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_TOTALS = {"total", "totals", "sum", "summe", "gesamt"}
_NUMBER = re.compile(r"([-+−]?[\d.,]*\d(?:[ '’]\d{3})*[\d.,]*(?:[eE][-+]?\d+)?)\s*(.*)")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}")
_NOTE = re.compile(r"(?i)(notes?|nb|hinweise?|anmerkung(en)?|bemerkung(en)?)\b|\*|(\S+\s+){4}|.*:$")
_MEANINGS = {
    TOTAL_HEIGHT: "stem_height and base_thickness together",
    EMBEDMENT: "ground.depth_over_toe and base_thickness together",
    "section.stem_height": "stem_height, above the top of the base",
    "ground.water_level": "ground.water_level, above the base's underside",
}


def read_table(path: Path, limits: Limits = DEFAULT_LIMITS) -> Project:
    source = str(path)
    is_csv = path.suffix.casefold() == ".csv"
    sheets = [read_csv(path, limits, headings_in)] if is_csv else read_xlsx(path, limits)
    tables = [(sheet, header) for sheet in sheets if (header := find_header(sheet.rows))]
    if not tables:
        raise NotWallsError(
            source,
            "no row heads a table of walls; it needs columns such as name, stem_height, stem_thickness,"
            " toe, heel and base_thickness",
        )
    rows: list[Written] = []
    errors: list[InputError] = []
    for sheet, header in tables:
        where = f"sheet {sheet.name}, " if len(sheets) > 1 else ""
        try:
            table = _Table(sheet, header)
        except ValueError as error:
            raise InputError(source, f"{where}row {header.last + 1}: {error}") from None
        for number, row in table.body:
            try:
                rows.append(table.entry(f"{where}row {number}", row))
            except ValueError as error:
                errors.append(InputError(source, f"{where}row {number}: {error}"))
                if table.has_matches:
                    raise errors[-1] from None
    project = make_project(source, {}, rows, sheets[0].code_page)
    return replace(project, errors=(*errors, *project.errors), is_table=True)


def _filled(row: Row) -> list[object]:
    return [cell for cell in row if cell is not None]


def _is_title(cells: list[object]) -> bool:
    return len(cells) == 1 or any(re.search(r"\d ?k[NP]", str(cell)) for cell in cells)


def _is_one(number: re.Match[str], may_be_one: bool) -> bool:
    return may_be_one and not re.search(r"\d", number[2])


def _ratio(cell: str, unit: str, *, is_bare: bool) -> str:
    """A slope under a heading such as "(1 in x)" or "(H:V)"."""
    order = re.sub(r"\s", "", unit).casefold()
    if is_bare:
        return f"1V:{cell}H" if order.startswith("1") else f"{cell} {unit}"
    return f"{cell} {order}" if order in ("h:v", "v:h") else cell


class _Table:
    def __init__(self, sheet: Sheet, header: Header) -> None:
        self._sheet, self._header = sheet, header
        self._width = max(len(row) for row in sheet.rows[header.first : header.last + 1])
        self._notes: dict[int, str] = {}  # by row: titles above the table, and notes within or below it
        self.body = self._find_body()  # the rows that hold walls, by their numbers in a spreadsheet
        units = self._take_units_row()
        self._columns, self._described = sorted_out(header, [row for _, row in self.body])
        self.has_matches = any(column.key == "match" for column in self._columns.values())
        self._take_units(units)
        self._decimal_mark = self._find_decimal_mark()
        heights = [
            c.heading for c in self._columns.values() if c.key == "section.stem_height" and c.is_everyday
        ]
        self._any_height = next(filter(is_any_height, heights), "")
        self._assumptions, self._warnings = tuple(self._headings_read()), tuple(self._left_out())

    def _find_body(self) -> list[tuple[int, Row]]:
        header, rows = self._header, self._sheet.rows
        body, follows_note = [], False
        for number, row in enumerate(rows, 1):
            filled = _filled(row)
            if not filled or (is_marked(filled[0]) and not any(map(is_quantity, filled[1:]))):
                continue
            is_repeated = row in rows[header.first : header.last + 1]
            is_note = len(filled) == 1 and (follows_note or bool(_NOTE.match(str(filled[0]))))
            # A title that stands right above the headings is taken with them.
            if number <= header.first or is_note or (is_repeated and _is_title(filled)):
                self._notes[number] = " ".join(map(str, filled))
            elif not is_repeated:
                body.append((number, row))
            follows_note = is_note and number > header.last + 1
        if len(body) > 1 and squash(str(_filled(body[-1][1])[0])) in _TOTALS:
            body.pop()
        return body

    def _numbers(self, row: Row) -> dict[int, object]:
        """The filled cells of the columns that hold numbers."""
        return {
            index: row[index]
            for index, column in self._header.columns.items()
            if index < len(row)
            and row[index] is not None
            and column.key
            and key_of(column.key).kind == "number"
        }

    def _take_units_row(self) -> dict[int, str]:
        row = self.body[0][1] if self.body else []
        units = {index: str(cell).strip("()[] ") for index, cell in self._numbers(row).items()}
        if not any(is_unit(unit) and not is_nothing(unit) for unit in units.values()):
            return {}
        del self.body[0]
        return {index: unit for index, unit in units.items() if not is_nothing(unit)}

    def _take_units(self, below: dict[int, str]) -> None:
        noted = {LENGTH.factor(unit): unit for text in self._notes.values() for unit in stated_units(text)}
        for index, column in self._columns.items():
            key, own = key_of(column.key), column.unit.strip("-–")
            unit = below.get(index, own)
            if own not in ("", unit):
                raise ValueError(f"{column.heading} has the unit {unit} below it")
            if (
                not unit
                and key.unit is LENGTH
                and not key.name.startswith("concrete.")
                and noted.keys() - {1}
            ):
                if len(noted) > 1:
                    raise ValueError(
                        f"its notes name several units; give that of {column.heading} in its heading"
                    )
                (unit,) = noted.values()
            if unit and key.kind == "number" and not (is_slope(key) and re.search("[%:]|^1", unit)):
                try:
                    (key.unit or LENGTH).factor(unit)
                except ValueError as error:
                    raise ValueError(f"{column.heading}: {error}") from None
            self._columns[index] = column._replace(unit=unit)

    def _headings_read(self) -> Iterator[str]:
        told = []
        for column in self._columns.values():
            key = key_of(column.key)
            if column.is_everyday and key.name != "name":
                unit = column.unit or (key.unit.name if key.unit else "")
                name = key.name if column.key.startswith(EITHER_SOIL) else column.key
                meaning = _MEANINGS.get(name, name.removeprefix("section."))
                told.append(f'"{column.heading}" as {meaning}{f" [{unit}]" * bool(unit)}')
        if told:
            yield f"Headings are read so: {'; '.join(told)}."

    def _left_out(self) -> Iterator[str]:
        unread = [heading for index, heading in self._described.items() if index not in self._columns]
        if headings := [f'"{each}"' for each in unread if squash(each) not in _REMARKS]:
            yield f"These columns are taken only to describe, and are left out: {', '.join(headings)}."
        if rows := [str(number) for number in self._notes if number > self._header.last + 1]:
            yield f"These rows are taken as notes, and are left out: {', '.join(rows[:20])}."

    def _find_decimal_mark(self) -> str:
        """The mark that the sheet's own numbers show, or "" where they show none or both."""
        marks = {"."} if self._sheet.delimiter == "," else set()
        for _, row in self.body:
            for index, cell in self._numbers(row).items():
                number = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
                is_list = key_of(self._header.columns[index].key).is_list
                if number and not is_list and not _GROUPED.fullmatch(number[1]):
                    marks.update(re.findall("[.,]", number[1])[-1:])
        return marks.pop() if len(marks) == 1 else ""

    def entry(self, place: str, row: Row) -> Written:
        self._refuse_misshapen(row)
        cells: dict[Column, object] = {}
        for index, column in self._columns.items():
            if index < len(row) and row[index] is not None:
                try:
                    cells[column] = self._value(row[index], column)
                except ValueError as error:
                    raise ValueError(f"{column.heading}: {error}") from None
        if not any(makes_a_wall(column.key) and not is_nothing(cell) for column, cell in cells.items()):
            first = _filled(row)[0]
            raise ValueError(f'"{first!s:.40}" has no dimensions; start it with # if it is only a remark')
        values, doubts = wall_values(cells)
        questions = tuple(self._questions(row, cells))
        return Written(place, values, doubts, questions, self._assumptions, self._warnings, self._any_height)

    def _refuse_misshapen(self, row: Row) -> None:
        if self._sheet.delimiter == "," and _filled(row[self._width :]):
            raise ValueError("it has more cells than the header; put a number with a comma in quotes")
        is_open_ended = self._sheet.lacks_line_end and row is self._sheet.rows[-1]
        if is_open_ended and len(row) <= max(self._columns) and len(row) < len(self._sheet.rows[-2]):
            raise ValueError("the file stops in the middle of this row; is it cut off?")
        for index, cell in enumerate(row):
            if cell is not None and index not in self._header.columns and index > min(self._columns):
                raise ValueError(
                    f'"{cell}" stands in a column with no heading; head it "notes" to leave it out'
                )

    def _questions(self, row: Row, cells: dict[Column, object]) -> Iterator[Question]:
        numbers = (
            _NUMBER.match(str(cell))
            for column, cell in cells.items()
            if key_of(column.key).unit in (PRESSURE, LINE_LOAD)
        )
        figures = [float(number[1]) for number in numbers if number and re.fullmatch(r"\d+\.?\d*", number[1])]
        for index, heading in self._described.items():
            if index < len(row) and row[index] is not None:
                text = f"{heading}: {row[index]}"
                yield from questions_from(text, "Its row", "start that heading with #", figures)
        for number, text in list(self._notes.items())[:100]:
            yield from questions_from(text, f"Row {number}", "start that row with #", figures)

    def _value(self, cell: object, column: Column) -> object:
        key = key_of(column.key)
        if isinstance(cell, Unreadable):
            raise ValueError(cell.reason)
        if is_slope(key) and isinstance(cell, time) and cell == time(cell.hour, cell.minute):
            cell = f"{cell.hour}:{cell.minute}"  # a spreadsheet takes 1:3 for a time of day
        if isinstance(cell, date | time | timedelta):
            if key.kind != "text":
                raise ValueError(
                    "the spreadsheet has turned this cell into a date; type it again as a number"
                )
            return str(cell).removesuffix(" 00:00:00")
        number = _NUMBER.fullmatch(str(cell))
        if key.kind != "number" or not number or (key.is_list and not _is_one(number, key.may_be_one)):
            return str(cell) if isinstance(cell, Shown) else cell
        unit = number[2] or column.unit
        if is_slope(key) and re.search(r"(?i)[:]|\d|^in\b", unit):
            return _ratio(str(cell), column.unit, is_bare=not number[2])
        is_text = isinstance(cell, str) and unit != "%"
        return f"{self._digits(number[1], unit, column) if is_text else number[1]} {unit}".strip()

    def _digits(self, written: str, unit: str, column: Column) -> str:
        """A number with a decimal point and no thousands mark."""
        text = re.sub("[ '’]", "", written)
        if both := re.fullmatch(r"[-+−]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+", text):
            return text.replace(both[1], "").replace(",", ".")
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            return text.replace(",", ".")
        whole, decimal = text.replace(grouped[1], ""), text.replace(",", ".")
        quantity = key_of(column.key).unit or NO_UNIT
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
