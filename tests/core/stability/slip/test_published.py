import numpy as np
import pytest

from rw_bim.core.stability.slip.bishop import factors_of_safety
from rw_bim.core.stability.slip.search import Search, Span
from tests.core.stability.slip.peer import mirrored_circles, twin_slopes
from tests.core.stability.slip.published import rows


def test_published_factors_within_half_a_per_cent():
    for case, quantity, published, ours in rows():
        assert ours == pytest.approx(published, rel=0.005), (case, quantity)


@pytest.mark.parametrize("seed", range(12))
def test_every_circle_agrees_with_pyslope(seed):
    pytest.importorskip("pyslope", reason="pip install --no-deps pyslope; pip install plotly colour tqdm")
    theirs, slope = twin_slopes(seed, slices=500)
    theirs.analyse_slope()
    expected = np.array([plane["FOS"] for plane in theirs._search])
    assert len(expected) > 400
    assert factors_of_safety(slope, mirrored_circles(theirs._search)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_pyslope_confirms_the_worst_circle_and_finds_none_worse(seed):
    pytest.importorskip("pyslope", reason="pip install --no-deps pyslope; pip install plotly colour tqdm")
    theirs, slope = twin_slopes(seed, slices=200)
    theirs.analyse_slope()
    their_lowest = theirs.get_min_FOS()
    (foot, crest), bottom = slope.ground.x[1:3], slope.ground.y[0]
    in_front = Search(
        slope, Span(foot - 1e-3, -theirs._external_length), Span(crest, 0, 1), ((foot, bottom),)
    )
    on_the_face = Search(slope, Span(crest - 0.5, foot, 0.1), Span(crest, 0, 1))
    worst = min(in_front.worst(), on_the_face.worst(), key=lambda found: found.factor)
    assert worst.factor < 1.01 * their_lowest

    x, y, radius, exit_x, entry_x = np.ravel(worst.circle)
    left, right = ((-end, float(slope.ground.at(end))) for end in (entry_x, exit_x))
    confirmed = theirs._analyse_circular_failure_bishop(-x, y, radius, left, right)
    assert worst.factor == pytest.approx(confirmed, rel=0.01)
