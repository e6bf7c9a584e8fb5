import runpy

import pytest

import rw_bim
from tests.walls import ROOT

SAMPLES = ROOT / "samples"


@pytest.mark.parametrize(("name", "count"), [("site.ifc", 5), ("sections.dxf", 4)])
def test_every_sample_wall_passes_by_the_default_method_and_gets_bars(name, count):
    results = rw_bim.design(rw_bim.read(SAMPLES / name, SAMPLES / "site.toml"))
    assert [result.wall.name[:3] for result in results] == [f"RW{n + 1}" for n in range(count)]
    assert len({result.section.outline for result in results}) == count
    for result in results:
        assert result.status == "pass"
        assert "global" in {check.id for check in result.checks}
        assert result.cage.mass > 0
        assert len({case.soil_side for case in result.cases}) == 1


def test_the_samples_are_what_their_script_makes(tmp_path):
    def walls(folder, name):
        return [
            (wall.id, wall.name, wall.axis, wall.segments, wall.settings)
            for wall in rw_bim.read(folder / name)
        ]

    runpy.run_path(str(SAMPLES / "make_samples.py"))["main"](tmp_path)
    assert (tmp_path / "site.toml").read_bytes() == (SAMPLES / "site.toml").read_bytes()
    for name in ("site.ifc", "sections.dxf"):
        assert walls(tmp_path, name) == walls(SAMPLES, name)
