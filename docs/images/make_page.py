"""Takes page.png: the sample site in `rw-bim open`. Needs Chromium.

Run: python -m docs.images.make_page
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from tests.page.driving import chromium, opened, served
from tests.walls import ROOT

PICTURE = Path(__file__).with_name("page.png")

with TemporaryDirectory() as folder, chromium() as browser:
    for name in ("site.ifc", "site.toml"):
        shutil.copy(ROOT / "samples" / name, folder)
    with served(folder, "site.ifc", "-p", "site.toml") as address, opened(browser, address) as user:
        user.waits()
        user.choose("RW1")
        user.page.wait_for_timeout(1500)  # the view is drawn after the verdicts
        user.page.screenshot(path=PICTURE)
Image.open(PICTURE).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(PICTURE, optimize=True)
