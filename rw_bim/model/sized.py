"""What sizing finds."""

from dataclasses import dataclass
from typing import NamedTuple

from rw_bim.model.project.sizing import CarbonRates, CostRates
from rw_bim.model.results import WallResult


class Amounts(NamedTuple):
    """For one metre of wall: m³, kg, m³, m² and m³. The steel is estimated from the section's bars."""

    concrete: float
    steel: float
    masonry: float
    formwork: float
    earthworks: float

    def priced(self, rates: CostRates | CarbonRates) -> float:
        return (
            self.concrete * rates.concrete
            + self.steel * rates.steel
            + self.masonry * rates.masonry
            + self.formwork * rates.formwork
            + self.earthworks * rates.earthworks
        )


class Option(NamedTuple):
    """A section, checked and measured."""

    result: WallResult
    amounts: Amounts

    @property
    def cost(self) -> float:
        """Of one metre."""
        return self.amounts.priced(self.result.wall.settings.sizing.cost)

    @property
    def carbon(self) -> float:
        """kg CO2e of one metre."""
        return self.amounts.priced(self.result.wall.settings.sizing.carbon)


@dataclass(frozen=True)
class Sized:
    """`result` is the sized wall's; or, where there is no `after`, says in its reason why not."""

    result: WallResult
    before: Option | None = None
    after: Option | None = None
    at_limits: tuple[str, ...] = ()  # keys of Sizing that hold the answer back, or rule out any answer
    exhaustive: bool = False  # every section within the limits was weighed
