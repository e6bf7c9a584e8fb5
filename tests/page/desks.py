"""Working at a desk without a browser."""

import time

import rw_bim


def until(holds):
    deadline = time.monotonic() + 120
    while not (found := holds()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def rows(desk):
    """By name, once all are up to date."""
    until(lambda: not desk.doing)
    return {row.wall.name: row for row in desk.rows.values()}


def give(desk, changes, *names):
    """To the walls of these names, or to all."""
    chosen = [rows(desk)[name] for name in names]
    walls = [row.found for row in chosen]
    desk.edit(
        "a change",
        lambda editor: editor.set_for(walls, changes) if names else editor.set_for_all(changes),
        [row.key for row in chosen],
    )


def assert_as_saved(desk):
    """A fresh check of the files on disk agrees with the desk."""

    def facts(result):
        return result.wall.name, result.status, [(check.id, check.effect) for check in result.checks]

    *inputs, _, project = desk.arguments
    fresh = [result for source in inputs for result in rw_bim.check(rw_bim.read(source, project))]
    assert fresh
    assert [facts(row.current) for row in rows(desk).values() if row.is_checked] == list(map(facts, fresh))
