"""What a verdict rests on, what to look out for, and what it leaves out."""

from collections.abc import Iterator, Sequence

from rw_bim.core.ground.strength import base_friction_angle
from rw_bim.core.ground.weights import is_on_stem, line_load_x
from rw_bim.core.members.covers import needs_blinding, nominal_covers
from rw_bim.model.project.settings import Settings
from rw_bim.model.project.table import Table
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.results import Case
from rw_bim.model.section import Section
from rw_bim.model.wall import Wall
from rw_bim.standards import standard_for


def _left_out(table: Table, *keys: str) -> bool:
    return table.model_fields_set.isdisjoint(keys)


def assumptions(settings: Settings, case: Case, bars: Reinforcement | None) -> Iterator[str]:
    """Each value that the user did not give and that moves the verdict."""
    if _left_out(settings, "code"):
        yield f"The standard is {settings.standard} (code, approach, annex)."
    yield from _ground(settings, case)
    yield from _soil(settings, case)
    yield from _materials(settings, case, bars)


def _ground(settings: Settings, case: Case) -> Iterator[str]:
    ground, loads, site = settings.ground, settings.loads, case.site
    if _left_out(ground, "slope"):
        yield "The retained ground is level (ground.slope)."
    if _left_out(ground, "freeboard"):
        yield "The retained ground reaches the top of the stem (ground.freeboard)."
    if _left_out(ground, "depth_over_toe"):
        yield "The ground in front is level with the top of the base (ground.depth_over_toe)."
    if ground.excavation is None:
        yield (
            f"An unplanned excavation of {site.front_level - site.excavated_level:.0f} mm in front: "
            "10 % of the retained height, at most 500 mm (ground.excavation)."
        )
    if site.water_level is None:
        yield "The fill is drained and the ground water stays below the base (ground.water_level)."
    elif ground.front_water_level is None:
        level = f"{site.front_water_level:.0f} mm"
        yield f"Water in front stands {level} above the base's underside (ground.front_water_level)."
    elif ground.water_level is None:
        yield "Water stands as high behind the wall as in front (ground.water_level)."
    if _left_out(loads, "variable_surcharge", "permanent_surcharge"):
        yield "No surcharge on the retained ground (loads.variable_surcharge)."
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
    if settings.base_soil.base_friction_angle is None:
        yield f"Base friction is {friction:g}° (base_soil.base_friction_angle)."
    elif friction < settings.base_soil.base_friction_angle:
        yield f"Base friction is {friction:g}°, that of a weaker layer just below the base."
    if _left_out(settings.retained_soil, "wall_friction_angle") and _left_out(
        settings.base_soil, "wall_friction_angle"
    ):
        yield "No wall friction (retained_soil.wall_friction_angle, base_soil.wall_friction_angle)."
    wet = settings.ground.water_level is not None or settings.ground.front_water_level is not None
    for name in ("retained_soil", "base_soil") if wet else ():
        soil = getattr(settings, name)
        if any(each.saturated_unit_weight is None for each in (soil, *soil.layers)):
            yield f"Saturated soil weighs the same as moist ({name}.saturated_unit_weight)."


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
        yield from _near_the_methods_edge(settings, case.section)
    if wall.openings:
        count = f"{len(wall.openings)} opening" + "s" * (len(wall.openings) > 1)
        yield f"The stem has {count}. The solid section is checked; an opening itself is not designed."
    standard = standard_for(settings)
    yield from standard.warnings(settings)
    if bars and _left_out(settings.concrete, "exposure"):
        least, needed = (
            min(bars.covers.front, bars.covers.rear, bars.covers.top),
            nominal_covers(settings).durable,
        )
        if least < needed:
            yield f"A cover of {least:g} mm is less than XC4's {needed:g} mm; give concrete.exposure."
    yield from standard.reinforced_concrete(settings).warnings(settings.bars)


def _case_warnings(settings: Settings, case: Case) -> Iterator[str]:
    width = case.section.base_width / 1000
    if case.site.excavated_level < 0:
        yield "The unplanned excavation reaches below the base's underside; found the wall deeper."
    for check in case.checks:
        if check.circle and check.note:
            yield f"Global stability: {check.note.rstrip('.')}."
        forces = check.load_case
        if check.id == "sliding" and settings.prop_height and forces and forces.horizontal < 0:
            yield "The prop takes more than all the thrust; the base's push into the fill is not checked."
        if check.id != "bearing":
            continue
        if forces and forces.vertical > 0 and abs(width / 2 - forces.moment / forces.vertical) > width / 3:
            yield "The resultant lies more than B/3 from the centre of the base (EN 1997-1 6.5.4)."


def _near_the_methods_edge(settings: Settings, section: Section) -> Iterator[str]:
    """Where a small change of the wall would bring in another rule, and a worse result."""
    for number, load in enumerate(settings.loads.line, 1):
        if load.direction != "vertical" or is_on_stem(load, section):
            continue
        x = line_load_x(load, section)
        if x < 0:
            yield f"Line load {number} lies in front of the toe, and is left out."
        elif (
            section.heel
            and max(section.base_width - section.stem_height / 4, section.toe) < x <= section.base_width
        ):
            yield (
                f"Line load {number} is taken wholly on the heel, but lies so near its end that some would "
                "spread beyond it and push the wall. Check it just behind the heel too."
            )
    if (
        0 < section.heel < section.top / 10
        and settings.ground.slope > settings.retained_soil.wall_friction_angle
    ):
        yield (
            "The heel is very short, yet the thrust is inclined at the ground's slope, which then needs that "
            'much wall friction. Check it with method.pressure_plane = "stem" too.'
        )
    quake = settings.seismic
    if quake.acceleration and quake.displacement_factor > 1 and settings.ground.water_level:
        yield "In saturated sand that may build up pore pressure, r may not exceed 1 (EN 1998-5 7.3.2.2)."


def not_checked(wall: Wall, case: Case) -> Iterator[str]:
    settings = wall.settings
    if not settings.method.global_stability:
        yield "Global stability (method.global_stability = false)"
    if settings.base_is_held:
        yield "Sliding, and the slab that holds the base"
    if settings.prop_height:
        yield "The prop itself, and the wall before the prop is in place"
    yield "Settlement and movement of the wall"
    yield from _ground_not_checked(settings, case)
    if not settings.method.crack_control and standard_for(settings).computes_crack_widths:
        yield "Crack widths (method.crack_control = false)"
    if settings.stem_material == "reinforced":
        yield "Cracks from early thermal movement and shrinkage"
    else:
        yield "Movement joints and durability of the unreinforced stem"
    if wall.openings:
        yield "The stem round its openings"


def _ground_not_checked(settings: Settings, case: Case) -> Iterator[str]:
    site, soil = case.site, settings.base_soil
    if site.excavated_level < 0:
        yield "The ground under the toe, which the unplanned excavation lays bare"
    if site.water_level is not None and site.water_level != site.front_water_level:
        yield "Hydraulic heave and piping"
    if site.water_level and not settings.method.uplift:
        yield "Uplift and flotation (method.uplift = false)"
    if soil.cohesion and not soil.undrained_strength:
        yield "Undrained sliding and bearing (base_soil.undrained_strength)"
    if soil.layers and (soil.allowable_pressure or soil.ultimate_pressure):
        yield "Drained bearing on the lower layers, which the given pressure must allow for"
    if settings.seismic.acceleration:
        yield "Liquefaction, and the inertia of the ground under the base (EN 1998-5 Annex F)"
