"""Bar marks and the schedule. Marks follow the order of fixing, so equal walls get equal marks."""

from collections import Counter
from collections.abc import Sequence

from rw_bim.detailing.rows.run import Draft
from rw_bim.model.cage import BarRow, ScheduleLine, Shape
from rw_bim.model.project.materials import Steel
from rw_bim.standards.bar_shapes import BarShapes

_LETTERS = "abcdefghjkmnpqrstuvwxyz"  # without i, l and o, which read as digits

_Identity = tuple[str, int, float, object, float | None]


def _identity(member: str, diameter: int, shape: Shape) -> _Identity:
    return member, diameter, shape.length, shape.legs, shape.dimensions.get("R")


def _letters(index: int) -> str:
    before, letter = divmod(index, len(_LETTERS))
    return (_letters(before - 1) if before else "") + _LETTERS[letter]


def marked(drafts: Sequence[Draft], shapes: BarShapes, earlier: Sequence[BarRow] = ()) -> tuple[BarRow, ...]:
    """The earlier rows as they are, then the drafts.

    A tapering set has one number, with letters from its longest bar to its shortest.
    """
    marks = {_identity(row.member, row.diameter, row.shape): row.mark for row in earlier}
    number = max((int(row.mark.rstrip(_LETTERS)) for row in earlier), default=0)
    identities = [_identity(d.callout.member, d.callout.bars.diameter, d.shape) for d in drafts]
    sets: dict[object, list[_Identity]] = {}
    for draft, identity in zip(drafts, identities, strict=True):
        if identity not in marks:
            marks[identity] = ""
            sets.setdefault(draft.callout if draft.tapers else identity, []).append(identity)
    for number_of_set, members in enumerate(sets.values(), number + 1):
        members.sort(key=lambda identity: -identity[2])
        for index, identity in enumerate(members):
            marks[identity] = f"{number_of_set:02d}{_letters(index) if len(members) > 1 else ''}"
    rows, seen = list(earlier), dict(Counter(row.group for row in earlier))
    for draft, identity in zip(drafts, identities, strict=True):
        _, member, role, position, bars = draft.callout
        seen[draft.group] = seen.get(draft.group, 0) + 1
        rows.append(
            BarRow(
                id=f"{draft.group}/{seen[draft.group]}",
                mark=marks[identity],
                member=member,
                role=role,
                position=position,
                diameter=bars.diameter,
                spacing=bars.spacing,
                shape=draft.shape,
                mass=shapes.mass(bars.diameter, draft.shape.length),
                path=draft.path,
                moves=draft.moves,
                segment=draft.segment,
                local_path=draft.local_path,
                local_shifts=draft.local_shifts,
                group=draft.group,
            )
        )
    return tuple(rows)


def schedule_of(rows: Sequence[BarRow], steel: Steel, shapes: BarShapes) -> tuple[ScheduleLine, ...]:
    counts: dict[str, int] = {}
    first: dict[str, BarRow] = {}
    for row in rows:
        counts[row.mark] = counts.get(row.mark, 0) + len(row.moves)
        first.setdefault(row.mark, row)
    letter = shapes.type_letter(steel)
    return tuple(
        ScheduleLine(
            row.member,
            mark,
            row.diameter,
            counts[mark],
            row.shape,
            round(counts[mark] * row.mass, 3),
            f"{letter}{row.diameter}",
        )
        for mark, row in sorted(first.items(), key=lambda item: _order(item[0]))
    )


def _order(mark: str) -> tuple[int, int, str]:
    return int(mark.rstrip(_LETTERS)), len(mark), mark
