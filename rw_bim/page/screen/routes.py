"""The page, and the data that it fetches. A request names a wall or an open input, and never a path."""

import logging
from importlib.resources import files
from pathlib import Path

from fastapi import FastAPI
from nicegui import app, ui
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, PlainTextResponse, Response

from rw_bim.model.errors import FileError
from rw_bim.model.results import RunResult, WallResult
from rw_bim.page import handed, shapes
from rw_bim.page.desk import Desk
from rw_bim.page.screen.layout import Layout
from rw_bim.page.screen.session import Session, Shared
from rw_bim.pipeline import checking
from rw_bim.pipeline.writing import report_files

_ICON = (
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'>"
    "<path d='M1 15h14v-3H8V1H5v11H1z' fill='#17497a'/></svg>"
)


class Site:
    """NiceGUI has one application in a process, so there is one of these too."""

    def __init__(self, desk: Desk, namesake: Path | None) -> None:
        self._desk, self._shared = desk, Shared(namesake)
        logging.getLogger("nicegui").setLevel(logging.ERROR)  # it would print each address that is not found
        self.app = FastAPI(openapi_url=None)
        for name in ("walls", "scenery", "bars", "report", "written"):
            app.add_route(f"/{name}", getattr(self, f"_{name}"))
        app.add_route("/handed", self._handed, ["POST"])
        ui.add_css(files(__package__).joinpath("page.css").read_text("utf-8"), shared=True)
        ui.page("/", response_timeout=60)(self._page)
        # Not sooner: as it starts NiceGUI holds every object, which breaks a tuple that a thread is building.
        app.on_startup(desk.start)
        ui.run_with(
            self.app,
            title="rw-bim",
            favicon=_ICON,
            language="en-GB",
            tailwind=False,
            gzip_middleware_factory=None,
            reconnect_timeout=60,
            show_welcome_message=False,
        )

    def close(self) -> None:
        self._desk.close()
        if self._shared.package:
            self._shared.package.cancel()

    def _page(self, request: Request) -> None:
        Layout(Session(self._desk, self._shared, request.scope["root_path"]))

    def _walls(self, request: Request) -> Response:
        name = request.query_params.get("source", "")
        source = self._desk.sources.get(name)
        rows = [row for row in self._desk.rows.values() if row.found.source == name]
        walls = shapes.placed(rows).items()
        return JSONResponse(
            {key: shapes.body(wall, source.scenery if source else None) for key, wall in walls}
        )

    def _scenery(self, request: Request) -> Response:
        source = self._desk.sources.get(request.query_params.get("source", ""))
        content = shapes.packed(source.scenery) if source and source.scenery else b""
        return Response(content, media_type="application/octet-stream")

    def _bars(self, request: Request) -> Response:
        result = self._designed(request)
        return JSONResponse(shapes.bars(result.cage) if result and result.cage else {"rows": []})

    def _report(self, request: Request) -> Response:
        result = self._designed(request)
        if result is None:
            return PlainTextResponse("This wall has no result just now. Go back to the page.", 404)
        return HTMLResponse(report_files(RunResult((result,)), "report.html")["report.html"])

    def _written(self, request: Request) -> Response:
        package = self._shared.package
        written = {str(number): path for number, path in enumerate(package.files if package else ())}
        path = written.get(request.query_params.get("file", ""))
        if path is None or not path.is_file():
            raise HTTPException(404)
        is_shown = path.suffix in (".pdf", ".html")
        return FileResponse(
            path, filename=path.name, content_disposition_type="inline" if is_shown else "attachment"
        )

    async def _handed(self, request: Request) -> Response:
        """Answers with a message for the user, or with nothing."""
        try:
            await handed.take(self._desk, request.query_params.get("name", ""), request.stream())
        except FileError as error:
            return PlainTextResponse(str(error))
        except ClientDisconnect:
            pass
        return PlainTextResponse("")

    def _designed(self, request: Request) -> WallResult | None:
        """With the bars of the corners that it shares."""
        rows = self._desk.rows
        row = rows.get(request.query_params.get("wall", ""))
        if row is None or row.current is None:
            return None
        met = {f"{row.found.source}|{junction.wall_id}" for junction in row.wall.junctions}
        together = [each for each in rows.values() if each.current and (each is row or each.key in met)]
        return checking.joined([each.current for each in together if each.current])[together.index(row)]
