"""The bars that only some walls have: at kinks and joints, round openings and into floors."""

from collections.abc import Sequence
from itertools import pairwise, product

from rw_bim.detailing.details.clearance import Clearance, legs_of
from rw_bim.detailing.details.corners import Corner, Tip
from rw_bim.detailing.details.fitting import Fitter
from rw_bim.detailing.details.floors import FloorStarters
from rw_bim.detailing.details.trimmers import Trimming
from rw_bim.detailing.rows.assembly import Assembly
from rw_bim.detailing.rows.run import TOUCHING, Draft
from rw_bim.model.cage import BarRow
from rw_bim.model.wall import Wall


def extra_bars(
    wall: Wall, assemblies: Sequence[Assembly], rows: Sequence[BarRow]
) -> tuple[list[Draft], list[str]]:
    """Their rows, and the warnings that go with them."""
    clearance, drafts, warnings = Clearance(legs_of(rows)), [], []
    for before, after in pairwise(assemblies):
        station = after.run.plan.start
        if station - before.run.plan.end > TOUCHING or not (before.drafts and after.drafts):
            continue
        fitter = Fitter(before.run, clearance)
        corner = Corner(Tip(before, 1), Tip(after, 0), fitter)
        corner.join_stems()
        corner.join_bases()
        drafts += fitter.drafts()
        if after.run.plan.ends[0].kind == "mitre" and abs(after.run.plan.ends[0].turn) > 0.2:
            warnings.append(
                f"The corner at {station / 1000:.2f} m is detailed, not designed: transverse bars stop at "
                "its mitre, and corner bars carry the bars along the wall round it."
            )
        if fitter.missed:
            warnings.append(
                f"There was no room for {fitter.missed} of the bars that cross {station / 1000:.2f} m."
            )
    for assembly in assemblies:
        plan = assembly.run.plan
        for number, hole in enumerate(assembly.run.openings if "stem" in assembly.layers else (), 1):
            if hole.start < plan.end and hole.end > plan.start:
                fitter = Fitter(assembly.run, clearance)
                Trimming(assembly, number, hole, fitter).fix()
                drafts += fitter.drafts()
                short = f" There was no room for {fitter.missed} of them." if fitter.missed else ""
                warnings.append(
                    f"The opening from {hole.start / 1000:.2f} m to {hole.end / 1000:.2f} m is not "
                    f"designed: its trimmer bars only replace the bars that it cuts.{short}"
                )
    if (solids := wall.own_solids) and all(each.end_level is None for each in wall.segments):
        stems = (assembly.run for assembly in assemblies if "stem" in assembly.layers)
        for run, edge in product(stems, wall.floor_edges):
            fitter = Fitter(run, clearance)
            FloorStarters(wall, edge, fitter).fix(solids)
            drafts += fitter.drafts()
            if fitter.missed:
                warnings.append(f"There was no room for {fitter.missed} of the starters into a floor.")
    return drafts, list(dict.fromkeys(warnings))
