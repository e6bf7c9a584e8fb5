"""Which lines of the project file a change on the page goes to."""

from collections.abc import Mapping, Sequence
from functools import partial

from tomlkit.exceptions import TOMLKitError

from rw_bim.model.errors import InputError
from rw_bim.model.patterns import pattern_for
from rw_bim.model.wall import Wall
from rw_bim.page.project_file import ProjectFile
from rw_bim.readers.typed.layering import fits
from rw_bim.readers.typed.project import Entry, Project
from rw_bim.writers.project.editing import edited, with_entry, without_entry

Changes = Mapping[str, object]  # by dotted key; None takes the key out


def written_in(entry: Entry) -> dict[str, object]:
    said = {} if entry.leave_out is None else {"leave_out": entry.leave_out}
    return {**entry.values, **entry.section, **said}


class Editor:
    """A draft of the project file. Each method raises InputError if the file would then be refused."""

    def __init__(self, file: ProjectFile, candidates: Sequence[Wall]) -> None:
        self._file, self._candidates = file, candidates
        self.text = file.text
        self._project: Project | None = file.project

    @property
    def project(self) -> Project:
        self._project = self._project or self._file.parsed(self.text)
        return self._project

    def is_typed_here(self, wall: Wall) -> bool:
        return wall.source == self.project.source

    def own_values(self, wall: Wall) -> dict[str, object]:
        """What is written for this wall and no other."""
        own = (self.project.entries[index] for index in self._entries_of([wall]))
        return {key: value for entry in own for key, value in written_in(entry).items()}

    def particular_values(self, wall: Wall) -> dict[str, object]:
        """What any entry gives to this wall."""
        matched = [entry for entry in self.project.entries if entry.patterns and fits(entry.patterns, wall)]
        own = self.own_values(wall) if self.is_typed_here(wall) else {}
        return {key: value for entry in matched for key, value in written_in(entry).items()} | own

    def shared_values(self, walls: Sequence[Wall]) -> dict[str, object]:
        """What is written alike for each of these walls, and for no other."""
        first, *others = map(self.own_values, walls)
        alike = {key: value for key, value in first.items() if all(each.get(key) == value for each in others)}
        together = self._entries_of(walls) if others else []
        for entry in (self.project.entries[index] for index in together):
            alike |= written_in(entry) if all(fits(entry.patterns, wall) for wall in walls) else {}
        return alike

    def set_for_all(self, changes: Changes) -> None:
        self._change({None: changes})

    def set_for(self, walls: Sequence[Wall], changes: Changes) -> None:
        """Without changes, this selects the walls."""
        entries, own = self.project.entries, self._entries_of(walls)
        plan: dict[int | None, Changes] = {}
        for index in own:  # an older value would come back once the new one is cleared
            plan[index] = changes if entries[index].wall else dict.fromkeys(changes)
        given = {key: value for key, value in changes.items() if value is not None}
        matched = [wall for wall in walls if not self.is_typed_here(wall)]
        home = self._home(matched, own, given)
        if home is not None:
            plan[home] = changes
        self._change(plan)
        if matched and home is None and (given or not changes):
            patterns = [pattern_for(wall, self._candidates) for wall in matched]
            remark = "" if patterns[1:] or patterns == [matched[0].name] else matched[0].name
            self.add({"match": patterns if patterns[1:] else patterns[0], **given}, [remark])

    def add(self, values: Changes, remarks: Sequence[str] = ()) -> None:
        self.text, self._project = with_entry(self.text, values, remarks), None

    def delete(self, walls: Sequence[Wall]) -> None:
        """Those that are typed in this file."""
        own = [index for index in self._entries_of(walls) if self.project.entries[index].wall]
        self.text, self._project = without_entry(self.text, own), None

    def free_name(self, name: str) -> str:
        taken = {wall.name.casefold() for wall in (*self._candidates, *self.project.walls)}
        options = (name, *(f"{name} {number}" for number in range(2, len(taken) + 3)))
        return next(option for option in options if option.casefold() not in taken)

    def _entries_of(self, walls: Sequence[Wall]) -> list[int]:
        """The entries that bear on some of these walls, and on no other."""
        typed = {wall.id for wall in walls if self.is_typed_here(wall)}
        chosen = {(wall.source, wall.id) for wall in walls}
        others = [wall for wall in self._candidates if (wall.source, wall.id) not in chosen]

        def is_theirs(entry: Entry) -> bool:
            fit = partial(fits, entry.patterns)
            return (
                entry.wall.id in typed if entry.wall else any(map(fit, walls)) and not any(map(fit, others))
            )

        return [index for index, entry in enumerate(self.project.entries) if is_theirs(entry)]

    def _home(self, walls: Sequence[Wall], own: Sequence[int], given: Changes) -> int | None:
        """The entry that is for just these walls, unless a later one would overrule it."""
        for index, entry in reversed(list(enumerate(self.project.entries))):
            fitting = [fits(entry.patterns, wall) for wall in walls]
            if index in own and walls and all(fitting):
                return index
            if index not in own and any(fitting) and given.keys() & written_in(entry).keys():
                break
        return None

    def _change(self, plan: Mapping[int | None, Changes]) -> None:
        """By the index of an entry, or None for the top of the file."""

        def values(index: int | None) -> Changes:
            return self.project.values if index is None else written_in(self.project.entries[index])

        before = {index: values(index) for index in plan}
        self._write(
            {
                index: {key: new for key, new in changes.items() if before[index].get(key) != new}
                for index, changes in plan.items()
            }
        )
        # A table takes the place of a short form, such as concrete = "RC32/40", whose values must stay.
        self._write(
            {
                index: {k: v for k, v in before[index].items() if k not in values(index) and k not in changes}
                for index, changes in plan.items()
            }
        )

    def _write(self, plan: Mapping[int | None, Changes]) -> None:
        for index, changes in plan.items():
            try:
                if changes:
                    self.text, self._project = edited(self.text, changes, entry=index), None
            except (TOMLKitError, LookupError) as error:
                message = f"it is written in a way that the page cannot change ({error}); use a text editor"
                raise InputError(str(self._file.path), message) from None
