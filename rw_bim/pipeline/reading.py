"""From a file of any kind to its walls, each with its settings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rw_bim.model.errors import InputError
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.project.settings import Settings
from rw_bim.model.wall import Reading, Wall
from rw_bim.pipeline.formats import INPUT_SUFFIXES, MODELS
from rw_bim.readers.typed.layering import Layering, fits
from rw_bim.readers.typed.project import NO_PROJECT, Project, read_toml
from rw_bim.readers.typed.table import read_table
from rw_bim.readers.typed.values import validate
from rw_bim.writers.files import identity

LEFT_OUT = "the project file leaves it out (leave_out)"

_TABLES = (".csv", ".xlsx")
_EXPORT_FIRST = {
    ".rvt": "export it from Revit as IFC",
    ".pln": "export it from Archicad as IFC",
    ".xls": "save it as .xlsx or .csv",
    ".ods": "save it as .xlsx or .csv",
    ".ifcxml": "export it as .ifc",
}


def read_project(path: Path | None, limits: Limits = DEFAULT_LIMITS) -> Project:
    """The file given with -p. Any fault in it is raised."""
    if path is None:
        return NO_PROJECT
    project = _read_typed(path, limits)
    for error in project.errors:
        raise error
    return project


def _read_typed(path: Path, limits: Limits) -> Project:
    return read_table(path, limits) if path.suffix.lower() in _TABLES else read_toml(path, limits)


def read_walls(
    path: Path, project: Project = NO_PROJECT, patterns: Sequence[str] = (), limits: Limits = DEFAULT_LIMITS
) -> tuple[Reading, Project]:
    """Every candidate in a file, and the file itself where it is a project file or a table.

    `patterns` select the walls that they fit, and no others. The project's own patterns add to the selection.
    """
    reading, own = read_as_found(path, project, patterns, limits)
    return with_settings(reading, project, own, patterns), own


def read_as_found(
    path: Path, project: Project = NO_PROJECT, patterns: Sequence[str] = (), limits: Limits = DEFAULT_LIMITS
) -> tuple[Reading, Project]:
    """As `read_walls`, without the settings. Of the project, only its patterns and drawing_unit count."""
    suffix = path.suffix.lower()
    if not path.exists():
        raise InputError(str(path), "there is no such file or folder")
    refuse_other_kinds(path)
    own = NO_PROJECT
    if suffix in (".toml", *_TABLES):
        is_project = project.source and identity(Path(project.source)) == identity(path)
        own = project if is_project else _read_typed(path, limits)
        reading = Reading(tuple(replace(wall, source=str(path)) for wall in own.walls), own.errors)
    else:
        reading = _read_geometry(path, project, (*patterns, *project.patterns), limits)
    return reading, own


def refuse_other_kinds(path: Path) -> None:
    if (suffix := path.suffix.lower()) not in INPUT_SUFFIXES:
        remedy = _EXPORT_FIRST.get(suffix, f"give one of {', '.join(INPUT_SUFFIXES)}")
        raise InputError(str(path), f"this kind of file cannot be read; {remedy}")


def with_settings(reading: Reading, project: Project, own: Project, patterns: Sequence[str] = ()) -> Reading:
    """`own` is the file that the walls were typed in, if they were."""
    layering = Layering(project, own)
    walls, errors = [], list(reading.errors)
    for wall in reading.walls:
        if wall.selected and wall.offered:
            wall = replace(wall, offered=False)
        if patterns and wall.selected and not fits(patterns, wall):
            wall = replace(wall, selected=False, why="no --wall pattern fits it")
        elif not patterns and wall.selected and layering.leaves_out(wall):
            wall = replace(wall, selected=False, why=LEFT_OUT)
        try:
            walls.append(layering.apply(wall) if wall.selected else wall)
        except InputError as error:
            errors.append(error)
            walls.append(_set_aside(wall, error))
    return Reading(tuple(walls), tuple(errors))


def _set_aside(wall: Wall, error: InputError) -> Wall:
    return replace(wall, selected=False, why=f"its values are at fault: {error.message}")


def _read_geometry(path: Path, project: Project, patterns: Sequence[str], limits: Limits) -> Reading:
    if path.suffix.lower() in MODELS:
        from rw_bim.readers.ifc import read_ifc

        return read_ifc(path, patterns, limits)
    from rw_bim.readers.dxf import read_dxf

    return read_dxf(path, patterns, limits, validate(Settings, project.values).drawing_unit)
