"""BF2D records, against the guideline's examples and by bending them on paper."""

import math
from dataclasses import replace

import pytest

import rw_bim
from rw_bim.detailing import build_cage
from rw_bim.model.cage import Cage, ScheduleLine, Shape
from rw_bim.model.results import WallResult
from rw_bim.writers.schedule.bvbs import with_checksum, write_bvbs
from tests.detailing.forms import passing_wall
from tests.detailing.outputs import bvbs_records
from tests.walls import make_wall

START = "BF2D@HjTestPDF@r417@ia@p1@"
STEEL = "@d12@gB500A@s48@v@G"
EXAMPLES = [
    f"{START}l1000@n10@e0.888{STEEL}l400@w90@l600@w0@C72@",
    f"{START}l800@n10@e0.710{STEEL}l100@w180@l600@w180@l100@w0@C71@",
    f"{START}l1224@n10@e1.087{STEEL}l100@w90@l300@w45@l424@w-45@l300@w-90@l100@w0@C82@",
    f"{START}l1428@n10@e1.268{STEEL}l400@w0@r400@w90@w0@l400@w0@C79@",
    "abcde@C78@",
]


@pytest.mark.parametrize("record", EXAMPLES)
def test_the_guidelines_checksums(record):
    assert with_checksum(record[:-4]) == record


def test_the_guidelines_bars_are_written_as_it_has_them(tmp_path):
    bars = [
        (((400, 90), (600, 0)), 8.88),
        (((100, 90), (300, 45), (424, -45), (300, -90), (100, 0)), 10.87),
    ]
    lines = [ScheduleLine("stem", "1", 12, 10, Shape("99", {}, 0, 24, legs), kg) for legs, kg in bars]
    wall = make_wall(name="417", project={"name": "TestPDF", "revision": "a"})
    write_bvbs([WallResult(wall, "pass", cage=Cage("B500A", (), tuple(lines)))], tmp_path / "a.abs")
    assert (tmp_path / "a.abs").read_bytes() == f"{EXAMPLES[0]}\r\n{EXAMPLES[2]}\r\n".encode()


def steel_used(geometry, size, mandrel):
    """Legs run to the outside of the bar, and an arc is given by its inner radius."""
    if geometry[0][0] == "r":
        return (geometry[0][1] + size / 2) * math.radians(geometry[1][1])
    turns = [math.radians(abs(value)) for letter, value in geometry if letter == "w"]
    corners = sum(2 * (mandrel / 2 + size) * math.tan(min(turn, math.pi / 2) / 2) for turn in turns)
    arcs = sum(turns) * (mandrel + size) / 2
    return sum(value for letter, value in geometry if letter == "l") - corners + arcs


def test_each_record_bends_into_a_bar_of_its_scheduled_length(tmp_path):
    codes = set()
    for forms in ("tee", "battered", "curved", "kinked", "tapering base", "1 m tall"):
        for seed in range(3):
            result = passing_wall((forms,), seed)
            cage = build_cage(result)
            write_bvbs([replace(result, cage=cage)], tmp_path / "a.abs")
            for (head, geometry), line in zip(bvbs_records(tmp_path / "a.abs"), cage.schedule, strict=True):
                assert (head["p"], int(head["n"]), int(head["d"])) == (line.mark, line.count, line.diameter)
                assert geometry[-1] == ("w", 0)
                used = steel_used(geometry, line.diameter, float(head["s"]))
                assert -10 <= line.shape.length - used <= 30, line
                codes.add(line.shape.code)
    assert codes >= {"00", "11", "13", "21", "67", "99"}


def test_names_cannot_break_a_record_or_mix_two_walls_up(tmp_path):
    names = ["Stütz@wand\r\nß", "Stutz wand ss", "擁壁"]
    walls = [make_wall(name=name, project={"job_number": "J@1"}) for name in names]
    write_bvbs(rw_bim.design([*walls, make_wall({"heel": 300}, name="Fails")]), tmp_path / "a.abs")
    heads = [head for head, _ in bvbs_records(tmp_path / "a.abs")]
    assert {head["j"] for head in heads} == {"J 1"}
    assert {head["r"] for head in heads} == {"Stutz wand ss", "Stutz wand ss (2)", "Wall 3"}
