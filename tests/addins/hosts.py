"""What the tests of the three add-ins share."""

import json
import sys

from rw_bim.cli import addin_files
from tests.command import soil

FOLDER = "Mur de soutènement (étude) & 擁壁"


def project(ground="depth_over_toe = 600", surcharge=10, side="long"):
    return f'retained_side = "{side}"\n{soil(ground, surcharge)}'


def installed(host, tmp_path):
    folder = tmp_path / "Données d'application"
    addin_files.install(host, folder)
    return folder


def record_instead(folder, **changes):
    (path,) = folder.rglob("rwbim_install.json")
    path.write_text(json.dumps(json.loads(path.read_text("ascii")) | changes), "ascii")


def fresh_imports(monkeypatch):
    for name in [name for name in sys.modules if name.startswith("rwbim_")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "path", list(sys.path))
