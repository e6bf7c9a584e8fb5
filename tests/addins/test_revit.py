"""The installed buttons in a stand-in Revit, with the real rw-bim behind them and a real Revit export."""

import runpy
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests.addins import fake_revit, hosts
from tests.writers.ifc import readback

WALL, OTHER_WALL = "0NWseyvsH7_gBW225aGtuD", "0NWseyvsH7_gBW225aGtyM"
# These walls, 4700 high on 900, stand only as a basement's: propped, and with little soil behind.
PROPPED = "prop_height = 4500\nbase_held = true\n" + hosts.project(
    "freeboard = 3200\ndepth_over_toe = 600", 2, "left"
)
FREE = hosts.project(side="left")
GREEN, RED = (60, 170, 90), (215, 50, 45)


class Desk:
    """A user at Revit, with the add-in installed and the model saved."""

    def __init__(self, version, export, tmp_path, monkeypatch):
        (tmp_path / hosts.FOLDER).mkdir()
        self.export = export
        self.revit = fake_revit.Revit(version, export, tmp_path / hosts.FOLDER / "Bâtiment [A].rvt")
        self.project = tmp_path / hosts.FOLDER / "Bâtiment [A].rw-bim.toml"
        self.extensions = hosts.installed("revit", tmp_path)
        hosts.fresh_imports(monkeypatch)
        sys.path.insert(0, str(self.extensions / "rw-bim.extension" / "lib"))
        for name, module in self.revit.modules().items():
            monkeypatch.setitem(sys.modules, name, module)
        self.opened = []
        monkeypatch.setattr(__import__("rwbim_runner"), "open_file", self.opened.append)
        self.wall = self.revit.elements[WALL]
        self.revit.select(self.wall)

    def press(self, button, project=None):
        """Returns the alerts."""
        if project:
            self.project.write_text(project, "utf-8")
        self.revit.alerts.clear()
        self.revit.output.html = ""
        (script,) = self.extensions.rglob(f"{button}.pushbutton/script.py")
        runpy.run_path(str(script), run_name="__main__")
        return "\n".join(self.revit.alerts)

    def refuses(self, button, project=None):
        before = self.revit.state()
        alert = self.press(button, project)
        assert self.revit.state() == before
        return alert


@pytest.fixture
def desk(request, shared, tmp_path, monkeypatch):
    export = shared / "corpus" / "ifc" / "revit2021_concrete_walls_strip_footings.ifc"
    return Desk(getattr(request, "param", 2026), export, tmp_path, monkeypatch)


@pytest.mark.parametrize("desk", [2023, 2024, 2025, 2026], indirect=True)
@pytest.mark.sweep(2)
def test_reinforce_puts_native_sets_inside_their_hosts_in_one_step(desk):
    revit, before = desk.revit, desk.revit.state()
    assert desk.press("Reinforce", PROPPED) == ""

    assert revit.parameters(desk.wall)["RWBIM Status"] == "pass"
    assert 0 < revit.parameters(desk.wall)["RWBIM Utilisation"] <= 1
    assert revit.colour(desk.wall) == GREEN
    assert revit.doc.Application.SharedParametersFilename == "C:/Office/shared parameters.txt"
    meshes = fake_revit.meshes(desk.export)
    hosts_used = {rebar._host for rebar in revit.sets()}
    assert desk.wall in hosts_used
    assert any(isinstance(host, revit.api.WallFoundation) for host in hosts_used)
    concrete = [meshes[element._global_id] for element in revit.exported]
    for rebar in revit.sets():
        bars = np.array(revit.bars(rebar))
        assert readback.inside(bars.reshape(-1, 3), concrete).all()
        middle = bars[len(bars) // 2]
        along = np.concatenate([np.linspace(a, b, 20) for a, b in pairwise(middle)])
        assert readback.inside(along, [meshes[rebar._host._global_id]]).any()
        assert round(rebar._type._get("sizes").BarNominalDiameter * fake_revit.FOOT, 6) in (10, 12, 16, 20)
    assert sum(len(revit.bars(rebar)) for rebar in revit.sets()) > 5 * len(revit.sets())

    assert [name for name, _ in revit.doc._undo] == ["rw-bim Reinforce"]
    revit.undo()
    assert revit.state() == before


def test_a_second_run_replaces_its_own_bars_and_no_others(desk):
    revit, other = desk.revit, desk.revit.elements[OTHER_WALL]
    revit.select(other)
    desk.press("Reinforce", PROPPED)
    of_other_wall = set(revit.sets())
    revit.select(desk.wall)
    desk.press("Reinforce")
    first = set(revit.sets()) - of_other_wall
    original, owner = next(iter(first)), revit.api.Guid("0b6a3f0e-6c52-4d0a-9a43-5d1f6e7c2a04")
    revit.doc._open = True  # the user copies a set, with its parameters
    copy = revit.api.Rebar()._join(revit.doc, revit.api.BuiltInCategory.OST_Rebar)
    copy._set(owner, original._get(owner))
    revit.doc._open = None
    types = len(revit.doc._all(revit.api.RebarBarType))

    assert desk.press("Reinforce") == ""
    second = set(revit.sets()) - of_other_wall - {copy}
    assert len(second) == len(first) > 0
    assert not second & first
    assert len(revit.doc._all(revit.api.RebarBarType)) == types

    assert desk.press("Clear") == ""
    assert set(revit.sets()) == of_other_wall | {copy}
    assert (revit.parameters(desk.wall), revit.colour(desk.wall), revit.colour(other)) == ({}, None, GREEN)


def test_a_wall_that_now_fails_turns_red_and_loses_its_bars(desk):
    revit = desk.revit
    desk.press("Reinforce", PROPPED)
    revit.doc._open = True
    desk.wall.Name = "<script>Mur & co"
    revit.doc._open = None

    assert desk.press("Check", FREE) == ""
    assert revit.parameters(desk.wall)["RWBIM Status"] == "fail"
    assert revit.parameters(desk.wall).get("RWBIM Utilisation", np.inf) > 1
    assert revit.colour(desk.wall) == RED
    assert '<a href="revit://493612"></a> &lt;script&gt;Mur &amp; co: <b>fail' in revit.output.html
    assert "still has the bars of an earlier run" in revit.output.html

    assert desk.press("Reinforce") == ""
    assert revit.sets() == []
    assert "Not checked: " in revit.output.html


def test_a_selected_foundation_stands_for_its_wall_and_a_stored_ifc_guid_wins(desk):
    revit = desk.revit
    footing = next(e for e in revit.elements.values() if isinstance(e, revit.api.WallFoundation))
    footing.WallId = desk.wall.Id
    revit.doc._open = True
    desk.wall._set(revit.api.BuiltInParameter.IFC_GUID, "018qLdYQlDxm4ZHMU9gytl")
    revit.doc._open = None
    revit.select(footing, revit.door)

    assert desk.press("Check", PROPPED) == ""
    assert [element for element in revit.elements.values() if revit.parameters(element)] == [desk.wall]
    assert revit.sets() == []
    assert len(revit.exported) < len(revit.elements)


def test_settings_makes_the_project_file_once_and_report_opens_the_report(desk):
    assert "Press Settings" in desk.refuses("Check")
    assert desk.press("Settings") == ""
    assert "friction_angle" in desk.project.read_text("utf-8")
    assert desk.press("Settings", PROPPED) == ""
    assert desk.project.read_text("utf-8") == PROPPED
    assert desk.opened == [str(desk.project)] * 2

    assert desk.refuses("Report") == ""
    report = Path(desk.opened[-1])
    assert report.parent == desk.project.with_name("Bâtiment [A]-rw-bim")
    assert "Concrete 180mm:493612" in report.read_text("utf-8")
    assert {path.suffix for path in report.parent.iterdir()} >= {".html", ".pdf", ".dxf", ".xlsx"}


@pytest.mark.parametrize("button", ["Check", "Reinforce", "Report", "Clear"])
def test_with_nothing_selected(desk, button):
    desk.revit.select(desk.revit.door)
    assert desk.refuses(button, PROPPED) == "Select one or more walls first."


def test_with_an_unsaved_model(desk):
    desk.revit.doc.PathName = ""
    assert "Save the model first" in desk.refuses("Check")


def test_with_a_slip_in_the_project_file(desk):
    alert = desk.refuses("Reinforce", PROPPED.replace("freeboard", "freebord"))
    assert "freebord" in alert
    assert "Traceback" not in alert


def test_with_rw_bim_missing_or_too_old(desk):
    hosts.record_instead(desk.extensions, version="99.0.0")
    assert "is too old: this add-in needs 99.0.0" in desk.refuses("Reinforce", PROPPED)
    hosts.record_instead(desk.extensions, command=[sys.executable, "-m", "uninstalled"])
    assert "rw-bim does not start" in desk.refuses("Reinforce")
    hosts.record_instead(desk.extensions, command=[str(desk.extensions / "python.exe")])
    assert "rw-bim is missing" in desk.refuses("Reinforce")


def test_a_cancelled_run(desk):
    desk.revit.progress_bar.cancel_after = 1
    assert desk.refuses("Reinforce", PROPPED) == "Cancelled. The model is unchanged."


def test_what_revit_refuses_leaves_the_earlier_bars(desk):
    desk.press("Reinforce", PROPPED)
    desk.revit.doc._has_rebar_shapes = False
    assert "Load a rebar shape family" in desk.refuses("Reinforce")
    desk.revit.doc._has_rebar_shapes = True
    desk.wall._structural = False
    assert "(id 493612) cannot host bars" in desk.refuses("Reinforce")
    desk.revit.doc._fails_on_commit = True
    assert "Revit did not accept" in desk.refuses("Clear")
