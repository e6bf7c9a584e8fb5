"""How every command runs its inputs, and how it ends."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn

import typer

from rw_bim.batch.executors import available_cores, cluster_executor, local_executor
from rw_bim.batch.inputs import find_inputs
from rw_bim.batch.job import Job
from rw_bim.batch.run import Run, do_jobs, gather, plan_jobs
from rw_bim.cli.options import Common
from rw_bim.cli.progress import progress
from rw_bim.cli.text import bullet, complain, counted, say
from rw_bim.model.errors import FileError
from rw_bim.writers.result_json import result_text

_INTERRUPTED = 130
_MOST_MESSAGES = 20
_MOST_FILES = 14


def run_inputs(
    common: Common,
    task: str,
    *,
    options: Mapping[str, object] | None = None,
    output: Path | None = None,
    force: bool = False,
) -> Run:
    """Do a task, named as "module:function", on each input. Its files go into `output`."""
    arguments = common.inputs or ([str(common.project)] if common.project else [])
    if not arguments:
        raise typer.BadParameter("name a file, a folder or a glob", param_hint="INPUT")
    inputs = find_inputs(arguments, output)
    run = Run([*inputs.files, *filter(None, [common.project])], [], [*inputs.errors], inputs.warnings)
    shared = Job(
        task=task,
        source=Path(),
        named=False,
        project=common.project,
        patterns=tuple(common.wall or ()),
        limits=common.limits,
        time_limit=common.time_limit,
        working_folder=Path.cwd(),
        options=options or {},
        output=output,
        force=force,
    )
    cores = common.jobs or available_cores()
    try:
        jobs = plan_jobs(inputs, shared)
        pool = cluster_executor(common.scheduler) if common.scheduler else local_executor(cores)
        with pool as executor, progress(len(jobs)) as on_done:
            gather(run, jobs, do_jobs(jobs, executor, on_done))
    except FileError as error:
        run.errors.append(error)
    except KeyboardInterrupt:
        complain("stopped", "the same command will finish the job" if output else "nothing was written")
        raise typer.Exit(_INTERRUPTED) from None
    return run


def finish(run: Run, common: Common, status: int | None = None) -> NoReturn:
    """Print the result document or what was written, then the warnings and errors, and exit."""
    if common.json:
        text = result_text(run.walls, run.errors, run.offered, warnings=run.warnings, outputs=run.outputs)
        sys.stdout.write(text)
    else:
        _show_offered(run, common.verbose)
        _show_outputs(run, common.verbose)
    sys.stdout.flush()
    for kind, messages in (("warning", run.warnings), ("error", list(map(str, run.errors)))):
        distinct = list(dict.fromkeys(messages))
        shown = distinct if common.verbose else distinct[:_MOST_MESSAGES]
        for message in shown:
            complain(kind, message)
        if len(shown) < len(distinct):
            complain(kind, f"and {len(distinct) - len(shown)} more; --verbose shows them all")
    raise typer.Exit(run.exit_status if status is None else status)


def _show_offered(run: Run, verbose: bool) -> None:
    if not run.offered:
        return
    say()
    say(f"Offered, and not checked: {counted(len(run.offered), 'wall')} that may hold soil", "yellow")
    shown = run.offered if verbose else run.offered[:_MOST_MESSAGES]
    for wall in shown:
        bullet(f"{wall['name']}: {wall['why']}", f"({wall['source']})" * (len(run.inputs) > 2))
        say(f"match = {json.dumps(wall['match'], ensure_ascii=False)}", lead="      ")
    if len(shown) < len(run.offered):
        bullet(f"and {len(run.offered) - len(shown)} more; --verbose shows them all")
    say("To check one, write its line under [[wall]] in the project file, or give its pattern to --wall.")


def _show_outputs(run: Run, verbose: bool) -> None:
    if not run.outputs:
        return
    say()
    if run.skipped:
        say(f"Skipped {counted(run.skipped, 'unchanged input')}; --force does all again.")
    by_folder: dict[Path, list[str]] = {}
    for path in map(Path, run.outputs):
        by_folder.setdefault(path.parent, []).append(path.name)
    if len(run.outputs) == 1:
        say(f"Output: {run.outputs[0]}")
    elif verbose or len(run.outputs) <= _MOST_FILES:
        for folder, names in by_folder.items():
            say(f"Output in {folder}:", "bold")
            say("  ".join(names), lead="  ")
    else:
        top = min(by_folder, key=lambda folder: len(folder.parts))
        while not all(folder.is_relative_to(top) for folder in by_folder):
            top = top.parent
        tables = [name for name in by_folder.get(top, []) if name.startswith("summary")]
        say(f"Output: {len(run.outputs)} files in {top}" + (f"; start with {tables[-1]}" if tables else ""))
