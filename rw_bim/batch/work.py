"""One job from start to end, as a worker does it."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from pkgutil import resolve_name

from rw_bim.batch.job import Job, Outcome, Product, unmet_match
from rw_bim.batch.record import Record, fingerprint, load_record, store_record
from rw_bim.model.errors import FileError, InputError, OutputError
from rw_bim.model.limits import Limits
from rw_bim.model.patterns import nearest_pattern
from rw_bim.model.wall import Wall
from rw_bim.pipeline.faults import unexpected
from rw_bim.pipeline.formats import ENDINGS
from rw_bim.pipeline.reading import read_project, read_walls
from rw_bim.readers.typed.layering import fits
from rw_bim.readers.typed.project import NotWallsError, Project
from rw_bim.writers.files import file_hash, refusal, save
from rw_bim.writers.result_json import offered_documents


def do_job(job: Job) -> Outcome:
    """Never raises: each fault is in the outcome."""
    try:
        return _do(job)
    except NotWallsError as error:
        if job.named:
            return Outcome(errors=[InputError(error.source, error.message)])
        return Outcome(warnings=[f"{error.source} is passed over: {error.message}"])
    except FileError as error:
        return Outcome(errors=[error])
    except Exception as error:
        return Outcome(errors=[InputError(str(job.source), unexpected(error))])


def _do(job: Job) -> Outcome:
    record, mark = (load_record(job), fingerprint(job)) if job.output else (Record(), "")
    if earlier := record.still_good(job, mark):
        return earlier
    try:
        project = _project(job.project, _version_of(job.project), job.limits)
    except InputError as error:
        return Outcome(errors=[InputError(error.source, error.message)], fatal=True)
    reading, own = read_walls(job.source, project, job.patterns, job.limits)
    product: Product = resolve_name(job.task)(job, reading)
    # A project file that lies among the models has its matches for them, not for itself.
    own_patterns = own.patterns if own is not project and (own.walls or job.named) else ()
    unmet = [pattern for pattern in own_patterns if not _is_met(pattern, reading.walls)]
    outcome = Outcome(
        walls=product.walls,
        errors=[*reading.errors, *product.errors],
        warnings=[unmet_match(own.source, pattern) for pattern in unmet],
        candidates=len(reading.walls),
        patterns_met=[p for p in (*job.patterns, *project.patterns) if _is_met(p, reading.walls)],
        project_patterns=project.patterns,
        project_walls=len(project.walls),
        payload=product.payload,
        suggestions={
            pattern: nearest_pattern(pattern, reading.walls)
            for pattern in (*job.patterns, *project.patterns)
            if not _is_met(pattern, reading.walls)
        },
        offered=offered_documents(reading.walls),
    )
    return _saved(job, product, outcome, record, mark) if job.output else outcome


def _version_of(path: Path | None) -> str:
    try:
        return file_hash(path) if path else ""
    except OSError:
        return ""  # the reader says why


@lru_cache(maxsize=1)
def _project(path: Path | None, version: str, limits: Limits) -> Project:
    return read_project(path, limits)


def _is_met(pattern: str, walls: Sequence[Wall]) -> bool:
    return any(fits([pattern], wall) for wall in walls)


def _saved(job: Job, product: Product, outcome: Outcome, record: Record, mark: str) -> Outcome:
    files = {job.folder / name: content for name, content in product.files.items()}
    try:
        errors = save(files, [path for path in (job.source, job.project) if path])
        refused = {error.source for error in errors}
        written = [path for path in files if str(path) not in refused]
        hashes = record.files | {path.name: hashlib.sha256(files[path]).hexdigest() for path in written}
        errors += _remove_outdated(job, product, record)
        outcome = replace(outcome, errors=[*outcome.errors, *errors], outputs=list(map(str, written)))
        if hashes or not outcome.errors:
            store_record(job, mark, outcome, hashes)
    except OutputError as error:
        return replace(outcome, errors=[*outcome.errors, error])
    return outcome


def _remove_outdated(job: Job, product: Product, record: Record) -> list[OutputError]:
    """Files of ours that this run has no new version of, such as the bars of a wall that now fails."""
    endings = [ending for name in product.formats for ending in ENDINGS[name]]
    errors = []
    for name in record.files.keys() - product.files.keys():
        path = job.folder / Path(name).name
        if any(fnmatchcase(name.removeprefix(job.stem), ending) for ending in endings) and record.is_ours(
            path
        ):
            try:
                path.unlink()
            except OSError as error:
                errors.append(refusal(path, error, replacing=True))
    return errors
