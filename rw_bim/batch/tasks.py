"""What each command does with the walls of one input. `reading` holds every candidate, selected or not."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import replace

from rw_bim.batch.job import Job, Product
from rw_bim.model.errors import FileError, InputError
from rw_bim.model.results import RunResult, WallResult
from rw_bim.model.wall import Reading, Wall
from rw_bim.pipeline.faults import unexpected
from rw_bim.pipeline.progress import tell
from rw_bim.pipeline.writing import Outputs
from rw_bim.writers.result_json import candidate_document, offered_documents, wall_document


def list_walls(job: Job, reading: Reading) -> Product:
    likely_first = sorted(reading.walls, key=lambda wall: (not wall.selected, not wall.offered))
    return Product([candidate_document(wall) for wall in likely_first])


def init(job: Job, reading: Reading) -> Product:
    walls = [candidate_document(wall) for wall in reading.walls if wall.selected]
    return Product(walls, payload=pickle.dumps(reading.walls))


def check(job: Job, reading: Reading) -> Product:
    from rw_bim.pipeline import checking

    walls, reported, errors = [], [], list[InputError]()
    for result in _assessed(reading, checking.check, errors):
        walls.append(wall_document(result, full=job.options["full"]))
        if job.options["report"]:  # otherwise a wall's working is dropped at once, to spare memory
            designed = checking.caged(result)  # for the report's schedule; the verdict is the check's
            reported.append(designed if designed.cage else result)
    return Product(walls, errors=errors, payload=pickle.dumps(checking.joined(reported)) if reported else b"")


def design(job: Job, reading: Reading) -> Product:
    from rw_bim.pipeline import checking

    run = results_of(reading, checking.design)
    run = replace(run, walls=checking.joined(run.walls))
    walls = [wall_document(result) for result in run.walls]
    errors = (*reading.errors, *run.errors)
    if not run.walls or (errors and not any(result.cases for result in run.walls)):
        return Product(walls, errors=run.errors)  # so that an earlier good output survives
    options = job.options
    outputs = Outputs(job.folder, job.stem, options["schema"], options["all_combinations"], job.limits)
    outputs.offered = offered_documents(reading.walls)
    try:
        outputs.design(replace(run, errors=errors), options["formats"])
    except FileError as error:
        return Product(walls, errors=(*run.errors, error))
    current = () if outputs.errors else options["formats"]
    return Product(walls, outputs.files, (*run.errors, *outputs.errors), current)


def convert(job: Job, reading: Reading) -> Product:
    no_base = "it has no footing; `rw-bim size` writes it with one"
    walls = [
        replace(wall, segments=(), unsupported=no_base) if wall.lacks_base else wall
        for wall in reading.walls
        if wall.selected
    ]
    outputs = Outputs(job.folder, job.stem, job.options["schema"])
    if any(wall.segments for wall in walls):
        outputs.convert(walls, job.options["to"])
    return Product([candidate_document(wall) for wall in walls], outputs.files)


def results_of(reading: Reading, assess: Callable[[Wall], WallResult]) -> RunResult:
    """A result for each selected wall. A fault in one is among the errors, and costs no other."""
    errors: list[InputError] = []
    results = tuple(_assessed(reading, assess, errors))
    return RunResult(results, tuple(errors))


def _assessed(
    reading: Reading, assess: Callable[[Wall], WallResult], errors: list[InputError]
) -> Iterator[WallResult]:
    selected = [wall for wall in reading.walls if wall.selected]
    for done, wall in enumerate(selected):
        tell(f"Checking wall {done + 1} of {len(selected)}", done, len(selected))
        try:
            yield assess(wall)
        except InputError as error:
            errors.append(error)
            yield WallResult(wall, "needs_input", reason=error.message)
        except Exception as error:
            errors.append(InputError(wall.source, f"{wall.name}: {unexpected(error)}"))
            yield WallResult(wall, "unsupported", reason=errors[-1].message)
