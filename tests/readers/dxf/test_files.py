"""Drawings as they are saved, converted, cut off and damaged."""

import importlib.util
import sys

import pytest

from rw_bim.model.errors import InputError
from rw_bim.model.limits import Limits
from rw_bim.readers.dxf import read_dxf
from tests.command import run
from tests.mutations import capped_run, mutants
from tests.readers.dxf.drafting import Pen, Shape, assert_is, edges
from tests.readers.dxf.habits import ground_lines, loose_lines
from tests.walls import ROOT

SHAPE = Shape()
SAMPLE = ROOT / "samples" / "sections.dxf"


def drawn(title="SECTION RW-1", **options):
    pen = Pen(**options)
    pen.polyline(SHAPE.outline)
    pen.text(title, (1500, -800), 200)
    return pen


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"])
def test_every_version_as_text_and_binary(version, form, tmp_path):
    pen = drawn("Stützwand Süd", version=version)
    (wall,) = read_dxf(pen.save(tmp_path, fmt=form)).walls
    assert_is(wall, SHAPE, pen)
    assert wall.name == "Stützwand Süd"


@pytest.mark.parametrize(
    ("code_page", "title"),
    [
        ("cp1252", "Mur de soutènement"),
        ("cp1250", "Opěrná zeď"),
        ("cp1251", "Подпорная стена"),
        ("cp1253", "Τοίχος αντιστήριξης"),
        ("cp1252", "Ściana oporowa"),  # which is not in that page, and is written as \U+015A
    ],
)
def test_code_pages(code_page, title, tmp_path):
    pen = drawn(title, version="R2000")
    pen.drawing.encoding = code_page
    wall = pen.wall(tmp_path)
    assert (wall.name, wall.why) == (title, f"{title!r} declares a retaining wall")


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode() + b"\r\n\x1a",
        lambda text: ("  0\nSECTION\n  2\nENTITIES" + text.partition("\nENTITIES")[2]).encode(),
    ],
    ids=["CRLF", "CR", "BOM", "UTF-16", "DOS end", "no header or tables"],
)
def test_as_editors_and_small_programs_save_it(resave, tmp_path):
    pen = drawn(version="R12")
    path = pen.save(tmp_path)
    path.write_bytes(resave(path.read_text()))
    (wall,) = read_dxf(path).walls
    assert_is(wall, SHAPE, pen)


def test_an_external_reference_is_named_where_nothing_else_is_found(tmp_path):
    pen = Pen()
    pen.drawing.add_xref_def("walls.dwg", "WALLS")
    pen.space.add_blockref("WALLS", (0, 0))
    with pytest.raises(InputError, match="external reference 'WALLS'"):
        pen.read(tmp_path)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("share", [0.01, 0.3, 0.7, 0.95, 0.9995])
def test_a_cut_off_drawing_is_refused(share, form, tmp_path):
    path = drawn().save(tmp_path, fmt=form)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(InputError, match="cut off"):
        read_dxf(path)


def test_a_mutilated_sample_ends_in_a_result_or_a_clear_error(tmp_path):
    outcomes = set()
    for content in mutants(SAMPLE.read_bytes(), 120, start=SAMPLE.read_bytes().index(b"\nBLOCKS")):
        (tmp_path / "mutant.dxf").write_bytes(content)
        try:
            outcomes.add(bool(read_dxf(tmp_path / "mutant.dxf").walls))
        except InputError:
            outcomes.add("refused")
    assert outcomes >= {True, "refused"}


def nested(depth, copies):
    pen = Pen()
    pen.drawing.blocks.new("B0").add_lwpolyline(SHAPE.outline, close=True)
    for level in range(1, depth):
        block = pen.drawing.blocks.new(f"B{level}")
        for number in range(copies):
            block.add_blockref(f"B{level - 1}", (9000 * number, 0))
    pen.space.add_blockref(f"B{depth - 1}", (0, 0))
    return pen


def test_the_limits_can_be_lowered_and_raised(tmp_path):
    with pytest.raises(InputError, match="--max-entities"):
        nested(3, 3).read(tmp_path, limits=Limits(max_entities=80))
    assert len(nested(3, 3).read(tmp_path, limits=Limits(max_entities=200))) == 5  # the others coincide
    assert len(nested(40, 1).read(tmp_path, limits=Limits(max_block_depth=41))) == 1


def test_each_limit_refuses_in_bounded_memory_and_time(tmp_path):
    grid, endless = nested(1, 1), nested(2, 1)
    grid.space[0].grid((30_000, 30_000), (9000, 9000))
    endless.drawing.blocks["B0"].add_blockref("B1", (0, 0))
    for name, pen in (("a", nested(12, 10)), ("b", grid), ("c", nested(2000, 1)), ("d", endless)):
        pen.drawing.saveas(tmp_path / f"{name}.dxf")
    with (tmp_path / "e.dxf").open("wb") as file:
        file.truncate(1_500_000_000)  # sparse: it takes no room
    ran = capped_run("list", tmp_path, "--json")
    causes = ["--max-entities", "--max-entities", "--max-block-depth", "contains itself", "--max-file-mb"]
    assert ran.status == 2
    assert all(cause in e["message"] for cause, e in zip(causes, ran.document["errors"], strict=True)), (
        ran.out
    )


@pytest.fixture
def dwg(tmp_path):
    """In millimetres: a polyline, loose lines in a scaled and mirrored block, and a frozen outline."""
    drawing = pytest.importorskip("ezdwg").new()
    drawing.header["insunits"] = 4
    space, block = drawing.modelspace(), drawing.blocks.new("WALL")
    space.add_lwpolyline([*SHAPE.outline, SHAPE.outline[0]])
    space.add_line((1100, 3850), (6000, 3850))
    space.add_line((-2000, 900), (800, 900))
    space.add_text("SECTION RW-1", (500, -800), 200)
    space.add_linear_dim((0, -400), (0, 0), (3000, 0))
    for start, end in edges([(x / 2, y / 2) for x, y in Shape(2500).outline]):
        block.add_line(start, end)
    space.add_blockref("WALL", (30_000, 0), scale=(-2, 2, 1))
    drawing.layers["OLD"] = {"frozen": True}
    space.add_lwpolyline([(x, y + 20_000) for x, y in SHAPE.outline], closed=True, layer="OLD")
    drawing.save(str(tmp_path / "walls.dwg"))
    return tmp_path / "walls.dwg"


def test_a_dwg_is_read_through_ezdwg(dwg, monkeypatch):
    monkeypatch.setenv("PATH", "")
    first, second = read_dxf(dwg).walls
    assert_is(first, SHAPE, Pen())
    assert_is(second, Shape(2500), Pen(origin=(30_000, 0), mirrored=True))
    assert (first.name, first.soil_side) == ("RW-1", "right")
    assert "as its dimensions show" in first.assumptions[0]
    assert "millimetres, as its header says" in second.assumptions[0]
    assert "converted by ezdwg" in first.warnings[0]


def test_each_kind_of_entity_comes_through_ezdwg(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    drawing = pytest.importorskip("ezdwg").new()
    space, paper = drawing.modelspace(), [[(x + 9000 * n, y) for x, y in SHAPE.outline] for n in range(5)]
    space.add_polyline2d(paper[0], closed=True)
    space.add_polyline3d([(*point, 0) for point in paper[1]], closed=True)
    space.add_hatch([paper[2]], pattern="ANSI31")
    for start, end in edges(paper[3]):
        space.add_spline([(*start, 0), (*end, 0)], degree=1)
    space.add_lwpolyline([(x / 20 + 50_000, y / 20) for x, y in SHAPE.outline], closed=True)
    space.add_linear_dim((50_000, -20), (50_000, 0), (50_150, 0), text="3000")
    space.add_mtext("RW-1", (1000, -500), 200)
    drawing.blocks.new("TITLE").add_circle((0, 0), 100)
    space.add_attrib(space.add_blockref("TITLE", (9000, -800)), "NAME", "RW-2", (10_000, -800), 200)
    space.add_arc((0, 30_000), 500, 0, 90)
    space.add_ellipse((0, 40_000), (500, 0, 0), 0.5)
    space.add_ray((0, 50_000), (1, 0, 0))
    drawing.save(str(tmp_path / "kinds.dwg"))
    walls = read_dxf(tmp_path / "kinds.dwg").walls
    assert [wall.section.outline for wall in walls] == [walls[0].section.outline] * 5
    assert_is(walls[0], SHAPE, Pen())
    assert [wall.name for wall in walls[:2]] == ["RW-1", "RW-2"]
    assert "less 1 RAY;" in walls[0].warnings[0]


def test_the_command_lists_a_dwg_and_refuses_half_of_one(dwg):
    dwg.with_name("half.dwg").write_bytes(dwg.read_bytes()[: dwg.stat().st_size // 2])
    ran = run("list", dwg.parent, "--json")
    assert [wall["section"]["stem_height"] for wall in ran.walls] == [3400, 2500]
    assert (ran.status, [error["source"][-8:] for error in ran.document["errors"]]) == (2, ["half.dwg"])


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script with a #! line")
def test_the_oda_converter_is_preferred(tmp_path, monkeypatch):
    pen = Pen()
    loose_lines(pen, SHAPE)
    ground_lines(pen, SHAPE)
    stand_in = tmp_path / "ODAFileConverter"
    stand_in.write_text(
        f"#!{sys.executable}\nimport pathlib, shutil, sys\n"
        "target = pathlib.Path(sys.argv[2], sys.argv[7]).with_suffix('.dxf')\n"
        f"shutil.copy({str(pen.save(tmp_path))!r}, target)\n"
    )
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("DISPLAY", "")  # the stand-in opens no window
    (tmp_path / "walls.dwg").write_bytes(b"AC1032" + bytes(200))
    (wall,) = read_dxf(tmp_path / "walls.dwg").walls
    assert_is(wall, SHAPE, pen)


def test_without_a_converter_the_message_says_what_to_install(tmp_path, monkeypatch):
    find_spec = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name: None if name == "ezdwg" else find_spec(name)
    )
    monkeypatch.setenv("PATH", "")
    (tmp_path / "walls.dwg").write_bytes(b"AC1032" + bytes(200))
    with pytest.raises(InputError, match=r"rw-bim\[dwg\].*ODA File Converter"):
        read_dxf(tmp_path / "walls.dwg")


def test_an_entity_that_decodes_badly_costs_only_itself(tmp_path, monkeypatch):
    """The fault is put into ezdwg's result, as its writer refuses to make one."""
    ezdwg = pytest.importorskip("ezdwg")
    monkeypatch.setenv("PATH", "")
    drawing = ezdwg.new()
    drawing.modelspace().add_hatch([[(9000, 0), (9500, 0), (9500, 500)]], pattern="ANSI31")
    drawing.modelspace().add_lwpolyline(SHAPE.outline, closed=True)
    drawing.save(str(tmp_path / "bad.dwg"))
    edit = ezdwg.Document.edit

    def garbled(document, **options):
        result = edit(document, **options)
        next(iter(result.modelspace().query("HATCH"))).dxf["pattern_name"] = "\x03ÿ\n@"
        return result

    monkeypatch.setattr(ezdwg.Document, "edit", garbled)
    (wall,) = read_dxf(tmp_path / "bad.dwg").walls
    assert_is(wall, SHAPE, Pen())
    assert "less 1 HATCH" in wall.warnings[0]


def test_a_dwg_whose_wipeouts_are_lost_gets_no_verdict(dwg, monkeypatch):
    """ezdwg cannot write a wipeout, so one is added to its list of objects."""
    raw = pytest.importorskip("ezdwg").raw
    monkeypatch.setenv("PATH", "")
    assert not read_dxf(dwg).walls[0].questions
    listed = raw.list_object_headers_with_type
    monkeypatch.setattr(
        raw,
        "list_object_headers_with_type",
        lambda *given: [*listed(*given), (9999, 0, 0, 530, "WIPEOUT", "E")],
    )
    assert "wipeouts" in read_dxf(dwg).walls[0].questions[0].words
