"""The work of `init`."""

import pickle
from pathlib import Path

from rw_bim.batch.run import Run
from rw_bim.cli.options import Common
from rw_bim.cli.running import finish, run_inputs
from rw_bim.cli.text import counted, say
from rw_bim.model.errors import OutputError
from rw_bim.writers.files import identity, save_one
from rw_bim.writers.project.starter import starter_text


def start_project(common: Common, output: Path | None, force: bool) -> None:
    run = run_inputs(common, "rw_bim.batch.tasks:init") if common.inputs else Run()
    name = _name(run, common)
    path = output / name if output and (output.is_dir() or not output.suffix) else output or Path(name)
    if run.errors and not run.walls:
        finish(run, common)
    try:
        if identity(path) and not force:
            raise OutputError(str(path), "is there already; choose another name with -o, or use --force")
        walls = [wall for payload in run.payloads for wall in pickle.loads(payload)]
        save_one(path, starter_text(walls).encode(), run.inputs)
    except OutputError as error:
        run.errors.append(error)
        finish(run, common)
    if common.json:
        run.outputs.append(str(path))
    else:
        _what_next(run, common, path)
    finish(run, common, 2 if run.errors else 0)


def _name(run: Run, common: Common) -> str:
    is_one_model = (
        len(common.inputs or ()) == len(run.inputs) == 1 and run.inputs[0].suffix.lower() != ".toml"
    )
    return f"{run.inputs[0].stem}.toml" if is_one_model else "project.toml"


def _what_next(run: Run, common: Common, path: Path) -> None:
    entries = f", with entries for {counted(len(run.walls), 'wall')}" if run.walls else ""
    say(f"Wrote {path}{entries}.")
    if common.inputs and not run.walls:
        say(
            "No retaining wall was found: `rw-bim list` shows the candidates, and a match selects one.",
            "yellow",
        )
    words = [*common.inputs, "-p", str(path)] if common.inputs else [str(path)]
    say("Fill in the soils, where it says Required. Then:")
    say("rw-bim check " + " ".join(f'"{word}"' if " " in word else word for word in words), "bold", lead="  ")
