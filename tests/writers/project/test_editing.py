"""Edits keep all that they do not touch."""

import tomllib

import pytest

from rw_bim.model.project.keys import flatten
from rw_bim.writers.project.editing import edited
from rw_bim.writers.project.items import toml_value
from rw_bim.writers.project.starter import starter_text

TEXT = """\
# Soils from the report of 3 May.
code = "BS8002"  # the client's choice
base_soil = { unit_weight = 19, friction_angle = 34 }
loads.variable_surcharge = 10

[retained_soil]
friction_angle = 30   # borehole 2
unit_weight = "18 kN/m3"

# By the gate
[[wall]]
match = "RW1"
ground.slope = 10  # surveyed

[[wall]]
match = "RW2"
"""
CHANGES = {
    "code": "CP2",
    "prop_height": 2500,
    "retained_soil.friction_angle": 32.5,
    "retained_soil.cohesion": 2,
    "base_soil.cohesion": 5,
    "loads.permanent_surcharge": 4,
    "loads.line": [{"permanent": 20, "offset": 500}],
    "ground.slope": 15,
    "ground.freeboard": 100,
    "factors.A1.variable": 1.6,
}


@pytest.mark.parametrize("entry", [None, 0, 1])
@pytest.mark.parametrize("changes", [CHANGES, *({name: value} for name, value in CHANGES.items())], ids=str)
def test_only_the_named_values_change(changes, entry):
    def values(text):
        top = tomllib.loads(text)
        walls = top.pop("wall")
        return {None: flatten(top), **{index: flatten(wall) for index, wall in enumerate(walls)}}

    text, expected = edited(TEXT, changes, entry=entry), values(TEXT)
    expected[entry] |= changes
    assert values(text) == expected
    comments = [
        [line.partition("#")[2] for line in each.splitlines() if "#" in line] for each in (TEXT, text)
    ]
    assert comments[0] == comments[1]


def test_a_changed_value_leaves_every_other_byte():
    assert edited(TEXT, {"retained_soil.friction_angle": 28}) == TEXT.replace("angle = 30 ", "angle = 28 ")


def test_none_takes_a_key_out():
    text = edited(TEXT, {"ground.slope": None, "concrete.cover": None}, entry=0)
    assert text == TEXT.replace("ground.slope = 10  # surveyed\n", "")


def test_the_starter_file_can_be_filled_in():
    start = starter_text([])
    text = edited(start, {"retained_soil.unit_weight": 18, "code": "CP2"})
    assert flatten(tomllib.loads(text)) == {"code": "CP2", "retained_soil.unit_weight": 18}
    assert set(start.splitlines()) <= set(text.splitlines())


@pytest.mark.parametrize(
    "text", ['a "b" \\c', "tab\there", "bell\x07 escape\x1b delete\x7f", "line\u2028", "Ø 壁"]
)
def test_any_text_reads_back(text):
    assert tomllib.loads(f"name = {toml_value(text)}") == {"name": text}
