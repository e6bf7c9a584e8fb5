"""The report of one wall: its verdict, its inputs, its working and its bars."""

from collections.abc import Iterator, Sequence

from rw_bim.model.results import Case, Check, WallResult
from rw_bim.writers.report.calculation import Calculation, check_table, grouped, worst
from rw_bim.writers.report.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Figures,
    Paragraph,
    Table,
    Title,
    Verdict,
)
from rw_bim.writers.report.figures.charts import utilisation_chart
from rw_bim.writers.report.figures.plan import SitePlan, plan_figure
from rw_bim.writers.report.figures.section import bare_section_figure, section_figure
from rw_bim.writers.report.inputs import input_blocks
from rw_bim.writers.report.schedule import bar_blocks, quantity_blocks
from rw_bim.writers.report.text import STATUS, badge, check_name, check_title, figure, sentence, utilisation


def wall_blocks(result: WallResult, plan: SitePlan, *, everything: bool) -> Iterator[Block]:
    wall, case = result.wall, result.case
    yield from _summary(result)
    yield Title(2, "Inputs")
    if case:
        yield Figures([section_figure(case, wall.settings)])
    elif result.section:
        yield Figures([bare_section_figure(result.section)])
    if wall.kind == "ifc" and wall.segments:
        yield Figures([plan_figure(result, plan)])
    if wall.segments:
        yield from input_blocks(result)
    yield Title(2, "Assumptions, warnings and what was not checked")
    remarks = {
        "Assumptions": result.assumptions,
        "Warnings": result.warnings,
        "Not checked": result.not_checked,
    }
    for title, items in remarks.items():
        yield Title(3, title)
        yield Bullets([sentence(item) for item in items]) if items else Paragraph("None.")
    if case:
        yield from _calculations(result, case, everything=everything)
    yield from bar_blocks(result)
    yield from quantity_blocks(result)


def verdict_words(result: WallResult) -> str:
    governing, text = result.governing, sentence(result.reason)
    if governing and result.status in ("pass", "fail"):
        text = f"{check_title(governing)} governs, with utilisation {utilisation(governing)}. {text}"
        if governing.utilisation is None:
            text = f"{check_title(governing)}: {governing.note or 'nothing resists'}."
        elif (highest := worst(result.checks)).severity > governing.severity and not highest.passed:
            text = f"{text.strip()} {check_name(highest.id)} fails too, at {utilisation(highest)}."
    return text


def highest_utilisations(result: WallResult) -> list[tuple[str, Check]]:
    """The worst of each check over all the wall's sections, with its name."""
    checks = [check for case in result.cases for check in case.checks]
    return [(_bar_name(same[0]), worst(same)) for same in grouped(checks, _bar_name)]


def _summary(result: WallResult) -> Iterator[Block]:
    wall = result.wall
    yield Verdict(STATUS[result.status], verdict_words(result), large=True)
    identity = f", {wall.id}" if wall.id != wall.name else ""
    yield Paragraph(f"To {wall.settings.standard}. From {wall.source}{identity}.")
    if result.cases and (result.not_checked or result.warnings):
        counts = f"Warnings: {len(result.warnings)}. Limit states not checked: {len(result.not_checked)}."
        yield Paragraph(f"{counts} They are listed after the inputs.")
    if highest := highest_utilisations(result):
        yield Figures([utilisation_chart(highest)])
    if failed := [check for check in result.checks if not check.passed]:
        yield check_table(failed, "Failed checks")
    if result.advice:
        yield Title(3, "What would mend it")
        yield Bullets([sentence(item) for item in result.advice])
    if len(result.cases) > 1:
        yield _case_table(result)
    yield from _reactions(result)


def _bar_name(check: Check) -> str:
    met = check.is_detailing_rule and check.passed
    return f"{sentence(check.id.partition('.')[0])} detailing, as met" if met else check_name(check.id)


def _case_name(case: Case) -> str:
    return f"station {figure(case.station)} mm, soil on the {case.soil_side}"


def _case_table(result: WallResult) -> Table:
    columns = (
        Column("Station\nmm", 8, True),
        Column("Stem height\nmm", 10, True),
        Column("Toe\nmm", 7, True),
        Column("Heel\nmm", 7, True),
        Column("Soil on", 8),
        Column("Governing check", 22),
        Column("Utilisation", 9, True),
        Column("", 6, True),
        Column("", 12, True),
    )
    governing = result.case
    rows: list[Sequence[Cell]] = [
        (
            *map(figure, (case.station, case.section.stem_height, case.section.toe, case.section.heel)),
            case.soil_side,
            check_name(case.governing.id),
            utilisation(case.governing),
            badge(case.governing),
            "governs" if case is governing else "",
        )
        for case in result.cases
    ]
    return Table(columns, rows, "Sections checked")


def _reactions(result: WallResult) -> Iterator[Table]:
    reactions = [reaction for case in result.cases for reaction in case.reactions]
    alike = grouped(reactions, lambda each: (each.support, each.height, each.combination, each.basis))
    rows = []
    for same in alike:
        first, moment = same[0], max(abs(each.moment or 0) for each in same)
        place = "" if first.height is None else f" at {figure(first.height)}"
        basis = first.basis + (f", with a moment of {figure(moment)} kNm/m" if moment else "")
        force = max((each.force for each in same), key=abs)
        rows.append((sentence(first.support) + place, first.combination, basis, figure(force)))
    if rows:
        columns = (
            Column("Support", 14),
            Column("Combination", 15),
            Column("Basis", 60),
            Column("kN/m", 15, True),
        )
        yield Table(columns, rows, "Design forces on the supports, which are not designed here")


def _calculations(result: WallResult, governing: Case, *, everything: bool) -> Iterator[Block]:
    settings = result.wall.settings
    others = [case for case in result.cases if case is not governing]
    if others:
        yield Paragraph(
            f"The inputs above and the working below are for {_case_name(governing)}, which governs."
        )
    yield from Calculation(governing, settings, everything=everything).blocks()
    if others and not everything:
        yield Title(2, "The other sections")
    for case in others:
        if everything:
            yield Title(2, sentence(_case_name(case)))
            yield Figures([section_figure(case, settings)])
            for block in Calculation(case, settings, everything=True).blocks():
                yield Title(min(block.level + 1, 4), block.text) if isinstance(block, Title) else block
        else:
            peaks = [worst(same) for same in grouped(case.checks, lambda check: check.id)]
            shown = [check for check in peaks if not (check.passed and check.is_detailing_rule)]
            yield check_table(shown, f"{sentence(_case_name(case))}: the worst of each check")
