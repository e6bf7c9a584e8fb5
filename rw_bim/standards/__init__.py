"""The standards: factors, clauses and rules, and no statics. Only this package knows their names.

A folder that defines `STANDARD` is a value of the key `code`. The other folders are the standards for
materials and for bar shapes that those call on.
"""

from importlib import import_module
from pkgutil import iter_modules

from rw_bim.model.project.settings import DEFAULT_SETTINGS, Settings
from rw_bim.model.project.standards import LISTED
from rw_bim.standards.standard import Standard

__all__ = ["Standard", "register", "standard_for"]


def register(standard: Standard) -> None:
    LISTED[standard.name] = standard


def standard_for(settings: Settings) -> Standard:
    standard = LISTED[settings.code]
    assert isinstance(standard, Standard)
    return standard


def _register_folders() -> None:
    folders = [import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__) if each.ispkg]
    found = [folder.STANDARD for folder in folders if hasattr(folder, "STANDARD")]
    for standard in sorted(found, key=lambda each: each.name != DEFAULT_SETTINGS.code):
        register(standard)


_register_folders()
