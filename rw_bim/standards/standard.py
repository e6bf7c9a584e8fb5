"""All that the rest of the program may ask of a standard."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.forces import Combination
from rw_bim.model.project.settings import Settings
from rw_bim.standards.bar_shapes import BarShapes
from rw_bim.standards.combinations import Combinations, with_conventions, with_earthquake
from rw_bim.standards.reinforced import ReinforcedCode
from rw_bim.standards.unreinforced import MasonryCode, PlainFootingCode, UnreinforcedCode


class Clauses(NamedTuple):
    """What the checks of the wall as a whole cite."""

    sliding: str
    overturning: str
    allowable_pressure: str
    slip: str
    bending: str


class Standard(ABC):
    name: str  # the value of `code`
    clauses: Clauses
    bar_shapes: BarShapes
    approaches: tuple[str, ...] = ()  # the values of `approach` that it heeds
    annexes: tuple[str, ...] = ()  # likewise of `annex`
    computes_crack_widths: bool = False  # under a quasi-permanent combination

    @abstractmethod
    def title(self, settings: Settings) -> str:
        """The standards in force, as an engineer names them."""

    def required(self, settings: Settings) -> Mapping[str, object]:
        """Further keys that it cannot do without, each with its value or None."""
        return {}

    def combinations(self, settings: Settings) -> Combinations:
        """Its own, with the user's conventions and any earthquake."""
        static = with_conventions(self.static_combinations(settings), settings.method)
        if not settings.seismic.acceleration:
            return static
        return with_earthquake(static, self.seismic_combination(settings), settings)

    @abstractmethod
    def static_combinations(self, settings: Settings) -> Combinations: ...

    def seismic_combination(self, settings: Settings) -> Combination:
        """Its factors; the accelerations are added to it."""
        raise UnsupportedError(f'{self.name} has no rules for an earthquake; write code = "EN1997"')

    @abstractmethod
    def reinforced_concrete(self, settings: Settings) -> ReinforcedCode: ...

    def plain_concrete(self, settings: Settings) -> UnreinforcedCode:
        raise UnsupportedError(f"{self.name} has no rules for a stem of plain concrete")

    def plain_footing(self, settings: Settings) -> PlainFootingCode:
        raise UnsupportedError(f"{self.name} has no rules for a toe, heel or key of plain concrete")

    def masonry(self, settings: Settings) -> MasonryCode:
        raise UnsupportedError(f"{self.name} has no rules for masonry")

    def unreinforced_stem(self, settings: Settings) -> UnreinforcedCode:
        return (
            self.masonry(settings) if settings.stem_material == "masonry" else self.plain_concrete(settings)
        )

    def assumptions(self, settings: Settings) -> Iterable[str]:
        return ()

    def demanded_instead(self, settings: Settings) -> Mapping[str, object]:
        """Keys to which the user gave a value that it does not allow, each with the one that it asks for."""
        return {}

    def warnings(self, settings: Settings, retained_height: float) -> Iterable[str]:
        return ()
