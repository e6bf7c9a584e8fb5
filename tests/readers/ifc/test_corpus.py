"""Real exports, against dimensions that were measured by independent sectioning."""

import json

import ifcopenshell
import pytest

from rw_bim.formats.ifc import open_ifc
from rw_bim.readers.ifc import read_ifc
from tests.readers.ifc.measures import points_outside
from tests.walls import SHARED

_EXPECTED = SHARED / "corpus" / "expected.json"
_ENTRIES = json.loads(_EXPECTED.read_text(encoding="utf-8")) if _EXPECTED.exists() else {"ifc/absent": {}}


def models(wanted):
    names = [name for name, entry in _ENTRIES.items() if name.startswith("ifc/") and wanted(entry)]
    return pytest.mark.parametrize("name", names or ["ifc/absent"])


def measured(section):
    sizes = ("stem_height", "stem_thickness", "base_width", "base_thickness")
    short, long = sorted((section.toe, section.heel))
    return {size: getattr(section, size) for size in sizes} | {"short": short, "long": long}


@models(lambda entry: "walls" in entry)
def test_walls_selected_by_id_have_their_true_sections(shared, name):
    entry = _ENTRIES[name]
    reading = read_ifc(shared / "corpus" / name, [wall["id"] for wall in entry["walls"]])
    selected = {wall.id: wall for wall in reading.walls if wall.why == "it matches a pattern"}
    unasked = {wall.name for wall in reading.walls if wall.selected and wall.id not in selected}
    assert unasked <= {"VINGE", "LANDKAR"}  # the other parts of an abutment
    assert (set(selected), reading.errors) == ({wall["id"] for wall in entry["walls"]}, ())
    for truth in map(dict, entry["walls"]):
        wall = selected[truth.pop("id")]
        truth["short"], truth["long"] = truth.pop("projections")
        assert (wall.name, wall.unsupported) == (truth.pop("name"), "")
        assert measured(wall.section) == pytest.approx(truth, abs=30 if "30 mm" in entry["shows"] else 5)


@models(lambda entry: "retaining_walls" in entry)
def test_nothing_is_selected_in_an_ordinary_building_and_each_wall_says_why(shared, name):
    reading = read_ifc(shared / "corpus" / name)
    assert sum(wall.selected for wall in reading.walls) == _ENTRIES[name]["retaining_walls"]
    assert all(wall.why for wall in reading.walls)
    walls = {wall.GlobalId for wall in open_ifc(shared / "corpus" / name).by_type("IfcWall")}
    assert walls <= {wall.id.partition("#")[0] for wall in reading.walls}


@models(lambda entry: entry.keys() == {"shows"})
def test_each_candidate_has_a_true_section_or_a_reason(shared, name):
    walls = [wall for wall in read_ifc(shared / "corpus" / name, ["*"]).walls if wall.selected]
    assert walls
    model = open_ifc(shared / "corpus" / name)
    for wall in walls:
        ids = [wall.id.partition("#")[0], *wall.base_ids]
        # A change shorter than 300 mm, such as the pocket for a ridge beam, is no section of its own.
        assert wall.unsupported or points_outside(wall, model, ids=ids, inset=150) == []


def test_walls_on_one_ring_footing(shared):
    walls = read_ifc(shared / "corpus/ifc/sketchup_pcert_house_ring_footing.ifc").walls
    sizes = [(w.section.stem_thickness, w.section.base_width, w.section.base_thickness) for w in walls]
    assert sizes == [pytest.approx((200, 450, 300), abs=5)] * 4
    assert not any(wall.selected for wall in walls)


def test_declared_walls_that_are_no_cantilevers_are_selected_and_refused(shared):
    path = shared / "corpus/ifc/handedited_retainingwall_enum_ifc4x3rc1.ifc"
    with pytest.raises(ifcopenshell.Error):
        ifcopenshell.open(path)
    selected = [wall for wall in read_ifc(path).walls if wall.selected]
    assert [(wall.why, bool(wall.unsupported)) for wall in selected] == [
        ("it is declared RETAININGWALL", True)
    ] * 7


def test_a_furring_wall_above_a_footing_is_no_stem(shared):
    walls = read_ifc(shared / "corpus/ifc/revit2014_basement_feet.ifc", ["*"]).walls
    furring = [wall for wall in walls if "54 mm thick" in wall.unsupported]
    assert furring
    assert not any(
        wall.section and wall.section.stem_thickness < 60 and wall.section.base_width < 1000 for wall in walls
    )
