"""What one face of a member must carry over one stretch, whatever bars it gets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from rw_bim.core.members.member import FACES, JUST_BEFORE, Cut, Member

_STRETCHED = 1e-6  # kNm/m
_SAME_PLACE = 0.02  # m
_NOMINAL_OFFSET = 100.0  # mm from a face to its bars, on the high side, to rank cuts of unlike depth


@dataclass(eq=False)
class Demand:
    """Each list holds the cut at the stretch's start, then any other that may need more."""

    member: Member
    face: str
    start: float
    end: float
    bending: list[Cut]
    shear: list[Cut]
    service: list[Cut]
    deepest: float
    thinnest: float
    at_start: Sequence[Cut] = ()  # under every loading that stretches this face

    def place(self, position: float) -> str:
        face = self.face if self.face in ("top", "bottom") else f"{self.face} face"
        return f"{face}, {self.member.place(position)}"


class Envelope:
    """A member's cuts under every loading. `bounds` are further places at which its bars change."""

    def __init__(self, member: Member, bounds: Iterable[float] = ()) -> None:
        self.member = member
        inner = sorted({s for s in (*member.steps, *bounds) if member.root < s < member.tip - JUST_BEFORE})
        self.stretches = list(pairwise((member.root, *inner, member.tip)))
        self._ultimate = [member.cuts(loading, inner) for loading in member.ultimate]
        self._service = [member.cuts(loading, inner) for loading in member.service]

    def demands(self) -> Iterator[Demand]:
        member = self.member
        for start, end in self.stretches:
            ultimate, service = self._ultimate, self._service
            if len(self.stretches) > 1:
                ultimate, service = (_between(cuts, start, end, member.tip) for cuts in (ultimate, service))
            deepest = member.even_depth or member.depth(start)
            thinnest = member.even_depth or member.depth(end - JUST_BEFORE)
            for sign, face in zip((1, -1), FACES[member.name], strict=True):
                bending = [c for cuts in ultimate for c in cuts if c.moment * sign > _STRETCHED]
                if not bending:
                    yield Demand(member, face, start, end, [], [], [], deepest, thinnest)
                    continue
                sheared = [c for cuts in ultimate for c in cuts if c.moment * sign >= 0]
                cracked = [c for cuts in service for c in cuts if c.moment * sign > _STRETCHED]
                yield Demand(
                    member, face, start, end,
                    _governing(bending, start, _moment, 2), _governing(sheared, start, _shear, 1),
                    _governing(cracked, start, _moment, 2), deepest, thinnest,
                    [cut for cut in bending if cut.position == start],
                )  # fmt: skip


def _between(loadings: Sequence[Sequence[Cut]], start: float, end: float, tip: float) -> list[list[Cut]]:
    return [[c for c in cuts if start <= c.position < end or c.position == end == tip] for cuts in loadings]


def _moment(cut: Cut) -> float:
    return abs(cut.moment)


_shear = attrgetter("shear")


def _governing(cuts: Sequence[Cut], start: float, size: Callable[[Cut], float], power: int) -> list[Cut]:
    """A cut is dropped when a deeper or equal one is at least as highly stressed."""
    at_start = [cut for cut in cuts if cut.position == start]
    kept = [max(at_start, key=size)] if at_start else []
    by_depth: dict[float, Cut] = {}
    for cut in cuts:
        rival = by_depth.get(cut.depth)
        if rival is None or size(cut) > size(rival):
            by_depth[cut.depth] = cut

    def stress(cut: Cut) -> float:
        return float(size(cut) / max(cut.depth - _NOMINAL_OFFSET, cut.depth / 10) ** power)

    highest = stress(kept[0]) if kept else 0.0
    for depth in sorted(by_depth, reverse=True):
        cut = by_depth[depth]
        if (here := stress(cut)) > highest * (1 + 1e-9):
            highest = here
            if cut.position < start + _SAME_PLACE:
                kept, cut = [], cut._replace(position=start)
            kept.append(cut)
    return kept
