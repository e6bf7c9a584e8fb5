"""Files that are dropped on the page. A browser tells no path, so each is kept in the output folder."""

from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path

from rw_bim.model.errors import InputError
from rw_bim.page.desk import Desk
from rw_bim.pipeline.reading import refuse_other_kinds
from rw_bim.writers.files import PART_SUFFIX, refusal
from rw_bim.writers.names import safe_name

FOLDER = "inputs"


async def take(desk: Desk, name: str, content: AsyncIterator[bytes]) -> None:
    """A model of the same name is replaced, as a new export; a project file never. Raises FileError."""
    given = Path(name.replace("\\", "/").rpartition("/")[2])
    refuse_other_kinds(given)
    path = desk.output / FOLDER / (safe_name(given.stem) + given.suffix.lower())
    is_project = path.suffix == ".toml"
    if is_project and desk.file.unsaved:
        raise InputError(given.name, "save the project file that is open first")
    path = free_path(path) if is_project else path
    part, size, most = path.with_name(f".{path.name}{PART_SUFFIX}"), 0, desk.reader.limits.max_file_mb
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with part.open("wb") as file:
            async for chunk in content:
                if (size := size + len(chunk)) > most * 1e6:
                    raise InputError(given.name, too_large(most))
                file.write(chunk)
        part.replace(path)
    except OSError as error:
        raise refusal(path, error) from None
    finally:
        with suppress(OSError):
            part.unlink()
    if is_project:
        try:
            desk.use_project(path)
        except InputError:
            path.unlink()
            raise
        return
    for earlier in [each for each, source in desk.sources.items() if source.path.name == path.name]:
        desk.remove(earlier)
    desk.add(path)


def too_large(megabytes: float) -> str:
    return f"the file is above the limit of {megabytes:g} MB; raise it with --max-file-mb"


def free_path(path: Path) -> Path:
    """The path, or the first one like it that no file has."""
    stem, number = path.stem, 1
    while path.exists() or path.is_symlink():
        path = path.with_stem(f"{stem}-{(number := number + 1)}")
    return path
