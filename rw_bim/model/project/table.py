"""The base of every table of the project file."""

from pydantic import BaseModel, ConfigDict


class Table(BaseModel):
    """Immutable, and refuses unknown keys. The docstring under each field is the user's help for it."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)
