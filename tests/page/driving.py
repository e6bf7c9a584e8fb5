"""Starting `rw-bim open`, and using its page in Chromium as a person does."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from tests.command import COMMAND

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
]
PATIENCE = 40_000  # ms

expect.set_options(timeout=PATIENCE)


@contextmanager
def served(folder, *arguments):
    """The page's address. RW_BIM_COMMAND names an installed rw-bim to use in place of the checkout's."""
    command = [os.environ["RW_BIM_COMMAND"]] if "RW_BIM_COMMAND" in os.environ else COMMAND
    plain = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    words = [*command, "open", *map(str, arguments), "--no-browser"]
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            words, cwd=folder, env=plain, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
            try:
                server.wait(30)
            finally:
                server.kill()
            errors.seek(0)
            print(said := errors.read(), end="")
    assert not said
    assert server.returncode == 0 or os.name == "nt"


@contextmanager
def chromium():
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        yield browser
        browser.close()


@contextmanager
def opened(browser, address):
    """Fails if the page logs an error, or asks for anything but its own server."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE)
    faults, asked = [], []
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("request", lambda request: asked.append(request.url))
    page = context.new_page()
    page.on("websocket", lambda socket: asked.append(socket.url))
    try:
        page.goto(address)
        page.wait_for_function("() => window.did_handshake")
        yield User(page)
    finally:
        print(*faults, sep="\n", end="")
        context.close()
    assert not faults
    assert {urlsplit(url).netloc for url in asked if not url.startswith("data:")} == {
        urlsplit(address).netloc
    }


class User:
    def __init__(self, page):
        self.page = page
        self.walls = page.get_by_role("listbox", name="Walls").get_by_role("option")
        self.wall = page.get_by_role("region", name="The chosen wall")
        self.verdict = self.wall.get_by_role("status")
        self.values = page.get_by_role("region", name="Values")
        self.dialog = page.get_by_role("dialog")

    def click(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=isinstance(name, str)).click()

    def group(self, name):
        return self.wall.get_by_role("group", name=name)

    def field(self, name, within=None):
        return (within or self.values).get_by_role("textbox", name=name)

    def type(self, name, text, within=None):
        self.field(name, within).fill(text)
        self.field(name, within).press("Enter")

    def choose(self, name):
        self.walls.filter(has_text=name).first.click()
        expect(self.verdict).to_contain_text(name)

    def pick_soils(self, behind="Medium dense sand", under="Dense sand and gravel"):
        for question, soil in (("Soil behind the wall", behind), ("Soil under the base", under)):
            self.wall.get_by_role("button", name=question).click()
            self.page.get_by_role("menu").get_by_text(soil).click()
            expect(self.wall.get_by_role("button", name=question)).to_have_count(0)
            expect(self.page.get_by_role("menu")).to_have_count(0)

    def sees(self, words):
        expect(self.verdict).to_contain_text(words)

    def waits(self):
        """Until every wall has its verdict, and the view its surroundings."""
        expect(self.walls.first).to_be_visible()
        expect(self.page.locator("[data-state=checking], .doing:not(:empty)")).to_have_count(0)
        expect(self.page.locator(".hint")).not_to_contain_text("Loading")

    def listed(self):
        """Each wall's name and state."""
        self.waits()
        return self.walls.evaluate_all("all => all.map((wall) => [wall.title, wall.dataset.state])")

    def write_package(self):
        self.click("Write the package")
        expect(self.dialog).to_contain_text("The package is written")
