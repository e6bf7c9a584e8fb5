import pytest

from rw_bim.readers.ifc import read_ifc

pytest.register_assert_rewrite("tests.readers.ifc.measures")


@pytest.fixture
def read(tmp_path):
    """A model's walls, by name."""

    def read(model, *patterns):
        reading = read_ifc(model.save(tmp_path / "model.ifc"), patterns)
        assert reading.errors == ()
        return {wall.name: wall for wall in reading.walls}

    return read
