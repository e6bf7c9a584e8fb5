"""Each wall's settings, from the layers of values that bear on it. A later layer wins, key by key."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from rw_bim.model.errors import InputError
from rw_bim.model.patterns import matches
from rw_bim.model.project.keys import keys_by_name
from rw_bim.model.project.settings import Settings
from rw_bim.model.units import LENGTH
from rw_bim.model.wall import NOMINAL_LENGTH, Origin, Question, Wall
from rw_bim.readers.typed.correction import corrected, side_question
from rw_bim.readers.typed.project import NO_PROJECT, Entry, Project
from rw_bim.readers.typed.provenance import values_overruled, values_read
from rw_bim.readers.typed.values import doubts, loose_values, validate


class _Layer(NamedTuple):
    origin: Origin
    values: Mapping[str, object]
    is_particular: bool = False  # given for this wall, not for all


def fits(patterns: Sequence[str], wall: Wall) -> bool:
    """Whether a pattern fits the wall. An element's id stands for all the walls cut from it."""
    element = wall.id.partition("#")[0] if wall.kind == "ifc" else None
    return element in patterns or matches(patterns, wall.id, (wall.name, *wall.labels))


class Layering:
    """`project` is the one given with -p; `own` is the file that typed walls come from."""

    def __init__(self, project: Project, own: Project = NO_PROJECT) -> None:
        self._project = project
        self._own = own
        self._entries = {entry.wall.id: entry for entry in own.entries if entry.wall}
        files = [own] if own is project else [own, project]
        self._matches = [(file, entry) for file in files for entry in file.entries if entry.patterns]
        self._warnings = tuple(warning for file in files for warning in file.warnings)
        self._settings: dict[str, tuple[Settings, tuple[str, ...]]] = {}

    def apply(self, wall: Wall) -> Wall:
        layered = self._layered(wall)
        if wall.soil_side in (None, layered.retained_side):
            return layered
        # The ground that was measured lies on the other side.
        measured = {key: value for key, value in wall.measured.items() if not key.startswith("ground.")}
        warning = f"retained_side puts the soil on the {layered.retained_side}, but the file shows it on the"
        warning += (
            f" {wall.soil_side}{'' if measured == wall.measured else '; its ground levels are not used'}."
        )
        return self._layered(replace(wall, measured=measured, warnings=(*wall.warnings, warning)))

    def _layered(self, wall: Wall) -> Wall:
        entry = self._entries.get(wall.id)
        try:
            values: dict[str, object] = {}
            origins: dict[str, Origin] = {}
            layers = self._layers(wall, entry)
            for layer in layers:
                values |= layer.values
                origins |= dict.fromkeys(layer.values, layer.origin)
            for key in _not_for(wall):
                values.pop(key, None)
                origins.pop(key, None)
            particular = {key for layer in layers if layer.is_particular for key in layer.values}
            correction = {k: v for _, match in self._matched(wall) for k, v in match.section.items()}
            particular |= correction.keys()
            questions = tuple(each for each in wall.questions if particular.isdisjoint(each.settled_by))
            if correction:
                side = replace(wall, settings=self._validated(values)[0]).retained_side
                wall = corrected(wall, correction, side)
                questions += () if side else side_question(correction)
                if side and "retained_side" in values:
                    values["retained_side"] = side  # "long" meant the overhangs as they were drawn
            if any(each.enough for each in questions):
                questions = tuple(q for q in questions if not _is_met(q, self._validated(values)[0]))
            if questions:  # as a key, the doubt outlives a conversion
                asked = (values.get("open_question"), *(each.words for each in questions))
                values["open_question"] = "; ".join(map(str, filter(None, asked)))
            settings, warnings = self._validated(values)
        except ValueError as error:
            raise InputError(wall.source, f"{entry.place if entry else wall.name}: {error}") from None
        wall = replace(
            wall,
            settings=settings,
            origins=origins,
            questions=questions,
            project_source=self._project.source or ("" if self._own.is_table else self._own.source),
            warnings=wall.warnings + warnings + self._warnings,
        )
        if wall.measured or wall.stated:
            wall = replace(
                wall,
                assumptions=(*wall.assumptions, *values_read(wall, _source(wall))),
                warnings=(*wall.warnings, *values_overruled(wall, _source(wall))),
            )
        return wall if wall.kind == "ifc" else _with_length(wall)

    def _matched(self, wall: Wall) -> list[tuple[Project, Entry]]:
        return [(file, match) for file, match in self._matches if fits(match.patterns, wall)]

    def _layers(self, wall: Wall, entry: Entry | None) -> list[_Layer]:
        source = _source(wall)
        try:
            stated = loose_values(wall.stated)
        except ValueError as error:
            raise ValueError(f"RWBIM_Input: {error}") from None
        layers = [
            _Layer(source, loose_values(_with_units(wall.measured))),
            _Layer(_origin(self._project), self._project.values),
            _Layer(source, stated, True),
            _Layer(_origin(self._own), self._own.values),
        ]
        # A typed wall's own entry is the most particular of its file, wherever it stands.
        matched = self._matched(wall)
        layers += [_Layer(_origin(file), match.values, True) for file, match in matched if file is self._own]
        layers += [_Layer(_origin(self._own), entry.values, True)] if entry else []
        layers += [
            _Layer(_origin(file), match.values, True) for file, match in matched if file is not self._own
        ]
        return layers

    def _validated(self, values: Mapping[str, object]) -> tuple[Settings, tuple[str, ...]]:
        """Walls with equal values share one Settings."""
        signature = repr(values)
        if signature not in self._settings:
            self._settings[signature] = validate(Settings, values), doubts(values)
        return self._settings[signature]


def _is_met(question: Question, settings: Settings) -> bool:
    keys, least = question.enough or ((), 0)
    given = [value for key in keys if (value := attrgetter(key)(settings)) is not None]
    return bool(given) and sum(given) >= least


def _source(wall: Wall) -> Origin:
    return "model" if wall.kind == "ifc" else "drawing"


def _origin(project: Project) -> Origin:
    return "table" if project.is_table else "project file"


def _not_for(wall: Wall) -> tuple[str, ...]:
    if wall.kind == "ifc":
        return ("length", "drawing_unit")
    if wall.kind == "typed":
        return ("drawing_unit", "retained_side") if wall.soil_side else ("drawing_unit",)
    return ()


def _with_units(measured: Mapping[str, object]) -> dict[str, object]:
    """A measured length is in mm however small it is."""
    keys = keys_by_name()
    lengths = {name for name in measured if name in keys and keys[name].unit is LENGTH}
    return {
        name: f"{value} mm" if isinstance(value, int | float) and name in lengths else value
        for name, value in measured.items()
    }


def _with_length(wall: Wall) -> Wall:
    length = wall.settings.length
    if not wall.segments:
        return wall
    if length is None:
        if wall.length != NOMINAL_LENGTH:
            return wall
        assumed = (
            f"The wall is taken as {NOMINAL_LENGTH / 1000:g} m long for bars and quantities; set length."
        )
        return replace(wall, assumptions=(*wall.assumptions, assumed))
    if abs(length - wall.length) < 1:
        return wall
    was = wall.length
    segments = tuple(
        replace(s, start=s.start / was * length, end=s.end / was * length) for s in wall.segments
    )
    return replace(wall, segments=segments)
