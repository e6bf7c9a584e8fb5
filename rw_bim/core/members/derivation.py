"""Each load's share of the shear and the moment at a cut, as lines of working."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, overload

from rw_bim.core.beam import Loading, Part
from rw_bim.core.distributed_loads import clipped
from rw_bim.core.ground.weights import BASE
from rw_bim.core.stability.base_pressure import peak_pressure
from rw_bim.model.forces import LoadCase
from rw_bim.model.formula import Entry, Formula, Working

SPREAD = Formula("Its shear", "V", "gamma_F * (p_1 + p_2) / 2 * l", "kN/m")
WHOLE = Formula("Its shear", "V", "gamma_F * F", "kN/m")
MOMENT = Formula("Its moment", "M", "V * a", "kNm/m")
ARM = Formula("Its lever arm", "a", "s + l * (p_1 + 2 * p_2) / (3 * (p_1 + p_2))", "m")
AT_CUT = Formula("Ground pressure at the cut", "q_s", "q_1 + (q_2 - q_1) * s / l", "kN/m²")
SHEAR_WITH = Formula("Shear, with its force", "V_Ed", "V_0 + V", "kN/m")
MOMENT_WITH = Formula("Moment, with its couple", "M_Ed", "M_0 + M", "kNm/m")
ON_BASE = Formula("Its moment about the toe", "M", "gamma_F * (V * x - H * y)", "kNm/m")

_MOST_PIECES = 3  # of a load, beyond which it is given as a whole


class Derived(NamedTuple):
    place: str
    loading: Loading
    shear_at: float
    moment_at: float

    def lines(self, base_width: float) -> Working:
        w, loading = Working(), self.loading
        w.heading(f"{self.place.capitalize()}: {loading.combination}, {loading.pattern}")
        if loading.load_case:
            peak_pressure(w, loading.load_case, base_width)
        shear, moment = self._beyond(w, self.moment_at)
        if self.shear_at == self.moment_at:
            w.state("Shear, in all", "V_Ed", shear, "kN/m")
        w.state("Moment, in all", "M_Ed", moment, "kNm/m")
        if self.shear_at != self.moment_at:
            w.heading(f"The shear is taken {1000 * (self.shear_at - self.moment_at):.0f} mm further out")
            w.state("Shear, in all", "V_Ed", self._beyond(w, self.shear_at)[0], "kN/m")
            return w
        for part in loading.parts:
            for place, force, couple in part.points:
                if place == self.moment_at and force:
                    w.heading(f"{part.name} acts at this very place. On the support's side of it")
                    shear = w(SHEAR_WITH, V_0=shear, V=part.factor * force)
                if place == self.moment_at and couple:
                    w.heading(f"{part.name} acts at this very place. On the support's side of it")
                    moment = w(MOMENT_WITH, M_0=moment, M=part.factor * couple)
        return w

    def _beyond(self, w: Working, cut: float) -> tuple[float, float]:
        """The shear and the moment of all that lies beyond a cut."""
        for start, end, first, last in self.loading.parts[0].pieces if self.loading.base_pressure else ():
            if start < cut < end:
                w(AT_CUT, q_1=first, q_2=last, s=cut - start, l=end - start)
        for part in self.loading.parts:
            _share(w, part, cut)
        return self.loading.at(cut)


def _share(w: Working, part: Part, cut: float) -> None:
    name = "Own weight" if part.name == BASE else part.name
    shear, moment = part.at(cut)
    if abs(shear) < 1e-9:
        if abs(moment) > 1e-9:
            w.state(f"{name}: couple", "M", moment, "kNm/m")
        return
    pieces = clipped(part.pieces, cut, math.inf)
    if (
        part.points
        or len(pieces) > _MOST_PIECES
        or any((p + q) * shear * part.factor <= 0 for *_, p, q in pieces)
    ):
        w(replace(WHOLE, words=f"{name}: force"), gamma_F=part.factor, F=shear / part.factor)
        w(MOMENT, V=shear, a=moment / shear)
        return
    for number, (start, end, first, last) in enumerate(sorted(pieces), 1):
        words = f"{name}, part {number}: force" if len(pieces) > 1 else f"{name}: force"
        force = w(replace(SPREAD, words=words), gamma_F=part.factor, p_1=first, p_2=last, l=end - start)
        w(MOMENT, V=force, a=w(ARM, s=round(start - cut, 7), l=end - start, p_1=first, p_2=last))


def _on_the_base(case: LoadCase) -> Working:
    w = Working()
    w.heading(f"Forces on the wall: {case.name}")
    for force, factor in case.rows:
        across, down = force.horizontal, force.vertical
        w(
            replace(ON_BASE, words=f"{force.name}: moment about the toe"), gamma_F=factor,
            V=down, x=force.x if down else 0, H=across, y=force.y if across else 0,
        )  # fmt: skip
    w.state("Design vertical force, in all", "V", case.vertical, "kN/m")
    w.state("Moment about the toe, in all", "M", case.moment, "kNm/m")
    return w


class Derivation(Sequence[Entry]):
    """Only a report reads these lines, so they are worked when read."""

    def __init__(self, cuts: Sequence[Derived], base_width: float) -> None:
        self._cuts, self._base_width = cuts, base_width

    @cached_property
    def _entries(self) -> list[Entry]:
        entries: list[Entry] = []
        cases = [self._cuts[0].loading.load_case]  # the chapter's own force table
        for cut in self._cuts:
            if (case := cut.loading.load_case) and case not in cases:
                cases.append(case)
                entries += _on_the_base(case)
            entries += cut.lines(self._base_width)
        return entries

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | Sequence[Entry]:
        return self._entries[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Derivation) and self._cuts == other._cuts
