"""The buttons that settle a wall: its questions, its soil's side, its props and its drawing's unit."""

import math
from collections.abc import Sequence
from functools import partial

from nicegui import ui

from rw_bim.model.project.keys import keys_by_name
from rw_bim.model.results import WallResult
from rw_bim.page import fields
from rw_bim.page.questions import asked_of
from rw_bim.page.rows import Row
from rw_bim.page.screen.forms import typical_soils
from rw_bim.page.screen.inputs import Field
from rw_bim.page.screen.parts import box, button, counted
from rw_bim.page.screen.session import Session
from rw_bim.page.soils import SOILS
from rw_bim.writers.report.text import sentence


def questions(session: Session, row: Row, result: WallResult) -> tuple[list[Field], list[Row]]:
    """Returns the fields among the answers, and the walls that they are for: none, if for all."""
    made = []
    if result.status == "needs_input" and row.wall.selected and (missing := row.wall.settings.missing()):
        return _missing(session, missing), []
    for asked in asked_of(result):
        with box("question").props("role=group aria-label=Question"):
            ui.label(sentence(asked.words).rstrip(".") + ".")
            with box("buttons"):
                for answer in asked.answers:
                    button(answer.words, partial(session.give, answer.words, answer.changes, [row]))
            keys = (keys_by_name()[name] for name in asked.keys)
            made += [Field(session, key, fields.full_label(key)) for key in keys]
    return made, [row]


def _missing(session: Session, missing: Sequence[str]) -> list[Field]:
    """The soils first. These values are given to all walls."""
    soils = [name for name in missing if name.endswith(("soil.unit_weight", "soil.friction_angle"))]
    with box("question").props("role=group aria-label=Question"):
        if not soils:
            ui.label("These values have no default. What are they? They will hold for all walls.")
            keys = (keys_by_name()[name] for name in missing)
            return [Field(session, key, fields.full_label(key)) for key in keys]
        ui.label("What are the soils? Type their values on the right, or assume typical ones for now.")
        with box("buttons"):
            for soil, words in zip(SOILS, ("Soil behind the wall", "Soil under the base"), strict=True):
                if any(name.startswith(soil) for name in soils):
                    typical_soils(session, soil, (), words, "outline")
    return []


def membership(session: Session, rows: Sequence[Row]) -> None:
    """Take the chosen walls, or drop them."""
    taken, others = [row for row in rows if row.is_checked], [row for row in rows if not row.is_checked]
    typed = [row.found for row in taken if session.editor.is_typed_here(row.found)]
    found = [row for row in taken if not session.editor.is_typed_here(row.found)]

    def named(some: Sequence[object], alone: str = "") -> str:
        return f" {counted(len(some), 'wall')}" if rows[1:] else alone

    if others:
        back = {"leave_out": False} if any(row.state == "left_out" for row in others) else {}
        words = f"Check{named(others, ' this wall')}"
        button(words, partial(session.give, words, back, others), "unelevated", "add")
    if found:
        words = f"Leave out{named(found)}"
        button(words, partial(session.give, words, {"leave_out": True}, found), "flat")
    if typed:
        words = f"Delete{named(typed)}"
        button(words, partial(session.edit, words, lambda editor: editor.delete(typed)), "flat")


def supports(session: Session, row: Row) -> None:
    wall = row.wall
    if row.is_checked and wall.section:
        if wall.kind != "typed" or not wall.soil_side:
            _side(session, row)
        _props(session, row)
    if wall.kind == "dxf":
        _unit(session)


def _choice(session: Session, words: str, key: str, value: object, rows: Sequence[Row], *, on: bool) -> None:
    act = partial(session.give, f"{fields.label(keys_by_name()[key])} {words}", {key: value}, rows)
    button(words, act, "unelevated" if on else "outline").props(f"aria-pressed={str(on).lower()}")


def _side(session: Session, row: Row) -> None:
    with box("setting").props('role=group aria-label="Side of the soil"'):
        ui.label("Soil on the")
        for side in ("left", "right"):
            _choice(session, side, "retained_side", side, [row], on=row.wall.retained_side == side)


def _props(session: Session, row: Row) -> None:
    """Those in force, and the floors that might be props; or else the top of the stem."""
    wall, heights = row.wall, row.wall.settings.prop_heights
    assert wall.section
    shown = (*wall.floors, *fields.heights_in(row.found.measured.get("prop_height")))
    spare = {round(h) for h in shown if 1 <= h <= wall.section.stem_height + 1} - set(map(round, heights))
    if not heights and not spare:
        spare = {math.floor(wall.section.stem_height)}
    with box("setting").props("role=group aria-label=Props"):
        ui.label("Propped at" if heights else "No prop. Add one at")
        for height in sorted({*heights, *spare}):
            is_on = height in heights
            others = sorted(set(heights) ^ {height})
            words = f"{'Remove' if is_on else 'Accept'} the prop at {height:.0f} mm"
            act = partial(
                session.give, words, {"prop_height": others[0] if len(others) == 1 else others}, [row]
            )
            look = ("unelevated icon-right=close", None) if is_on else ("outline", "add")
            button(f"{height:.0f} mm", act, *look).props(f'aria-label="{words}" title="{words}"')


def _unit(session: Session) -> None:
    given = session.desk.file.project.values.get("drawing_unit")
    with box("setting").props('role=group aria-label="Unit of the drawing"'):
        ui.label("Drawn in")
        for unit in (None, *keys_by_name()["drawing_unit"].choices):
            _choice(session, unit or "auto", "drawing_unit", unit, (), on=given == unit)
