"""A candidate wall as the page lists it."""

from dataclasses import dataclass

from rw_bim.model.results import WallResult
from rw_bim.model.wall import Wall
from rw_bim.pipeline.reading import LEFT_OUT

# Each state's sign and word, so that colour is never the only sign. The most pressing come first.
STATES = {
    "fail": ("✕", "Fails"),
    "needs_input": ("?", "Needs input"),
    "unsupported": ("!", "Unsupported"),
    "checking": ("…", "Checking"),
    "pass": ("✓", "Passes"),
    "offered": ("+", "Offered"),
    "left_out": ("–", "Left out"),
    "other": ("·", "Not checked"),
}


@dataclass(frozen=True, eq=False)
class Row:
    found: Wall  # as its source has it
    wall: Wall  # with its settings, if it is selected
    result: WallResult | None = None
    is_current: bool = False  # otherwise `result` is of earlier values, and its verdict is not shown

    @property
    def key(self) -> str:
        return f"{self.found.source}|{self.found.id}"

    @property
    def is_checked(self) -> bool:
        """Also where a faulty value has set it aside."""
        return self.found.selected and self.wall.why != LEFT_OUT

    @property
    def current(self) -> WallResult | None:
        return self.result if self.is_current else None

    @property
    def state(self) -> str:
        if self.is_checked:
            return self.current.status if self.current else "checking"
        return "left_out" if self.found.selected else "offered" if self.wall.offered else "other"
