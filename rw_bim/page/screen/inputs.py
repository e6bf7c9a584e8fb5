"""One key of the project file as a field, built from the key's definition."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from nicegui import ui

from rw_bim.model.project.dimensions import section_values
from rw_bim.model.project.keys import Key, flatten
from rw_bim.page import fields
from rw_bim.page.editing import Changes
from rw_bim.page.rows import Row
from rw_bim.page.screen.parts import box, button, heading
from rw_bim.page.screen.session import Session, setting
from rw_bim.writers.report.inputs import key_label


class Scope(NamedTuple):
    """The walls that a form is for, or none for all, and what the project file has for just those."""

    rows: Sequence[Row]
    written: Mapping[str, object]
    particular: Mapping[str, object]  # what any [[wall]] gives to the wall that is shown

    @classmethod
    def of(cls, session: Session, rows: Sequence[Row]) -> "Scope":
        editor, shown = session.editor, session.row
        written = editor.shared_values([row.found for row in rows]) if rows else editor.project.values
        return cls(rows, written, editor.particular_values(shown.found) if shown else {})


def control(key: Key, name: str) -> Any:
    """An input, or a select where the key has choices."""
    choices = fields.choices(key)
    element: Any = ui.select(list(choices), clearable=True).props("options-dense") if choices else ui.input()
    element.props("dense outlined hide-bottom-space no-error-icon")
    element.props.update({"aria-label": name, "suffix": key.unit.name if key.unit else ""})
    return element


class Field:
    """Its text is applied on Enter or on leaving it."""

    def __init__(self, session: Session, key: Key, words: str = "") -> None:
        self._session, self.key, self._scope = session, key, Scope((), {}, {})
        self._applied, self._is_syncing = "", False
        self._control: Any
        with box("field") as self._box:
            self._box.props["data-key"] = key.name
            ui.label(words or fields.label(key)).classes("name")
            if fields.is_group(key):
                self._control = button("", self._open_group)
                self._control.props["aria-label"] = fields.full_label(key)
            else:
                self._control = control(key, fields.full_label(key))
                self._control.on_value_change(self._on_change)
                self._control.on("keydown.enter", self._apply, []).on("blur", self._apply, [])
                self._control.on("keydown.escape", self._revert, [])
            self._error = ui.label().classes("error").props("role=alert")
            self._note = ui.label().classes("note")
            ui.label(key.help).classes("help")

    @property
    def is_deleted(self) -> bool:
        return self._box.is_deleted

    def sync(self, scope: Scope) -> None:
        if [row.key for row in scope.rows] != [row.key for row in self._scope.rows]:
            self._forget()
        self._scope = scope
        if fields.is_group(self.key):
            self._control.text = f"{count} given, edit…" if (count := len(self._items())) else "Add…"
        elif self not in self._session.unapplied:
            self._show(fields.text_of(scope.written.get(self.key.name)))
        self._note.text = self._origin()

    def _show(self, text: str) -> None:
        self._applied, otherwise, props = text, self._otherwise(), self._control.props
        self._is_syncing = True
        if isinstance(self._control, ui.select):
            if text and text not in self._control.options:  # in another spelling
                self._control.set_options([*self._control.options, text])
            self._control.value = text or None
            shown = {"display-value": text or otherwise}
        else:
            self._control.value = text
            unit = self.key.unit.name if self.key.unit else ""
            shown = {"placeholder": otherwise, "suffix": unit * (not text or text[-1].isdigit())}
        self._is_syncing = False
        if any(props.get(name) != value for name, value in shown.items()):
            props.update(shown)
        is_lacking = not text and otherwise == "required"
        self._box.classes(replace="field" + " inherited" * (not text) + " lacking" * is_lacking)

    def _otherwise(self) -> str:
        """What holds while the field is empty."""
        values = {fields.text_of(self._in_force(row)) for row in self._scope.rows}
        text = "various" if len(values) > 1 else values.pop() if values else fields.text_of(self.key.default)
        meaning = re.search(r"(?:^|; )(\w+) if left out", self.key.help)
        return text or ("required" if self.key.required else meaning[1].lower() if meaning else "")

    def _in_force(self, row: Row) -> object:
        wall, name = row.wall, self.key.name
        if name.startswith("section.") and (section := wall.section):
            facing = section.mirrored() if wall.retained_side == "left" else section
            return flatten({"section": section_values(facing)}).get(name)
        return fields.in_force(wall.settings, name)

    def _origin(self) -> str:
        """Where the wall that is shown has another value than this form's."""
        row, name = self._session.row, self.key.name
        origin = row.wall.origins.get(name) if row else None
        if not row or not origin:
            return ""
        if self._scope.rows:
            return f"From the {origin}" * (origin != "project file")
        if origin == "project file" and name not in self._scope.particular:
            return ""
        value = "others" if self.key.children else fields.text_of(self._in_force(row))
        if value == (self._applied or self._otherwise()):
            return ""
        whose = "its own value" if origin == "project file" else f"from the {origin}"
        return f"The chosen wall has {value} ({whose})"

    def _on_change(self) -> None:
        if self._is_syncing:
            return
        if isinstance(self._control, ui.select):
            self._apply()
            return
        was_unapplied = self in self._session.unapplied
        self._forget()
        if (self._control.value or "") != self._applied:
            self._session.unapplied[self] = "Press Enter to check with the new value."
        if was_unapplied != (self in self._session.unapplied):
            self._session.refresh()

    def _apply(self) -> None:
        text = self._control.value or ""
        if text == self._applied:
            return
        name, changes = fields.full_label(self.key), {self.key.name: fields.value_of(text, self.key)}
        refusal = self._session.attempt(f"{name} {text or 'cleared'}", setting(changes, self._scope.rows))
        self._forget()
        if refusal:
            self._session.unapplied[self] = f"{name} is refused. Mend it, or press Esc in its field."
            self._error.text = refusal.removeprefix(self.key.name).removeprefix(":").strip()
            self._control.props("error aria-invalid=true")
        self._session.refresh()

    def _revert(self) -> None:
        self._forget()
        self._session.refresh()

    def _forget(self) -> None:
        if self._session.unapplied.pop(self, None):
            self._error.text = ""
            self._control.props(remove="error aria-invalid")

    def _items(self) -> list[Mapping[str, object]]:
        """A list replaces the one that the wall would have otherwise, so it starts as that one."""
        scope, top = self._scope, self._session.desk.file.project.values
        layers = (scope.written, scope.particular, top) if scope.rows else (top,)
        return next((items for each in layers if (items := fields.items_of(each, self.key)) is not None), [])

    def _open_group(self) -> None:
        _GroupDialog(self._session, self.key, self._scope, self._items())


class _GroupDialog:
    """Loads, layers or steps: a row for each, and all applied together."""

    def __init__(
        self, session: Session, key: Key, scope: Scope, items: Sequence[Mapping[str, object]]
    ) -> None:
        self._session, self._key, self._scope = session, key, scope
        self._rows: list[dict[str, Any]] = []
        with ui.context.client.content, ui.dialog(value=True) as self._dialog, box("dialog wide"):
            heading(fields.full_label(key), 2)
            ui.label(key.help)
            self._table = box("group").style(f"--columns: {len(key.children)}")
            with self._table:
                for inner in key.children.values():
                    with box(""):
                        ui.label(key_label(inner.name.rpartition(".")[2])).classes("name")
                        ui.label(inner.help).classes("note")
                box("")
            self._error = ui.label().classes("error").props("role=alert")
            with box("buttons"):
                if key.is_list:
                    button("Add a row", lambda: self._add({}), icon="add")
                ui.space()
                button("Cancel", self._dialog.close, "flat")
                button("Apply", self._apply, "unelevated")
        self._dialog.on("hide", self._dialog.delete)
        for item in items or [{}]:
            self._add(item)

    def _add(self, item: Mapping[str, object]) -> None:
        row = {}
        with self._table, box("contents") as line:
            for name, inner in self._key.children.items():
                row[name] = element = control(inner, key_label(name))
                text, default = fields.text_of(item.get(name)), fields.text_of(inner.default)
                if isinstance(element, ui.select):
                    element.set_options(list(dict.fromkeys([*element.options, text or default])))
                    element.props(remove="clearable").value = text or default
                else:
                    element.props["placeholder"], element.value = default or "required" * inner.required, text
            button("Remove", self._remover(line, row), "flat")
        self._rows.append(row)

    def _remover(self, line: ui.element, row: dict[str, Any]) -> Callable[[], None]:
        def remove() -> None:
            self._rows = [other for other in self._rows if other is not row]
            line.delete()

        return remove

    def _apply(self) -> None:
        key, items = self._key, []
        for row in self._rows:
            values = {
                name: fields.value_of(each.value or "", key.children[name]) for name, each in row.items()
            }
            items.append({k: v for k, v in values.items() if v is not None and v != key.children[k].default})
        items = [item for item in items if item]
        changes: Changes = {key.name: items if items or self._scope.rows else None}
        if not key.is_list:
            changes = {inner.name: (items or [{}])[0].get(name) for name, inner in key.children.items()}
        self._error.text = self._session.attempt(fields.full_label(key), setting(changes, self._scope.rows))
        if not self._error.text:
            self._dialog.close()
        self._session.refresh()
