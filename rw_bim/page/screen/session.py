"""What one browser tab has chosen, and its one way of changing the project file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nicegui import ui

from rw_bim.model.errors import InputError
from rw_bim.page.desk import Desk
from rw_bim.page.editing import Changes, Editor
from rw_bim.page.fields import without_place
from rw_bim.page.package import Package
from rw_bim.page.project_file import ProjectFile
from rw_bim.page.rows import Row


@dataclass
class Shared:
    """Between all tabs."""

    namesake: Path | None  # a project file that is only offered
    package: Package | None = None


@dataclass
class Session:
    desk: Desk
    shared: Shared
    prefix: str  # of every address, which holds the token
    keys: list[str] = field(default_factory=list)  # of the chosen walls; the last is the one shown
    unapplied: dict[Any, str] = field(default_factory=dict)  # by field: why its text is not in force
    tried: tuple[object, str] | None = None  # the change that is on trial, and the key of its wall
    refresh: Callable[[], None] = lambda: None

    @property
    def chosen(self) -> list[Row]:
        rows = self.desk.rows
        return [rows[key] for key in self.keys if key in rows]

    @property
    def row(self) -> Row | None:
        return next(reversed(self.chosen), None)

    @property
    def editor(self) -> Editor:
        """To read from."""
        return Editor(self.desk.file, [row.found for row in self.desk.rows.values()])

    def state_of(self, row: Row) -> str:
        """While a field shows one value and the checks have another, no wall has a verdict."""
        return "checking" if self.unapplied and row.is_checked else row.state

    def forget_deleted_fields(self) -> bool:
        """Whether there were any."""
        before, self.unapplied = (
            self.unapplied,
            {f: why for f, why in self.unapplied.items() if not f.is_deleted},
        )
        return before != self.unapplied

    def choose(self, keys: Sequence[str]) -> None:
        self.keys = list(keys)
        self.desk.first = keys[-1] if keys else ""
        self.refresh()

    def attempt(self, words: str, change: Callable[[Editor], object]) -> str:
        """Why the change is refused, if it is."""
        try:
            self.desk.edit(words, change, self.keys)
        except InputError as error:
            return without_place(error.message)
        return ""

    def edit(self, words: str, change: Callable[[Editor], object]) -> bool:
        """For a button, which has no field to show a refusal at."""
        if refusal := self.attempt(words, change):
            complain(refusal)
        self.refresh()
        return not refusal

    def give(self, words: str, changes: Changes, rows: Sequence[Row] = ()) -> bool:
        """To these walls, or to all."""
        return self.edit(words, setting(changes, rows))

    def undo(self) -> None:
        if self.is_trying and self.tried:
            self.keys = [self.tried[1]]
        self.desk.on_file(ProjectFile.undo)
        self.choose(self.keys)

    @property
    def is_trying(self) -> bool:
        changes = self.desk.file.changes
        return bool(self.tried and changes and changes[-1] is self.tried[0])


def setting(changes: Changes, rows: Sequence[Row]) -> Callable[[Editor], None]:
    """A drawing's unit holds for all its walls, wherever it is asked for."""
    if not rows or "drawing_unit" in changes:
        return lambda editor: editor.set_for_all(changes)
    return lambda editor: editor.set_for([row.found for row in rows], changes)


def complain(message: str) -> None:
    ui.notify(message, type="negative", multi_line=True, close_button="Close", timeout=0)
