import pytest
from shapely import Polygon, affinity

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.section import Key
from tests.walls import make_section, sizes

TEE = [(0, 0), (3000, 0), (3000, 400), (1100, 400), (1100, 3400), (800, 3400), (800, 400), (0, 400)]


def read(points):
    return section_from_outline(Polygon(points))[0]


def test_a_tee_anywhere_and_in_either_sense():
    section, origin = section_from_outline(affinity.translate(Polygon(TEE[::-1]), 5e8, -7e3))
    assert sizes(section) == (3000, 300, 300, 800, 1900, 400)
    assert origin == (5e8, -7e3)


def test_fillets_and_chamfers_weigh_but_do_not_change_the_dimensions():
    stem = [(1300, 400), (1100, 600), (1100, 3375), (1075, 3400), (825, 3400), (800, 3375), (800, 400)]
    section = read([*TEE[:3], *stem, TEE[-1]])
    assert sizes(section) == (3000, 300, 300, 800, 1900, 400)
    assert section.polygon.area == Polygon(TEE).area + 200**2 / 2 - 25**2


def test_a_step_over_a_flush_face_is_not_a_toe():
    section = read(
        [(0, 0), (2000, 0), (2000, 300), (500, 300), (500, 2800), (200, 2800), (200, 1500), (0, 1500)]
    )
    assert sizes(section) == (2500, 500, 300, 0, 1500, 300)
    assert section.steps == (1500,)


def test_a_tapering_base_is_measured_at_the_stem():
    section = make_section(toe_end_thickness=250, heel_end_thickness=300)
    assert section.base_thickness == 450
    assert (section.base_depth(400), section.base_depth(2300)) == (350, 375)


@pytest.mark.parametrize("position", [0, 900, 3050])
def test_a_key_anywhere(position):
    section = make_section(key={"position": position, "depth": 500, "thickness": 350})
    assert section.key == Key(position, 500, 350, position, 350)
    assert sizes(section) == (3400, 400, 400, 800, 2200, 450)
    assert section.mirrored().key.position == 3050 - position


def test_a_flush_base_keeps_its_typed_thickness():
    section = make_section(toe=0, heel=0, stem_thickness=900, steps=[{"height": 300, "thickness": 600}])
    assert sizes(section) == (3400, 900, 600, 0, 0, 450)


def test_a_gravity_block_needs_no_base():
    assert sizes(read([(0, 0), (1500, 0), (1500, 2000), (1000, 2000)])) == (2000, 1500, 500, 0, 0, 0)


def test_mirroring_equals_reading_the_mirror_image():
    section = make_section(stem_top_thickness=250, key={"position": 900, "depth": 400, "thickness": 300})
    assert section.mirrored() == read([(-x, y) for x, y in section.outline])
    assert section.mirrored().mirrored() == section


@pytest.mark.parametrize(
    ("points", "reason"),
    [
        ([(0, 0), (200, 0), (200, 3000), (0, 3000)], "no base"),
        (
            [(0, 0), (3000, 0), (3000, 2000), (2700, 2000), (2700, 300), (300, 300), (300, 2000), (0, 2000)],
            "one stem",
        ),
        ([*TEE[:4], (1100, 3000), (1600, 3000), (1600, 3400), *TEE[5:]], "overhangs"),
        ([(0, 0), (3000, -300), *TEE[2:]], "not level"),
        ([(0, 0), (900, 900), (900, 0), (0, 900)], "crosses itself"),
    ],
)
def test_other_shapes_are_refused_with_the_reason(points, reason):
    with pytest.raises(UnsupportedError, match=reason):
        read(points)
