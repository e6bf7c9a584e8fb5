"""The working of one section: factors, weights, pressures, stability and members."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from rw_bim.model.forces import Combination, LoadCase, MemberDiagram, Piece, Situation, Wedge
from rw_bim.model.formula import Entry, Heading
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case, Chapter, Check
from rw_bim.writers.report.document import (
    Block,
    Cell,
    Column,
    Figures,
    Paragraph,
    Quiet,
    Table,
    Title,
    Verdict,
)
from rw_bim.writers.report.figures.charts import member_figures
from rw_bim.writers.report.figures.pressures import base_pressure_figure, pressure_figures
from rw_bim.writers.report.figures.section import slip_figure
from rw_bim.writers.report.figures.wedges import wedge_figure
from rw_bim.writers.report.text import (
    NEGLIGIBLE,
    badge,
    check_name,
    check_title,
    figure,
    sentence,
    utilisation,
)
from rw_bim.writers.report.working import force_table, once_each, side_by_side, words_of, working_blocks

_Item = TypeVar("_Item")

_FACTORS = {
    "permanent": "Permanent action, unfavourable",
    "permanent_favourable": "Permanent action, favourable",
    "variable": "Variable action, unfavourable (0 where favourable)",
    "structural_permanent": "Permanent action from the structure",
    "structural_variable": "Variable action from the structure",
    "friction": "Soil: tan φ′ and tan δ",
    "cohesion": "Soil: c′",
    "undrained": "Soil: undrained strength",
    "bearing": "Resistance: bearing",
    "sliding": "Resistance: sliding",
    "passive": "Resistance: passive",
    "overturning": "Resistance: overturning",
    "slip": "Resistance: slip circle",
    "k_h": "Seismic coefficient, horizontal",
    "k_v": "Seismic coefficient, vertical",
}
_CHECK_COLUMNS = (
    Column("Check", 15),
    Column("Where", 35),
    Column("Combination", 11),
    Column("Effect", 8, True),
    Column("Resistance", 9.5, True),
    Column("Unit", 8),
    Column("Utilisation", 9.5, True),
    Column("", 6, True),
)
_CONVENTIONS = (
    "All is for one metre of wall. x runs from the end of the toe towards the soil and y up from the base's "
    "underside. H acts towards the toe, V downwards, and M = γ(Vx − Hy) is the moment about the toe. "
    "Angles are in degrees. Results have four significant figures; the numbers put into a formula "
    "have as many as it takes to get that result again. Where steps repeat for load after load, the first "
    "is in full and a table holds them all."
)
_TO_THE_FACE = "The diagrams stop at the face of the support. The design moment is at its centre line."
_SHEAR_AT_D = "The diagram runs to the face of the support. The design shear is taken at d from it."
_PASSIVE = (
    "The factor on the passive resistance lets it meet no more than the thrust. "
    "Its arm is 0 unless its moment is adverse and counted."
)
_BASE_PRESSURE = ("e", "q_max", "q_min", "q_s")


def grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> list[list[_Item]]:
    groups: dict[Hashable, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.severity)


def check_table(checks: Iterable[Check], caption: str) -> Table:
    rows: list[Sequence[Cell]] = [
        (
            check_name(check.id),
            "; ".join(filter(None, (check.where, check.note))),
            check.combination,
            figure(check.effect),
            figure(check.resistance),
            check.unit,
            utilisation(check),
            badge(check),
        )
        for check in checks
    ]
    return Table(_CHECK_COLUMNS, rows, caption)


class Calculation:
    """With `everything`, each combination is in full; otherwise the governing one, and the rest in tables."""

    def __init__(self, case: Case, settings: Settings, *, everything: bool) -> None:
        self._case, self._settings, self._everything = case, settings, everything
        self._printed: dict[Hashable, str] = {}  # where each table, figure and note first stands

    def blocks(self) -> Iterator[Block]:
        case = self._case
        yield Title(2, "Factors and weights")
        yield Paragraph(_CONVENTIONS, note=True)
        yield from _factor_tables([situation.combination for situation in case.situations])
        yield Title(3, case.weights.title)
        yield from working_blocks(case.weights.working)
        yield from self._forces(case.weights.load_case, case.weights.base_pressure, case.weights.title)
        yield Title(2, "Earth and water pressures")
        yield from self._situations()
        stability = [check for check in case.checks if "." not in check.id]
        if stability:
            yield Title(2, "Stability")
        for checks in grouped(stability, lambda check: check.id):
            yield from self._stability(checks)
        yield from self._members()

    def _forces(self, load_case: LoadCase | None, pressure: Sequence[Piece], place: str) -> Iterator[Block]:
        forces = load_case and (load_case.name, *load_case.rows)
        if load_case and forces in self._printed:
            yield Paragraph(f'Forces ({load_case.name}): as under "{self._printed[forces]}".', note=True)
        elif load_case:
            yield force_table(load_case)
            yield from self._wedges(filter(None, [load_case.wedge]))
            passive = any(force.name == "Passive resistance" for force, _ in load_case.rows)
            if passive and _PASSIVE not in self._printed:
                self._printed[_PASSIVE] = place
                yield Paragraph(_PASSIVE, note=True)
        if pressure and tuple(pressure) not in self._printed:
            yield Figures([base_pressure_figure(self._case.section, pressure, load_case)])
        self._printed = {forces: place, tuple(pressure): place} | self._printed

    def _wedges(self, wedges: Iterable[Wedge]) -> Iterator[Block]:
        for wedge in wedges:
            if wedge not in self._printed:
                self._printed[wedge] = wedge.name
                yield Figures([wedge_figure(self._case, self._settings, wedge)])

    def _situations(self) -> Iterator[Block]:
        """Combinations that take the same steps are worked once and then compared."""
        ranking = [check.combination for check in sorted(self._case.checks, key=_stability_first)]
        ranking += [situation.combination.name for situation in self._case.situations]
        ranked = sorted(self._case.situations, key=lambda each: ranking.index(each.combination.name))
        equal = grouped(ranked, lambda each: repr(each.working))
        for alike in grouped(equal, lambda same: id(same) if self._everything else _steps(same)):
            first = alike[0][0]
            yield Title(3, _names(alike[0]))
            yield from working_blocks(once_each(first.working, ("K_p",)))
            yield from (Figures([picture]) for picture in pressure_figures(self._case, first))
            yield from self._wedges(first.wedges)
            if len(alike) > 1:
                table = side_by_side({_names(same): same[0].working for same in alike})
                yield Title(3, "The same steps in the other combinations, where the results differ")
                yield table

    def _stability(self, checks: Sequence[Check]) -> Iterator[Block]:
        kinds = grouped(
            checks, lambda check: (check.unit, "undrained" in check.where, check.circle and check.where)
        )
        shown = list(checks) if self._everything else [worst(kind) for kind in kinds]
        for check in shown:
            yield Title(3, check_title(check))
            yield from self._forces(check.load_case, check.base_pressure, check_title(check))
            if check.circle:
                yield Figures([slip_figure(self._case, self._settings, check.circle)])
            yield from working_blocks(check.working)
            yield _verdict(check)
        if len(checks) > len(shown):
            yield check_table(checks, f"{check_name(checks[0].id)} in every combination")

    def _members(self) -> Iterator[Block]:
        case = self._case
        parts = {_member(same[0]): same for same in grouped((c for c in case.checks if "." in c.id), _member)}
        owners = [next((name for name in parts if name in c.title.lower().split()), "") for c in case.members]
        if "" in owners:
            yield Title(2, "Materials")
        diagrams = case.diagrams()
        for member in ("", *parts):
            if member:
                yield Title(2, sentence(member))
            for chapter, owner in zip(case.members, owners, strict=True):
                if owner == member:
                    yield from [Title(3, chapter.title)] * (chapter.title != "Materials")
                    yield from self._forces(chapter.load_case, chapter.base_pressure, chapter.title)
                    yield from self._chapter_working(chapter)
            for diagram in (each for each in diagrams if each.member == member):
                yield Figures(member_figures(diagram))
                if self._settings.method.moments_at == "centre":
                    yield Paragraph(_TO_THE_FACE, note=True)
                if self._settings.method.shear_at == "d" and member in ("stem", "toe"):
                    yield Paragraph(_SHEAR_AT_D, note=True)
                yield from [_envelope_table(diagram)] * (member == "stem")
            yield from self._member_checks(parts.get(member, ()))

    def _chapter_working(self, chapter: Chapter) -> Iterator[Block]:
        """What an earlier chapter has under the same heading, with the same numbers, is only referred to."""
        parts: list[list[Entry]] = []
        for entry in chapter.working:
            if isinstance(entry, Heading) or not parts:
                parts.append([])
            parts[-1].append(entry)
        entries: list[Entry] = []
        for part in parts:
            first = self._printed.setdefault(repr(part), chapter.title)
            if first != chapter.title and isinstance(part[0], Heading):
                entries.append(Heading(f'{part[0].words}: as under "{first}"'))
            else:
                entries += part
        yield from working_blocks(once_each(entries, _BASE_PRESSURE))

    def _member_checks(self, checks: Sequence[Check]) -> Iterator[Block]:
        others: list[Check] = []
        for place in grouped(checks, lambda check: check.where):
            shown: list[Check] = []
            for same in grouped(place, lambda check: (check.id, check.unit)):
                governing = worst(same)
                for check in same:
                    # The first holds the working to which the later ones refer.
                    in_full = self._everything or check is governing or check is same[0]
                    (shown if in_full else others).append(check)
            yield from _place(shown)
        if others:
            yield check_table(others, "The other combinations")


def _envelope_table(diagram: MemberDiagram) -> Table:
    first, last = min(diagram.positions), max(diagram.positions)
    wanted = (first + (last - first) * eighth / 8 for eighth in range(8))
    nearest = (
        min(enumerate(diagram.positions), key=lambda stop: abs(stop[1] - level))[0] for level in wanted
    )
    stops = list(dict.fromkeys(nearest))
    curves = {
        "Greatest moment, kNm/m": diagram.moment_max,
        "Least moment, kNm/m": diagram.moment_min,
        "Shear, kN/m": diagram.shear,
    }
    if diagram.moment_max == diagram.moment_min:
        curves = {"Moment, kNm/m": diagram.moment_max, "Shear, kN/m": diagram.shear}
    columns = [Column("At y, mm", 2), *(Column(figure(round(diagram.positions[n])), 1, True) for n in stops)]
    return Table(columns, [(words, *(figure(curve[n]) for n in stops)) for words, curve in curves.items()])


def _place(checks: Sequence[Check]) -> Iterator[Block]:
    """The checks at one place in a member. A line is printed once, and rules that are met share a verdict."""
    yield Title(3, ", ".join(filter(None, (sentence(_member(checks[0])), checks[0].where))))
    printed: list[Entry] = []

    def new_lines(some: Iterable[Check]) -> Iterator[Entry]:
        for check in some:
            yield from (entry for entry in check.working if entry not in printed)
            printed.extend(entry for entry in check.working if not isinstance(entry, Heading))

    rules = [check for check in checks if check.is_detailing_rule and check.passed]
    for check in checks:
        if not (check.is_detailing_rule and check.passed):
            yield from working_blocks(new_lines([check]))
            yield _verdict(check)
    yield from working_blocks(new_lines(rules))
    if len(rules) == 1:
        yield _verdict(rules[0])
    elif rules:
        met = (f"{rule.id.partition('.')[2].replace('_', ' ')} {_comparison(rule)}" for rule in rules)
        yield Verdict(badge(rules[0]), sentence("; ".join(met)))


def _member(check: Check) -> str:
    return check.id.partition(".")[0]


def _stability_first(check: Check) -> tuple[bool, float]:
    return check.load_case is None or "." in check.id, -check.severity


def _steps(same: Sequence[Situation]) -> Hashable:
    """Of the working that these situations share, whichever of them a heading names."""
    names = re.compile("|".join(re.escape(f" under {each.combination.name},") for each in same))
    return tuple((names.sub("", words), symbol) for words, symbol in map(words_of, same[0].working))


def _names(situations: Iterable[Situation]) -> str:
    return ", ".join(situation.combination.name for situation in situations)


def _comparison(check: Check) -> str:
    sign = "≤" if check.passed else ">"
    return f"{figure(check.effect)} {sign} {figure(check.resistance)} {check.unit}".strip()


def _verdict(check: Check) -> Verdict:
    name = check_name(check.id) + (f", {check.combination}" if check.combination else "")
    if check.utilisation is None:
        return Verdict(badge(check), f"{name}: {check.note or 'nothing resists'}", check.clause)
    parts = [f"{name}: {_comparison(check)}", f"utilisation {utilisation(check)}"]
    if check.factor_of_safety is not None:
        parts.append(f"factor of safety {figure(check.factor_of_safety)}")
    elif check.load_case and check.utilisation > NEGLIGIBLE:
        parts.append(f"resistance over effect {figure(1 / check.utilisation)}")
    return Verdict(badge(check), "; ".join(filter(None, (*parts, check.note))), check.clause)


def _factor_tables(combinations: Sequence[Combination]) -> Iterator[Table]:
    """A row for each factor that is other than 1 somewhere, and always those on the actions."""
    plain = Combination("")
    rows: list[Sequence[Cell]] = []
    for name, words in _FACTORS.items():
        values = [getattr(each, name) for each in combinations]
        usual = [
            getattr(each if "structural" in name else plain, name.removeprefix("structural_"))
            for each in combinations
        ]
        if values != usual or name in ("permanent", "permanent_favourable", "variable"):
            rows.append((words, *map(figure, values)))
    if any(each.at_rest for each in combinations):
        rows.append(("Earth pressure at rest", *("yes" if each.at_rest else "no" for each in combinations)))
    rows.append(("Source", *(Quiet(each.clause) for each in combinations)))
    columns = [Column("", 36), *(Column(each.name, 13, True) for each in combinations)]
    safety = any(each.safety_factors for each in combinations)
    if combinations:
        yield Table(columns, rows, "Partial factors" + "; those on resistance are factors of safety" * safety)
