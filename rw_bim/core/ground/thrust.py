"""The pressure of the retained soil and its water on one surface."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rw_bim.core.actions import Action, Sense, Theory
from rw_bim.core.distributed_loads import clipped, positive_part, resultant
from rw_bim.core.ground.coefficients import Coefficient
from rw_bim.core.ground.ground_loads import by_duration
from rw_bim.core.ground.pressure_plane import Back, Facet
from rw_bim.core.ground.strength import DesignSoil
from rw_bim.core.ground.weights import soil_bands, water_in_metres
from rw_bim.model.forces import Force, Piece
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.site import Site

STRESS = Formula("Effective vertical stress at its bottom", "sigma_2", "sigma_1 + gamma * h", "kN/m²")
STRESS_ABOVE = Formula("Stress from the ground above it", "sigma_1", "gamma * h", "kN/m²")
GROUND = Formula("Level of the ground on the pressure plane", "y_g", "y_0 + l * tan(beta)", "m")
TOP_PRESSURE = Formula("Horizontal pressure at its top", "p", "K_h * sigma_1", "kN/m²")
PRESSURE = Formula("Horizontal pressure at its bottom", "p", "K_h * sigma_2", "kN/m²")
COHESIVE_PRESSURE = Formula(
    "Horizontal pressure; tension is left out", "p", "K_h * sigma - 2 * c_d * sqrt(K_h)", "kN/m²"
)
BAND_FORCE = Formula("Horizontal force", "F", "(p_1 + p_2) / 2 * h", "kN/m")
BAND_LEVEL = Formula("Its level", "y", "y_2 + h * (2 * p_1 + p_2) / (3 * (p_1 + p_2))", "m")
DOWNWARD = Formula("Its vertical part", "V", "F * tan(i)", "kN/m")
SURCHARGE_FORCE = Formula("Horizontal force of the surcharge", "F", "K_h * q * h", "kN/m")
WATER_FORCE = Formula("Force of the water", "F_w", "gamma_w * h ** 2 / 2", "kN/m")
CRACK_WATER = Formula("Force of the water in the tension crack", "F_w", "gamma_w * z_c ** 2 / 2", "kN/m")


class Band(NamedTuple):
    """A level slice of one soil against one facet. Stresses are effective and vertical."""

    bottom: float
    top: float
    stress_bottom: float
    stress_top: float
    layer: int
    wet: bool
    slope: float
    facet: Facet
    coefficient: Coefficient


class Push(NamedTuple):
    """A horizontal pressure on a facet, and the vertical force that comes with each unit of it."""

    piece: Piece
    downward: float
    facet: Facet


class Thrust(NamedTuple):
    name: str
    pushes: Sequence[Push]
    variable: bool = False
    theory: Theory = ""
    sense: Sense = "drives"

    def scaled(self, share: float) -> "Thrust":
        pushes = [
            Push((a, b, share * p, share * q), down, facet) for (a, b, p, q), down, facet in self.pushes
        ]
        return self._replace(pushes=pushes)

    def action(self, bottom: float, *, vertical: bool) -> Action | None:
        """The part above a level."""
        horizontal = height = weight = lever = 0.0
        pieces = []
        for whole, downward, facet in self.pushes:
            part = [whole] if whole[0] >= bottom else clipped([whole], bottom, math.inf)
            force, moment = resultant(part)
            pieces += part
            horizontal += force
            height += moment
            if force and downward and vertical:
                weight += force * downward
                lever += force * downward * facet.x_at(moment / force)
        if horizontal <= 0:
            return None
        x = lever / weight if weight else self.pushes[-1].facet.x
        if self.theory and weight > 0 < x:  # the drag of a far load is not relied on to right the wall
            weight = min(weight, max(height, 0.0) / x)
        force_row = Force(self.name, horizontal, weight, x, height / horizontal)
        return Action(force_row, self.sense, self.variable, False, pieces, (), self.theory)


def record_resultant(w: Working, force: Force, pieces: Sequence[Piece]) -> None:
    """How a pressure diagram gives its row of the force tables. A curve has only its sums."""
    whole = len(pieces) == 1
    for number, (bottom, top, lower, upper) in enumerate(pieces if len(pieces) <= 4 else (), 1):
        if lower + upper:
            w.state(
                f"{force.name}: bottom" if whole else f"{force.name}, part {number}: bottom",
                "y_2",
                bottom,
                "m",
            )
            w(BAND_FORCE, p_1=upper, p_2=lower, h=top - bottom)
            w(BAND_LEVEL, y_2=bottom, h=top - bottom, p_1=upper, p_2=lower)
    if not whole:
        w.state(f"{force.name}, in all: force", "F", force.horizontal, "kN/m")
        w.state("Its level", "y", force.y, "m")
    if force.vertical and force.horizontal:
        w(DOWNWARD, F=force.horizontal, i=math.degrees(math.atan(force.vertical / force.horizontal)))


def water_pressure(
    weight: float, bottom: float, level: float, still: float
) -> tuple[Piece | None, list[Piece]]:
    """That of the still water, and what the water above it adds."""
    middle = max(still, bottom)
    extra = weight * (level - middle)
    rest = [(middle, level, extra, 0.0)] * (extra > 1e-9)
    if middle - bottom < 1e-9:
        return None, rest
    return (bottom, middle, weight * (middle - bottom), 0.0), [(bottom, middle, extra, extra)] * len(
        rest
    ) + rest


def along(band: Band, piece: Piece) -> Push:
    return Push(piece, math.tan(math.radians(band.coefficient.inclination)), band.facet)


class Backfill:
    """The soil against a surface, cut into bands, with the thrusts of its weight, surcharge and water."""

    def __init__(
        self,
        back: Back,
        site: Site,
        settings: Settings,
        soil: DesignSoil,
        at_rest: bool,
        working: Working,
        still_water: float,
    ) -> None:
        """Below the level `still_water`, in metres, the water in front balances that behind."""
        self.back, self.site, self.settings, self.soil, self.working = back, site, settings, soil, working
        self.theory = "at_rest" if at_rest else back.theory
        self.bands: list[Band] = []
        self._earth: list[Push] = []
        if site.slope and (run := min(back.x * 1000, site.crest) - site.retained_from) > 1e-6:
            working.heading("Sloping ground")
            working(GROUND, y_0=site.retained_level / 1000, l=run / 1000, beta=site.slope)
        working.heading(f"Pressure on {back.name}")
        self._press()
        self.of_soil = [Thrust("Earth pressure", self._earth), *self._surcharges()]
        self.thrusts = [*self.of_soil, *self._water(still_water)]

    def _press(self) -> None:
        back, site, w = self.back, self.site, self.working
        water, stress = water_in_metres(site.water_level), 0.0
        for layer, high, low, wet in soil_bands(
            site.strata_behind, water, back.ground, back.facets[-1].bottom
        ):
            stratum = site.strata_behind[layer]
            gamma = stratum.unit_weight
            if wet:
                gamma = stratum.saturated_unit_weight - self.settings.ground.water_unit_weight
            for facet in back.facets:
                top, bottom = min(high, facet.top), max(low, facet.bottom)
                if top > bottom:
                    upper = stress + gamma * (high - top)
                    w.heading(f"Soil from {top:.3f} m down to {bottom:.3f} m" + ", under water" * wet)
                    if high > top and not stress:
                        w(STRESS_ABOVE, gamma=gamma, h=high - top)
                    lower = w(STRESS, sigma_1=upper, gamma=gamma, h=top - bottom)
                    self._band(Band(bottom, top, lower, upper, layer, wet, 0.0, facet, Coefficient(0, 0)))
            stress += gamma * (high - low)

    def _band(self, band: Band) -> None:
        """Behind a slope that turns level the pressure is the lesser of the two cases' (Jenne's method)."""
        site, x = self.site, self.back.x * 1000
        slope = site.slope if x < site.crest else 0.0
        sloping = band._replace(slope=slope, coefficient=self._coefficient(band, slope))
        if not slope or math.isinf(site.crest):
            self._add(sloping)
            return
        rise = site.retained_level_at(site.crest) / 1000 - self.back.ground
        extra = rise * site.strata_behind[0].unit_weight
        level = band._replace(
            stress_bottom=band.stress_bottom + extra,
            stress_top=band.stress_top + extra,
            coefficient=self._coefficient(band, 0.0),
        )
        k_slope, k_level = sloping.coefficient.horizontal, level.coefficient.horizontal
        crossing = k_level * extra / (k_slope - k_level) if k_slope > k_level else math.inf
        share = (crossing - band.stress_top) / (band.stress_bottom - band.stress_top)
        share = min(max(share, 0.0), 1.0)
        middle = band.top - share * (band.top - band.bottom)
        stress = band.stress_top + share * (band.stress_bottom - band.stress_top)
        if share > 0:
            self._add(sloping._replace(bottom=middle, stress_bottom=stress))
        if share < 1:
            self.working.state("Weight of the slope above this ground, as a load", "q_s", extra, "kN/m²")
            self._add(level._replace(top=middle, stress_top=stress + extra))

    def _coefficient(self, band: Band, slope: float) -> Coefficient:
        return self.soil.active(self.theory, band.layer, slope, band.facet.lean, self.back.friction)

    def _add(self, band: Band) -> None:
        w, k = self.working, band.coefficient.horizontal
        cohesion = 0.0 if self.theory == "at_rest" else self.soil.behind[band.layer].cohesion
        if cohesion:
            upper = w(COHESIVE_PRESSURE, K_h=k, sigma=band.stress_top, c_d=cohesion)
            lower = w(COHESIVE_PRESSURE, K_h=k, sigma=band.stress_bottom, c_d=cohesion)
        else:
            upper = w(TOP_PRESSURE, K_h=k, sigma_1=band.stress_top) if band.stress_top else 0.0
            lower = w(PRESSURE, K_h=k, sigma_2=band.stress_bottom)
        self.bands.append(band)
        for piece in positive_part((band.bottom, band.top, lower, upper)):
            w(BAND_FORCE, p_1=piece[3], p_2=piece[2], h=piece[1] - piece[0])
            self._earth.append(along(band, piece))

    def spread(self, pressure: float, top: float = math.inf, bottom: float = -math.inf) -> list[Push]:
        """The pushes of a pressure on the ground, felt between two levels."""
        pushes = []
        for band in self.bands:
            high, low = min(band.top, top), max(band.bottom, bottom)
            if high > low:
                # A load on plan weighs less on a wedge whose back and top both lean.
                lean, slope = math.radians(band.facet.lean), math.radians(band.slope)
                k = band.coefficient.horizontal / (1 + math.tan(lean) * math.tan(slope))
                self.working(SURCHARGE_FORCE, K_h=k, q=pressure, h=high - low)
                pushes.append(along(band, (low, high, k * pressure, k * pressure)))
        return pushes

    def _surcharges(self) -> Iterator[Thrust]:
        loads = self.settings.loads
        for word, pressure, variable in by_duration(loads.permanent_surcharge, loads.variable_surcharge):
            self.working.heading(f"Surcharge, {word}")
            yield Thrust(f"Surcharge, {word}", self.spread(pressure), variable)

    def _water(self, still: float) -> Iterator[Thrust]:
        back, weight = self.back, self.settings.ground.water_unit_weight
        bottom = back.facets[-1].bottom
        level = max(water_in_metres(self.site.water_level), bottom)
        if level > bottom:
            self.working.heading("Water behind")
            self.working(WATER_FORCE, gamma_w=weight, h=level - bottom)
            balanced, rest = water_pressure(weight, bottom, level, still)
            if rest:
                yield Thrust("Water behind", [push for piece in rest for push in self._on_facets(piece)])
            if balanced:
                yield Thrust("Still water behind", self._on_facets(balanced), sense="uplift")
        if self.settings.method.water_in_cracks:
            pushes = [push for crack in self._cracks() for push in self._crack_water(*crack, level)]
            if pushes:
                yield Thrust("Water in the tension crack", pushes)

    def _cracks(self) -> Iterator[tuple[float, float]]:
        """The bottom and top of each stretch where the soil would pull, at the surface or under a layer."""
        if not self.bands:
            return
        tops = [self.bands[0].top, *(push.piece[0] for push in self._earth)]
        bottoms = [*(push.piece[1] for push in self._earth), self.bands[-1].bottom]
        yield from ((bottom, top) for bottom, top in zip(bottoms, tops, strict=True) if top > bottom + 1e-9)

    def _crack_water(self, bottom: float, top: float, water_table: float) -> list[Push]:
        """What a crack full to its top adds to the ground water's pressure."""
        if top <= water_table:
            return []
        w, weight = self.working, self.settings.ground.water_unit_weight
        w.heading(
            f"Tension crack from {top:.3f} m down to {bottom:.3f} m, where the pressure would be negative"
        )
        depth = w.state("Its depth above the ground water", "z_c", top - max(bottom, water_table), "m")
        w(CRACK_WATER, gamma_w=weight, z_c=depth)
        pushes = self._on_facets((top - depth, top, weight * depth, 0.0))
        if water_table > bottom:
            pushes += self._on_facets((bottom, water_table, weight * depth, weight * depth))
        return pushes

    def _on_facets(self, piece: Piece) -> list[Push]:
        return [
            Push(part, math.tan(math.radians(facet.lean)), facet)
            for facet in self.back.facets
            for part in clipped([piece], facet.bottom, facet.top)
        ]
