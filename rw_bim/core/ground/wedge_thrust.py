"""What trial wedges add to the thrust that the closed forms give."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rw_bim.core.actions import Action
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground.ground_loads import GroundLoad
from rw_bim.core.ground.pressure_plane import face_lean, lowest_level
from rw_bim.core.ground.strength import DesignSoil
from rw_bim.core.ground.thrust import Backfill, Push, Thrust
from rw_bim.core.ground.wedges import Array, Band, GroundLine, Loading, Profile, WedgeSearch
from rw_bim.core.ground.weights import soil_bands, water_in_metres
from rw_bim.model.forces import Combination, Force, Piece, Wedge
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.site import Site

OF_LOADS = "Line and strip loads, by wedges"
OF_GROUND = "What the wedges add to the earth pressure"

_LEAST_EXCESS = 1e-3  # of the thrust: the search is no finer
_STEADYING = 2.0  # more thrust takes at most so many times itself from the vertical force


class WedgeThrust:
    """For one set of design strengths. Thrusts are in units of the factor on permanent actions."""

    def __init__(
        self,
        section: Section,
        site: Site,
        settings: Settings,
        soil: DesignSoil,
        loads: Sequence[GroundLoad],
        combination: Combination,
        at_rest: bool,
    ) -> None:
        self._section, self._site, self._settings, self._soil = section, site, settings, soil
        self._loads, self._combination, self._at_rest = loads, combination, at_rest
        self._profiles: dict[tuple[bool, Loading], Profile] = {}
        self.wedges: list[Wedge] = []  # those that the ground alone makes

    @cached_property
    def _search(self) -> WedgeSearch:
        section, site, strengths = self._section, self._site, self._soil.behind
        bottom, water_weight = lowest_level(section), self._settings.ground.water_unit_weight
        rise = math.tan(math.radians(site.slope))
        bands = []
        for layer, _, low, wet in soil_bands(
            site.strata_behind, water_in_metres(site.water_level), math.inf, bottom
        ):
            stratum, (phi, _, cohesion) = site.strata_behind[layer], strengths[layer]
            weight = stratum.saturated_unit_weight - water_weight if wet else stratum.unit_weight
            bands.append(Band(low, weight, phi, 0.0 if self._at_rest else cohesion))
        return WedgeSearch(
            GroundLine(site.retained_from / 1000, site.retained_level / 1000, rise, site.crest / 1000),
            bands,
            bottom,
            face_lean(section, site, bottom),
            min(strength.delta for strength in strengths),
            section.base_width / 1000,
            [(load.start, load.end) for load in self._loads],
            self._combination.k_h,
            self._combination.k_v,
        )

    @cached_property
    def _stem_search(self) -> WedgeSearch:
        foot = self._section.base_thickness / 1000
        return replace(self._search, bottom=foot, lean=face_lean(self._section, self._site, foot))

    def _profile(self, loading: Loading, *, on_stem: bool) -> Profile:
        if (on_stem, loading) not in self._profiles:
            search = self._stem_search if on_stem else self._search
            self._profiles[on_stem, loading] = (
                search.on_face(loading) if on_stem else search.on_plane(loading)
            )
        return self._profiles[on_stem, loading]

    def _is_in_doubt(self, fill: Backfill) -> bool:
        """Closed forms are exact or safe for level ground, and one plane under an endless dry sand slope."""
        site, (top, *below) = self._site, self._soil.behind
        if not site.slope or not fill.bands:
            return False
        if self._settings.method.earth_pressure != "auto":
            return site.slope > top.phi
        if math.isfinite(site.crest):
            return True
        shaken = math.degrees(math.atan2(self._combination.k_h, 1 + self._combination.k_v))
        if shaken and site.slope + shaken >= min(strength.phi for strength in self._soil.behind):
            return False  # the wedge would have no end: EN 1998-5 (E.3) holds
        return bool(below or top.cohesion or fill.back.facets[1:] or any(band.wet for band in fill.bands))

    def of_ground(
        self, fill: Backfill, closed: Sequence[Thrust], *, on_stem: bool, bare: bool
    ) -> Iterator[Thrust]:
        """`closed` is what the closed forms give for the soil and its surcharge."""
        if not self._is_in_doubt(fill):
            return
        loads, w, search = self._settings.loads, fill.working, self._search
        share = self._combination.variable if self._combination.k_h else 1.0
        loading = Loading(loads.permanent_surcharge + share * loads.variable_surcharge)
        if on_stem:
            search = self._stem_search if bare else replace(self._stem_search, lean=0.0)
        if on_stem or bare:
            profile = search.on_face(loading)
            across, down = _sums(closed, profile.levels, share)
            if not bare:  # with the friction that the closed form counts on, if that is more
                own = math.tan(math.radians(search.wall_friction))
                profile = search.on_face(loading, np.maximum(down / np.maximum(across, 1e-9), own))
        else:
            profile = search.on_plane(loading, lowest_only=True)
            across, down = _sums(closed, profile.levels, share)
        excess = np.maximum.accumulate(np.maximum(profile.horizontal - (1 + _LEAST_EXCESS) * across, 0))
        facet = fill.back.facets[-1]
        w.heading(f"Trial wedges on {fill.back.name}")
        thrust, formula = float(profile.horizontal[-1]), float(across[-1])
        w.state("Greatest thrust of a wedge, with the surcharge", "H_w", thrust, "kN/m")
        w.state("The closed form's", "H_0", formula, "kN/m")
        name = f"Unfactored wedge on {fill.back.name}"
        self.wedges.append(_wedge(name, profile, 1.0))
        if not excess[-1]:
            return
        if on_stem:
            yield Thrust(OF_GROUND, [Push(piece, 0, facet) for piece in _pieces(profile.levels, excess)])
            return
        lost = float(np.clip((profile.vertical[-1] - down[-1]) / excess[-1], -_STEADYING, 0))
        even = float(excess[-1]) / (fill.back.ground - facet.bottom)
        yield Thrust(OF_GROUND, [Push((facet.bottom, fill.back.ground, even, even), lost, facet)])

    def of_loads(
        self,
        combination: Combination,
        present: Sequence[str],
        closed: Sequence[Thrust],
        bottom: float,
        *,
        on_stem: bool,
    ) -> tuple[Action, Wedge]:
        """What the line and strip loads add above a level, with those that are `present` unfavourable."""
        unit, loads = combination.permanent, self._settings.loads
        surcharge = loads.permanent_surcharge + combination.variable / unit * loads.variable_surcharge
        sizes = tuple(
            each.size * each.factor(combination, unfavourable=each.name in present) / unit
            for each in self._loads
        )
        loaded, bare = (self._profile(Loading(surcharge, own), on_stem=on_stem) for own in (sizes, ()))
        levels, without = loaded.levels, bare.horizontal
        if self._at_rest:  # the soil alone already presses harder than its wedge
            without = np.maximum(without, _sums(closed, levels, combination.variable / unit)[0])
        pieces = [
            (max(low, bottom), high, p, q)
            for low, high, p, q in _pieces(levels, np.maximum(loaded.horizontal - without, 0))
            if high > bottom
        ]
        force, moment = resultant(pieces)
        # A load that is felt only near the top leaves a couple; a little more thrust gives that a lever arm.
        about_foot, height = moment - force * bottom, float(levels[0]) - bottom
        if not on_stem and (lacking := about_foot / (2 * height) - force) > 0:
            pressure = 100 * lacking / height
            pieces.append((bottom, bottom + 0.01 * height, pressure, pressure))
            force, moment = resultant(pieces)
        down = 0.0 if on_stem else float(loaded.vertical[-1] - bare.vertical[-1])
        if self._settings.method.vertical_thrust == "ignored":
            down = min(down, 0.0)
        row = Force(OF_LOADS, force, down, self._search.heel_end, moment / force if force > 1e-9 else bottom)
        name = f"Wedge on {'the stem' if on_stem else 'the wall'} in {combination.name}"
        return Action(row, "drives", pieces=pieces, theory="wedges"), _wedge(name, loaded, unit)


def _wedge(name: str, profile: Profile, factor: float) -> Wedge:
    forces = (factor * float(each[-1]) for each in (profile.weight, profile.horizontal, profile.vertical))
    return Wedge(name, tuple((x, y) for x, y in profile.planes[-1].tolist()), *forces)


def _pieces(levels: Array, thrusts: Array) -> list[Piece]:
    """The pressure that gives these thrusts down to each level. A steep bank pushes even at no depth."""
    pressures = (np.diff(thrusts[1:], prepend=0) / -np.diff(levels)).tolist()
    rows = zip(levels[1:].tolist(), levels[:-1].tolist(), pressures, strict=True)
    return [(low, high, pressure, pressure) for low, high, pressure in rows if abs(pressure) > 1e-9]


def _sums(thrusts: Sequence[Thrust], levels: Array, variable_share: float) -> tuple[Array, Array]:
    """The horizontal and the vertical force above each level."""
    across, down = np.zeros(len(levels)), np.zeros(len(levels))
    for thrust in thrusts:
        for (low, high, lower, upper), downward, _ in thrust.pushes:
            depth = np.clip(high - levels, 0, high - low)
            force = depth * (upper + (lower - upper) * depth / max(2 * (high - low), 1e-12))
            force *= variable_share if thrust.variable else 1.0
            across, down = across + force, down + downward * force
    return across, down
