"""Files with a few lines cut, swapped or corrupted, and a run under a cap on memory and time."""

import random
import re

import pytest

from tests.command import run

_VALUES = b"0", b"0.", b"-1", b"7", b"1.E30", b"1.E-30", b"1e999", b"nan", b"$", b"'x'", b"()", b"99999999999"


def mutants(content, count, start=0, seed=1):
    """Only lines after the byte `start` are touched, and never the last, so that most mutants still open."""
    rng, first = random.Random(seed), content.count(b"\n", 0, start)
    for _ in range(count):
        lines = content.split(b"\n")
        for _ in range(rng.choice([1, 1, 2, 6])):
            one, other = (rng.randrange(first, len(lines) - 4) for _ in range(2))
            how = rng.choice(["cut", "swap", "double", "byte", "number", "number", "number", "number"])
            numbers = list(re.finditer(rb"-?\d+\.?\d*", lines[one]))
            if how == "cut":
                del lines[one : one + rng.choice([1, 2, 2, 4])]
            elif how == "swap":
                lines[one], lines[other] = lines[other], lines[one]
            elif how == "double":
                lines[one:one] = lines[other : other + 2]
            elif how == "number" and numbers:
                found = rng.choice(numbers)
                value = rng.choice([*_VALUES, *re.findall(rb"\d+", lines[other]) * 4])
                lines[one] = lines[one][: found.start()] + value + lines[one][found.end() :]
            else:
                at = rng.randrange(len(lines[one]) + 1)
                lines[one] = lines[one][:at] + bytes([rng.randrange(256)]) + lines[one][at + 1 :]
        yield b"\n".join(lines)


def capped_run(*arguments):
    """Each process has 1.4 GB of address space and 30 s of processor time."""
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1_400_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    return run(*arguments, "-j", "1", preexec_fn=cap)
