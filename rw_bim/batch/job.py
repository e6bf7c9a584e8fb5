"""What goes to a worker and what comes back. Both are light: no formula records travel unasked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rw_bim.model.errors import FileError
from rw_bim.model.limits import Limits
from rw_bim.writers.result_json import Document


@dataclass(frozen=True)
class Job:
    task: str  # "module:function", of a function (Job, Reading) -> Product
    source: Path
    named: bool  # by the user, and not found in a folder or by a glob
    project: Path | None
    patterns: tuple[str, ...]
    limits: Limits
    time_limit: float  # seconds; 0 for none
    working_folder: Path  # that relative paths start from
    options: Mapping[str, Any] = field(default_factory=dict)
    output: Path | None = None  # the run's output folder, if it writes
    folder: Path = Path()  # for this input's files, within `output`
    stem: str = ""  # that their names start with
    force: bool = False
    runner: str = "rw_bim.batch.work:do_job"  # of a function (Job) -> Outcome that never raises


@dataclass(frozen=True)
class Product:
    """What a task made of one input."""

    walls: Sequence[Document]
    files: Mapping[str, bytes] = field(default_factory=dict)  # by name, for the job's folder
    errors: Sequence[FileError] = ()
    formats: Sequence[str] = ()  # in which earlier files of this input are now out of date
    payload: bytes = b""  # pickled walls or results, for a command that needs those of all inputs together


@dataclass(frozen=True)
class Outcome:
    walls: Sequence[Document] = ()
    errors: Sequence[FileError] = ()
    warnings: Sequence[str] = ()
    outputs: Sequence[str] = ()
    candidates: int = 0
    patterns_met: Sequence[str] = ()  # of --wall and of the project's matches, those that fit a wall here
    project_patterns: Sequence[str] = ()
    project_walls: int = 0
    payload: bytes = b""
    skipped: bool = False  # as nothing has changed since the last run
    fatal: bool = False  # the fault is in the project file, so that no other input can be done either
    offered: Sequence[Document] = ()
    suggestions: Mapping[str, str] = field(default_factory=dict)  # for each pattern that fits no wall here


def unmet_match(source: str, pattern: str, hint: str = "") -> str:
    return f'{source}: match = "{pattern}" fits no wall, so its values are not used{hint and hint + " fit"}'
