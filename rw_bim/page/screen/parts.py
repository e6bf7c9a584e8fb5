"""Small elements for every part of the screen. Users' text goes only into labels, which show it as text."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from rw_bim.model.results import Check
from rw_bim.page.rows import STATES
from rw_bim.writers.summary import shown_utilisation


class Part:
    """A box whose content is built again only when what it shows has changed, so that focus stays put."""

    def __init__(self, classes: str = "") -> None:
        self.element = box(classes)
        self._shown: object = self

    def show(self, facts: object, build: Callable[[], object]) -> None:
        if facts != self._shown:
            self._shown = facts
            with self.element.clear():
                build()


def box(classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def heading(words: str, level: int = 3) -> ui.label:
    return ui.label(words).classes(f"heading{level}").props(f"role=heading aria-level={level}")


def button(
    words: str, act: Callable[..., Any] | None, look: str = "outline", icon: str | None = None
) -> ui.button:
    return ui.button(words, on_click=act, icon=icon).props(f"{look} dense no-caps")


def badge(state: str) -> ui.label:
    return ui.label(" ".join(STATES[state])).classes(f"badge {state}")


def figure_of(check: Check | None) -> str:
    """Its utilisation, if it has one."""
    value = shown_utilisation(check.utilisation, 2) if check else None
    return "" if value is None else f"{value:.2f}"


def counted(number: int, word: str) -> str:
    return f"{number} {word}{'s' * (number != 1)}"
