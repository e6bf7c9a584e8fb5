"""The model, the drawing or the typed walls that hold the chosen wall; or its bars."""

from itertools import count
from pathlib import PurePath
from urllib.parse import urlencode

from nicegui import ui

from rw_bim.page import shapes
from rw_bim.page.rows import STATES, Row
from rw_bim.page.screen.parts import figure_of
from rw_bim.page.screen.session import Session
from rw_bim.pipeline.formats import DRAWINGS
from rw_bim.writers.report.text import printable

_SCENE = ui.scene  # its module gives the browser three.js, which view.js draws with


class View(ui.element, component="view.js"):
    """Geometry is fetched by address, and an address changes only when its geometry does."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._numbers = session, count()
        self._versions: dict[str, tuple[object, str]] = {}
        self.props["states"] = STATES
        self.on("pick", lambda event: self._pick(str(event.args["key"]), bool(event.args["adds"])))

    def refresh(self) -> None:
        session, row = self._session, self._session.row
        name = row.found.source if row else next(iter(session.desk.sources), "")
        source = session.desk.sources.get(name)
        rows = [each for each in session.desk.rows.values() if each.found.source == name]
        walls, scenery = shapes.placed(rows), source and source.scenery
        version = source and (source.stamp, scenery is None)
        result = row.current if row and session.state_of(row) == "pass" else None
        note = ""
        if source and source.has_scenery and not source.fault:
            note = "Loading what lies round the walls…" if scenery is None else source.scenery_fault
            note = note or "It is too large to show whole." * bool(scenery and not scenery.is_whole)
        geometry = [(key, wall.segments, wall.axis) for key, wall in walls.items()]
        shown = {
            "source": printable(PurePath(name).name),
            "flat": PurePath(name).suffix.lower() in DRAWINGS,
            "walls": self._address("walls", (version, geometry), source=name),
            "scenery": self._address("scenery", version, source=name) if scenery else "",
            "bars": self._address("bars", result.cage, wall=row.key)
            if row and result and result.cage
            else "",
            "marks": {each.key: self._mark(each) for each in rows},
            "chosen": list(session.keys),
            "sides": shapes.sides(walls[row.key], row.wall.retained_side)
            if row and row.key in walls
            else None,
            "note": note,
        }
        if any(self.props.get(name) != value for name, value in shown.items()):
            self.props.update(shown)

    def _mark(self, row: Row) -> list[str]:
        state = self._session.state_of(row)
        check = row.current.governing if row.current and state in ("pass", "fail") else None
        return [state, printable(row.wall.name), figure_of(check)]

    def _address(self, kind: str, facts: object, **query: str) -> str:
        if kind not in self._versions or self._versions[kind][0] != (facts, query):
            address = f"{self._session.prefix}/{kind}?{urlencode({**query, 'version': next(self._numbers)})}"
            self._versions[kind] = (facts, query), address
        return self._versions[kind][1]

    def _pick(self, key: str, adds: bool) -> None:
        self._session.choose([*(each for each in self._session.keys if adds and each != key), key])
