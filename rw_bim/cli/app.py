"""The commands. Each imports what it needs when it is called, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from rw_bim.cli import addin
from rw_bim.cli.options import (
    Common,
    Force,
    Inputs,
    Output,
    ProjectFile,
    TimeLimit,
    one_of,
    with_common,
    with_limits,
)
from rw_bim.model.limits import Limits
from rw_bim.model.version import __version__
from rw_bim.pipeline.formats import DEFAULT_FORMATS, FORMATS, IFC_SCHEMAS, chosen_formats

_TASKS = "rw_bim.batch.tasks"

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit status: 0 all pass; 1 a wall fails; 2 a wrong call, or a file that cannot be read or"
    " written; 3 a wall needs input or is unsupported, or none was found.",
)

Schema = Annotated[
    str,
    typer.Option(metavar="|".join(IFC_SCHEMAS), callback=one_of(*IFC_SCHEMAS), help="Of a new IFC model."),
]
AllCombinations = Annotated[
    bool,
    typer.Option("--all-combinations", help="Report every combination in full, not only the governing one."),
]


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"rw-bim {__version__}")
        raise typer.Exit


@app.callback()
def _rw_bim(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find the retaining walls in an IFC model, a DXF drawing or a table; check them; reinforce them.

    \b
      rw-bim open site.ifc          shows the walls in the browser
      rw-bim init site.ifc          writes site.toml: fill in the soils
      rw-bim design site.ifc -p site.toml -o out
    """


@app.command("list")
@with_common
def list_walls(common: Common) -> None:
    """Show every candidate wall, and why it is or is not selected."""
    from rw_bim.cli.display import show_candidates
    from rw_bim.cli.running import finish, run_inputs

    run = run_inputs(common, f"{_TASKS}:list_walls")
    if not common.json:
        show_candidates(run, common.verbose)
    finish(run, common, 2 if run.errors else 0 if run.walls and not run.unmet_patterns else 3)


@app.command(short_help="Write a commented project file to fill in.")
@with_common
def init(
    common: Common,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="INPUT's name with .toml, or project.toml, here."
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if there is one.")] = False,
) -> None:
    """Write a commented project file, with an entry for each wall found."""
    from rw_bim.cli.starting import start_project

    start_project(common, output, force)


def _report_name(path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".html", ".pdf"):
        raise typer.BadParameter("its name must end in .html or .pdf")
    return path and path.with_suffix(path.suffix.lower())


Report = Annotated[
    Path | None,
    typer.Option(metavar="FILE", callback=_report_name, help="Write the calculations, as .html or .pdf."),
]


@app.command()
@with_common
def check(common: Common, report: Report = None, all_combinations: AllCombinations = False) -> None:
    """Check the walls. Writes nothing but a report, if asked."""
    from rw_bim.batch.report import write_report
    from rw_bim.cli.display import show_results
    from rw_bim.cli.running import finish, run_inputs

    run = run_inputs(common, f"{_TASKS}:check", options={"full": common.json, "report": report is not None})
    if report:
        write_report(run, report, all_combinations)
    if not common.json:
        show_results(run, common.verbose)
    finish(run, common)


@app.command(short_help="Check, reinforce, and write model, drawings and report.")
@with_common
def design(
    common: Common,
    output: Output,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LIST",
            help=f"Some of {','.join(DEFAULT_FORMATS)} (all, if left out). For the bars alone, to link or"
            f" import: {' or '.join(name for name in FORMATS if name not in DEFAULT_FORMATS)}.",
        ),
    ] = None,
    schema: Schema = "IFC4",
    all_combinations: AllCombinations = False,
    force: Force = False,
) -> None:
    """Check and reinforce the walls; write model, drawings, schedules and report."""
    from rw_bim.batch.run import write_summaries
    from rw_bim.cli.display import show_results
    from rw_bim.cli.running import finish, run_inputs

    try:
        chosen = chosen_formats(",".join(formats).split(",")) if formats else DEFAULT_FORMATS
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--formats") from None
    options = {"formats": chosen, "schema": schema, "all_combinations": all_combinations}
    run = run_inputs(common, f"{_TASKS}:design", options=options, output=output, force=force)
    write_summaries(run, output, chosen)
    if not common.json:
        show_results(run, common.verbose)
    finish(run, common)


@app.command(short_help="Turn walls into IFC, DXF or a project file.")
@with_common
def convert(
    common: Common,
    to: Annotated[
        str, typer.Option(metavar="ifc|dxf|toml", callback=one_of("ifc", "dxf", "toml"), help="The format.")
    ],
    output: Output,
    schema: Schema = "IFC4",
    force: Force = False,
) -> None:
    """Write the walls' geometry as a model, as drawn sections or as a project file."""
    from rw_bim.cli.display import show_candidates
    from rw_bim.cli.running import finish, run_inputs

    run = run_inputs(
        common, f"{_TASKS}:convert", options={"to": to, "schema": schema}, output=output, force=force
    )
    if not common.json:
        show_candidates(run, common.verbose)
    finish(run, common)


@app.command(short_help="Find the cheapest section that passes.")
@with_common
def size(common: Common, output: Output, report: Report = None, force: Force = False) -> None:
    """Find the cheapest section that passes, and write it as a project file for check and design.

    A wall is one of a model, a drawing or a table, or a [[wall]] that gives only sizing.retained_height.
    The limits, the rates, and cost or carbon are set in the project file's [sizing].
    """
    from rw_bim.batch.report import write_report
    from rw_bim.cli.running import finish, run_inputs
    from rw_bim.cli.size_display import show_sized

    force = force or report is not None  # an input that is skipped sends back no working
    options = {"report": report is not None}
    run = run_inputs(common, "rw_bim.batch.size_task:size", options=options, output=output, force=force)
    if report:
        write_report(run, report, all_combinations=False)
    if not common.json:
        show_sized(run, common.verbose)
    finish(run, common)


@app.command("open", short_help="See the walls in the browser, and settle, change and save them there.")
@with_limits
def open_page(
    limits: Limits,
    inputs: Inputs = None,
    project: ProjectFile = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="For the package; INPUT's name with -out, here."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 for any that is free.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    time_limit: TimeLimit = 3600,
) -> None:
    """Show the walls on a local page. Each change there is saved to the project file, which need not exist.

    The first line printed is the page's address. Ctrl-C closes the page.
    """
    from rw_bim.page.server import serve
    from rw_bim.page.sources import Reader

    serve(inputs or (), project, output, Reader(limits, time_limit), port=port, browser=not no_browser)


app.add_typer(addin.app, name="addin")
