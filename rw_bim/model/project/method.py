"""The project file's tables on the method: conventions and partial factors."""

from typing import Literal

from rw_bim.model.project.table import Table
from rw_bim.model.units import Factor


class Method(Table):
    passive_resistance: bool = True
    """Count the soil in front, below the excavation."""
    global_stability: bool = True
    """Search for the worst slip circle."""
    earth_pressure: Literal["auto", "rankine", "coulomb", "annex_c", "at_rest"] = "auto"
    """Theory behind the wall. auto: Rankine on a plane in the soil, Coulomb on a face, at rest if propped."""
    passive_pressure: Literal["annex_c", "coulomb", "rankine"] = "annex_c"
    """Theory in front of the wall."""
    member_pressure: Literal["auto", "as_stability", "at_rest"] = "auto"
    """Earth pressure for the members. auto: as for stability under EN1997, otherwise at rest."""
    pressure_plane: Literal["heel", "stem"] = "heel"
    """The thrust acts on the vertical plane through the end of the heel, or through the stem's rear face."""
    vertical_thrust: Literal["reduces", "restores", "ignored"] = "reduces"
    """The thrust's vertical component reduces the overturning moment, or adds to the restoring one."""
    moment_depth: Literal["key", "base"] = "key"
    """For overturning and bearing the thrust reaches the key's bottom, or only the base's underside."""
    soil_behind_key: Literal["base", "retained"] = "base"
    """Below the base's underside the thrust is that of the base soil, or of the retained soil."""
    stem_ground: Literal["stem", "heel"] = "stem"
    """Depth for the pressure on the stem is measured from the ground at the stem, or at the heel's end."""
    soil_over_toe: bool = True
    """Count the weight of the soil over the toe."""
    surcharge_holds_down: bool = True
    """Permanent surcharge over the heel helps against sliding and overturning."""
    design_angles_given: bool = False
    """BS8002: the soil strengths given are design values already."""
    load_cases: Literal["worst", "all_loads"] = "worst"
    """Bearing and base: the worst pattern of loads, or only all loads present and unfavourable."""
    load_inclination: bool = True
    """Use the real H in the inclination factors for bearing; false takes H = 0."""
    excavation_in_bearing: bool = True
    """The unplanned excavation lowers the overburden and the soil over the toe in the bearing check."""
    bearing_at_rest: bool = False
    """Check an allowable bearing pressure under at-rest pressure too."""
    equ_checks: Literal["overturning", "all"] = "overturning"
    """What is checked under EQU; all adds sliding and bearing."""
    uplift: bool = True
    """Water pressure under the base."""
    front_water_forces: bool = True
    """Count the weight and thrust of water in front, and the buoyancy of the soil there."""
    water_in_cracks: bool = True
    """Tension cracks in cohesive fill hold water."""
    prop_force: Literal["pinned", "centred"] = "pinned"
    """The props' forces: those of a stem that is pinned to them, or those that centre the base reaction."""
    stem_foot: Literal["auto", "fixed", "pinned"] = "auto"
    """Of a propped stem. auto: fixed as far as its footing or slab allows."""
    moments_at: Literal["face", "centre"] = "face"
    """Design moments at the face of the support, or at its centre line."""
    shear_at: Literal["face", "d"] = "face"
    """Design shear in stem and toe at the face of the support, or one effective depth from it."""
    footing_shear: Literal["beam", "punching"] = "beam"
    """With shear_at = "d": punching raises the base's resistance by 2d/a (EN 1992-1-1 6.4.4)."""
    axial_force: bool = False
    """The stem's axial force helps its reinforced section."""
    toe_weight: Literal["as_load_case", "favourable"] = "as_load_case"
    """The factor on the toe's own weight where it relieves the toe."""
    stress_block: Literal["rectangular", "parabolic"] = "rectangular"
    """EN 1992-1-1 bending: rectangular with z ≤ 0.95d, or parabola-rectangle with 2 % steel strain."""
    depth_factor_floor: bool = False
    """BS 8110 shear: 400/d is taken as at least 1, as the 1985 edition has it."""
    crack_control: bool = True
    """Check crack widths under EN 1992-1-1."""
    crack_section: Literal["elastic", "ultimate"] = "elastic"
    """Crack widths from the cracked elastic section, or the ultimate lever arm and the face's cover."""
    durability: bool = True
    """Check the covers and the concrete's class against the exposure, and the cover under the base."""


class ActionFactors(Table):
    permanent: Factor | None = None
    """On unfavourable permanent actions."""
    permanent_favourable: Factor | None = None
    """On favourable permanent actions."""
    variable: Factor | None = None
    """On unfavourable variable actions."""


class SoilFactors(Table):
    friction: Factor | None = None
    """On tan φ′ and tan δ."""
    cohesion: Factor | None = None
    """On c′."""
    undrained: Factor | None = None
    """On c_u, and on a given ultimate pressure."""


class ResistanceFactors(Table):
    bearing: Factor | None = None
    """On the bearing resistance."""
    sliding: Factor | None = None
    """On the sliding resistance."""
    passive: Factor | None = None
    """On the passive resistance."""
    slip: Factor | None = None
    """On the resistance along a slip circle."""


class EquilibriumFactors(ActionFactors, SoilFactors):
    pass


class SafetyFactors(Table):
    sliding: Factor | None = None
    """Required against sliding."""
    overturning: Factor | None = None
    """Required against overturning."""
    slip: Factor | None = None
    """Required along a slip circle."""
    flotation: Factor | None = None
    """Required against flotation."""


class Factors(Table):
    """A value given here replaces the annex's or the standard's."""

    A1: ActionFactors = ActionFactors()
    A2: ActionFactors = ActionFactors()
    M1: SoilFactors = SoilFactors()
    M2: SoilFactors = SoilFactors()
    R1: ResistanceFactors = ResistanceFactors()
    R2: ResistanceFactors = ResistanceFactors()
    R3: ResistanceFactors = ResistanceFactors()
    EQU: EquilibriumFactors = EquilibriumFactors()
    UPL: ActionFactors = ActionFactors()
    SEISMIC: SoilFactors = SoilFactors()
    BS8002: SoilFactors = SoilFactors()
    BS8110: ActionFactors = ActionFactors()
    CP2: SafetyFactors = SafetyFactors()
