"""The loads on the stem."""

from collections.abc import Iterator
from functools import partial

from rw_bim.core.actions import favourable, subsets, unfavourable
from rw_bim.core.beam import Loading, Part
from rw_bim.core.distributed_loads import area_and_centroid, ring_where
from rw_bim.core.ground.weights import in_metres, stem_unit_weight
from rw_bim.core.members.member import Cut, Member
from rw_bim.core.statics import PROP, Statics
from rw_bim.model.forces import Combination
from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Covers
from rw_bim.model.results import Reaction
from rw_bim.model.section import Section

STEM_WEIGHT = Formula("Design weight of the stem above", "N_G", "gamma_F * A * gamma", "kN/m")
LARGEST_BAR_RADIUS = 20.0  # mm; so that "d from the face" holds for whichever bar is chosen


def stem_member(statics: Statics, covers: Covers) -> Member:
    section, method, combinations = statics.section, statics.method, statics.combinations
    root, tip = section.base_thickness / 1000, section.top / 1000
    corners = sorted({y / 1000 for _, y in (*section.front, *section.rear)} - {root, tip})
    steps = [level / 1000 for level in section.steps]
    member = Member("stem", root, tip, partial(_thickness, section), corners, steps, prop=statics.prop_level)
    member.ultimate = [loading for each in combinations.members for loading in _loadings(statics, each)]
    if statics.settings.stem_material != "reinforced":
        return member
    member.service = list(_loadings(statics, combinations.service)) if combinations.service else []
    if method.moments_at == "centre":
        member.moment_setback = root / 2
    if method.shear_at == "d":
        member.shear_setback = max(section.stem_thickness - covers.rear - LARGEST_BAR_RADIUS, 0) / 1000
    if method.axial_force:
        member.axial = partial(_helping_force, statics)
    return member


def _thickness(section: Section, level: float) -> float:
    front, rear = section.stem_faces(round(level * 1000, 6))
    return rear - front


def _loadings(statics: Statics, combination: Combination) -> Iterator[Loading]:
    earth, level = statics.earth(combination), statics.prop_level
    loads = earth.stem
    variables = [load.force.name for load in loads if load.variable]
    reversible = any(load.sense == "resists" for load in loads)
    cases: list[tuple[str, tuple[str, ...]]] = []
    for adverse in ("drives", "resists") if reversible or level is not None else ("drives",):
        if level is None or statics.method.load_cases == "all_loads":
            cases.append((adverse, tuple(a.force.name for a in loads if a.variable and a.sense == adverse)))
        else:
            cases += [(adverse, present) for present in subsets(variables)]
    for adverse, present in cases:
        parts = []
        for load in loads:
            harms = load.force.name in present if load.variable else load.sense == adverse
            share = unfavourable(load, combination) if harms else favourable(load, combination)
            parts.append(Part(load.force.name, share, load.pieces, load.points))
        if level is not None:
            force = sum(part.factor * own for part, own in zip(parts, earth.stem_prop_forces, strict=True))
            parts.append(Part(PROP, 1.0, (), ((level, -force, 0.0),)))
        name = "thrust unfavourable" if adverse == "drives" else "thrust favourable"
        if level is not None and present:
            name += f", with {', '.join(present).lower()}"
        yield Loading(combination.name, name, [part for part in parts if part.factor])


def prop_reactions(stem: Member) -> Iterator[Reaction]:
    greatest: dict[str, float] = {}
    for loading in stem.ultimate if stem.prop is not None else ():
        force = -loading.parts[-1].points[0][1]
        greatest[loading.combination] = max(greatest.get(loading.combination, force), force, key=abs)
    for combination, force in greatest.items():
        yield Reaction("prop", combination, force, "stem fixed at the base and pinned at the prop")


def axial_force(
    statics: Statics,
    level: float,
    loading: Loading,
    *,
    heavy: bool,
    light_factor: float | None = None,
    w: Working | None = None,
) -> tuple[float, float]:
    """The design force down the stem at a level, and its x: the stem, loads on it, and wall friction.

    Soil on the stem's ledges is left out.
    """
    combinations = statics.combinations
    combination = next(
        each
        for each in (*combinations.members, combinations.service)
        if each and each.name == loading.combination
    )
    permanent = (
        combination.structural_permanent if heavy else light_factor or combination.permanent_favourable
    )
    shaken = 1 + combination.k_v
    area, x, _ = area_and_centroid(ring_where(in_metres(statics.section.outline), 0, -1, -level))
    forces = [(permanent * shaken * area * stem_unit_weight(statics.settings), x)]
    if w is not None:
        w(STEM_WEIGHT, gamma_F=permanent * shaken, A=area, gamma=stem_unit_weight(statics.settings))
    for load in statics.weights.line_loads:
        if load.structural:
            share = combination.structural_variable * heavy if load.variable else permanent
            forces.append((share * shaken * load.force.vertical, load.force.x))
    if statics.method.vertical_thrust != "ignored" and (
        statics.bare_back or statics.method.pressure_plane == "stem"
    ):
        shares = {part.name: part.factor for part in loading.parts}
        for thrust in statics.earth(combination).stem_thrusts:
            if action := thrust.action(level, vertical=True):
                forces.append((shares.get(thrust.name, 0.0) * action.force.vertical, action.force.x))
    total = sum(force for force, _ in forces)
    return total, sum(force * x for force, x in forces) / total if total else x


def _helping_force(statics: Statics, cut: Cut) -> tuple[float, float]:
    force, x = axial_force(statics, cut.position, cut.loading, heavy=False)
    centre = sum(statics.section.stem_faces(round(cut.position * 1000, 6))) / 2000
    return force, force * (centre - x)
