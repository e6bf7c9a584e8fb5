"""From the results of one input to the content of its output files. Each writer is imported when needed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeVar

from rw_bim.model.errors import FileError, OutputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.results import RunResult
from rw_bim.model.wall import Wall
from rw_bim.pipeline.faults import unexpected
from rw_bim.pipeline.progress import tell
from rw_bim.writers.files import content_of, file_hash
from rw_bim.writers.result_json import Document, result_text, wall_document

Item = TypeVar("Item")
Files = dict[str, bytes]

WALLS_A_DRAWING = 40  # AutoCAD opens at most 255 layouts, and a wall takes up to three


def sources_of(walls: Iterable[Wall]) -> list[Path]:
    """The files that the walls and their values came from."""
    names = dict.fromkeys(name for wall in walls for name in (wall.source, wall.project_source))
    return [Path(name) for name in names if name and Path(name).is_file()]


def report_files(run: RunResult, name: str, *, all_combinations: bool = False) -> Files:
    from rw_bim.writers.report import render_report

    hashes = {str(path): file_hash(path) for path in sources_of(result.wall for result in run.walls)}
    return render_report(run, name, input_hashes=hashes, all_combinations=all_combinations)


@dataclass
class Outputs:
    """The files for one input, by name. A writer's own fault costs that format alone."""

    folder: Path
    stem: str
    schema: str = "IFC4"
    all_combinations: bool = False
    limits: Limits = DEFAULT_LIMITS
    files: Files = field(default_factory=dict)
    errors: list[FileError] = field(default_factory=list)
    offered: Sequence[Document] = ()

    def design(self, run: RunResult, formats: Sequence[str]) -> None:
        makers: dict[str, list[Callable[[RunResult], None]]] = {
            "ifc": [self._ifc],
            "dxf": [self._sheets, self._marked],
            "pdf": [self._sheets_pdf],
            "html": [lambda run: self.files.update(self._report(".html", run))],
            "xlsx": [partial(self._schedule, ".xlsx")],
            "csv": [partial(self._schedule, ".csv")],
            "bvbs": [self._bvbs],
            "json": [self._json],
            "bars-ifc": [partial(self._ifc, bars_only=True)],
            "bars-json": [self._bars_json],
        }
        # typst takes longest, and sets the report outside Python, so the other files are made meanwhile.
        with ThreadPoolExecutor(1) as aside:
            report = aside.submit(self._report, ".pdf", run) if "pdf" in formats else None
            for done, name in enumerate(formats):
                tell(f"Writing {name.upper()}", done, len(formats) + 1)
                for make in makers[name]:
                    self._attempt(name, make, run)
            if report:
                tell("Setting the report", len(formats), len(formats) + 1)
                self._attempt("pdf", lambda _: self.files.update(report.result()), run)

    def _attempt(self, name: str, make: Callable[[RunResult], None], run: RunResult) -> None:
        try:
            make(run)
        except OutputError:
            raise
        except FileError as error:
            self.errors.append(error)
        except Exception as error:
            message = f"a {name} output is missing, or is from an earlier run: {unexpected(error)}"
            self.errors.append(OutputError(run.walls[0].wall.source, message))

    def convert(self, walls: Sequence[Wall], to: str) -> None:
        if to == "toml":
            from rw_bim.writers.project.typed_walls import project_text

            self.files[f"{self.stem}.toml"] = project_text(walls).encode()
        elif to == "ifc":
            from rw_bim.writers.ifc import write_ifc_walls

            self._add(".ifc", lambda path: write_ifc_walls(walls, path, schema=self.schema))
        else:
            from rw_bim.writers.drawing import write_dxf_sections

            self._add(".dxf", partial(write_dxf_sections, walls))

    def _add(self, ending: str, write: Callable[[Path], object]) -> None:
        self.files[self.stem + ending] = content_of(self.folder / (self.stem + ending), write)

    def _ifc(self, run: RunResult, bars_only: bool = False) -> None:
        from rw_bim.writers.ifc import write_ifc

        wall = run.walls[0].wall
        source = Path(wall.source) if wall.kind == "ifc" else None
        if source or any(result.wall.segments for result in run.walls):
            write = partial(write_ifc, source=source, schema=self.schema, limits=self.limits)
            ending = "-bars.ifc" if bars_only else ".ifc"
            self._add(ending, lambda path: write(run.walls, path, bars_only=bars_only))

    def _sheets(self, run: RunResult) -> None:
        from rw_bim.writers.drawing import write_dxf

        for number, results in _volumes([result for result in run.walls if result.section]):
            self._add(f"-sheets{number}.dxf" if number else ".dxf", partial(write_dxf, results))

    def _sheets_pdf(self, run: RunResult) -> None:
        from rw_bim.writers.drawing import write_sheets_pdf

        for number, results in _volumes([result for result in run.walls if result.section]):
            self._add(f"-drawing{number}.pdf", partial(write_sheets_pdf, results))

    def _marked(self, run: RunResult) -> None:
        from rw_bim.writers.drawing import write_marked_source

        wall = run.walls[0].wall
        if wall.kind == "dxf":
            self._add(
                "-marked.dxf", lambda to: write_marked_source(run.walls, Path(wall.source), to, self.limits)
            )

    def _report(self, suffix: str, run: RunResult) -> Files:
        return report_files(run, f"{self.stem}-report{suffix}", all_combinations=self.all_combinations)

    def _schedule(self, suffix: str, run: RunResult) -> None:
        from rw_bim.writers.schedule.tables import write_csv, write_xlsx

        self._add(f"-schedule{suffix}", partial(write_csv if suffix == ".csv" else write_xlsx, run.walls))

    def _bvbs(self, run: RunResult) -> None:
        from rw_bim.writers.schedule.bvbs import write_bvbs

        if any(result.cage and result.cage.rows for result in run.walls):
            self._add(".abs", partial(write_bvbs, run.walls))

    def _bars_json(self, run: RunResult) -> None:
        from rw_bim.writers.bars_json import write_bars_json

        self._add("-bars.json", partial(write_bars_json, run.walls))

    def _json(self, run: RunResult) -> None:
        text = result_text([wall_document(result) for result in run.walls], run.errors, self.offered)
        self.files[f"{self.stem}.json"] = text.encode()


def _volumes(items: Sequence[Item]) -> Iterator[tuple[str, Sequence[Item]]]:
    """The items in files' worth, each with its number where there are several."""
    for number, start in enumerate(range(0, len(items), WALLS_A_DRAWING), 1):
        yield f"-{number:02}" if len(items) > WALLS_A_DRAWING else "", items[start : start + WALLS_A_DRAWING]
