"""How far the work on one input has come, for a program that runs rw-bim and shows it."""

import os
from contextlib import suppress
from pathlib import Path

PROGRESS_VARIABLE = "RW_BIM_PROGRESS"


def tell(words: str, done: int, total: int) -> None:
    """Add a line to the file that the variable names, if it names one."""
    if name := os.environ.get(PROGRESS_VARIABLE):
        with suppress(OSError), Path(name).open("a", encoding="utf-8") as file:
            file.write(f"{done} {total} {words}\n")


def last_told(path: Path) -> tuple[str, float] | None:
    """The step in hand, and the share of its stage that is done."""
    with suppress(OSError, ValueError, IndexError):
        done, total, words = path.read_text("utf-8").split("\n")[-2].split(" ", 2)
        return words, int(done) / max(int(total), 1)
    return None
