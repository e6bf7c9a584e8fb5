"""What a verdict rests on, what to look out for, and what it leaves out."""

import math
from collections.abc import Iterator, Sequence

from rw_bim.core.ground.ground_loads import is_on_stem, line_load_x
from rw_bim.core.ground.site import RAVELLING_DEPTH
from rw_bim.core.ground.strength import base_friction_angle
from rw_bim.core.members.covers import needs_blinding
from rw_bim.core.stability.base_pressure import off_centre
from rw_bim.core.stability.bearing import replaced_by_given_pressure
from rw_bim.core.stability.fixity import statics_of
from rw_bim.model.project.settings import Settings
from rw_bim.model.project.table import Table
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.results import Case
from rw_bim.model.wall import Wall
from rw_bim.standards import standard_for
from rw_bim.standards.combinations import displacement_factor


def _left_out(table: Table, *keys: str) -> bool:
    return table.model_fields_set.isdisjoint(keys)


def assumptions(settings: Settings, case: Case, bars: Reinforcement | None) -> Iterator[str]:
    """Each value that the user did not give and that moves the verdict."""
    if _left_out(settings, "code"):
        yield f"The standard is {settings.standard} (code, approach, annex)."
    yield from _ground(settings, case)
    yield from _water(settings, case)
    yield from _loads(settings, case)
    yield from _soil(settings, case)
    yield from _supports(settings, case)
    yield from _materials(settings, case, bars)


def _ground(settings: Settings, case: Case) -> Iterator[str]:
    ground, site = settings.ground, case.site
    if _left_out(ground, "slope"):
        yield "The retained ground is level (ground.slope)."
    if _left_out(ground, "freeboard"):
        yield "The retained ground reaches the top of the stem (ground.freeboard)."
    if site.slope and any(
        math.tan(math.radians(site.slope)) * each.combination.friction
        > math.tan(math.radians(site.retained_strata[0].friction_angle))
        for each in case.situations
    ):
        yield (
            f"The bank is steeper than its soil's design angle. Where at most {RAVELLING_DEPTH:g} mm of it "
            "lie above a line at that angle and no line or strip load stands there, it is taken only to "
            "ravel; otherwise its own slip circles are searched."
        )
    if settings.on_slab:
        return
    if _left_out(ground, "depth_over_toe"):
        yield "The ground in front is level with the top of the base (ground.depth_over_toe)."
    if ground.excavation is None:
        yield (
            f"An unplanned excavation of {site.front_level - site.excavated_level:.0f} mm in front: "
            "10 % of the retained height, at most 500 mm (ground.excavation)."
        )


def _water(settings: Settings, case: Case) -> Iterator[str]:
    ground, site = settings.ground, case.site
    if site.water_level is None:
        depth = case.section.base_width - min(0, *(stratum.top for stratum in site.base_strata))
        below = "the slab" if settings.on_slab else f"the base by at least {depth:.0f} mm"
        yield f"The fill is drained and the ground water stays below {below} (ground.water_level)."
    elif ground.front_water_level is None and settings.on_slab:
        yield "The building is dry inside (ground.front_water_level)."
    elif ground.front_water_level is None:
        level = site.front_water_level or 0
        place = f"{abs(level):.0f} mm {'below' if level < 0 else 'above'}"
        yield f"Water in front stands {place} the base's underside (ground.front_water_level)."
    elif ground.water_level is None:
        yield "Water stands as high behind the wall as in front (ground.water_level)."


def _loads(settings: Settings, case: Case) -> Iterator[str]:
    loads, quake = settings.loads, settings.seismic
    if _left_out(loads, "compaction"):
        yield "No pressure from compaction: only light plant works near the stem (loads.compaction)."
    if quake.acceleration and displacement_factor(settings) < quake.displacement_factor:
        yield "r = 1, as the wall is held or its fill is saturated sand (EN 1998-5 7.3.2.2)."
    if _left_out(loads, "variable_surcharge", "permanent_surcharge"):
        yield "No surcharge on the retained ground (loads.variable_surcharge)."
    if any(load.offset == 0 for load in loads.line):
        yield "A line load at offset 0 stands on the ground; one on the stem has none (loads.line.offset)."
    varies = (
        loads.variable_surcharge
        or any(load.variable for load in loads.line)
        or any(s.variable for s in loads.strip)
    )
    if (
        varies
        and _left_out(loads, "psi_2")
        and (standard_for(settings).computes_crack_widths or settings.seismic.acceleration)
    ):
        yield f"ψ2 = {loads.psi_2:g} of each variable load is quasi-permanent (loads.psi_2)."
    if settings.seismic.acceleration and _left_out(settings.seismic, "soil_factor"):
        yield "The ground is rock, S = 1, for the earthquake (seismic.soil_factor)."


def _soil(settings: Settings, case: Case) -> Iterator[str]:
    friction = base_friction_angle(case.section, case.site, settings)
    given = settings.base_soil.base_friction_angle
    if given is None and not settings.on_slab:
        yield f"Base friction is {friction:g}° (base_soil.base_friction_angle)."
    elif given is not None and friction < given:
        yield f"Base friction is {friction:g}°, that of a weaker layer just below the base."
    pressure = "ultimate" if settings.base_soil.ultimate_pressure else "allowable"
    if getattr(settings.base_soil, f"{pressure}_pressure") and not settings.on_slab:
        yield (
            f"The {pressure} pressure takes the place of EN 1997-1 Annex D, so it must allow for the load's "
            f"inclination and the shallow ground in front (base_soil.{pressure}_pressure)."
        )
    if _left_out(settings.retained_soil, "wall_friction_angle") and _left_out(
        settings.base_soil, "wall_friction_angle"
    ):
        yield "No wall friction (retained_soil.wall_friction_angle, base_soil.wall_friction_angle)."
    wet = settings.ground.water_level is not None or settings.ground.front_water_level is not None
    for name in ("retained_soil", "base_soil") if wet else ():
        soil = getattr(settings, name)
        if any(each.saturated_unit_weight is None for each in (soil, *soil.layers)):
            yield f"Saturated soil weighs the same as moist ({name}.saturated_unit_weight)."


def _supports(settings: Settings, case: Case) -> Iterator[str]:
    if not settings.prop_heights:
        return
    yield "Each prop is rigid, and pins the stem."
    if settings.on_slab and settings.method.stem_foot == "auto":
        yield "The stem's foot is tried both held by the slab and pinned (method.stem_foot)."
    elif case.fixity < 1 and settings.method.prop_force == "pinned":
        yield (
            f"The footing can take only {100 * case.fixity:.0f} % of the moment that a fixed foot would give "
            "it. The stem and the props are designed for the rest (method.stem_foot)."
        )


def _materials(settings: Settings, case: Case, bars: Reinforcement | None) -> Iterator[str]:
    concrete, standard = settings.concrete, standard_for(settings)
    defaults = {
        "stem_material": (settings, "a stem of reinforced concrete", True),
        "concrete.strength_class": (concrete, f"concrete {concrete.strength_class}", True),
        "concrete.unit_weight": (concrete, f"{concrete.unit_weight:g} kN/m³", True),
        "steel.yield_strength": (settings.steel, f"steel {settings.steel.grade}", bars is not None),
        "concrete.crack_width": (
            concrete,
            f"cracks up to {concrete.crack_width:g} mm",
            bars and standard.computes_crack_widths,
        ),
        "masonry.mortar": (settings.masonry, "mortar of designation iv", settings.stem_material == "masonry"),
    }
    taken = {
        key: words
        for key, (table, words, used) in defaults.items()
        if used and _left_out(table, key.rpartition(".")[2])
    }
    if settings.base_soil.base_friction_angle is None or bars:
        yield "The concrete is cast in place; a precast unit has less friction under it, and other joints."
    if taken:
        yield f"Materials: {', '.join(taken.values())} ({', '.join(taken)})."
    if settings.stem_material == "masonry" and settings.masonry.gamma_m is None:
        factor = standard.masonry(settings).partial_factor
        yield f"The masonry's partial factor is {factor:g} (masonry.gamma_m)."
    yield from standard.assumptions(settings)
    faces = [
        face
        for face in ("front", "rear", "top", "bottom")
        if not (concrete.cover or getattr(concrete, f"cover_{face}"))
    ]
    if bars and faces:
        sizes = ", ".join(f"{face} {getattr(bars.covers, face):g}" for face in faces)
        ground = "on blinding" if needs_blinding(case.section) else "against the soil"
        cast = f", the base cast {ground}" if "bottom" in faces else ""
        yield f"Cover for exposure {concrete.exposure}{cast}: {sizes} mm (concrete.cover, concrete.exposure)."


def warnings(wall: Wall, cases: Sequence[Case], bars: Reinforcement | None) -> Iterator[str]:
    settings = wall.settings
    for case in cases:
        yield from _case_warnings(settings, case)
    if wall.openings:
        count = f"{len(wall.openings)} opening" + "s" * (len(wall.openings) > 1)
        yield (
            f"The stem has {count}. Shear beside them is checked, and trimmers replace the "
            "bars that they cut; their edges are not designed."
        )
    standard = standard_for(settings)
    yield from standard.warnings(
        settings, max(case.site.retained_level - case.site.front_level for case in cases)
    )
    yield from standard.reinforced_concrete(settings).warnings(settings.bars)


def _case_warnings(settings: Settings, case: Case) -> Iterator[str]:
    section, soil = case.section, settings.base_soil
    for number, load in enumerate(settings.loads.line, 1):
        if load.direction == "vertical" and line_load_x(load, section) < 0:
            yield f"Line load {number} lies in front of the toe, and is left out."
    if any(check.load_case and check.load_case.undermined for check in case.checks):
        yield (
            "The unplanned excavation reaches below the base's underside. The end of the toe is taken to "
            "have no ground under it; found the wall deeper."
        )
    for check in case.checks:
        if check.circle and check.note:
            yield f"Global stability: {check.note.rstrip('.')}."
        if (
            check.id == "bearing"
            and check.load_case
            and off_centre(check.load_case, section.base_width / 1000) > 1 / 3
        ):
            yield "The resultant lies more than B/3 from the centre of the base (EN 1997-1 6.5.4)."
    if soil.allowable_pressure or soil.ultimate_pressure:
        replaced = replaced_by_given_pressure(statics_of(section, settings))
        if replaced and not replaced.passed:
            figure = f"at {replaced.utilisation:.2f}" if replaced.utilisation else "outright"
            yield (
                f"By Annex D of EN 1997-1, which the given pressure replaces, bearing fails {figure} under "
                f"{replaced.combination}. Make sure that the pressure holds for so inclined a load."
            )


def not_checked(wall: Wall, case: Case) -> Iterator[str]:
    settings = wall.settings
    if settings.on_slab:
        yield "The slab, the ground under it, and the whole building: sliding, flotation and slip circles"
        if not any(is_on_stem(load, case.section) for load in settings.loads.line):
            yield "The wall under the load that it carries, from which it takes no help (loads.line)"
    else:
        yield from _ground_not_checked(settings, case)
    if settings.prop_heights:
        yield "The props themselves" if settings.prop_heights[1:] else "The prop itself"
    if settings.prop_heights and not settings.backfill_before_props:
        yield "The wall during construction: do not backfill until the props are in (backfill_before_props)"
    else:
        yield "The wall during construction"
    yield "Settlement and movement of the wall"
    yield "Heave of the ground, and piping"
    if settings.seismic.acceleration:
        yield "Liquefaction, and the inertia of the ground under the base (EN 1998-5 Annex F)"
        yield "An earthquake's inertia towards the soil"
    if not settings.method.crack_control and standard_for(settings).computes_crack_widths:
        yield "Crack widths (method.crack_control = false)"
    if settings.stem_material == "reinforced":
        yield "Cracks from early thermal movement and shrinkage"
    else:
        yield "Movement joints and durability of the unreinforced stem"
    if wall.openings:
        yield "The stem round its openings, but for the shear beside them"


def _ground_not_checked(settings: Settings, case: Case) -> Iterator[str]:
    soil = settings.base_soil
    if not settings.method.global_stability:
        yield "Global stability (method.global_stability = false)"
    if settings.base_held:
        yield "Sliding, and the slab that holds the base"
    if (case.site.water_level or 0) > 0 and not settings.method.uplift:
        yield "Uplift and flotation (method.uplift = false)"
    if soil.cohesion and not soil.undrained_strength:
        yield "Undrained sliding and bearing (base_soil.undrained_strength)"
    if soil.layers and (soil.allowable_pressure or soil.ultimate_pressure):
        yield "Drained bearing on the lower layers, which the given pressure must allow for"
