"""What is open: the inputs, the project file and each wall's result, kept up to date in the background."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from rw_bim.batch.job import unmet_match
from rw_bim.batch.tasks import results_of
from rw_bim.model.errors import FileError, InputError
from rw_bim.model.results import WallResult
from rw_bim.model.scenery import Scenery
from rw_bim.model.wall import Reading, Wall
from rw_bim.page.editing import Editor
from rw_bim.page.project_file import ProjectFile, Stamp, stamp_of
from rw_bim.page.rows import Row
from rw_bim.page.sources import Reader, bearing_on
from rw_bim.pipeline import checking
from rw_bim.pipeline.faults import unexpected
from rw_bim.pipeline.formats import DRAWINGS, MODELS
from rw_bim.pipeline.reading import with_settings
from rw_bim.readers.typed.layering import fits
from rw_bim.readers.typed.project import NO_PROJECT, Project

_LOOK_EVERY = 0.25  # seconds, for a change on disk
_TO_SHOW = 0.25  # seconds for the screen to show the chosen wall, before the others take the processor


@dataclass
class Source:
    """One version of an input."""

    path: Path
    stamp: Stamp
    read_with: Project | None = None
    reading: Reading = field(default_factory=lambda: Reading(()))
    own: Project = NO_PROJECT
    fault: str = ""
    scenery: Scenery | None = None
    scenery_fault: str = ""

    @property
    def has_scenery(self) -> bool:
        return self.path.suffix.lower() in MODELS + DRAWINGS


class _Checked(NamedTuple):
    stamp: Stamp
    wall: Wall
    result: WallResult


class Desk:
    """Every change marks all verdicts as out of date at once, before any is worked out again."""

    def __init__(self, inputs: Iterable[Path], project: Path, output: Path, reader: Reader) -> None:
        self.sources = {str(path): Source(path, stamp_of(path)) for path in inputs}
        self.file, self.output, self.reader = ProjectFile(project, reader.limits), output, reader
        self.rows: dict[str, Row] = {}
        self.faults: list[str] = []
        self.doing = "Starting"  # empty when all is up to date
        self.first = ""  # the key of the wall that the user looks at
        self.revision = 0  # rises with whatever a screen should show
        self._generation = 1  # rises with whatever puts verdicts out of date
        self._changed = threading.Condition()
        self._is_open = True
        self._checked: dict[str, _Checked] = {}

    def start(self) -> None:
        for work in (self._keep_checking, self._keep_watching, self._keep_drawing):
            threading.Thread(target=work, daemon=True).start()

    def close(self) -> None:
        with self._changed:
            self._is_open = False
            self._changed.notify_all()

    @property
    def arguments(self) -> list[str]:
        """With which `check` and `design` do the same walls."""
        project = str(self.file.path)
        inputs = [name for name, source in self.sources.items() if not source.fault]
        inputs += [project] * bool(self.file.project.walls)
        return [*inputs, *["-p", project] * self.file.exists]

    def edit(self, words: str, change: Callable[[Editor], object], keys: Sequence[str] = ()) -> bool:
        """Whether anything changed. Raises InputError, and changes nothing, for a value that is refused.

        `keys` are of walls that the values must suit.
        """
        with self._changed:
            file = self.file
            if file.fault:
                raise InputError(str(file.path), "mend the project file first")
            editor = Editor(file, [row.found for row in self.rows.values()])
            change(editor)
            if editor.text == file.text:
                return False
            for row in (self.rows[key] for key in keys if key in self.rows and self.rows[key].wall.selected):
                source = self.sources.get(row.found.source)
                own = source.own if source else editor.project
                for error in with_settings(Reading((row.found,)), editor.project, own).errors:
                    raise error
            file.change(editor.text, editor.project, words)
            self._outdate()
        return True

    def on_file(self, act: Callable[[ProjectFile], object]) -> None:
        """Undo, save or load."""
        with self._changed:
            act(self.file)
            self._outdate()

    def use_project(self, path: Path) -> None:
        """Raises InputError for a file that is no sound project file."""
        file = ProjectFile(path, self.reader.limits)
        if file.fault:
            raise InputError(path.name, file.fault.removeprefix(f"{path}: "))
        with self._changed:
            self.file = file
            self._outdate()

    def add(self, path: Path) -> None:
        with self._changed:
            self.sources = self.sources | {str(path): Source(path, stamp_of(path))}
            self._outdate()

    def remove(self, name: str) -> None:
        with self._changed:
            self.sources = {other: source for other, source in self.sources.items() if other != name}
            self._outdate()

    def _outdate(self) -> None:
        self._generation += 1
        self._show({key: replace(row, is_current=False) for key, row in self.rows.items()}, "Checking")
        self._changed.notify_all()

    def _show(self, rows: dict[str, Row], doing: str) -> None:
        """A new dict each time, as screens read it from their own thread."""
        self.rows, self.doing = rows, doing
        self.revision += 1

    def _keep_watching(self) -> None:
        while self._is_open:
            with self._changed:
                self._changed.wait(_LOOK_EVERY)
                if self.file.follow_disk():
                    self._outdate()
                for source in self.sources.values():
                    if stamp_of(source.path) != source.stamp:
                        self.add(source.path)

    def _keep_drawing(self) -> None:
        def due() -> list[Source]:
            read = (each for each in self.sources.values() if each.read_with and not each.fault)
            return [each for each in read if each.has_scenery and each.scenery is None]

        while True:
            with self._changed:
                self._changed.wait_for(lambda: due() or not self._is_open, _LOOK_EVERY)
                if not self._is_open:
                    return
            for source in due():
                try:
                    source.scenery = self.reader.scenery(source.path)
                except FileError as error:
                    source.scenery, source.scenery_fault = Scenery(), error.message
                with self._changed:
                    self.revision += 1

    def _keep_checking(self) -> None:
        done = 0
        while True:
            with self._changed:
                while done == self._generation and self._is_open:
                    self._changed.wait()
                if not self._is_open:
                    return
                done = self._generation
            try:
                self._bring_up_to_date(done)
            except Exception as error:
                self.faults = [unexpected(error)]
                self._publish(done, {}, "")

    def _publish(self, generation: int, rows: dict[str, Row], doing: str) -> bool:
        """False if there has been a change since this work began."""
        with self._changed:
            if is_wanted := generation == self._generation and self._is_open:
                self._show(rows, doing)
            return is_wanted

    def _bring_up_to_date(self, generation: int) -> None:
        project, rows, faults = self.file.project, dict[str, Row](), list[str]()
        if self.file.fault:
            self.faults = []
            self._publish(generation, {}, "")
            return
        typed = Source(self.file.path, None, project, Reading(project.walls), project)
        sources = (*self.sources.values(), typed)
        stamps = {str(source.path): source.stamp for source in sources}
        for source in sources:
            if source is not typed and source.read_with != (bearing := bearing_on(source.path, project)):
                self._publish(generation, self.rows, f"Reading {source.path.name}")
                self._read(source, bearing)
            faults += map(str, source.reading.errors)
            rows |= {row.key: row for row in self._rows_of(source, project)}
        found = [row.found for row in rows.values()]
        unmet = (each for each in dict.fromkeys(project.patterns) if not any(fits([each], w) for w in found))
        self.faults = faults + [unmet_match(project.source, pattern) for pattern in unmet]
        due = [key for key, row in rows.items() if row.state == "checking"]
        row = None
        while self._publish(generation, rows, f"Checking, {len(due)} to go" * bool(due)) and due:
            if row and row.key == self.first and self._is_outdated_within(_TO_SHOW, generation):
                return
            row = rows[due.pop(due.index(self.first) if self.first in due else 0)]
            (result,) = results_of(Reading((row.wall,)), checking.design).walls
            self._checked[row.key] = _Checked(stamps[row.found.source], row.wall, result)
            rows = rows | {row.key: replace(row, result=result, is_current=True)}

    def _is_outdated_within(self, seconds: float, generation: int) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: generation != self._generation, seconds)

    def _read(self, source: Source, bearing: Project) -> None:
        try:
            (source.reading, source.own), source.fault = self.reader.walls(source.path, bearing), ""
        except FileError as error:
            source.reading, source.own, source.fault = Reading(()), NO_PROJECT, str(error)
        source.read_with = bearing

    def _rows_of(self, source: Source, project: Project) -> Iterable[Row]:
        """A wall that is just as it was keeps its result."""
        layered = with_settings(source.reading, project, source.own)
        for found, wall in zip(source.reading.walls, layered.walls, strict=True):
            row = Row(found, wall)
            if row.is_checked and not wall.selected:
                yield Row(found, wall, WallResult(wall, "needs_input", reason=wall.why), is_current=True)
            elif row.is_checked and (last := self._checked.get(row.key)):
                yield Row(found, wall, last.result, last.stamp == source.stamp and last.wall == wall)
            else:
                yield row
