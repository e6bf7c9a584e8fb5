"""Formula records and force tables as lines and tables of the report."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from rw_bim.model.forces import LoadCase
from rw_bim.model.formula import Entry, Heading, Step, Value
from rw_bim.model.units import significant
from rw_bim.writers.report import maths
from rw_bim.writers.report.document import Block, Cell, Column, Line, Lines, Panels, Strong, Table, Title
from rw_bim.writers.report.maths import EQUALS
from rw_bim.writers.report.tabulation import items_of, tabulated
from rw_bim.writers.report.text import FIGURES, NEGLIGIBLE, figure, sentence

_MANY_STEPS = 8  # uses of one formula in a row, from which they are tabulated
_MANY_VALUES = 4


def working_blocks(entries: Iterable[Entry]) -> Iterator[Block]:
    for part in tabulated(entries):
        yield from [part] if isinstance(part, Table) else _line_blocks(part)


def once_each(entries: Iterable[Entry], symbols: Collection[str]) -> Iterator[Entry]:
    """Without the steps for these symbols that were worked before with the very same numbers."""
    worked: list[Step] = []
    for entry in entries:
        if isinstance(entry, Step) and entry.formula.symbol in symbols:
            if entry in worked:
                continue
            worked.append(entry)
        yield entry


def _line_blocks(entries: Iterable[Entry]) -> Iterator[Block]:
    lines: list[Line] = []
    for _, group in groupby(entries, key=_kind):
        run = list(group)
        steps = [entry for entry in run if isinstance(entry, Step)]
        values = [entry for entry in run if isinstance(entry, Value)]
        breaks: list[Block] = [Title(4, entry.words) for entry in run if isinstance(entry, Heading)]
        if len(steps) >= _MANY_STEPS:
            largest = {step.formula: step for step in sorted(steps, key=lambda step: step.value)}
            lines += map(line, largest.values())
            breaks.append(_repeats(steps))
        elif len(values) >= _MANY_VALUES:
            breaks.append(_values(values))
        else:
            lines += map(line, steps or values)
        if breaks:
            yield from [Lines(lines)] * bool(lines) + breaks
            lines = []
    if lines:
        yield Lines(lines)


def _kind(entry: Entry) -> tuple[str, ...]:
    """Equal for entries that may share a table."""
    return () if isinstance(entry, Value) and not entry.clause else (type(entry).__name__, *words_of(entry))


def _values(values: Sequence[Value]) -> Panels:
    """In two columns, which part where the unit last changes if that is near the middle."""
    middle = -(-len(values) // 2)
    changes = [index for index in range(1, len(values)) if values[index].unit != values[index - 1].unit]
    near = 0 < len(changes) <= 2 and abs(2 * changes[-1] - len(values)) <= 2
    split = changes[-1] if near else middle
    columns = (Column("", 63), Column("", 10), Column("", 14, True), Column("", 13))
    rows = [
        (sentence(each.words), maths.symbol(each.symbol), figure(each.value), each.unit) for each in values
    ]
    return Panels([Table(columns, rows[:split])], [Table(columns, rows[split:])])


def words_of(entry: Entry) -> tuple[str, str]:
    """What an entry is about, whatever its numbers: its words and its symbol."""
    if isinstance(entry, Heading):
        return entry.words, ""
    about = entry.formula if isinstance(entry, Step) else entry
    return about.words, about.symbol


def _repeats(steps: Sequence[Step]) -> Block:
    """One formula used many times, as for the slices of a slip circle: a row for each use."""
    names = list(dict.fromkeys(name for step in steps for name in step.inputs))
    heads = [*names, steps[0].formula.symbol]
    columns = [Column("No.", 0.6, True), *(Column(maths.symbol(name), 1, True) for name in heads)]
    rows = [
        [str(number), *(figure(step.inputs.get(name)) for name in names), figure(step.value)]
        for number, step in enumerate(steps, 1)
    ]
    if len(columns) > 7:
        return Table(columns, rows)
    half = -(-len(rows) // 2)
    return Panels([Table(columns, rows[:half])], [Table(columns, rows[half:])])


def side_by_side(workings: Mapping[str, Sequence[Entry]]) -> Table:
    """Workings of the same steps, as a column of results for each name. What is alike in all is left out."""
    rows: list[Sequence[Cell]] = []
    headings: list[str] = []
    in_headings = False
    names = [item.name for item in items_of(next(iter(workings.values()))) for _ in item.entries]
    for name, *entries in zip(names, *workings.values(), strict=True):
        first = entries[0]
        if isinstance(first, Heading):
            said = " / ".join(dict.fromkeys(words_of(entry)[0] for entry in entries))
            headings, in_headings = [*headings * in_headings, said], True
            continue
        in_headings = False
        about = first.formula if isinstance(first, Step) else first
        values = [figure(entry.value) for entry in entries if not isinstance(entry, Heading)]
        if len(set(values)) > 1:
            rows += [(Strong(words), "", "", *[""] * len(values)) for words in headings]
            words = about.words
            if not words.startswith(name):
                words = f"{name}: {words[0].lower()}{words[1:]}"
            rows.append((sentence(words), maths.symbol(about.symbol), about.unit, *values))
            headings = []
    columns = [Column("", 56), Column("", 7), Column("", 8), *(Column(name, 14, True) for name in workings)]
    return Table(columns, rows)


def line(entry: Step | Value) -> Line:
    about = entry.formula if isinstance(entry, Step) else entry
    result = maths.number(figure(entry.value))
    formula: maths.Row = (maths.symbol(about.symbol),) if about.symbol else ()
    numbers: maths.Row = ()
    if isinstance(entry, Step):
        formula = (*formula, EQUALS, *maths.in_symbols(entry.formula.expression))
        substituted = maths.in_numbers(entry.formula.expression, _printed_inputs(entry))
        if entry.inputs and substituted != result:
            numbers = (EQUALS, *substituted)
    words = sentence(about.words)
    if isinstance(entry, Step) and about.symbol == "A_s_prov":
        words += f", {figure(entry.inputs['phi'])}@{figure(entry.inputs['s'])}"
    length = maths.width((*formula, *numbers, EQUALS, *result)) + len(about.unit)
    return Line(
        words,
        maths.pieces(formula) if formula else (),
        maths.pieces(numbers) if numbers else (),
        result,
        about.unit,
        about.clause,
        stacked=bool(numbers) and length > maths.LINE_WIDTH,
    )


def _printed_inputs(step: Step) -> dict[str, str]:
    """The inputs to the fewest figures from which a reader with a calculator gets the printed result."""
    result = _read(figure(step.value))
    last_place = 10.0 ** min(0, math.floor(math.log10(abs(result))) + 1 - FIGURES) if result else NEGLIGIBLE
    for figures in range(FIGURES, 18):
        # An input that is next to nothing prints as 0, unless the result turns out to depend on it.
        write = figure if figures < 10 else significant
        printed = {name: write(value, figures) for name, value in step.inputs.items()}
        try:
            again = step.formula.evaluate(**{name: _read(text) for name, text in printed.items()})
        except (ArithmeticError, ValueError):  # rounding took a root's argument below zero
            continue
        if abs(again - result) <= 0.500001 * last_place:
            break
    return printed


def _read(text: str) -> float:
    return float(text.replace("−", "-"))


_FORCE_COLUMNS = (
    Column("Force", 38),
    Column("H\nkN/m", 8, True),
    Column("V\nkN/m", 8, True),
    Column("Arm y\nm", 8, True),
    Column("Arm x\nm", 8, True),
    Column("Factor\nγ", 8, True),
    Column("γH\nkN/m", 8, True),
    Column("γV\nkN/m", 8, True),
    Column("γVx\nkNm/m", 8, True),
    Column("γHy\nkNm/m", 8, True),
    Column("M\nkNm/m", 8, True),
)


def force_table(load_case: LoadCase) -> Table:
    rows: list[Sequence[Cell]] = []
    for force, factor in load_case.rows:
        across, down = force.horizontal, force.vertical
        rows.append(
            (
                sentence(force.name),
                figure(across) if across else "",
                figure(down) if down else "",
                figure(force.y) if across else "",
                figure(force.x) if down else "",
                figure(factor),
                figure(factor * across) if across else "",
                figure(factor * down) if down else "",
                figure(factor * down * force.x) if down else "",
                figure(factor * across * force.y) if across else "",
                figure(factor * force.moment),
            )
        )
    restoring = sum(factor * force.vertical * force.x for force, factor in load_case.rows)
    sums = (
        load_case.horizontal,
        load_case.vertical,
        restoring,
        restoring - load_case.moment,
        load_case.moment,
    )
    rows.append((Strong("Sum"), "", "", "", "", "", *(Strong(figure(total)) for total in sums)))
    return Table(_FORCE_COLUMNS, rows, caption=f"Forces: {load_case.name}" if load_case.name else "Forces")
