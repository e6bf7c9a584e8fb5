"""What must hold for the cage of any wall that passes. RW_BIM_CAGE_SEEDS=50 tries more walls."""

import math
import os
from dataclasses import replace

import ifcopenshell
import pytest

from rw_bim.detailing import build_cage
from rw_bim.model.cage import Move
from rw_bim.writers.ifc import write_ifc
from rw_bim.writers.schedule.bvbs import write_bvbs
from rw_bim.writers.schedule.tables import write_csv
from tests.detailing import joints, oracle
from tests.detailing.forms import FORMS, passing_wall
from tests.detailing.outputs import bvbs_records, schedule_rows
from tests.writers.ifc.readback import steel_mass

SEEDS = range(int(os.environ.get("RW_BIM_CAGE_SEEDS", "2")))
MIXED = [
    ("battered", "no heel"),
    ("kinked", "no toe"),
    ("short toe", "tapering base"),
    ("battered", "no toe", "sloping top"),
    ("1 m tall", "battered", "chamfered", "no heel"),
    ("battered", "side unknown"),
    ("curved", "sloping top"),
    ("curved", "keyed", "openings"),
    ("keyed", "kinked", "soil on the left"),
    ("kinked", "sloping top"),
    ("openings", "sloping top", "stepped"),
    ("propped", "stepped"),
    ("1 m tall", "tapering base"),
    ("9 m tall", "haunched"),
]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("forms", [(form,) for form in FORMS] + MIXED, ids=", ".join)
@pytest.mark.sweep(12)
def test_the_cage_can_be_built_and_is_the_one_that_was_checked(forms, seed, tmp_path):
    result = passing_wall(forms, seed)
    result = replace(result, cage=build_cage(result))
    bars = oracle.bars_of(result.cage)

    assert oracle.short_of_cover(bars, result) == {}
    assert oracle.clashes(bars) == {}
    assert oracle.shortfalls(result, bars) == []
    assert oracle.wrong_lengths(bars) == {}
    assert joints.faults(result, bars) == []
    assert max(bar.row.shape.length for bar in bars) <= result.wall.settings.detailing.stock_length

    write_ifc([result], tmp_path / "wall.ifc")
    write_csv([result], tmp_path / "wall.csv")
    write_bvbs([result], tmp_path / "wall.abs")
    scheduled = float(schedule_rows(tmp_path / "wall.csv")[-1]["Mass (kg)"])
    for_machine = sum(int(head["n"]) * float(head["e"]) for head, _ in bvbs_records(tmp_path / "wall.abs"))
    in_model = steel_mass(ifcopenshell.open(tmp_path / "wall.ifc"))
    assert [for_machine, in_model] == pytest.approx([scheduled, scheduled], rel=1e-6)
    per_mm = [7850e-9 * math.pi * bar.row.diameter**2 / 4 for bar in bars]
    weighed = sum(kg * bar.length for kg, bar in zip(per_mm, bars, strict=True))
    assert 0.999 * weighed <= scheduled <= 1.001 * weighed + 25 * sum(per_mm)  # lengths are rounded up


def spoilt(group, **changes):
    """A sound cage with one row changed; a change is a function of the row."""
    result = passing_wall(("tee",), 0)
    cage = build_cage(result)
    rows = [
        replace(row, **{key: change(row) for key, change in changes.items()}) if row.group == group else row
        for row in cage.rows
    ]
    return result, oracle.bars_of(replace(cage, rows=rows))


def raised(rise):
    return lambda row: [Move((x, y, z + rise)) for (x, y, z), _ in row.moves]


def test_the_oracle_sees_each_kind_of_fault():
    result, bars = spoilt("base bottom", moves=raised(-3))
    assert oracle.short_of_cover(bars, result) == {"base bottom": pytest.approx(3)}
    assert ("base bottom", "base bottom along") in oracle.clashes(spoilt("base bottom", moves=raised(5))[1])
    assert oracle.shortfalls(*spoilt("base top 1", moves=raised(-3)))
    assert oracle.shortfalls(*spoilt("stem rear starter", moves=lambda row: row.moves[2:]))
    longer = spoilt("stem top", shape=lambda row: replace(row.shape, length=row.shape.length + 50))
    assert list(oracle.wrong_lengths(longer[1])) == ["stem top/1"]
