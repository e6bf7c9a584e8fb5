"""The list of walls. Sorting, filtering and the keyboard are the browser's work."""

from pathlib import PurePath

from nicegui import ui

from rw_bim.page.rows import STATES, Row
from rw_bim.page.screen.parts import figure_of
from rw_bim.page.screen.session import Session
from rw_bim.writers.report.text import check_name, printable


class WallList(ui.element, component="wall_list.js"):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.props.update({"states": STATES, "rows": [], "chosen": []})
        self.on("choose", lambda event: session.choose([str(key) for key in event.args["keys"]]))

    def refresh(self) -> None:
        rows = self._session.desk.rows.values()
        has_several = len({row.found.source for row in rows}) > 1
        shown = {"rows": [self._line(row, has_several) for row in rows], "chosen": list(self._session.keys)}
        if any(self.props[name] != value for name, value in shown.items()):
            self.props.update(shown)

    def _line(self, row: Row, with_source: bool) -> dict[str, object]:
        state, section = self._session.state_of(row), row.wall.section
        check = row.current.governing if row.current and state in ("pass", "fail") else None
        about: list[object] = [STATES[state][1], check and check_name(check.id).lower()]
        about += [section and f"{section.stem_height / 1000:.1f} m stem"]
        about += [with_source and PurePath(row.found.source).name]
        return {
            "key": row.key,
            "name": printable(row.wall.name or row.wall.id),
            "state": state,
            "about": " · ".join(str(each) for each in about if each),
            "use": figure_of(check),
            "severity": min(check.severity, 1e9) if check else -1,
        }
