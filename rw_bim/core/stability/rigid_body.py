"""The wall as a rigid body: sliding, overturning and flotation."""

from collections.abc import Iterable, Iterator

from rw_bim.core.actions import LIGHT, Pattern, loose_loads, summed
from rw_bim.core.ground.front import overburden
from rw_bim.core.ground.site import strata_slid_on
from rw_bim.core.ground.weights import UNDER_BASE
from rw_bim.core.stability.base_pressure import bearing_width, off_centre
from rw_bim.core.statics import Statics, passive_factor
from rw_bim.model.forces import Combination, LoadCase
from rw_bim.model.formula import Formula, Working
from rw_bim.model.results import Check, Reaction

FRICTION = Formula("Friction under the base", "R_f", "V_d * tan(delta_b_d) / gamma_R_h", "kN/m")
ADHESION = Formula(
    "Undrained resistance under the base",
    "R_f",
    "min(B_eff * c_u_k / gamma_c_u / gamma_R_h, 0.4 * V_d)",
    "kN/m",
    "EN 1997-1 (6.4), (6.5)",
)
ON_CONCRETE = Formula("Adhesion to concrete", "c_u_k", "k * c_u", "kN/m²")
UNDRAINED_PASSIVE = Formula(
    "Passive force, no more than undrained",
    "F_p",
    "min(F_p_0, (sigma / 2 + 2 * c_u_k / gamma_c_u) * h)",
    "kN/m",
)
PASSIVE = Formula("Passive resistance", "R_p", "gamma_G_fav * F_p / gamma_R_e", "kN/m")
RESISTANCE = Formula("Resistance to sliding", "R_d", "R_f + R_p", "kN/m")
RESTORING = Formula("Restoring moment over the factor of safety required", "M_R_d", "M_stb / F_req", "kNm/m")
ACHIEVED = Formula("Factor of safety achieved", "F", "F_req * R_d / E_d")

_BACKWARDS = "towards the soil"


def rigid_body_checks(statics: Statics) -> Iterator[Check]:
    combinations = statics.combinations
    if statics.settings.on_slab:
        return
    if not statics.settings.base_is_held:
        for combination in combinations.sliding:
            yield from _sliding_checks(statics, combination)
    yield from overturning_checks(statics)
    if any(action.force.name.startswith(UNDER_BASE) for action in statics.weights.holding):
        yield _flotation(statics, combinations.flotation)


def overturning_checks(statics: Statics) -> Iterator[Check]:
    for combination in statics.combinations.overturning:
        tipped = (_overturning(statics, combination, each) for each in statics.light_patterns(combination))
        backwards = (
            _overturning(statics, combination, each) for each in statics.backward_patterns(combination)
        )
        yield _worst((*tipped, *(check for check in backwards if _is_pushed_over(check))))


def _is_pushed_over(check: Check) -> bool:
    """Whether the horizontal forces, taken together, turn the wall towards the soil."""
    assert check.load_case
    return sum(share * force.horizontal * force.y for force, share in check.load_case.rows) < 0


def _worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.severity)


def sliding_case(statics: Statics, combination: Combination) -> LoadCase:
    """The forces that push hardest."""
    cases = [_pushing(statics, combination, pattern) for pattern in statics.light_patterns(combination)]
    return max(cases, key=lambda case: case.horizontal)


def _pushing(statics: Statics, combination: Combination, pattern: Pattern) -> LoadCase:
    """Props that relieve a footing change with its loads, so the lesser of two patterns' is relied on."""
    props = statics.prop_forces(combination, pattern)
    if props and statics.fixity < 1:
        weights = (a.force.name for a in loose_loads(statics.weights.bearing) if not a.source)
        fullest = pattern._replace(heavy=True, present=(*pattern.present, *weights))
        props = min(props, statics.prop_forces(combination, fullest), key=sum)
    return statics.propped(
        statics.unpropped(statics.weights.holding, combination, pattern, sliding=True), props
    )


def _sliding_checks(statics: Statics, combination: Combination) -> Iterator[Check]:
    strata = strata_slid_on(statics.section, statics.site)
    clay = min(filter(None, (each.undrained_strength for each in strata)), default=None)
    tried = statics.light_patterns(combination)
    tried += [
        each
        for each in statics.backward_patterns(combination)
        if _pushing(statics, combination, each).horizontal < 0
    ]
    for strength in (None, clay) if clay else (None,):
        yield _worst(_sliding(statics, combination, each, strength) for each in tried)


def _sliding(statics: Statics, combination: Combination, pattern: Pattern, clay: float | None) -> Check:
    earth, case, w = statics.earth(combination), _pushing(statics, combination, pattern), Working()
    other = combination.resistance_under
    pressing = _pushing(statics, other, pattern) if other else case
    # Props or loads may push the base back, where nothing but friction is counted on.
    backwards = (bool(statics.props) or pattern.backwards) and case.horizontal < 0
    words = "Sliding force towards the soil" if backwards else "Sliding force"
    effect = w.state(
        f"{words}, from the table",
        "H_d",
        abs(case.horizontal) if backwards else max(case.horizontal, 0.0),
        "kN/m",
    )
    vertical = w.state("Vertical force, from the table", "V_d", max(pressing.vertical, 0.0), "kN/m")
    if clay:
        width = w.state("Effective width of the base", "B_eff", _contact(statics, combination, pattern), "m")
        adhesion = (
            clay if combination.interface is None else w(ON_CONCRETE, k=combination.interface, c_u=clay)
        )
        resistance = w(
            ADHESION, B_eff=width, c_u_k=adhesion, gamma_c_u=combination.undrained,
            gamma_R_h=combination.sliding, V_d=vertical,
        )  # fmt: skip
    else:
        resistance = w(
            FRICTION, V_d=vertical, delta_b_d=earth.soil.base_friction, gamma_R_h=combination.sliding
        )
    if earth.passive and not backwards:
        favourable, whole, site = combination.permanent_favourable, -earth.passive.horizontal, statics.site
        if clay:
            whole = w(
                UNDRAINED_PASSIVE, F_p_0=whole, sigma=overburden(site, statics.settings, earth.bottom),
                c_u_k=clay, gamma_c_u=combination.undrained, h=site.excavated_level / 1000 - earth.bottom,
            )  # fmt: skip
        passive = w(PASSIVE, gamma_G_fav=favourable, F_p=whole, gamma_R_e=combination.passive)
        resistance = w(RESISTANCE, R_f=resistance, R_p=passive)
    return Check(
        "sliding", combination.name, effect, resistance, "kN/m", statics.standard.clauses.sliding,
        where=", ".join(filter(None, ("undrained" * bool(clay), _BACKWARDS * pattern.backwards))),
        working=w, load_case=case,
        note="" if resistance > 0 else "nothing holds the base against sliding",
        factor_of_safety=_safety(w, combination, combination.sliding, resistance, effect),
    )  # fmt: skip


def _tipping(statics: Statics, combination: Combination, pattern: Pattern) -> LoadCase:
    return statics.load_case(statics.weights.holding, combination, pattern, passive_factor(combination))


def _contact(statics: Statics, combination: Combination, pattern: Pattern) -> float:
    case = _tipping(statics, combination, pattern)
    share = 1 - 2 * off_centre(case, statics.width)
    return share * bearing_width(case, statics.width) if share > 0 else 0.0


def _overturning(statics: Statics, combination: Combination, pattern: Pattern) -> Check:
    """Under wedges a load on the heel is one action with its thrust, and only lessens its moment."""
    case, w = _tipping(statics, combination, pattern), Working()
    steadying = {
        each.force.name
        for each in statics.weights.holding
        if not each.source and not each.force.name.startswith(UNDER_BASE)
    }
    thrust_restores = statics.method.vertical_thrust == "restores"
    edge, sense = (statics.width, -1) if pattern.backwards else (case.undermined, 1)
    restoring = sum(
        sense * share * force.vertical * (force.x - edge)
        for force, share in case.rows
        if force.name in steadying or (thrust_restores and force.horizontal)
    )
    if statics.props:
        statics.shed_moment(combination, pattern, w)
    pivot, net = "the toe", sense * (case.moment - case.vertical * edge)
    if pattern.backwards:
        pivot = "the rear edge"
    elif case.undermined:
        pivot = "that edge"
        w.state("From the toe to the edge of the ground that the cut leaves", "u", case.undermined, "m")
    effect = w.state(f"Overturning moment about {pivot}", "M_dst", max(restoring - net, 0.0), "kNm/m")
    resistance = w.state("Restoring moment", "M_stb", max(restoring, 0.0), "kNm/m")
    if combination.overturning != 1:
        resistance = w(RESTORING, M_stb=resistance, F_req=combination.overturning)
    is_own = combination == statics.combinations.equilibrium
    clause = combination.clause if is_own else statics.standard.clauses.overturning
    safety = _safety(w, combination, combination.overturning, resistance, effect)
    return Check(
        "overturning", combination.name, effect, resistance, "kNm/m", clause,
        where=_BACKWARDS * pattern.backwards, working=w, load_case=case, factor_of_safety=safety,
    )  # fmt: skip


def _flotation(statics: Statics, combination: Combination) -> Check:
    case = summed(combination.name, statics.rows(statics.weights.holding, combination, LIGHT))
    w = Working()
    lift = -sum(force.vertical * share for force, share in case.rows if force.vertical < 0)
    w.state("Design uplift", "U_d", lift, "kN/m")
    weight = w.state("Design weight", "G_d", case.vertical + lift, "kN/m")
    return Check(
        "flotation", combination.name, lift, weight, "kN/m", combination.clause, working=w, load_case=case
    )


def _safety(
    w: Working, combination: Combination, required: float, resistance: float, effect: float
) -> float | None:
    if not combination.safety_factors or effect < 1e-9:
        return None
    return w(ACHIEVED, F_req=required, R_d=resistance, E_d=effect)


def relieving_reactions(statics: Statics) -> Iterator[Reaction]:
    """Works out what the props take from a footing, under all the loads.

    The stem's own reactions hold that, unless the stem is designed as fixed all the same.
    """
    is_relieved = statics.props and statics.fixity < 1 and not statics.settings.on_slab
    combinations = statics.combinations
    for combination in dict.fromkeys((*combinations.sliding, *combinations.members)) if is_relieved else ():
        w, fullest = statics.earth(combination).working, statics.patterns(combination)[0]
        w.heading(f"The prop under {combination.name}, from the sums of all the other design forces")
        statics.shed_moment(combination, fullest, w)
        words = "Prop force that " + (
            "relieves the footing" if statics.fixity else "centres the base reaction"
        )
        for level, force in zip(statics.props, statics.prop_forces(combination, fullest), strict=True):
            w.state(words, "P", force, "kN/m")
            if statics.method.stem_foot == "fixed":
                height = round(1000 * level - statics.section.base_thickness, 1)
                yield Reaction(
                    "prop", combination.name, force, "centres the base reaction under all loads", height
                )


def base_reactions(statics: Statics) -> Iterator[Reaction]:
    """What the stability checks ask of a slab that holds a footing."""
    if statics.settings.base_held and not statics.settings.on_slab:
        for combination in dict.fromkeys((*statics.combinations.sliding, *statics.combinations.members)):
            force = max(sliding_case(statics, combination).horizontal, 0.0)
            yield Reaction("base", combination.name, force, "all the thrust that no prop takes")


def holding_forces(statics: Statics, combination: Combination) -> list[tuple[float, float]]:
    """What the props and a slab give a slip circle: kN/m, and the level in mm."""
    least = min(
        (statics.prop_forces(combination, each) for each in statics.light_patterns(combination)), key=sum
    )
    held = [(force, level * 1000) for force, level in zip(least, statics.props, strict=True)]
    if statics.settings.base_is_held:
        net = sliding_case(statics, combination).horizontal
        held.append((max(net, 0.0), statics.section.base_thickness / 2))
    return held
