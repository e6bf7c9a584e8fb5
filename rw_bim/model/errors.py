"""The errors that a user can cause, each with a message meant for that user."""


class RwBimError(Exception):
    """Base of every error that rw-bim raises on purpose."""


class FileError(RwBimError):
    """A fault that belongs to one file."""

    def __init__(self, source: str, message: str) -> None:
        super().__init__(source, message)
        self.source = source
        self.message = message

    def __str__(self) -> str:
        return f"{self.source}: {self.message}"


class InputError(FileError):
    """A file cannot be read, or holds a value that cannot be right."""


class OutputError(FileError):
    """A file cannot be written."""


class UnsupportedError(RwBimError):
    """A wall is beyond what rw-bim can do. The message is the reason."""


class SettingError(RwBimError):
    """A value that cannot be right for this wall."""

    def __init__(self, key: str, fault: str) -> None:
        super().__init__(key, fault)
        self.key = key
        self.fault = fault

    def __str__(self) -> str:
        return f"{self.key} {self.fault}"
