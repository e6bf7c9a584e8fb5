"""Sets rows of recomputed references beside the checks of a wall."""

import re

from rw_bim.core.check import check_wall
from tests.validation.figures import Figure, Probe
from tests.walls import make_wall


def checked(common, **changes):
    """`common` holds a wall's section and tables; `changes` are merged into them key by key."""
    merged = {key: common[key] | value if key in common else value for key, value in changes.items()}
    return Probe(check_wall(make_wall(**common | merged)))


def compared(name, wall, rows):
    """A row is "check, combination[, part of its place]: effect [resistance]"."""
    for row in rows.strip().splitlines():
        label, references = row.strip().split(": ")
        check = wall.check(*re.split(r", (?!r = )", label, maxsplit=2))
        quantity = f"{name}: {label.replace('.', ' ')}"
        effect, _, resistance = references.partition(" ")
        yield Figure(quantity, effect, check.effect)
        if resistance:
            against = "limit" if check.id.endswith("deflection") else "resistance"
            yield Figure(f"{quantity}, {against}", resistance, check.resistance)
