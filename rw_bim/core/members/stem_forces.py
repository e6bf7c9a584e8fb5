"""The loads on the stem."""

from collections.abc import Iterator, Sequence
from functools import partial

from rw_bim.core.actions import Action, Pattern, Sense, Theory, favourable, subsets, unfavourable
from rw_bim.core.beam import Loading, Part
from rw_bim.core.distributed_loads import area_and_centroid, ring_where
from rw_bim.core.ground.local_loads import COMPACTION
from rw_bim.core.ground.weights import in_metres, stem_unit_weight
from rw_bim.core.members.member import Cut, Member
from rw_bim.core.statics import PROP, Statics, foot_moment
from rw_bim.model.forces import Combination
from rw_bim.model.formula import Formula, Working
from rw_bim.model.reinforcement import Covers
from rw_bim.model.results import Reaction
from rw_bim.model.section import Section

STEM_WEIGHT = Formula("Design weight of the stem above", "N_G", "gamma_F * A * gamma", "kN/m")
_LEAST_PULL = 0.01  # kN/m
_PROP_BASIS = {
    True: "stem fixed at the base and pinned at the prop",
    False: "stem pinned at the prop, and free to turn as far as its base does",
}
LARGEST_BAR_RADIUS = 20.0  # mm; so that "d from the face" holds for whichever bar is chosen


def stem_member(statics: Statics, covers: Covers) -> Member:
    section, method, combinations = statics.section, statics.method, statics.combinations
    root, tip = section.base_thickness / 1000, section.top / 1000
    corners = sorted({y / 1000 for _, y in (*section.front, *section.rear)} - {root, tip})
    steps = [level / 1000 for level in section.steps]
    member = Member("stem", root, tip, partial(_thickness, section), corners, steps, props=statics.props)
    is_fixed = statics.fixity == 1 and not statics.settings.on_slab
    member.fixed_foot = method.stem_foot == "fixed" or (method.stem_foot == "auto" and is_fixed)
    member.ultimate = [
        loading
        for stage in statics.stages
        if stage is statics or not stage.props
        for each in stage.combinations.members
        for loading in _loadings(stage, each)
    ]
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
    for adverse, pattern in _patterns(statics, combination):
        earth = statics.earth(combination)
        loads = [(load, _factor(load, combination, adverse, pattern)) for load in earth.stem]
        if pattern.theory == "wedges":
            loads.append((earth.of_loads(combination, pattern.present, None)[0], combination.permanent))
        parts = [Part(load.force.name, share, load.pieces, load.points) for load, share in loads if share]
        name = "thrust unfavourable" if adverse == "drives" else "thrust favourable"
        if statics.props and pattern.present:
            name += f", with {', '.join(pattern.present).lower()}"
        name += ", by wedges" * (pattern.theory == "wedges")
        if not statics.beam:
            yield Loading(combination.name, name, parts)
            continue
        fixed = statics.fixed_prop_forces(combination, loads)
        for foot, shed in _shed_moments(statics, combination, pattern, loads).items():
            held = [
                Part(
                    f"{PROP} {number}" if fixed[1:] else PROP, 1.0, (), ((level, -force - shed * share, 0.0),)
                )
                for number, (level, force, share) in enumerate(
                    zip(statics.props, fixed, statics.beam.shedding, strict=True), 1
                )
            ]
            yield Loading(combination.name, name + foot, parts + held)


def _patterns(statics: Statics, combination: Combination) -> Iterator[tuple[Sense, Pattern]]:
    """Which way the permanent loads harm, and the variable loads that are present."""
    loads = statics.earth(combination).stem
    each_or_none = bool(statics.props) and statics.method.load_cases != "all_loads"
    senses: list[Sense] = ["drives", "resists"]
    for adverse in senses if statics.props or any(load.sense == "resists" for load in loads) else senses[:1]:
        theories: list[Theory] = (
            ["elastic", "wedges"] if statics.sources and adverse == "drives" else ["elastic"]
        )
        for theory in theories:
            own = [load for load in loads if load.theory in ("", theory)]
            names = [
                load.force.name for load in own if load.variable and (each_or_none or load.sense == adverse)
            ]
            names += statics.sources if theory == "wedges" else ()
            for present in subsets(names) if each_or_none else [tuple(names)]:
                eased = (
                    a for a in own if (a.force.name not in present if a.variable else adverse == "resists")
                )
                pattern = Pattern(True, present, tuple(load.force.name for load in eased), theory)
                if statics.is_distinct(pattern, combination):
                    yield adverse, pattern


def _factor(load: Action, combination: Combination, adverse: Sense, pattern: Pattern) -> float:
    if load.theory not in ("", pattern.theory):
        return 0.0
    harms = load.force.name in pattern.present if load.variable else load.sense == adverse
    return unfavourable(load, combination) if harms else favourable(load, combination)


def _shed_moments(
    statics: Statics, combination: Combination, pattern: Pattern, loads: Sequence[tuple[Action, float]]
) -> dict[str, float]:
    """What the foot may give up of its fixing moment, each with words for it."""
    section, foot = statics.section, statics.method.stem_foot

    def fixing(some: Sequence[tuple[Action, float]]) -> float:
        forces = statics.fixed_prop_forces(combination, some)
        return foot_moment(some, section.base_thickness / 1000, statics.props, forces)

    if foot == "pinned":
        return {"": fixing(loads)}
    if statics.settings.on_slab and foot == "auto":
        # The slab's bars are not known: it may take nothing, or as much as bars like the stem's would give.
        held = min(section.base_thickness / section.stem_thickness, 1) ** 2
        return {", foot held by the slab": (1 - held) * fixing(loads), ", foot pinned": fixing(loads)}
    if statics.fixity == 1 or foot == "fixed":
        return {"": 0.0}
    rolled = (1 - statics.fixity) * fixing([each for each in loads if each[0].force.name == COMPACTION])
    heavy_only = statics.combinations.members_weigh_heavy and not combination.k_h
    on_stem = (
        {*statics.sources, *(load.force.name for load, _ in loads)} if pattern.theory == "wedges" else set()
    )
    shed = {}
    for weights in statics.patterns(combination, heavy_only=heavy_only):
        if weights.theory == pattern.theory and not weights.eased and not weights.backwards:
            present = (*pattern.present, *(name for name in weights.present if name not in on_stem))
            both = pattern._replace(heavy=weights.heavy, present=present)
            shed[f"; {weights.name.removesuffix(', by wedges')}"] = rolled + statics.shed_moment(
                combination, both
            )
    return {
        words: shed[words] for words in (max(shed, key=shed.__getitem__), min(shed, key=shed.__getitem__))
    }


def stem_reactions(stem: Member, statics: Statics) -> Iterator[Reaction]:
    """In each combination: each prop's greatest push and any pull, and what a slab must take."""
    for name in dict.fromkeys(loading.combination for loading in stem.ultimate):
        loadings = [loading for loading in stem.ultimate if loading.combination == name]
        props = stem.props if loadings[0].parts and loadings[0].parts[-1].name.startswith(PROP) else ()
        for index, level in enumerate(props, -len(props)):
            forces = [-loading.parts[index].points[0][1] for loading in loadings]
            height = round(1000 * (level - stem.root), 1)
            if max(forces) > 0:
                yield Reaction("prop", name, max(forces), _PROP_BASIS[stem.fixed_foot], height)
            if min(forces) < -_LEAST_PULL:
                yield Reaction("prop", name, min(forces), "a pull: the prop must be tied to the stem", height)
        if statics.settings.on_slab:
            shear, moment = (
                max(each, key=abs) for each in zip(*(one.at(stem.root) for one in loadings), strict=True)
            )
            yield Reaction("base", name, shear, "at the stem's foot, on the top of the slab", moment=moment)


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
    statics, combination = next(
        (stage, each)
        for stage in statics.stages
        for each in (*stage.combinations.members, stage.combinations.service)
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
