"""What a wall's solids cannot show, and a new model or drawing must carry to read back as the same wall."""

from rw_bim.model.wall import Wall

_DESCRIBING_KEYS = ("prop_height", "base_held", "on_slab", "open_question", "stem_material", "base_material")


def described(wall: Wall) -> dict[str, object]:
    """The keys that say what kind of wall it is, where they were given."""
    given = wall.settings.model_fields_set
    values = {key: getattr(wall.settings, key) for key in _DESCRIBING_KEYS if key in given}
    return {key: _as_one_value(value) for key, value in values.items() if value is not None}


def _as_one_value(value: object) -> object:
    return f"[{', '.join(f'{each:g}' for each in value)}]" if isinstance(value, tuple) else value


def measured(wall: Wall) -> dict[str, object]:
    """The ground and the materials that its source showed."""
    return {key: value for key, value in wall.measured.items() if key != "length"}


def stated(wall: Wall) -> dict[str, object]:
    """Its source's own `RWBIM_Input`, less what is written as it now is, however the source spelt it."""
    rewritten = {_letters(key) for key in ("length", "retained_side", *_DESCRIBING_KEYS)}
    return {key: value for key, value in wall.stated.items() if _letters(key) not in rewritten}


def _letters(key: str) -> str:
    return "".join(filter(str.isalnum, key.casefold()))
