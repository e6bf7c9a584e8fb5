"""The bars of the base, as they are bent, must have the anchorage that the checks counted on."""

from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.planar import length_of
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.formula import Step
from rw_bim.model.section import Chain


def check_anchorage(
    envelope: CoverEnvelope, face: str, paths: list[Chain], diameter: int, radius: float
) -> None:
    """`paths` are the bars of one mat, from left to right."""
    checks = [
        (member, check, (member == "toe") != mirrored)
        for member, check, mirrored in envelope.anchorages
        if member in ("toe", "heel") and check.where.startswith(face)
    ]
    bars = [bent for path in paths if checks and (bent := envelope.bend_or_trim(path, diameter, radius))]
    for member, check, on_left in checks:
        if "at the end" in check.where:
            cracks = (e.value for e in check.working if isinstance(e, Step) and e.formula.symbol == "x")
            start = next(cracks)  # from the end of the toe
            start = start if on_left else envelope.section.base_width - start
            found = _length_beyond(bars[0 if on_left else -1], start, diameter, rightwards=not on_left)
        else:
            root = envelope.section.front[0][0] if on_left else envelope.section.rear[0][0]
            found = max(
                _length_beyond(bar, root, diameter, rightwards=on_left)
                for bar in bars
                if len(bars) == 1
                or min(bar.path)[0] - envelope.left < root < max(bar.path)[0] + envelope.left
            )
        if check.effect and found < check.effect - 0.5:
            raise UnsupportedError(
                f"the {member}'s {diameter} mm {face} bars need {check.effect:.0f} mm of anchorage, and as "
                f"they can be bent they have {found:.0f} mm; thicken the base or use smaller bars"
            )


def is_tightest_on_right(envelope: CoverEnvelope) -> bool:
    """Whether the end of a toe that has the least anchorage to spare is the section's right end."""
    ends = [
        (check.severity, mirrored)
        for _, check, mirrored in envelope.anchorages
        if "at the end" in check.where
    ]
    return max(ends, default=(0.0, False))[1]


def _length_beyond(bar: Bent, x: float, diameter: int, *, rightwards: bool) -> float:
    """From a value of x to one end of a bar, round its bends."""
    way, path = (1, bar.path) if rightwards else (-1, bar.path[::-1])
    furthest = max(way * each for each, _ in path)
    corner = next(n for n, (each, _) in enumerate(path) if way * each > furthest - 0.01)
    bends = len(path) - 1 - corner
    return (
        furthest - way * x + length_of(path[corner:]) - 0.43 * bends * (bar.shape.bend_radius + diameter / 2)
    )
