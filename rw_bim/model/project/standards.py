"""The standards that `code` can name. Each enters itself here, so the model names none but the default."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol

from pydantic_core import PydanticKnownError


class Listed(Protocol):
    """What the project file needs of a standard. `settings` is a `Settings`."""

    @property
    def approaches(self) -> tuple[str, ...]: ...
    @property
    def annexes(self) -> tuple[str, ...]: ...
    def title(self, settings: Any) -> str: ...
    def required(self, settings: Any) -> Mapping[str, object]: ...


LISTED: dict[str, Listed] = {}


def listed() -> Mapping[str, Listed]:
    if not LISTED:
        import_module("rw_bim.standards")
    return LISTED


@dataclass(frozen=True)
class Choices:
    """The values of a key, where they depend on the standards that there are."""

    find: Callable[[], Iterable[str]]

    def __call__(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.find()))

    def check(self, value: object) -> object:
        if value not in self():
            *others, last = map(repr, self())
            raise PydanticKnownError("literal_error", {"expected": f"{', '.join(others)} or {last}"})
        return value


CODES = Choices(listed)
APPROACHES = Choices(lambda: (name for each in listed().values() for name in each.approaches))
ANNEXES = Choices(lambda: (name for each in listed().values() for name in each.annexes))
