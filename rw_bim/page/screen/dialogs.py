"""A new wall, a dropped file, and the writing of the package."""

from collections import Counter
from functools import partial

from nicegui import ui

from rw_bim.model.project.keys import keys_by_name, nest
from rw_bim.page import fields, handed
from rw_bim.page.package import Package
from rw_bim.page.rows import STATES
from rw_bim.page.screen.inputs import control
from rw_bim.page.screen.parts import Part, box, button, counted, heading
from rw_bim.page.screen.session import Session, complain
from rw_bim.pipeline.formats import INPUT_SUFFIXES

_FIRST_SIZES = dict(zip((*fields.MAIN_SIZES, "length"), (3000, 300, 800, 1900, 400, 10_000), strict=True))
_MOST_FILES = 30


class Dropping(ui.element, component="dropping.js"):
    def __init__(self, session: Session) -> None:
        super().__init__()
        most = session.desk.reader.limits.max_file_mb
        self.props["address"] = f"{session.prefix}/handed"
        self.props.update(accept=",".join(INPUT_SUFFIXES), most=most * 1e6, tooLarge=handed.too_large(most))
        self.on("refused", lambda event: complain(str(event.args["message"])))

    def opener(self, words: str, look: str) -> None:
        """A browser opens its file dialog only in the click itself."""
        button(words, None, look, "folder_open").on("click", js_handler=f"() => getElement({self.id}).pick()")


def _dialog() -> ui.dialog:
    with ui.context.client.content:
        dialog = ui.dialog(value=True)
    return dialog.on("hide", dialog.delete)


def type_a_wall(session: Session) -> None:
    keys, controls = keys_by_name(), {}
    with _dialog() as dialog, box("dialog"):
        heading("Type a wall", 2)
        for name, value in {"name": session.editor.free_name("Wall"), **_FIRST_SIZES}.items():
            with box("field"):
                ui.label(fields.label(keys[name])).classes("name")
                controls[name] = control(keys[name], fields.label(keys[name]))
                controls[name].value = fields.text_of(value)
                ui.label(keys[name].help * name.startswith("section.")).classes("note")
        controls["name"].props("autofocus")
        error = ui.label().classes("error").props("role=alert")

        def add() -> None:
            values = {name: fields.value_of(each.value or "", keys[name]) for name, each in controls.items()}
            values["name"] = name = session.editor.free_name(str(values["name"] or "Wall"))
            given = nest({key: value for key, value in values.items() if value is not None})
            error.text = session.attempt(f"new wall {name}", lambda editor: editor.add(given))
            if not error.text:
                dialog.close()
                session.choose([f"{session.desk.file.path}|{name}"])

        for each in controls.values():
            each.on("keydown.enter", add, [])
        with box("buttons"):
            ui.space()
            button("Cancel", dialog.close, "flat")
            button("Add the wall", add, "unelevated")


def write_package(session: Session) -> None:
    desk, shared = session.desk, session.shared
    if not (shared.package and shared.package.is_running):
        desk.on_file(lambda file: file.follow_disk())
        if desk.file.changes and not desk.file.exists:
            desk.on_file(lambda file: file.save())
        if obstacle := next(iter(session.unapplied.values()), desk.file.fault or desk.file.unsaved):
            complain(f"The package is written from the saved project file. {obstacle}")
            return
        shared.package = Package(desk.arguments, desk.output, desk.reader)
    package = shared.package
    with _dialog().props("persistent") as dialog, box("dialog").props("role=status"):
        content = Part()

        def update() -> None:
            if package.is_running:
                content.show(True, partial(_running, package))
            else:
                content.show(False, partial(_done, package, session.prefix, dialog))

        update()
        ui.timer(0.2, update)


def _running(package: Package) -> None:
    heading("Writing the package", 2)
    words, bar = ui.label("Reading"), ui.linear_progress(0, show_value=False, size="10px")
    with box("buttons"):
        ui.space()
        button("Cancel", package.cancel)

    def update() -> None:
        words.text, bar.value = package.progress

    ui.timer(0.2, update)


def _done(package: Package, prefix: str, dialog: ui.dialog) -> None:
    if package.is_cancelled:
        heading("Cancelled", 2)
        ui.label(
            f"What is in {package.folder} may be from an earlier run. Write the package again before use."
        )
    elif package.files:
        heading("The package is written" + ", with faults" * bool(package.faults), 2)
        counts = Counter(package.statuses)
        ui.label("; ".join(f"{STATES[status][1]}: {number}" for status, number in counts.items()) + ".")
        if others := len(package.statuses) - counts["pass"]:
            ui.label(f"Only walls that pass have bars: {counted(others, 'wall')} got none.").classes("error")
        ui.label(f"{counted(len(package.files), 'file')} in {package.folder.absolute()}")
    else:
        heading("Nothing was written", 2)
    for fault in package.faults[:_MOST_FILES]:
        ui.label(fault).classes("error")
    with box("files"):
        for number, path in enumerate(package.files[:_MOST_FILES]):
            link = box("", "a").props("target=_blank")
            link.props["href"] = f"{prefix}/written?file={number}"
            with link:
                ui.label(path.name)
    with box("buttons"):
        ui.space()
        button("Close", dialog.close, "unelevated").props("autofocus")
