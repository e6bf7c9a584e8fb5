"""Large models and drawings, each run as a whole command."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import inputs
from benchmarks.measure import RW_BIM, SHARED, command
from benchmarks.row import Row, scaling
from tests.readers.ifc.models import many_walls

_MESH_ALONE = """
import sys, ifcopenshell, ifcopenshell.geom as geom
model = ifcopenshell.open(sys.argv[1])
shapes = geom.iterator(geom.settings(), model, 1, geometry_library="hybrid-cgal-simple-opencascade")
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""
_VERDICTS = (0, 1)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        check = (*RW_BIM, "check", "-p", inputs.project(folder))
        small, large = (many_walls(folder / f"{count}.ifc", count) for count in (100, 1000))
        meshing = command(sys.executable, "-c", _MESH_ALONE, large, repeats=2).seconds
        few, many = (command(*check, model, repeats=2, statuses=_VERDICTS) for model in (small, large))
        ratio = many.seconds / meshing
        yield Row(
            "`check` of an IFC with 1,000 walls in 11 forms, over only opening and meshing it",
            f"{ratio:.1f}: {many.seconds:.1f} s against {meshing:.1f} s",
            "at most 4",
            ratio <= 4,
        )
        yield scaling("`check` of 1,000 walls over 100", few, many)
        design = command(
            *RW_BIM,
            "design",
            large,
            *check[-2:],
            "-o",
            folder / "out",
            "--formats",
            "ifc",
            statuses=_VERDICTS,
        )
        measured = f"{design.seconds:.0f} s; {design.megabytes:.0f} MB"
        yield Row("`design` of those 1,000 walls to IFC", measured, "under 60 s", design.seconds < 60)
        drawings = (inputs.drawing(folder / f"{lines}.dxf", lines) for lines in (10_000, 100_000))
        few, many = (command(*check, drawing, repeats=2, statuses=_VERDICTS) for drawing in drawings)
        yield scaling("`check` of a drawing of 100,000 lines over 10,000", few, many)
    yield _office()


def _office() -> Row:
    work, target = "`list` on a Revit export of an office with 487 walls", "under 3 s"
    office = SHARED / "corpus" / "ifc" / "revit2011_office_no_retaining.ifc"
    if not office.exists():
        return Row(work, "not run: the model is not in ../shared", target, False)
    seconds = command(*RW_BIM, "list", office, repeats=3).seconds
    return Row(work, f"{seconds:.1f} s", target, seconds < 3)
