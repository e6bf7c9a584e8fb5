"""The chosen wall: its verdict, what would settle or mend it, its section and its utilisations."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from urllib.parse import urlencode

from nicegui import run, ui

from rw_bim.model.errors import InputError
from rw_bim.model.results import WallResult
from rw_bim.page import trying
from rw_bim.page.editing import Editor
from rw_bim.page.rows import Row
from rw_bim.page.screen import settling
from rw_bim.page.screen.inputs import Field, Scope
from rw_bim.page.screen.parts import Part, badge, box, button, figure_of, heading
from rw_bim.page.screen.session import Session, complain
from rw_bim.page.soils import SOILS
from rw_bim.sizing.advice import Remedy, remedies
from rw_bim.writers.report.figures.section import bare_section_figure, section_figure
from rw_bim.writers.report.text import check_title, sentence
from rw_bim.writers.report.wall import highest_utilisations, verdict_words
from rw_bim.writers.sized import before_and_after

_TO_REMARKS = "() => document.querySelector('.all-remarks').scrollIntoView()"
_FULL_BAR = 1.3  # the utilisation at which a bar is cut off


class WallPanel:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._fields: list[Field] = []
        self._asks_for_all = False
        self._trial_words: Sequence[str] = ()
        with box("verdict"):
            self._verdict = Part("says")
            self._verdict.element.props("role=status")
            self._actions = Part("buttons")
        with box("scrolls"):
            self._trial, self._supports = Part(), Part("settings")
            with box("result") as self._result:
                self._asks, self._figures = Part(), Part()

    def update(self) -> None:
        session, row = self._session, self._session.row
        self._trial.show(session.is_trying and session.tried, self._on_trial)
        if row is None:
            for part in (self._verdict, self._actions, self._supports, self._asks, self._figures):
                part.show(None, lambda: None)
            return
        state, wall, result = session.state_of(row), row.wall, row.result if row.is_checked else None
        waiting = next(iter(session.unapplied.values()), "")
        self._verdict.show((row, state, waiting), partial(self._says, row, state, waiting))
        chosen = [(each.key, each.is_checked) for each in session.chosen]
        self._actions.show(chosen, partial(self._buttons, row))
        unit = session.desk.file.project.values.get("drawing_unit")
        facts = (row.key, row.is_checked, wall.retained_side, wall.settings.prop_heights, wall.segments, unit)
        self._supports.show(facts, partial(settling.supports, session, row))
        self._result.classes(replace="result" + " stale" * (state == "checking"))
        self._result.props["aria-busy"] = str(state == "checking").lower()
        self._asks.show((row.key, _Same(result)), partial(self._ask, row, result))
        self._figures.show((row.key, _Same(result), wall.section), partial(_figures, row, result))
        for field in self._fields:
            field.sync(Scope.of(session, [] if self._asks_for_all else [row]))

    def _says(self, row: Row, state: str, waiting: str) -> None:
        with box("titled"):
            badge(state)
            heading(row.wall.name or row.wall.id, 2).props["title"] = f"{row.wall.name} ({row.wall.id})"
            if state in ("pass", "fail") and any(getattr(row.wall.settings, s).typical_of for s in SOILS):
                ui.label("on assumed soil").classes("badge needs_input small")
        result = row.current
        if state == "checking":
            ui.label(waiting or "Checking with the values as they are now…")
        elif result is None or not row.is_checked:
            ui.label(sentence(row.wall.why) + ".")
        else:
            words = (
                "It has no verdict until this is answered."
                if state == "needs_input"
                else verdict_words(result)
            )
            with box("words"):
                ui.label(words.strip())
                ui.space()
                if result.cases:
                    counts = [f"{title} {len(items)}" for title, items in _remarks(result).items() if items]
                    button(" · ".join(counts), None, "flat").on("click", js_handler=_TO_REMARKS)

    def _buttons(self, row: Row) -> None:
        if row.is_checked:
            link = button("Report", None, icon="description").props("target=_blank")
            link.props["href"] = f"{self._session.prefix}/report?{urlencode({'wall': row.key})}"
            size = button("Cheapest section", None)
            size.on_click(partial(self._size, size))
        settling.membership(self._session, self._session.chosen)

    def _ask(self, row: Row, result: WallResult | None) -> None:
        self._fields, rows = settling.questions(self._session, row, result) if result else ([], [])
        self._asks_for_all = not rows
        if not result or not result.advice:
            return
        side = row.wall.retained_side
        found = remedies(result, side) if side and result.status == "fail" else map(Remedy, result.advice)
        with box("advice").props("role=group aria-label=Advice"):
            heading("What would mend it")
            for remedy in found:
                with box("titled"):
                    ui.label(sentence(remedy.words).replace("`rw-bim size`", '"Cheapest section"'))
                    if remedy.settings:
                        button("Try it", partial(self._try_remedy, row.key, result, remedy), "unelevated")
            if not side:
                ui.label("Say which side holds the soil to try a change.").classes("note")

    def _try_remedy(self, key: str, result: WallResult, remedy: Remedy) -> None:
        row, settings = self._session.desk.rows.get(key), remedy.settings
        if row and settings and row.current is result:
            self._try(
                row, [sentence(remedy.words)], lambda e: trying.try_out(e, row, remedy.section, settings)
            )

    async def _size(self, clicked: ui.button) -> None:
        session, row = self._session, self._session.row
        if row is None or row.current is None or session.unapplied:
            return
        if row.wall.section and row.wall.retained_side is None:
            complain("Say which side holds the soil first.")
            return
        client, text = ui.context.client, session.desk.file.text
        clicked.props("loading")
        try:
            found = await run.io_bound(trying.sized, row.wall) or []
        except InputError as error:
            complain(error.message)
            return
        finally:
            clicked.props(remove="loading")
        with client.content:
            now = session.desk.rows.get(row.key)
            if text != session.desk.file.text or now is None or now.current is not row.current:
                complain("The wall was changed meanwhile. Ask for the cheapest section again.")
            elif unsized := [each.result for each in found if not each.after]:
                complain(f"No section was found: {unsized[0].reason}")
            elif found:
                words = [line for each in found for line in list(before_and_after(each))[1:]]
                self._try(row, words, partial(trying.try_sized, row=row, found=found))

    def _try(self, row: Row, words: Sequence[str], change: Callable[[Editor], str]) -> None:
        session, keys = self._session, list[str]()
        count = len(session.desk.file.changes)
        if refusal := session.attempt(f"trial on {row.wall.name}", lambda e: keys.append(change(e))):
            complain(refusal)
        elif len(session.desk.file.changes) == count:
            ui.notify("That changes nothing for this wall.")
        else:
            copied = ["The source is unchanged: this is a typed copy of its wall."] * (keys != [row.key])
            session.tried, self._trial_words = (session.desk.file.changes[-1], row.key), [*words, *copied]
            session.choose(keys)

    def _on_trial(self) -> None:
        def keep() -> None:
            self._session.tried = None
            self._session.refresh()

        if self._session.is_trying:
            with box("trial titled").props("role=group aria-label=Trial"):
                with box(""):
                    heading("You are trying this")
                    for line in self._trial_words:
                        ui.label(line)
                button("Keep", keep, "unelevated")
                button("Undo", self._session.undo)


class _Same:
    """Equal only for the very same object: results are too large to compare."""

    def __init__(self, held: object) -> None:
        self.held = held

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.held is self.held


def _figures(row: Row, result: WallResult | None) -> None:
    case, section = result and result.case, row.wall.section
    with box("figures"):
        if picture := (case and section_figure(case, row.wall.settings)) or (
            section and bare_section_figure(section)
        ):
            with box("section", "figure"):
                # The report's own SVG, in which all text is escaped.
                ui.html(re.sub("^<svg", "<svg aria-label='Section'", picture.svg), sanitize=False)
                ui.label(picture.caption + " The soil is drawn on the right." * bool(case)).classes("note")
        if result and case:
            _utilisations(result)
    if result:
        with box("all-remarks"):
            for title, items in _remarks(result).items():
                if items:
                    heading(title)
                    with box("remarks").props("role=list"):
                        for item in items:
                            ui.label(sentence(item)).props("role=listitem")
            ui.label(f"Why it is checked: {row.found.why}.").classes("note")


def _remarks(result: WallResult) -> dict[str, tuple[str, ...]]:
    return {"Warnings": result.warnings, "Assumptions": result.assumptions, "Not checked": result.not_checked}


def _utilisations(result: WallResult) -> None:
    shown = [
        each for each in highest_utilisations(result) if not (each[1].is_detailing_rule and each[1].passed)
    ]
    with box("utilisations").props("role=group aria-label=Utilisations"):
        heading("Utilisation")
        for name, check in sorted(shown, key=lambda each: -each[1].severity):
            share = max(min(check.severity / _FULL_BAR, 1), 0)
            with box("use" + " over" * (not check.passed)).style(f"--share: {share:.1%}") as line:
                line.props["title"] = check_title(check)
                ui.label(name)
                ui.label("✕ " * (not check.passed) + (figure_of(check) or "fails"))
