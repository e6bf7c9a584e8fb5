"""EN 1997-1:2004, with the Eurocodes for concrete, masonry and earthquake."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from rw_bim.model.forces import Combination
from rw_bim.model.project.settings import Settings
from rw_bim.standards.bs8666 import BS8666
from rw_bim.standards.combinations import Combinations, combination, given_factors, overridden
from rw_bim.standards.en1992.materials import STRONGEST
from rw_bim.standards.en1992.plain import PlainEN1992
from rw_bim.standards.en1992.reinforced import EN1992
from rw_bim.standards.en1996 import EN1996
from rw_bim.standards.en1997.annex import Annex, annexes
from rw_bim.standards.en1997.combinations import design_approach
from rw_bim.standards.standard import Clauses, Standard

_reinforced = lru_cache(maxsize=32)(EN1992)


def _annex(settings: Settings) -> Annex:
    return annexes()[settings.annex]


class EN1997(Standard):
    name = "EN1997"
    clauses = Clauses(
        sliding="EN 1997-1 6.5.3",
        overturning="EN 1997-1 9.7.3",
        allowable_pressure="EN 1997-1 6.5.2.4",
        slip="EN 1997-1 9.7.2, 11.5.1",
        bending="EN 1992-1-1 6.1",
    )
    bar_shapes = BS8666()
    approaches = ("DA1", "DA2", "DA2*", "DA3")
    computes_crack_widths = True

    def __init__(self) -> None:
        self.annexes = tuple(annexes())

    def title(self, settings: Settings) -> str:
        parts = [f"EN 1997-1 {settings.approach}", "EN 1992-1-1"]
        parts += ["EN 1996-1-1"] * (settings.stem_material == "masonry")
        parts += ["EN 1998-5"] * (settings.seismic.acceleration > 0)
        return f"{', '.join(parts)} ({_annex(settings).title})"

    def static_combinations(self, settings: Settings) -> Combinations:
        return design_approach(
            settings.approach, _annex(settings), given_factors(settings), settings.loads.psi_2
        )

    def seismic_combination(self, settings: Settings) -> Combination:
        factors = overridden("SEISMIC", _annex(settings).factors["SEISMIC"], given_factors(settings))
        return combination("EQ", "EN 1998-5 7.3.2", factors | {"variable": settings.loads.psi_2})

    def reinforced_concrete(self, settings: Settings) -> EN1992:
        return _reinforced(settings.concrete, settings.steel, settings.method, _annex(settings).concrete)

    def plain_concrete(self, settings: Settings) -> PlainEN1992:
        return PlainEN1992(settings.concrete, _annex(settings).concrete)

    def plain_footing(self, settings: Settings) -> PlainEN1992:
        return self.plain_concrete(settings)

    def masonry(self, settings: Settings) -> EN1996:
        return EN1996(settings.masonry)

    def assumptions(self, settings: Settings) -> Iterator[str]:
        if settings.concrete.cylinder_strength > STRONGEST:
            yield f"{settings.concrete.strength_class} is checked as C50/60."

    def demanded_instead(self, settings: Settings) -> Mapping[str, object]:
        allowed = _annex(settings).approaches
        return {} if settings.approach in allowed else {"approach": allowed[0]}

    def warnings(self, settings: Settings, retained_height: float) -> Iterator[str]:
        annex = _annex(settings)
        if settings.approach not in annex.approaches:
            allowed = " and ".join(each.removeprefix("DA") for each in annex.approaches)
            yield f"The {annex.title} to EN 1997-1 allows Design Approach {allowed} alone."
        if least := annex.least_surcharge:
            loads, share = settings.loads, min(retained_height / least.from_height, 1)
            given = loads.permanent_surcharge + annex.factors["A2"]["variable"] * loads.variable_surcharge
            if given < 0.995 * share * least.pressure:
                yield (
                    f"{least.clause} asks for a design surcharge of at least {share * least.pressure:.3g} "
                    "kN/m² on a wall of this height (loads.variable_surcharge)."
                )


STANDARD = EN1997()
