"""A reference figure beside ours, and ways to find ours in a result."""

from functools import cache
from typing import NamedTuple

import rw_bim
from rw_bim.core.check import check_wall
from rw_bim.model.formula import Step, Value, Working
from rw_bim.model.reinforcement import Bars
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import Strip
from tests.walls import ROOT


class Figure(NamedTuple):
    """`reference` is text, to keep its rounding. `printed` is the source's figure where that is wrong."""

    quantity: str
    reference: str
    ours: float
    printed: str = ""
    reason: str = ""
    share: float = 0.005

    @property
    def tolerance(self):
        decimals = len(self.reference.partition(".")[2])
        return max(self.share * abs(float(self.reference)), 0.5 * 10**-decimals + 1e-9)


def each(quantity, references, ours, labels):
    """One figure for each label; `references` are separated by spaces."""
    for reference, value, label in zip(references.split(), ours, labels, strict=True):
        yield Figure(f"{quantity}, {label}", reference, value)


def listed(place, found, references):
    """Figures for "symbol=value" pairs, looked up in `found`."""
    for pair in references.split():
        symbol, reference = pair.split("=")
        yield Figure(f"{place}: `{symbol}`", reference, found[symbol])


def values(working, *, last=False):
    found = {}
    for entry in reversed(working) if last else working:
        if isinstance(entry, Step | Value):
            found.setdefault(entry.formula.symbol if isinstance(entry, Step) else entry.symbol, entry.value)
    return found


@cache
def reference_walls(letter):
    return [
        Probe(check_wall(wall)) for wall in rw_bim.read(ROOT / "samples" / "reference" / f"{letter}.toml")
    ]


class Probe:
    def __init__(self, result):
        self.result, self.case, self.settings = result, result.case, result.wall.settings

    def check(self, name, combination=None, where=""):
        return next(
            check
            for check in self.case.checks
            if check.id == name and combination in (None, check.combination) and where in check.where
        )

    def worked(self, *names, where=""):
        """The symbols of the first check of each id."""
        return {k: v for name in names for k, v in values(self.check(name, where=where).working).items()}

    def soil(self, combination, *, last=False):
        situation = next(each for each in self.case.situations if each.combination.name == combination)
        return values(situation.working, last=last)

    def chapter(self, title):
        return next(chapter for chapter in self.case.members if chapter.title == title)

    def section_check(self, depth, cover, bars, moment, service, shear, outer=0):
        """Every symbol of a section under forces that a source prints without their derivation."""
        code, w = standard_for(self.settings).reinforced_concrete(self.settings), Working()
        strip = Strip(depth, cover, outer, Bars(*map(int, bars.split("@"))))
        flexure = code.bending(w, strip, moment)
        code.least_steel(w, depth, strip.effective_depth, stretched=True, wall=False)
        code.cracking(w, strip, service, flexure)
        code.shear(w, strip, shear)
        return values(w)


def total(load_case, part, *names):
    """The factored horizontal, vertical or moment of the rows whose names start so."""
    rows = [(force, factor) for force, factor in load_case.rows if force.name.startswith(names)]
    assert rows, names
    return sum(getattr(force, part) * factor for force, factor in rows)


def row(load_case, name):
    return next(force for force, _ in load_case.rows if force.name.startswith(name))
