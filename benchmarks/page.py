"""From Enter in a field of the page to the new verdict, as Chromium shows it."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.inputs import typed_walls
from benchmarks.measure import use_cores
from benchmarks.row import Row
from tests.page.driving import User, chromium, opened, served
from tests.walls import ROOT

_EDITS = 15
# Typing has already taken the last verdict away, so the next one to appear is the new one.
_WATCH = """(verdict) => {
  let start;
  document.addEventListener("keydown", () => (start = performance.now()), { capture: true, once: true });
  window.took = new Promise((done) => {
    const watcher = new MutationObserver(() => {
      if (!/Passes|Fails/.test(verdict.textContent)) return;
      watcher.disconnect();
      requestAnimationFrame(() => done((performance.now() - start) / 1000));
    });
    watcher.observe(verdict, { childList: true, subtree: true, characterData: true });
  });
}"""


def rows() -> Iterator[Row]:
    use_cores(2)  # the browser needs one
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        for each in ("site.ifc", "site.toml", "basement.ifc"):
            shutil.copy(ROOT / "samples" / each, folder)
        shutil.copy(folder / "site.toml", folder / "basement.toml")
        jobs = {
            "the sample site": ("site.ifc", "-p", "site.toml"),
            "the sample basement": ("basement.ifc", "-p", "basement.toml"),
            "300 typed walls": (typed_walls(folder / "typed.toml", 300),),
        }
        for words, arguments in jobs.items():
            with served(folder, *arguments) as address, opened(browser, address) as user:
                user.waits()
                times = [_edit(user, 11 + number) for number in range(_EDITS)]
            yield Row(
                f"The page: from an edit to the chosen wall's verdict, in {words}",
                f"median {median(times):.2f} s, longest {max(times):.2f} s",
                "under 0.5 s",
                median(times) < 0.5,
            )


def _edit(user: User, surcharge: float) -> float:
    field = user.field("Variable surcharge")
    field.fill(str(surcharge))
    user.sees("Press Enter")
    user.verdict.evaluate(_WATCH)
    field.press("Enter")
    return float(user.page.evaluate("window.took"))
