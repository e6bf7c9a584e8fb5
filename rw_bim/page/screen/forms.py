"""The right-hand column: the values for all walls, or for the chosen ones."""

from collections.abc import Iterable, Sequence
from functools import partial

from nicegui import ui

from rw_bim.model.project.keys import Key, keys_by_name
from rw_bim.page import fields
from rw_bim.page.rows import Row
from rw_bim.page.screen.inputs import Field, Scope
from rw_bim.page.screen.parts import Part, box, button, counted, heading
from rw_bim.page.screen.session import Session
from rw_bim.page.soils import SOILS, TYPICAL


def typical_soils(session: Session, soil: str, rows: Sequence[Row], words: str, look: str) -> None:
    with (
        button(words, None, look).props("icon-right=arrow_drop_down") as opener,
        ui.menu().props("auto-close role=menu"),
    ):
        opener.props["aria-label"] = f"{words}: {soil.replace('_', ' ')}"
        for typical in TYPICAL:
            changes = typical.changes(soil, overruling=bool(rows))
            values = f"γ {typical.unit_weight:g} kN/m³, φ′ {typical.friction_angle:g}°"
            give = partial(session.give, f"{soil.replace('_', ' ')} as {typical.name}", changes, rows)
            ui.menu_item(f"{typical.name.capitalize()}: {values}", give).props("dense role=menuitem")


class Forms:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._fields: list[Field] = []
        self._soils: dict[str, tuple[Part, Part]] = {}
        with ui.tabs().props("dense no-caps align=justify") as self._tabs:
            ui.tab("all", "All walls")
            self._chosen_tab = ui.tab("chosen", "This wall")
        self._tabs.value = "all"
        self._tabs.on_value_change(self._rescope)
        with box("scrolls"):
            self._about = ui.label().classes("note")
            self._sizes = Part()
            for title, names in fields.FIRST.items():
                soil = names[0].partition(".")[0]
                with box("titled"):
                    heading(title)
                    picker = Part()
                if soil in SOILS:
                    self._soils[soil] = picker, Part()
                self._add(keys_by_name()[name] for name in names)
            heading("More")
            for title, keys in fields.further_groups().items():
                self._folded(title, keys)

    @property
    def _rows(self) -> list[Row]:
        return [row for row in self._session.chosen if row.is_checked] if self._tabs.value == "chosen" else []

    def update(self) -> None:
        chosen = [row for row in self._session.chosen if row.is_checked]
        words = f"{counted(len(chosen), 'chosen wall')}" if chosen[1:] else "This wall"
        self._chosen_tab.set_label(words)
        self._chosen_tab.enabled = bool(chosen)
        if not chosen and not self._session.desk.doing:
            self._tabs.value = "all"
        scope = Scope.of(self._session, rows := self._rows)
        whom = counted(len(rows), "wall") if len(rows) != 1 else rows[0].wall.name
        self._about.text = f"Only for {whom}. Grey values hold until you give others." if rows else ""
        has_sizes = bool(rows) and all(row.wall.kind != "ifc" for row in rows)
        self._sizes.show(has_sizes, self._dimensions if has_sizes else lambda: None)
        for soil, (picker, mark) in self._soils.items():
            keys = [row.key for row in rows]
            picker.show(keys, partial(typical_soils, self._session, soil, rows, "Typical", "flat"))
            name = f"{soil}.typical_of"
            kinds = [fields.in_force(row.wall.settings, name) for row in rows] or [scope.written.get(name)]
            kind = next(filter(None, kinds), "")
            mark.show((keys, kind), partial(self._assumed, soil, kind, rows))
        self._fields = [field for field in self._fields if not field.is_deleted]
        for field in self._fields:
            field.sync(scope)

    def _rescope(self) -> None:
        self._session.refresh()

    def _add(self, keys: Iterable[Key]) -> None:
        self._fields += [Field(self._session, key) for key in keys]

    def _folded(self, title: str, keys: Sequence[Key]) -> None:
        """Its fields are made when it is first opened: there are some two hundred in all."""
        with ui.expansion(title).props("dense duration=0") as fold:
            content = Part()

        def fill() -> None:
            content.show(True, partial(self._add, keys))
            self.update()

        fold.on_value_change(fill)

    def _dimensions(self) -> None:
        keys = keys_by_name()
        heading("Dimensions")
        self._add(keys[name] for name in (*fields.MAIN_SIZES, "length"))
        others = [key for key in fields.leaves(keys["section"]) if key.name not in fields.MAIN_SIZES]
        self._folded("Batter, steps and key", others)

    def _assumed(self, soil: str, kind: object, rows: Sequence[Row]) -> None:
        if kind:
            name = soil.replace("_", " ")
            confirm = partial(
                self._session.give, f"{name} confirmed", {f"{soil}.typical_of": "" if rows else None}, rows
            )
            with box("assumed"):
                ui.label(f"Assumed: {kind}")
                button("Confirm", confirm, "flat").props(f'aria-label="Confirm the {name}"')
