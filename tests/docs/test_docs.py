"""The manual's examples work, and its links land."""

import re
import shutil

import pytest

import rw_bim
from tests.command import put, run
from tests.docs import keys_page
from tests.walls import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


def test_the_page_of_keys_is_current():
    assert keys_page.PAGE.read_text("utf-8") == keys_page.text(), "run: python -m tests.docs.keys_page"


def test_the_project_file_examples_are_valid(tmp_path):
    walls = rw_bim.read(put(tmp_path / "site.toml", "\n".join(blocks("project-file.md", "toml"))))
    assert [result.status for result in rw_bim.check(walls)] == ["pass", "pass"]


def test_the_python_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    for example in blocks("python.md", "python"):
        exec(example, {})
    assert re.fullmatch(r"RW1 Car park pass .*\n5 pass\n50 fail\n", capsys.readouterr().out)
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"site.ifc", "site-schedule.csv"}


def test_each_key_of_the_result_document_is_explained():
    (wall,) = run("check", ROOT / "samples" / "reference" / "c.toml", "--json").walls
    explained = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "results.md").read_text("utf-8")))
    assert {*wall, *wall["section"], *wall["checks"][0], *wall["quantities"]} <= explained


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_land(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
