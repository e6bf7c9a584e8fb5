import json
from dataclasses import replace

import ifcopenshell
import pytest

from rw_bim.model.cage import Move
from rw_bim.writers.bars_json import write_bars_json
from rw_bim.writers.ifc import write_ifc
from tests.writers.ifc.l_bars import l_bars, result_for

WALL, FOOTING = "0NWseyvsH7_gBW225aGtuD", "0NWseyvsH7_gBW225aGtyM"


def written(tmp_path, *results):
    write_bars_json(results, tmp_path / "bars.json")
    return json.loads((tmp_path / "bars.json").read_text("ascii"))


def test_the_document(tmp_path):
    failed = replace(result_for("Stützwand"), status="fail", cage=None)
    document = written(tmp_path, result_for(), failed)
    assert (document["schema"], document["unit"]) == (1, "mm")
    first, second = document["walls"]
    assert (second["name"], second["status"], second["sets"]) == ("Stützwand", "fail", [])
    bend = pytest.approx(140 - 40 / 2**0.5, abs=1e-3)
    assert first["sets"] == [
        {
            "mark": "01",
            "host_id": "RW1",
            "member": "stem",
            "role": "starter",
            "position": "rear face",
            "size": 16,
            "shape_code": "11",
            "bend_radius": 32,
            "count": 5,
            "spacing": 200,
            "step": [0, 200, 0],
            "points": [[100, 100, 2100], [100, 100, 100], [1100, 100, 100]],
            "curves": [
                [[100, 100, 2100], [100, 100, 140]],
                [[100, 100, 140], [bend, 100, bend], [140, 100, 100]],
                [[140, 100, 100], [1100, 100, 100]],
            ],
        }
    ]


def test_a_row_that_skips_or_turns_is_split_into_even_sets(tmp_path):
    moves = (*(Move((0, y, 0)) for y in (0, 200, 400, 1000, 1150)), Move((0, 1300, 0), 90))
    sets = written(tmp_path, result_for(cage=l_bars(moves=moves)))["walls"][0]["sets"]
    assert [(each["count"], each["spacing"], each["points"][-1]) for each in sets] == [
        (3, 200, [1100, 100, 100]),
        (2, 150, [1100, 1100, 100]),
        (1, 0, [100, 2400, 100]),
    ]


def test_hosts_and_ifc_ids_are_those_of_the_model(tmp_path):
    cage = l_bars()
    cage = replace(cage, rows=(*cage.rows, replace(cage.rows[0], id="base top", member="base")))
    result = result_for(WALL, cage, kind="ifc", base_ids=(FOOTING,))
    (wall,) = written(tmp_path, result)["walls"]
    assert [each["host_id"] for each in wall["sets"]] == [WALL, FOOTING]

    write_ifc([result], tmp_path / "bars.ifc", bars_only=True)
    model = ifcopenshell.open(tmp_path / "bars.ifc")
    assert sorted(wall["ifc_ids"]) == sorted(element.GlobalId for element in model.by_type("IfcElement"))
