"""The sheets as PDF: each is drawn as SVG, and typst sets those on A3 pages."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

from rw_bim.model.results import WallResult
from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.lettering import CAPITAL_HEIGHT, FONT_FAMILY, FONTS, is_in_font, one_line
from rw_bim.writers.drawing.paper.primitives import Dot, Line, Sheet, Simple, Text, Triangle, simple_figures
from rw_bim.writers.drawing.sheet.layout import wall_sheets
from rw_bim.writers.drawing.sheet.title_block import PAPER

# Users' text reaches typst only as data, never as source.
_TEMPLATE = b"""
#set document(title: "Retaining wall drawings", date: none)
#set page(paper: "a3", flipped: true, margin: 0mm)
#show heading: none
#for sheet in json(bytes(sys.inputs.sheets)) {
  page({
    heading(sheet.name)
    place(top + left, image(bytes(sheet.svg), format: "svg", width: 100%))
  })
}
"""
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def write_sheets_pdf(results: Sequence[WallResult], path: Path) -> None:
    """A page for each sheet of each wall."""
    import typst

    pages = [
        {"name": f"{one_line(result.wall.name)}, sheet {number}", "svg": _svg(sheet)}
        for result in results
        for number, sheet in enumerate(wall_sheets(result), 1)
    ]
    # Searching the system's fonts is slow, so it is done only for a script that ours lacks.
    needs_more = not all(is_in_font("".join(set(page["svg"]))) for page in pages)
    fonts = typst.Fonts(include_system_fonts=needs_more, font_paths=[FONTS])
    inputs = {"sheets": json.dumps(pages)}
    path.write_bytes(
        typst.compile(_TEMPLATE, font_paths=fonts, sys_inputs=inputs, format="pdf", pdf_tags=False)
    )


def _svg(sheet: Sheet) -> str:
    width, height = PAPER
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="{FONT_FAMILY}" '
        'stroke-linejoin="round">'
    ]
    for block, (x, y) in sheet.blocks:
        parts += [
            f'<g transform="translate({x:.2f} {height - y:.2f})">',
            *_elements(simple_figures(block.figures)),
            "</g>",
        ]
    return "".join([*parts, "</svg>"])


def _elements(figures: Iterable[Simple]) -> Iterator[str]:
    for figure in figures:
        pen = figure.layer.pen
        match figure:
            case Line(points, _, closed, width):
                dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
                stroke = f'stroke="{pen.ink}" stroke-width="{width or pen.weight}"{dashes}'
                yield f'<path d="{_path(points)}{"Z" * closed}" fill="none" {stroke}/>'
            case Dot((x, y), radius):
                yield f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{radius:.2f}" fill="{pen.ink}"/>'
            case Triangle(points):
                yield f'<path d="{_path(points)}Z" fill="{pen.ink}"/>'
            case Text(text, (x, y), _, height, align, upwards):
                place = f"translate({x:.2f} {-y:.2f})" + " rotate(-90)" * upwards
                style = f'font-size="{height / CAPITAL_HEIGHT:.3f}" text-anchor="{_ANCHORS[align]}"'
                yield f'<text transform="{place}" {style} fill="{pen.ink}">{escape(text)}</text>'


def _path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.2f} {-y:.2f}" for x, y in points)
