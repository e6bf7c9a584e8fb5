"""Civil Engineering Code of Practice No. 2: factors of safety on unfactored forces."""

from dataclasses import replace

from rw_bim.model.project.settings import Settings
from rw_bim.standards.bs8110.standard import BENDING, BritishStandard, with_members
from rw_bim.standards.combinations import Combinations, combination, given_factors, overridden
from rw_bim.standards.standard import Clauses

_SAFETY = {"sliding": 2.0, "overturning": 2.0, "slip": 1.5, "flotation": 1.2}


class CP2(BritishStandard):
    name = geotechnical_title = "CP2"
    clauses = Clauses("CP2", "CP2", "CP2", "CP2, Bishop's method", BENDING)

    def static_combinations(self, settings: Settings) -> Combinations:
        given = given_factors(settings)
        safety = overridden("CP2", _SAFETY, given)
        flotation = safety.pop("flotation")
        stable = combination("CP2", "CP2", safety | {"passive": safety["sliding"]})
        return with_members(replace(stable, safety_factors=True), {}, flotation, given)


STANDARD = CP2()
