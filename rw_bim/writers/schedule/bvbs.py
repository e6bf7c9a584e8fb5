"""BF2D records for bending machines, following the BVBS guideline."""

import math
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from rw_bim.model.cage import ScheduleLine, Shape
from rw_bim.model.results import WallResult

_LONGEST_FIELD = 60


def write_bvbs(results: Sequence[WallResult], path: Path) -> None:
    """A record for each mark of each wall that has bars. A wall's name is its records' drawing number."""
    records = []
    walls = [(result.wall, result.cage) for result in results if result.cage]
    for (wall, cage), drawing in zip(walls, _unique([wall.name for wall, _ in walls]), strict=True):
        project = wall.settings.project
        job = _plain(project.job_number or project.name)
        records += [
            _record(job, drawing, _plain(project.revision), cage.grade, line) for line in cage.schedule
        ]
    path.write_bytes("".join(f"{record}\r\n" for record in records).encode("ascii"))


def with_checksum(text: str) -> str:
    """A record, from its text up to the checksum block."""
    return f"{text}C{96 - sum(f'{text}C'.encode('ascii')) % 32}@"


def _record(job: str, drawing: str, revision: str, grade: str, line: ScheduleLine) -> str:
    shape = line.shape
    header = {
        "j": job,
        "r": drawing,
        "i": revision,
        "p": line.mark,
        "l": f"{sum(length for length, _ in shape.legs):.0f}",
        "n": line.count,
        "e": f"{line.mass / line.count:.3f}",
        "d": line.diameter,
        "g": _plain(grade),
        "s": f"{2 * shape.bend_radius:.0f}",
        "v": "",
    }
    return with_checksum(
        f"BF2D@H{''.join(f'{key}{value}@' for key, value in header.items())}G{_geometry(line)}"
    )


def _geometry(line: ScheduleLine) -> str:
    shape: Shape = line.shape
    if shape.form == "arc":
        radius = shape.dimensions["R"]
        return f"r{radius:.0f}@w{round(math.degrees(shape.length / (radius + line.diameter / 2)), 1):g}@w0@"
    if shape.form == "hairpin":
        return f"l{shape.dimensions['A']:.0f}@w180@l{shape.dimensions['C']:.0f}@w0@"
    return "".join(f"l{length:.0f}@w{turn + 0:g}@" for length, turn in shape.legs)


def _plain(text: str) -> str:
    """The format is ASCII, and has no escape for its separator."""
    letters = unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()
    return re.sub(r"[@\x00-\x20\x7f]+", " ", letters).strip()[:_LONGEST_FIELD].strip()


def _unique(names: Sequence[str]) -> list[str]:
    """Marks start again in each wall, so two walls under one name would mix their bars up."""
    found: list[str] = []
    taken: set[str] = set()
    for number, name in enumerate(names, 1):
        text = _plain(name) or f"Wall {number}"
        while text.casefold() in taken:
            text = f"{text} ({number})"
        taken.add(text.casefold())
        found.append(text)
    return found
