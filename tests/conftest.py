import compileall
import os

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from tests.sweeps import examples, left_out
from tests.walls import ROOT, SHARED

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=examples(40), database=None)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever modules are loaded, so the tests' order would matter.
providers._get_local_constants = lambda: providers._local_constants


def pytest_configure(config):
    # Where Python is told to write no bytecode, each of some 400 commands would compile the package anew.
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(ROOT / "rw_bim", quiet=2)


def pytest_collection_modifyitems(config, items):
    if spare := set(left_out(items)):
        config.hook.pytest_deselected(items=list(spare))
        items[:] = [item for item in items if item not in spare]


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material that lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the reference material is not beside this checkout, in ../shared")
    return SHARED


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"a test may not skip in CI: {report.longrepr}"
    return report
