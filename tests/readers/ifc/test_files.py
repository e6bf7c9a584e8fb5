"""Models as they are saved, packed, cut off and damaged."""

import re
import zipfile

import pytest

from rw_bim.model.errors import InputError
from rw_bim.model.limits import Limits
from rw_bim.readers.ifc import read_ifc
from tests.mutations import capped_run, mutants
from tests.readers.ifc.measures import TEE, only_section, to_2_mm
from tests.readers.ifc.models import Model, add_wall, outlines
from tests.walls import ROOT

SAMPLE = ROOT / "samples" / "site.ifc"


@pytest.fixture
def path(tmp_path):
    model = Model("IFC4X3")
    add_wall(model, name="NAME")
    return model.save(tmp_path / "model.ifc")


def packed(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return path


@pytest.mark.parametrize(
    "label", ["IFC4X3", "IFC4X3_RC1", "IFC4X3_RC4", "IFC4X3_ADD1", "IFC4x3_TC1", "IFC4X1", "IFC4X2"]
)
def test_schema_labels(path, label):
    path.write_text(path.read_text().replace("IFC4X3_ADD2", label))
    assert only_section(*read_ifc(path).walls) == to_2_mm(*TEE)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_letters_that_are_not_escaped(path, encoding):
    path.write_bytes(path.read_text().replace("'NAME'", "'Stützwand'").encode(encoding))
    assert [wall.name for wall in read_ifc(path).walls] == ["Stützwand"]


def test_an_ifczip(path):
    zipped = packed(path.with_suffix(".ifczip"), model_IFC=path.read_bytes(), texture_png=b"")
    assert only_section(*read_ifc(zipped).walls) == to_2_mm(*TEE)
    with pytest.raises(InputError, match="--max-unpacked-mb"):
        read_ifc(zipped, limits=Limits(max_unpacked_mb=0.001))
    with pytest.raises(InputError, match=r"holds 2 \.ifc files"):
        read_ifc(packed(zipped, a_ifc=path.read_bytes(), b_ifc=path.read_bytes()))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 0.998])
@pytest.mark.parametrize("how", ["plain", "cut, then zipped", "zipped, then cut"])
def test_a_cut_off_model_is_refused(path, how, share):
    if how == "zipped, then cut":
        packed(path, model_ifc=path.read_bytes())
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    if how == "cut, then zipped":
        packed(path, model_ifc=path.read_bytes())
    with pytest.raises(InputError, match="cut off"):
        read_ifc(path)


@pytest.mark.parametrize("fault", ["no profile", "no direction", "a point is missing"])
def test_an_element_that_cannot_be_built_is_named_and_spares_the_others(fault, tmp_path):
    model = Model()
    add_wall(model, name="Sound")
    broken = add_wall(model, "extrusion", "Broken", at=(0, 20_000, 0))
    solid = broken.Representation.Representations[0].Items[0]
    lost = (
        solid.SweptArea.OuterCurve.Points[3].id() if fault == "a point is missing" else solid.SweptArea.id()
    )
    if fault == "no direction":
        solid.ExtrudedDirection, lost = model.direction(0, 0, 0), 0
    path = model.save(tmp_path / "model.ifc")
    path.write_text(re.sub(rf"(?m)^#{lost}=.*\n", "", path.read_text()))
    reading = read_ifc(path)
    sound, listed = reading.walls
    assert (only_section(sound), listed.section) == (to_2_mm(*TEE), None)
    assert [
        f"Broken ({broken.GlobalId}): its geometry cannot be built" in str(e) for e in reading.errors
    ] == [True]


def test_a_mutilated_sample_ends_in_a_result_or_a_clear_error(tmp_path):
    outcomes = set()
    for content in mutants(SAMPLE.read_bytes(), 200):
        (tmp_path / "mutant.ifc").write_bytes(content)
        try:
            walls = read_ifc(tmp_path / "mutant.ifc").walls
        except InputError:
            outcomes.add("refused")
        else:
            assert all(wall.segments or wall.unsupported for wall in walls if wall.selected)
            outcomes.add("unsupported" if any(wall.unsupported for wall in walls) else "read")
    assert outcomes == {"refused", "unsupported", "read"}


def test_each_limit_refuses_in_bounded_memory_and_time(tmp_path):
    with (tmp_path / "a.ifc").open("wb") as file:
        file.truncate(1_500_000_000)  # sparse: it takes no room
    packed(tmp_path / "b.ifczip", model_ifc=b"ISO-10303-21;" + bytes(60_000_000))
    nested, endless = Model(), Model()
    items = [nested.along(outlines()[2], 0, 6000)]
    for _ in range(12):
        first = nested.mapped(items)
        items = [nested.new("IfcMappedItem", first.MappingSource, first.MappingTarget) for _ in range(10)]
    nested.add("IfcWall", "Nested", *items)
    nested.save(tmp_path / "c.ifc")
    item = endless.mapped([endless.along(outlines()[2], 0, 6000)])
    item.MappingSource.MappedRepresentation.Items = [item]
    endless.add("IfcWall", "Endless", item)
    endless.save(tmp_path / "d.ifc")
    ran = capped_run("list", tmp_path, "--max-unpacked-mb", "50", "--json")
    causes = ["--max-file-mb", "--max-unpacked-mb", "too many parts", "Endless"]
    assert ran.status == 2
    assert all(cause in e["message"] for cause, e in zip(causes, ran.document["errors"], strict=True)), (
        ran.out
    )
