"""What can be read and written. The command line needs this before anything heavy is imported."""

from collections.abc import Iterable

MODELS, DRAWINGS = (".ifc", ".ifczip"), (".dxf", ".dwg")
INPUT_SUFFIXES = (*MODELS, *DRAWINGS, ".toml", ".csv", ".xlsx")
DEFAULT_FORMATS = ("ifc", "dxf", "pdf", "html", "xlsx", "csv", "bvbs", "json")
FORMATS = (*DEFAULT_FORMATS, "bars-ifc", "bars-json")
IFC_SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")

# An input's outputs are named by its stem and one of these, in which * stands for a number or a wall.
ENDINGS = {
    "ifc": (".ifc",),
    "dxf": (".dxf", "-sheets-*.dxf", "-marked.dxf"),
    "pdf": ("-report.pdf", "-report-*.pdf", "-drawing.pdf", "-drawing-*.pdf"),
    "html": ("-report.html", "-report-*.html"),
    "xlsx": ("-schedule.xlsx",),
    "csv": ("-schedule.csv",),
    "bvbs": (".abs",),
    "json": (".json",),
    "bars-ifc": ("-bars.ifc",),
    "bars-json": ("-bars.json",),
    "toml": (".toml",),
}


def chosen_formats(written: Iterable[str]) -> tuple[str, ...]:
    """The formats in their own order and spelling. Raises ValueError for an unknown one."""
    names = {name.strip().lower().lstrip(".") for name in written} - {""}
    if unknown := sorted(names - set(FORMATS)):
        raise ValueError(f"{unknown[0]!r} is not a format; choose from {', '.join(FORMATS)}")
    if not names:
        raise ValueError(f"no format is named; choose from {', '.join(FORMATS)}")
    return tuple(name for name in FORMATS if name in names)
