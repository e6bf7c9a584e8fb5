"""Sized walls: their entries in the result document, and the project file that holds them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from rw_bim.model.sized import Option, Sized
from rw_bim.writers.project.typed_walls import project_text
from rw_bim.writers.result_json import Document, wall_document
from rw_bim.writers.summary import shown_utilisation


def sized_document(sized: Sized) -> Document:
    """The sized wall as `design` would give it, with what it was before."""
    return wall_document(sized.result) | {
        "sizing": {
            "objective": sized.result.wall.settings.sizing.objective,
            "before": sized.before and _option(sized.before),
            "after": sized.after and _option(sized.after),
            "limits": [f"sizing.{name}" for name in sized.at_limits],
            "exhaustive": sized.exhaustive,
        }
    }


def _option(option: Option) -> Document:
    checked = wall_document(option.result, full=False)
    figures = {**option.amounts._asdict(), "cost": option.cost, "carbon": option.carbon}
    return {
        **{name: checked[name] for name in ("status", "section", "governing")},
        "per_metre": {name: round(value, 4) for name, value in figures.items()},
    }


def sized_project_text(outcomes: Sequence[Sized]) -> str:
    """A wall that has no sized section is named in a comment, with the reason."""
    walls = [
        sized.result.wall if sized.after else replace(sized.result.wall, unsupported=sized.result.reason)
        for sized in outcomes
    ]
    remarks = {
        wall.id: [*before_and_after(sized), *wall.assumptions, *wall.warnings]
        for wall, sized in zip(walls, outcomes, strict=True)
    }
    return project_text(walls, remarks)


def before_and_after(sized: Sized) -> Iterator[str]:
    wall = sized.result.wall
    if sized.after:
        yield f"Sized for least {wall.settings.sizing.objective}, from {PurePath(wall.source).name}."
    for title, option in (("Before", sized.before), ("After", sized.after)):
        if option:
            yield f"{title}: {_in_words(option)}."


def _in_words(option: Option) -> str:
    section, check, amounts = option.result.section, option.result.governing, option.amounts
    assert section and check
    utilisation = shown_utilisation(check.utilisation, 2)
    base = f"base {section.base_width:.0f} × {section.base_thickness:.0f}"
    base += f", key {section.key.depth:.0f} deep" if section.key else ""
    masonry = f", masonry {amounts.masonry:.2f} m³" if amounts.masonry else ""
    return (
        f"stem {section.stem_thickness:.0f}, toe {section.toe:.0f}, heel {section.heel:.0f}, {base} mm;"
        f" for each metre, concrete {amounts.concrete:.2f} m³{masonry}, steel {amounts.steel:.0f} kg,"
        f" cost {option.cost:.0f}, carbon {option.carbon:.0f} kg CO2e; {check.id}"
        f" {'governs' if check.passed else 'fails'}{'' if utilisation is None else f' at {utilisation:.2f}'}"
    )
