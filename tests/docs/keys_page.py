"""Writes docs/keys.md from the model's own tables: python -m tests.docs.keys_page"""

from rw_bim.model.project.keys import entry_keys, settings_keys
from rw_bim.writers.project.items import key_help, toml_value
from tests.walls import ROOT

PAGE = ROOT / "docs" / "keys.md"
HEAD = """# Keys

Every key of the [project file](project-file.md). [Method](method.md) says how each enters the checks.
This page is written from the program's own definitions by `python -m tests.docs.keys_page`."""


def _row(key, within):
    unit = key.unit.name if key.unit else ""
    is_stated = key.default is not None and key.default != "" and not key.children
    default = f"`{toml_value(key.default)}`" if is_stated else ""
    words = key_help(key) + " A list of tables." * bool(key.children and key.is_list)
    return f"| `{key.name.removeprefix(within)}` | {unit} | {default} | {words.strip()} |"


def _table(title, keys, within="", about=""):
    rows = [_row(key, within) for key in keys if key.help or not key.children]
    head = "| Key | Unit | Default | Meaning |\n|---|---|---|---|"
    return "\n\n".join(filter(None, (f"## {title}", about, "\n".join([head, *rows]))))


def text():
    top = settings_keys().children
    own = [key for key in entry_keys().walk() if key.name.partition(".")[0] not in top]
    parts = [HEAD, _table("Top level", [key for key in top.values() if not key.children])]
    parts.append(_table("`[[wall]]`", own, about="It may also hold any other key of this page."))
    for name, table in top.items():
        keys, about = list(table.walk()), ""
        if name == "base_soil":
            keys = [key for key in keys if key.name.split(".")[1] not in top["retained_soil"].children]
            about = "The soil below the wall and in front of it. It has the keys of `[retained_soil]`, and:"
        if keys:
            parts.append(_table(f"`[{name}]`", keys, f"{name}.", about))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
