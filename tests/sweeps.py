"""Long sweeps run small by default, and in full where CI or RW_BIM_FULL_TESTS is set."""

import os

IN_FULL = bool(os.environ.get("CI") or os.environ.get("RW_BIM_FULL_TESTS"))


def examples(count):
    """For a seeded property or a loop over random inputs."""
    return count if IN_FULL else max(count // 4, 5)


def left_out(items):
    """Of each test marked `sweep(n)`, all but n evenly spread sets of its parameters."""
    sweeps = {}
    for item in () if IN_FULL else items:
        if mark := item.get_closest_marker("sweep"):
            sweeps.setdefault((item.path, item.originalname, mark.args[0]), []).append(item)
    return [
        item
        for (_, _, count), own in sweeps.items()
        for index, item in enumerate(own)
        if index not in {n * len(own) // count for n in range(count)}
    ]
