"""Writes docs/validation.md from the cases that the tests run: python -m tests.validation.page"""

from rw_bim.model.units import significant
from tests.validation import (
    cheapest_sections,
    downstand_cantilever,
    long_toe_cantilever,
    masonry_gravity_wall,
    propped_cantilever,
    published_examples,
    recomputed_cantilever,
    recomputed_features,
    stepped_cantilever,
)
from tests.walls import ROOT

CASES = (
    stepped_cantilever,
    propped_cantilever,
    downstand_cantilever,
    long_toe_cantilever,
    masonry_gravity_wall,
    published_examples,
    recomputed_cantilever,
    recomputed_features,
    cheapest_sections,
)
PAGE = ROOT / "docs" / "validation.md"

HEAD = """# Validation

rw-bim is compared here with five calculation sheets from engineering practice, with
published examples, and with walls recomputed from its stated method. Each of the {count} figures
is a test, held to 0.5 % or to the rounding of its source.
This page is written from those tests by `python -m tests.validation.page`.

Where a sheet is wrong, the reference is the corrected value, and the sheet's own stands beside
it with the reason. The corrections are model-labelled: a model recomputed them apart from
rw-bim's code. Symbols are those of the report. Sections are in mm, N/mm² and mm²/m; forces in
kN/m and moments in kNm/m. Where a sheet's rounded force is the input to a section check, it is
taken within its rounding.

Other tests compare:

- sliding, overturning and bearing with closed-form hand calculations;
- the thrust and the stem's moment of random loaded walls with a plain wedge search, their lower bound;
- the props' forces with the three-moment equation, and with the Concrete Centre's spreadsheet TCC61;
- shear and crack widths with structuralcodes, and slip circles with pyslope.
"""


def _line(figure, *more):
    reference = float(figure.reference)
    difference = round(100 * (figure.ours - reference) / abs(reference), 1) + 0.0
    cells = (figure.quantity, figure.reference, significant(figure.ours, 4), f"{difference:+.1f} %", *more)
    return "| " + " | ".join(cells) + " |"


def text():
    parts, count = [], 0
    for case in CASES:
        figures = list(case.figures())
        count += len(figures)
        parts += [f"## {case.TITLE}", case.ABOUT]
        if slips := [_line(f, f.printed, f.reason) for f in figures if f.printed]:
            head = "| Corrected | Reference | rw-bim | Difference | Printed | Why it was wrong |"
            head += "\n|---|--:|--:|--:|--:|---|"
            parts.append("\n".join([head, *slips]))
        head = "| Quantity | Reference | rw-bim | Difference |\n|---|--:|--:|--:|"
        parts.append("\n".join([head, *(_line(f) for f in figures if not f.printed)]))
    return HEAD.format(count=count) + "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
