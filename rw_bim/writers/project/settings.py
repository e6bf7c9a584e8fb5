"""The top of a project file: the values that hold for every wall."""

from collections.abc import Mapping

import tomlkit
from tomlkit import TOMLDocument

from rw_bim.model.project.keys import settings_keys
from rw_bim.writers.project.items import Parent, add_example, add_value, key_help

HEAD = """\
# rw-bim project file, format 1
# Bare numbers are mm, kN/m, kN/m², kN/m³ and degrees. A string may carry its unit: "3.4 m".
"""
FILL_IN = """\
# FILL IN: soils have no defaults. Take the # off each line marked "Required" and give your own
# characteristic value. Those shown are only examples.
"""
# The keys that most jobs need, each with a value to show where it has no default.
USUAL_KEYS: Mapping[str, object] = {
    **dict.fromkeys(("code", "approach", "annex")),
    "retained_side": "long",
    **dict.fromkeys(f"project.{key}" for key in ("name", "job_number", "author", "checker", "revision")),
    "retained_soil.unit_weight": 18,
    "retained_soil.friction_angle": 30,
    "retained_soil.saturated_unit_weight": 20,
    "retained_soil.wall_friction_angle": None,
    "base_soil.unit_weight": 19,
    "base_soil.friction_angle": 32,
    "base_soil.cohesion": None,
    "base_soil.base_friction_angle": 30,
    "base_soil.undrained_strength": 75,
    "base_soil.allowable_pressure": 150,
    **dict.fromkeys(("ground.slope", "ground.freeboard", "ground.depth_over_toe")),
    "ground.excavation": 200,
    "ground.water_level": 1000,
    **dict.fromkeys(("loads.permanent_surcharge", "loads.variable_surcharge")),
    **dict.fromkeys(("concrete.strength_class", "concrete.exposure")),
    "concrete.cover": 50,
    "steel.yield_strength": None,
    **dict.fromkeys(("method.passive_resistance", "method.global_stability")),
}


def settings_document(
    head: str, values: Mapping[str, object], examples: Mapping[str, object]
) -> TOMLDocument:
    """The values, table by table, with the examples as comments among them. `head` is lines of comment."""
    document, top = tomlkit.parse(head), settings_keys().children.values()
    groups = [("", [key for key in top if not key.children])]
    groups += [(table.name, list(table.walk())) for table in top if table.children]
    for name, keys in groups:
        shown = [key for key in keys if key.name in values or key.name in examples]
        table = tomlkit.table(is_super_table=False)
        parent: Parent = table if name else document
        for key in shown:
            words = key_help(key) + (f" [{key.unit.name}]" if key.unit and key.unit.name else "")
            if key.name in values:
                add_value(parent, key.name, values[key.name], words, within=f"{name}.")
            else:
                example = key.default if examples[key.name] is None else examples[key.name]
                add_example(parent, key.name, example, words, within=f"{name}.")
        if shown and name:
            document.append(name, table)
    return document
