"""The project file while the page edits it: each change is saved at once, and can be undone."""

import codecs
from pathlib import Path
from typing import NamedTuple

from rw_bim.model.errors import FileError
from rw_bim.model.limits import Limits
from rw_bim.readers.typed.project import Project, parse_toml
from rw_bim.readers.typed.text import decode, read_bytes
from rw_bim.writers.files import save_one
from rw_bim.writers.project.settings import HEAD

Stamp = tuple[int, int, int] | None


def stamp_of(path: Path) -> Stamp:
    """Changes when the file does. None if there is none."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class Change(NamedTuple):
    words: str
    text_before: str


class ProjectFile:
    """A file that is not there yet is written at the first change."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path, self._limits = path, limits
        self.text, self.project = HEAD, Project(str(path))
        self.changes: list[Change] = []
        self.fault = ""  # why the file on disk cannot be used
        self.unsaved = ""  # why the page's changes are not on disk
        self.in_conflict = False
        self._stamp: Stamp = None
        self._content = b""  # as last read or written
        self.load()

    @property
    def exists(self) -> bool:
        return self._stamp is not None

    def parsed(self, text: str, code_page: str = "") -> Project:
        """Raises InputError for whatever `-p` would refuse."""
        project = parse_toml(text, str(self.path), code_page)
        for error in project.errors:
            raise error
        return project

    def load(self) -> None:
        """Take the file as it is on disk, in place of what the page has."""
        self._stamp = stamp_of(self.path)
        self.changes, self.fault, self.unsaved, self.in_conflict = [], "", "", False
        try:
            self._content = self._on_disk()
            text, code_page = decode(self._content, str(self.path)) if self._content else (HEAD, "")
            self.text, self.project = text, self.parsed(text, code_page)
        except FileError as error:
            self.fault = str(error)

    def follow_disk(self) -> bool:
        """Whether anything is new. Another program's change is taken, unless the page has unsaved ones."""
        stamp = stamp_of(self.path)
        if stamp == self._stamp:
            return False
        self._stamp = stamp
        if stamp is None or (self._is_as_we_left_it() and not self.fault):
            return True  # an editor may remove it for a moment as it saves
        if self.unsaved:
            self.in_conflict = True
        else:
            self.load()
        return True

    def change(self, text: str, project: Project, words: str) -> None:
        self.changes.append(Change(words, self.text))
        self.text, self.project = text, project
        self.save()

    def undo(self) -> None:
        if self.changes:
            self.text = self.changes.pop().text_before
            self.project = self.parsed(self.text)
            self.save()

    def save(self, *, overwrite: bool = False) -> None:
        self.in_conflict = not overwrite and self.path.exists() and not self._is_as_we_left_it()
        if self.in_conflict:
            self.unsaved = f"{self.path}: another program has changed it"
            return
        text = self.text.replace("\n", "\r\n") if b"\r\n" in self._content else self.text
        content = text.encode("utf-8-sig" if self._content.startswith(codecs.BOM_UTF8) else "utf-8")
        try:
            save_one(self.path.resolve(), content)  # a link stays a link
        except FileError as error:
            self.unsaved = str(error)
        else:
            self._content, self._stamp, self.unsaved = content, stamp_of(self.path), ""

    def _on_disk(self) -> bytes:
        stamp = stamp_of(self.path)
        return read_bytes(self.path, self._limits) if stamp and stamp[1] else b""

    def _is_as_we_left_it(self) -> bool:
        try:
            return self._on_disk() == self._content
        except FileError:
            return False
