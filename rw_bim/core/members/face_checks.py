"""Every check of one layer of main bars against its demand."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rw_bim.core.members.demand import Demand
from rw_bim.core.members.member import Cut
from rw_bim.core.members.slenderness import StemLoad
from rw_bim.model.formula import Working
from rw_bim.model.reinforcement import Bars, Covers
from rw_bim.model.results import Check
from rw_bim.standards.reinforced import (
    CLEAR,
    MOST,
    PROVIDED,
    WIDTH,
    Flexure,
    Outcome,
    ReinforcedCode,
    Strip,
    Support,
)

_NO_LINKS = "the concrete alone cannot carry the shear; links are not designed, so thicken the member"


def cover_of(demand: Demand, covers: Covers) -> float:
    cover: float = getattr(covers, "bottom" if demand.member.name == "key" else demand.face)
    return cover


class Pull(NamedTuple):
    """Bars that are stretched at their support, and so must be anchored beyond it."""

    case: int
    demand: Demand
    strip: Strip
    flexure: Flexure

    @property
    def cut(self) -> Cut:
        return self.demand.bending[0]


class FaceChecks:
    def __init__(
        self,
        code: ReinforcedCode,
        covers: Covers,
        demand: Demand,
        bars: Bars,
        outer: float,
        load: StemLoad | None,
    ) -> None:
        self._code, self._demand, self._load = code, demand, load
        self.at_support: tuple[Strip, Flexure] | None = None  # once its checks have been made
        self._member, self._bars, self._outer = demand.member, bars, outer
        self._cover = cover_of(demand, covers)
        self._start = demand.place(demand.start)

    def __iter__(self) -> Iterator[Check]:
        demand, thinnest = self._demand, self._strip(self._demand.thinnest)
        if thinnest.effective_depth <= 0:
            needed = demand.thinnest - thinnest.effective_depth
            outcome = Outcome(needed + 1, demand.thinnest, "mm", self._code.cover_clause)
            yield self._check("cover", outcome, Working(), note="the member is too thin for its cover")
            return
        flexures = []
        for cut in demand.bending:
            w = Working()
            flexures.append(self.flexure(w, cut))
            yield self._check("bending", flexures[-1].outcome, w, cut)
            if self._load:
                w = Working()
                outcome = self._load.compression(w, self._strip(cut.depth), flexures[-1].outcome.effect)
                yield self._check("compression", outcome, w, cut)
        for cut in demand.shear:
            yield self._shear(cut)
        if flexures:
            yield from self._cracking(flexures)
            yield from self._deflection(flexures)
            if demand.bending[0].position == self._member.root:
                self.at_support = (self._strip(demand.bending[0].depth), flexures[0])
        yield from self._detailing()

    def _strip(self, depth: float) -> Strip:
        return Strip(depth, self._cover, self._outer, self._bars)

    def _check(
        self, kind: str, outcome: Outcome, w: Working, cut: Cut | None = None, note: str = ""
    ) -> Check:
        effect, resistance, unit, clause = outcome
        where = (
            self._start
            if cut is None or cut.position == self._demand.start
            else self._demand.place(cut.position)
        )
        combination = cut.loading.combination if cut else ""
        return Check(
            f"{self._member.name}.{kind}", combination, effect, resistance, unit, clause, where, w, note
        )

    def flexure(self, w: Working, cut: Cut) -> Flexure:
        moment, axial = abs(cut.moment), 0.0
        if self._member.axial:
            axial, couple = self._member.axial(cut)
            w.state("Axial force, from weight and any wall friction", "N_Ed", axial, "kN/m")
            couple = w.state(
                "Its moment about the centre", "M_N", couple if cut.moment > 0 else -couple, "kNm/m"
            )
            moment = max(moment + couple, 0.0)
        strip = self._strip(cut.depth)
        if self._load:
            moment = self._load.design_moment(w, cut, strip, moment)
        else:
            w.state("Design moment", "M_Ed", moment, "kNm/m")
        return self._code.bending(w, strip, moment, axial)

    def _shear(self, cut: Cut) -> Check:
        w, member = Working(), self._member
        w.state("Design shear force", "V_Ed", cut.shear, "kN/m")
        axial = 0.0
        if member.axial:
            axial = member.axial(cut._replace(position=cut.position + member.shear_setback))[0]
        eased = member.name == "toe" and cut.position == member.root < member.shear_position(cut.loading)
        outcome = self._code.shear(w, self._strip(cut.depth), cut.shear, axial, eased=eased)
        return self._check("shear", outcome, w, cut, _NO_LINKS if outcome.effect > outcome.resistance else "")

    def _cracking(self, flexures: list[Flexure]) -> Iterator[Check]:
        demand = self._demand
        for cut in demand.service or demand.bending[-1:]:
            w, moment = Working(), None
            if demand.service:
                moment = w.state("Quasi-permanent moment", "M_sls", abs(cut.moment), "kNm/m")
            depths = [each.depth for each in demand.bending]
            if cut.depth in depths:
                flexure = flexures[len(depths) - 1 - depths[::-1].index(cut.depth)]
            else:
                flexure = self.flexure(Working(), cut)
            if outcome := self._code.cracking(w, self._strip(cut.depth), moment, flexure):
                yield self._check("cracking", outcome, w, cut)

    def _deflection(self, flexures: list[Flexure]) -> Iterator[Check]:
        member, demand = self._member, self._demand
        if member.name == "key":
            return
        spans = []
        if not member.props:
            if demand.bending[0].position == member.root:
                spans.append((demand.bending[0], flexures[0], member.tip - member.root, False))
        elif demand.face == "front":
            longest = max(high - low for low, high in pairwise((member.root, *member.props)))
            spans.append((demand.bending[-1], flexures[-1], longest, True))
        elif demand.start <= (top := member.props[-1]) < demand.end - 0.1:
            loading = max(member.ultimate, key=lambda each: each.at(top)[1])
            shear, moment = loading.at(top)
            cut = Cut(top, member.depth(top), shear, max(moment, 0.0), loading)
            spans.append((cut, self.flexure(Working(), cut), member.tip - top, False))
        pinned = not member.fixed_foot and len(member.props) == 1
        for cut, flexure, span, propped in spans:
            w = Working()
            if member.props and not propped:
                w.state("Design moment of the stem above the prop", "M_Ed", flexure.outcome.effect, "kNm/m")
                w.state("Steel that it requires", "A_s_req", flexure.required, "mm²/m")
            support: Support = "cantilever" if not propped else "simple" if pinned else "continuous"
            outcome = self._code.deflection(w, self._strip(cut.depth), flexure, span * 1000, support)
            yield self._check("deflection", outcome, w, cut)

    def _detailing(self) -> Iterator[Check]:
        code, demand, bars = self._code, self._demand, self._bars
        deepest, thinnest = self._strip(demand.deepest), self._strip(demand.thinnest)
        stretched, wall = bool(demand.bending), self._member.name == "stem"
        if not stretched and not wall:
            return
        w = Working()
        area = w(PROVIDED, phi=bars.diameter, b=WIDTH, s=bars.spacing)
        least = code.least_steel(w, deepest.depth, deepest.effective_depth, stretched=stretched, wall=wall)
        yield self._check("minimum_steel", Outcome(least, area, "mm²/m", code.steel_clause), w)
        w = Working()
        most = w(MOST, b=WIDTH, h=thinnest.depth)
        yield self._check("maximum_steel", Outcome(area, most, "mm²/m", code.steel_clause), w)
        w = Working()
        widest = code.widest_spacing(w, thinnest)
        yield self._check("spacing", Outcome(bars.spacing, widest, "mm", code.spacing_clause), w)
        w = Working()
        least, gap = code.least_gap(w, bars.diameter), w(CLEAR, s=bars.spacing, phi=bars.diameter)
        yield self._check("clear_spacing", Outcome(least, gap, "mm", code.spacing_clause), w)
        w = Working()
        least = code.least_cover(w, bars.diameter)
        yield self._check("cover", Outcome(least, self._cover + self._outer, "mm", code.cover_clause), w)


def under_other_combinations(demand: Demand, checks: Sequence[Check]) -> Iterator[Check]:
    """The combinations that do not govern, against the same resistances, at the start of a stretch."""
    if demand.member.axial:
        return
    place, name = demand.place(demand.start), demand.member.name
    for check in checks:
        if check.where != place or check.id not in (f"{name}.bending", f"{name}.shear"):
            continue
        bends, effects = check.unit == "kNm/m", dict[str, float]()
        for _, _, shear, moment, (combination, *_) in demand.at_start:
            effects[combination] = max(effects.get(combination, 0.0), abs(moment) if bends else shear)
        effects.pop(check.combination, None)
        for combination, effect in effects.items():
            w = Working()
            w.state(
                *(("Design moment", "M_Ed") if bends else ("Design shear force", "V_Ed")), effect, check.unit
            )
            w.state(f"Resistance, as under {check.combination}", "R_d", check.resistance, check.unit)
            yield Check(check.id, combination, effect, check.resistance, check.unit, check.clause, place, w)
