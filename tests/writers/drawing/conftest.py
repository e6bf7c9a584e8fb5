from functools import cache

import pytest

from rw_bim.writers.drawing import write_dxf
from tests.writers.drawing.cases import designed
from tests.writers.drawing.paper import pages


@pytest.fixture(scope="session")
def drawn(tmp_path_factory):
    """The DXF file of one of the cases, and its sheets as a plotter would print them."""
    folder = tmp_path_factory.mktemp("sheets")

    @cache
    def draw(name):
        path = folder / f"{name}.dxf"
        write_dxf([designed(name)], path)
        return path, pages(path)

    return draw
