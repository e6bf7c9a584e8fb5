"""Check and reinforce retaining walls from IFC models, DXF drawings and typed dimensions.

The names in `__all__` are the public API; every module below this one is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rw_bim.model.errors import InputError, OutputError, RwBimError
from rw_bim.model.version import __version__

if TYPE_CHECKING:
    from rw_bim.model.cage import Cage
    from rw_bim.model.limits import Limits
    from rw_bim.model.project.settings import Settings
    from rw_bim.model.results import Check, WallResult
    from rw_bim.model.section import Section
    from rw_bim.model.sized import Sized
    from rw_bim.model.wall import Wall
    from rw_bim.pipeline.api import check, design, read, size, write

__all__ = [
    "Cage",
    "Check",
    "InputError",
    "Limits",
    "OutputError",
    "RwBimError",
    "Section",
    "Settings",
    "Sized",
    "Wall",
    "WallResult",
    "__version__",
    "check",
    "design",
    "read",
    "size",
    "write",
]

# Imported on first use, so that the command starts quickly.
_HOMES = {
    "Cage": "model.cage",
    "Check": "model.results",
    "Limits": "model.limits",
    "Section": "model.section",
    "Settings": "model.project.settings",
    "Sized": "model.sized",
    "Wall": "model.wall",
    "WallResult": "model.results",
    **dict.fromkeys(("check", "design", "read", "size", "write"), "pipeline.api"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'rw_bim' has no attribute {name!r}")
        return getattr(import_module(f"rw_bim.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
