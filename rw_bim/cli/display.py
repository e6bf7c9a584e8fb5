"""Results and candidates in the terminal."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from pathlib import PurePath

import typer

from rw_bim.batch.run import Run
from rw_bim.cli.text import Cell, bullet, counted, glyph, say, styled, table
from rw_bim.writers.result_json import Document
from rw_bim.writers.summary import shown_utilisation

_STATUSES = {
    "pass": Cell("pass", "green"),
    "fail": Cell("FAIL", "red"),
    "needs_input": Cell("needs input", "yellow"),
    "unsupported": Cell("unsupported", "magenta"),
}
_SELECTED, _OFFERED, _NO_WALL = (
    Cell("Selected", "green"),
    Cell("Offered", "yellow"),
    Cell("Not selected", "dim"),
)
_MOST_FAILURES = 8
_MOST_NOTES = 20
_MOST_ALIKE = 5
_MOST_NAMES = 3
_BAR = 10  # characters at a utilisation of 1
_MORE = "--verbose shows them all"


class _Names:
    """What each wall of a run is called: its name, with as much more as tells it from the others."""

    def __init__(self, walls: Sequence[Document]) -> None:
        self.total = len(walls)
        self._in_source = Counter((wall["source"], wall["name"]) for wall in walls)
        self._in_run = Counter(map(self.short, walls))
        self._files = Counter(PurePath(source).name for source in {wall["source"] for wall in walls})

    def short(self, wall: Document) -> str:
        is_enough = wall["name"] and self._in_source[wall["source"], wall["name"]] == 1
        return (
            str(wall["name"]) if is_enough or wall["name"] == wall["id"] else f"{wall['name']} [{wall['id']}]"
        )

    def full(self, wall: Document) -> str:
        name, file = self.short(wall), PurePath(wall["source"]).name
        if self._in_run[name] == 1:
            return name
        return f"{name} in {file if self._files[file] == 1 else wall['source']}"

    def some(self, walls: Sequence[Document], verbose: bool) -> str:
        if len(walls) == self.total:
            return ""
        names = [self.full(wall) for wall in (walls if verbose else walls[:_MOST_NAMES])]
        if not verbose and len(names) > 1 and sum(map(len, names)) > 50:
            names = names[:1]
        more = f" and {len(walls) - len(names)} more" if len(names) < len(walls) else ""
        return f"({', '.join(names)}{more})"


def show_results(run: Run, verbose: bool) -> None:
    if not run.walls:
        _none_found(run)
        return
    names = _Names(run.walls)
    rows = [[Cell(names.short(wall)), _STATUSES[wall["status"]], *_verdict(wall)] for wall in run.walls]
    _by_source(run.walls, ("Wall", "Result", "Governing check", "Utilisation"), rows)
    _failures([wall for wall in run.walls if wall["status"] == "fail"], names, verbose)
    told = {error.message for error in run.errors}
    for status in ("needs_input", "unsupported"):
        walls = [w for w in run.walls if w["status"] == status and w["reason"] not in told]
        _notes(_STATUSES[status].text.capitalize(), walls, _reason, names, verbose, _STATUSES[status].style)
    advised = [wall for wall in run.walls if wall["status"] == "needs_input"]
    _notes("Advice", advised, lambda wall: wall["advice"], names, verbose)
    _common_notes(run.walls, names, verbose)
    _notes("Not checked", run.walls, lambda wall: wall["not_checked"], names, verbose)
    counts = Counter(wall["status"] for wall in run.walls)
    parts = [
        styled(f"{counts[s]} {cell.text.lower()}", cell.style) for s, cell in _STATUSES.items() if counts[s]
    ]
    parts += [styled(counted(len(run.errors), "error"), "red")] if run.errors else []
    standards = {wall["standard"] for wall in run.walls if wall["governing"]}
    typer.echo(f"\n{counted(len(run.walls), 'wall')}: {', '.join(parts)}")
    if len(standards) == 1:
        say(standards.pop(), "dim")


def _none_found(run: Run) -> None:
    if run.errors:
        return
    say("No retaining wall was found.", "yellow")
    if run.candidates:
        say(
            f"{counted(run.candidates, 'candidate')} did not qualify. `rw-bim list` says why, and"
            " --wall PATTERN selects one whatever it looks like."
        )


def _by_source(
    walls: Sequence[Document],
    header: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    right: Collection[int] = (),
) -> None:
    lines = table(header, rows, right)
    heading = next(lines)
    for number, (source, own) in enumerate(groupby(walls, key=lambda wall: wall["source"])):
        say(source, "bold")
        typer.echo("\n".join([heading] * (number == 0) + [next(lines) for _ in own]))


def _utilisation(value: float | None) -> str:
    shown = shown_utilisation(value, 2)
    return "none" if shown is None else f"{shown:.2f}" if shown < 1000 else ">999"


def _verdict(wall: Document) -> list[Cell]:
    check = wall["governing"]
    if not check:
        return [Cell(""), Cell("")]
    value = check["utilisation"]
    filled = _BAR if value is None else max(min(round(value * _BAR), _BAR), 0)
    bar = glyph("■", "#") * filled + (glyph("·", ".") * (_BAR - filled) if check["passed"] else ">")
    words = f"{check['id']} ({check['combination']})" if check["combination"] else check["id"]
    return [Cell(words), Cell(f"{_utilisation(value)}  {bar}", "" if check["passed"] else "red")]


def _failures(walls: Sequence[Document], names: _Names, verbose: bool) -> None:
    shown = walls if verbose else walls[:_MOST_FAILURES]
    for wall in shown:
        failing = [
            f"{name} (outright)" if value is None else f"{name} {_utilisation(value)}"
            for name, value in wall["failing"].items()
        ]
        rest = 0 if verbose else len(failing[5:])
        say()
        say(f"{names.full(wall)} fails{' either way round' * bool(wall['sides'])}", "red")
        if failing:
            say(", ".join(failing[: len(failing) - rest]) + f" and {rest} more" * bool(rest), lead="  ")
        if note := wall["governing"] and wall["governing"]["note"]:
            say(f"{wall['governing']['id']}: {note}", lead="  ")
        for advice in wall["advice"]:
            bullet(advice)
    if len(shown) < len(walls):
        say()
        say(f"{counted(len(walls) - len(shown), 'more wall')} failed; {_MORE}.", "red")


def _reason(wall: Document) -> list[str]:
    return [wall["reason"]]


def _common_notes(walls: Sequence[Document], names: _Names, verbose: bool) -> None:
    _notes("Warnings", walls, lambda wall: wall["warnings"], names, verbose, "yellow")
    _notes("Assumptions", walls, lambda wall: wall["assumptions"], names, verbose)


def _notes(
    title: str,
    walls: Sequence[Document],
    notes_of: Callable[[Document], Sequence[str]],
    names: _Names,
    verbose: bool,
    style: str = "bold",
) -> None:
    """Each note once, with its walls. Of many notes that differ only in their numbers, the first."""
    kinds: dict[str, dict[str, list[Document]]] = {}
    for wall in walls:
        for note in dict.fromkeys(notes_of(wall)):
            kinds.setdefault(re.sub(r"\d[\d.]*", "#", note), {}).setdefault(note, []).append(wall)
    lines = []
    for alike in kinds.values():
        if verbose or len(alike) <= _MOST_ALIKE:
            lines += [(note, names.some(own, verbose)) for note, own in alike.items()]
        else:
            note, own = next(iter(alike.items()))
            whose = names.some(own, verbose)[1:-1]
            lines.append((note, f"({whose}{'; ' * bool(whose)}{len(alike) - 1} more with other figures)"))
    if lines:
        say()
        say(
            title,
            style,
            after="(all walls, unless named)" * (names.total > 1 and not all(w for _, w in lines)),
        )
    shown = lines if verbose or names.total == 1 else lines[:_MOST_NOTES]
    for note, whose in shown:
        bullet(note, whose)
    if len(shown) < len(lines):
        bullet(f"and {len(lines) - len(shown)} more; {_MORE}")


def show_candidates(run: Run, verbose: bool) -> None:
    """Every candidate with its dimensions, under the reason why it is or is not selected."""
    if not run.walls:
        _none_found(run)
        return
    names = _Names(run.walls)
    header = ("Wall", "Stem h × t", "Base b × t", "Toe / heel", "Length")
    for source, group in groupby(run.walls, key=lambda wall: wall["source"]):
        by_reason: dict[tuple[Cell, str], list[Document]] = {}
        for wall in group:
            outcome = _SELECTED if wall["selected"] else _OFFERED if wall["offered"] else _NO_WALL
            by_reason.setdefault((outcome, wall["why"]), []).append(wall)
        lines = table(header, [_sizes(w, names) for own in by_reason.values() for w in own], range(1, 5))
        say(source, "bold")
        typer.echo(next(lines))
        for (outcome, why), own in by_reason.items():
            say(f"{outcome.text}: {why}" if why else outcome.text, outcome.style, lead=" ")
            typer.echo("\n".join(next(lines) for _ in own))
    selected = [wall for wall in run.walls if wall["selected"]]
    _notes("Unsupported", [w for w in selected if w["reason"]], _reason, names, verbose, "magenta")
    _common_notes(selected, names, verbose)
    say()
    say(f"{counted(len(run.walls), 'candidate')}, {len(selected)} selected. Sizes are in mm.")
    if len(selected) < len(run.walls):
        say('To select another, give --wall "NAME", or write match = "NAME" under [[wall]] in the project.')
    if any(wall["section"] and not wall["soil_side"] for wall in run.walls):
        say(
            "? marks a wall whose retained side is not known: its overhangs are given left, then right.",
            "dim",
        )


def _sizes(wall: Document, names: _Names) -> list[Cell]:
    section = wall["section"]
    name = Cell(names.short(wall))
    if not section:
        return [name, *[Cell("-", "dim")] * 4]
    unknown = "" if wall["soil_side"] else "? "
    return [
        name,
        Cell(f"{section['stem_height']:.0f} × {section['stem_thickness']:.0f}"),
        Cell(f"{section['base_width']:.0f} × {section['base_thickness']:.0f}"),
        Cell(f"{unknown}{section['toe']:.0f} / {section['heel']:.0f}"),
        Cell(f"{wall['length']:.0f}"),
    ]
