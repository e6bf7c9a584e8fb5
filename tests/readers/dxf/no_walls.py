"""Things that are no walls, though wide below and narrow above. Each gives the outlines to draw, in mm."""

from tests.readers.dxf.drafting import Shape, box


def size(rng, low, high, step=25):
    return step * round(rng.uniform(low, high) / step)


def stair(pen, rng):
    """Solid, with a landing."""
    rise, going, count = size(rng, 150, 190, 5), size(rng, 250, 300), rng.randint(6, 14)
    steps = [(n * going, (n + up) * rise) for n in range(count) for up in (0, 1)]
    end = (count - 1) * going + size(rng, 300, 900)
    return [[*steps, (end, count * rise), (end, 0)]]


def tank(pen, rng):
    width, height, wall, floor = (
        size(rng, *each) for each in ((3000, 7000), (2000, 4000), (200, 400), (250, 450))
    )
    left, right = box(300, floor, 300 + wall, height), box(width - 300 - wall, floor, width - 300, height)
    if rng.random() < 0.5:
        return [box(0, 0, width, floor), left, right]
    return [[*box(0, 0, width, floor)[:3], *right[1:], right[0], *left[1:], left[0], (0, floor)]]


def channel(pen, rng):
    """One side is lower than the other."""
    width, height = size(rng, 2500, 4000), size(rng, 2500, 3500)
    return [box(0, 0, width, 350), box(0, 350, 300, height), box(width - 300, 350, width, 0.6 * height)]


def pad_footing(pen, rng):
    column, overhang = size(rng, 300, 600), size(rng, 700, 1500)
    return [Shape(size(rng, 1500, 4000), column, column, overhang, overhang, size(rng, 400, 700)).outline]


def sloped_footing(pen, rng):
    width, depth = size(rng, 2000, 3500, 50), size(rng, 600, 1100)
    left, right = width / 2 - 250, width / 2 + 250
    top = [(width, 200), (right + 75, depth), (left - 75, depth), (0, 200)]
    return [[(0, 0), (width, 0), *top], box(left, depth, right, depth + size(rng, 1000, 2500))]


def pier(pen, rng):
    width, height = size(rng, 3500, 6000, 50), size(rng, 4000, 8000)
    middle = width / 2
    shaft = [(middle - 800, 1000), (middle + 800, 1000), (middle + 500, height), (middle - 500, height)]
    return [box(0, 0, width, 1000), shaft, box(middle - 1200, height, middle + 1200, height + 900)]


def plan_of_beams(pen, rng):
    """An off-centre link between two pads, under a beam."""
    left = size(rng, 600, 1300)
    return [box(0, 0, 3400, 1200), box(left, 1200, left + 900, 4800), box(0, 4800, 3400, 6000)]


def table(pen, rng):
    """The first column and the last row make an L."""
    rows, first, width = rng.randint(8, 20), size(rng, 500, 800), size(rng, 2500, 4500)
    for row in range(1, rows):
        pen.line((0, 250 * row), (width, 250 * row))
        pen.text(f"W{row}", (first / 2, 250 * row + 125))
    pen.line((first, 250), (first, 250 * rows))
    return [box(0, 0, width, 250 * rows)]


def steel_angle(pen, rng):
    pen.scale, pen.drawing.header["$INSUNITS"] = 1, rng.choice([0, 1, 4])
    thickness = rng.choice([10, 12, 15, 20])
    return [
        Shape(size(rng, 100, 200) - thickness, thickness, thickness, 0, 100 - thickness, thickness).outline
    ]


def kerb(pen, rng):
    pen.scale, pen.drawing.header["$INSUNITS"] = 1, rng.choice([0, 1, 4])
    height = size(rng, 200, 300)
    return [[(0, 0), (150, 0), (150, height), (100, height), (0, height - 125)]]


def edge_footing(pen, rng):
    """It has a wall's shape, and only its title tells."""
    shape = Shape(size(rng, 1500, 3000), 400, 400, 0, size(rng, 1200, 1800), 500)
    pen.text(rng.choice(["COLUMN C3", "BALCONY PARAPET", "SHEAR WALL SW2"]), (shape.width / 2, -750), 200)
    return [shape.outline]


NO_WALLS = [
    stair,
    tank,
    channel,
    pad_footing,
    sloped_footing,
    pier,
    plan_of_beams,
    table,
    steel_angle,
    kerb,
    edge_footing,
]
