"""What BS 8002 and CP2 share: one combination for stability, and members to BS 8110 and BS 5628."""

from dataclasses import replace
from functools import lru_cache

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.forces import Combination
from rw_bim.model.project.method import Factors
from rw_bim.model.project.settings import Settings
from rw_bim.standards.bs5628 import BS5628
from rw_bim.standards.bs8110.plain import PlainBS8110
from rw_bim.standards.bs8110.reinforced import BS8110
from rw_bim.standards.bs8666 import BS8666
from rw_bim.standards.combinations import Combinations, FactorSet, combination, overridden
from rw_bim.standards.standard import Standard
from rw_bim.standards.unreinforced import PlainFootingCode

BENDING = "BS 8110-1 3.4.4"
_LOAD_FACTORS = {"permanent": 1.4, "permanent_favourable": 1.0, "variable": 1.6}  # Table 2.1

_reinforced = lru_cache(maxsize=32)(BS8110)


def with_members(
    stable: Combination, strengths: FactorSet, flotation: float, given: Factors | None
) -> Combinations:
    """`strengths` are the factors on the soil, which presses on the members at rest."""
    factors = {**overridden("BS8110", _LOAD_FACTORS, given), **strengths}
    members = replace(combination("BS8110", "BS 8110-1 Table 2.1", factors), at_rest=True)
    floating, only = Combination("UPL", stable.clause, permanent=flotation), (stable,)
    return Combinations(only, only, (), only, only, floating, (members,), members_weigh_heavy=True)


class BritishStandard(Standard):
    geotechnical_title: str
    bar_shapes = BS8666()

    def title(self, settings: Settings) -> str:
        masonry = ", BS 5628-1" * (settings.stem_material == "masonry")
        return f"{self.geotechnical_title}, BS 8110-1{masonry}"

    def required(self, settings: Settings) -> dict[str, object]:
        return {"base_soil.allowable_pressure": settings.base_soil.allowable_pressure}

    def reinforced_concrete(self, settings: Settings) -> BS8110:
        return _reinforced(settings.concrete, settings.steel, settings.method)

    def plain_concrete(self, settings: Settings) -> PlainBS8110:
        return PlainBS8110(settings.concrete)

    def plain_footing(self, settings: Settings) -> PlainFootingCode:
        raise UnsupportedError(
            "BS 8110 has no rule for a toe, heel or key of plain concrete; "
            'write base_material = "reinforced", or code = "EN1997"'
        )

    def masonry(self, settings: Settings) -> BS5628:
        return BS5628(settings.masonry)
