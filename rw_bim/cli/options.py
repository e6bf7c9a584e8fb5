"""The options that several commands share."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from rw_bim.model.limits import DEFAULT_LIMITS, Limits


def one_of(*choices: str) -> Callable[[str], str]:
    """A callback that takes these words in any letter case."""

    def choose(value: str) -> str:
        for choice in choices:
            if choice.casefold() == value.casefold():
                return choice
        raise typer.BadParameter(f"{value!r} is not one of {', '.join(choices)}")

    return choose


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise typer.BadParameter("give a number")
    return value


def _limit(words: str, metavar: str = "MB") -> Any:
    return typer.Option(min=0, metavar=metavar, help=words, callback=_finite)


Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")]
Force = Annotated[bool, typer.Option("--force", help="Do again the inputs that have not changed.")]
Inputs = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="INPUT",
        help="Files (.ifc, .ifczip, .dxf, .dwg, .toml, .csv, .xlsx), folders or globs.",
        show_default=False,
    ),
]
ProjectFile = Annotated[
    Path | None,
    typer.Option("--project", "-p", metavar="FILE", help="The project file: soils, loads, standard."),
]
TimeLimit = Annotated[float, _limit("For each file; 0 for none.", "SECONDS")]


@dataclass(frozen=True)
class Common:
    inputs: Inputs = None
    project: ProjectFile = None
    wall: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATTERN",
            help="Only the walls whose name, type, layer or id fits this glob, whatever they look like."
            " Repeatable.",
        ),
    ] = None
    json: Annotated[bool, typer.Option("--json", help="Print the result document and nothing else.")] = False
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Shorten no list in the terminal.")] = False
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes; all cores if left out.")
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster that shares this file system.")
    ] = None
    time_limit: TimeLimit = 3600
    limits: Limits = field(default=DEFAULT_LIMITS)


_LIMITS = {
    "max_file_mb": Annotated[float, _limit("Largest input.")],
    "max_unpacked_mb": Annotated[float, _limit("Largest .ifczip, unpacked.")],
    "max_workbook_mb": Annotated[float, _limit("Largest .xlsx, unpacked.")],
    "max_block_depth": Annotated[int, _limit("Deepest nesting of a drawing's blocks.", "N")],
    "max_entities": Annotated[
        int, _limit("Most entities that its blocks expand to, or cells in a workbook.", "N")
    ],
}


def with_limits(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command an option for each limit, which it receives together as its first argument."""
    limits = [
        inspect.Parameter(
            f.name, inspect.Parameter.KEYWORD_ONLY, default=f.default, annotation=_LIMITS[f.name]
        )
        for f in fields(Limits)
    ]

    @wraps(command)
    def call(**values: Any) -> None:
        command(Limits(**{p.name: values.pop(p.name) for p in limits}), **values)

    return _signed(call, [*_after_the_first(command), *limits])


def with_common(command: Callable[..., None]) -> Callable[..., None]:
    """Likewise for all the common options."""
    *shared, limits = inspect.signature(Common).parameters.values()

    @wraps(command)
    def call(given: Limits, **values: Any) -> None:
        common = Common(**{p.name: values.pop(p.name) for p in shared}, limits=given)
        if common.inputs and not common.scheduler:
            from rw_bim.batch.isolation import start_early

            start_early()
        command(common, **values)

    return with_limits(_signed(call, [limits, *_after_the_first(command), *shared]))


def _after_the_first(command: Callable[..., None]) -> list[inspect.Parameter]:
    return list(inspect.signature(command).parameters.values())[1:]


def _signed(call: Callable[..., None], given: list[inspect.Parameter]) -> Callable[..., None]:
    parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in given]
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in parameters}
    return call
