"""The public interface as lines of text. At a release: python -m tests.release.interface > interface.txt"""

import dataclasses
import inspect

import typer.main

import rw_bim
from rw_bim.cli.app import app
from rw_bim.model.project.keys import entry_keys
from rw_bim.pipeline.formats import FORMATS


def _commands(command, path):
    yield f"command {path}"
    for parameter in command.params:
        yield from (f"{parameter.param_type_name} {path} {name}" for name in parameter.opts)
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _keys():
    for key in entry_keys().walk():
        yield f"key {key.name}"
        yield from (f"key {key.name} = {choice}" for choice in key.choices)


def _parameters(name, value):
    for place, parameter in enumerate(inspect.signature(value).parameters.values(), 1):
        by_place = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {place}"
        yield f"parameter {name}({parameter.name}){by_place}"
        if parameter.default is not parameter.empty:
            yield f"optional {name}({parameter.name})"


def _attributes(value):
    own = [base for base in value.__mro__ if base.__module__.startswith("rw_bim.")]
    names = {name for base in own for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _names():
    for name in rw_bim.__all__:
        value = getattr(rw_bim, name)
        yield f"name {name}"
        if inspect.isfunction(value) or dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
            yield from _parameters(name, value)
        if inspect.isclass(value):
            yield from (f"attribute {name}.{each}" for each in _attributes(value))


def interface():
    formats = (f"format {name}" for name in FORMATS)
    return [*_commands(typer.main.get_command(app), "rw-bim"), *formats, *_keys(), *_names()]


if __name__ == "__main__":
    print("\n".join(interface()))
