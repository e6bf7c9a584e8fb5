"""A whole run: the jobs for its inputs, and their outcomes together, in the inputs' order."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from rw_bim.batch.inputs import Inputs
from rw_bim.batch.isolation import do_isolated
from rw_bim.batch.job import Job, Outcome, unmet_match
from rw_bim.batch.record import RECORDS
from rw_bim.model.errors import FileError, InputError, OutputError
from rw_bim.pipeline.places import SUMMARY_STEM, output_stems
from rw_bim.writers.files import PART_SUFFIX, content_of, identity, refusal, save_one
from rw_bim.writers.result_json import Document


@dataclass
class Run:
    inputs: list[Path] = field(default_factory=list)  # the project file among them
    walls: list[Document] = field(default_factory=list)
    errors: list[FileError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    payloads: list[bytes] = field(default_factory=list)
    candidates: int = 0
    skipped: int = 0
    unmet_patterns: list[str] = field(default_factory=list)  # of --wall
    offered: list[Document] = field(default_factory=list)

    @property
    def exit_status(self) -> int:
        statuses = {wall.get("status") for wall in self.walls}
        if self.errors:
            return 2
        if "fail" in statuses:
            return 1
        is_short = not self.walls or self.unmet_patterns or statuses & {"needs_input", "unsupported"}
        return 3 if is_short else 0


def plan_jobs(inputs: Inputs, common: Job) -> list[Job]:
    """A job for each input. `common` holds all that they share."""
    jobs = [replace(common, source=path, named=named) for path, named in inputs.files.items()]
    if common.output is None or not jobs:
        return jobs
    stems = output_stems([job.source for job in jobs], inputs.roots, common.output)
    _prepare(common.output, {stem.parent for stem in stems})
    return [replace(job, folder=s.parent, stem=s.name) for job, s in zip(jobs, stems, strict=True)]


def _prepare(output: Path, folders: Iterable[Path]) -> None:
    """Fail before the work if nothing can be written, and clear what a killed run left half written."""
    try:
        (output / RECORDS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal(output, error) from None
    for folder in {output, output / RECORDS, *folders}:
        for part in folder.glob(f".*{PART_SUFFIX}"):
            with suppress(OSError):
                part.unlink()


def do_jobs(
    jobs: Sequence[Job], executor: Executor, on_done: Callable[[Job, Outcome], None]
) -> list[Outcome]:
    """The outcomes in the jobs' order. A fault in the project file is raised."""
    futures = {executor.submit(do_isolated, job): index for index, job in enumerate(jobs)}
    outcomes: dict[int, Outcome] = {}
    for future in as_completed(futures):
        index = futures[future]
        try:
            outcome = future.result()
        except Exception as error:  # a cluster can lose the machine, and not only the process
            outcome = Outcome(errors=[InputError(str(jobs[index].source), f"it was not done: {error!r}")])
        if outcome.fatal:
            raise outcome.errors[0]
        outcomes[index] = outcome
        on_done(jobs[index], outcome)
    return [outcomes[index] for index in range(len(jobs))]


def gather(run: Run, jobs: Sequence[Job], outcomes: Sequence[Outcome]) -> None:
    for outcome in outcomes:
        run.walls += outcome.walls
        run.offered += outcome.offered
        run.errors += outcome.errors
        run.warnings += outcome.warnings
        run.outputs += outcome.outputs
        run.payloads += [outcome.payload] if outcome.payload else []
        run.candidates += outcome.candidates
        run.skipped += outcome.skipped
    if not jobs:
        return
    project = jobs[0].project
    met = {pattern for outcome in outcomes for pattern in outcome.patterns_met}
    hints = {p: f'; "{other}" would' for each in outcomes for p, other in each.suggestions.items() if other}
    if run.candidates or not run.errors:
        run.unmet_patterns = [pattern for pattern in jobs[0].patterns if pattern not in met]
        run.warnings += [
            f'--wall "{pattern}" fits no wall{hints.get(pattern, "")}' for pattern in run.unmet_patterns
        ]
    matches = dict.fromkeys(pattern for outcome in outcomes for pattern in outcome.project_patterns)
    run.warnings += [
        unmet_match(str(project), pattern, hints.get(pattern, ""))
        for pattern in matches
        if pattern not in met
    ]
    has_walls = any(outcome.project_walls for outcome in outcomes)
    if project and has_walls and identity(project) not in (identity(job.source) for job in jobs):
        run.warnings.append(f"{project} has walls of its own, which are done only if it is an input too")


def write_summaries(run: Run, output: Path, formats: Iterable[str]) -> None:
    """The table of all walls, as each of csv and xlsx that is among the formats."""
    from rw_bim.writers.summary import summary_rows, write_summary

    if not run.outputs:
        return  # so that an earlier good table survives with the files that it describes
    rows = summary_rows(run.walls, run.errors)
    is_home = identity(output) in {identity(path.parent) for path in run.inputs}
    for suffix in sorted({"csv", "xlsx"}.intersection(formats)):
        path = output / f"{SUMMARY_STEM}{'-rwbim' * is_home}.{suffix}"
        try:
            content = content_of(path, partial(write_summary, rows))
            if not _holds(path, content):
                save_one(path, content, run.inputs)
            run.outputs.append(str(path))
        except OutputError as error:
            run.errors.append(error)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False
