"""One seeded slope, built for pyslope and for us. pyslope's falls towards +x, so ours is its mirror image."""

import random

import numpy as np

from rw_bim.core.stability.slip.bishop import Circles
from rw_bim.core.stability.slip.slope import Burden, Line, Slope
from tests.core.stability.slip.published import soil


def twin_slopes(seed, slices, plain=False):
    """Up to three layers, water and a surcharge; one dry soil if `plain`."""
    import pyslope

    draw = random.Random(seed)
    height = draw.uniform(3, 10)
    theirs = pyslope.Slope(height=height, angle=draw.randint(20, 50))

    depths = [
        0,
        *sorted(draw.uniform(0.2, 1.5) * height for _ in range(0 if plain else seed % 3)),
        3 * height,
    ]
    soils = [(draw.uniform(17, 21), draw.randint(5, 20), draw.randint(20, 36)) for _ in depths[1:]]
    materials = zip(soils, depths[1:], strict=True)
    theirs.set_materials(*(pyslope.Material(weight, phi, c, depth) for (weight, c, phi), depth in materials))
    (crest, top), (foot, bottom) = theirs.get_top_coordinates(), theirs.get_bottom_coordinates()
    ground = Line.through((-1e3, bottom), (-foot, bottom), (-crest, top), (1e3, top))
    layers = tuple(soil(*one, top=top - depth) for one, depth in zip(soils, depths, strict=False))

    water = load = None
    if not plain and seed % 2:
        depth = draw.uniform(0.3, 0.9) * height
        theirs.set_water_table(depth)
        theirs.update_water_analysis_options(auto=False, H=1)
        spring = -crest - (foot - crest) * depth / height
        water = Line.through((-foot, bottom), (spring, top - depth))
    if not plain and seed % 4 < 2:
        pressure = draw.uniform(5, 30)
        theirs.set_udls(pyslope.Udl(magnitude=pressure, offset=0.5, length=3))
        total = Line.through((0.5 - crest, 0), (3.5 - crest, 3 * pressure))
        load = Burden(total, total)
    theirs.update_analysis_options(slices=slices, iterations=500, tolerance=1e-4, max_iterations=50)
    return theirs, Slope(ground, layers, water_table=water, piezometric=water, permanent=load)


def mirrored_circles(planes):
    rows = [(-one["c_x"], one["c_y"], one["radius"], -one["r_c"][0], -one["l_c"][0]) for one in planes]
    return Circles(*np.array(rows).T.copy())
