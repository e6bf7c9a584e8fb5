"""What `size` does with the walls of one input."""

import pickle
from dataclasses import replace

from rw_bim.batch.job import Job, Product
from rw_bim.batch.tasks import results_of
from rw_bim.model.results import WallResult
from rw_bim.model.sized import Sized
from rw_bim.model.wall import Reading, Wall
from rw_bim.pipeline import checking
from rw_bim.sizing import parts_of, size_wall
from rw_bim.writers.sized import before_and_after, sized_document, sized_project_text


def size(job: Job, reading: Reading) -> Product:
    found: dict[str, Sized] = {}

    def sized_result(wall: Wall) -> WallResult:
        found[wall.id] = size_wall(wall, checking.design)
        return found[wall.id].result

    parts = tuple(part for wall in reading.walls if wall.selected for part in parts_of(wall))
    run = results_of(Reading(parts), sized_result)
    outcomes = [found.get(result.wall.id, Sized(result)) for result in run.walls]
    product = Product([sized_document(sized) for sized in outcomes], errors=run.errors)
    if job.options["report"]:
        told = [
            replace(s.result, assumptions=(*before_and_after(s), *s.result.assumptions)) for s in outcomes
        ]
        product = replace(product, payload=pickle.dumps(told))
    if any(sized.after for sized in outcomes):
        return replace(product, files={f"{job.stem}.toml": sized_project_text(outcomes).encode()})
    # An earlier answer goes if no section passes any more, but survives a fault in the input.
    is_refuted = any(result.status == "fail" for result in run.walls) and not (reading.errors or run.errors)
    return replace(product, formats=("toml",) * is_refuted)
