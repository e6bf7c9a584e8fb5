"""Shapes and lengths, against worked values for BS 8666:2020 and against plain geometry."""

import math

import pytest

from rw_bim.detailing.geometry.bending import bend
from rw_bim.detailing.geometry.planar import ceil_to
from rw_bim.standards.bs8666 import BS8666, formula_length

SHAPES = BS8666()


@pytest.mark.parametrize(
    ("code", "size", "dimensions", "exact", "scheduled"),
    [
        ("11", 16, (2000, 1000), 2968, 2975),
        ("21", 12, (500, 140, 500), 1092, 1100),
        ("22", 12, (400, 600, 150, 300), 1342.3, 1350),
        ("51", 12, (400, 300), 1592, 1600),
    ],
)
def test_worked_lengths(code, size, dimensions, exact, scheduled):
    length = formula_length(code, dict(zip("ABCD", dimensions, strict=False)), size, SHAPES.radius(size))
    assert (length, ceil_to(length, 25)) == (pytest.approx(exact), scheduled)


@pytest.mark.parametrize(
    ("axis", "size", "code", "dimensions", "length"),
    [
        ([(0, 0), (3010, 0)], 12, "00", {"A": 3000}, 3000),
        ([(0, 1992), (0, 0), (992, 0)], 16, "11", {"A": 2000, "B": 1000}, 2975),
        ([(0, 494), (0, 0), (128, 0), (128, 494)], 12, "21", {"A": 500, "B": 140, "C": 500}, 1100),
        # 500 + 0.57 × 100 + 500 − 1.6 × 12 = 1037.8
        ([(0, 494), (0, 0), (88, 0), (88, 494)], 12, "13", {"A": 500, "B": 100, "C": 500}, 1050),
    ],
)
def test_an_axis_is_scheduled_to_the_outside_of_the_bar(axis, size, code, dimensions, length):
    shape = bend(SHAPES, tuple(axis), size, SHAPES.radius(size)).shape
    assert (shape.code, shape.dimensions, shape.length) == (code, dimensions, length)


def test_a_larger_mandrel_is_stated():
    shape = SHAPES.shape(((2000, 90), (1000, 0)), 16, 100)
    assert (shape.code, shape.dimensions["R"], shape.length) == ("12", 100, 2950)  # 3000 − 43 − 19.2


def test_an_odd_angle_is_code_99_with_its_true_length():
    shape = SHAPES.shape(((1000, 60), (1000, 0)), 20, 70)
    true = 2 * (1000 - 90 * math.tan(math.radians(30))) + 80 * math.pi / 3
    assert (shape.code, shape.length, shape.note) == ("99", 25 * math.ceil(true / 25), "bends 60°")


@pytest.mark.parametrize(
    "legs", [((2000, 90), (135, 0)), ((500, 90), (100, 90), (500, 0)), ((500, 90), (150, -90), (500, 0))]
)
def test_what_a_machine_cannot_bend_is_no_shape(legs):
    """For size 16: an end under P = 140, a hook under q = 115, and under 4d between two bends."""
    assert SHAPES.shape(legs, 16, 32) is None


@pytest.mark.parametrize(
    ("size", "radius", "end", "kg"),
    [
        (6, 12, 110, 0.222),
        (8, 16, 115, 0.395),
        (10, 20, 120, 0.616),
        (12, 24, 125, 0.888),
        (16, 32, 140, 1.579),
        (20, 70, 190, 2.466),
        (25, 87, 240, 3.854),
        (32, 112, 305, 6.313),
        (40, 140, 380, 9.864),
        (50, 175, 475, 15.413),
    ],
)
def test_table_2(size, radius, end, kg):
    assert (SHAPES.radius(size), SHAPES.shortest_end(size, radius), SHAPES.mass(size, 1000)) == (
        radius,
        end,
        kg,
    )
