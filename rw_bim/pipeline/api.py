"""The functions of the public API."""

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path

from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.results import RunResult, WallResult
from rw_bim.model.sized import Sized
from rw_bim.model.wall import Wall
from rw_bim.pipeline import checking
from rw_bim.pipeline.formats import DEFAULT_FORMATS, IFC_SCHEMAS, chosen_formats
from rw_bim.pipeline.places import output_stems
from rw_bim.pipeline.reading import read_project, read_walls
from rw_bim.pipeline.writing import Outputs, sources_of
from rw_bim.writers.files import save

AnyPath = str | PathLike[str]


def read(
    source: AnyPath,
    project: AnyPath | None = None,
    *,
    walls: str | Iterable[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    on_error: Callable[[InputError], object] | None = None,
) -> list[Wall]:
    """The selected walls of a file, each with its values from the project file.

    `walls` are patterns, as for --wall. A file that cannot be read raises InputError. So does a fault in
    one wall, unless `on_error` takes it, and then the other walls are returned.
    """
    patterns = [walls] if isinstance(walls, str) else list(walls)
    values = read_project(None if project is None else Path(project), limits)
    reading, _ = read_walls(Path(source), values, patterns, limits)
    for error in reading.errors:
        if on_error is None:
            raise error
        on_error(error)
    return [wall for wall in reading.walls if wall.selected]


def check(walls: Iterable[Wall]) -> list[WallResult]:
    """A result for each wall. Raises InputError for a value that cannot be right."""
    return [checking.check(wall) for wall in walls]


def design(walls: Iterable[Wall]) -> list[WallResult]:
    """As `check`, and each wall that passes gets its cage."""
    return list(checking.joined([checking.design(wall) for wall in walls]))


def size(walls: Iterable[Wall]) -> list[Sized]:
    """The cheapest section that passes, for each wall, or for each section of one whose section changes."""
    from rw_bim.sizing import parts_of, size_wall

    return [size_wall(part, checking.design) for wall in walls for part in parts_of(wall)]


def write(
    results: Iterable[WallResult],
    folder: AnyPath,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    schema: str = "IFC4",
    all_combinations: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Path]:
    """Write the files of each source as `rw-bim design` does, and return their paths. Raises OutputError."""
    names = chosen_formats(formats.split(",") if isinstance(formats, str) else formats)
    if schema not in IFC_SCHEMAS:
        raise ValueError(f"{schema!r} is not an IFC schema; choose from {', '.join(IFC_SCHEMAS)}")
    by_source: dict[Path, list[WallResult]] = {}
    for result in results:
        by_source.setdefault(Path(result.wall.source), []).append(result)
    stems = output_stems(list(by_source), (source.parent for source in by_source), Path(folder))
    files: dict[Path, bytes] = {}
    for stem, own in zip(stems, by_source.values(), strict=True):
        outputs = Outputs(stem.parent, stem.name, schema, all_combinations, limits)
        outputs.design(RunResult(tuple(own)), names)
        for fault in outputs.errors:
            raise fault
        files |= {stem.parent / name: content for name, content in outputs.files.items()}
    for error in save(files, sources_of(result.wall for own in by_source.values() for result in own)):
        raise error
    return list(files)
