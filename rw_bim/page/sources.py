"""Reading the inputs in a worker process, so that a file that hangs or crashes it leaves the page alive."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rw_bim.batch.isolation import do_isolated
from rw_bim.batch.job import Job, Outcome
from rw_bim.model.errors import FileError, InputError
from rw_bim.model.limits import Limits
from rw_bim.model.scenery import Scenery
from rw_bim.model.wall import Reading
from rw_bim.pipeline.faults import unexpected
from rw_bim.pipeline.formats import DRAWINGS, MODELS
from rw_bim.pipeline.reading import read_as_found
from rw_bim.readers.typed.project import Entry, Project


def bearing_on(path: Path, project: Project) -> Project:
    """All of the project that changes how this file is read."""
    suffix = path.suffix.lower()
    if suffix not in MODELS + DRAWINGS:
        return Project()
    unit = {key: value for key, value in project.values.items() if key == "drawing_unit"}
    patterns = Entry("", {}, tuple(sorted(set(project.patterns))))
    return Project(values=unit if suffix in DRAWINGS else {}, entries=(patterns,))


@dataclass(frozen=True)
class Reader:
    """Each method raises FileError. A thread that calls one keeps a worker of its own."""

    limits: Limits
    time_limit: float

    def walls(self, path: Path, project: Project) -> tuple[Reading, Project]:
        found: tuple[Reading, Project] = self._ask(read_as_found, path, project, (), self.limits)
        return found

    def scenery(self, path: Path) -> Scenery:
        scenery: Scenery = self._ask(_scenery, path, self.limits)
        return scenery

    def _ask(self, read: Callable[..., object], path: Path, *more: object) -> Any:
        call, runner = {"read": read, "more": more}, f"{__name__}:answer"
        job = Job("", path, True, None, (), self.limits, self.time_limit, Path.cwd(), call, runner=runner)
        outcome = do_isolated(job)
        for error in outcome.errors:
            raise error
        return pickle.loads(outcome.payload)


def answer(job: Job) -> Outcome:
    """In the worker."""
    try:
        return Outcome(payload=pickle.dumps(job.options["read"](job.source, *job.options["more"])))
    except FileError as error:
        return Outcome(errors=[InputError(error.source, error.message)])
    except Exception as error:
        return Outcome(errors=[InputError(str(job.source), unexpected(error))])


def _scenery(path: Path, limits: Limits) -> Scenery:
    if path.suffix.lower() in MODELS:
        from rw_bim.readers.ifc.scenery import model_scenery

        return model_scenery(path, limits)
    from rw_bim.readers.dxf.scenery import drawing_scenery

    return drawing_scenery(path, limits)
