from pathlib import Path

import pytest

from rw_bim.batch.isolation import end_children
from rw_bim.model.limits import DEFAULT_LIMITS
from rw_bim.page.server import open_desk
from rw_bim.page.sources import Reader
from tests.page.desks import until


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright", reason="playwright is not installed")
    from tests.page.driving import CHROMIUM, chromium

    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    with chromium() as started:
        yield started


@pytest.fixture
def desk_of(tmp_path, monkeypatch):
    """Opens files as `rw-bim open` does, without a server."""
    monkeypatch.chdir(tmp_path)
    desks = []

    def opened(*inputs, project=None, limits=DEFAULT_LIMITS):
        desk, _ = open_desk(list(map(str, inputs)), project and Path(project), None, Reader(limits, 600))
        desks.append(desk)
        desk.start()
        until(lambda: not desk.doing)
        return desk

    yield opened
    for desk in desks:
        desk.close()
    end_children()
