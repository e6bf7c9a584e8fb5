"""What we write, we read back."""

import pytest

import rw_bim
from rw_bim.writers.project.typed_walls import project_text
from tests.command import QUICK_SOIL, files_in, put, run, typed
from tests.walls import ROOT

SAMPLES = ROOT / "samples"
ODD_SHAPES = """
[[wall]]
name = 'Tapered "A" \\ Юг'
length = 4321.5
ground.freeboard = "1.5 mm"
loads.line = [{ permanent = 5, offset = -100 }, { direction = "horizontal", variable = 2 }]
bars.stem_rear = "16@150"
detailing.diameters = [12, 16]
[wall.section]
stem_height = 3000
stem_thickness = 500
stem_top_thickness = 250
face = "both"
toe = 700
heel = 1900
base_thickness = 500
heel_end_thickness = 300

[[wall]]
name = "Haunched"
either_side = true
length = 5000
section.outline = [
    [0, 0], [2800, 0], [2800, 400], [1250, 400], [1100, 550], [1100, 3000], [800, 3000], [800, 400], [0, 400],
]

[[wall]]
name = "Flush"
length = 2000
section = { stem_height = 1500, stem_thickness = 900, toe = 0, heel = 0, base_thickness = 400 }
"""


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shapes(walls):
    """Each distinct section of the walls, toe on the left, and whether its soil's side is known."""
    found = set()
    for wall in walls:
        for section in (s for segment in wall.segments for s in (segment.start_section, segment.end_section)):
            turned = section.mirrored() if wall.retained_side == "left" else section
            found.add((turned, wall.retained_side is not None))
    return found


def assert_same_shapes(first, second):
    def is_among(section, known, others):
        ways = [section] if known else [section, section.mirrored()]
        return any(
            known == other_known
            and way.polygon.hausdorff_distance(other.polygon) <= 2
            and abs(way.base_thickness - other.base_thickness) <= 2
            for other, other_known in others
            for way in ways
        )

    assert first
    assert all(is_among(*shape, shapes(second)) for shape in shapes(first))
    assert all(is_among(*shape, shapes(first)) for shape in shapes(second))


def converted(source, to, *more):
    folder = f"to-{to}"
    ran = run("convert", source, "--to", to, "-o", folder, "--json", *more)
    assert ran.status == 0, ran.err
    (output,) = ran.document["outputs"]
    return output


@pytest.mark.parametrize("project", [None, SAMPLES / "site.toml"], ids=["as modelled", "with the project"])
def test_ifc_to_dxf_to_toml_to_ifc_keeps_every_section(project):
    original = rw_bim.read(SAMPLES / "site.ifc", project)
    path = converted(SAMPLES / "site.ifc", "dxf", *(["-p", project] if project else []))
    assert sorted(wall.name for wall in rw_bim.read(path)) == sorted(wall.name for wall in original)
    for to in ("toml", "ifc", None):
        walls = rw_bim.read(path)
        assert_same_shapes(original, walls)
        assert sum(wall.length for wall in walls) == pytest.approx(sum(w.length for w in original), abs=5)
        path = to and converted(path, to)


def test_odd_shapes_survive_each_format(tmp_path):
    path = put(tmp_path / "odd.toml", ODD_SHAPES)
    original = rw_bim.read(path)
    for to, more in (("ifc", ["--schema", "ifc2x3"]), ("dxf", []), ("toml", [])):
        path = converted(path, to, *more)
        assert_same_shapes(original, rw_bim.read(path))
    assert b"'IFC2X3'" in files_in(tmp_path)["to-ifc/odd.ifc"]


@pytest.mark.parametrize("name", ["walls.csv", "odd", *(f"reference/{sheet}.toml" for sheet in "abcde")])
def test_a_written_project_file_has_the_same_walls_and_values(tmp_path, name):
    walls = rw_bim.read(put(tmp_path / "odd.toml", ODD_SHAPES) if name == "odd" else SAMPLES / name)
    again = rw_bim.read(put(tmp_path / "again.toml", project_text(walls)))
    facts = [[(w.name, w.section, w.length, w.soil_side, w.settings) for w in own] for own in (walls, again)]
    assert facts[0] == facts[1]


def test_a_wall_that_cannot_be_converted_is_named(tmp_path):
    post = '[[wall]]\nname = "Post"\nsection.outline = [[0, 0], [100, 0], [100, 3000], [0, 3000]]\n'
    ran = run("convert", put(tmp_path / "w.toml", QUICK_SOIL + typed() + post), "--to", "toml", "-o", "out")
    assert (ran.status, "too slender" in ran.out) == (3, True)
    assert b"# Post is left out" in files_in(tmp_path)["out/w.toml"]
