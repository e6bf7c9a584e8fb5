"""The loads on toe, heel and key, from the same force tables as the bearing check."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from rw_bim.core.actions import Action, factor, unfavourable
from rw_bim.core.beam import Loading, Part
from rw_bim.core.distributed_loads import clipped, resultant
from rw_bim.core.ground.front import passive_pressure
from rw_bim.core.ground.local_loads import COMPACTION
from rw_bim.core.ground.wedge_thrust import OF_LOADS
from rw_bim.core.ground.weights import BASE, UNDER_BASE
from rw_bim.core.members.member import Member
from rw_bim.core.members.stem_forces import LARGEST_BAR_RADIUS
from rw_bim.core.stability.base_pressure import pressure_pieces
from rw_bim.core.stability.rigid_body import sliding_case
from rw_bim.core.statics import Statics, passive_factor
from rw_bim.model.forces import Combination, LoadCase, Piece
from rw_bim.model.reinforcement import Covers
from rw_bim.model.section import Key, Section

_SHORTEST_OVERHANG = 1.0  # mm


def base_members(statics: Statics, covers: Covers) -> list[Member]:
    """None of a building's slab."""
    if statics.settings.on_slab:
        return []
    members, *earlier = (_loaded_members(stage, covers) for stage in statics.stages)
    for stage in earlier:
        for member, same in zip(members, stage, strict=True):
            member.ultimate += same.ultimate
            member.unbalanced += same.unbalanced
    return members


def _loaded_members(statics: Statics, covers: Covers) -> list[Member]:
    section, combinations = statics.section, statics.combinations
    overhangs = [_Overhang(statics, side) for side in (-1, 1) if _length(section, side) > _SHORTEST_OVERHANG]
    key = _key_member(statics, section.key) if section.key else None
    for combination in (*combinations.members, *([combinations.service] if combinations.service else ())):
        service = combination is combinations.service
        on_key = _key_loading(statics, combination) if key else None
        if key and on_key:
            (key.service if service else key.ultimate).append(on_key)
        rolled = _compaction_force(statics, combination) if overhangs else 0.0
        for name, case, shares in _load_cases(statics, combination) if overhangs else ():
            pressure = pressure_pieces(case, statics.width)
            for overhang in overhangs:
                member = overhang.member
                if pressure:
                    loadings = list(overhang.loadings(combination, name, case, shares, pressure, on_key))
                    loadings += [overhang.compacted(each, rolled) for each in loadings if rolled]
                    (member.service if service else member.ultimate).extend(loadings)
                elif combination.name not in member.unbalanced:
                    member.unbalanced.append(combination.name)
    if statics.method.shear_at == "d" and overhangs and overhangs[0].member.name == "toe":
        # The heel hangs from the stem, so its shear stays at the face.
        toe = overhangs[0].member
        toe.shear_setback = max(toe.depth(toe.root) - covers.bottom - LARGEST_BAR_RADIUS, 0) / 1000
    return [overhang.member for overhang in overhangs] + ([key] if key else [])


def _length(section: Section, side: int) -> float:
    return section.heel if side > 0 else section.toe


def _load_cases(statics: Statics, combination: Combination) -> Iterator[tuple[str, LoadCase, list[float]]]:
    weights, heavy_only = (
        statics.weights.bearing,
        statics.combinations.members_weigh_heavy and not combination.k_h,
    )
    passive = combination.permanent if heavy_only else passive_factor(combination)
    for pattern in statics.patterns(combination, heavy_only=heavy_only):
        case = statics.load_case(weights, combination, pattern, passive)
        yield pattern.name, case, [factor(weight, combination, pattern) for weight in weights]


def _compaction_force(statics: Statics, combination: Combination) -> float:
    """The pair of forces, at the ends of toe and heel, that balances what compaction adds to the stem."""
    if not statics.settings.loads.compaction:
        return 0.0
    section, earth = statics.section, statics.earth(combination)
    centre = section.base_thickness / 2000
    for load in earth.stem:
        if load.force.name == COMPACTION:
            moment = load.force.horizontal * (load.force.y - centre)
            if statics.props:
                held = zip(earth.prop_forces(load), statics.props, strict=True)
                moment = statics.fixity * (moment - sum(force * (level - centre) for force, level in held))
            return unfavourable(load, combination) * moment * 1000 / (section.toe + section.heel)
    return 0.0


def _seen_from(side: int, pieces: Sequence[Piece]) -> Sequence[Piece]:
    return pieces if side > 0 else [(-end, -start, last, first) for start, end, first, last in pieces]


def _base_depth(section: Section, side: int, position: float) -> float:
    # At a step the thinner, outer part counts.
    return section.base_depth(side * (position * 1000 + 1e-3))


class _Overhang:
    """The heel (side 1) or the toe (side -1). Upward loads are positive."""

    def __init__(self, statics: Statics, side: int) -> None:
        section = statics.section
        self._statics, self._side = statics, side
        top = section.heel_top if side > 0 else section.toe_top
        root, tip = (section.rear[0][0] / 1000, statics.width) if side > 0 else (-section.toe / 1000, 0.0)
        corners = sorted({s for x, _ in top if root + 1e-6 < (s := side * x / 1000) < tip - 1e-6})
        name = "heel" if side > 0 else "toe"
        self.member = Member(name, root, tip, partial(_base_depth, section, side), corners)
        if statics.method.moments_at == "centre":
            self.member.moment_setback = section.stem_thickness / 2000
        parts = (self._part(weight) for weight in statics.weights.bearing)
        self._weights = [(index, part) for index, part in enumerate(parts) if part.pieces or part.points]
        key = section.key
        self._key_at = side * (key.position + key.thickness / 2) / 1000 if key else -math.inf

    def _part(self, weight: Action) -> Part:
        member, side = self.member, self._side
        runs_through = weight.force.name.startswith((BASE, UNDER_BASE))
        start = member.root - member.moment_setback * runs_through
        pieces = clipped(_seen_from(side, weight.pieces), start + 1e-9, math.inf)
        points = [(side * x, force, 0.0) for x, force, _ in weight.points if side * x > member.root]
        return Part(weight.force.name, 1.0, pieces, points)

    def loadings(
        self,
        combination: Combination,
        pattern: str,
        case: LoadCase,
        shares: Sequence[float],
        pressure: Sequence[Piece],
        on_key: Loading | None,
    ) -> Iterator[Loading]:
        statics, side, member = self._statics, self._side, self.member
        relieves = side < 0 and statics.method.toe_weight == "favourable"
        parts = [Part("Ground pressure", 1.0, _seen_from(side, pressure))]
        for index, (name, _, pieces, points) in self._weights:
            share = combination.permanent_favourable if relieves and name == BASE else shares[index]
            if share:
                parts.append(Part(name, -share, pieces, points))
        if side > 0 and statics.method.pressure_plane == "heel":
            dragged = sum(
                force.vertical * share
                for force, share in case.rows
                if force.horizontal or force.name == OF_LOADS
            )
            if dragged:
                parts.append(Part("Vertical part of the thrust", -1.0, (), ((member.tip, dragged, 0.0),)))
        yield Loading(combination.name, pattern, parts, case, pressure)
        # Friction may take the thrust before the key does, so its couple is tried both ways.
        if on_key and self._key_at > member.root:
            couple = on_key.at(-member.depth(self._key_at) / 2000)[1]
            turning = Part("Thrust on the key", 1.0, (), ((self._key_at, 0.0, side * couple),))
            yield Loading(combination.name, f"{pattern}, key loaded", [*parts, turning], case, pressure)

    def compacted(self, loading: Loading, force: float) -> Loading:
        end = Part("Compaction of the fill", 1.0, (), ((self.member.tip, -self._side * force, 0.0),))
        return loading._replace(pattern=f"{loading.pattern}, compacted", parts=[*loading.parts, end])


def _key_thickness(key: Key, position: float) -> float:
    return key.thickness + (key.tip_thickness - key.thickness) * position * 1000 / key.depth


def _key_member(statics: Statics, key: Key) -> Member:
    member = Member("key", 0.0, key.depth / 1000, partial(_key_thickness, key), ())
    if statics.method.moments_at == "centre":
        member.moment_setback = statics.section.base_thickness / 2000
    return member


def _key_loading(statics: Statics, combination: Combination) -> Loading | None:
    """Full passive pressure under the ground as built, but no more than the whole sliding force."""
    key, site, earth = statics.section.key, statics.site, statics.earth(combination)
    assert key
    if earth.on_key is None:
        earth.working.heading("Passive pressure on the key, with no excavation")
        pieces = passive_pressure(
            earth.working,
            site,
            statics.settings,
            earth.soil,
            combination,
            site.front_level / 1000,
            -key.depth / 1000,
        )
        earth.on_key = _seen_from(-1, clipped(pieces, -math.inf, 0.0))
    force, thrust = resultant(earth.on_key)[0], sliding_case(statics, combination).horizontal
    if force <= 0 or thrust <= 0:
        return None
    share = min(combination.permanent, thrust / force)
    name = "full passive pressure" if share == combination.permanent else "the whole sliding force"
    return Loading(combination.name, name, [Part("Passive pressure", share, earth.on_key)])
