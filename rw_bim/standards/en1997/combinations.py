"""The design approaches of EN 1997-1 2.4.7.3.4."""

from dataclasses import replace
from functools import lru_cache

from rw_bim.model.forces import Combination
from rw_bim.model.project.method import Factors
from rw_bim.standards.combinations import Combinations, combination, overridden
from rw_bim.standards.en1997.annex import Annex


@lru_cache(maxsize=64)
def design_approach(approach: str, annex: Annex, given: Factors | None, psi_2: float) -> Combinations:
    sets = {name: overridden(name, factors, given) for name, factors in annex.factors.items()}

    def combined(name: str, clause: str, *names: str) -> Combination:
        return combination(name, f"EN 1997-1 {clause}", {k: v for n in names for k, v in sets[n].items()})

    unfactored = Combination("SLS-characteristic", "EN 1990 (6.14b)")
    if approach == "DA1":
        slip = combined("DA1-C2", "2.4.7.3.4.2", "A2", "M2", "R1")
        own: tuple[Combination, ...] = (combined("DA1-C1", "2.4.7.3.4.2", "A1", "M1", "R1"), slip)
    elif approach == "DA3":
        slip = combined("DA3", "2.4.7.3.4.4", "A2", "M2", "R3")
        first = sets["A1"]
        own = (replace(slip, structural_permanent=first["permanent"], structural_variable=first["variable"]),)
    else:
        slip = combined(approach, "2.4.7.3.4.3", "A1", "M1", "R2")
        own = (replace(slip, resistance_under=unfactored if approach == "DA2*" else None),)
    equilibrium = combined("EQU", "2.4.7.2", "EQU")
    return Combinations(
        sliding=own,
        overturning=(*own, equilibrium),
        bearing=own,
        allowable=(unfactored,),
        slip=(slip,),
        flotation=combined("UPL", "2.4.7.4", "UPL"),
        members=own,
        service=combination("SLS", "EN 1990 (6.16b)", {"variable": psi_2}),
        equilibrium=equilibrium,
    )
