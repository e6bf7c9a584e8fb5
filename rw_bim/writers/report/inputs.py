"""A wall's inputs, each with where it came from."""

from collections.abc import Iterator, Sequence
from typing import Any

from rw_bim.model.project.keys import Key, flatten, keys_by_name
from rw_bim.model.project.settings import Settings
from rw_bim.model.project.standards import listed
from rw_bim.model.results import WallResult
from rw_bim.model.section import Section
from rw_bim.model.wall import Wall
from rw_bim.writers.report.document import Block, Cell, Column, Panels, Paragraph, Quiet, Table
from rw_bim.writers.report.text import figure, sentence

_COLUMNS = (Column("", 44), Column("", 39, True), Column("", 17, True))
_SHAPE_ORIGIN = {"ifc": "model", "dxf": "drawing", "typed": "project file"}
_TITLES = {"": "Basis", "bars": "Bars given", "factors": "Factors given", "seismic": "Earthquake"}
_LABELS = {
    "friction_angle": "Friction angle φ′",
    "wall_friction_angle": "Wall friction angle δ",
    "base_friction_angle": "Base friction angle δ",
    "cohesion": "Cohesion c′",
    "unit_weight": "Unit weight γ",
    "slope": "Slope β",
    "excavation": "Unplanned excavation",
    "psi_2": "Quasi-permanent share ψ₂",
    "gamma_c": "Partial factor",
    "gamma_s": "Partial factor",
    "gamma_m": "Partial factor in compression",
    "gamma_mv": "Partial factor in shear",
    "alpha_cc": "Long-term factor, compression",
    "alpha_ct": "Long-term factor, tension",
    "crack_width": "Limit of crack width",
    "tabulated": "Strengths as tabulated",
    "equ_checks": "EQU checks",
}

Rows = list[Sequence[Cell]]


def input_blocks(result: WallResult) -> Iterator[Block]:
    wall = result.wall
    groups: dict[str, Rows] = {}
    if result.section:
        groups["Dimensions"] = _dimensions(wall, result.section, turned=bool(result.case))
    reinforced = not result.cases or any(part.reinforcement for part in result.segments)
    conventions: Rows = []
    defaults: list[str] = []
    given = flatten(wall.settings.model_dump(exclude_unset=True))
    values = flatten(wall.settings.model_dump())
    if result.case and wall.settings.ground.excavation is None:
        values["ground.excavation"] = result.case.site.front_level - result.case.site.excavated_level
    for name, value in values.items():
        table, _, leaf = name.rpartition(".")
        if value in (None, (), "") or not _matters(name, wall.settings, reinforced=reinforced):
            continue
        key = keys_by_name()[name]
        origin = Quiet(wall.origins.get(name) or ("given" if name in given else "default"))
        if table == "method" and value != key.default:
            conventions.append(
                (key_label(leaf), _value(key, value), _value(key, key.default), key.help, origin)
            )
        elif table == "method":
            defaults.append(f"{key_label(leaf).lower()}: {_value(key, value)}")
        elif key.kind == "table":
            groups |= _listed(key, value, given.get(name, value), origin)
        else:
            top, _, rest = name.partition(".") if table else ("", "", name)
            rows = groups.setdefault(_TITLES.get(top) or key_label(top), [])
            rows.append((key_label(rest), _value(key, value), origin))
    tables = [Table(_COLUMNS, rows, title) for title, rows in groups.items()]
    materials = list(groups).index("Concrete")
    yield from map(_two_columns, (tables[:materials], tables[materials:]))
    if conventions:
        columns = (
            Column("Option", 17),
            Column("Here", 10),
            Column("Default", 11),
            Column("What it decides", 53),
            Column("", 9, True),
        )
        yield Table(columns, conventions, "Conventions that differ from the default method")
    yield Paragraph(f"As in the default method: {'; '.join(defaults)}.".replace("_", " "), note=True)


def _matters(name: str, settings: Settings, *, reinforced: bool) -> bool:
    """Whether a key enters this wall's calculation at all."""
    table = name.partition(".")[0]
    if table in ("steel", "detailing", "bars"):
        return reinforced
    if table in ("approach", "annex"):
        standard = listed()[settings.code]
        return bool(standard.approaches if table == "approach" else standard.annexes)
    if table == "masonry":
        return settings.stem_material == "masonry"
    if table == "seismic":
        return settings.seismic.acceleration > 0
    return table not in ("project", "sizing", "length", "open_question")


def key_label(name: str) -> str:
    return _LABELS.get(name) or sentence(name.replace("_", " ").replace(".", ", "))


def _value(key: Key, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    items = value if isinstance(value, tuple | list) else [value]
    text = ", ".join(figure(item, 6) if isinstance(item, int | float) else str(item) for item in items)
    unit = key.unit.name if key.unit else ""
    return text + unit if unit in ("", "°") else f"{text}\u00a0{unit}"


def _listed(key: Key, items: Any, given: Any, origin: Quiet) -> dict[str, Rows]:
    """A table for each soil layer, line load, strip load or upper zone of bars, as pydantic dumps them."""
    table, _, leaf = key.name.partition(".")
    title = {"layers": f"{key_label(table)}, layer", "line": "Line load", "strip": "Strip load"}.get(leaf)
    return {
        f"{title or key_label(leaf)} {number}": [
            (
                key_label(name),
                _value(key.children[name], value),
                origin if name in written else Quiet("default"),
            )
            for name, value in item.items()
            if value is not None and (name != "towards" or item["direction"] == "horizontal")
        ]
        for number, (item, written) in enumerate(zip(items, given, strict=True), 2 if leaf == "layers" else 1)
    }


def _dimensions(wall: Wall, section: Section, *, turned: bool) -> Rows:
    sizes = {"Stem height": section.stem_height, "Stem thickness at the base": section.stem_thickness}
    for level in section.steps:
        front, rear = section.stem_faces(level)
        sizes[f"Stem thickness above {figure(level - section.base_thickness)} mm"] = rear - front
    sizes["Stem thickness at the top"] = section.stem_top_thickness
    known = turned or wall.kind == "typed"
    sizes["Toe" if known else "Left overhang"] = section.toe
    sizes["Heel" if known else "Right overhang"] = section.heel
    sizes |= {"Base width": section.base_width, "Base thickness": section.base_thickness}
    for name, x in (("toe", 0), ("heel", section.base_width)):
        if abs(section.base_depth(x) - section.base_thickness) > 0.5:
            sizes[f"Base thickness at the end of the {name}"] = section.base_depth(x)
    if key := section.key:
        sizes |= {"Key position": key.position, "Key depth": key.depth, "Key thickness": key.thickness}
    origin = shape_origin(wall)
    rows: Rows = [(name, f"{figure(size)} mm", Quiet(origin)) for name, size in sizes.items()]
    measured = origin if wall.kind == "ifc" else wall.origins.get("length", "default")
    return [*rows, ("Length", f"{figure(wall.length)} mm", Quiet(measured))]


def shape_origin(wall: Wall) -> str:
    return "table" if wall.source.lower().endswith((".csv", ".xlsx")) else _SHAPE_ORIGIN[wall.kind]


def _two_columns(tables: Sequence[Table]) -> Panels:
    heights = [len(table.rows) + 1.6 for table in tables]
    split = min(range(1, len(tables) + 1), key=lambda count: abs(2 * sum(heights[:count]) - sum(heights)))
    return Panels(tables[:split], tables[split:])
