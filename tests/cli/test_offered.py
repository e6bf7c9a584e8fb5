"""A wall that may hold soil is never dropped in silence."""

import tomllib

from rw_bim.pipeline.reading import read_project, read_walls
from rw_bim.writers.project.starter import starter_text
from tests.command import QUICK_SOIL, put, run
from tests.readers.ifc.models import Model, add_wall


def with_a_doubtful_wall(folder):
    model = Model()
    add_wall(model, "proxy", name="Bench 1", at=(0, 20_000, 0))
    add_wall(model, name="W1")
    return model.save(folder / "site.ifc")


def test_a_run_names_what_it_offers_and_its_exit_status_ignores_it(tmp_path):
    source, project = with_a_doubtful_wall(tmp_path), put(tmp_path / "p.toml", QUICK_SOIL)
    put(project, 'retained_side = "long"\n' + QUICK_SOIL)
    ran = run("design", source, "-p", project, "-o", tmp_path / "out", "--formats", "json")
    assert (ran.status, 'match = "Bench 1"' in ran.out) == (0, True)
    ran.out = (tmp_path / "out" / "site.json").read_text()
    assert [(wall["name"], wall["match"]) for wall in ran.document["offered"]] == [("Bench 1", "Bench 1")]


def test_init_writes_an_offered_wall_ready_to_switch_on(tmp_path):
    source = with_a_doubtful_wall(tmp_path)
    text = starter_text(read_walls(source)[0].walls)
    assert tomllib.loads(text)["wall"] == [{"match": "W1"}]
    project = put(tmp_path / "p.toml", text.replace("# [[wall]]\n# match", "[[wall]]\nmatch"))
    walls = read_walls(source, read_project(project))[0].walls
    assert [(wall.selected, wall.offered) for wall in walls] == [(True, False)] * 2
