"""Bounds on what a reader will take on, so that one file cannot exhaust the machine."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Each field is also a command-line option: `max_file_mb` is `--max-file-mb`."""

    max_file_mb: float = 1000
    max_unpacked_mb: float = 2000
    max_workbook_mb: float = 100
    max_block_depth: int = 32
    max_entities: int = 2_000_000


DEFAULT_LIMITS = Limits()

# Of one wall. No option raises these.
LONGEST_WALL = 2_000_000.0  # mm
LARGEST_SECTION = 100_000.0  # mm, high or wide
LONGEST_LIST = 50  # steps, props, bar spacings
LONGEST_LISTS = {
    "loads.line": 25,
    "loads.strip": 25,
    "retained_soil.layers": 20,
    "base_soil.layers": 20,
    "section.outline": 500,
}
