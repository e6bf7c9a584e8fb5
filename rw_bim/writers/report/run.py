"""A run as documents: one for a few walls, or an index and one a wall."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from urllib.parse import quote

from rw_bim.model.project.settings import ProjectInfo
from rw_bim.model.results import RunResult, WallResult
from rw_bim.model.version import __version__
from rw_bim.writers.report import document as doc
from rw_bim.writers.report.document import Block, Column, Document, Title
from rw_bim.writers.report.figures.plan import SitePlan
from rw_bim.writers.report.text import NONE, STATUS, check_title, sentence, utilisation
from rw_bim.writers.report.wall import wall_blocks

MOST_WALLS = 12  # in one file

_WALL_COLUMNS = (
    Column("Wall", 22),
    Column("Source", 18),
    Column("Status", 14),
    Column("Governing check, or the reason for no verdict", 35),
    Column("Utilisation", 11, True),
)


def documents(
    run: RunResult, name: str, input_hashes: Mapping[str, str], *, everything: bool
) -> Iterator[tuple[str, Document]]:
    """Each file's name and document, the first page's file first."""
    results = run.walls
    plan = SitePlan(result.wall for result in results)

    def titled(number: int, result: WallResult) -> Iterator[Block]:
        yield Title(1, result.wall.name or result.wall.id, f"wall-{number}", str(number))
        yield from _numbered(wall_blocks(result, plan, everything=everything), number)

    numbered = list(enumerate(results, 1))
    if len(results) <= MOST_WALLS:
        body = [block for number, result in numbered for block in titled(number, result)]
        yield name, _document(run, [f"#wall-{number}" for number, _ in numbered], body, input_hashes)
        return
    names = [_file_name(name, number, result) for number, result in numbered]
    yield name, _document(run, [quote(each) for each in names], [], input_hashes)
    for (number, result), own_name in zip(numbered, names, strict=True):
        sources = (result.wall.source, result.wall.project_source)
        hashes = {path: digest for path, digest in input_hashes.items() if path in sources} or input_hashes
        yield (
            own_name,
            _document(RunResult((result,)), [f"#wall-{number}"], [*titled(number, result)], hashes),
        )


def _file_name(index_name: str, number: int, result: WallResult) -> str:
    """The number keeps two walls off one name, and the index's name keeps it off a reserved one."""
    index = PurePath(index_name)
    words = "-".join(re.findall(r"\w+", result.wall.name))[:24].strip("-")
    return "-".join(filter(None, (index.stem, f"{number:03}", words))) + index.suffix


def _numbered(blocks: Iterable[Block], wall: int) -> Iterator[Block]:
    count = 0
    for block in blocks:
        if isinstance(block, Title) and block.level == 2:
            count += 1
            yield replace(block, anchor=f"wall-{wall}-{count}", number=f"{wall}.{count}")
        else:
            yield block


def _first_page(run: RunResult, targets: Sequence[str]) -> Iterator[Block]:
    counts = Counter(result.status for result in run.walls)
    tally = [f"{badge.text.lower()}: {counts[status]}" for status, badge in STATUS.items() if counts[status]]
    total = f"{len(run.walls)} wall{'s' * (len(run.walls) > 1)}"
    yield doc.Paragraph(f"{total} ({', '.join(tally)})." if run.walls else "No retaining wall was found.")
    rows = []
    for result, target in zip(run.walls, targets, strict=True):
        governing = result.governing if result.status in ("pass", "fail") else None
        rows.append(
            (
                doc.Link(result.wall.name or result.wall.id, target),
                re.split(r"[/\\]", result.wall.source)[-1],
                STATUS[result.status],
                check_title(governing) if governing else sentence(result.reason),
                utilisation(governing) if governing else NONE,
            )
        )
    if rows:
        yield doc.Table(_WALL_COLUMNS, rows, sortable=True)
    if run.errors:
        yield doc.Verdict(
            doc.Badge("NOT READ", "open"), "Walls in these inputs may be missing from this report."
        )
        yield doc.Bullets([str(error) for error in run.errors])


def _document(
    run: RunResult, targets: Sequence[str], body: Sequence[Block], input_hashes: Mapping[str, str]
) -> Document:
    projects = [result.wall.settings.project for result in run.walls] or [ProjectInfo()]

    def field(name: str) -> str:
        return ", ".join(dict.fromkeys(filter(None, (getattr(project, name) for project in projects))))

    header = (
        ("Project", field("name")),
        ("Job number", field("job_number")),
        ("Author", field("author")),
        ("Checker", field("checker")),
        ("Date", field("date") or datetime.date.today().isoformat()),
        ("Revision", field("revision")),
    )
    hashes = [(path, doc.Code(digest)) for path, digest in sorted(input_hashes.items())]
    maker = f"Calculated by rw-bim {__version__}"
    ending: list[Block] = [
        Title(1, "Record", "record"),
        doc.Table((Column("Input", 48), Column("SHA-256", 52)), hashes, maker)
        if hashes
        else doc.Paragraph(maker),
        doc.Signatures((("Prepared by", field("author")), ("Checked by", field("checker")))),
    ]
    titles = [block for block in (*body, *ending) if isinstance(block, Title) and block.anchor]
    blocks = [*_first_page(run, targets), *[doc.Contents(titles)] * bool(body), *body, *ending]
    return Document("Retaining wall calculations", header, f"rw-bim {__version__}", blocks)
