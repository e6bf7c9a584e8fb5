"""Each wall's settings, from the layers of values that bear on it. A later layer wins, key by key."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from rw_bim.model.errors import InputError
from rw_bim.model.limits import LONGEST_WALL
from rw_bim.model.patterns import matches
from rw_bim.model.project.keys import keys_by_name
from rw_bim.model.project.settings import Settings
from rw_bim.model.units import LENGTH
from rw_bim.model.wall import NOMINAL_LENGTH, Origin, Question, Wall
from rw_bim.readers.typed.correction import corrected, side_question
from rw_bim.readers.typed.doubts import Doubt, doubts_of, is_wall_length_in_metres
from rw_bim.readers.typed.heights import height_doubt, height_question
from rw_bim.readers.typed.project import NO_PROJECT, Entry, Project, Written
from rw_bim.readers.typed.provenance import values_overruled, values_read
from rw_bim.readers.typed.values import loose_values, validate

_ADDING = ("loads.line", "loads.permanent_surcharge")


class _Layer(NamedTuple):
    origin: Origin
    values: Mapping[str, object]
    is_particular: bool = False  # given for this wall, not for all
    written: Written | None = None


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
        self._settings: dict[str, tuple[Settings, tuple[Doubt, ...]]] = {}

    def apply(self, wall: Wall) -> Wall:
        entry = self._entries.get(wall.id)
        try:
            layered, doubts = self._sided(wall, {})
        except ValueError as error:
            raise InputError(wall.source, f"{entry.place if entry else wall.name}: {error}") from None
        return _asking(layered, self._questions(wall, layered, doubts)) if doubts else layered

    def leaves_out(self, wall: Wall) -> bool:
        said = [match.leave_out for _, match in self._matched(wall) if match.leave_out is not None]
        return bool(said and said[-1])

    def _questions(self, found: Wall, layered: Wall, doubts: Sequence[Doubt]) -> list[Question]:
        """One for each doubt whose other reading makes another wall."""

        def reading(changes: Mapping[str, object]) -> Wall:
            try:
                return self._sided(found, changes)[0]
            except ValueError as error:
                return replace(layered, unsupported=str(error))

        questions: list[Question] = []
        together: list[Mapping[str, object]] = []
        for doubt in doubts:
            walls = [wall for wall in map(reading, doubt.readings) if _differs(wall, layered)]
            if walls or not doubt.readings:
                questions.append(Question(doubt.words, (), doubt.may_help, readings=tuple(walls)))
                together += doubt.readings[:1] if walls else ()
        if len(together) < 2:
            return questions
        joint = reading({key: value for changes in together for key, value in changes.items()})
        most = max(len(each.readings) for each in questions)
        return [
            replace(each, readings=(*(each.readings * most)[:most], joint)) if each.readings else each
            for each in questions
        ]

    def _sided(self, wall: Wall, changes: Mapping[str, object]) -> tuple[Wall, list[Doubt]]:
        layered, doubts = self._layered(wall, changes)
        if wall.soil_side in (None, layered.retained_side):
            return layered, doubts
        # The ground that was measured lies on the other side.
        measured = {key: value for key, value in wall.measured.items() if not key.startswith("ground.")}
        words = f"retained_side puts the soil on the {layered.retained_side}, but the file shows it on the"
        words += f" {wall.soil_side}"
        warning = f"{words}{'' if measured == wall.measured else '; its ground levels are not used'}."
        warned = replace(wall, measured=measured, warnings=(*wall.warnings, warning))
        layered, doubts = self._layered(warned, changes)
        if not any(layer.is_particular and "retained_side" in layer.values for layer in self._layers(wall)):
            doubts.append(_overruled(wall, "retained_side", words, wall.soil_side))
        return layered, doubts

    def _layered(self, wall: Wall, changes: Mapping[str, object]) -> tuple[Wall, list[Doubt]]:
        """`changes` make another reading of the values."""
        layers = self._layers(wall)
        wall = _with_remarks(wall, [layer.written for layer in layers if layer.written])
        latest = {key: layer for layer in layers for key in layer.values if key not in _not_for(wall)}
        values = {key: layer.values[key] for key, layer in latest.items()}
        correction = {key: value for _, match in self._matched(wall) for key, value in match.section.items()}
        for key, value in changes.items():
            (correction if key.startswith("section.") else values)[key] = value
        if is_wall_length_in_metres(length := values.get("length")):
            values["length"] = f"{length} m"
            assumed = f"length = {length} is taken as {length} m, as no wall is so few mm long."
            wall = replace(wall, assumptions=(*wall.assumptions, assumed))
        particular = {key for layer in layers if layer.is_particular for key in layer.values} | {*correction}
        questions = tuple(each for each in wall.questions if particular.isdisjoint(each.settled_by))
        if correction:
            side = replace(wall, settings=self._validated(values)[0]).retained_side
            wall = corrected(wall, correction, side)
            questions += () if side else side_question(correction)
            if side and "retained_side" in values:
                values["retained_side"] = side  # "long" meant the overhangs as they were drawn
        settings, unusual = self._validated(values)
        settings = self._with_shown_loads(settings, layers[0], latest)
        questions = tuple(each for each in questions if not _is_met(each, settings))
        wall = replace(
            wall,
            settings=settings,
            origins={key: layer.origin for key, layer in latest.items()},
            questions=(),
            project_source=self._project.source or ("" if self._own.is_table else self._own.source),
            assumptions=(*_typical_soils(settings), *wall.assumptions),
            warnings=wall.warnings + self._warnings,
        )
        entry = self._entries.get(wall.id)
        doubts = [*unusual, *doubts_of({**(entry.section if entry else {}), **correction})]
        doubts += _written_doubts(layers, wall)
        if wall.measured or wall.stated:
            overruled = dict(values_overruled(wall, _source(wall)))
            doubts += [
                _overruled(wall, key, words, layers[0].values[key])
                for key, words in overruled.items()
                if key not in particular
            ]
            wall = replace(
                wall,
                assumptions=(*wall.assumptions, *values_read(wall, _source(wall))),
                warnings=(*wall.warnings, *(f"{words}." for words in overruled.values())),
            )
        wall = _asking(wall, (*questions, *height_question(wall)))
        return wall if wall.kind == "ifc" else _with_length(wall), doubts

    def _with_shown_loads(self, settings: Settings, shown: _Layer, latest: Mapping[str, _Layer]) -> Settings:
        """The weight of a coping, or of soil above the top, is there whatever other loads are given."""
        keys = [key for key in _ADDING if key in shown.values and latest[key] is not shown]
        if not keys:
            return settings
        own = self._validated({key: shown.values[key] for key in keys})[0]
        sums = {key.partition(".")[2]: attrgetter(key)(settings) + attrgetter(key)(own) for key in keys}
        return settings.model_copy(update={"loads": settings.loads.model_copy(update=sums)})

    def _matched(self, wall: Wall) -> list[tuple[Project, Entry]]:
        return [(file, match) for file, match in self._matches if fits(match.patterns, wall)]

    def _layers(self, wall: Wall) -> list[_Layer]:
        source, entry = _source(wall), self._entries.get(wall.id)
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
        entries = [(file, match) for file, match in matched if file is self._own]
        entries += [(self._own, entry)] if entry else []
        entries += [(file, match) for file, match in matched if file is not self._own]
        return layers + [_Layer(_origin(file), each.values, True, each.written) for file, each in entries]

    def _validated(self, values: Mapping[str, object]) -> tuple[Settings, tuple[Doubt, ...]]:
        """Walls with equal values share one Settings."""
        signature = repr(values)
        if signature not in self._settings:
            settings = validate(Settings, values)
            if (settings.length or 0) > LONGEST_WALL:
                limit = f"above the limit of {LONGEST_WALL / 1000:g} m; type it as several walls"
                raise ValueError(f"length is {(settings.length or 0) / 1000:g} m, {limit}")
            self._settings[signature] = settings, tuple(doubts_of(values))
        return self._settings[signature]


def _asking(wall: Wall, questions: Sequence[Question]) -> Wall:
    """The wall with these questions too. As a key, they outlive a conversion."""
    if not questions:
        return wall
    words = "; ".join(filter(None, (wall.settings.open_question, *(each.words for each in questions))))
    settings = wall.settings.model_copy(update={"open_question": words})
    return replace(wall, settings=settings, questions=(*wall.questions, *questions))


def _typical_soils(settings: Settings) -> Iterator[str]:
    for name in ("retained_soil", "base_soil"):
        if kind := getattr(settings, name).typical_of:
            yield (
                f"The {name.replace('_', ' ')} is assumed: its values are typical of {kind}, and are not"
                f" confirmed for this site ({name}.typical_of)."
            )


def _with_remarks(wall: Wall, entries: Sequence[Written]) -> Wall:
    for each in entries:
        if each.questions or each.assumptions or each.warnings:
            wall = replace(
                wall,
                questions=wall.questions + each.questions,
                assumptions=wall.assumptions + each.assumptions,
                warnings=wall.warnings + each.warnings,
            )
    return wall


def _written_doubts(layers: Sequence[_Layer], wall: Wall) -> Iterator[Doubt]:
    for index, layer in enumerate(layers):
        for doubt in layer.written.doubts if layer.written else ():
            if not any(doubt.key in later.values for later in layers[index + 1 :]):
                yield doubt
        if layer.written and layer.written.any_height:
            yield from height_doubt(layer.written.any_height, wall)


def _differs(one: Wall, other: Wall) -> bool:
    if one.settings.missing() and not other.settings.missing():
        return False  # a reading that leaves out a soil cannot be meant
    facts = [(wall.settings.model_dump(), wall.segments, wall.unsupported) for wall in (one, other)]
    return facts[0] != facts[1]


def _overruled(wall: Wall, key: str, words: str, shown: object) -> Doubt:
    """A value for all walls may have been written without a thought for this one."""
    return Doubt(key, f'{words}; give {key} in a [[wall]] with match = "{wall.name}"', ({key: shown},))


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
