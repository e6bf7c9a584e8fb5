"""National annexes, read from the files in annexes/."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rw_bim.standards.combinations import FactorSet
from rw_bim.standards.en1992.materials import NationalValues

FOLDER = Path(__file__).with_name("annexes")
_BASE = "recommended"


class LeastSurcharge(NamedTuple):
    pressure: float
    from_height: float  # mm; a lower wall takes its share
    clause: str


@dataclass(frozen=True, eq=False)
class Annex:
    title: str
    approaches: tuple[str, ...]  # those that it allows
    concrete: NationalValues
    factors: Mapping[str, FactorSet]
    least_surcharge: LeastSurcharge | None


@cache
def annexes() -> Mapping[str, Annex]:
    """By name, the recommended values first."""
    files = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted(FOLDER.glob("*.toml"))}
    base = files[_BASE]
    return {
        name: Annex(
            own["title"],
            tuple(own.get("approaches", base["approaches"])),
            NationalValues(**base["concrete"] | own.get("concrete", {})),
            {key: each | own.get("factors", {}).get(key, {}) for key, each in base["factors"].items()},
            LeastSurcharge(**own["least_surcharge"]) if "least_surcharge" in own else None,
        )
        for name, own in ({_BASE: base} | files).items()
    }
