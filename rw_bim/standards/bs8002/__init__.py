"""BS 8002:1994: equilibrium with the soil's strength only partly mobilised."""

from collections.abc import Iterator

from rw_bim.model.project.settings import Settings
from rw_bim.standards.bs8110.standard import BENDING, BritishStandard, with_members
from rw_bim.standards.combinations import Combinations, combination, given_factors, overridden
from rw_bim.standards.standard import Clauses

_MOBILISATION = {"friction": 1.2, "cohesion": 1.2, "undrained": 1.5}  # 3.2.4 and 3.2.5
_INTERFACE = 0.75  # 3.2.6
_FLOTATION = 1.1  # BS 8007 2.2.2
_LEAST_SURCHARGE = 10.0  # kN/m², 3.3.4.1


class BS8002(BritishStandard):
    name, geotechnical_title = "BS8002", "BS 8002:1994"
    clauses = Clauses("BS 8002 4.2.2.3", "BS 8002 4.2.2", "BS 8002 3.2", "BS 8002, Bishop's method", BENDING)

    def static_combinations(self, settings: Settings) -> Combinations:
        given = given_factors(settings)
        strengths = {} if settings.method.design_angles_given else overridden("BS8002", _MOBILISATION, given)
        strengths = strengths | {"interface": _INTERFACE}
        return with_members(combination("BS8002", "BS 8002 3.2", strengths), strengths, _FLOTATION, given)

    def warnings(self, settings: Settings, retained_height: float) -> Iterator[str]:
        if settings.loads.variable_surcharge + settings.loads.permanent_surcharge < _LEAST_SURCHARGE:
            yield f"BS 8002 asks for a surcharge of at least {_LEAST_SURCHARGE:g} kN/m² on most walls."


STANDARD = BS8002()
