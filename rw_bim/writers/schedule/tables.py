"""The bar bending schedule in the form of BS 8666, as CSV and as a workbook with sketches."""

import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from string import ascii_uppercase
from typing import TYPE_CHECKING

from rw_bim.model.cage import Cage, ScheduleLine
from rw_bim.model.results import WallResult
from rw_bim.writers import spreadsheet
from rw_bim.writers.spreadsheet import Value, put_row, save_workbook

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

# Each column's heading, and its width in the workbook.
_COLUMNS = {
    "Wall": 18, "Member": 9, "Bar mark": 7, "Type and size": 8, "No. of members": 10,
    "No. of bars in each": 8, "Total no.": 7, "Length of each bar (mm)": 10, "Shape code": 7,
    "A (mm)": 7, "B (mm)": 7, "C (mm)": 7, "D (mm)": 7, "E (mm)": 7, "R (mm)": 7,
    "Revision": 9, "Mass (kg)": 11, "Note": 26,
}  # fmt: skip


def _line(result: WallResult, line: ScheduleLine) -> list[Value]:
    shape = line.shape
    return [
        result.wall.name,
        line.member,
        line.mark,
        line.size,
        1,
        line.count,
        line.count,
        round(shape.length),
        shape.code,
        *(round(shape.dimensions[letter]) if letter in shape.dimensions else None for letter in "ABCDER"),
        result.wall.settings.project.revision,
        line.mass,
        shape.note,
    ]


def _cages(results: Sequence[WallResult]) -> list[tuple[WallResult, Cage]]:
    return [(result, result.cage) for result in results if result.cage and result.cage.schedule]


def _totals(lines: Sequence[ScheduleLine]) -> Iterator[tuple[str, int, float, float]]:
    """Type and size, number of bars, metres and kg: for each size, then for all."""
    sizes = sorted({(line.diameter, line.size) for line in lines})
    groups = [(size, [line for line in lines if line.size == size]) for _, size in sizes]
    for size, group in (*groups, ("all", lines)):
        metres = sum(line.count * line.shape.length for line in group) / 1000
        yield size, sum(line.count for line in group), metres, round(sum(line.mass for line in group), 3)


def _total_rows(lines: Sequence[ScheduleLine]) -> list[list[Value]]:
    totals: list[dict[str, Value]] = [
        {"Member": "total", "Type and size": size, "Total no.": count, "Mass (kg)": mass}
        for size, count, _, mass in _totals(lines)
    ]
    return [[total.get(heading) for heading in _COLUMNS] for total in totals]


def write_csv(results: Sequence[WallResult], path: Path) -> None:
    """One table: a row for each mark, then rows whose member is "total", by size and for all sizes."""
    lines = [(result, line) for result, cage in _cages(results) for line in cage.schedule]
    rows = [_line(result, line) for result, line in lines]
    spreadsheet.write_csv([list(_COLUMNS), *rows, *_total_rows([line for _, line in lines])], path)


def write_xlsx(results: Sequence[WallResult], path: Path) -> None:
    """Three sheets: the schedule with a sketch of each shape, the masses, and the notes."""
    from openpyxl import Workbook

    cages, book = _cages(results), Workbook()
    book.remove(book.worksheets[0])
    _schedule_sheet(book.create_sheet("Schedule"), cages)
    masses: list[list[Value]] = [
        [result.wall.name, *total] for result, cage in cages for total in _totals(cage.schedule)
    ]
    masses += [["All walls", *total] for total in _totals([each for _, c in cages for each in c.schedule])]
    columns = {"Wall": 24, "Type and size": 10, "Total no.": 10, "Length (m)": 12, "Mass (kg)": 12}
    _table(book.create_sheet("Mass"), columns, masses, {4: "#,##0.0", 5: "#,##0.0"})
    notes = [[result.wall.name, *note] for result in results for note in _notes(result)]
    _table(book.create_sheet("Notes"), {"Wall": 24, "Kind": 12, "Note": 110}, notes, {})
    save_workbook(book, path)


def _notes(result: WallResult) -> Iterator[tuple[str, str]]:
    if result.cage is None:
        yield "no bars", f"Status: {result.status}. {result.reason}".strip()
        return
    project = result.wall.settings.project
    if title := ", ".join(filter(None, (project.name, project.job_number))):
        yield "project", title
    yield (
        "standard",
        f"{result.wall.settings.standard}. Bars are {result.cage.grade}, "
        f"scheduled following {result.cage.scheduled_to}.",
    )
    yield from (("fixing", note) for note in result.cage.notes)
    yield from (("warning", note) for note in dict.fromkeys((*result.warnings, *result.cage.warnings)))
    yield from (("assumption", note) for note in result.assumptions)
    yield from (("not checked", note) for note in result.not_checked)


def _schedule_sheet(sheet: "Worksheet", cages: Sequence[tuple[WallResult, Cage]]) -> None:
    from openpyxl.drawing.image import Image

    from rw_bim.writers.schedule.sketches import SIZE, sketch_png

    lines = [(result, line) for result, cage in cages for line in cage.schedule]
    rows = [_line(result, line) for result, line in lines] + _total_rows([line for _, line in lines])
    _table(
        sheet,
        _COLUMNS | {"Sketch": SIZE[0] / 7 + 1},
        rows,
        {list(_COLUMNS).index("Mass (kg)") + 1: "#,##0.0"},
    )
    column = ascii_uppercase[len(_COLUMNS)]
    for number, (_, line) in enumerate(lines, 2):
        picture = Image(io.BytesIO(sketch_png(line.shape)))
        picture.width, picture.height = SIZE
        sheet.add_image(picture, f"{column}{number}")
        sheet.row_dimensions[number].height = 0.75 * SIZE[1] + 2


def _table(
    sheet: "Worksheet",
    columns: Mapping[str, float],
    rows: Sequence[Sequence[Value]],
    formats: Mapping[int, str],
) -> None:
    """A ruled table that prints across one landscape page, with its headings on every page."""
    from openpyxl.styles import Alignment, Border, Font, NamedStyle, Side
    from openpyxl.worksheet.properties import PageSetupProperties

    rule, book = Side(style="thin", color="808080"), sheet.parent
    assert book is not None
    for name, bold, side in (
        ("heading", True, "center"),
        ("figure", False, "center"),
        ("text", False, "left"),
    ):
        if name not in book.named_styles:
            alignment = Alignment(horizontal=side, vertical="center", wrap_text=True)
            font, border = Font(name="Calibri", size=10, bold=bold), Border(rule, rule, rule, rule)
            book.add_named_style(NamedStyle(name, font=font, border=border, alignment=alignment))
    styles = ["text" if heading in ("Wall", "Note") else "figure" for heading in columns]
    for number, row in enumerate([list(columns), *rows], 1):
        for column, style in enumerate(styles, 1):
            cell = sheet.cell(number, column)
            cell.style = "heading" if number == 1 else style
            if column in formats:
                cell.number_format = formats[column]
        put_row(sheet, number, row)
    for column, width in enumerate(columns.values(), 1):
        sheet.column_dimensions[ascii_uppercase[column - 1]].width = width
    sheet.row_dimensions[1].height = 42
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.page_setup.paperSize = 9  # A4
