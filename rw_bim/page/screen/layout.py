"""The whole screen, which follows the desk."""

import time
from collections.abc import Callable
from functools import partial

from nicegui import ui
from nicegui.events import KeyEventArguments

from rw_bim.model.errors import InputError
from rw_bim.page.project_file import ProjectFile
from rw_bim.page.rows import STATES
from rw_bim.page.screen import dialogs
from rw_bim.page.screen.forms import Forms
from rw_bim.page.screen.parts import Part, box, button, heading
from rw_bim.page.screen.session import Session, complain
from rw_bim.page.screen.view import View
from rw_bim.page.screen.wall_list import WallList
from rw_bim.page.screen.wall_panel import WallPanel

_LOOK_EVERY = 0.03  # seconds
_LIST_EVERY = 0.5  # while other walls than the chosen one get their verdicts
_MOST_FAULTS = 3


class Layout:
    def __init__(self, session: Session) -> None:
        self._session, self._desk = session, session.desk
        self._seen: tuple[int, object, float] = (-1, None, 0)
        self._is_refreshing = False
        ui.colors(primary="#17497a", negative="#a4161a")
        self._dropping = dialogs.Dropping(session)
        with box("top", "header"):
            heading("rw-bim", 1)
            self._saved, self._doing = ui.label().classes("saved"), ui.label().classes("doing")
            ui.space()
            self._undo = button("Undo", session.undo, "flat", "undo")
            self._dropping.opener("Open a file", "flat")
            button("Type a wall", partial(dialogs.type_a_wall, session), "flat", "add")
            self._write = button("Write the package", partial(dialogs.write_package, session), "unelevated")
            self._write.props["title"] = f"Model, drawings, schedules and report, in {self._desk.output}"
        self._banners, self._start = Part("banners"), Part("start")
        with box("columns3", "main") as self._main:
            self._list = WallList(session)
            with ui.splitter(horizontal=True, value=37, limits=(10, 85)).classes("middle") as splitter:
                with splitter.before:
                    self._view = View(session)
                with splitter.after, box("wall", "section").props('aria-label="The chosen wall"'):
                    self._panel = WallPanel(session)
            with box("values", "section").props("aria-label=Values"):
                self._forms = Forms(session)
        ui.keyboard(self._on_key, repeating=False, ignore=["input", "textarea"])
        session.refresh = self._refresh
        self._refresh()
        ui.timer(_LOOK_EVERY, self._follow)

    def _on_key(self, event: KeyEventArguments) -> None:
        if event.action.keydown and event.key == "z" and (event.modifiers.ctrl or event.modifiers.meta):
            self._session.undo()

    def _follow(self) -> None:
        revision, row, when = self._seen
        is_urgent = self._session.row is not row or not self._desk.doing
        if revision != self._desk.revision and (is_urgent or time.monotonic() > when + _LIST_EVERY):
            self._refresh()

    def _refresh(self) -> None:
        if self._is_refreshing:
            return
        self._is_refreshing = True
        try:
            self._choose_one()
            self._seen = self._desk.revision, self._session.row, time.monotonic()
            self._forms.update()
            self._panel.update()
            if self._session.forget_deleted_fields():
                self._panel.update()
            self._list.refresh()
            self._view.refresh()
            self._frame()
        finally:
            self._is_refreshing = False

    def _choose_one(self) -> None:
        """A wall that has just been added is waited for."""
        session, rows, ranks = self._session, self._desk.rows, list(STATES)
        if rows and not session.chosen and (not session.keys or not self._desk.doing):
            session.choose([min(rows.values(), key=lambda row: ranks.index(row.state)).key])

    def _frame(self) -> None:
        desk, file = self._desk, self._desk.file
        saved = "is saved" if file.exists else "will hold your changes"
        self._saved.text = f"{file.path.name} {'is NOT saved' if file.unsaved else saved}" * (not file.fault)
        self._saved.props["title"] = str(file.path.absolute())
        self._doing.text = desk.doing and f"{desk.doing}…"
        self._undo.enabled = bool(file.changes)
        self._undo.props["title"] = f"Undo: {file.changes[-1].words}" if file.changes else ""
        self._write.enabled = any(row.is_checked for row in desk.rows.values())
        broken = {name: source.fault for name, source in desk.sources.items() if source.fault}
        namesake = None if file.changes else self._session.shared.namesake
        facts = (file.fault, file.unsaved, file.in_conflict, namesake, broken, desk.faults)
        self._banners.show(facts, partial(self._tell, broken))
        has_content = bool(desk.rows) or (
            len(desk.sources) > len(broken) and not desk.doing and not file.fault
        )
        self._main.visible, self._start.element.visible = has_content, not has_content
        self._start.show((desk.doing, bool(file.fault)), self._welcome)

    def _tell(self, broken: dict[str, str]) -> None:
        desk, file, namesake = self._desk, self._desk.file, self._session.shared.namesake

        def on_file(act: Callable[[ProjectFile], object]) -> Callable[[], None]:
            return partial(desk.on_file, act)

        if file.fault:
            _banner(f"{file.fault}. Mend it in a text editor, and this page will follow.", {})
        elif file.in_conflict:
            answers = {
                "Take the file's values": on_file(ProjectFile.load),
                "Overwrite it with this page's": on_file(lambda file: file.save(overwrite=True)),
            }
            _banner(f"{file.path} was changed by another program, so your last change is not saved.", answers)
        elif file.unsaved:
            _banner(f"Your changes are not saved. {file.unsaved}.", {"Save again": on_file(ProjectFile.save)})
        if namesake and not file.changes:
            words = f"There is a project file {namesake} here. Without it, your changes go to {file.path}."
            _banner(words, {f"Use {namesake}": self._use_namesake}, "offer")
        for name, fault in broken.items():
            _banner(fault, {"Close this file": partial(desk.remove, name)})
        for fault in desk.faults[:_MOST_FAULTS]:
            _banner(fault, {}, "offer")
        if more := desk.faults[_MOST_FAULTS:]:
            with ui.expansion(f"And {len(more)} more").props("dense").classes("banner offer"):
                for fault in more:
                    ui.label(fault)

    def _use_namesake(self) -> None:
        shared = self._session.shared
        try:
            if shared.namesake:
                self._desk.use_project(shared.namesake)
                shared.namesake = None
        except InputError as error:
            complain(str(error))

    def _welcome(self) -> None:
        if self._desk.doing:
            ui.spinner(size="40px")
            heading(f"{self._desk.doing}…", 2)
        elif not self._desk.file.fault:
            heading("Check a retaining wall", 2)
            ui.label(
                "Drop a model (IFC), a drawing (DXF, DWG), a table of walls or a project file on this page."
            )
            with box("buttons"):
                self._dropping.opener("Choose a file", "outline")
                button("Start from a typed wall", partial(dialogs.type_a_wall, self._session), "unelevated")
            ui.label("Nothing leaves this computer.").classes("note")


def _banner(words: str, answers: dict[str, Callable[[], None]], kind: str = "") -> None:
    with box(f"banner {kind}").props("role=alert"):
        ui.label(words)
        for answer, act in answers.items():
            button(answer, act)
